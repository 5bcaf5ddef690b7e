//! One solution off a front.

use std::io::{self, Write};

use nondom_core::{Choice, DualSide, Duals, Front, Model};
use serde::Serialize;

use super::values::{NamedValues, Number};
use crate::names::legal_names;
use crate::number::Exact;
use crate::printable::is_control;

#[derive(Serialize)]
struct StoredChoice<'a> {
    piece: usize,
    attained: bool,
    proven: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<Number>,
    objectives: NamedValues<'a>,
    solution: NamedValues<'a>,
    #[serde(flatten)]
    duals: Option<StoredDuals<'a>>,
}

#[derive(Serialize)]
struct StoredDuals<'a> {
    duals_of: &'a str,
    duals_side: Option<&'static str>,
    duals: NamedValues<'a>,
}

/// Writes a choice as JSON: the objectives' values, the piece, and the nonzero variables.
pub fn write_choice(front: &Front, choice: &Choice, out: &mut dyn Write) -> io::Result<()> {
    write_stored(front, choice, None, out)
}

/// The same, with the duals of the model's rows and of the caps.
pub fn write_choice_with_duals(
    front: &Front,
    choice: &Choice,
    (model, duals): (&Model, &Duals),
    out: &mut dyn Write,
) -> io::Result<()> {
    let stored = StoredDuals {
        duals_of: front.objectives.get(duals.objective).map_or("", |axis| &axis.name),
        duals_side: duals.side.map(DualSide::name),
        duals: NamedValues(duals.by_name(model).into_iter().map(|(name, dual)| (name.into(), dual)).collect()),
    };
    write_stored(front, choice, Some(stored), out)
}

fn write_stored(front: &Front, choice: &Choice, duals: Option<StoredDuals<'_>>, out: &mut dyn Write) -> io::Result<()> {
    check_whole(choice)?;
    let objectives = front.objectives.iter().zip(&choice.z).map(|(axis, &z)| (axis.name.as_str().into(), z));
    let stored = StoredChoice {
        piece: choice.piece,
        attained: choice.attained,
        proven: choice.proven,
        bound: choice.bound.map(Number),
        objectives: NamedValues(objectives.collect()),
        solution: NamedValues::of_solution(front, &choice.solution),
        duals,
    };
    serde_json::to_writer_pretty(&mut *out, &stored)?;
    writeln!(out)
}

/// Writes a choice as a `.sol` file: comments with the objectives' values, then each variable's name and value.
pub fn write_sol(front: &Front, choice: &Choice, out: &mut dyn Write) -> io::Result<()> {
    check_whole(choice)?;
    for (axis, &value) in front.objectives.iter().zip(&choice.z) {
        writeln!(out, "# Objective {} = {}", word(&axis.name), Exact(value))?;
    }
    let mut variables = sol_names(&front.variables).into_iter().enumerate();
    variables.try_for_each(|(index, name)| writeln!(out, "{name} {}", Exact(choice.solution.value(index))))
}

/// The format has no quoting. `convert` changes blanks, and keeps names apart, in the same way.
pub(super) fn sol_names(names: &[String]) -> Vec<String> {
    legal_names(names, word)
}

fn word(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || is_control(c), "_")
}

/// Values that were not kept would read as 0.
fn check_whole(choice: &Choice) -> io::Result<()> {
    if choice.solution.is_whole() {
        return Ok(());
    }
    Err(io::Error::new(io::ErrorKind::InvalidInput, "the result kept only the integer values of this point"))
}
