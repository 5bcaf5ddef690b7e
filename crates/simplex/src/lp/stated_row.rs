//! A row's bounds in the problem's own units.

/// A row as it was stated, before any widening.
#[derive(Clone, Copy)]
pub(super) struct StatedRow {
    pub lower: f64,
    pub upper: f64,
    pub tolerance: Option<f64>,
}
