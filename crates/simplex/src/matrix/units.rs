//! The units in which a scaled problem counts its columns and rows.

/// The size of one scaled unit of each column's value and of each row's activity.
pub(crate) struct Units {
    pub columns: Vec<f64>,
    pub rows: Vec<f64>,
    /// The columns that a penalty keeps at a bound, each with whether that is the lower one. In a basis, such a column
    /// would make a row's ordinary entries look like noise.
    pub pinned: Vec<(usize, bool)>,
}

pub(super) fn power_of_two(log: f64) -> f64 {
    2f64.powi(log.round().clamp(-200.0, 200.0) as i32)
}
