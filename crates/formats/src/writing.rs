//! What the LP and MPS writers share.

use nondom_core::{Constraint, Model, Objective, Sense};

use crate::number::Exact;

/// Makes two rows of each range row that `is_chosen`. Returns whether there was one.
pub(crate) fn split_ranges(model: &mut Model, is_chosen: fn(&Constraint) -> bool) -> bool {
    let count = model.constraints.len();
    let halves = |row: Constraint| if is_chosen(&row) { one_sided(row) } else { vec![row] };
    model.constraints = std::mem::take(&mut model.constraints).into_iter().flat_map(halves).collect();
    model.constraints.len() > count
}

fn one_sided(row: Constraint) -> Vec<Constraint> {
    if row.lower == row.upper || row.lower.is_infinite() || row.upper.is_infinite() {
        return vec![row];
    }
    let [mut low, mut high] = [row.clone(), row];
    (low.name, low.upper) = (low.name + "_lo", f64::INFINITY);
    (high.name, high.lower) = (high.name + "_hi", f64::NEG_INFINITY);
    vec![low, high]
}

/// An objective's priority, weight and tolerances, in a file whose own direction is `sense`.
pub(crate) fn attributes_of(objective: &Objective, sense: Sense) -> [Exact; 4] {
    let own = objective.priority.unwrap_or_default();
    // A weight of 0 could not say that the direction is reversed.
    let weight = if objective.sense == sense { own.weight } else { -own.weight.max(f64::MIN_POSITIVE) };
    [own.rank.into(), weight, own.absolute_tolerance, own.relative_tolerance].map(Exact)
}
