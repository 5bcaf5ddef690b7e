//! Model files and result files, through the public interface.

mod encodings;
mod general;
mod limits;
mod lp;
mod md;
mod mof;
mod mps;
mod names;
mod quadratic;
mod results;
mod round_trips;
mod tools;
mod vlp;

use nondom_core::Model;
use nondom_formats::{Format, read_model, write_model};

#[track_caller]
fn read(text: &str) -> Model {
    read_model(text.as_bytes(), "m", None).unwrap().model
}

#[track_caller]
fn notes(text: &str) -> String {
    read_model(text.as_bytes(), "m", None).unwrap().notes.join("\n")
}

/// The error must name the file `m`, this line and this cause.
#[track_caller]
fn assert_refused(text: &str, line: usize, cause: &str) {
    let message = read_model(text.as_bytes(), "m", None).expect_err(text).to_string();
    assert!(message.starts_with(&format!("m:{line}: ")) && message.contains(cause), "{message}\n{text}");
}

fn written(model: &Model, format: Format) -> String {
    let mut text = Vec::new();
    write_model(model, format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// A line for each objective, row and variable, whatever the order of the variables.
fn outline(model: &Model) -> Vec<String> {
    let model = model.normalized();
    let sum = |terms: &[(usize, f64)]| {
        let mut terms: Vec<_> = terms.iter().map(|&(column, value)| (&model.variables[column].name, value)).collect();
        terms.sort_by_key(|term| term.0);
        terms.iter().map(|(name, value)| format!("{value} {name}")).collect::<Vec<_>>().join(", ")
    };
    let objectives =
        model.objectives.iter().map(|o| format!("{} {}: {} and {}", o.sense, o.name, sum(&o.terms), o.constant + 0.0));
    let rows = model
        .constraints
        .iter()
        .map(|row| format!("{}: {} in {}..{}", row.name, sum(&row.terms), row.lower + 0.0, row.upper + 0.0));
    let variables = model.variables.iter().map(|v| {
        format!("{} in {}..{}{}", v.name, v.lower + 0.0, v.upper + 0.0, if v.integer { " whole" } else { "" })
    });
    let mut variables: Vec<String> = variables.collect();
    variables.sort();
    objectives.chain(rows).chain(variables).collect()
}
