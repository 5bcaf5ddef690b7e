//! The changes that let Gurobi, CPLEX and HiGHS all read a written model alike.

use nondom_core::{Model, Objective, Sense};

use crate::format::Format;
use crate::general::note_on_readers;
use crate::names::with_legal_names;
use crate::number::Exact;
use crate::{lp, mps};

/// Gurobi and CPLEX take 255 bytes. The rest is room for the suffixes that keep names apart.
const LONGEST_NAME: usize = 230;

/// The model as Gurobi, CPLEX and HiGHS can all read it in this format, and notes on what changed.
///
/// [`write_model`](crate::write_model) alone keeps all that nondom itself reads back, such as the name `x[1]` in LP.
pub fn portable(model: &Model, format: Format) -> (Model, Vec<String>) {
    let (changed, mut notes) = match format {
        Format::Lp => {
            let mut model = model.clone();
            let note = lp::move_constants(&mut model);
            let (model, mut notes) = with_legal_names(&model, lp_name);
            notes.extend(note);
            (model, notes)
        }
        Format::Mps => with_legal_names(model, |name| shortened(mps::legal(name))),
        _ => return (model.clone(), Vec::new()),
    };
    notes.extend(note_on_readers(model));
    (changed, notes)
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

/// An objective's priority, weight and tolerances, in a file whose own direction is `sense`.
pub(crate) fn attributes_of(objective: &Objective, sense: Sense) -> [Exact; 4] {
    let own = objective.priority.unwrap_or_default();
    // A weight of 0 could not say that the direction is reversed.
    let weight = if objective.sense == sense { own.weight } else { -own.weight.max(f64::MIN_POSITIVE) };
    [own.rank.into(), weight, own.absolute_tolerance, own.relative_tolerance].map(Exact)
}
