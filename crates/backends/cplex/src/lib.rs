//! CPLEX as a backend.
//!
//! It uses the raw bindings of `cplex-rs`. That crate's safe interface cannot solve twice, corrupts a row that holds
//! a zero, and reports the Community Edition's size limit as infeasibility.
#![cfg(feature = "link")]
#![allow(unsafe_code, reason = "CPLEX is a C library")]

mod environment;
mod oracle;
mod problem;
mod quadratic;

use nondom_core::Model;
use nondom_core::oracle::{Backend, Capabilities, Oracle, OracleError, Quadratics};

use environment::Environment;

/// The `cplex` backend. Its options are CPLEX's parameters, such as `CPXPARAM_Emphasis_MIP=2`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cplex;

impl Backend for Cplex {
    fn name(&self) -> &'static str {
        "cplex"
    }

    fn version(&self) -> Option<String> {
        Environment::open().ok().map(|environment| environment.version())
    }

    fn probe(&self) -> Result<(), OracleError> {
        Environment::open().map(drop)
    }

    /// By the ends of its present and its older names.
    fn is_cutoff(&self, option: &str) -> bool {
        const ENDS: [&str; 11] = [
            "cutoff",
            "cutup",
            "cutlo",
            "objdifference",
            "objdif",
            "upperobj",
            "lowerobj",
            "objulim",
            "objllim",
            "upperobjstop",
            "lowerobjstop",
        ];
        ENDS.iter().any(|end| option.to_ascii_lowercase().ends_with(end))
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::CONCURRENT.with(Quadratics::ConvexRows).with_pairs()
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        Ok(Box::new(oracle::Loaded::new(program, options)?))
    }
}
