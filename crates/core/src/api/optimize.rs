//! The best point of a front for some weights.

use super::drive::{drive, with_all_solutions};
use super::prepared::{Job, Prepared, answer};
use super::solve::{front_for, whole_front};
use super::{Backends, quadratic, recompute};
use crate::analysis::{Choice, Preference, check_weights};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Termination};
use crate::error::SolveError;
use crate::front::{Content, Front, Optimum, Piece, Status, Vertex};
use crate::methods::discrete::best_point;
use crate::methods::enumeration;
use crate::methods::restarted::Restarted;
use crate::model::{Model, Objective, Sense};
use crate::numerics::{ALL_VALUES, dot, tidy};
use crate::portfolio::Question;
use crate::settings::{Algorithm, Settings, Solutions};

/// The variables of a linear program up to which every solution of its front is kept.
const LARGEST_KEPT: usize = 10_000;

/// Finds the nondominated point with the greatest weighted sum of the objectives, as the model states them.
///
/// The result has that point as its one piece, and the sum and its bound in [`Front::content`]. An algorithm for whole
/// fronts, a range, or a sum that has no bound over the dominated points makes it compute the front first.
pub fn optimize<'a>(
    model: &Model,
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
    weights: &[f64],
) -> Result<Front, SolveError> {
    optimum_for(Job::new(model, &backends.into(), settings), weights)
}

pub(super) fn optimum_for(job: Job<'_>, weights: &[f64]) -> Result<Front, SolveError> {
    answer(job, Question::Optimum, |prepared| best(prepared, &with_all_solutions(job.settings), weights))
}

fn best(prepared: &Prepared<'_>, settings: &Settings, weights: &[f64]) -> Result<Front, SolveError> {
    let (presolved, algorithm) = (&prepared.presolved, prepared.algorithm);
    let model = presolved.original;
    let needed = model.objectives.len();
    check_weights(weights, needed)?;
    let optimum = Optimum::new(weights.into());
    // This gap is on the sum, and not on a front.
    let mut whole = Settings { gap: 0.0, ..settings.clone() };
    if prepared.is_quadratic() {
        return best_of(quadratic::best(prepared, &whole, weights)?, optimum, |_, choice| Ok(choice));
    }
    if settings.algorithm.only_optimizes() && !settings.ranges.is_empty() {
        return Err(SolveError::Unsupported(format!("{algorithm} takes no range; auto and boxes do")));
    }
    if algorithm.only_optimizes() && settings.ranges.is_empty() {
        let posed = with_sum(&presolved.model, weights);
        let everything = vec![ALL_VALUES; needed];
        let mut is_whole_front = false;
        let mut front =
            drive(prepared, &posed, settings, (Question::Optimum, algorithm), &mut |run, portfolio, front| {
                front.content = Content::Optimum(optimum.clone());
                let search = Restarted::new(front, |solver, front| {
                    let mut optimum = optimum.clone();
                    let result = best_point(run, solver, (&posed, algorithm), &mut optimum, front);
                    front.content = Content::Optimum(optimum);
                    result.map(|()| Termination::Complete)
                });
                let solver = &mut Solver::new(run).map_err(Abort::Unloaded)?;
                let end = enumeration::beside((search, None), portfolio, solver, &everything, front);
                is_whole_front = end == Ok(Termination::Enumerated);
                end
            })?;
        if is_whole_front {
            front.content = Content::Front;
            return best_of(front, optimum, |_, choice| Ok(choice));
        }
        if front.unbounded_objective != Some(needed) {
            if front.content == Content::Front {
                front.content = Content::Optimum(optimum);
            }
            return Ok(front);
        }
        tracing::info!("the sum has no bound over the dominated points, so the whole front is computed");
        whole.algorithm = Algorithm::Auto;
        whole.time_limit = prepared.limits.remaining();
        return best_of(front_for(Job { model, settings: &whole, ..prepared.job })?, optimum, |_, choice| Ok(choice));
    }
    // The front of a large linear program has too many solutions to keep, and one is quick to find again.
    if model.variables.iter().all(|variable| !variable.integer) && model.variables.len() > LARGEST_KEPT {
        whole.solutions = Some(Solutions::Some);
    }
    best_of(whole_front(prepared, &whole)?, optimum, |front, choice| {
        let unlimited = Settings { time_limit: None, interrupt: Default::default(), ..settings.clone() };
        match choice.solution.is_whole() || front.status != Status::Complete {
            true => Ok(choice),
            false => recompute(model, front, &choice, prepared.job.backends.clone(), &unlimited),
        }
    })
}

fn with_sum(model: &Model, weights: &[f64]) -> Model {
    let mut name = String::from("the weighted sum");
    while model.objectives.iter().any(|objective| objective.name == name) {
        name.push('\'');
    }
    let mut sum = Objective::new(name, Sense::Max, Vec::new());
    for (objective, weight) in model.objectives.iter().zip(weights) {
        sum.add_multiple(objective, *weight);
    }
    let mut posed = model.clone();
    posed.objectives.push(sum);
    posed
}

/// Keeps only the best point of a front. In a partial one, proven pieces come first, and there is no bound.
fn best_of(
    mut front: Front,
    mut optimum: Optimum,
    complete: impl Fn(&Front, Choice) -> Result<Choice, SolveError>,
) -> Result<Front, SolveError> {
    let any_proven = front.pieces.iter().any(|piece| piece.proven);
    front.pieces.retain(|piece| piece.proven == any_proven);
    let best = front.choose(&[], &Preference::Weights(optimum.weights.clone()))?;
    let best = best.map(|choice| complete(&front, choice)).transpose()?;
    front.pieces = Vec::new();
    front.solutions = Vec::new();
    if let Some(best) = best {
        optimum.lower = tidy(dot(&optimum.weights, &best.z));
        optimum.attained = best.attained;
        front.pieces.push(Piece::new(vec![Vertex::new(best.z, !best.attained, 0)], any_proven));
        front.solutions.push(best.solution);
    }
    if front.status == Status::Complete {
        optimum.upper = optimum.lower;
    }
    front.content = Content::Optimum(optimum);
    front.void_gap();
    Ok(front)
}
