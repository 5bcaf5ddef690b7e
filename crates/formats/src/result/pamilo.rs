//! Points as PaMILO writes them in `NAME_sol.json`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use nondom_core::{Front, Vertex};
use serde::Serialize;

use super::layout::write_lines;
use super::values::List;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct File<'a> {
    solutions: List<'a, Point<'a>>,
    solution_count: usize,
}

#[derive(Serialize)]
struct Point<'a> {
    values: &'a [f64],
    variables: BTreeMap<&'a str, f64>,
}

/// Writes each vertex with the nonzero variables of its solution, for scripts that were written for PaMILO.
pub fn write_pamilo(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    if front.lacks_solutions() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "this format needs a whole solution at every vertex"));
    }
    let vertices: Vec<&Vertex> = front.pieces.iter().flat_map(|piece| &piece.vertices).collect();
    let solutions = List::of(&vertices, |vertex| {
        let values = front.solutions[vertex.solution].nonzeros();
        let variables = values.map(|(column, value)| (front.variables[column].as_str(), value)).collect();
        Point { values: &vertex.z, variables }
    });
    write_lines(&File { solutions, solution_count: vertices.len() }, out)
}
