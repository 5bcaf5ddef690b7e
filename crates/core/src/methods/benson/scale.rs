//! Coordinates in which the ideal point is 0, and each objective's range over the front is about 1.

use std::sync::Arc;

use super::WeightedSums;
use crate::engine::{Abort, Run};
use crate::front::Axis;
use crate::instance::Point;
use crate::numerics::{FLAT, OPTIMALITY, RANGE_PER_VALUE, REFUTATION, ROUNDING, UNSEEN_RANGE, dot};

/// The share of the weights that the other objectives get, when one is minimised for its corner of the front.
const CORNER_SKEW: f64 = 1e-3;

/// A range counts as at least this share of the size of the objective's terms.
const LEAST_RANGE: f64 = 1e-5;

/// Finite, so that a weight of 0 times it is 0.
const ENDLESS_RANGE: f64 = 1e100;

/// Over more ranges than this, a slope that gains the tolerance is lost in the noise.
const FARTHEST: f64 = 30.0;

/// A hull that is coarser than this share of the values at hand is not called complete.
const COARSEST: f64 = 1e-2;

pub(crate) struct Scale {
    pub ideal: Vec<f64>,
    /// Where it was seen, it is at most the true one.
    pub range: Vec<f64>,
    /// The size of each objective's values where it is best, as a share of its range.
    pub at_hand: Vec<f64>,
    /// Scaled values closer than this are equal.
    pub noise: f64,
    /// A search looks only for points that beat what is known by this much.
    pub gain: f64,
    /// A point that beats a proven bound by this much shows that the proof was wrong.
    pub refutation: f64,
    /// A vertex of the hull near the best value of each objective.
    pub corners: Vec<Arc<Point>>,
    /// A solution with the best value of each.
    optima: Vec<Arc<Point>>,
    /// The greatest size of an objective's terms, in ranges.
    cancellation: f64,
    /// The points that it has been widened for.
    far: Vec<Arc<Point>>,
}

impl Scale {
    /// From the optimum of each objective, with its bound.
    pub fn new(run: &Run<'_>, sums: &mut impl WeightedSums, optima: Vec<(Arc<Point>, f64)>) -> Result<Self, Abort> {
        let mut scale = Self::of_optima(run, optima);
        let optima = scale.optima.clone();
        // An optimum of one objective can be as bad as it likes in the others, and so can spoil the first guess at a range.
        for _ in 0..2 {
            let corner = |objective: usize| {
                Ok(sums.minimize(&scale.corner_weights(objective), Some(&scale.corners[objective]))?.0)
            };
            let corners = (0..scale.ideal.len()).map(corner).collect::<Result<_, Abort>>()?;
            let guess = std::mem::take(&mut scale.range);
            scale = Self::around(run, scale.ideal, &optima, corners, 0);
            if guess.iter().zip(&scale.range).all(|(guess, range)| *guess < 100.0 * range) {
                break;
            }
        }
        Ok(scale)
    }

    /// For carving a front of which only these points are known. There is at least one.
    pub fn spanning(run: &Run<'_>, points: &[Arc<Point>]) -> Self {
        let ends = |sign: f64| -> Vec<Arc<Point>> {
            let end = |k: usize| points.iter().min_by(|a, b| (sign * a.z[k]).total_cmp(&(sign * b.z[k]))).cloned();
            (0..run.instance.objectives.len()).filter_map(end).collect()
        };
        let best = ends(1.0);
        Self::around(run, best.iter().enumerate().map(|(k, point)| point.z[k]).collect(), &best, ends(-1.0), 0)
    }

    /// The first guess. Its corners may be dominated, so a range may be more than the true one.
    pub(super) fn of_optima(run: &Run<'_>, optima: Vec<(Arc<Point>, f64)>) -> Self {
        let (optima, ideal): (Vec<Arc<Point>>, Vec<f64>) = optima.into_iter().unzip();
        Self::around(run, ideal, &optima, optima.clone(), 0)
    }

    /// For a near-optimal space, from the optimum of each objective but the first. That one has no say in the hull.
    pub(super) fn of_space(run: &Run<'_>, optima: &[Arc<Point>]) -> Self {
        let optima = [&optima[..1], optima].concat();
        let ideal = optima.iter().enumerate().map(|(k, point)| point.z[k]).collect();
        Self::around(run, ideal, &optima, optima.clone(), 1)
    }

    /// The first `flat` objectives are 0 at every point, once they are scaled.
    fn around(run: &Run<'_>, ideal: Vec<f64>, optima: &[Arc<Point>], corners: Vec<Arc<Point>>, flat: usize) -> Self {
        let mut range = vec![ENDLESS_RANGE; flat];
        let mut cancellation = 0.0;
        for (k, objective) in run.instance.objectives.iter().enumerate().skip(flat) {
            let greatest = |value: &dyn Fn(&Point) -> f64| corners.iter().map(|point| value(point)).fold(0.0, f64::max);
            let magnitude = greatest(&|point| point.magnitude(&objective.costs).max(point.z[k].abs()));
            let seen = greatest(&|point| point.z[k] - ideal[k]);
            // Objectives are scaled to coefficients near 1, so the least size of 1 matters only where every term is 0.
            let is_seen = seen > FLAT * magnitude.max(1.0);
            // Large costs on integers that never change must not hide what the continuous terms do.
            let continuous = greatest(&|point| point.continuous_magnitude(run.instance, k));
            let unseen = UNSEEN_RANGE * if continuous > 0.0 { continuous.max(1.0) } else { magnitude.max(1.0) };
            let in_a_band = run.bands.least_ranges.get(k).map_or(0.0, |least| least / objective.factor.abs());
            range.push(if is_seen { seen } else { unseen }.max(LEAST_RANGE * magnitude).max(in_a_band));
            cancellation = f64::max(cancellation, magnitude / range[k]);
        }
        let steps = run
            .instance
            .objectives
            .iter()
            .zip(&range)
            .skip(flat)
            .filter_map(|(objective, range)| Some(objective.step? / range));
        let noise = steps
            .fold(FLAT.min(run.settings.tolerance / 32.0), |noise, step| noise.min(step / 16.0))
            .max(ROUNDING / 16.0 * cancellation);
        let gain = (run.settings.tolerance / 2.0).max(16.0 * noise);
        let at_hand = run.instance.objectives.iter().enumerate().map(|(k, objective)| {
            let far = corners.iter().max_by(|a, b| a.z[k].total_cmp(&b.z[k])).unwrap_or(&corners[k]);
            let near = Some(run.instance.size_at(objective, &optima[k], far)).filter(|&size| size > 0.0);
            near.map_or(1.0, |size| size / range[k])
        });
        Self {
            at_hand: at_hand.collect(),
            ideal,
            range,
            noise,
            gain,
            refutation: REFUTATION + OPTIMALITY * cancellation,
            corners,
            optima: optima.into(),
            cancellation,
            far: Vec::new(),
        }
    }

    /// Widens each range that these points pass by too much. A penalty that buys little shows at no corner.
    /// Returns whether it has. A range may then be more than the true one.
    pub fn widen_for<'p>(&mut self, points: impl Iterator<Item = &'p Arc<Point>> + Clone) -> bool {
        let count = self.far.len();
        for k in 0..self.range.len() {
            let Some(far) = points.clone().max_by(|a, b| a.z[k].total_cmp(&b.z[k])) else { break };
            let needed = (far.z[k] - self.ideal[k]) / FARTHEST;
            if needed > 2.0 * self.range[k] {
                self.range[k] = needed;
                self.far.push(far.clone());
            }
        }
        self.far.len() > count
    }

    /// A hull follows the values only from the ideal point. Where they are small elsewhere, as when a loose bound is
    /// reached, all of it is made as fine as double precision allows.
    pub fn refine_for_small_values(&mut self, run: &Run<'_>, axes: &[Axis]) {
        for (k, axis) in axes.iter().enumerate() {
            let Some(ratio) = run.instance.reach_beyond_its_best(k, &self.ends(k)) else { continue };
            let share = (RANGE_PER_VALUE / ratio).min(1.0);
            self.noise = self.noise.min((FLAT * share).max(ROUNDING / 16.0 * self.cancellation));
            self.gain = self.gain.min((run.settings.tolerance / 2.0 * share).max(16.0 * self.noise));
            if self.gain * ratio > COARSEST {
                run.trust.run_out_of_precision(format!(
                    "double precision cannot hold the hull where `{}` is small; tighter bounds would help",
                    axis.name
                ));
            }
        }
    }

    pub fn is_widened(&self) -> bool {
        !self.far.is_empty()
    }

    /// The same as [`Self::ends`], where the worst may be at another objective's optimum, which may be dominated.
    pub fn farthest_ends(&self, k: usize) -> [Arc<Point>; 2] {
        let [best, worst] = self.ends(k);
        [best, self.optima.iter().fold(worst, |worst, own| if own.z[k] > worst.z[k] { own.clone() } else { worst })]
    }

    /// The points with an objective's best value, and with the worst that has been seen.
    pub fn ends(&self, k: usize) -> [Arc<Point>; 2] {
        let worst =
            self.corners.iter().chain(&self.far).max_by(|a, b| a.z[k].total_cmp(&b.z[k])).unwrap_or(&self.corners[k]);
        [self.optima[k].clone(), worst.clone()]
    }

    pub fn of(&self, z: &[f64]) -> Vec<f64> {
        z.iter().zip(&self.ideal).zip(&self.range).map(|((value, ideal), range)| (value - ideal) / range).collect()
    }

    pub fn unscaled(&self, objective: usize, value: f64) -> f64 {
        self.ideal[objective] + value * self.range[objective]
    }

    /// The weights on the objectives that give the same sum, but for a constant.
    pub fn on_objectives(&self, weights: &[f64]) -> Vec<f64> {
        weights.iter().zip(&self.range).map(|(weight, range)| weight / range).collect()
    }

    /// The way back, to weights that add up to 1.
    pub fn on_scaled(&self, weights: &[f64]) -> Vec<f64> {
        let total = dot(weights, &self.range);
        weights.iter().zip(&self.range).map(|(weight, range)| weight * range / total).collect()
    }

    /// Scaled weights on the objectives as the model states them.
    pub fn on_stated_objectives(&self, run: &Run<'_>, weights: &[f64]) -> Vec<f64> {
        let weights = self.on_objectives(weights);
        weights.iter().zip(&run.instance.objectives).map(|(weight, objective)| weight / objective.factor).collect()
    }

    /// An objective's step, if it has one that the noise does not hide.
    pub fn step(&self, run: &Run<'_>, objective: usize) -> Option<f64> {
        run.instance.objectives[objective].step.filter(|&step| step > 4.0 * self.noise * self.range[objective])
    }

    /// Weights on the objectives whose optimum is a vertex, and nondominated.
    pub fn inner_weights(&self) -> Vec<f64> {
        self.on_objectives(&skewed(&vec![0.0; self.ideal.len()], 1.0))
    }

    /// The same, near the best value of one objective.
    pub(super) fn corner_weights(&self, objective: usize) -> Vec<f64> {
        let alone: Vec<f64> = (0..self.ideal.len()).map(|k| f64::from(k == objective)).collect();
        self.on_objectives(&skewed(&alone, CORNER_SKEW))
    }

    /// A value of the sum that [`Scale::on_objectives`] gives, as a sum of scaled objectives.
    pub fn level(&self, weights: &[f64], sum: f64) -> f64 {
        sum - dot(&self.on_objectives(weights), &self.ideal)
    }
}

/// Positive weights near these. The additions are in no whole ratio to each other, so no face of a model is normal to them.
pub(super) fn skewed(weights: &[f64], share: f64) -> Vec<f64> {
    let addition = |k: usize| share * (1.0 + (k as f64 + 1.0).sin() / 2.0) / weights.len() as f64;
    weights.iter().enumerate().map(|(k, weight)| weight + addition(k)).collect()
}
