//! Changes to a model that keep a part of its front as it is, and leave out the rest.

use crate::model::{Constraint, Model, Variable};
use crate::numerics::RANGE_MARGIN;

/// The row that keeps an objective from being worse than a value, by more than a margin.
pub(super) fn cap_row(model: &Model, k: usize, cap: f64) -> Constraint {
    let objective = &model.objectives[k];
    let sign = objective.sense.sign();
    let terms: Vec<(usize, f64)> = objective.terms.iter().map(|&(column, value)| (column, sign * value)).collect();
    let smallest = terms.iter().map(|term| term.1.abs()).filter(|&size| size > 0.0).reduce(f64::min).unwrap_or(1.0);
    let limit = sign * (cap - objective.constant);
    let name = format!("the range of {}", objective.name);
    let upper = limit + RANGE_MARGIN * (limit.abs() + smallest);
    Constraint { size: Some(upper.abs()), ..Constraint::new(name, f64::NEG_INFINITY, terms, upper) }
}

/// Caps an objective at the bad end of a range. If the range holds its values near 0, a further variable takes its place,
/// which is the worse of the objective and the good end. A solution beyond that end then still dominates all that it did.
pub(super) fn restrict_to_level(model: &mut Model, k: usize, (lower, upper): (f64, f64)) {
    let (sign, constant) = (model.objectives[k].sense.sign(), model.objectives[k].constant);
    let (best, worst) = if sign > 0.0 { (lower, upper) } else { (upper, lower) };
    if worst.is_finite() {
        model.constraints.push(cap_row(model, k, worst));
    }
    let floor = sign * (best - constant);
    if floor.is_finite() && floor < 0.0 {
        let name = format!("the level of {}", model.objectives[k].name);
        let level =
            model.add_variable(Variable::continuous(&name, floor * (1.0 + 100.0 * RANGE_MARGIN), f64::INFINITY));
        let terms = std::mem::replace(&mut model.objectives[k].terms, vec![(level, sign)]);
        let excess = terms.into_iter().map(|(column, value)| (column, sign * value)).chain([(level, -1.0)]);
        model.constraints.push(Constraint::new(name, f64::NEG_INFINITY, excess.collect(), 0.0));
    }
}
