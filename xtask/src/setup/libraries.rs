//! The libraries that the Python package is tested against: the oldest releases that it supports, and the newest.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::python::{self, CPLEX};
use crate::shell::root;

/// What the tests need besides.
const FOR_THE_TESTS: &[&str] =
    &[CPLEX, "ipykernel", "moocore", "mypy==1.*", "nbclient", "pymoo==0.6.*", "pytest", "scipy==1.*"];

/// A test compares these with the series that `versions.py` in the package says it supports.
const NEWEST: &[&str] = &[
    "cvxpy==1.10.*",
    "dask[distributed]==2026.*",
    "docplex==2.32.*",
    "gurobipy==14.0.*",
    "highspy==1.16.*",
    "linopy==0.10.*",
    "matplotlib==3.*",
    "oemof.solph==0.6.*",
    "ortools==9.15.*",
    "pulp>=4.3,<4.5",
    "pyomo==6.11.*",
    "pypsa==1.4.*",
];

/// Returns a Python that has them, and the linters. PuLP 4 needs Python 3.12.
pub fn newest() -> Result<PathBuf> {
    python::of_version("3.12", &[NEWEST, FOR_THE_TESTS, &["ruff==0.14.*"]].concat())
}

/// Returns the oldest Python that pyproject.toml allows, with the oldest release of each dependency and extra.
pub fn oldest() -> Result<PathBuf> {
    let project = std::fs::read_to_string(root().join("pyproject.toml"))?;
    let between = |start: &str, end: &str| {
        let part = project.split_once(start).and_then(|(_, rest)| rest.split_once(end));
        part.map(|(part, _)| part).with_context(|| format!("pyproject.toml has no `{start}` before `{end}`"))
    };
    let stated = between("dependencies = [", "[project.scripts]")?.split('"').filter(|text| text.contains(">="));
    let pinned: Vec<String> = stated.map(|requirement| requirement.replace(">=", "==")).collect();
    let requirements: Vec<&str> = pinned.iter().map(String::as_str).chain(FOR_THE_TESTS.iter().copied()).collect();
    python::of_version(between("requires-python = \">=", "\"")?, &requirements)
}
