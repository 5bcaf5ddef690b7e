//! The numbers that both forms of a basis share.

/// The place of a variable that has none.
pub(super) const NOWHERE: u32 = u32::MAX;

/// One solve, and one more for its residual.
pub(super) const REFINEMENTS: usize = 2;

/// A column with no larger entry left, beside its own size, depends on the other basics.
pub(crate) const SINGULAR: f64 = 1e-13;
