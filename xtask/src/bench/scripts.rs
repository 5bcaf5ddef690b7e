//! The parts that are one Python script: quadratic fronts beside cvxcla and Gurobi, and alternatives beside HiGHS.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::figures::Verdicts;
use crate::shell::{self, root};

pub fn portfolios(data: &Path) -> Result<Verdicts> {
    let python = crate::wheel::install("release")?;
    shell::run(Command::new(&python).args(["-m", "pip", "install", "--quiet", "cvxcla==2.7.*"]))?;
    run(&python, "portfolios.py", &data.join("portfolios"))
}

pub fn alternatives(data: &Path) -> Result<Verdicts> {
    run(&crate::wheel::install("release")?, "alternatives.py", &data.join("networks"))
}

/// The script prints its tables, and then a line `met` or `missed` for each target.
fn run(python: &Path, name: &str, folder: &Path) -> Result<Verdicts> {
    let mut script = Command::new(python);
    script.arg(root().join("xtask/src/bench").join(name)).arg(folder).env("OPENBLAS_NUM_THREADS", "1");
    let printed = shell::read(&mut script)?;
    let (tables, verdicts) = printed.rsplit_once("\n\n").context("the script printed too little")?;
    println!("{tables}");
    Ok(verdicts
        .lines()
        .filter_map(|line| line.split_once(' '))
        .map(|(word, target)| (word == "met", target.into()))
        .collect())
}
