//! Which backends this build has, and which of them start.

use std::str::FromStr;
use std::sync::Arc;

use nondom_core::Backend;
use nondom_core::oracle::{Limits, OracleError};

use crate::backend_kind::BackendKind;
use crate::error::{Error, Result, Unusable};

impl BackendKind {
    /// The backend if it is in this build, whether or not its solver would start.
    pub fn compiled(self) -> Result<Arc<dyn Backend>, Unusable> {
        match self {
            #[cfg(feature = "gurobi")]
            Self::Gurobi => Ok(Arc::new(nondom_gurobi::Session::default())),
            #[cfg(feature = "cplex")]
            Self::Cplex => Ok(Arc::new(nondom_cplex::Cplex)),
            #[cfg(feature = "gurobipy")]
            Self::Gurobipy => Ok(Arc::new(nondom_gurobipy::Gurobipy::default())),
            #[cfg(feature = "highs")]
            Self::Highs => Ok(Arc::new(nondom_highs::Highs)),
            #[cfg(feature = "cbc")]
            Self::Cbc => Ok(Arc::new(nondom_cbc::Cbc)),
            Self::Builtin => Ok(Arc::new(nondom_core::Builtin)),
            #[allow(unreachable_patterns, reason = "a build with every feature lacks none")]
            _ => Err(Unusable::NotInBuild(self)),
        }
    }

    /// The backend if it is in this build and its solver starts.
    pub fn usable(self) -> Result<Arc<dyn Backend>> {
        self.usable_within(&Limits::default())
    }

    pub(crate) fn usable_within(self, limits: &Limits) -> Result<Arc<dyn Backend>> {
        let unusable = |source| Error::BackendUnusable { backend: self, source };
        let backend = self.compiled().map_err(unusable)?;
        start(backend.as_ref(), limits).map_err(|error| unusable(Unusable::Probe(error)))?;
        Ok(backend)
    }
}

/// A solver that is still starting at the limits passes, because a run on it ends at once and says why.
pub(crate) fn start(backend: &dyn Backend, limits: &Limits) -> Result<(), OracleError> {
    match backend.reserve(limits) {
        Ok(_reservation) => backend.probe(),
        Err(OracleError::Stopped) => Ok(()),
        Err(error) => Err(error),
    }
}

impl FromStr for BackendKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name).ok_or_else(|| Error::UnknownBackend(name.into()))
    }
}

/// Those of these backends that are usable. Each solver is started only when the iterator comes to it, and one that
/// does not start is a warning.
pub fn usable_among(backends: impl Iterator<Item = Arc<dyn Backend>>) -> impl Iterator<Item = Arc<dyn Backend>> {
    those_that_start(backends, Limits::default())
}

pub(crate) fn compiled_backends() -> impl Iterator<Item = Arc<dyn Backend>> {
    BackendKind::ALL.iter().filter_map(|kind| kind.compiled().ok())
}

pub(crate) fn those_that_start(
    backends: impl Iterator<Item = Arc<dyn Backend>>,
    limits: Limits,
) -> impl Iterator<Item = Arc<dyn Backend>> {
    backends.filter(move |backend| {
        let passed_over = |error: &OracleError| {
            tracing::warn!("going on without {}: {error}; name a backend to skip it", backend.name())
        };
        start(backend.as_ref(), &limits).inspect_err(passed_over).is_ok()
    })
}
