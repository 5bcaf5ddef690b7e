//! Rows of integers alone are exact. Only a model that has no exact solution gets the feasibility tolerance on them.

use nondom_simplex::allowed_miss;

use crate::instance::{Reading, widen_if_exact};
use crate::model::Model;

/// `None` if that could admit no further solution.
pub(crate) fn with_integer_rows_widened(model: &Model, tolerance: f64) -> Option<Model> {
    let mut widened = Reading::of(model, tolerance).model;
    let mut has_changed = false;
    for row in widened.constraints.iter_mut().filter(|row| row.products.is_empty()) {
        let largest = largest(&row.terms);
        has_changed |= widen_if_exact(row, &widened.variables, |side| allowed_miss(tolerance, side.abs().max(largest)));
    }
    has_changed.then_some(widened)
}

fn largest(terms: &[(usize, f64)]) -> f64 {
    terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max)
}
