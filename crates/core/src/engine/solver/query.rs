//! A weighted sum of the objectives, to minimise in a box of objective space. A solution reaches all that it dominates.

use crate::instance::{Instance, Point};
use crate::numerics::{ALL_VALUES, ROUNDING, dot};

/// The largest weight that a backend is given. Solvers' tolerances on costs are absolute, so a larger objective is
/// solved more finely.
const LARGEST_WEIGHT: f64 = 1024.0;

/// A value to get under. A point under `height + grace` will do; to say that there is none takes a proof at `height`.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    pub height: f64,
    pub grace: f64,
}

impl Threshold {
    pub(super) fn admits(self, value: f64) -> bool {
        value < self.height + self.grace
    }
}

#[derive(Clone)]
pub(crate) struct Query {
    /// None is negative.
    pub weights: Vec<f64>,
    /// The least and greatest value of each objective.
    pub ranges: Vec<(f64, f64)>,
    /// How far a point may pass each greatest value and still count; if 0, by its rounding error.
    pub leeway: Vec<f64>,
    /// Weights, of which none is negative, and a level. The most by which any of these sums exceeds its level is added.
    pub planes: Vec<(Vec<f64>, f64)>,
    /// About the greatest excess that matters.
    pub excess_size: f64,
}

impl Query {
    /// With no box.
    pub fn new(weights: &[f64]) -> Self {
        let count = weights.len();
        Self {
            weights: weights.into(),
            ranges: vec![ALL_VALUES; count],
            leeway: vec![0.0; count],
            planes: Vec::new(),
            excess_size: 0.0,
        }
    }

    /// Minimise one of `count` objectives.
    pub fn only(objective: usize, count: usize) -> Self {
        let mut query = Self::new(&vec![0.0; count]);
        query.weights[objective] = 1.0;
        query
    }

    /// Minimise one of two objectives, with a cap on the other.
    pub fn capped(objective: usize, cap: f64) -> Self {
        let mut query = Self::only(objective, 2);
        query.ranges[1 - objective].1 = cap;
        query
    }

    /// Whether every solution of the model counts.
    pub(super) fn is_unboxed(&self) -> bool {
        self.ranges.iter().all(|range| range.1 == f64::INFINITY)
    }

    /// All that defines it.
    pub(super) fn numbers(&self) -> impl Iterator<Item = f64> {
        let ranges = self.ranges.iter().flat_map(|&range| <[f64; 2]>::from(range));
        let planes = self.planes.iter().flat_map(|(weights, level)| weights.iter().chain([level]));
        self.weights.iter().chain(&self.leeway).chain(planes).copied().chain(ranges)
    }

    /// The size of the terms in a point's sum, to which errors are proportional even where the terms cancel.
    pub(super) fn magnitude(&self, point: &Point, instance: &Instance) -> f64 {
        self.emphases()
            .zip(&instance.objectives)
            .map(|(weight, objective)| weight * point.magnitude(&objective.costs))
            .sum()
    }

    /// The same for the continuous terms alone.
    pub(super) fn continuous_magnitude(&self, point: &Point, instance: &Instance) -> f64 {
        self.emphases().enumerate().map(|(k, weight)| weight * point.continuous_magnitude(instance, k)).sum()
    }

    /// The greatest weight that each objective can have in the sum.
    pub(super) fn emphases(&self) -> impl Iterator<Item = f64> {
        self.weights
            .iter()
            .enumerate()
            .map(|(k, weight)| weight + self.planes.iter().map(|plane| plane.0[k]).fold(0.0, f64::max))
    }

    pub(super) fn excess_at(&self, z: &[f64]) -> f64 {
        self.planes.iter().map(|(weights, level)| dot(weights, z) - level).reduce(f64::max).unwrap_or(0.0)
    }

    /// The least sum that a point reaches in the box.
    pub fn value(&self, point: &Point) -> f64 {
        self.value_at(&point.z)
    }

    pub fn value_at(&self, z: &[f64]) -> f64 {
        let terms =
            self.weights.iter().zip(z).zip(&self.ranges).map(|((weight, value), range)| weight * value.max(range.0));
        terms.sum::<f64>() + self.excess_at(z)
    }

    pub fn holds(&self, point: &Point, instance: &Instance) -> bool {
        instance.objectives.iter().zip(&self.leeway).enumerate().all(|(k, (objective, &leeway))| {
            let leeway = if leeway > 0.0 { leeway } else { 16.0 * ROUNDING * point.magnitude(&objective.costs) };
            point.z[k] <= self.ranges[k].1 + leeway
        })
    }

    /// The backend's objective is the sum times this.
    pub(super) fn scale(&self) -> f64 {
        LARGEST_WEIGHT / self.weights.iter().copied().filter(|&weight| weight > 0.0).reduce(f64::max).unwrap_or(1.0)
    }
}
