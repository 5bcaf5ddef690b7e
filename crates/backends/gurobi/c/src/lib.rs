//! Gurobi's C library as a backend. It is loaded when first needed, so a program builds and starts without it.
//!
//! It has not solved a model on the project's machines, which have no licence for it. There it is tested against a
//! stand-in for the library. All but the transport is shared with `nondom-gurobipy`, which does solve there.
#![cfg(feature = "link")]
#![allow(unsafe_code, reason = "Gurobi is a C library")]

mod environment;
mod library;
mod search;
#[cfg(test)]
mod signatures;
mod transport;

use std::path::PathBuf;
use std::sync::{Arc, Weak};

use nondom_core::Model;
use nondom_core::oracle::{Backend, Capabilities, Limits, Oracle, OracleError, Quadratics, Reservation};
use nondom_gurobi_common::Seats;
use parking_lot::Mutex;

use environment::Environment;
use library::Library;

/// The `gurobi` backend. Its options are Gurobi's parameters, such as `MIPFocus=2`.
///
/// Its environments last until it is dropped: one at most for each thread.
pub struct Session {
    library: Option<PathBuf>,
    seats: Arc<Seats<Environment>>,
}

impl Session {
    /// With the library in this file.
    pub fn with_library(path: impl Into<PathBuf>) -> Self {
        let library = Some(path.into());
        Self { seats: seats_of(library.clone()), library }
    }
}

/// With the library under `GUROBI_HOME`, or else where Gurobi is usually installed.
impl Default for Session {
    fn default() -> Self {
        static SHARED: Mutex<Weak<Seats<Environment>>> = Mutex::new(Weak::new());
        let mut shared = SHARED.lock();
        let seats = shared.upgrade().unwrap_or_else(|| seats_of(None));
        *shared = Arc::downgrade(&seats);
        Self { library: None, seats }
    }
}

fn seats_of(library: Option<PathBuf>) -> Arc<Seats<Environment>> {
    Seats::new(move |_| Environment::start(Library::get(library.as_deref())?))
}

impl Backend for Session {
    fn name(&self) -> &'static str {
        "gurobi"
    }

    fn version(&self) -> Option<String> {
        let [major, minor, patch] = Library::get(self.library.as_deref()).ok()?.version;
        Some(format!("{major}.{minor}.{patch}"))
    }

    fn probe(&self) -> Result<(), OracleError> {
        self.reserve(&Limits::default()).map(drop)
    }

    fn reserve(&self, limits: &Limits) -> Result<Reservation, OracleError> {
        self.seats.take(limits).map(Reservation::holding)
    }

    fn is_cutoff(&self, option: &str) -> bool {
        nondom_gurobi_common::is_cutoff(option)
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::CONCURRENT.with(Quadratics::Any).with_pairs()
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        nondom_gurobi_common::load(transport::Handle::new(self.seats.take(&Limits::default())?)?, program, options)
    }
}
