//! The entries that a ratio test on a sparse tableau compares.

/// A variable that may end a step.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub variable: usize,
    pub entry: f64,
    /// How far its value, or its reduced cost, is from the bound; not negative.
    pub slack: f64,
}

impl Candidate {
    #[inline]
    pub fn is_within(&self, limit: f64) -> bool {
        self.slack <= limit * self.entry.abs()
    }

    #[inline]
    pub fn limit(&self, tolerance: f64) -> f64 {
        (self.slack + tolerance) / self.entry.abs() * (1.0 + 4.0 * f64::EPSILON)
    }
}

pub(super) fn largest_within(candidates: &[Candidate], limit: f64) -> Option<Candidate> {
    let within = candidates.iter().filter(|candidate| candidate.is_within(limit));
    within.copied().max_by(|a, b| a.entry.abs().total_cmp(&b.entry.abs()))
}
