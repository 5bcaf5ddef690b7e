//! Small random changes that break ties: to the costs for the dual method, and to the bounds for the primal.

use std::iter::once;

use super::Lp;
use super::progress::TrueBounds;
use super::thresholds::{BOUND_PERTURBATION, PERTURBATION, ROUGH_PERTURBATION};

/// What [`Lp::shift_costs`] does to the reduced costs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shift {
    /// Moves each one a little towards its right sign.
    Perturb,
    /// Gives each wrong one the right sign.
    Mend,
    /// Both.
    All,
}

impl Lp {
    /// The true costs must have been saved.
    pub(super) fn shift_costs(&mut self, shift: Shift) {
        let size = if self.is_rough { ROUGH_PERTURBATION } else { PERTURBATION };
        for variable in 0..self.matrix.size() {
            let state = &self.state;
            if state.basis.is_basic(variable) || (shift == Shift::Mend && state.improvement(variable) == 0.0) {
                continue;
            }
            let value = state.value[variable];
            let cost = state.reduced_cost[variable];
            let margin = size * (1.0 + self.random.f64()) * (1.0 + cost.abs());
            let shifted = match (value > state.lower[variable], value < state.upper[variable], shift) {
                (false, false, _) | (true, true, Shift::Perturb) => continue,
                (false, true, Shift::Perturb) => cost + margin,
                (true, false, Shift::Perturb) => cost - margin,
                (false, true, _) => cost.max(0.0) + margin,
                (true, false, _) => cost.min(0.0) - margin,
                (true, true, _) => 0.0,
            };
            self.set_reduced_cost(variable, shifted);
        }
        self.state.health.dual_feasible |= shift != Shift::Perturb;
        self.stalled = 0;
    }

    /// Changes the costs, so that one nonbasic variable's reduced cost changes and no other does.
    pub(super) fn set_reduced_cost(&mut self, variable: usize, to: f64) {
        let change = to - std::mem::replace(&mut self.state.reduced_cost[variable], to);
        match variable.checked_sub(self.matrix.width) {
            Some(row) => self.matrix.add_rows(&mut self.cost, once((row, change)), &mut self.work.terms),
            None => self.cost[variable] += change,
        }
    }

    /// Moves each bound away that a basic variable rests on. Returns whether there was any.
    pub(super) fn perturb_bounds(&mut self, saved: &mut TrueBounds) -> bool {
        let tolerance = self.primal_tolerance();
        let before = saved.len();
        let state = &mut self.state;
        for variable in (0..self.matrix.size()).filter(|&variable| state.basis.is_basic(variable)) {
            let (value, lower, upper) = (state.value[variable], state.lower[variable], state.upper[variable]);
            // A fixed variable leaves the basis once, and never comes back.
            if lower == upper || (value - lower).min(upper - value) > tolerance {
                continue;
            }
            saved.push((variable, lower, upper));
            let margin = BOUND_PERTURBATION * tolerance * (1.0 + self.random.f64()) * (1.0 + value.abs());
            if value - lower <= tolerance {
                state.lower[variable] = value.min(lower) - margin;
            } else {
                state.upper[variable] = value.max(upper) + margin;
            }
        }
        saved.len() > before
    }

    /// The basic values are out of date afterwards.
    pub(super) fn restore_bounds(&mut self, saved: &TrueBounds) {
        let state = &mut self.state;
        for &(variable, lower, upper) in saved.iter().rev() {
            state.lower[variable] = lower;
            state.upper[variable] = upper;
            if !state.basis.is_basic(variable) {
                state.value[variable] = state.value[variable].max(lower).min(upper);
            }
        }
    }
}
