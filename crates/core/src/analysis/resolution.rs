//! How finely a front is known.

use crate::numerics::RANGE_PER_VALUE;

/// Within a box of objective space, a front misses no point that beats it by more than these amounts. In the model's units.
#[derive(Clone)]
pub(crate) struct Resolution {
    pub ranges: Vec<(f64, f64)>,
    pub slack: Vec<f64>,
    /// The constant of each objective that has no step. Further from it, another run may be coarser.
    pub origins: Vec<Option<f64>>,
}

impl Resolution {
    /// What any run with this tolerance achieves for one objective at a value, given its range over the front.
    pub fn slack_at(&self, k: usize, value: f64, tolerance: f64, range: f64) -> f64 {
        let size = self.origins[k].map_or(0.0, |origin| (value - origin).abs());
        self.slack[k].max(tolerance * range.min(RANGE_PER_VALUE * size))
    }
}
