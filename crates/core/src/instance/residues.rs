//! Coefficients that are only what rounding left of a zero. In a tight row, `1e-17 x` would forbid any positive `x`.
//!
//! A tiny coefficient is no residue if its variable is large enough for it to matter.

use super::sides::{is_residue_of_zero, is_typed};
use crate::model::{Model, Variable};
use crate::numerics::{ROUNDING, SAME};

/// A coefficient this small beside its neighbours is below their last digit.
const LAST_DIGIT: f64 = 1e-15;

/// Such a coefficient counts only if its term can reach this share of theirs.
const TELLING: f64 = 1e-3;

/// Removes them from a normalised model. Returns their columns, in order.
pub(super) fn drop_residues(model: &mut Model) -> Vec<usize> {
    let Model { variables, constraints, objectives, .. } = model;
    let rows = constraints.iter_mut().map(|row| &mut row.terms);
    let mut sums: Vec<_> = rows.chain(objectives.iter_mut().map(|objective| &mut objective.terms)).collect();
    let mut largest = vec![0.0; variables.len()];
    for &(column, value) in sums.iter().flat_map(|terms| terms.iter()) {
        largest[column] = value.abs().max(largest[column]);
    }
    let mut dropped = Vec::new();
    for terms in &mut sums {
        let unit = terms.iter().fold(0.0, |unit, term| term.1.abs().max(unit)).min(1.0);
        let is_dropped = |&mut (column, value): &mut (usize, f64)| {
            value.abs() <= ROUNDING * unit && is_residue(value, unit, &variables[column], largest[column])
        };
        dropped.extend(terms.extract_if(.., is_dropped).map(|term| term.0));
    }
    dropped.sort_unstable();
    dropped.dedup();
    dropped
}

/// `unit` is the size of its neighbours, and `largest` that of its variable's largest coefficient.
fn is_residue(value: f64, unit: f64, variable: &Variable, largest: f64) -> bool {
    let share = value.abs() / unit;
    let reach = share * variable.lower.abs().max(variable.upper.abs());
    let looks_like_rounding = share <= LAST_DIGIT || is_residue_of_zero(value);
    // A variable whose coefficients are all tiny is counted in a tiny unit.
    let has_tiny_unit = largest <= ROUNDING.sqrt() && is_typed(largest);
    match looks_like_rounding {
        true if reach.is_finite() => reach < TELLING,
        true => !has_tiny_unit,
        false => reach <= SAME,
    }
}
