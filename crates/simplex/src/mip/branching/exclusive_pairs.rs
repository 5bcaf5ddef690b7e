//! Pairs of integers of which at most one is positive. No row can say that of an integer with no upper bound, so the
//! relaxation knows nothing of them.

use super::reliability::Choice;
use crate::mip::node::Branch;
use crate::mip::relaxation::Relaxation;
use crate::problem::{FAR_SLACK, Problem};

pub(in crate::mip) struct ExclusivePairs {
    pairs: Vec<[usize; 2]>,
    /// The members with no upper bound that no row keeps from rising, in their order.
    slacks: Vec<usize>,
}

impl ExclusivePairs {
    pub fn of(problem: &Problem) -> Self {
        let pairs = problem.exclusive_integers();
        if pairs.is_empty() {
            return Self { pairs, slacks: Vec::new() };
        }
        let (by_column, columns) = (problem.by_column(), problem.integer_columns());
        let is_eased = |&(row, value): &(usize, f64)| {
            let own = &problem.rows[row];
            [own.lower.is_finite(), own.upper.is_finite()] == [value > 0.0, value < 0.0]
        };
        let is_slack = |&integer: &usize| {
            problem.columns[columns[integer]].upper.is_infinite()
                && by_column.line(columns[integer]).iter().all(is_eased)
        };
        let mut slacks: Vec<usize> = pairs.iter().flatten().copied().filter(is_slack).collect();
        slacks.sort_unstable();
        Self { pairs, slacks }
    }

    /// Whether a node is no worse if this integer rises without end. Branching would never fix it.
    #[inline]
    pub fn is_endless(&self, relaxation: &Relaxation, costs: &[f64], integer: usize) -> bool {
        self.slacks.binary_search(&integer).is_ok() && {
            let (lower, upper) = relaxation.lp.bounds(relaxation.integers[integer]);
            lower > 0.0 && lower < upper && costs[relaxation.integer_columns[integer]] == 0.0
        }
    }

    /// Takes each of those far, so that the slice holds all of the node's. Returns whether that changed anything.
    pub fn raise(&self, relaxation: &Relaxation, costs: &[f64], assignment: &mut [f64]) -> bool {
        let mut has_changed = false;
        for &integer in self.slacks.iter().filter(|&&integer| self.is_endless(relaxation, costs, integer)) {
            has_changed |= assignment[integer] < FAR_SLACK;
            assignment[integer] = assignment[integer].max(FAR_SLACK);
        }
        has_changed
    }

    /// For each integer that must be positive, the branch that takes its partner to 0, unless that is there.
    pub fn implied(&self, Relaxation { lp, integers, .. }: &Relaxation) -> Vec<Branch> {
        let bounds = |integer: usize| lp.bounds(integers[integer]);
        let ordered = self.pairs.iter().flat_map(|&[a, b]| [(a, b), (b, a)]);
        ordered
            .filter(|&(own, other)| bounds(own).0 > 0.0 && bounds(other).1 > 0.0)
            .map(|pair| to_zero(pair.1))
            .collect()
    }

    /// What an assignment calls for if it breaks a pair.
    pub fn mend(&self, relaxation: &Relaxation, assignment: &[f64]) -> Option<Choice> {
        let &[first, _] = self.pairs.iter().find(|pair| pair.iter().all(|&integer| assignment[integer] > 0.0))?;
        Some(self.implied(relaxation).pop().map_or(Choice::Branch(to_zero(first)), Choice::Fix))
    }
}

/// It has no distance, so no pseudo-cost learns from it.
fn to_zero(integer: usize) -> Branch {
    Branch { integer, floor: 0.0, up: false, value: 0.0, cut: None }
}
