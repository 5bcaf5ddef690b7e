//! Questions about a model with convex quadratic objectives and linear rows.
//!
//! | The model has | Method |
//! |---|---|
//! | One quadratic objective and one linear | `arcs`: the exact front |
//! | More, and no integers | `hull`: weighted sums, to a gap |
//! | More, with integers | `branching`: the same for each node and each slice |

mod arcs;
mod branching;
mod curved;
mod hull;
mod plane;
mod session;
mod sum;

use super::prepared::Prepared;
use crate::error::SolveError;
use crate::front::{Front, Level};
use crate::settings::{Algorithm, Settings};
use session::Session;

/// The front, or as much of it as the settings ask for.
pub(super) fn front(prepared: &Prepared<'_>, settings: &Settings) -> Result<Front, SolveError> {
    Session::new(prepared, settings)?.run(|session, front| match prepared.algorithm {
        Algorithm::CriticalLine => arcs::whole(session, front),
        _ if front.integers.is_empty() => hull::whole(session, front),
        _ => branching::whole(session, front),
    })
}

/// A part of the front that holds its greatest weighted sum.
pub(super) fn best(prepared: &Prepared<'_>, settings: &Settings, weights: &[f64]) -> Result<Front, SolveError> {
    let objectives = prepared.job.model.objectives.iter().zip(weights);
    let costs: Vec<f64> = objectives.map(|(objective, weight)| -weight * objective.sense.sign()).collect();
    let is_restricted = settings.ranges.iter().any(|range| range.lower.is_finite() || range.upper.is_finite());
    match costs[..] {
        _ if !is_restricted && costs.iter().all(|&cost| cost > 0.0) => {
            Session::new(prepared, settings)?.run(|session, front| sum::least(session, &costs, front))
        }
        [a, b] if prepared.algorithm == Algorithm::CriticalLine && a * b == 0.0 && a + b > 0.0 => {
            Session::new(prepared, settings)?.run(|session, front| arcs::ends(session, &[usize::from(b > 0.0)], front))
        }
        _ => front(prepared, settings),
    }
}

/// A part of the front that holds the best and the worst value of each objective.
pub(super) fn extent(prepared: &Prepared<'_>, settings: &Settings) -> Result<Front, SolveError> {
    match prepared.algorithm {
        Algorithm::CriticalLine => {
            Session::new(prepared, settings)?.run(|session, front| arcs::ends(session, &[0, 1], front))
        }
        _ => front(prepared, settings),
    }
}

/// The lexicographic optimum.
pub(super) fn in_order(prepared: &Prepared<'_>, settings: &Settings, levels: &[Level]) -> Result<Front, SolveError> {
    let weights = levels.first().map_or(&[][..], |level| &level.weights);
    if weights.iter().all(|&weight| weight > 0.0) && levels.len() == 1 && settings.ranges.is_empty() {
        return Session::new(prepared, settings)?.run(|session, front| sum::least(session, weights, front));
    }
    match weights {
        &[a, b] if prepared.algorithm == Algorithm::CriticalLine && a * b == 0.0 => {
            Session::new(prepared, settings)?.run(|session, front| arcs::in_order(session, &levels[0], front))
        }
        _ => Err(SolveError::Unsupported(
            "with a quadratic objective, an order takes only one further objective, which is linear; give weights"
                .into(),
        )),
    }
}
