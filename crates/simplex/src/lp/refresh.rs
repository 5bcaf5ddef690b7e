//! Recomputes from the matrix what pivots only update.

use super::Lp;
use super::thresholds::{
    LARGEST_AGE, LARGEST_DRIFT, LARGEST_SPARSE_DRIFT, NOISE, RELATIVE_DRIFT, ROUGH_TOLERANCE, WORN_RESIDUAL,
};
use crate::factor::SINGULAR;
use crate::halt::Halt;
use crate::simd;

impl Lp {
    pub(super) fn has_drifted(&self) -> bool {
        let health = self.state.health;
        let is_old = match self.matrix.is_sparse {
            true => self.state.basis.needs_rebuilding(),
            false => health.age > LARGEST_AGE && health.age.pow(2) > 16 * self.matrix.size(),
        };
        is_old || health.drift > self.largest_drift()
    }

    pub(super) fn largest_drift(&self) -> f64 {
        if self.is_rough {
            return ROUGH_TOLERANCE;
        }
        (RELATIVE_DRIFT * self.state.health.largest_value).clamp(LARGEST_DRIFT, LARGEST_SPARSE_DRIFT)
    }

    pub(super) fn is_fresh(&self) -> bool {
        self.state.basis.updates() == 0 && self.state.health.age == 0
    }

    /// Refreshes ahead of need, so that the copies of this state do not each have to.
    pub(crate) fn refresh_if_ageing(&mut self) -> Result<(), Halt> {
        let health = self.state.health;
        if health.drift > self.largest_drift() / 4.0 || health.age > LARGEST_AGE / 2 { self.refresh() } else { Ok(()) }
    }

    /// Recomputes values and reduced costs, from a new inverse if the old one is worn.
    pub(crate) fn refresh(&mut self) -> Result<(), Halt> {
        self.renew_worn_inverse()?;
        self.compute_reduced_costs();
        self.compute_values()
    }

    /// Recomputes everything.
    pub(super) fn refresh_fully(&mut self) -> Result<(), Halt> {
        self.state.health.residual = f64::INFINITY;
        self.refresh()
    }

    pub(super) fn renew_worn_inverse(&mut self) -> Result<(), Halt> {
        let basis = &self.state.basis;
        if basis.needs_rebuilding() || (basis.updates() > 0 && self.state.health.residual > WORN_RESIDUAL) {
            self.rebuild_basis(&self.basic_flags())?;
        }
        self.state.health.residual = 0.0;
        Ok(())
    }

    pub(super) fn basic_flags(&self) -> Vec<bool> {
        (0..self.matrix.size()).map(|variable| self.state.basis.is_basic(variable)).collect()
    }

    pub(super) fn rebuild_basis(&mut self, basic: &[bool]) -> Result<(), Halt> {
        self.rebuild_with_pivots_over(SINGULAR, basic)
    }

    /// A variable with no pivot over this share of its column depends on the others. It stays out, and a logical stays in.
    pub(super) fn rebuild_with_pivots_over(&mut self, singular: f64, basic: &[bool]) -> Result<(), Halt> {
        self.state.health.dual_feasible = false;
        let result = self.state.basis.rebuild(&self.matrix, &mut self.work, basic, singular, &self.stop);
        self.interruption.basis = result.is_err().then(|| basic.to_vec());
        result?;
        for (variable, &wanted) in basic.iter().enumerate() {
            if wanted && !self.state.basis.is_basic(variable) {
                self.place_at_nearest_bound(variable);
                self.repairs += 1;
            }
        }
        Ok(())
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        let state = &mut self.state;
        state.basis.compute_reduced_costs(&self.matrix, &mut self.work, &self.cost, &mut state.reduced_cost);
    }

    /// Computes the basic variables from the nonbasic ones, and judges the reduced costs' signs.
    pub(super) fn compute_values(&mut self) -> Result<(), Halt> {
        let state = &mut self.state;
        state.basis.compute_values(&self.matrix, &mut self.work, &mut state.value);
        self.violated.forget();
        state.objective = state.value.iter().zip(self.cost.iter()).map(|(value, cost)| value * cost).sum();
        if !state.objective.is_finite() {
            return Err(Halt::Numerical("the values overflowed"));
        }
        state.health.age = 0;
        state.health.drift = 0.0;
        state.health.dual_drift = 0.0;
        if self.matrix.is_sparse {
            state.health.largest_value = simd::largest_magnitude(&state.value[..self.matrix.width]);
        }
        self.compute_rates();
        self.state.health.dual_feasible = self.forgive_noisy_reduced_costs();
        Ok(())
    }

    fn compute_rates(&mut self) {
        let Some(parameter) = self.parameter else { return };
        self.load_column(parameter, false);
        if self.matrix.is_sparse {
            self.state.rate.fill(0.0);
            for &(variable, entry) in &self.work.column_entries {
                self.state.rate[variable] = entry;
            }
            self.work.column_accuracy.residual = NOISE * self.work.column_accuracy.norm / 4.0;
        } else {
            self.state.rate.copy_from_slice(&self.work.column);
        }
        self.state.rate[parameter] = 0.0;
        self.state.health.rate_drift = self.work.column_accuracy.error();
    }

    /// Zeroes wrong signs that rounding explains. Returns whether no other is left.
    fn forgive_noisy_reduced_costs(&mut self) -> bool {
        let state = &self.state;
        let mut feasible = true;
        if simd::most_improving(state.bounded(), &state.reduced_cost, &state.weight, self.dual_tolerance()).is_none() {
            return true;
        }
        let largest_dual = simd::largest_magnitude(&self.state.reduced_cost[self.matrix.width..]);
        for variable in 0..self.matrix.size() {
            let improvement = self.state.improvement(variable);
            if improvement <= self.dual_tolerance() {
                continue;
            }
            let magnitude = if variable < self.matrix.width {
                let duals = &self.state.reduced_cost[self.matrix.width..];
                self.matrix.column(variable).map(|(i, value)| (value * duals[i]).abs()).sum()
            } else {
                largest_dual / 16.0
            };
            if improvement <= NOISE * magnitude {
                self.state.reduced_cost[variable] = 0.0;
            } else {
                feasible = false;
            }
        }
        feasible
    }
}
