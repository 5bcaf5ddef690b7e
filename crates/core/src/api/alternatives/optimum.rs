//! One solve of a model, for one objective.

use std::time::Duration;

use crate::api::order::optimize_levels;
use crate::api::prepared::Job;
use crate::error::SolveError;
use crate::front::{Axis, Front, Level, Solution};
use crate::model::{Model, Objective, Sense};
use crate::numerics::tidy;
use crate::settings::{Algorithm, ObjectiveRange, Settings};

/// What is to be optimised, in place of a model's own objectives.
pub(super) struct Aim<'a> {
    pub objective: &'a Objective,
    /// An objective, and the worst value that it may take.
    pub cap: Option<(&'a Objective, f64)>,
    pub time_limit: Option<Duration>,
}

/// A result with at most one piece. Of the job's settings, only those on how to run count.
pub(super) fn optimum(job: Job<'_>, mut model: Model, aim: &Aim<'_>) -> Result<Front, SolveError> {
    let none = Objective::new("", Sense::Min, Vec::new());
    let (capped, worst) = aim.cap.unwrap_or((&none, f64::INFINITY));
    let capped = Objective { name: format!("the cap beside {}", aim.objective.name), ..capped.clone() };
    let (lower, upper) = Axis::new("", capped.sense).as_good_as(worst);
    let settings = Settings {
        algorithm: Algorithm::Auto,
        time_limit: aim.time_limit,
        gap: 0.0,
        ranges: vec![ObjectiveRange::new(&capped.name, lower, upper)],
        within: Vec::new(),
        track: Vec::new(),
        solutions: None,
        checkpoint: None,
        observer: None,
        ..job.settings.clone()
    };
    model.objectives = vec![aim.objective.clone(), capped];
    optimize_levels(Job { model: &model, settings: &settings, ..job }, &[Level::new(vec![1.0, 0.0], 0.0, 0.0)])
}

/// The value of each of a linear model's objectives.
pub(super) fn objectives_at(model: &Model, solution: &Solution) -> Vec<f64> {
    let value =
        |own: &Objective| own.terms.iter().map(|term| term.1 * solution.value(term.0)).sum::<f64>() + own.constant;
    model.objectives.iter().map(value).map(tidy).collect()
}
