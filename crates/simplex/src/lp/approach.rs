//! The first part of a long solve: to about the optimum, with perturbed costs and the tolerances that solvers usually have.
//!
//! Wide tolerances let the ratio tests choose larger pivots, and spare most refreshes. Nothing is concluded from this part.
//!
//! Its phase 1 gives every variable the bounds 0, or 1 on a side where it has none. Any basis of that program is dual
//! feasible, and its optimum has as few wrong signs as can be had.
//!
//! Reference: A. Koberstein and U. H. Suhl, "Progress in the dual simplex method for large scale LP problems: practical
//! dual phase 1 algorithms", Computational Optimization and Applications 37, 49–65, 2007.

use super::Lp;
use super::perturbation::Shift;
use super::progress::{Solve, Stage};
use super::thresholds::FAR_BOUND;
use crate::halt::Halt;

/// A program with fewer rows is solved quickly in any way.
const FEWEST_ROWS: usize = 200;

/// So is one with fewer violations and wrong signs together.
const FEWEST_FAULTS: usize = 50;

/// With fewer wrong signs, phase 1 would cost more than the primal method at the end.
const FEWEST_FOR_PHASE_ONE: usize = 10;

/// A free variable's bounds in phase 1. They are wide, so that it enters the basis early.
const FREE_REACH: f64 = 1000.0;

impl Lp {
    pub(super) fn is_far_from_optimal(&self) -> bool {
        if !self.options.perturbation || (self.matrix.height < FEWEST_ROWS && !self.matrix.is_sparse) {
            return false;
        }
        let is_faulty = |&variable: &usize| {
            self.state.violation(variable) > self.primal_tolerance()
                || self.state.improvement(variable) > self.dual_tolerance()
        };
        self.pivots == 0 || (0..self.matrix.size()).filter(is_faulty).nth(FEWEST_FAULTS).is_some()
    }

    pub(super) fn widen_tolerances(&mut self) {
        self.is_rough = true;
        self.violated.forget();
    }

    pub(super) fn narrow_tolerances(&mut self) {
        self.is_rough = false;
        self.noise_floor = 0.0;
        self.state.health.dual_feasible = false;
    }

    /// Leaves fresh numbers for the rounds with the strict tolerances.
    pub(super) fn end_approach(&mut self, solve: &mut Solve) -> Result<(), Halt> {
        self.narrow_tolerances();
        solve.stage = Stage::Round;
        self.refresh()
    }

    /// Perturbs the costs, and sets the bounds of phase 1 if that is needed.
    pub(super) fn begin_approach(&mut self, solve: &mut Solve) -> Result<(), Halt> {
        self.widen_tolerances();
        solve.true_costs = Some(self.cost.clone());
        self.shift_costs(Shift::Perturb);
        let is_wrong = |&variable: &usize| self.state.improvement(variable) > self.dual_tolerance();
        if (0..self.matrix.size()).filter(is_wrong).nth(FEWEST_FOR_PHASE_ONE).is_none() {
            solve.stage = Stage::RoughDual;
            return Ok(());
        }
        let state = &mut self.state;
        solve.stage = Stage::PhaseOne([state.value.clone(), state.lower.clone(), state.upper.clone()]);
        for (lower, upper) in state.lower.iter_mut().zip(state.upper.iter_mut()) {
            let reach = FAR_BOUND.max(2.0 * 0f64.max(*lower).min(*upper).abs());
            (*lower, *upper) = match (lower.abs() <= reach, upper.abs() <= reach) {
                (true, true) => (0.0, 0.0),
                (true, false) => (0.0, 1.0),
                (false, true) => (-1.0, 0.0),
                (false, false) => (-FREE_REACH, FREE_REACH),
            };
        }
        state.value.fill(0.0);
        self.place_nonbasics();
        self.compute_values()
    }
}
