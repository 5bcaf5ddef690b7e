//! The thresholds on two objectives, which follow from the tolerance and the front's extent.

use std::sync::Arc;

use super::{Instance, Point, ScaledObjective};
use crate::numerics::{CLEARANCE, DATA, OPTIMALITY, RANGE_PER_VALUE, REFUTATION, ROUNDING, SAME, SUM_ERROR};
use crate::oracle::Backend;

/// How large one objective is over a front, or over a part of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub range: f64,
    /// The size of its terms.
    pub magnitude: f64,
    /// The size of the continuous ones, which alone carry a solver's errors.
    pub continuous: f64,
}

impl Extent {
    pub fn of(points: &[Arc<Point>], objective: usize, instance: &Instance) -> Self {
        let greatest =
            |value: &dyn Fn(&Point) -> f64| points.iter().map(|point| value(point)).reduce(f64::max).unwrap_or(0.0);
        let costs = &instance.objectives[objective].costs;
        Self {
            range: greatest(&|point| point.z[objective]) + greatest(&|point| -point.z[objective]),
            magnitude: greatest(&|point| point.magnitude(costs)),
            continuous: greatest(&|point| point.continuous_magnitude(instance, objective)),
        }
    }
}

/// The thresholds for two objectives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerances {
    /// Values closer than this are equal.
    pub noise: [f64; 2],
    /// A search looks only for points that beat every known one by this much in some objective.
    /// For an objective with a step it is just under that step, so nothing is lost.
    pub gain: [f64; 2],
    /// A point that beats a proven bound by this much shows that the proof was wrong.
    pub refutation: [f64; 2],
    /// Each objective's range over the front; never 0.
    pub range: [f64; 2],
    /// The size of each objective's terms.
    pub magnitude: [f64; 2],
}

impl Tolerances {
    pub fn new(tolerance: f64, objectives: &[ScaledObjective], extents: [Extent; 2]) -> Self {
        let [first, second] = [0, 1].map(|k| thresholds(tolerance, objectives[k].step, extents[k]));
        let noise = [first.0, second.0];
        let refutation = extents.map(|own| REFUTATION * own.range + OPTIMALITY * own.magnitude.max(1e-2));
        let range = [0, 1].map(|k| extents[k].range.max(noise[k]));
        Self { noise, gain: [first.1, second.1], refutation, range, magnitude: extents.map(|own| own.magnitude) }
    }

    /// Whether an objective's gain is just under its step, so that every value of it is told apart.
    pub fn resolves(&self, step: f64, k: usize) -> bool {
        (step / 2.0..step).contains(&self.gain[k])
    }

    /// That of each objective, if it has one that they resolve.
    pub fn steps(&self, instance: &Instance) -> [Option<f64>; 2] {
        [0, 1].map(|k| instance.objectives[k].step.filter(|&step| self.resolves(step, k)))
    }

    /// By how much a point may beat a complete front in one objective, and not be missing from it.
    pub fn slack(&self, step: Option<f64>, k: usize) -> f64 {
        let is_exact = step.is_some_and(|step| self.resolves(step, k));
        if is_exact { self.gain[k] / 2.0 } else { 2.0 * self.gain[k] + 4.0 * self.noise[k] }
    }

    /// How far a backend needs bounds to be from known solutions; 0 if the gain is enough.
    pub fn clearance(&self, backend: &dyn Backend) -> [f64; 2] {
        let needed = self.range.map(|range| if backend.capabilities().is_precise { 0.0 } else { CLEARANCE * range });
        [0, 1].map(|k| if needed[k] > self.gain[k] { needed[k] } else { 0.0 })
    }
}

/// The noise and the gain of one objective. Half the tolerance goes to the gain, and the rest covers the noise.
fn thresholds(tolerance: f64, step: Option<f64>, Extent { range, magnitude, continuous }: Extent) -> (f64, f64) {
    // Large costs on integers must not blur small ones on flows. Where no flow is seen, nothing is known of their size.
    let computed = if continuous > 0.0 || step.is_some() { continuous } else { magnitude };
    let noisy_range = if continuous > 0.0 { range.min(RANGE_PER_VALUE * continuous) } else { range };
    // Objectives are scaled to coefficients near 1, so the floor matters only where every term is 0.
    let rounding = (ROUNDING * computed.max(1e-6)).max(SUM_ERROR * magnitude);
    let noise = (SAME.min(tolerance / 16.0) * noisy_range).max(rounding);
    match step {
        Some(step) if step > 16.0 * rounding => {
            let margin = (DATA * magnitude).clamp(step / 1024.0, step / 2.0);
            (noise.min(step / 16.0), step - margin)
        }
        _ => (noise, (tolerance / 2.0 * range).max(8.0 * noise)),
    }
}
