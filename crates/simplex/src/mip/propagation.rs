//! Keeps the domain and the linear program of a node in step. The program gets only the bounds of the integers:
//! implied bounds on continuous columns would add degenerate vertices.

use super::domain::{Domain, Empty};
use super::effort::TERM;
use super::nodes::Node;
use super::{BranchAndBound, Ceiling};
use crate::options::Technique;

/// Propagation earns the pivots that it spares: for a node or a relaxed value that it cuts off, and for any other bound.
const PIVOTS_FOR_A_CUT_OFF: f64 = 3.0;
const PIVOTS_FOR_A_BOUND: f64 = 0.2;

impl BranchAndBound {
    /// The domain's place on its trail.
    pub(super) fn mark(&self) -> usize {
        self.domain.as_ref().map_or(0, Domain::mark)
    }

    /// Narrows an integer to these bounds, where they are tighter. Returns `false` if that leaves it no value.
    pub(super) fn narrow_integer(&mut self, integer: usize, lower: f64, upper: f64) -> bool {
        let variable = self.integers[integer];
        let (old_lower, old_upper) = self.lp.bounds(variable);
        let (lower, upper) = (lower.max(old_lower), upper.min(old_upper));
        if lower > upper {
            return false;
        }
        self.lp.narrow_bounds(variable, lower, upper);
        self.domain.as_mut().is_none_or(|domain| domain.narrow(self.integer_columns[integer], lower, upper).is_ok())
    }

    /// Gives the domain the bounds of a node that does not follow on its trail.
    pub(super) fn load_domain(&mut self) {
        let Some(domain) = &mut self.domain else { return };
        domain.undo_to(0);
        for (&column, &variable) in self.integer_columns.iter().zip(self.integers.iter()) {
            let (lower, upper) = self.lp.bounds(variable);
            if lower.max(domain.lower[column]) <= upper.min(domain.upper[column]) {
                _ = domain.narrow(column, lower, upper);
            }
        }
    }

    /// Narrows the integers by the rows, by the node's span, and by the highest point of the ceiling over that.
    pub(super) fn propagate(&mut self, node: &Node, ceiling: &impl Ceiling) -> Result<(), Empty> {
        let is_due =
            self.uses(Technique::Propagation) && (self.accounts.propagation.is_open() || self.options.is_eager);
        let Some(domain) = &mut self.domain else { return Ok(()) };
        if !is_due {
            domain.pass_over_changes();
            return Ok(());
        }
        if let Some(parameter) = self.problem.parameter {
            domain.narrow(parameter, f64::NEG_INFINITY, node.span.high)?;
        }
        if node.depth == 0 {
            self.moved_rows.iter().for_each(|moved| domain.queue_row(moved.0));
        }
        let (mark, work, height) = (domain.mark(), domain.work, ceiling.highest(node.span));
        let inside = self.witnesses.inside(domain, &self.problem, &self.costs, height);
        let mut result = domain.propagate(height);
        self.witnesses.check_domain(&inside, domain, result.is_ok());
        self.accounts.propagation.spend(TERM * (domain.work - work) as f64);

        let saved_pivots = if result.is_ok() { self.copy_bounds_since(mark) } else { None };
        result = result.and(saved_pivots.map(drop).ok_or(Empty));
        self.accounts.propagation.earn(saved_pivots.unwrap_or(PIVOTS_FOR_A_CUT_OFF) * self.lp.pivot_effort());
        result
    }

    /// Gives the program the integers' bounds that the domain has narrowed. Returns the pivots that this spares, or `None`
    /// if it leaves an integer no value.
    pub(super) fn copy_bounds_since(&mut self, mark: usize) -> Option<f64> {
        let (domain, mut saved_pivots) = (self.domain.as_ref()?, 0.0);
        let changes = domain.changes_since(mark).iter();
        for column in changes.map(|change| change.column).filter(|&column| domain.is_integer(column)) {
            let variable = self.lp.variable(column);
            let (lower, upper) = self.lp.bounds(variable);
            let (lower, upper) = (lower.max(domain.lower[column]), upper.min(domain.upper[column]));
            if lower > upper {
                return None;
            }
            let is_cut_off = !(lower..=upper).contains(&self.lp.raw_value(variable));
            saved_pivots += if is_cut_off { PIVOTS_FOR_A_CUT_OFF } else { PIVOTS_FOR_A_BOUND };
            self.lp.narrow_bounds(variable, lower, upper);
        }
        Some(saved_pivots)
    }
}
