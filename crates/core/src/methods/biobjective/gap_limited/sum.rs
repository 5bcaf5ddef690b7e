//! What one tree of the gap-limited search minimises.

/// A weighted sum of the objectives, with x up to a cap that may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sum {
    pub weights: [f64; 2],
    pub cap: f64,
    /// The weights in which the front is about level there.
    pub normal: [f64; 2],
}

impl Sum {
    /// The least x, and the least y.
    pub const ENDS: [Self; 2] = [Self::free([1.0, 0.0]), Self::free([0.0, 1.0])];

    pub const fn free(weights: [f64; 2]) -> Self {
        Self { weights, cap: f64::INFINITY, normal: weights }
    }

    /// The least y.
    pub fn capped(cap: f64, normal: [f64; 2]) -> Self {
        Self { weights: [0.0, 1.0], cap, normal }
    }

    pub fn is_capped(&self) -> bool {
        self.cap < f64::INFINITY
    }
}
