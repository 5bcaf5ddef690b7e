//! All that known solutions reach or dominate: points, and the mixes of points that share a slice.

use super::exclusion::Diagonal;
use crate::geometry::dominance::{DominanceIndex, is_no_worse, ordinals};
use crate::geometry::hull::Hull;
use crate::numerics::{DATA, dot};

pub(super) struct UpperSet {
    points: DominanceIndex<Box<[f64]>>,
    pub hulls: Vec<SliceHull>,
    /// The number of changes so far.
    pub version: usize,
}

/// The upper image of some points.
#[derive(Default)]
pub(super) struct SliceHull {
    /// Weights, and a level.
    planes: Vec<(Vec<f64>, f64)>,
    least: Vec<f64>,
    greatest: Vec<f64>,
    version: usize,
}

impl UpperSet {
    pub fn new(count: usize) -> Self {
        Self { points: DominanceIndex::new(count), hulls: Vec::new(), version: 0 }
    }

    pub fn add_point(&mut self, z: &[f64]) {
        self.points.insert(&ordinals(z.iter().copied()), z.into());
        self.version += 1;
    }

    /// Replaces a hull, or adds the next. Returns which of the points it needs. `units` are about the ranges.
    pub fn set_hull(&mut self, place: usize, points: &[&[f64]], units: &[f64]) -> Vec<usize> {
        let (count, origin) = (units.len(), points[0]);
        let scaled = |z: &&[f64]| (0..count).map(|k| (z[k] - origin[k]) / units[k]).collect::<Vec<f64>>();
        let (hull, taken) = Hull::of(&points.iter().map(scaled).collect::<Vec<_>>(), DATA);
        let planes = hull.planes().map(|(_, plane)| {
            let weights: Vec<f64> = plane.weights.iter().zip(units).map(|(weight, unit)| weight / unit).collect();
            let level = plane.level + dot(&weights, origin);
            (weights, level)
        });
        let extreme = |choose: fn(f64, f64) -> f64| {
            (0..count).map(|k| points.iter().map(|z| z[k]).fold(origin[k], choose)).collect()
        };
        self.version += 1;
        self.hulls.resize_with(self.hulls.len().max(place + 1), SliceHull::default);
        let (least, greatest) = (extreme(f64::min), extreme(f64::max));
        self.hulls[place] = SliceHull { planes: planes.collect(), least, greatest, version: self.version };
        taken
    }

    /// The point of it that is deepest under a corner and within the caps, and that depth. Hulls that have not changed
    /// since a version are passed over.
    pub fn deepest_under(&self, corner: &[f64], diagonal: &Diagonal, since: usize) -> Option<(f64, Vec<f64>)> {
        let Diagonal { direction, caps, .. } = diagonal;
        let top: Vec<f64> = corner.iter().zip(caps).map(|(value, cap)| value.next_down().min(*cap)).collect();
        let depth = |z: &[f64]| (0..z.len()).map(|k| (corner[k] - z[k]) / direction[k]).fold(f64::INFINITY, f64::min);
        let points = self.points.at_most(&ordinals(top.iter().copied())).into_iter().map(|z| (depth(z), z));
        let mut best = points.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(depth, z)| (depth, z.to_vec()));
        for hull in self.hulls.iter().filter(|hull| hull.version > since && is_no_worse(&hull.least, &top)) {
            let least = best.as_ref().map_or(0.0, |best| best.0);
            let mut crossings = hull.planes.iter().map(|(weights, level)| diagonal.crossing(weights, *level, corner));
            let depth = crossings.try_fold(f64::INFINITY, |depth, own| (own > least).then_some(own.min(depth)));
            if let Some(depth) = depth.filter(|depth| depth.is_finite()) {
                let value = |k: usize| (corner[k] - depth * direction[k]).min(caps[k]).min(hull.greatest[k]);
                best = Some((depth, (0..corner.len()).map(value).collect()));
            }
        }
        best
    }
}

impl SliceHull {
    /// How far a point must rise along a direction to be in it. Infinite values need not rise.
    pub fn distance(&self, z: &[f64], direction: &[f64]) -> f64 {
        let z: Vec<f64> = z.iter().zip(&self.greatest).map(|(value, greatest)| value.min(*greatest)).collect();
        let rises = self.planes.iter().map(|(weights, level)| (level - dot(weights, &z)) / dot(weights, direction));
        rises.fold(f64::NEG_INFINITY, f64::max)
    }
}
