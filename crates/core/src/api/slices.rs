//! The model and the settings for solving a part of a result's model again.

use crate::front::{Front, Solution};
use crate::model::Model;
use crate::settings::{Algorithm, Settings, Solutions};

/// The settings for one slice of a result's model.
pub(super) fn for_a_slice(result: &Front, settings: &Settings, solutions: Solutions) -> Settings {
    Settings {
        algorithm: Algorithm::Auto,
        tolerance: result.tolerance,
        feasibility_tolerance: result.feasibility_tolerance,
        checkpoint: None,
        shard: None,
        within: Vec::new(),
        starts: Vec::new(),
        track: Vec::new(),
        solutions: Some(solutions),
        ..settings.clone()
    }
}

pub(super) fn with_integers_fixed(model: &Model, solution: &Solution) -> Model {
    let mut fixed = model.clone();
    for (column, variable) in fixed.variables.iter_mut().enumerate().filter(|(_, variable)| variable.integer) {
        // Outside its bounds, a value makes them cross.
        variable.lower = variable.lower.max(solution.value(column));
        variable.upper = variable.upper.min(solution.value(column));
    }
    fixed
}
