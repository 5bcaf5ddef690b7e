//! Each objective of a front from 0 at its best value to 1 at its worst.

use crate::front::Front;
use crate::numerics::{FLAT, ROUNDING};

/// The least range that is measured, as a share of the size of the values.
pub(crate) const LEAST_RANGE: f64 = 1e-4;

pub(crate) struct Scales {
    /// The best value of each objective, and the signed distance from it to the worst.
    pub axes: Vec<(f64, f64)>,
    pub noise: f64,
}

impl Scales {
    /// Over one or more fronts that are well formed, and have the same objectives as the first.
    pub fn of(fronts: &[&Front]) -> Self {
        let mut scales = Self { axes: Vec::new(), noise: FLAT };
        for (k, axis) in fronts[0].objectives.iter().enumerate() {
            let values = fronts.iter().flat_map(|own| own.values_in(k)).map(|value| axis.sense.sign() * value);
            let (best, worst) =
                values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
            // The last digits of a large value must not count as the whole of a tiny range.
            let size = best.abs().max(worst.abs()).max(LEAST_RANGE);
            let range = if worst - best > ROUNDING * size { worst - best } else { LEAST_RANGE * size };
            scales.noise = scales.noise.max(ROUNDING / 16.0 * size / range);
            scales.axes.push((axis.sense.sign() * best, axis.sense.sign() * range));
        }
        scales
    }

    pub fn scaled(&self, k: usize, value: f64) -> f64 {
        (value - self.axes[k].0) / self.axes[k].1
    }

    pub fn unscaled(&self, k: usize, share: f64) -> f64 {
        self.axes[k].0 + share * self.axes[k].1
    }

    pub fn of_point(&self, z: &[f64]) -> Vec<f64> {
        z.iter().enumerate().map(|(k, &value)| self.scaled(k, value)).collect()
    }

    /// The product of the ranges.
    pub fn unit_volume(&self) -> f64 {
        self.axes.iter().map(|axis| axis.1.abs()).product()
    }
}
