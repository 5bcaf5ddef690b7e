//! `cargo xtask readers`: Gurobi, CPLEX and HiGHS must read what `convert` writes as the model that it was given.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use fastrand::Rng;
use nondom_core::{Constraint, Model, Variable};
use nondom_formats::{Format, portable, write_model};
use nondom_testkit::random::Recipe;
use serde_json::{Value, json};

use crate::setup::python::{self, CPLEX, GUROBIPY};
use crate::shell::{self, root};

const MODELS: u64 = 300;
const NONE: f64 = f64::INFINITY;

/// Separated by blanks. Each is a number, a keyword, a comment or an operator to one reader or another.
const NAMES: &str = "2030_coal 12 1e5 .x e E1 ee e_1 east (a,b) [a] x[1,2] x(1,2) x[1 a-b a+b a*b a/b a|b a:b a<b a^2 \
                     a\\b a,b ;a -x *x *RHS* $x #x 'MARKER' \"x é gen bin end st s.t. bounds free inf Infinity inflow nan \
                     MAX min integer semi sos subject to RHS rhs range bound NAME ENDATA QSECTION Weight constant obj";

pub fn run() -> Result<()> {
    let python = python::with_packages(&[GUROBIPY, CPLEX, "highspy==1.*"])?;
    let folder = tempfile::tempdir()?;
    for seed in 0..MODELS {
        let model = awkward_model(&mut Rng::with_seed(seed));
        for format in [Format::Lp, Format::Mps] {
            write_case(&model, format, &folder.path().join(format!("{seed}.{format}")))?;
        }
    }
    shell::run(Command::new(python).arg(root().join("xtask/src/readers/compare.py")).arg(folder.path()))
}

/// `optimize --order priorities` must find what Gurobi finds. It uses the last debug build of the program.
pub fn compare_priorities() -> Result<()> {
    let mut command = Command::new(python::with_packages(&[GUROBIPY])?);
    shell::run(command.arg(root().join("xtask/src/readers/priorities.py")).arg(shell::target().join("debug/nondom")))
}

/// The recipe gives constants, both senses and range rows.
fn awkward_model(random: &mut Rng) -> Model {
    let mut model = Recipe { unbounded: 0.4, ..Recipe::MIXED }.model(random);
    model.objectives.truncate(random.usize(1..=2));
    for (lower, upper) in [(-NONE, -3.0), (-7.0, -2.0), (0.0, NONE), (-NONE, NONE), (2.0, NONE), (4.0, 4.0), (0.0, 1.0)]
    {
        let mut variable = Variable::continuous(format!("extra{}", model.variables.len()), lower, upper);
        variable.integer = random.bool();
        let column = model.add_variable(variable);
        // The others stay unused.
        if random.bool() {
            model.objectives[0].terms.push((column, random.f64() - 0.5));
        }
    }
    model.constraints.push(Constraint::new("unlimited", -NONE, vec![(0, 2.5)], NONE));
    model.constraints.push(Constraint::new("between", -0.25, vec![(0, 1e-5), (1, -3e7)], 12.0));
    model.constraints.push(Constraint::new("empty", -NONE, Vec::new(), 3.0));

    let long = ["x".repeat(300), "x".repeat(301)];
    let mut names: Vec<&str> = NAMES.split(' ').chain(["", "a b"]).chain(long.iter().map(String::as_str)).collect();
    random.shuffle(&mut names);
    for (variable, name) in model.variables.iter_mut().zip(&names) {
        variable.name = (*name).into();
    }
    random.shuffle(&mut names);
    let objectives = model.objectives.iter_mut().map(|objective| &mut objective.name);
    for (own, name) in objectives.chain(model.constraints.iter_mut().map(|row| &mut row.name)).zip(&names) {
        *own = (*name).into();
    }
    model.normalized()
}

/// Writes the file, and beside it the model as it was before any change, under the names that the file has.
fn write_case(model: &Model, format: Format, path: &Path) -> Result<()> {
    let (changed, _) = portable(model, format);
    let mut text = Vec::new();
    write_model(&changed, format, &mut text)?;
    std::fs::write(path, text)?;

    let finite = |bound: f64| bound.clamp(-Model::INFINITE, Model::INFINITE);
    let variables = model.variables.iter().zip(&changed.variables);
    let variables =
        variables.map(|(own, renamed)| json!([renamed.name, finite(own.lower), finite(own.upper), own.integer]));
    let rows = model.constraints.iter().map(|row| json!([row.terms, finite(row.lower), finite(row.upper)]));
    let objectives = model.objectives.iter().map(|own| json!([own.terms, own.constant, own.sense.sign()]));
    let expected = json!({
        "variables": variables.collect::<Value>(),
        "rows": rows.collect::<Value>(),
        "objectives": objectives.collect::<Value>(),
    });
    Ok(std::fs::write(format!("{}.json", path.display()), expected.to_string())?)
}
