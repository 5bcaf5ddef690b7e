//! `cargo xtask readers`, and the other check against what the vendors make of a file.

#[cfg(feature = "solver")]
mod models;
#[cfg(feature = "solver")]
mod written;

use std::process::Command;

use anyhow::Result;

use crate::setup::python::{self, GUROBIPY};
use crate::shell::{self, root};
#[cfg(feature = "solver")]
pub use written::run;

#[cfg(not(feature = "solver"))]
pub fn run() -> Result<()> {
    shell::hand_over(["readers"])
}

/// `optimize --order priorities` must find what Gurobi finds. It uses the last debug build of the program.
pub fn compare_priorities() -> Result<()> {
    let mut command = Command::new(python::with_packages(&[GUROBIPY])?);
    shell::run(command.arg(root().join("xtask/src/readers/priorities.py")).arg(shell::target().join("debug/nondom")))
}
