//! Gurobi, CPLEX and HiGHS must read what `convert` writes as the model that it was given.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use fastrand::Rng;
use nondom_core::{Model, Rule};
use nondom_formats::{Format, portable, write_model};
use serde_json::{Value, json};

use super::models::awkward_model;
use crate::setup::python::{self, CPLEX, GUROBIPY};
use crate::shell::{self, root};

/// Every other one is linear.
const MODELS: u64 = 600;

pub fn run() -> Result<()> {
    let python = python::with_packages(&[GUROBIPY, CPLEX, "highspy==1.*"])?;
    let folder = tempfile::tempdir()?;
    for seed in 0..MODELS {
        let model = awkward_model(&mut Rng::with_seed(seed), seed.is_multiple_of(2));
        for format in [Format::Lp, Format::Mps] {
            write_case(&model, format, &folder.path().join(format!("{seed}.{format}")))?;
        }
    }
    shell::run(Command::new(python).arg(root().join("xtask/src/readers/compare.py")).arg(folder.path()))
}

/// Writes the file, and beside it the model as it was before any change, under the names that the file has.
fn write_case(model: &Model, format: Format, path: &Path) -> Result<()> {
    let (changed, notes) = portable(model, format);
    let mut text = Vec::new();
    write_model(&changed, format, &mut text)?;
    std::fs::write(path, text)?;

    let readers = readers_of(model, format);
    // That HiGHS takes one objective needs no note.
    let usual = if model.objectives.len() > 1 { 2 } else { 3 };
    let has_note = notes.iter().any(|note| note.contains("of Gurobi, CPLEX and HiGHS"));
    ensure!(has_note || readers.len() == usual, "{} needs a note on who reads it", path.display());

    let variables = model.variables.iter().zip(&changed.variables);
    let variables =
        variables.map(|(own, renamed)| json!([renamed.name, finite(own.lower), finite(own.upper), own.integer]));
    let rows =
        model.constraints.iter().map(|row| json!([row.terms, row.products, finite(row.lower), finite(row.upper)]));
    let objectives =
        model.objectives.iter().map(|own| json!([own.terms, own.products, own.constant, own.sense.sign()]));
    let expected = json!({
        "variables": variables.collect::<Value>(),
        "rows": rows.collect::<Value>(),
        "objectives": objectives.collect::<Value>(),
        "generals": model.general_constraints.iter().map(|general| described(&general.rule)).collect::<Value>(),
        "readers": readers,
    });
    Ok(std::fs::write(format!("{}.json", path.display()), expected.to_string())?)
}

fn finite(bound: f64) -> f64 {
    bound.clamp(-Model::INFINITE, Model::INFINITE)
}

/// Its kind, its variables and its numbers.
fn described(rule: &Rule) -> Value {
    let numbers: Vec<f64> = match rule {
        Rule::SemiContinuous { lower, upper, .. } => vec![*lower, *upper],
        Rule::Indicator(own) | Rule::OnlyIf(own) => {
            own.terms.iter().map(|term| term.1).chain([own.value.into(), own.lower, own.upper]).collect()
        }
        Rule::Max { constant, .. } | Rule::Min { constant, .. } => constant.iter().copied().collect(),
        Rule::Piecewise { points, .. } => points.iter().flat_map(|&(x, y)| [x, y]).collect(),
        _ => Vec::new(),
    };
    json!([rule.kind(), rule.variables(), numbers.into_iter().map(finite).collect::<Value>()])
}

/// The solvers whose own files can hold all that a model has.
fn readers_of(model: &Model, format: Format) -> Vec<&'static str> {
    let has = |kinds: &[&str]| model.general_constraints.iter().any(|general| kinds.contains(&general.rule.kind()));
    let has_several = model.objectives.len() > 1;
    let mut must_be_linear = model.objectives.iter().skip(usize::from(format == Format::Mps));
    if has_several && must_be_linear.any(|objective| !objective.products.is_empty()) {
        return Vec::new();
    }
    let has_function = has(&["max", "min", "abs", "piecewise-linear"]);
    let has_only_if = has(&["only-if indicator"]);
    let has_quadratic_row = model.constraints.iter().any(|row| !row.products.is_empty());
    let is_beyond_highs =
        has_several || has_function || has_only_if || has_quadratic_row || has(&["SOS1", "SOS2", "indicator"]);
    let solvers = [("Gurobi", has_only_if), ("CPLEX", has_function), ("HiGHS", is_beyond_highs)];
    solvers.into_iter().filter(|solver| !solver.1).map(|solver| solver.0).collect()
}
