//! The vendors' free editions from PyPI, laid out as their full installations are. Nothing in them is changed.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::python::{self, CPLEX, GUROBIPY};
use super::tools::{crate_source, link, tools};
use crate::reference::files;

/// Whether a variable names the user's own installation, and not the one that `.cargo/config.toml` supplies.
fn is_users_own(variable: &str) -> Result<bool> {
    let own = std::env::var_os(variable).map(PathBuf::from).filter(|path| !path.starts_with(tools("")));
    if let Some(path) = &own {
        ensure!(path.exists(), "{variable} is {}, which does not exist; correct it or unset it", path.display());
        eprintln!("Your {variable} stays in charge: {}", path.display());
    }
    Ok(own.is_some())
}

pub fn cplex() -> Result<()> {
    if is_users_own("CPLEX_PATH")? {
        return Ok(());
    }
    let studios = files(Path::new("/opt/ibm/ILOG"), "", "").unwrap_or_default();
    if let Some(studio) = studios.iter().rev().map(|studio| studio.join("cplex")).find(|studio| studio.is_dir()) {
        eprintln!("Using the CPLEX in {}.", studio.display());
        return link(&studio, &tools("cplex"));
    }
    let library = &files(&python::package(CPLEX, "cplex")?.join("_internal"), "libcplex", ".so")?[0];
    link(library, &tools("cplex/lib/x86-64_linux/static_pic/libcplex.so"))?;
    // The package has no headers, but the bindings' crate does.
    link(&crate_source("cplex-rs-sys")?.join("include/22010000"), &tools("cplex/include"))
}

/// gurobipy too, because the licence from pip covers nothing else.
pub fn gurobi() -> Result<()> {
    gurobipy()?;
    if is_users_own("GUROBI_HOME")? {
        return Ok(());
    }
    let installed = ["/opt", "/Library"].map(|parent| files(Path::new(parent), "gurobi", "").unwrap_or_default());
    let homes = installed.iter().flatten().rev().flat_map(|version| files(version, "", "").unwrap_or_default());
    if let Some(home) = homes.into_iter().find(|home| home.join("lib").is_dir()) {
        eprintln!("Using the Gurobi in {}.", home.display());
        return link(&home, &tools("gurobi"));
    }
    let package = python::package(GUROBIPY, "gurobipy")?;
    let folder = Some(package.join(".libs")).filter(|folder| folder.is_dir());
    eprintln!("With a full licence, Gurobi will solve through its C library, and otherwise through gurobipy.");
    // The link may be to an installation that has gone.
    std::fs::remove_file(tools("gurobi")).ok();
    link(&folder.unwrap_or(package), &tools("gurobi/lib"))
}

pub fn gurobipy() -> Result<()> {
    match std::env::var("NONDOM_PYTHON") {
        Ok(python) if !python.is_empty() => eprintln!("Your NONDOM_PYTHON stays in charge: {python}"),
        _ => drop(python::with_packages(&[GUROBIPY])?),
    }
    Ok(())
}
