//! The best plan at a point of a near-optimal space.

use super::optimum::{Aim, objectives_at, optimum};
use crate::analysis::{Choice, Preference};
use crate::api::prepared::Job;
use crate::api::recompute::by_the_names_of;
use crate::api::stored::in_terms_of;
use crate::error::SolveError;
use crate::front::{Content, Front, StopCause};
use crate::model::Constraint;
use crate::numerics::{ALL_VALUES, OPTIMALITY, spread};
use crate::settings::{ObjectiveRange, Settings, allowed_values};

/// The plan, if one within the slack meets the bounds; and what ended its solve early.
pub(in crate::api) fn best_plan(
    job: Job<'_>,
    result: &Front,
    bounds: &[ObjectiveRange],
    preference: &Preference,
) -> Result<(Option<Choice>, Option<StopCause>), SolveError> {
    result.validate()?;
    let model = job.model;
    in_terms_of(model, result)?;
    let mut ranges = allowed_values(&result.objectives, bounds)?;
    if matches!(preference, Preference::Piece(_)) || matches!(result.content, Content::DistinctPlans(_)) {
        match result.pick(bounds, preference)? {
            Some(bare) if !bare.solution.is_whole() => {
                ranges = bare.z.iter().map(|&value| (value, value)).collect();
                ranges[0] = ALL_VALUES;
            }
            listed => return Ok((listed, None)),
        }
    } else {
        result.check_asks_for_the_best(preference)?;
    }
    if result.pieces.is_empty() {
        return Ok((None, None));
    }

    let mut posed = model.clone();
    for (own, (lower, upper)) in model.objectives.iter().zip(ranges).filter(|own| own.1 != ALL_VALUES) {
        let name = format!("the bounds on {}", own.name);
        posed.constraints.push(Constraint::new(name, lower - own.constant, own.terms.clone(), upper - own.constant));
    }
    let (objective, axis) = (&model.objectives[0], &result.objectives[0]);
    let (sign, limit) = (axis.sense.sign(), axis.minimised(axis.range).1);
    // On the hull's boundary the best plan takes all of the slack, so rounding must not decide.
    let size = result.values_in(0).map(|value| value.abs().max((value - objective.constant).abs())).fold(0.0, f64::max);
    let limit = limit + OPTIMALITY * size;
    // A cap prunes a tree, but would only be a dense row in a linear program.
    let cap = (!result.integers.is_empty()).then_some((objective, sign * limit));
    let settings = &Settings { feasibility_tolerance: result.feasibility_tolerance, ..job.settings.clone() };
    let best = optimum(Job { settings, ..job }, posed, &Aim { objective, cap, time_limit: settings.time_limit })?;
    let found = best.solutions.first().map(|solution| (objectives_at(model, solution), solution));
    let Some((z, solution)) = found.filter(|found| sign * found.0[0] <= limit) else {
        return Ok((None, best.stop_cause));
    };
    let (piece, proven) = (nearest_piece(result, &z), best.stop_cause.is_none());
    let solution = by_the_names_of(result, model, solution)?;
    Ok((Some(Choice { z, solution, piece, attained: true, proven, bound: None }), best.stop_cause))
}

fn nearest_piece(result: &Front, z: &[f64]) -> usize {
    let ranges: Vec<f64> = (0..z.len()).map(|k| spread(result.values_in(k)).max(f64::MIN_POSITIVE)).collect();
    let distance = |piece: usize| -> f64 {
        let own = &result.pieces[piece].vertices[0].z;
        (1..z.len()).map(|k| ((own[k] - z[k]) / ranges[k]).abs().min(1.0)).sum()
    };
    (0..result.pieces.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}
