//! Mixed-integer programs: branch and cut under a ceiling, and the driver for a single objective.

mod branching;
mod cores;
mod cut_rounds;
mod cuts;
mod diving;
mod domain;
mod driver;
mod effort;
mod heuristics;
mod local_search;
mod nodes;
mod presolve;
mod propagation;
mod reliability;
mod root;
mod tree;
mod visit;
mod witness;

use crate::halt::Halt;
use crate::lp::DualBound;
pub use driver::{MipEnd, MipRequest, MipResult};
pub use local_search::Aim;
pub use tree::BranchAndBound;

/// The values of the parameter from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    /// The least value.
    pub low: f64,
    /// The greatest value.
    pub high: f64,
}

/// The objective value that a solution must beat, as a function of the parameter. It may fall during a search.
pub trait Ceiling {
    /// The least span that holds every part of `span` where `dual_bound` is under the ceiling, if there is any.
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span>;

    /// The most by which the ceiling exceeds `dual_bound` over `span`.
    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64;

    /// Its greatest height over `span`.
    fn highest(&self, span: Span) -> f64;

    /// A known assignment that is good in `span` or beside it.
    fn neighbour(&self, _span: Span) -> Option<&[f64]> {
        None
    }

    /// Takes an assignment whose slice may be under the ceiling, and lowers the ceiling to that slice.
    /// Returns `false` if that changed nothing.
    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt>;
}
