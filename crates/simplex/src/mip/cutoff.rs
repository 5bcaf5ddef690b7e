//! What a search asks of its caller: which bounds are still of interest, and what a solution is worth.

use crate::halt::Halt;
use crate::lp::DualBound;

/// The values of the parameter from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    /// The least value.
    pub low: f64,
    /// The greatest value.
    pub high: f64,
}

impl Span {
    pub(super) fn point(parameter: f64) -> Self {
        Self { low: parameter, high: parameter }
    }
}

/// The objective value that a solution must beat, as a function of the parameter. It may fall during a search.
pub trait Cutoff {
    /// The least span that holds every part of `span` where `dual_bound` is under the cutoff, if there is any.
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span>;

    /// The most by which the cutoff exceeds `dual_bound` over `span`.
    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64;

    /// Its greatest height over `span`.
    fn highest(&self, span: Span) -> f64;

    /// A known assignment that is good in `span` or beside it.
    fn neighbour(&self, _span: Span) -> Option<&[f64]> {
        None
    }

    /// Takes an assignment whose slice may be under the cutoff, and lowers the cutoff to that slice.
    /// Returns `false` if that changed nothing.
    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt>;
}
