//! Allowances for the rounding of doubles.

/// How far a whole number of steps may pass a computed bound and still meet it.
pub(crate) const BOUND_SLACK: f64 = 1e-9;

/// A bound on the relative rounding error of a short sum.
pub(crate) const ROUNDING: f64 = 4.0 * f64::EPSILON;
