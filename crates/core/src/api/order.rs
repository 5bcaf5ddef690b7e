//! The lexicographic optimum.

use std::sync::Arc;

use super::Backends;
use super::drive::{drive, with_all_solutions};
use super::prepared::{Job, answer};
use super::quadratic;
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Termination};
use crate::error::SolveError;
use crate::front::{Content, Front, Level};
use crate::instance::Point;
use crate::methods::benson::walked_optimum;
use crate::methods::restarted::Restarted;
use crate::model::{Model, Objective, Sense};
use crate::numerics::ALL_VALUES;
use crate::portfolio::Question;
use crate::settings::{Order, Settings};

/// Optimises the objectives one after another, each without giving up more of those before it than the order allows.
///
/// The result has one piece, a nondominated point, and the order in [`Front::content`].
pub fn optimize_in_order<'a>(
    model: &Model,
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
    order: &Order,
) -> Result<Front, SolveError> {
    optimize_levels(Job::new(model, &backends.into(), settings), &order.levels(model)?)
}

pub(super) fn optimize_levels(job: Job<'_>, levels: &[Level]) -> Result<Front, SolveError> {
    let mut numbers = levels.iter().flat_map(|level| level.weights.iter().chain([&level.amount, &level.share]));
    if let Some(number) = numbers.find(|number| !(0.0..f64::INFINITY).contains(*number)) {
        return Err(SolveError::Settings(format!(
            "the order has the weight or tolerance {number}; each must be a number, 0 or more"
        )));
    }
    answer(job, Question::Lexicographic, |prepared| {
        if prepared.is_quadratic() {
            let front = quadratic::in_order(prepared, &with_all_solutions(job.settings), levels)?;
            return Ok(Front { content: Content::Lexicographic(levels.into()), ..front });
        }
        let (posed, places) = with_sums(&prepared.presolved.model, levels);
        let (settings, case) = (with_all_solutions(job.settings), (Question::Lexicographic, prepared.algorithm));
        let mut front = drive(prepared, &posed, &settings, case, &mut |run, portfolio, front| {
            let solver = &mut Solver::new(run).map_err(Abort::Unloaded)?;
            let is_one_program =
                matches!(places[..], [(0, _)]) && front.objectives.iter().all(|axis| axis.range == ALL_VALUES);
            if is_one_program && let Some((point, _)) = walked_optimum(portfolio, solver)? {
                front.push_point(run.instance, &point, true);
                return Ok(Termination::Complete);
            }
            let method = Restarted::new(front, |solver, front| {
                let mut best = None;
                let result = solver.recalling(|solver| search(solver, (levels, &places), front, &mut best));
                let is_worth_giving = matches!(result, Ok(()) | Err(Abort::Stopped | Abort::Failed(_)));
                let best = best.or_else(|| solver.found.pop()).filter(|_| is_worth_giving);
                best.iter().for_each(|point| front.push_point(run.instance, point, result.is_ok()));
                result.map(|()| Termination::Complete)
            });
            method.run(portfolio, solver, front)
        })?;
        front.stats.algorithm = "lexicographic".into();
        front.content = Content::Lexicographic(levels.into());
        Ok(front)
    })
}

fn members(level: &Level) -> impl Iterator<Item = usize> {
    (0..level.weights.len()).filter(|&k| level.weights[k] > 0.0)
}

/// The model with a further objective for each level that is a sum. Each level gets its objective's index and weight.
fn with_sums(model: &Model, levels: &[Level]) -> (Model, Vec<(usize, f64)>) {
    let mut posed = model.clone();
    let place = |level: &Level| {
        if let [only] = members(level).collect::<Vec<usize>>()[..] {
            return (only, level.weights[only]);
        }
        let name =
            posed.objectives.iter().fold(String::from("the sum of"), |name, objective| name + " " + &objective.name);
        let mut sum = Objective::new(name, Sense::Min, Vec::new());
        for k in members(level) {
            sum.add_multiple(&model.objectives[k], model.objectives[k].sense.sign() * level.weights[k]);
        }
        posed.objectives.push(sum);
        (posed.objectives.len() - 1, 1.0)
    };
    let places = levels.iter().map(place).collect();
    (posed, places)
}

fn search(
    solver: &mut Solver<'_>,
    (levels, places): (&[Level], &[(usize, f64)]),
    front: &Front,
    best: &mut Option<Arc<Point>>,
) -> Result<(), Abort> {
    let objectives = &solver.instance.objectives;
    let mut caps = vec![ALL_VALUES; objectives.len()];
    for ((cap, objective), axis) in caps.iter_mut().zip(objectives).zip(&front.objectives) {
        *cap = objective.scaled_range(axis.range);
        if cap.0.is_finite() {
            return Err(Abort::good_side_of_range("an order", &axis.name));
        }
    }
    let is_restricted = caps.iter().any(|cap| cap.1.is_finite());
    // The last level has none to give anything up to. A second pass takes back what was allowed and not needed.
    let allowing = levels.iter().zip(places).enumerate().map(|(index, step)| (step, index + 1 < levels.len()));
    let is_loose = levels.iter().any(|level| level.amount > 0.0 || level.share > 0.0);
    let taking_back =
        levels.iter().zip(places).take(if is_loose { levels.len() - 1 } else { 0 }).map(|step| (step, false));
    for ((level, &(k, weight)), allows) in allowing.chain(taking_back) {
        let query = Query { ranges: caps.clone(), ..Query::only(k, objectives.len()) };
        solver.check_bounded_in(&query, members(level).next().unwrap_or(0))?;
        let Some(point) = solver.minimize(&query, best.as_ref())? else {
            let is_solvable = is_restricted && solver.has_solution()?;
            solver.found.clear();
            return if is_solvable { Ok(()) } else { Err(Abort::Infeasible) };
        };
        let allowance = (level.amount / weight).max(level.share * objectives[k].in_model_units(point.z[k]).abs());
        caps[k].1 = caps[k].1.min(objectives[k].last_value_within(point.z[k], if allows { allowance } else { 0.0 }));
        *best = Some(point);
    }
    Ok(())
}
