//! The extreme points of a model.

use super::Backends;
use super::drive::drive;
use super::prepared::{Job, answer};
use super::repeated_rows::note_repeated_rows;
use crate::error::SolveError;
use crate::front::Front;
use crate::methods::benson::extreme_points;
use crate::model::Model;
use crate::portfolio::Question;
use crate::settings::{Settings, Solutions};

/// Finds the nondominated extreme points: those that are alone best for some weighted sum of the objectives.
///
/// Each is a piece of the result, and [`Content::ExtremePoints`](crate::Content::ExtremePoints) has their hull.
/// The model may be quadratic, if the backend takes it.
pub fn extreme<'a>(model: &Model, backends: impl Into<Backends<'a>>, settings: &Settings) -> Result<Front, SolveError> {
    let backends = backends.into();
    let job = Job::new(model, &backends, settings);
    // A result's absolute gap refers to its pieces, and that of a hull to its faces.
    let hull = Front { absolute_gap: None, ..hull_for(job)? };
    note_repeated_rows(job, &hull);
    Ok(hull)
}

pub(super) fn hull_for(job: Job<'_>) -> Result<Front, SolveError> {
    answer(job, Question::ExtremePoints, |prepared| {
        let (needed, backend) = (prepared.quadratics, prepared.job.backends.in_order[0]);
        if !backend.capabilities().takes(needed) {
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
