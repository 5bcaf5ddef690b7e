//! The part of a front that is close to an objective's best value.

/// How close to its best value an objective was asked to be. The bad end of its [`range`](crate::Axis::range) follows from it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Within {
    /// What it may be worse by, in the model's units.
    pub amount: f64,
    /// The same as a share of the size of the best value. The greater of the two counts.
    pub share: f64,
    /// The best value that the range counts from. `None` if the run ended before it had one.
    pub best: Option<f64>,
    /// Whether no solution has a better value. Otherwise the result is partial, and its range may not be the one that was meant.
    pub proven: bool,
}

impl Within {
    /// With no best value yet.
    pub fn new(amount: f64, share: f64) -> Self {
        Self { amount, share, best: None, proven: false }
    }

    /// What the objective may be worse by, if this is its best value.
    pub(crate) fn room(&self, best: f64) -> f64 {
        self.amount.max(self.share * best.abs())
    }
}
