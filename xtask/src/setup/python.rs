//! A private Python environment in the git-ignored `.tools` folder.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::shell;

pub const CPLEX: &str = "cplex==22.2.0.1";
pub const GUROBIPY: &str = "gurobipy==13.*";
pub const HIGHSPY: &str = "highspy==1.*";
pub const MATURIN: &str = "maturin==1.*";

/// The libraries that the Python package is tested against, and the tools for that.
pub const FOR_THE_PACKAGE: &[&str] = &[
    GUROBIPY,
    HIGHSPY,
    CPLEX,
    "dask[distributed]==2026.*",
    "docplex==2.*",
    "ipykernel",
    "linopy==0.10.*",
    "matplotlib==3.*",
    "mypy==1.*",
    "nbclient",
    "oemof.solph==0.6.*",
    "pulp==3.3.*",
    "pyomo==6.*",
    "pypsa==1.4.*",
    "pytest",
    "scipy==1.*",
];

/// Installs what is missing, and returns the environment's interpreter.
pub fn with_packages(requirements: &[&str]) -> Result<PathBuf> {
    let environment = super::tools("python");
    let python = environment.join("bin/python");
    let pip = |words: &[&str]| {
        let mut command = Command::new(&python);
        command.args(["-m", "pip"]).args(words);
        command
    };
    if !shell::succeeds(&mut pip(&["--version"])) {
        shell::run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&environment))?;
    }
    if !shell::succeeds(pip(&["install", "--no-index", "--dry-run"]).args(requirements)) {
        eprintln!("Installing {} from PyPI, in {}.", requirements.join(" and "), environment.display());
        shell::run(pip(&["install", "--quiet"]).args(requirements))?;
    }
    Ok(python)
}

/// Installs a requirement if it is missing, and returns the folder of its module.
pub fn package(requirement: &str, module: &str) -> Result<PathBuf> {
    let script = "import sysconfig; print(sysconfig.get_path('platlib'))";
    let folder = shell::read(Command::new(with_packages(&[requirement])?).args(["-c", script]))?;
    Ok(PathBuf::from(folder.trim()).join(module))
}
