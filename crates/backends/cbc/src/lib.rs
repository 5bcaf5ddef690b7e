//! CBC as a backend, with Clp for linear programs.
#![cfg(feature = "link")]

mod arrays;
mod clp;
mod milp;
mod options;
mod watch;

use nondom_core::oracle::{Answer, Backend, Bounds, Capabilities, Mirror, Oracle, OracleError, Request};
use nondom_core::{Constraint, Model};

use clp::Clp;
use options::Options;

/// The `cbc` backend. Its options are those of the `cbc` command, such as `cuts=on`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cbc;

impl Backend for Cbc {
    fn name(&self) -> &'static str {
        "cbc"
    }

    fn version(&self) -> Option<String> {
        Some(coin_cbc::raw::Model::version().into())
    }

    /// CBC has global state, so one solve runs at a time.
    fn capabilities(&self) -> Capabilities {
        Capabilities::default()
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        Ok(Box::new(Loaded { program: Mirror::new(program), options: Options::new(options)?, relaxation: None }))
    }
}

struct Loaded {
    program: Mirror,
    options: Options,
    /// Kept, with its basis, until rows come or go.
    relaxation: Option<Clp>,
}

impl Oracle for Loaded {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.program.costs.copy_from_slice(costs);
        Ok(())
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.program.set_column_bounds(bounds);
        Ok(())
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.program.set_row_bounds(bounds);
        Ok(())
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.program.rows.push(row.clone());
        self.relaxation = None;
        Ok(())
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.relaxation.take_if(|_| count < self.program.rows.len());
        self.program.rows.truncate(count);
        Ok(())
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        if self.program.has_integers() && !request.relaxed {
            return milp::solve(&self.program, &self.options, request);
        }
        self.relaxation.take_if(|_| request.cautious);
        Ok(self.relaxation.get_or_insert_with(|| Clp::new(&self.program)).solve(&self.program, request))
    }
}
