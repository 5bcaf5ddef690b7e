//! The dual simplex method, one pivot at a time.

use super::Lp;
use super::thresholds::{
    CANCELLATION, INFEASIBILITY, LARGEST_NOISE, MOST_DOUBTS, MOST_FORGIVEN, MOST_REPAIRS, NOISE, SMALL_VIOLATION, STALL,
};
use crate::halt::Halt;
use crate::simd::{self, Bounded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// The basis or its numbers changed.
    Moved,
    Optimal,
    Infeasible,
    /// The method has stalled or lost dual feasibility: only a full solve can go on.
    Stuck,
}

/// What came of an attempt to take a variable out of the basis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Left,
    /// The numbers were doubtful and have been recomputed: choose again.
    Refreshed,
    /// No nonbasic variable can move it. Its row is loaded.
    Trapped,
}

impl Lp {
    /// Makes one pivot, or says why there is none to make.
    pub(crate) fn dual_step(&mut self) -> Result<Step, Halt> {
        self.check_stop()?;
        if !self.state.health.dual_feasible || self.stalled > STALL {
            return Ok(Step::Stuck);
        }
        let Some(leaving) = self.most_violated() else { return Ok(Step::Optimal) };
        let violation = self.state.violation(leaving);
        if self.repairs > MOST_REPAIRS && violation < LARGEST_NOISE {
            // The pivot that removes it makes the basis singular, and each repair brings it back.
            self.noise_floor = 2.0 * violation;
            self.repairs = 0;
            return Ok(Step::Moved);
        }
        if (self.repairs > MOST_REPAIRS || self.doubts > MOST_DOUBTS) && self.rows() > self.first_rows {
            return Err(Halt::Numerical("cuts keep making the basis singular"));
        }
        let side = if self.state.value[leaving] > self.state.upper[leaving] { 1.0 } else { -1.0 };
        let exit = self.push_out(leaving, side, violation > SMALL_VIOLATION)?;
        self.doubts += usize::from(exit == Exit::Refreshed);
        if exit == Exit::Trapped {
            if violation > self.explicable_violation() {
                return Ok(if self.widen_a_row(leaving, side, violation)? { Step::Moved } else { Step::Infeasible });
            }
            if violation > SMALL_VIOLATION && !self.is_fresh() {
                self.refresh_fully()?;
            } else {
                self.forgive(leaving, side, violation);
            }
        }
        Ok(Step::Moved)
    }

    /// Redundant equalities over large values disagree in their last digits, and do so again after every refresh.
    fn forgive(&mut self, variable: usize, side: f64, violation: f64) {
        self.state.value[variable] = self.state.bound_towards(variable, side);
        if violation > INFEASIBILITY {
            self.forgiven += 1;
            if self.forgiven > MOST_FORGIVEN {
                self.noise_floor = self.noise_floor.max(2.0 * violation);
            }
        }
    }

    pub(super) fn most_violated(&mut self) -> Option<usize> {
        let state = &self.state;
        let tolerance = self.primal_tolerance();
        if !self.matrix.is_sparse {
            return simd::most_violated(state.bounded(), &state.weight, tolerance);
        }
        self.violated.pick(self.matrix.size(), |range| {
            let [value, lower, upper, weights] =
                [&state.value, &state.lower, &state.upper, &state.weight].map(|vector| &vector[range.clone()]);
            let variable = range.start + simd::most_violated(Bounded { value, lower, upper }, weights, tolerance)?;
            Some((variable, state.violation(variable).powi(2) / state.weight[variable]))
        })
    }

    /// The largest violation of the loaded row that rounding, in the data or in the sums, can explain.
    fn explicable_violation(&self) -> f64 {
        let terms = self.work.row.iter().zip(self.state.value.iter());
        INFEASIBILITY + CANCELLATION / 16.0 * terms.map(|(entry, value)| (entry * value).abs()).sum::<f64>()
    }

    /// Makes a basic variable nonbasic at its upper (`side` 1) or lower (-1) bound, keeping dual feasibility.
    /// Unless its violation is `clear`, it is called trapped only on fresh numbers.
    pub(super) fn push_out(&mut self, leaving: usize, side: f64, clear: bool) -> Result<Exit, Halt> {
        self.load_row(leaving);
        let accuracy = self.work.row_accuracy;
        let violation = self.state.violation(leaving) - self.primal_tolerance();
        let mut entering = self.entering_variable(-side, NOISE * accuracy.norm, violation);
        let doubtful = entering.map_or(!clear, |entering| self.is_small_pivot(self.work.row[entering], accuracy));
        if doubtful || accuracy.is_bad() {
            if !self.is_fresh() {
                self.refresh_fully()?;
                return Ok(Exit::Refreshed);
            }
            self.denoise_row(leaving);
            entering = self.entering_variable(-side, 0.0, violation);
        }
        let Some(entering) = entering else { return Ok(Exit::Trapped) };
        self.load_column(entering, true);
        if !self.is_column_sound(entering, leaving) && !self.is_fresh() {
            self.refresh_fully()?;
            return Ok(Exit::Refreshed);
        }
        let cost = self.state.reduced_cost[entering];
        if cost * self.work.row[entering] * side > 0.0 {
            // A step back would spread this small wrong sign, magnified by the pivot, to other variables.
            if self.is_rough {
                self.set_reduced_cost(entering, 0.0);
            } else {
                self.state.reduced_cost[entering] = 0.0;
                self.state.health.drift += cost.abs();
            }
        }
        self.flip_bounds();
        self.stalled = if cost.abs() <= self.dual_tolerance() { self.stalled + 1 } else { 0 };
        self.pivot(entering, leaving, self.state.bound_towards(leaving, side))?;
        if self.has_drifted() {
            self.refresh()?;
        }
        Ok(Exit::Left)
    }

    fn is_column_sound(&mut self, entering: usize, leaving: usize) -> bool {
        if !self.matrix.is_sparse {
            return !self.work.column_accuracy.is_bad();
        }
        let own = self.work.column_entries.iter().find(|entry| entry.0 == leaving).map_or(0.0, |entry| entry.1);
        self.pivots_agree(self.work.row[entering], own)
    }

    /// Makes the flips that the ratio test has listed.
    fn flip_bounds(&mut self) {
        if self.flips.is_empty() {
            return;
        }
        let state = &mut self.state;
        state.basis.load_effects(&self.matrix, &mut self.work, &self.flips);
        for (variable, step) in self.flips.drain(..) {
            state.value[variable] = state.bound_towards(variable, step);
            state.objective += step * state.reduced_cost[variable];
        }
        let mut largest: f64 = 0.0;
        for &(variable, change) in &self.work.solved {
            state.value[variable] += change;
            largest = largest.max(change.abs());
            self.violated.raise(variable, state.violation(variable).max(0.0).powi(2) / state.weight[variable]);
        }
        state.health.drift += 4.0 * f64::EPSILON * largest;
    }

    /// Pivots on a violation that is within the tolerance, which a big coefficient can make matter.
    /// Returns whether anything changed.
    pub(crate) fn pivot_on_small_violation(&mut self) -> Result<bool, Halt> {
        let Some(leaving) = simd::most_violated(self.state.bounded(), &self.state.weight, 0.0) else {
            return Ok(false);
        };
        let side = (self.state.value[leaving] - self.state.upper[leaving]).signum();
        let side = if self.state.value[leaving] < self.state.lower[leaving] { -1.0 } else { side };
        Ok(self.push_out(leaving, side, true)? != Exit::Trapped)
    }
}
