//! The best nondominated point for some weights, by DSA, DSA-m or Jorge's method.

use super::dsa::{dsa, dsa_m};
use super::jorge::jorge;
use super::optimum_bounds::OptimumBounds;
use crate::bounds::discrete::Lattice;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::front::{Front, Optimum};
use crate::model::Model;
use crate::numerics::tidy;
use crate::settings::Algorithm;

/// `posed` is the model with the weighted sum as its last objective.
pub(crate) fn best_point(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    (posed, algorithm): (&Model, Algorithm),
    optimum: &mut Optimum,
    front: &mut Front,
) -> Result<(), Abort> {
    let loss = optimum.weights.len();
    let lattice = Lattice::new(run, solver, loss)?;
    solver.check_bounded(loss)?;
    let preferences =
        optimum.weights.iter().zip(&posed.objectives).map(|(weight, objective)| -objective.sense.sign() * weight);
    let mut search = OptimumBounds {
        lattice: &lattice,
        loss,
        preferences: preferences.collect(),
        incumbent: None,
        least: f64::NEG_INFINITY,
        checks: 0,
    };
    let result = solver.recalling(|solver| match algorithm {
        Algorithm::Dsa => dsa(&mut search, solver),
        Algorithm::Jorge => jorge(&mut search, solver, posed),
        _ => dsa_m(&mut search, solver),
    });
    let result = result.and_then(|()| lattice.confirm(solver));
    let objective = &run.instance.objectives[loss];
    let is_sound = !matches!(result, Err(Abort::Failed(_)));
    if let Some(outcome) = &search.incumbent {
        front.push_point(run.instance, &outcome.point, is_sound);
        optimum.lower = tidy(objective.in_model_units(outcome.point.z[loss]));
    }
    if is_sound {
        let is_exact = result.is_ok() && run.gap == 0.0;
        let bound = tidy(objective.in_model_units(search.least)).max(optimum.lower);
        optimum.upper = if is_exact { optimum.lower } else { bound };
    }
    result
}
