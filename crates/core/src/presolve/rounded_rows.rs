//! Rows of integers alone are exact. Only a model that has no exact solution gets the feasibility tolerance on them.

use nondom_simplex::{allowed_miss, common_step};

use crate::instance::Reading;
use crate::model::{Constraint, Model, Variable};
use crate::numerics::SUM_ERROR;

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

/// Moves each side of a row of integers alone out by its `miss`, where that could admit a solution. Returns whether it did.
pub(super) fn widen_if_exact(row: &mut Constraint, variables: &[Variable], miss: impl Fn(f64) -> f64) -> bool {
    if !row.terms.iter().all(|term| variables[term.0].integer) {
        return false;
    }
    let step = common_step(row.terms.iter().map(|term| term.1));
    let mut has_changed = false;
    for (side, sign) in [(&mut row.lower, -1.0), (&mut row.upper, 1.0)] {
        let moved = *side + sign * miss(*side);
        let steps = |side: f64, step: f64| (sign * side / step + SUM_ERROR * (side / step).abs()).floor();
        let passes_a_step = step.is_none_or(|step| steps(moved, step) > steps(*side, step));
        if side.is_finite() && moved != *side && passes_a_step {
            *side = moved;
            has_changed = true;
        }
    }
    has_changed
}

fn largest(terms: &[(usize, f64)]) -> f64 {
    terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max)
}
