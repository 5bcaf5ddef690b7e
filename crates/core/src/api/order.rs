//! The lexicographic optimum.

use std::sync::Arc;

use super::choice::Question;
use super::drive::{drive, with_all_solutions};
use super::prepared::answer;
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::error::SolveError;
use crate::instance::Point;
use crate::model::{Model, Objective, Sense};
use crate::oracle::Backend;
use crate::result::{Content, Front, Level};
use crate::settings::{Order, Settings};

/// Optimises the objectives one after another, each without giving up more of those before it than the order allows.
///
/// The result has one piece, a nondominated point, and the order in [`Front::content`].
pub fn optimize_in_order(
    model: &Model,
    backend: &dyn Backend,
    settings: &Settings,
    order: &Order,
) -> Result<Front, SolveError> {
    optimize_levels(model, backend, settings, &order.levels(model)?)
}

pub(super) fn optimize_levels(
    model: &Model,
    backend: &dyn Backend,
    settings: &Settings,
    levels: &[Level],
) -> Result<Front, SolveError> {
    let mut numbers = levels.iter().flat_map(|level| level.weights.iter().chain([&level.amount, &level.share]));
    if let Some(number) = numbers.find(|number| !(0.0..f64::INFINITY).contains(*number)) {
        return Err(SolveError::Settings(format!(
            "the order has the weight or tolerance {number}; each must be a number, 0 or more"
        )));
    }
    answer(model, settings, Question::Lexicographic, |prepared| {
        let (posed, places) = with_sums(&prepared.presolved.model, levels);
        let mut front =
            drive(prepared, &posed, backend, &with_all_solutions(settings), prepared.algorithm, |run, front| {
                front.content = Content::Lexicographic(levels.into());
                Solver::during(run, front, |solver, front| {
                    let mut best = None;
                    let result = solver.recalling(|solver| search(run, solver, (levels, &places), front, &mut best));
                    let best = best
                        .or_else(|| solver.found.pop())
                        .filter(|_| matches!(result, Ok(()) | Err(Abort::Stopped | Abort::Failed(_))));
                    best.iter().for_each(|point| front.push_point(run.instance, point, result.is_ok()));
                    result
                })
            })?;
        front.stats.algorithm = "lexicographic".into();
        front.content = Content::Lexicographic(levels.into());
        Ok(front)
    })
}

fn members(level: &Level) -> impl Iterator<Item = usize> {
    (0..level.weights.len()).filter(|&k| level.weights[k] > 0.0)
}

/// The model with a further objective for each level that is a sum. Each level gets the index of its objective, and its weight.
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
            let (objective, weight) = (&model.objectives[k], model.objectives[k].sense.sign() * level.weights[k]);
            sum.terms.extend(objective.terms.iter().map(|&(column, value)| (column, weight * value)));
            sum.constant += weight * objective.constant;
        }
        posed.objectives.push(sum);
        (posed.objectives.len() - 1, 1.0)
    };
    let places = levels.iter().map(place).collect();
    (posed, places)
}

fn search(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    (levels, places): (&[Level], &[(usize, f64)]),
    front: &Front,
    best: &mut Option<Arc<Point>>,
) -> Result<(), Abort> {
    let objectives = &run.instance.objectives;
    let mut caps = vec![(f64::NEG_INFINITY, f64::INFINITY); objectives.len()];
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
            let is_solvable = is_restricted && solver.minimize(&Query::new(&vec![0.0; caps.len()]), None)?.is_some();
            solver.found.clear();
            return if is_solvable { Ok(()) } else { Err(Abort::Infeasible) };
        };
        let allowance = (level.amount / weight).max(level.share * objectives[k].in_model_units(point.z[k]).abs());
        caps[k].1 = caps[k].1.min(objectives[k].last_value_within(point.z[k], if allows { allowance } else { 0.0 }));
        *best = Some(point);
    }
    Ok(())
}
