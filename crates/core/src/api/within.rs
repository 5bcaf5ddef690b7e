//! The part of a front that is close to some best values. Caps on those objectives make it the whole front of a model.
//!
//! A cap counts from the best solution that a budget finds. The search has more ways to find good solutions than one
//! program has, so under an unproven cap it first runs as a short *trial*, after which the cap may move. A result states
//! the caps of its last search, and is complete only once they are proven.

use std::time::Duration;

use super::attempt::{Attempt, Method, Outcome, Task, is_complete};
use super::bands;
use super::best_values::{BestValues, passes};
use super::caps::Cap;
use crate::engine::{Abort, Termination};
use crate::error::SolveError;
use crate::front::{Axis, Front, Piece, Vertex, Within};
use crate::numerics::{ALL_VALUES, is_within};
use crate::portfolio::Question;
use crate::settings::{Checkpoint, Settings};

/// A trial takes this share of the time that is left, or with no limit so long.
const SHARE_OF_A_TRIAL: f64 = 0.2;
const TIME_OF_A_TRIAL: Duration = Duration::from_secs(10);

/// The last attempt and its outcome, for as much of the front as the task asks for.
pub(super) fn search(task: &Task<'_>, work: &mut Method<'_>) -> Result<(Attempt, Outcome), SolveError> {
    let axes = task.blank.objectives.iter().enumerate();
    let asked: &Vec<(usize, Within)> = &axes.filter_map(|(k, axis)| Some((k, axis.within?))).collect();
    if asked.is_empty() {
        return in_bands(task, Attempt::default(), work);
    }
    // Shards cannot agree on a second cap.
    let is_shard = task.settings.shard.is_some();
    let first = BestValues { asked, last: None, needs_proof: is_shard && task.settings.gap == 0.0 };
    let (attempt, start) = capped(task, Attempt::default(), &first)?;
    if start.end.is_err() {
        return Ok((attempt, start));
    }
    let (attempt, mut outcome) = match is_shard {
        true => in_bands(task, attempt, work)?,
        false => under_moving_caps(task, asked, attempt, work)?,
    };
    outcome.front.stats.add_run(&start.front.stats);
    if is_complete(&outcome.end) && is_unproven(&attempt) {
        end_early(&mut outcome, Ok(Termination::Gap));
    }
    state_caps(task, &attempt.part, &mut outcome);
    Ok((attempt, outcome))
}

/// Searches again for as long as the caps move.
fn under_moving_caps(
    task: &Task<'_>,
    asked: &[(usize, Within)],
    attempt: Attempt,
    work: &mut Method<'_>,
) -> Result<(Attempt, Outcome), SolveError> {
    // Each search hands on its solutions, and its proofs if the caps stay.
    let checkpoint = task.settings.checkpoint.clone().or_else(|| is_unproven(&attempt).then(Checkpoint::default));
    let (task, limits) =
        (&Task { settings: &Settings { checkpoint, ..task.settings.clone() }, ..*task }, task.prepared.limits);
    let mut search = |mut attempt: Attempt, is_trial: bool| {
        let time = limits.remaining().map_or(TIME_OF_A_TRIAL, |left| left.mul_f64(SHARE_OF_A_TRIAL));
        attempt.limits = is_trial.then(|| limits.within(time));
        in_bands(task, attempt, work)
    };
    let is_paused = |attempt: &Attempt, outcome: &Outcome| {
        attempt.limits.is_some() && outcome.end == Err(Abort::Stopped) && !limits.are_reached()
    };
    let is_trial = is_unproven(&attempt);
    let (mut attempt, mut outcome) = search(attempt, is_trial)?;
    loop {
        let is_passed = doubt_caps(&mut attempt.part, &outcome.front);
        let needs_proof = is_complete(&outcome.end) && is_unproven(&attempt);
        if !(needs_proof || (is_passed && outcome.end.is_ok()) || is_paused(&attempt, &outcome)) {
            return Ok((attempt, outcome));
        }
        let values = BestValues { asked, last: Some((&attempt.part, &outcome.front)), needs_proof };
        let (next, proof) = capped(task, attempt.uncapped(), &values)?;
        outcome.front.stats.add_run(&proof.front.stats);
        if proof.end.is_err() {
            end_early(&mut outcome, proof.end);
            return Ok((attempt, outcome));
        }
        let has_moved = next.part.iter().zip(&attempt.part).any(|(a, b)| (a.best - b.best).abs() > b.noise);
        if !has_moved && outcome.end.is_ok() {
            attempt.part.iter_mut().zip(next.part).for_each(|(own, cap)| own.is_proven = cap.is_proven);
            return Ok((attempt, outcome));
        }
        let is_trial = has_moved && is_unproven(&next);
        let (next, mut again) = search(next, is_trial)?;
        again.front.stats.add_run(&outcome.front.stats);
        let has_gap = |own: &Outcome| own.front.gap.is_some_and(|gap| gap < 1.0);
        let has_less = is_complete(&outcome.end) || (has_gap(&outcome) && !has_gap(&again));
        if has_less && again.end.is_err() && !is_paused(&next, &again) {
            outcome.front.stats = again.front.stats;
            end_early(&mut outcome, again.end);
            return Ok((attempt, outcome));
        }
        (attempt, outcome) = (next, again);
    }
}

fn in_bands(task: &Task<'_>, attempt: Attempt, work: &mut Method<'_>) -> Result<(Attempt, Outcome), SolveError> {
    let (attempt, outcome) = task.run_until_answered(attempt, work)?;
    let outcome = bands::refined(task, &attempt, outcome, work)?;
    Ok((attempt, outcome))
}

/// The attempt that found the best values, with their caps.
fn capped(task: &Task<'_>, attempt: Attempt, values: &BestValues<'_>) -> Result<(Attempt, Outcome), SolveError> {
    // A best value is that of the whole model, whatever the ranges.
    let objectives = task.blank.objectives.iter().map(|axis| Axis { range: ALL_VALUES, ..axis.clone() }).collect();
    let whole = Task { question: Question::Lexicographic, blank: &Front { objectives, ..task.blank.clone() }, ..*task };
    let mut caps = Vec::new();
    let (mut attempt, mut outcome) = whole.run_until_answered(attempt, &mut |run, portfolio, _| {
        caps = values.caps(run, portfolio)?;
        Ok(Termination::Complete)
    })?;
    outcome.front.objectives.clone_from(&task.blank.objectives);
    for cap in &caps {
        let Axis { name, .. } = &task.blank.objectives[cap.objective];
        let (lower, upper) = task.blank.objectives[cap.objective].range_up_to(cap.worst);
        if lower > upper {
            return Err(SolveError::Settings(format!(
                "the range of `{name}` holds no value that `within` allows: those run from {} to {}",
                cap.best, cap.worst
            )));
        }
        tracing::info!(cap.is_proven, "the best value of `{name}` is {}, so it is capped at {}", cap.best, cap.worst);
    }
    attempt.part = caps;
    Ok((attempt, outcome))
}

/// Takes the proof from each cap that a solution clearly passes. Returns whether there is one.
fn doubt_caps(caps: &mut [Cap], front: &Front) -> bool {
    let mut is_any_passed = false;
    for cap in caps {
        let sign = front.objectives[cap.objective].sense.sign();
        let is_passed = front.values_in(cap.objective).any(|value| passes(value, cap, sign));
        cap.is_proven &= !is_passed;
        is_any_passed |= is_passed;
    }
    is_any_passed
}

fn is_unproven(attempt: &Attempt) -> bool {
    attempt.part.iter().any(|cap| !cap.is_proven)
}

/// A front that was complete still misses nothing under its caps.
fn end_early(outcome: &mut Outcome, end: Result<Termination, Abort>) {
    if is_complete(&outcome.end) {
        let front = &mut outcome.front;
        front.gap = Some(0.0);
        front.absolute_gap = (!front.pieces.is_empty()).then(|| vec![0.0; front.objectives.len()]);
    }
    outcome.end = match end {
        Err(Abort::Infeasible) => Err(Abort::numerical("numerical trouble: a known solution was not found again")),
        end => end,
    };
}

/// A search that was stopped with nothing still has the solutions that the caps count from.
fn state_caps(task: &Task<'_>, caps: &[Cap], Outcome { front, end, .. }: &mut Outcome) {
    for cap in caps {
        let axis = &mut front.objectives[cap.objective];
        axis.range = axis.range_up_to(cap.worst);
        axis.within = axis.within.map(|own| Within { best: Some(cap.best), proven: cap.is_proven, ..own });
    }
    let ranges: Vec<(f64, f64)> = front.objectives.iter().map(|axis| axis.range).collect();
    let is_bare = front.pieces.is_empty() && front.shard.is_none() && *end == Err(Abort::Stopped);
    if let Some(cap) = caps.iter().find(|cap| is_bare && is_within(&cap.values, &ranges)) {
        front.pieces.push(Piece::new(vec![Vertex::new(cap.values.clone(), false, front.solutions.len())], false));
        front
            .solutions
            .push(cap.point.solution.clone().with_tracked(cap.point.tracked(task.prepared.tracker.as_deref())));
    }
}
