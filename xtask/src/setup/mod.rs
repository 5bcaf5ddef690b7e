//! `cargo xtask setup`: installs what the backends need, where `.cargo/config.toml` says that it is.

mod debian;
mod highs;
pub mod libraries;
pub mod manylinux;
pub mod page;
pub mod python;
mod tools;
mod vendors;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

pub use tools::{from_conda_forge, packages};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Backend {
    Builtin,
    Highs,
    Cbc,
    Cplex,
    Gurobi,
    Gurobipy,
}

/// With no backend named, all of them.
pub fn run(backends: &[Backend]) -> Result<()> {
    let backends = if backends.is_empty() { Backend::value_variants() } else { backends };
    let mut needs: Vec<debian::Need> = Vec::new();
    for backend in backends {
        needs.extend(match backend {
            Backend::Builtin => &[][..],
            Backend::Highs => &highs::NEEDS,
            Backend::Cbc => &[debian::COMPILER, debian::PKG_CONFIG, debian::CBC],
            Backend::Cplex => &[debian::PYTHON, debian::LIBCLANG],
            Backend::Gurobi | Backend::Gurobipy => &[debian::PYTHON],
        });
    }
    debian::install(&needs)?;
    for backend in backends {
        match backend {
            Backend::Builtin | Backend::Cbc => Ok(()),
            Backend::Highs => highs::install(),
            Backend::Cplex => vendors::cplex(),
            Backend::Gurobi => vendors::gurobi(),
            Backend::Gurobipy => vendors::gurobipy(),
        }?;
    }
    let names: Vec<String> =
        backends.iter().filter_map(Backend::to_possible_value).map(|value| value.get_name().into()).collect();
    eprintln!("Set up: {}", names.join(", "));
    Ok(())
}

/// Returns a Python that has benpy, which wraps bensolve.
pub fn bensolve() -> Result<PathBuf> {
    debian::install(&[debian::PYTHON, debian::COMPILER, debian::GLPK])?;
    python::with_packages(&["benpy==1.*"])
}
