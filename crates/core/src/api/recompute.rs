//! Solutions that a result did not keep. Its integer values fix a slice, whose front is quick to compute again. The result
//! of a linear program has bases, from which that takes a few pivots.

use super::Backends;
use super::drive::drive;
use super::prepared::{Job, answer};
use super::slices::{for_a_slice, with_integers_fixed};
use super::solve::front_for;
use super::stored::solutions_in_terms_of;
use crate::analysis::{Choice, Preference};
use crate::engine::Termination;
use crate::error::SolveError;
use crate::front::{Axis, Front, Solution, Status, StopCause};
use crate::methods::biobjective::Revisit;
use crate::model::Model;
use crate::numerics::spread;
use crate::oracle::Builtin;
use crate::portfolio::Question;
use crate::settings::{ObjectiveRange, Settings, Solutions};

/// The slice is searched this far around the point, as a share of each objective's range and size.
const MARGIN: f64 = 1e-6;

/// Any point that dominates a chord will do, and the exact front under one can have millions of vertices.
const GAP_UNDER_A_CHORD: f64 = 0.5;

/// Gives a choice from a result its whole solution, if it has only integer values. The model is the result's own.
///
/// Of the settings, only those on how to run count.
pub fn recompute<'a>(
    model: &Model,
    result: &Front,
    choice: &Choice,
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
) -> Result<Choice, SolveError> {
    result.validate()?;
    result.check_is_not_near_optimal()?;
    let own = solutions_in_terms_of(model, result, vec![choice.solution.clone()])?;
    if choice.solution.is_whole() {
        return Ok(choice.clone());
    }
    if choice.z.len() != result.objectives.len() {
        return Err(SolveError::Stored("the choice is not from this result".into()));
    }
    let (mut settings, backends) = (for_a_slice(result, settings, Solutions::All), backends.into());
    let windows: Vec<ObjectiveRange> = (0..choice.z.len()).map(|k| around(result, k, choice.z[k])).collect();
    let is_proven = result.pieces.get(choice.piece).is_none_or(|piece| piece.proven);
    let is_close = |z: &[f64]| z.iter().zip(&windows).all(|(value, own)| (own.lower..=own.upper).contains(value));
    if is_proven
        && let Some((z, solution)) =
            from_a_basis(model, result, &choice.z, &settings)?.filter(|found| is_close(&found.0))
    {
        return Ok(Choice { z, solution: by_the_names_of(result, model, &solution)?, ..choice.clone() });
    }
    settings.ranges = windows.clone();
    if choice.z.len() > 2 && !is_proven {
        open_good_sides(&mut settings.ranges, &result.objectives);
        settings.gap = GAP_UNDER_A_CHORD;
    }
    let slice = with_integers_fixed(model, &own[0]);
    let near = front_for(Job::new(&slice, &backends, &settings))?;

    let (last, others) = result.objectives.split_last().ok_or_else(crate::analysis::malformed)?;
    let best_within = |share: f64| {
        let as_good = others.iter().zip(&choice.z).zip(&windows).map(|((axis, &value), window)| {
            let room = share * (window.upper - window.lower);
            match axis.sense.sign() > 0.0 {
                true => ObjectiveRange::new(&axis.name, f64::NEG_INFINITY, value + room),
                false => ObjectiveRange::new(&axis.name, value - room, f64::INFINITY),
            }
        });
        near.pick(&as_good.collect::<Vec<_>>(), &Preference::Best(last.name.clone())).transpose()
    };
    // Rounding may have put the choice just off its piece.
    let found = [0.0, MARGIN, 1.0].into_iter().find_map(best_within).transpose()?;
    let found = match (found, near.status, near.stop_cause) {
        (Some(found), Status::Complete, _) | (Some(found), _, Some(StopCause::Gap)) => found,
        (_, _, Some(cause)) => return Err(not_found_again(&cause)),
        _ => reached_beyond(&slice, result, backends, settings)?,
    };
    Ok(Choice { z: found.z, solution: by_the_names_of(result, model, &found.solution)?, ..choice.clone() })
}

pub(super) fn not_found_again(cause: &StopCause) -> SolveError {
    let message = format!("a solution was not found again: {cause}");
    if matches!(cause, StopCause::Failed(_)) { SolveError::Backend(message) } else { SolveError::Stopped(message) }
}

/// The objectives and the solution at a point, by a short walk from one of the result's bases, if it has any that fit.
fn from_a_basis(
    model: &Model,
    result: &Front,
    z: &[f64],
    settings: &Settings,
) -> Result<Option<(Vec<f64>, Solution)>, SolveError> {
    let (&[x, y], false) = (z, result.bases.is_empty()) else { return Ok(None) };
    let settings = &Settings { ranges: Vec::new(), ..settings.clone() };
    let mut found = answer(Job::new(model, &Backends::from(&Builtin), settings), Question::Front, |prepared| {
        let asked = (Question::Front, prepared.algorithm);
        drive(prepared, &prepared.presolved.model, settings, asked, &mut |run, _, front| {
            let z = [(0, x), (1, y)].map(|(k, value)| run.instance.objectives[k].scaled(value));
            let point = Revisit::new(run, &result.bases).and_then(|mut revisit| revisit.point_at(z));
            point.iter().for_each(|point| front.push_point(run.instance, point, true));
            Ok(Termination::Complete)
        })
    })?;
    Ok(found.pieces.pop().and_then(|mut piece| Some((piece.vertices.pop()?.z, found.solutions.pop()?))))
}

/// A piece that is not proven may be a chord above its slice's front. Then a point that dominates it is the answer.
fn reached_beyond(
    slice: &Model,
    result: &Front,
    backends: Backends<'_>,
    mut settings: Settings,
) -> Result<Choice, SolveError> {
    open_good_sides(&mut settings.ranges[1..], &result.objectives[1..]);
    let found = front_for(Job::new(slice, &backends, &settings))?
        .pick(&[], &Preference::Best(result.objectives[0].name.clone()))?;
    found.ok_or_else(|| {
        SolveError::Stored("no solution of the model with these integer values reaches the point".into())
    })
}

fn open_good_sides(ranges: &mut [ObjectiveRange], axes: &[Axis]) {
    for (range, axis) in ranges.iter_mut().zip(axes) {
        *if axis.sense.sign() > 0.0 { &mut range.lower } else { &mut range.upper } = -axis.sense.sign() * f64::INFINITY;
    }
}

fn around(result: &Front, k: usize, value: f64) -> ObjectiveRange {
    let values = result.values_in(k);
    let range = spread(values.chain([value]));
    let margin = MARGIN * (range + MARGIN.sqrt() * value.abs().max(1.0));
    ObjectiveRange::new(&result.objectives[k].name, value - margin, value + margin)
}

/// A whole solution of the model, indexed by the result's variables.
pub(super) fn by_the_names_of(result: &Front, model: &Model, solution: &Solution) -> Result<Solution, SolveError> {
    if !solution.is_whole() {
        return Err(SolveError::Backend("a solution that was computed again has only its integer values".into()));
    }
    let columns: std::collections::HashMap<&String, usize> = result.variables.iter().zip(0..).collect();
    let renamed = solution.nonzeros().map(|(column, value)| {
        let name = &model.variables[column].name;
        let column =
            columns.get(name).ok_or_else(|| SolveError::Stored(format!("the result has no variable `{name}`")))?;
        Ok((*column, value))
    });
    Ok(Solution::new(renamed.collect::<Result<Vec<_>, SolveError>>()?))
}
