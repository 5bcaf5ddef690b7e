//! Writes general constraints in an LP file, as Gurobi does.

use std::io::{self, Write};

use nondom_core::{Model, Rule};

use super::lines::{relation, terms, wrapped};
use crate::number::Exact;

/// They stand among the rows.
pub(super) fn indicators(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    for general in &model.general_constraints {
        let (arrow, own) = match &general.rule {
            Rule::Indicator(own) => ("->", own),
            Rule::OnlyIf(own) => ("<-", own),
            _ => continue,
        };
        let start =
            format!(" {}: {} = {} {arrow}", general.name, model.variables[own.switch].name, u8::from(own.value));
        wrapped(out, &start, terms(model, &own.terms).chain([relation(own.lower, own.upper)]))?;
    }
    Ok(())
}

pub(super) fn sections(model: &Model, semi_continuous: &[usize], out: &mut dyn Write) -> io::Result<()> {
    if !semi_continuous.is_empty() {
        writeln!(out, "Semi-continuous")?;
        wrapped(out, "", semi_continuous.iter().map(|&column| model.variables[column].name.clone()))?;
    }
    for (heading, words_of) in [("SOS", set as fn(_, _) -> _), ("General Constraints", function)] {
        let own = model.general_constraints.iter().filter_map(|own| Some((&own.name, words_of(model, &own.rule)?)));
        for (index, (name, words)) in own.enumerate() {
            if index == 0 {
                writeln!(out, "{heading}")?;
            }
            // Gurobi and CPLEX need a set's type on the line of its name.
            let mut words = words.into_iter();
            wrapped(out, &format!(" {name}: {}", words.next().unwrap_or_default()), words)?;
        }
    }
    Ok(())
}

fn set(model: &Model, rule: &Rule) -> Option<Vec<String>> {
    let (kind, members) = match rule {
        Rule::Sos1(members) => ("S1::", members),
        Rule::Sos2(members) => ("S2::", members),
        _ => return None,
    };
    let weighted =
        members.iter().zip(1..).map(|(&column, weight)| format!("{}:{weight}", model.variables[column].name));
    Some([kind.into()].into_iter().chain(weighted).collect())
}

fn function(model: &Model, rule: &Rule) -> Option<Vec<String>> {
    let (word, constant) = match *rule {
        Rule::Max { constant, .. } => ("MAX", constant),
        Rule::Min { constant, .. } => ("MIN", constant),
        Rule::Abs { .. } => ("ABS", None),
        Rule::Piecewise { .. } => ("PWL", None),
        _ => return None,
    };
    let mut operands: Vec<String> = rule.variables().into_iter().map(|own| model.variables[own].name.clone()).collect();
    let mut words = vec![format!("{} = {word} (", operands.pop()?)];
    operands.extend(constant.map(|value| Exact(value).to_string()));
    let last = operands.pop()?;
    words.extend(operands.into_iter().map(|operand| operand + " ,").chain([last + " )"]));
    if let Rule::Piecewise { points, .. } = rule {
        words.push(":".into());
        words.extend(points.iter().map(|&(x, y)| format!("({}, {})", Exact(x), Exact(y))));
    }
    Some(words)
}
