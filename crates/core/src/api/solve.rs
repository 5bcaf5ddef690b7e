//! The whole front of a model.

use super::Backends;
use super::attempt::is_complete;
use super::drive::drive;
use super::prepared::{Job, Prepared, answer};
use super::quadratic;
use super::repeated_rows::note_repeated_rows;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run, Termination};
use crate::error::SolveError;
use crate::front::Front;
use crate::methods::biobjective::{self, PlaneSearch};
use crate::methods::cones::ConeSearch;
use crate::methods::discrete::DiscreteSearch;
use crate::methods::fine_steps::{FineSteps, least_gap};
use crate::methods::restarted::Restarted;
use crate::methods::{enumeration, mixed, shards, spread};
use crate::model::Model;
use crate::portfolio::{Method, Portfolio, Question, run_programs};
use crate::settings::{Algorithm, Settings};

/// Computes the nondominated set of a model, or as much of it as [`Settings::gap`] and [`Settings::points`] ask for.
///
/// An error means that the run could not begin. Whatever happens after that, infeasibility, a limit or a failure,
/// is in the front's [`status`](Front::status), beside what was found.
pub fn solve<'a>(model: &Model, backends: impl Into<Backends<'a>>, settings: &Settings) -> Result<Front, SolveError> {
    let backends = backends.into();
    let job = Job::new(model, &backends, settings);
    front_for(job).inspect(|front| note_repeated_rows(job, front))
}

pub(super) fn front_for(job: Job<'_>) -> Result<Front, SolveError> {
    answer(job, Question::Front, |prepared| whole_front(prepared, job.settings))
}

pub(super) fn whole_front(prepared: &Prepared<'_>, settings: &Settings) -> Result<Front, SolveError> {
    if prepared.is_quadratic() {
        return quadratic::front(prepared, settings);
    }
    let (presolved, algorithm) = (prepared.presolved, prepared.algorithm);
    let mut front =
        drive(prepared, &presolved.model, settings, (Question::Front, algorithm), &mut |run, portfolio, front| {
            let objectives = run.instance.objectives.iter().zip(&front.objectives);
            let mut ranges: Vec<(f64, f64)> =
                objectives.map(|(objective, axis)| objective.scaled_range(axis.range)).collect();
            let given = ranges.clone();
            let solver = &mut Solver::new(run).map_err(Abort::Unloaded)?;
            if let Some(part) = &mut front.shard {
                let whole = (part.clone(), ranges);
                (*part, ranges) = run_programs(portfolio, solver, |solver| {
                    solver.recalling(|solver| shards::narrow(solver, &presolved.constants, algorithm, whole.clone()))
                })?;
            }
            match settings.points {
                None => search(run, portfolio, solver, [&given, &ranges], front),
                Some(count) if algorithm == Algorithm::Sweep => {
                    biobjective::spread_points(portfolio, solver, &[ranges[0], ranges[1]], count, front)
                }
                Some(count) => few_points(portfolio, solver, (&ranges, count), front),
            }
        })?;
    // A total that its bound holds back misses its definition, which stood for it.
    if !front.missed_rows.is_empty() && prepared.presolved.has_eliminated() {
        front.restate(&prepared.presolved.original.objectives);
    }
    Ok(front)
}

/// Runs the portfolio on the bound sets that suit its algorithm. A partial shard may give more than its own `ranges`.
fn search(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    [given, ranges]: [&[(f64, f64)]; 2],
    front: &mut Front,
) -> Result<Termination, Abort> {
    let cones = ConeSearch::new(run, given, ranges);
    let company = Some(&cones).filter(|_| ranges.len() > 2 && portfolio.has(Method::GapLimited));
    let end = match portfolio.algorithm {
        Algorithm::Boxes if ranges.len() == 2 && portfolio.has(Method::GapLimited) => {
            let outline = Run { gap: if run.gap >= least_gap(run) { run.gap } else { 0.0 }, ..*run };
            let plane = PlaneSearch::new(&outline, portfolio, &[ranges[0], ranges[1]]);
            let search = FineSteps { run, plane, boxes: DiscreteSearch::new(run, ranges) };
            enumeration::beside((search, None), portfolio, solver, ranges, front)
        }
        Algorithm::Boxes | Algorithm::Diagram | Algorithm::Packing => {
            enumeration::beside((DiscreteSearch::new(run, ranges), company), portfolio, solver, ranges, front)
        }
        Algorithm::Polytope => mixed::whole_front(run, (portfolio, company), solver, ranges, front),
        _ => biobjective::whole_front(run, portfolio, solver, &[ranges[0], ranges[1]], front),
    };
    cones.conclude(end, front)
}

/// So many points for any number of objectives; or the exact front, if that has no more.
fn few_points(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    (ranges, count): (&[(f64, f64)], usize),
    front: &mut Front,
) -> Result<Termination, Abort> {
    if let Some(k) = ranges.iter().position(|range| range.0.is_finite()) {
        return Err(Abort::good_side_of_range("a number of points", &front.objectives[k].name));
    }
    let (run, mut whole) = (solver.run, front.clone());
    let sample = spread::sample(portfolio, solver, ranges, count)?;
    let spread =
        Restarted::new(front, |solver, front| spread::spread_points(solver, ranges, count, sample.as_ref(), front));
    if spread.run(portfolio, solver, front)? == Termination::Points {
        return Ok(Termination::Points);
    }
    // Only an exact method can call so few points the whole front.
    let end = search(&Run { gap: 0.0, ..run }, portfolio, solver, [ranges; 2], &mut whole);
    let is_all = whole.pieces.len() <= count
        && whole.pieces.iter().all(|piece| piece.vertices.len() == 1)
        && run.bands.wanted.get().is_none();
    let is_replaced = front.pieces.is_empty() || (is_complete(&end) && is_all);
    if !is_replaced {
        return Ok(Termination::Points);
    }
    *front = whole;
    end
}
