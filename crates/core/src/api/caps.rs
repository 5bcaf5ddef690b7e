//! Changes to a model that keep a part of its front as it is, and leave out the rest.

use std::sync::Arc;

use nondom_simplex::Basis;

use crate::front::{Front, HalfSpace, Within};
use crate::instance::{Instance, Point};
use crate::model::{Constraint, Model, Variable};
use crate::numerics::{OPTIMALITY, RANGE_MARGIN, tidy};

/// Keeps an objective close to its best value. It has no margin, because a gap is a share of the ranges that it leaves.
#[derive(Clone)]
pub(super) struct Cap {
    pub objective: usize,
    /// A solution with that value, and its objectives in the model's units.
    pub point: Arc<Point>,
    pub values: Vec<f64>,
    pub is_proven: bool,
    /// That value, the worst that is allowed, and how far a solver's idea of them may be off, in the model's units.
    pub best: f64,
    pub worst: f64,
    pub noise: f64,
    pub row: Constraint,
    /// That of the solution, if a walk has found it.
    pub basis: Option<Arc<Basis>>,
}

impl Cap {
    pub fn new(instance: &Instance, (k, within): (usize, Within), point: Arc<Point>, is_proven: bool) -> Self {
        let objective = &instance.objectives[k];
        let (best, unit) = (instance.values_of(&point)[k], objective.factor.abs());
        let room = within.room(best);
        // Half a step is clear of every solution.
        let upper = unit * (objective.last_value_within(point.z[k], room) + objective.step.unwrap_or(0.0) / 2.0);
        let size = unit * point.magnitude(&objective.costs).max(RANGE_MARGIN * objective.coefficient_range().0);
        let terms = objective.terms.iter().map(|&(column, value)| (column, unit * value)).collect();
        let row = Constraint::new(format!("the allowance of objective {}", k + 1), f64::NEG_INFINITY, terms, upper);
        Self {
            objective: k,
            values: instance.values_of(&point),
            point,
            is_proven,
            best,
            worst: tidy(best + room.copysign(objective.factor)),
            noise: OPTIMALITY * size + unit * objective.offset_error(),
            row: Constraint { size: Some(upper.abs().max(size)), ..row },
            basis: None,
        }
    }
}

/// A region that holds no solution of a capped model may hold some beyond the cap, so it is cut off there.
pub(super) fn exclude_only_up_to(front: &mut Front, k: usize, cap: f64) {
    let sign = front.objectives[k].sense.sign();
    let a = (0..front.objectives.len()).map(|own| if own == k { -sign } else { 0.0 }).collect();
    let side = HalfSpace::new(a, -(sign * cap).next_up(), true);
    front.excluded.iter_mut().for_each(|region| region.push(side.clone()));
}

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
