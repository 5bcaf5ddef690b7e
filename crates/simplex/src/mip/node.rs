//! A node of the tree, and the branch that makes one.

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
}

impl Branch {
    pub fn sibling(self) -> Self {
        Self { up: !self.up, ..self }
    }

    /// The bounds that it sets.
    pub fn bounds(self) -> (f64, f64) {
        if self.up { (self.floor + 1.0, f64::INFINITY) } else { (f64::NEG_INFINITY, self.floor) }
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
