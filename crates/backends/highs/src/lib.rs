//! HiGHS as a backend.
#![cfg(feature = "link")]
#![allow(unsafe_code, reason = "the safe interface cannot change a model or solve it twice")]

mod handle;
mod oracle;
mod runner;

use nondom_core::Model;
use nondom_core::oracle::{Backend, Capabilities, Oracle, OracleError, Quadratics};

/// The `highs` backend. Its options are HiGHS's own, such as `presolve=off`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Highs;

impl Backend for Highs {
    fn name(&self) -> &'static str {
        "highs"
    }

    fn version(&self) -> Option<String> {
        Some(handle::version())
    }

    fn is_cutoff(&self, option: &str) -> bool {
        matches!(option, "objective_bound" | "objective_target")
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::CONCURRENT.with(Quadratics::ConvexObjectives)
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        Ok(Box::new(oracle::Loaded::new(program, options)?))
    }
}
