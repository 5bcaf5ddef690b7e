//! How far a point lies beyond an upper bound set: the share of each range by which it must move up and right to reach it.
//!
//! Every diagonal crosses the upper bound set once, and a falling line once. So the distance between two such lines is
//! greatest on a diagonal through a corner of either.

use super::edge::Witness;
use super::upper_set::UpperBoundSet;
use crate::numerics::dot;

/// A point, and how far it lies beyond an upper bound set. That is negative if it is dominated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lead {
    pub at: [f64; 2],
    pub share: f64,
}

pub(crate) struct Diagonals {
    ranges: [f64; 2],
    /// There is at least one.
    corners: Vec<[f64; 2]>,
}

impl Diagonals {
    /// `None` if the upper bound set is empty, or a range is not positive.
    pub fn of(upper_set: &UpperBoundSet<impl Witness>, ranges: [f64; 2]) -> Option<Self> {
        let corners = upper_set.corners(f64::NEG_INFINITY, f64::INFINITY);
        (!corners.is_empty() && ranges.iter().all(|&range| range > 0.0)).then_some(Self { ranges, corners })
    }

    /// The same for the upper bound set's convex hull.
    pub fn convex(&self) -> Self {
        let mut corners: Vec<[f64; 2]> = Vec::new();
        for &next in &self.corners {
            let slope = |from: [f64; 2], to: [f64; 2]| (to[1] - from[1]) / (to[0] - from[0]);
            if corners.last().is_some_and(|last| next[1] >= last[1]) {
                continue;
            }
            corners.pop_if(|last| last[0] >= next[0]);
            while matches!(corners[..], [.., before, last] if slope(before, last) >= slope(last, next)) {
                corners.pop();
            }
            corners.push(next);
        }
        Self { ranges: self.ranges, corners }
    }

    /// How far a point must move along its diagonal to reach the least weighted sum of the upper bound set.
    pub fn depth(&self, at: [f64; 2], weights: [f64; 2]) -> f64 {
        let above = |corner: &[f64; 2]| weights[0] * (corner[0] - at[0]) + weights[1] * (corner[1] - at[1]);
        self.corners.iter().map(above).fold(f64::INFINITY, f64::min) / dot(&weights, &self.ranges)
    }

    /// The weights whose sum is level where a point's diagonal crosses. The greater is 1.
    pub fn normal(&self, at: [f64; 2]) -> [f64; 2] {
        let next = self.corners.partition_point(|&corner| self.place(corner) <= self.place(at));
        match (self.corners[..next].last(), self.corners.get(next)) {
            (Some(before), Some(after)) => {
                let normal = [before[1] - after[1], after[0] - before[0]];
                normal.map(|weight| weight / normal[0].max(normal[1]))
            }
            (Some(_), None) => [0.0, 1.0],
            (None, _) => [1.0, 0.0],
        }
    }

    /// The number of a point's diagonal. It rises by 2 from one end of the front to the other.
    pub fn place(&self, z: [f64; 2]) -> f64 {
        let origin = self.corners[0];
        (z[0] - origin[0]) / self.ranges[0] - (z[1] - origin[1]) / self.ranges[1]
    }

    /// Where a diagonal crosses the line between two points on either side of it.
    pub fn crossing(&self, from: [f64; 2], to: [f64; 2], place: f64) -> [f64; 2] {
        let [before, after] = [from, to].map(|z| self.place(z));
        let share = if after > before { ((place - before) / (after - before)).clamp(0.0, 1.0) } else { 0.0 };
        [0, 1].map(|k| from[k] + share * (to[k] - from[k]))
    }

    pub fn lead(&self, at: [f64; 2]) -> Lead {
        let place = self.place(at);
        let next = self.corners.partition_point(|&corner| self.place(corner) <= place);
        let along = |z: [f64; 2], k: usize| (z[k] - at[k]) / self.ranges[k];
        let share = match (self.corners[..next].last(), self.corners.get(next)) {
            (Some(&before), Some(&after)) => {
                let crossing = self.crossing(before, after, place);
                along(crossing, 0).max(along(crossing, 1))
            }
            (Some(&last), None) => along(last, 1),
            (None, _) => along(self.corners[0], 0),
        };
        Lead { at, share }
    }

    /// Those of both ends of a falling segment, and of the points between them at which the lead bends.
    pub fn leads(&self, from: [f64; 2], to: [f64; 2]) -> impl Iterator<Item = Lead> {
        let [first, last] = [from, to].map(|z| self.corners.partition_point(|&own| self.place(own) <= self.place(z)));
        let inner =
            self.corners[first..last.max(first)].iter().map(move |&own| self.crossing(from, to, self.place(own)));
        [from].into_iter().chain(inner).chain([to]).map(|at| self.lead(at))
    }
}
