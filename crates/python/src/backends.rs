//! The backends of a wheel. Gurobi's worker runs in the caller's own interpreter.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use nondom::{Backend, BackendKind};
use nondom_gurobipy::Gurobipy;
use pyo3::prelude::*;

use crate::errors::{BackendError, raised};

/// How long a worker may take to start.
const PATIENCE: Duration = Duration::from_secs(60);

/// The strongest first. `python` is an interpreter that has gurobipy. Those that do not start are logged.
pub fn usable(python: Option<&Path>) -> Vec<Arc<dyn Backend>> {
    let started = |&kind: &BackendKind| {
        let backend = compiled(kind, python).ok()?;
        backend.probe().inspect_err(|error| tracing::warn!("going on without {kind}: {error}")).ok().map(|()| backend)
    };
    BackendKind::ALL.iter().filter_map(started).collect()
}

/// `gurobi` means Gurobi as Python users have it.
pub fn kind_named(name: &str) -> PyResult<BackendKind> {
    let kind = name.parse().map_err(raised)?;
    Ok(if kind == BackendKind::Gurobi { BackendKind::Gurobipy } else { kind })
}

pub fn named(kind: BackendKind, python: Option<&Path>) -> PyResult<Arc<dyn Backend>> {
    let backend = compiled(kind, python).and_then(|own| own.probe().map(|()| own).map_err(|error| error.to_string()));
    backend.map_err(|cause| BackendError::new_err(format!("the {kind} backend is not usable: {cause}")))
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
    py.detach(|| usable(python.as_deref()).into_iter().map(described).collect())
}
