//! The words of a row in an LP file, and the lines that they fill.

use std::io::{self, Write};

use nondom_core::Model;

use crate::number::Exact;

const LINE_WIDTH: usize = 100;

pub(super) fn terms<'a>(model: &'a Model, terms: &'a [(usize, f64)]) -> impl Iterator<Item = String> + 'a {
    let placeholder = (terms.is_empty() && !model.variables.is_empty()).then_some((0, 0.0));
    terms.iter().copied().chain(placeholder).enumerate().map(|(index, (column, value))| {
        let sign = if value < 0.0 {
            "- "
        } else if index > 0 {
            "+ "
        } else {
            ""
        };
        let name = &model.variables[column].name;
        if value.abs() == 1.0 { format!("{sign}{name}") } else { format!("{sign}{} {name}", Exact(value.abs())) }
    })
}

/// For a row that is no range.
pub(super) fn relation(lower: f64, upper: f64) -> String {
    match (lower, upper) {
        _ if lower == upper => format!("= {}", Exact(lower)),
        (f64::NEG_INFINITY, f64::INFINITY) => ">= -1e30".into(),
        (_, f64::INFINITY) => format!(">= {}", Exact(lower)),
        _ => format!("<= {}", Exact(upper)),
    }
}

pub(super) fn wrapped(out: &mut dyn Write, start: &str, words: impl Iterator<Item = String>) -> io::Result<()> {
    let mut line = start.to_owned();
    for word in words {
        if line.len() + word.len() >= LINE_WIDTH && !line.trim().is_empty() {
            writeln!(out, "{line}")?;
            line.replace_range(.., "  ");
        }
        line.extend([" ", &word]);
    }
    writeln!(out, "{line}")
}
