//! The backends of a wheel. Gurobi's worker runs in the caller's own interpreter.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use nondom::{Backend, BackendKind};
use nondom_gurobipy::Gurobipy;
use pyo3::prelude::*;

use crate::errors::BackendError;

/// How long a worker may take to start.
const PATIENCE: Duration = Duration::from_secs(60);

/// The strongest first. `python` is an interpreter that has gurobipy. A run starts them, within its limits.
pub fn candidates(python: Option<&Path>) -> impl Iterator<Item = Arc<dyn Backend>> {
    BackendKind::ALL.iter().filter_map(move |&kind| compiled(kind, python).ok())
}

/// `gurobi` means Gurobi as Python users have it.
pub fn named(kind: BackendKind, python: Option<&Path>) -> PyResult<Arc<dyn Backend>> {
    let kind = if kind == BackendKind::Gurobi { BackendKind::Gurobipy } else { kind };
    let unusable = |cause| BackendError::new_err(format!("the {kind} backend is not usable: {cause}"));
    compiled(kind, python).map_err(unusable)
}

fn compiled(kind: BackendKind, python: Option<&Path>) -> Result<Arc<dyn Backend>, String> {
    match (kind, python) {
        (BackendKind::Gurobipy, Some(python)) => Ok(Arc::new(Gurobipy::new(python, PATIENCE))),
        (BackendKind::Gurobipy, None) => Err("run `pip install gurobipy`".into()),
        (BackendKind::Highs, _) => kind.compiled().map_err(|_| {
            "this install was built without it; install CMake, a C++ compiler and libclang, and then nondom again"
                .into()
        }),
        _ => kind.compiled().map_err(|_| "the Python package has only builtin, highs and gurobipy".into()),
    }
}

/// The name and the version of each.
#[pyfunction]
pub fn usable_backends(py: Python<'_>, python: Option<PathBuf>) -> Vec<(&'static str, String)> {
    let described = |backend: Arc<dyn Backend>| (backend.name(), backend.version().unwrap_or_default());
    py.detach(|| nondom::usable_among(candidates(python.as_deref())).map(described).collect())
}
