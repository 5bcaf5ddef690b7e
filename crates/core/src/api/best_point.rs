//! The best nondominated point for a weighted sum in the objectives' good directions, under caps.

use std::sync::Arc;

use parking_lot::Mutex;

use super::drive::{drive, with_all_solutions};
use super::prepared::{Job, answer};
use super::quadratic;
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Termination};
use crate::error::SolveError;
use crate::front::{Front, Solution};
use crate::instance::{Assignment, Instance, Point};
use crate::portfolio::{Question, run_programs};

/// A result with that point as its piece, if there is one. The caps are the bad ends of the job's ranges.
///
/// The weights are on the values as the model states them, and the sum is maximised. Only the start's integer values count.
pub(super) fn best_point(job: Job<'_>, weights: &[f64], start: Option<&Solution>) -> Result<Front, SolveError> {
    answer(job, Question::Lexicographic, |prepared| {
        let (settings, case) = (with_all_solutions(job.settings), (Question::Lexicographic, prepared.algorithm));
        if prepared.is_quadratic() {
            return quadratic::best(prepared, &settings, weights);
        }
        drive(prepared, &prepared.presolved.model, &settings, case, &mut |run, portfolio, front| {
            let query = query(run.instance, weights, front);
            let start = start.map(|solution| assignment_of(run.instance, solution));
            let incumbent: Mutex<Option<Arc<Point>>> = Mutex::new(None);
            let turn = |solver: &mut Solver<'_>| {
                let result = solver.recalling(|solver| search(solver, &query, start.as_ref()));
                let mut incumbent = incumbent.lock();
                let found = solver.found.drain(..).filter(|point| query.holds(point, run.instance));
                *incumbent =
                    found.rev().chain(incumbent.take()).min_by(|a, b| query.value(a).total_cmp(&query.value(b)));
                result
            };
            let optimum = run_programs(portfolio, &mut Solver::new(run).map_err(Abort::Unloaded)?, turn);
            let point = optimum.clone().unwrap_or_else(|_| incumbent.into_inner());
            point.iter().for_each(|point| front.push_point(run.instance, point, optimum.is_ok()));
            optimum.map(|_| Termination::Complete)
        })
    })
}

fn query(instance: &Instance, weights: &[f64], front: &Front) -> Query {
    let scaled: Vec<f64> =
        weights.iter().zip(&instance.objectives).map(|(weight, own)| (weight * own.factor).abs()).collect();
    let largest = scaled.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let caps = instance.objectives.iter().zip(&front.objectives).map(|(own, axis)| own.scaled_range(axis.range).1);
    Query {
        ranges: caps.map(|cap| (f64::NEG_INFINITY, cap)).collect(),
        ..Query::new(&scaled.iter().map(|weight| weight / largest).collect::<Vec<f64>>())
    }
}

/// Presolve may have fixed some of the integers elsewhere.
fn assignment_of(instance: &Instance, solution: &Solution) -> Arc<Assignment> {
    let variables = instance.program.variables.iter().enumerate();
    let values = variables.map(|(column, own)| solution.value(column).max(own.lower).min(own.upper));
    Assignment::rounded(instance, &values.collect::<Vec<f64>>())
}

fn search(
    solver: &mut Solver<'_>,
    query: &Query,
    start: Option<&Arc<Assignment>>,
) -> Result<Option<Arc<Point>>, Abort> {
    let count = query.weights.len();
    solver.check_bounded_in(query, query.weights.iter().position(|&weight| weight > 0.0).unwrap_or(0))?;
    // With no integers, the slice is the whole program.
    let start = start.filter(|_| !solver.instance.integers.is_empty());
    let known = start.map(|own| solver.minimize_slice(own, query)).transpose()?.flatten();
    solver.found.extend(known.clone());
    let Some(mut best) = solver.minimize(query, known.as_ref())? else { return Ok(None) };
    // Only an objective with no weight can still improve while no other gets worse.
    for k in (0..count).filter(|&k| query.weights[k] == 0.0) {
        solver.found.push(best.clone());
        let cap = |own: usize| (f64::NEG_INFINITY, if own == k { f64::INFINITY } else { best.z[own] });
        let turn = Query { ranges: (0..count).map(cap).collect(), ..Query::only(k, count) };
        solver.check_bounded_in(&turn, k)?;
        best = solver.minimize(&turn, Some(&best))?.unwrap_or(best);
    }
    Ok(Some(best))
}
