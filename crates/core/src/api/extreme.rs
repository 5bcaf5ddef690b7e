//! The extreme points of a model.

use super::Backends;
use super::drive::drive;
use super::prepared::{Job, answer};
use crate::error::SolveError;
use crate::front::Front;
use crate::methods::benson::extreme_points;
use crate::model::Model;
use crate::oracle::Quadratics;
use crate::portfolio::Question;
use crate::settings::{Settings, Solutions};

/// Finds the nondominated extreme points: those that are alone best for some weighted sum of the objectives.
///
/// Each is a piece of the result, and [`Content::ExtremePoints`](crate::Content::ExtremePoints) has their hull.
/// The model may be quadratic, if the backend takes it.
pub fn extreme<'a>(model: &Model, backends: impl Into<Backends<'a>>, settings: &Settings) -> Result<Front, SolveError> {
    hull_for(Job::new(model, &backends.into(), settings))
}

pub(super) fn hull_for(job: Job<'_>) -> Result<Front, SolveError> {
    answer(job, Question::ExtremePoints, |prepared| {
        let (needed, backend) = (Quadratics::needed_for(job.model), prepared.job.backends.in_order[0]);
        if needed > backend.capabilities().quadratics {
            let (what, takers) = needed.described();
            return Err(SolveError::Unsupported(format!(
                "the model has {what}, which {} cannot take; {takers} can",
                backend.name()
            )));
        }
        let settings = Settings { solutions: job.settings.solutions.or(Some(Solutions::All)), ..job.settings.clone() };
        let case = (Question::ExtremePoints, prepared.algorithm);
        drive(prepared, &prepared.presolved.model, &settings, case, &mut extreme_points)
    })
}
