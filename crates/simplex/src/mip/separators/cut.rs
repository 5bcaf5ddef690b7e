//! A cutting plane.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::options::Technique;
use crate::problem::Row;

/// The distance that a cut must move the relaxed solution, in the units of the linear program.
pub(super) const LEAST_EFFICACY: f64 = 1e-4;

pub(in crate::mip) struct Cut {
    /// `terms <= upper`, in the order of the columns.
    pub row: Row,
    pub kind: Technique,
    /// Its length in the units of the linear program.
    pub(super) norm: f64,
    /// The same for cuts that differ only in their scale or their last digits.
    pub(super) key: u64,
}

impl Cut {
    pub(super) fn new(row: Row, kind: Technique, units: &[f64]) -> Self {
        let norm = row.terms.iter().map(|&(column, value)| (value * units[column]).powi(2)).sum::<f64>().sqrt();
        let mut hasher = DefaultHasher::new();
        let digits = |value: f64| (value / norm * 1e7) as i64;
        row.terms.iter().for_each(|&(column, value)| (column, digits(value * units[column])).hash(&mut hasher));
        digits(row.upper).hash(&mut hasher);
        Self { key: hasher.finish(), row, kind, norm }
    }

    pub fn violation(&self, values: &[f64]) -> f64 {
        self.row.terms.iter().map(|&(column, value)| value * values[column]).sum::<f64>() - self.row.upper
    }
}
