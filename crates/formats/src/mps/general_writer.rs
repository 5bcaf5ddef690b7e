//! Writes general constraints in an MPS file, as Gurobi does.

use nondom_core::{Constraint, GeneralConstraint, Model, Rule};

use crate::number::Exact;

/// An indicator's row stands among the others, and a later section names it.
///
/// They come before every quadratic row, or Gurobi takes another row for theirs, and may crash.
pub(super) fn add_conditional_rows(model: &mut Model) {
    let row = |general: &GeneralConstraint| match &general.rule {
        Rule::Indicator(own) | Rule::OnlyIf(own) => {
            Some(Constraint::new(&general.name, own.lower, own.terms.clone(), own.upper))
        }
        _ => None,
    };
    let linear = model.constraints.iter().take_while(|row| row.products.is_empty()).count();
    model.constraints.splice(linear..linear, model.general_constraints.iter().filter_map(row));
}

/// The sections `SOS`, `INDICATORS` and `GENCONS`, each empty if the model has nothing for it.
pub(super) fn sections(model: &Model) -> [String; 3] {
    let name_of = |column: usize| &model.variables[column].name;
    let (mut sets, mut indicators, mut functions) = (Vec::new(), Vec::new(), Vec::new());
    for general in &model.general_constraints {
        let (name, rule) = (&general.name, &general.rule);
        match *rule {
            Rule::Sos1(ref members) | Rule::Sos2(ref members) => {
                sets.push(format!(" S{} {name}", if matches!(rule, Rule::Sos1(_)) { 1 } else { 2 }));
                sets.extend(
                    members.iter().zip(1..).map(|(&column, weight)| format!("    {:8}  {weight}", name_of(column))),
                );
            }
            Rule::Indicator(ref own) | Rule::OnlyIf(ref own) => {
                let kind = if matches!(rule, Rule::Indicator(_)) { "IF" } else { "OI" };
                indicators.push(format!(" {kind} {name:8}  {:8}  {}", name_of(own.switch), u8::from(own.value)));
            }
            Rule::Max { result, ref operands, constant } | Rule::Min { result, ref operands, constant } => {
                functions.push(format!(" {} {name}", rule.kind().to_uppercase()));
                functions
                    .extend([&result].into_iter().chain(operands).map(|&column| format!("    {}", name_of(column))));
                // With an exponent, it is less like the name of a variable.
                functions.extend(constant.map(|value| format!("    {value:e}")));
            }
            Rule::Abs { result, argument } => {
                functions.push(format!(" ABS {name}\n    {}\n    {}", name_of(result), name_of(argument)));
            }
            Rule::Piecewise { result, argument, ref points } => {
                functions.push(format!(" PWL {name}\n    {}  {}", name_of(argument), name_of(result)));
                functions.extend(points.iter().map(|&(x, y)| format!("    {}  {}", Exact(x), Exact(y))));
            }
            _ => {}
        }
    }
    [("SOS", sets), ("INDICATORS", indicators), ("GENCONS", functions)].map(|(heading, lines)| {
        if lines.is_empty() { String::new() } else { format!("{heading}\n{}\n", lines.join("\n")) }
    })
}
