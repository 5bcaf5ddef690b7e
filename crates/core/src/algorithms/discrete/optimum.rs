//! The best nondominated point for some weights: the bounds that DSA, DSA-m and Jorge's method close in on.
//!
//! The instance's last objective, the *loss*, is the weighted sum, turned so that it is minimised like the others.

use super::dsa::{dsa, dsa_m};
use super::jorge::jorge;
use super::lattice::{Lattice, LatticePoint};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::model::Model;
use crate::numerics::{DATA, ROUNDING, tidy};
use crate::result::{Front, Optimum};
use crate::settings::{Algorithm, Progress};

pub(super) struct OptimumBounds<'a> {
    pub lattice: &'a Lattice<'a>,
    /// The objective that is the loss.
    pub loss: usize,
    /// The weight of each objective, in its good direction.
    pub preferences: Vec<f64>,
    /// The best nondominated outcome so far.
    incumbent: Option<LatticePoint>,
    /// No nondominated point that is still to be found has a smaller loss.
    least: f64,
    checks: usize,
}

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
    solver.check_bounded(run, loss)?;
    let preferences =
        optimum.weights.iter().zip(&posed.objectives).map(|(weight, objective)| -objective.sense.sign() * weight);
    let mut optimum_bounds = OptimumBounds {
        lattice: &lattice,
        loss,
        preferences: preferences.collect(),
        incumbent: None,
        least: f64::NEG_INFINITY,
        checks: 0,
    };
    let result = solver.recalling(|solver| match algorithm {
        Algorithm::Dsa => dsa(&mut optimum_bounds, solver),
        Algorithm::Jorge => jorge(&mut optimum_bounds, solver, posed, &mut front.stats),
        _ => dsa_m(&mut optimum_bounds, solver),
    });
    let result = result.and_then(|()| lattice.confirm(solver));
    let objective = &run.instance.objectives[loss];
    let is_sound = !matches!(result, Err(Abort::Failed(_)));
    if let Some(outcome) = &optimum_bounds.incumbent {
        front.push_point(run.instance, &outcome.point, is_sound);
        optimum.lower = tidy(objective.in_model_units(outcome.point.z[loss]));
    }
    if is_sound {
        let is_exact = result.is_ok() && run.settings.gap == 0.0;
        optimum.upper = if is_exact {
            optimum.lower
        } else {
            tidy(objective.in_model_units(optimum_bounds.least)).max(optimum.lower)
        };
    }
    result
}

impl OptimumBounds<'_> {
    /// DSA's weights for the nondominance check, which favour what the sum favours.
    pub fn check_weights(&self) -> Vec<f64> {
        let least = self.preferences.iter().copied().fold(f64::INFINITY, f64::min);
        self.preferences.iter().map(|preference| preference - least + 1.0).collect()
    }

    /// The nondominance check: a nondominated outcome that is nowhere worse than this one. It may become the incumbent.
    /// The weights are for the model's units.
    pub fn check(
        &mut self,
        solver: &mut Solver<'_>,
        outcome: &LatticePoint,
        weights: &[f64],
    ) -> Result<LatticePoint, Abort> {
        let objectives = &self.lattice.run.instance.objectives;
        let weights: Vec<f64> =
            weights.iter().zip(objectives).map(|(weight, objective)| weight * objective.factor.abs()).collect();
        let found = self.lattice.dominating(solver, outcome, &weights)?;
        if self.incumbent.as_ref().is_none_or(|incumbent| found.point.z[self.loss] < incumbent.point.z[self.loss]) {
            self.incumbent = Some(found.clone());
        }
        self.checks += 1;
        if let Some(observer) = &self.lattice.run.settings.observer {
            observer(Progress { proven: 0.0, pieces: self.checks, gap: None });
        }
        Ok(found)
    }

    /// Records that what is still to be found has at least this loss.
    pub fn raise(&mut self, least: f64) {
        self.least = self.least.max(least);
    }

    /// The greatest loss that is still worth finding: better than the incumbent's by the gap, and by a step if there is one.
    pub fn cap(&self) -> f64 {
        let Some(incumbent) = &self.incumbent else { return f64::INFINITY };
        let objective = &self.lattice.run.instance.objectives[self.loss];
        let loss = incumbent.point.z[self.loss];
        let gap = self.lattice.run.settings.gap * (objective.in_model_units(loss) / objective.factor).abs();
        match self.step() {
            Some(step) => loss - step * (gap / step + 1.0).floor(),
            None => loss - gap + ROUNDING * incumbent.point.magnitude(&objective.costs),
        }
    }

    fn step(&self) -> Option<f64> {
        let objective = &self.lattice.run.instance.objectives[self.loss];
        objective.step.filter(|&step| objective.terms.iter().all(|term| step >= DATA.sqrt() * term.1.abs()))
    }

    pub fn is_worth_finding(&self, loss: f64) -> bool {
        loss <= self.cap() + self.step().map_or(0.0, |step| step / 2.0)
    }

    /// Whether the incumbent is within the gap.
    pub fn is_closed(&self) -> bool {
        let is_met = self.incumbent.as_ref().is_some_and(|incumbent| incumbent.point.z[self.loss] <= self.least);
        is_met || !self.is_worth_finding(self.least)
    }

    /// Records that nothing worth finding is left.
    pub fn close(&mut self) {
        self.raise(self.cap() + self.step().unwrap_or(0.0));
    }
}
