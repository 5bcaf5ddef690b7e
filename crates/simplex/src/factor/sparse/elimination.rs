//! The record of a Gaussian elimination.

#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub row: usize,
    pub variable: usize,
    pub value: f64,
}

/// The factors, with an entry as its row, its variable and its value. A variable with no pivot was dependent.
#[derive(Default)]
pub(super) struct Elimination {
    /// One for each row, in order.
    pub pivots: Vec<Pivot>,
    /// In the order of the pivots.
    pub lower: Vec<(u32, u32, f64)>,
    pub upper: Vec<(u32, u32, f64)>,
    /// The entries that were visited in the nucleus.
    pub operations: usize,
}
