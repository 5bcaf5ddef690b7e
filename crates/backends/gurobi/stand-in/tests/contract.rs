//! The contract of every backend, for `gurobi` on the stand-in.

use nondom_core::Model;
use nondom_core::oracle::{Backend, Capabilities, Limits, Oracle, OracleError, Quadratics, Reservation};
use nondom_gurobi::Session;

/// The backend, but for the quadratic models that the stand-in cannot solve.
struct OnStandIn(Session);

impl Backend for OnStandIn {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn version(&self) -> Option<String> {
        self.0.version()
    }

    fn reserve(&self, limits: &Limits) -> Result<Reservation, OracleError> {
        self.0.reserve(limits)
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities().with(if cfg!(feature = "quadratic") { Quadratics::ConvexRows } else { Quadratics::None })
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        self.0.load(program, options)
    }
}

nondom_testkit::contract_tests!(backend: OnStandIn(Session::with_library(nondom_testkit::gurobi_stand_in())));
