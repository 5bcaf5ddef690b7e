//! A model as its author meant it.

use super::residues::drop_residues;
use super::sides::{fold_constants, settle_sides};
use crate::model::{Model, Variable};
use crate::numerics::DATA;

/// A model in normal form, with what rounding did to its data undone. Reading it again changes nothing.
pub(crate) struct Reading {
    pub model: Model,
    /// The columns that had a coefficient which counts as 0.
    residues: Vec<usize>,
    /// Whether a side has moved.
    pub has_moved_sides: bool,
}

impl Reading {
    pub fn of(model: &Model, feasibility_tolerance: f64) -> Self {
        let mut model = model.normalized();
        let residues = drop_residues(&mut model);
        let mut has_moved_sides = false;
        for row in model.constraints.iter_mut().filter(|row| row.products.is_empty()) {
            let stated = (row.lower, row.upper);
            // A side's bits show its error only until a constant is taken from it.
            settle_sides(row, &model.variables, feasibility_tolerance);
            if fold_constants(row, &model.variables, feasibility_tolerance) {
                settle_sides(row, &model.variables, feasibility_tolerance);
                has_moved_sides = true;
            }
            has_moved_sides |= stated != (row.lower, row.upper);
        }
        Self { model, residues, has_moved_sides }
    }

    /// Names a variable whose bounds cross, and one that may have been meant to be huge: one with bounds is known not to be.
    pub fn warn(&self, feasibility_tolerance: f64) {
        let is_joined = |own: &&Variable| own.lower - own.upper > DATA && own.has_rounded_bounds(feasibility_tolerance);
        if let Some(Variable { name, lower, upper, .. }) = self.model.variables.iter().find(is_joined) {
            tracing::warn!(
                "the bounds of `{name}` cross by {:.1e}, so it is fixed at its upper bound; make them equal to choose its value",
                lower - upper
            );
        }
        let mut variables = self.residues.iter().map(|&column| &self.model.variables[column]);
        if let Some(variable) = variables.find(|variable| (variable.upper - variable.lower).is_infinite()) {
            tracing::warn!(
                "a coefficient of `{}` is so small that it counts as what rounding left of 0; if it is meant, give the \
                 variable bounds that show how large it can be",
                variable.name
            );
        }
    }
}
