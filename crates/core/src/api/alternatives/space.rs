//! The near-optimal space, as the hull of each quantity and its mirror.

use super::request::checked;
use crate::api::Backends;
use crate::api::drive::drive;
use crate::api::prepared::{Job, answer};
use crate::error::SolveError;
use crate::front::{Content, Front, Space};
use crate::methods::benson::near_optimal_space;
use crate::model::{Model, Objective, Sense};
use crate::numerics::ALL_VALUES;
use crate::portfolio::Question;
use crate::settings::{Settings, Slack, Solutions};

/// The facets of a hull with a given gap grow exponentially with its dimension.
const MOST_QUANTITIES: usize = 6;

/// In a larger model, the solutions of all vertices would take much of the time, and a pick is solved for anyway.
const MOST_VARIABLES_FOR_ALL_SOLUTIONS: usize = 10_000;

/// Finds the convex hull of some quantities, over all solutions that are within a slack of the optimum.
///
/// The model's first objective is the one that has the slack. Its one to six further objectives are the quantities, and
/// their senses do not count. Each vertex is a piece, and [`Content::Alternatives`] has the ranges. In a partial result,
/// no solution lies farther outside the hull in any quantity than [`Front::gap`] times its range.
pub fn alternatives<'a>(
    model: &Model,
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
    slack: Slack,
) -> Result<Front, SolveError> {
    let settings = checked(model, settings, slack)?;
    let is_large = model.variables.len() > MOST_VARIABLES_FOR_ALL_SOLUTIONS;
    let settings = &Settings { solutions: settings.solutions.or(is_large.then_some(Solutions::Some)), ..settings };
    let count = model.objectives.len() - 1;
    if !(1..=MOST_QUANTITIES).contains(&count) {
        return Err(SolveError::Settings(format!(
            "the near-optimal space takes from 1 to {MOST_QUANTITIES} quantities, and there are {count}"
        )));
    }
    let (mirrored, backends) = (with_mirrors(model), backends.into());
    let front = answer(Job::new(&mirrored, &backends, settings), Question::Alternatives, |prepared| {
        let case = (Question::Alternatives, prepared.algorithm);
        drive(prepared, &prepared.presolved.model, settings, case, &mut near_optimal_space)
    })?;
    Ok(without_mirrors(front, model))
}

/// Each quantity is minimised, and its mirror maximised.
fn with_mirrors(model: &Model) -> Model {
    let mut mirrored = model.clone();
    mirrored.objectives[1..].iter_mut().for_each(|quantity| quantity.sense = Sense::Min);
    let mirror =
        |own: &Objective| Objective { name: format!("the most {}", own.name), sense: Sense::Max, ..own.clone() };
    mirrored.objectives.extend(model.objectives[1..].iter().map(mirror));
    mirrored
}

fn without_mirrors(mut front: Front, model: &Model) -> Front {
    let count = model.objectives.len();
    front.objectives.truncate(count);
    front.objectives.iter_mut().zip(&model.objectives).for_each(|(axis, own)| axis.sense = own.sense);
    front.pieces.iter_mut().flat_map(|piece| &mut piece.vertices).for_each(|vertex| vertex.z.truncate(count));
    // The sense of an unbounded quantity says which way it goes.
    if let Some(k) = front.unbounded_objective.as_mut().filter(|k| **k > 0) {
        let (quantity, sense) = if *k < count { (*k, Sense::Min) } else { (*k + 1 - count, Sense::Max) };
        (*k, front.objectives[quantity].sense) = (quantity, sense);
    }
    let space = match front.content {
        Content::Alternatives(space) => space,
        _ => Space { ranges: vec![ALL_VALUES; count - 1], ..Space::default() },
    };
    let is_reachable = front.integers.is_empty() && !front.has_general_constraints;
    let content = Content::Alternatives(Space { is_reachable, ..space });
    Front { content, fingerprint: model.fingerprint(), absolute_gap: None, ..front }
}
