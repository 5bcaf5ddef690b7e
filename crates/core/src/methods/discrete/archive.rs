//! The boxes that have been solved for one objective, and what they say about the boxes inside them.

use crate::bounds::discrete::LatticePoint;
use crate::geometry::dominance::{DominanceIndex, is_below};

pub(super) struct Archive {
    empty: DominanceIndex<()>,
    /// Each with the index of its optimum.
    solved: DominanceIndex<usize>,
    optima: Vec<LatticePoint>,
}

pub(super) enum Known<'a> {
    Optimum(&'a LatticePoint),
    /// The objective is at least this in the box: infinity if that is empty.
    AtLeast(f64),
}

impl Archive {
    pub fn new(objectives: usize) -> Self {
        Self { empty: DominanceIndex::new(objectives), solved: DominanceIndex::new(objectives), optima: Vec::new() }
    }

    pub fn add(&mut self, bounds: &[i64], optimum: Option<LatticePoint>) {
        let Some(outcome) = optimum else { return self.empty.insert(bounds, ()) };
        self.solved.insert(bounds, self.optima.len());
        self.optima.push(outcome);
    }

    pub fn is_empty(&self, bounds: &[i64]) -> bool {
        self.empty.has_at_least(bounds)
    }

    /// The other constraints may have tightened since. `is_allowed` says whether a solution still meets them.
    pub fn look_up(&self, bounds: &[i64], objective: usize, is_allowed: impl Fn(&LatticePoint) -> bool) -> Known<'_> {
        let mut least = f64::NEG_INFINITY;
        let mut around = self.solved.at_least(bounds);
        around.sort_unstable();
        for outcome in around.into_iter().rev().map(|&index| &self.optima[index]) {
            if is_below(&outcome.at, bounds) && is_allowed(outcome) {
                return Known::Optimum(outcome);
            }
            least = least.max(outcome.point.z[objective]);
        }
        Known::AtLeast(if self.is_empty(bounds) { f64::INFINITY } else { least })
    }

    /// Every solution that it holds.
    pub fn outcomes(&self) -> impl Iterator<Item = &LatticePoint> {
        self.optima.iter()
    }
}
