//! A pick from the model's true front, which starts from the pick from a result.

use super::alternatives::best_plan;
use super::best_point::best_point;
use super::prepared::Job;
use super::recompute::by_the_names_of;
use super::slices::for_a_slice;
use super::solve::front_for;
use super::stored::solutions_in_terms_of;
use super::{Backends, recompute};
use crate::analysis::{Choice, Locator, Preference, malformed};
use crate::error::SolveError;
use crate::front::{Axis, Content, Front, Solution, Status, StopCause};
use crate::model::Model;
use crate::numerics::{ALL_VALUES, ROUNDING, dot};
use crate::oracle::Limits;
use crate::settings::{ObjectiveRange, Settings, Solutions, allowed_values};

/// What [`pick_exactly`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExactPick {
    /// The best point, with its whole solution. `None` if no nondominated point meets the bounds, or a stop came before any.
    pub choice: Option<Choice>,
    /// What ended the solve early, if anything did. The choice is then only the best so far.
    pub stop_cause: Option<StopCause>,
}

/// Solves for the point that [`Front::pick`] would choose if the result were complete. The model is the result's own.
///
/// The result's ranges count as bounds too, and the knee keeps the scales that the result gives it. A bound on an objective's
/// good side that matters, or a weight in its bad direction, makes it compute the front within the bounds. Of the settings,
/// only those on how to run count.
///
/// For [`alternatives`](crate::alternatives), it solves for the best plan within the slack whose quantities meet the bounds.
pub fn pick_exactly<'a>(
    model: &Model,
    result: &Front,
    bounds: &[ObjectiveRange],
    preference: &Preference,
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
) -> Result<ExactPick, SolveError> {
    let (limits, backends) = (Limits::new(settings.time_limit, settings.interrupt.clone()), &backends.into());
    if result.content.is_near_optimal() {
        let (choice, stop_cause) = best_plan(Job::new(model, backends, settings), result, bounds, preference)?;
        return Ok(ExactPick { choice, stop_cause });
    }
    if matches!(preference, Preference::Piece(_)) {
        return Err(SolveError::Settings("the middle of a piece is no optimum, so it cannot be solved for".into()));
    }
    let start = result.pick(bounds, preference)?;
    let solutions = start.iter().map(|own| own.solution.clone()).collect();
    let known = solutions_in_terms_of(model, result, solutions)?;
    let asked = allowed_values(&result.objectives, bounds)?;
    let ranges: Vec<(f64, f64)> = asked
        .iter()
        .zip(&result.objectives)
        .map(|(own, axis)| (own.0.max(axis.range.0), own.1.min(axis.range.1)))
        .collect();
    let is_exact = result.status == Status::Complete && result.content == Content::Front && result.shard.is_none();
    let is_whole = start.as_ref().is_none_or(|own| own.solution.is_whole());
    if result.pieces.is_empty() || ranges.iter().any(|range| range.0 > range.1) || (is_exact && is_whole) {
        return Ok(ExactPick { choice: start, stop_cause: None });
    }
    if let Some(start) = start.as_ref().filter(|_| is_exact) {
        return match recompute(model, result, start, backends.clone(), settings) {
            Err(_) if limits.are_near() => Ok(ExactPick { choice: None, stop_cause: Some(limits.cause()) }),
            choice => Ok(ExactPick { choice: Some(choice?), stop_cause: None }),
        };
    }

    let everything = vec![ALL_VALUES; ranges.len()];
    let weights = result.weights_within(if start.is_some() { &ranges } else { &everything }, preference)?;
    let search = Search { model, result, backends, settings, limits: &limits, ranges: &ranges, weights: &weights };
    let (found, stop_cause, is_optimum) = search.run(known.first())?;
    let found = found.map(|own| search.in_terms_of_result(own, start.as_ref())).transpose()?;
    let proven_bound = start.as_ref().and_then(|own| own.bound);
    let mut choice = search.better_of(start, found, stop_cause.is_none());
    if let (Some(choice), Some(k)) = (&mut choice, result.chosen_objective(preference)) {
        // Beyond the result's range in another objective, there may be better values.
        let is_over_all = (0..ranges.len()).all(|own| own == k || ranges[own] == asked[own]);
        let sign = result.objectives[k].sense.sign();
        let reached = choice.z[k];
        choice.bound = match is_optimum && is_over_all {
            true => Some(reached),
            false => proven_bound.map(|bound| sign * (sign * bound).min(sign * reached)),
        };
    }
    Ok(ExactPick { choice, stop_cause })
}

struct Search<'a> {
    model: &'a Model,
    result: &'a Front,
    backends: &'a Backends<'a>,
    settings: &'a Settings,
    limits: &'a Limits,
    ranges: &'a [(f64, f64)],
    weights: &'a [f64],
}

impl Search<'_> {
    /// The best point found, what stopped it, and whether no solution at all under the caps has a greater sum.
    fn run(&self, start: Option<&Solution>) -> Result<(Option<Choice>, Option<StopCause>, bool), SolveError> {
        let axes = &self.result.objectives;
        let sum = Preference::Weights(self.weights.into());
        let bounds = |ranges: &mut dyn Iterator<Item = (f64, f64)>| -> Vec<ObjectiveRange> {
            axes.iter()
                .zip(ranges)
                .map(|(axis, (lower, upper))| ObjectiveRange::new(&axis.name, lower, upper))
                .collect()
        };
        let all = bounds(&mut self.ranges.iter().copied());
        if self.weights.iter().zip(axes).all(|(weight, axis)| weight * axis.sense.sign() <= 0.0) {
            let cap = |(axis, &range): (&Axis, _)| axis.as_good_as(axis.sense.sign() * axis.minimised(range).1);
            let settings =
                Settings { solutions: None, ..self.settings_for(bounds(&mut axes.iter().zip(self.ranges).map(cap))) };
            let best = checked(best_point(Job::new(self.model, self.backends, &settings), self.weights, start)?)?;
            let choice = best.choose(&all, &sum)?;
            if choice.is_some() || best.pieces.is_empty() || best.stop_cause.is_some() {
                let is_optimum = choice.is_some() && best.stop_cause.is_none();
                return Ok((choice, best.stop_cause, is_optimum));
            }
        }
        tracing::info!("the best solution may be dominated, so the front within the bounds is computed");
        let front = checked(front_for(Job::new(self.model, self.backends, &self.settings_for(all.clone())))?)?;
        Ok((front.choose(&all, &sum)?, front.stop_cause, false))
    }

    fn settings_for(&self, ranges: Vec<ObjectiveRange>) -> Settings {
        let settings = for_a_slice(self.result, self.settings, Solutions::All);
        Settings { ranges, gap: 0.0, points: None, time_limit: self.limits.remaining(), ..settings }
    }

    /// With no start, its piece is the nearest.
    fn in_terms_of_result(&self, found: Choice, start: Option<&Choice>) -> Result<Choice, SolveError> {
        let nearest = || {
            let locator = Locator::new(self.result)?;
            let z = locator.scaled(&found.z);
            let distance = |own: &Vec<f64>| own.iter().zip(&z).map(|(a, b)| (a - b).abs()).sum::<f64>();
            let pieces = self
                .result
                .pieces
                .iter()
                .map(|own| locator.points_of(own).iter().map(distance).fold(f64::MAX, f64::min));
            pieces.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(piece, _)| piece)
        };
        let piece = start.map(|own| own.piece).or_else(nearest).ok_or_else(malformed)?;
        Ok(Choice { piece, solution: by_the_names_of(self.result, self.model, &found.solution)?, ..found })
    }

    /// The start stays unless it is beaten, or may be dominated by a point that ties with it.
    fn better_of(&self, start: Option<Choice>, found: Option<Choice>, is_finished: bool) -> Option<Choice> {
        let Some(start) = start.filter(|own| own.solution.is_whole()) else { return found };
        let Some(found) = found else { return Some(start).filter(|own| own.proven || !is_finished) };
        let size: f64 = self.weights.iter().zip(&found.z).map(|(weight, value)| (weight * value).abs()).sum();
        let gain = dot(self.weights, &found.z) - dot(self.weights, &start.z);
        if !is_finished {
            return Some(if gain > ROUNDING * size { found } else { start });
        }
        let is_strict =
            self.weights.iter().zip(&self.result.objectives).all(|(weight, axis)| weight * axis.sense.sign() < 0.0);
        let stays = gain.abs() <= ROUNDING * size && start.attained && found.attained && (start.proven || is_strict);
        Some(if stays { Choice { proven: true, ..start } } else { found })
    }
}

/// A partial result may not have shown that an objective is unbounded.
fn checked(front: Front) -> Result<Front, SolveError> {
    match front.unbounded_objective.and_then(|k| front.objectives.get(k)) {
        Some(axis) => {
            Err(SolveError::Unsupported(format!("there is no best point, because `{}` is unbounded", axis.name)))
        }
        None => Ok(front),
    }
}
