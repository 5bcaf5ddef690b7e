//! The rows, stored for the check of many solutions.

use std::sync::atomic::AtomicBool;

use nondom_simplex::IntegerRow;

use super::column::Column;
use crate::model::Model;

pub(super) struct RowChecks {
    pub columns: Vec<Column>,
    /// Each variable's bounds, and whether it is an integer.
    pub domains: Vec<(f64, f64, bool)>,
    /// For each row, its exact form if it has only integers.
    pub integer_rows: Vec<Option<IntegerRow>>,
    /// For each row, the sum of the magnitudes of its continuous coefficients.
    pub weights: Vec<f64>,
    pub exclusive_pairs: Vec<[usize; 2]>,
    /// Whether any solution has passed only by the feasibility tolerance.
    pub has_tolerated: AtomicBool,
}

impl RowChecks {
    pub fn new(program: &Model) -> Self {
        let mut columns = vec![Vec::new(); program.variables.len()];
        let mut integer_rows = Vec::new();
        let mut weights = Vec::new();
        for (index, row) in program.constraints.iter().enumerate() {
            for &(column, value) in &row.terms {
                columns[column].push((index, value));
            }
            let continuous = row.terms.iter().filter(|term| !program.variables[term.0].integer);
            let weight: f64 = continuous.map(|term| term.1.abs()).sum();
            integer_rows.push((weight == 0.0).then(|| IntegerRow::new(row.lower, &row.terms, row.upper)));
            weights.push(weight);
        }
        let columns = columns.into_iter().map(|entries| Column::new(entries, weights.len())).collect();
        let domains = program.variables.iter().map(|own| (own.lower, own.upper, own.integer)).collect();
        let exclusive_pairs = program.exclusive_pairs().collect();
        Self { columns, domains, integer_rows, weights, exclusive_pairs, has_tolerated: AtomicBool::new(false) }
    }
}
