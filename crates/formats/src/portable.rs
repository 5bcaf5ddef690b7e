//! The changes that let Gurobi, CPLEX and HiGHS all read a written model alike.

use nondom_core::{Constraint, Model, Rule, Variable};

use crate::format::Format;
use crate::general::note_on_readers;
use crate::names::with_legal_names;
use crate::{lp, mps};

/// Gurobi and CPLEX take 255 bytes. The rest is room for the suffixes that keep names apart.
const LONGEST_NAME: usize = 230;

/// The model as Gurobi, CPLEX and HiGHS can all read it in this format, and notes on what changed.
///
/// [`write_model`](crate::write_model) alone keeps all that nondom itself reads back, such as the name `x[1]` in LP.
pub fn portable(model: &Model, format: Format) -> (Model, Vec<String>) {
    let mut changed = model.clone();
    let (note, legal): (_, fn(&str) -> String) = match format {
        Format::Lp => (lp::move_constants(&mut changed), lp_name),
        Format::Mps => (split_semi_integers(&mut changed), |name| shortened(mps::legal(name))),
        _ => return (changed, Vec::new()),
    };
    let (changed, mut notes) = with_legal_names(&changed, legal);
    notes.extend([note, note_on_readers(model), note_on_products(model, format)].into_iter().flatten());
    (changed, notes)
}

/// In MPS, HiGHS takes `SC` on an integer for a continuous variable, and CPLEX refuses `SI`. Returns a note if there was one.
fn split_semi_integers(model: &mut Model) -> Option<String> {
    let semi_integer = |rule: &Rule| match *rule {
        Rule::SemiContinuous { variable, .. } => model.variables.get(variable)?.integer.then_some(variable),
        _ => None,
    };
    let columns: Vec<usize> = model.general_constraints.iter().filter_map(|own| semi_integer(&own.rule)).collect();
    // HiGHS reads no file with several objectives.
    if columns.is_empty() || model.objectives.len() > 1 {
        return None;
    }
    for column in columns {
        let own = &mut model.variables[column];
        own.integer = false;
        let name = format!("{}_whole", own.name);
        let whole = model.add_variable(Variable::integer(&name, f64::NEG_INFINITY, f64::INFINITY));
        model.constraints.push(Constraint::new(name, 0.0, vec![(column, 1.0), (whole, -1.0)], 0.0));
    }
    Some("each semi-integer variable became a semi-continuous one that equals a new integer, as HiGHS needs it".into())
}

/// Which other solvers read a model's quadratic terms, if not all do.
fn note_on_products(model: &Model, format: Format) -> Option<String> {
    let last_quadratic = model.objectives.iter().rposition(|objective| !objective.products.is_empty());
    let is_unread = last_quadratic.is_some_and(|last| last > 0 || (format == Format::Lp && model.objectives.len() > 1));
    let (part, readers) = if is_unread {
        ("a quadratic objective among several", "none reads that")
    } else if model.constraints.iter().any(|row| !row.products.is_empty()) {
        ("quadratic rows", "HiGHS does not read them")
    } else {
        return None;
    };
    Some(format!("the model has {part}, and of Gurobi, CPLEX and HiGHS, {readers}"))
}

fn lp_name(name: &str) -> String {
    let replace = |c: char| match c {
        '[' => '(',
        ']' => ')',
        '/' | '|' => '_',
        _ => c,
    };
    let name = lp::legal(&name.chars().map(replace).collect::<String>());
    // CPLEX takes the name in `3 e1` for an exponent.
    let is_like_exponent = matches!(name.to_ascii_lowercase().as_bytes(), [b'e'] | [b'e', b'0'..=b'9' | b'e', ..]);
    shortened(if is_like_exponent { format!("_{name}") } else { name })
}

/// A name that has been cut, and has a suffix since, is left as it is.
fn shortened(mut name: String) -> String {
    const SUFFIX: usize = 15;
    if name.len() > LONGEST_NAME + SUFFIX {
        let end = (0..=LONGEST_NAME).rfind(|&end| name.is_char_boundary(end));
        name.truncate(end.unwrap_or(0));
    }
    name
}
