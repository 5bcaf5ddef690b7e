//! The best and the worst value of each objective over a front.

use super::Backends;
use super::drive::{drive, with_all_solutions};
use super::prepared::{Job, Prepared, answer};
use super::quadratic;
use super::solve::whole_front;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Termination};
use crate::error::SolveError;
use crate::front::{Content, Front, Piece, Status, Vertex};
use crate::methods::discrete::Nadir;
use crate::methods::restarted::Restarted;
use crate::methods::{biobjective, enumeration};
use crate::model::Model;
use crate::numerics::ALL_VALUES;
use crate::portfolio::Question;
use crate::settings::{Algorithm, Settings};

/// Finds the ideal point and the nadir point, as the two pieces of a result: see [`Content::IdealAndNadir`].
///
/// With two objectives or discrete ones, and no range, it does not list the front. With a range, they are that part's.
pub fn nadir<'a>(model: &Model, backends: impl Into<Backends<'a>>, settings: &Settings) -> Result<Front, SolveError> {
    nadir_for(Job::new(model, &backends.into(), settings))
}

pub(super) fn nadir_for(job: Job<'_>) -> Result<Front, SolveError> {
    answer(job, Question::Nadir, |prepared| extremes(prepared, &with_all_solutions(job.settings)))
}

fn extremes(prepared: &Prepared<'_>, settings: &Settings) -> Result<Front, SolveError> {
    let (model, algorithm) = (&prepared.presolved.model, prepared.algorithm);
    let is_free_to_choose = settings.algorithm == Algorithm::Auto && model.continuous_objective().is_none();
    let mut front = if prepared.is_quadratic() {
        extremes_of(quadratic::extent(prepared, settings)?)
    } else if (algorithm == Algorithm::Boxes || is_free_to_choose) && settings.ranges.is_empty() {
        let everything = vec![ALL_VALUES; model.objectives.len()];
        let mut is_whole_front = false;
        let front =
            drive(prepared, model, settings, (Question::Nadir, Algorithm::Boxes), &mut |run, portfolio, front| {
                let (solver, nadir) = (&mut Solver::new(run).map_err(Abort::Unloaded)?, Nadir::new(run));
                front.content = Content::IdealAndNadir;
                let search =
                    Restarted::new(front, |solver, front| nadir.find(solver, front).map(|()| Termination::Complete));
                let end = enumeration::beside((search, None), portfolio, solver, &everything, front);
                is_whole_front = end == Ok(Termination::Enumerated);
                end
            })?;
        if is_whole_front { extremes_of(front) } else { front }
    } else if settings.algorithm == Algorithm::Auto && model.objectives.len() == 2 && settings.ranges.is_empty() {
        drive(prepared, model, settings, (Question::Nadir, algorithm), &mut |run, _, front| {
            front.stats.algorithm = "lexicographic".into();
            let solver = &mut Solver::new(run).map_err(Abort::Unloaded)?;
            biobjective::ideal_and_nadir(solver, front).map(|()| Termination::Complete)
        })?
    } else {
        extremes_of(whole_front(prepared, settings)?)
    };
    front.content = Content::IdealAndNadir;
    Ok(front)
}

fn extremes_of(mut front: Front) -> Front {
    let pieces = std::mem::take(&mut front.pieces);
    let solutions = std::mem::take(&mut front.solutions);
    for direction in [1.0, -1.0].into_iter().filter(|_| !pieces.is_empty()) {
        let mut z = Vec::new();
        let first = front.solutions.len();
        for (k, axis) in front.objectives.iter().enumerate() {
            let key = |vertex: &Vertex| direction * axis.sense.sign() * vertex.z[k];
            let extreme = pieces.iter().flat_map(|piece| &piece.vertices).min_by(|a, b| key(a).total_cmp(&key(b)));
            z.extend(extreme.map(|vertex| vertex.z[k]));
            front.solutions.extend(extreme.map(|vertex| solutions[vertex.solution].clone()));
        }
        front.pieces.push(Piece::new(vec![Vertex::new(z, false, first)], front.status == Status::Complete));
    }
    front.void_gap();
    front
}
