//! The whole front of a model.

use std::cell::Cell;

use super::choice::Question;
use super::drive::drive;
use super::prepared::{Prepared, answer};
use crate::algorithms::discrete::direct;
use crate::algorithms::{biobjective, discrete, mixed, shards, spread};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::error::SolveError;
use crate::model::Model;
use crate::numerics::REFUTATION;
use crate::oracle::Backend;
use crate::result::{Front, StopCause};
use crate::settings::{Algorithm, Settings};

/// The gap at which a rough picture gives way to the exact method.
const GAP_OF_A_PICTURE: f64 = 1e-3;

/// Computes the nondominated set of a model, or as much of it as [`Settings::gap`] and [`Settings::points`] ask for.
///
/// An error means that the run could not begin. Whatever happens after that, infeasibility, a limit or a failure,
/// is in the front's [`status`](Front::status), beside what was found.
pub fn solve(model: &Model, backend: &dyn Backend, settings: &Settings) -> Result<Front, SolveError> {
    answer(model, settings, Question::Front, |prepared| {
        let picture = rough_picture(prepared, backend, settings);
        if let Some(picture) = picture.as_ref().filter(|picture| is_enough(picture, settings)) {
            return Ok(picture.clone());
        }
        let mut front = whole_front(prepared, backend, settings)?;
        let Some(picture) = picture else { return Ok(front) };
        front.stats.add_run(&picture.stats);
        let is_stopped =
            matches!(front.stop_cause, Some(StopCause::TimeLimit | StopCause::Interrupted | StopCause::SolverLimit));
        if is_stopped && picture.gap < front.gap {
            front = Front { status: front.status, stop_cause: front.stop_cause, stats: front.stats, ..picture };
        }
        Ok(front)
    })
}

fn is_enough(picture: &Front, settings: &Settings) -> bool {
    direct::has_made(picture) || (picture.stop_cause == Some(StopCause::Gap) && picture.gap <= Some(settings.gap))
}

/// With a fine step, `boxes` takes the sweep's place, and it lists a front from one end. So that a run which is stopped
/// still spans the range and has a gap, the sweep goes first, until the gap is small.
fn rough_picture(prepared: &Prepared<'_>, backend: &dyn Backend, settings: &Settings) -> Option<Front> {
    let is_stand_in = prepared.algorithm == Algorithm::Boxes
        && settings.algorithm != Algorithm::Boxes
        && prepared.presolved.model.objectives.len() == 2;
    if !is_stand_in || settings.shard.is_some() || settings.spot_check.is_some() || settings.points.is_some() {
        return None;
    }
    let sweep = Prepared { algorithm: Algorithm::Sweep, doubt: Cell::new(None), ..*prepared };
    let gap = if settings.gap > 0.0 { settings.gap } else { GAP_OF_A_PICTURE };
    let diagram_memory = if settings.algorithm == Algorithm::Auto { settings.diagram_memory } else { 0 };
    let rough = Settings {
        algorithm: Algorithm::Auto,
        gap,
        diagram_memory,
        checkpoint: None,
        observer: None,
        ..settings.clone()
    };
    let mut picture = whole_front(&sweep, backend, &rough).ok().filter(|_| sweep.doubt.get().is_none())?;
    if direct::has_made(&picture) {
        return Some(picture);
    }
    // The sweep's linear programs cannot tell such steps apart.
    picture.pieces.iter_mut().for_each(|piece| piece.proven = false);
    picture.gap = Some(picture.gap.unwrap_or(0.0).max(REFUTATION).max(settings.tolerance));
    (!picture.pieces.is_empty()).then_some(picture)
}

pub(super) fn whole_front(
    prepared: &Prepared<'_>,
    backend: &dyn Backend,
    settings: &Settings,
) -> Result<Front, SolveError> {
    let algorithm = prepared.algorithm;
    let mut front = drive(prepared, &prepared.presolved.model, backend, settings, algorithm, |run, front| {
        let objectives = run.instance.objectives.iter().zip(&front.objectives);
        let mut ranges: Vec<(f64, f64)> =
            objectives.map(|(objective, axis)| objective.scaled_range(axis.range)).collect();
        Solver::during(run, front, |solver, front| {
            solver.recalling(|solver| {
                shards::narrow(run, solver, &prepared.presolved.constants, algorithm, &mut ranges, front)
            })?;
            let usual = |run: &Run<'_>, solver: &mut Solver<'_>, front: &mut Front| match algorithm {
                Algorithm::Boxes => discrete::whole_front(run, solver, &ranges, front),
                Algorithm::Diagram | Algorithm::Packing => direct::whole_front(run, solver, &ranges, front),
                Algorithm::Polytope => mixed::whole_front(run, solver, &ranges, front),
                _ => biobjective::whole_front(run, solver, &[ranges[0], ranges[1]], front),
            };
            let exact = |run: &Run<'_>, solver: &mut Solver<'_>, front: &mut Front| {
                direct::race_for_front(run, solver, &ranges, front, usual)
            };
            match run.settings.points {
                None => exact(run, solver, front),
                Some(count) if !matches!(algorithm, Algorithm::Boxes | Algorithm::Polytope) => {
                    biobjective::spread_points(run, solver, &[ranges[0], ranges[1]], count, front)
                }
                Some(count) => few_points(run, solver, (&ranges, count), front, exact),
            }
        })
    })?;
    // A total that its bound holds back misses its definition, which stood for it.
    if !front.missed_rows.is_empty() && prepared.presolved.has_eliminated() {
        front.restate(&prepared.presolved.original.objectives);
    }
    Ok(front)
}

/// So many points for any number of objectives; or the `exact` front, if that has no more.
fn few_points(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    (ranges, count): (&[(f64, f64)], usize),
    front: &mut Front,
    exact: impl FnOnce(&Run<'_>, &mut Solver<'_>, &mut Front) -> Result<(), Abort>,
) -> Result<(), Abort> {
    if let Some(k) = ranges.iter().position(|range| range.0.is_finite()) {
        return Err(Abort::good_side_of_range("a number of points", &front.objectives[k].name));
    }
    let mut whole = front.clone();
    spread::spread_points(run, solver, ranges, count, front)?;
    // Only an exact method can call so few points the whole front.
    let settings = Settings { gap: 0.0, ..run.settings.clone() };
    let result = exact(&Run { settings: &settings, ..*run }, solver, &mut whole);
    let is_all = whole.pieces.len() <= count
        && whole.pieces.iter().all(|piece| piece.vertices.len() == 1)
        && run.bands.wanted.get().is_none();
    if !front.pieces.is_empty() && (result.is_err() || !is_all) {
        return Err(Abort::Satisfied(StopCause::Points));
    }
    *front = whole;
    result
}
