//! Linear expressions, from which the rows of a reformulation are put together.

/// Terms and a constant.
#[derive(Clone, Default)]
pub(super) struct Sum(pub Vec<(usize, f64)>, pub f64);

impl Sum {
    pub fn of(column: usize) -> Self {
        Self(vec![(column, 1.0)], 0.0)
    }

    pub fn constant(value: f64) -> Self {
        Self(Vec::new(), value)
    }

    /// With a multiple of another added.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let added = other.0.iter().map(|&(column, value)| (column, factor * value));
        Self(self.0.iter().copied().chain(added).collect(), self.1 + factor * other.1)
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn total(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::default(), |mut total, part| {
            total.0.extend(part.0);
            Self(total.0, total.1 + part.1)
        })
    }
}
