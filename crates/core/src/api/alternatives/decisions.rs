//! The integer variables in which plans are to differ.

use std::collections::BTreeSet;

use crate::error::SolveError;
use crate::instance::Instance;
use crate::model::{Constraint, Model};
use crate::numerics::RANGE_MARGIN;
use crate::settings::Track;

/// An integer variable, and bounds that hold for every plan within the slack.
#[derive(Clone, Copy)]
pub(super) struct Decision {
    pub column: usize,
    pub lower: f64,
    pub upper: f64,
}

/// The integer variables that these name, or all of them.
pub(super) fn counted_decisions(model: &Model, over: &[Track]) -> Result<Vec<usize>, SolveError> {
    let is_integer = |column: &usize| model.variables[*column].integer;
    let mut columns: BTreeSet<usize> = BTreeSet::new();
    for track in over {
        let (name, quantities) = match track {
            Track::Pattern(pattern) => (pattern, model.quantities(pattern)?),
            Track::Quantity(quantity) => (&quantity.name, vec![quantity.clone()]),
        };
        quantities.iter().try_for_each(|quantity| quantity.validate(model.variables.len()))?;
        let terms = quantities.iter().flat_map(|quantity| &quantity.terms);
        let named: Vec<usize> = terms.map(|term| term.0).filter(is_integer).collect();
        if named.is_empty() {
            return Err(SolveError::Settings(format!(
                "`{name}` has no integer variable, so plans cannot differ in it"
            )));
        }
        columns.extend(named);
    }
    if over.is_empty() {
        columns.extend((0..model.variables.len()).filter(is_integer));
    }
    if columns.is_empty() {
        let cause =
            "distinct plans differ in their integer variables, and the model has none; ask for the near-optimal space";
        return Err(SolveError::Unsupported(cause.into()));
    }
    Ok(columns.into_iter().collect())
}

/// With the bounds that the linear rows imply, once the first objective is held in a range. Some may be infinite.
pub(super) fn implied_bounds(model: &Model, columns: &[usize], (lower, upper): (f64, f64)) -> Vec<Decision> {
    let (mut capped, objective) = (Model { general_constraints: Vec::new(), ..model.clone() }, &model.objectives[0]);
    let [lower, upper] = [(lower, -1.0), (upper, 1.0)]
        .map(|(end, side)| end - objective.constant + side * RANGE_MARGIN * (end.abs() + objective.constant.abs()));
    capped.constraints.push(Constraint::new("the slack", lower, objective.terms.clone(), upper));
    let instance = Instance::new(&capped, 0.0);
    let variables = instance.strengthened().map_or(instance.program.variables, |program| program.variables);
    let decision =
        |&column: &usize| Decision { column, lower: variables[column].lower, upper: variables[column].upper };
    columns.iter().map(decision).collect()
}
