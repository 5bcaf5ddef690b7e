//! The search region: all that no known point dominates, as the boxes below its *local upper bounds*.
//!
//! A proof is a corner below which there is no solution. A box inside one is dropped, now or when it is made. These are
//! the reductions of Tamby and Vanderpooten, and they leave about two programs for each point with three objectives.
//!
//! Reference: K. Klamroth, R. Lacour and D. Vanderpooten, "On the representation of the search region in multi-objective
//! optimization", European Journal of Operational Research 245(3), 767–778, 2015.

use std::collections::BTreeSet;

use super::dominance::{DominanceIndex, is_at_most, is_below, just_above, ordinals};

/// What a box is worth, by its bound.
pub(crate) type Priority = Box<dyn Fn(&[i64]) -> f64 + Send + Sync>;

type UpperBounds = Vec<Box<[i64]>>;

pub(crate) struct Region {
    /// None is inside another, or inside a proof.
    bounds: DominanceIndex<()>,
    /// The same, each after the ordinal of its priority.
    by_priority: BTreeSet<(i64, Box<[i64]>)>,
    priority: Priority,
    proofs: DominanceIndex<()>,
    /// The same corners, one after another as they came.
    proofs_in_order: Vec<i64>,
    /// Only points at or above this are asked for.
    least: Box<[i64]>,
}

impl Region {
    pub fn below(bound: &[i64]) -> Self {
        Self::between(&vec![i64::MIN; bound.len()], bound)
    }

    /// It keeps the boxes that reach `least`: they hold each point at or above that, and whatever dominates one.
    pub fn between(least: &[i64], bound: &[i64]) -> Self {
        let mut region = Self {
            bounds: DominanceIndex::new(bound.len()),
            by_priority: BTreeSet::new(),
            priority: Box::new(|_| 0.0),
            proofs: DominanceIndex::new(bound.len()),
            proofs_in_order: Vec::new(),
            least: least.into(),
        };
        if is_below(least, bound) {
            region.add(bound.into());
        }
        region
    }

    pub fn order_by(&mut self, priority: Priority) {
        self.priority = priority;
        let bounds = std::mem::take(&mut self.by_priority).into_iter();
        self.by_priority = bounds.map(|(_, bound)| self.ranked(bound)).collect();
    }

    /// The highest priority first.
    pub fn bounds(&self) -> impl ExactSizeIterator<Item = &[i64]> + Clone {
        self.by_priority.iter().rev().map(|(_, bound)| &bound[..])
    }

    pub fn contains(&self, point: &[i64]) -> bool {
        self.bounds.has_above(point)
    }

    pub fn is_asked(&self, point: &[i64]) -> bool {
        is_at_most(&self.least, point)
    }

    pub fn proofs(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        self.proofs_in_order.chunks_exact(self.least.len())
    }

    /// Whether a proof says that there is no such point.
    pub fn denies(&self, point: &[i64]) -> bool {
        self.proofs.has_above(point)
    }

    /// Takes out what a point dominates. Returns whether it was in the region.
    pub fn insert(&mut self, point: &[i64]) -> bool {
        !self.split(point).0.is_empty()
    }

    /// The same. Returns the bounds that have gone, and those that have come.
    pub fn split(&mut self, point: &[i64]) -> (UpperBounds, UpperBounds) {
        let split = self.bounds.remove_at_least(&just_above(point));
        let mut added = Vec::new();
        for (objective, &value) in point.iter().enumerate() {
            if value < self.least[objective] {
                continue;
            }
            let mut children = split.clone();
            children.iter_mut().for_each(|child| child[objective] = value);
            // Descending, so that a child comes after any that holds it.
            children.sort_unstable_by(|a, b| b.cmp(a));
            for child in children {
                if !self.bounds.has_at_least(&child) && !self.proofs.has_at_least(&child) {
                    self.add(child.clone());
                    added.push(child);
                }
            }
        }
        self.forget(split.clone());
        (split, added)
    }

    /// Records that no solution is below a corner.
    pub fn prove(&mut self, corner: &[i64]) {
        let closed = self.bounds.remove_at_most(corner);
        self.forget(closed);
        self.proofs.insert(corner, ());
        self.proofs_in_order.extend_from_slice(corner);
    }

    fn add(&mut self, bound: Box<[i64]>) {
        self.bounds.insert(&bound, ());
        self.by_priority.insert(self.ranked(bound));
    }

    fn forget(&mut self, bounds: Vec<Box<[i64]>>) {
        for bound in bounds {
            self.by_priority.remove(&self.ranked(bound));
        }
    }

    fn ranked(&self, bound: Box<[i64]>) -> (i64, Box<[i64]>) {
        (ordinals([(self.priority)(&bound)])[0], bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_just_the_points_that_nothing_dominates_with_no_box_inside_another() {
        for seed in 0..200 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let mut region = Region::below(&[6; 4]);
            let mut known = Vec::new();
            for _ in 0..40 {
                let point = [(); 4].map(|()| random.i64(0..6));
                assert_eq!(region.insert(&point), !known.iter().any(|other: &[i64; 4]| is_at_most(other, &point)));
                known.push(point);
                let holders = |bound: &[i64]| region.bounds().filter(|other| is_at_most(bound, other)).count();
                assert!(region.bounds().all(|bound| holders(bound) == 1));
            }
        }
    }
}
