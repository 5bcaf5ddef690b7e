//! Private Python environments in the git-ignored `.tools` folder.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::tools::{from_conda_forge, tools};
use crate::shell;

pub const CPLEX: &str = "cplex==22.2.0.1";
pub const GUROBIPY: &str = "gurobipy==13.*";
pub const HIGHSPY: &str = "highspy==1.*";
pub const MATURIN: &str = "maturin==1.*";

/// Installs what is missing, and returns the interpreter of the environment that the backends and the tools share.
pub fn with_packages(requirements: &[&str]) -> Result<PathBuf> {
    environment("python", || Ok("python3".into()), requirements)
}

/// The same for an environment of its own, on a version of Python such as `3.12`.
pub fn of_version(version: &str, requirements: &[&str]) -> Result<PathBuf> {
    let interpreter = || {
        let program = format!("python{version}");
        if shell::succeeds(Command::new(&program).args(["-c", "import ensurepip, venv"])) {
            return Ok(program.into());
        }
        from_conda_forge(&format!("python={version}"), &program)
    };
    environment(&format!("libraries-{version}"), interpreter, requirements)
}

pub(super) fn environment(
    name: &str,
    interpreter: impl Fn() -> Result<PathBuf>,
    requirements: &[&str],
) -> Result<PathBuf> {
    let environment = tools(name);
    let python = environment.join("bin/python");
    let pip = |words: &[&str]| {
        let mut command = Command::new(&python);
        command.args(["-m", "pip"]).args(words);
        command
    };
    if !shell::succeeds(&mut pip(&["--version"])) {
        shell::run(Command::new(interpreter()?).args(["-m", "venv", "--clear"]).arg(&environment))?;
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
