//! Gurobi as a backend through its Python package, for a Gurobi that came from pip. There is nothing to link.
#![forbid(unsafe_code)]

mod process;
mod transport;
mod worker;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use nondom_core::Model;
use nondom_core::oracle::{Backend, Capabilities, Limits, Oracle, OracleError, Quadratics, Reservation};
use nondom_gurobi_common::Seats;

use transport::Handle;
use worker::Worker;

/// The `gurobipy` backend. Its options are Gurobi's parameters, such as `MIPFocus=2`.
///
/// Each thread has one Python worker at most, which then waits for the next. Workers end when the backend is dropped.
pub struct Gurobipy {
    workers: Arc<Seats<Worker>>,
    version: Arc<OnceLock<String>>,
}

impl Gurobipy {
    /// With this interpreter. A worker that gives no sign of life for the time of `patience` has hung.
    pub fn new(python: impl Into<PathBuf>, patience: Duration) -> Self {
        let (python, version) = (python.into(), Arc::new(OnceLock::new()));
        let heard = version.clone();
        Self { workers: Seats::new(move |limits| Worker::start(&python, patience, limits, &heard)), version }
    }
}

/// With the interpreter in `NONDOM_PYTHON`, or else the one from `cargo xtask setup`, or else `python3`.
impl Default for Gurobipy {
    fn default() -> Self {
        let from_setup = option_env!("NONDOM_SETUP_PYTHON").map(Path::new).filter(|python| python.exists());
        let named = std::env::var_os("NONDOM_PYTHON").filter(|python| !python.is_empty()).map(PathBuf::from);
        Self::new(named.or(from_setup.map(PathBuf::from)).unwrap_or("python3".into()), Duration::from_secs(60))
    }
}

impl Backend for Gurobipy {
    fn name(&self) -> &'static str {
        "gurobipy"
    }

    fn version(&self) -> Option<String> {
        if self.version.get().is_none() {
            drop(self.probe());
        }
        self.version.get().cloned()
    }

    fn probe(&self) -> Result<(), OracleError> {
        self.reserve(&Limits::default()).map(drop)
    }

    fn reserve(&self, limits: &Limits) -> Result<Reservation, OracleError> {
        self.workers.take(limits).map(Reservation::holding)
    }

    fn is_cutoff(&self, option: &str) -> bool {
        nondom_gurobi_common::is_cutoff(option)
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::CONCURRENT.with(Quadratics::Any).with_pairs()
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        nondom_gurobi_common::load(Handle::new(self.workers.take(&Limits::default())?), program, options)
    }
}
