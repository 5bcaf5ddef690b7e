//! One solution off a front.

use std::io::{self, Write};

use nondom_core::{Choice, Front};
use serde_json::json;

use crate::names::legal_names;
use crate::number::Exact;
use crate::printable::is_control;

/// Writes a choice as JSON: the objectives' values, the piece, and the nonzero variables.
pub fn write_choice(front: &Front, choice: &Choice, out: &mut dyn Write) -> io::Result<()> {
    check_whole(choice)?;
    let member = |name: &String, value: f64| format!("\n    {}: {}", json!(name), Exact(value));
    let objectives: Vec<String> =
        front.objectives.iter().zip(&choice.z).map(|(axis, &z)| member(&axis.name, z)).collect();
    let values: Vec<String> =
        choice.solution.nonzeros().map(|(index, value)| member(&front.variables[index], value)).collect();
    let (piece, attained, proven) = (choice.piece, choice.attained, front.pieces[choice.piece].proven);
    writeln!(out, "{{\n  \"piece\": {piece}, \"attained\": {attained}, \"proven\": {proven},")?;
    writeln!(
        out,
        "  \"objectives\": {{{}\n  }},\n  \"solution\": {{{}\n  }}\n}}",
        objectives.join(","),
        values.join(",")
    )
}

/// Writes a choice as a `.sol` file: comments with the objectives' values, then each variable's name and value.
pub fn write_sol(front: &Front, choice: &Choice, out: &mut dyn Write) -> io::Result<()> {
    check_whole(choice)?;
    // The format has no quoting. `convert` changes blanks, and keeps names apart, in the same way.
    let word = |name: &str| name.replace(|c: char| c.is_whitespace() || is_control(c), "_");
    for (axis, &value) in front.objectives.iter().zip(&choice.z) {
        writeln!(out, "# Objective {} = {}", word(&axis.name), Exact(value))?;
    }
    let mut variables = legal_names(&front.variables, word).into_iter().enumerate();
    variables.try_for_each(|(index, name)| writeln!(out, "{name} {}", Exact(choice.solution.value(index))))
}

/// Values that were not kept would read as 0.
fn check_whole(choice: &Choice) -> io::Result<()> {
    if choice.solution.is_whole() {
        return Ok(());
    }
    Err(io::Error::new(io::ErrorKind::InvalidInput, "the result kept only the integer values of this point"))
}
