//! A node of the tree, and the branch that makes one.

use std::ops::Range;

use super::cutoff::Span;
use crate::lp::DualBound;

/// One side of a split: `integer <= floor`, or `integer > floor`.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    /// An index among the integer columns.
    pub integer: usize,
    pub floor: f64,
    pub up: bool,
    /// The variable's value in the parent.
    pub value: f64,
    /// For an ordered set, which begins at `integer`: the first member of its upper part, and its end. The variable is then
    /// the sum of that part.
    pub cut: Option<[u32; 2]>,
}

impl Branch {
    pub fn sibling(self) -> Self {
        Self { up: !self.up, ..self }
    }

    /// The integers that it narrows, and their new bounds.
    pub fn bounds(self) -> (Range<usize>, (f64, f64)) {
        match (self.cut.map(|cut| cut.map(|integer| integer as usize)), self.up) {
            (Some([middle, _]), true) => (self.integer..middle, (f64::NEG_INFINITY, 0.0)),
            (Some([middle, end]), false) => (middle..end, (f64::NEG_INFINITY, 0.0)),
            (None, true) => (self.integer..self.integer + 1, (self.floor + 1.0, f64::INFINITY)),
            (None, false) => (self.integer..self.integer + 1, (f64::NEG_INFINITY, self.floor)),
        }
    }

    pub fn distance(self) -> f64 {
        if self.up { self.floor + 1.0 - self.value } else { self.value - self.floor }
    }
}

/// A node, apart from the state of its linear program.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The values of the parameter at which it may still lie under the cutoff.
    pub span: Span,
    /// The branch that made it, until its linear program has been solved.
    pub branch: Option<Branch>,
    /// Its own bound from then on, and its parent's before.
    pub dual_bound: DualBound,
    pub depth: usize,
}

impl Node {
    pub fn child(self, branch: Branch) -> Self {
        Self { branch: Some(branch), depth: self.depth + 1, ..self }
    }
}
