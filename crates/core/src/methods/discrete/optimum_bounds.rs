//! The best nondominated point for some weights: the bounds that DSA, DSA-m and Jorge's method close in on.
//!
//! The instance's last objective, the *loss*, is the weighted sum, turned so that it is minimised like the others.

use crate::bounds::discrete::{Lattice, LatticePoint};
use crate::engine::Abort;
use crate::engine::solver::Solver;
use crate::numerics::{DATA, ROUNDING};

pub(super) struct OptimumBounds<'a> {
    pub lattice: &'a Lattice<'a>,
    /// The objective that is the loss.
    pub loss: usize,
    /// The weight of each objective, in its good direction.
    pub preferences: Vec<f64>,
    /// The best nondominated outcome so far.
    pub incumbent: Option<LatticePoint>,
    /// No nondominated point that is still to be found has a smaller loss.
    pub least: f64,
    pub checks: usize,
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
        self.lattice.run.report(0.0, self.checks);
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
        let gap = self.lattice.run.gap * (objective.in_model_units(loss) / objective.factor).abs();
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
