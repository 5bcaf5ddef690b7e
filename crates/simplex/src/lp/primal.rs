//! The primal simplex method, which finishes a solve once the basis is feasible.

use super::pricing::PartialPricing;
use super::progress::{Devex, Primal, Stage};
use super::thresholds::{CANCELLATION, NOISE, STALL};
use super::{Lp, Outcome};
use crate::halt::Halt;
use crate::simd::{self, Bounded};
use crate::vector::Vector;

/// Beyond this the weights no longer resemble the edges' lengths, and start again.
const LARGEST_DEVEX_WEIGHT: f64 = 1e8;

/// A pivot that is too small is avoided, if it can be, by letting others overshoot this many times as far.
const WIDER_TOLERANCE: f64 = 10.0;

/// What ends the move of an entering variable.
#[derive(Clone, Copy)]
pub(crate) enum Block {
    /// This variable, which may be itself, meets a bound. The number is its entry in the column.
    By(usize, f64),
    Nothing,
    /// The numbers were doubtful and have been recomputed: choose again.
    Refreshed,
}

impl Lp {
    /// Goes from an optimum to that for other costs. The values are still feasible, so only the primal method is needed.
    pub(crate) fn change_costs(&mut self, costs: &[f64]) -> Result<Outcome, Halt> {
        self.set_costs(costs);
        self.renew_worn_inverse()?;
        self.compute_reduced_costs();
        if self.matrix.is_sparse && self.is_far_from_optimal() {
            self.widen_tolerances();
            let primal = self.begin_primal();
            return self.solve_from(Stage::RoughPrimal(primal));
        }
        if !self.primal()? {
            return self.solve();
        }
        let state = &mut self.state;
        if state.health.age > 0 {
            state.basis.compute_values(&self.matrix, &mut self.work, &mut state.value);
            self.violated.forget();
        }
        simd::dots(std::slice::from_mut(&mut state.objective), &self.cost, self.matrix.width, &state.value);
        let is_sound = !self.has_drifted() && self.most_violated().is_none();
        self.state.health.age = 0;
        self.state.health.drift = 0.0;
        self.state.health.dual_drift = 0.0;
        self.state.health.dual_feasible = is_sound;
        if is_sound { Ok(Outcome::Optimal) } else { self.solve() }
    }

    /// Pivots until no reduced cost has the wrong sign. Returns `false` if the objective is unbounded.
    /// If the basis has aged, its values must be computed again, and may then be a little infeasible.
    fn primal(&mut self) -> Result<bool, Halt> {
        let mut primal = self.begin_primal();
        let result = self.run_primal(&mut primal);
        self.end_primal(&primal);
        result
    }

    pub(super) fn begin_primal(&mut self) -> Primal {
        self.stalled = 0;
        let devex = Devex { weights: Vector::filled(self.matrix.size(), 1.0), best: PartialPricing::default() };
        Primal { devex, true_bounds: Vec::new(), steps: 0 }
    }

    pub(super) fn end_primal(&mut self, primal: &Primal) {
        self.restore_bounds(&primal.true_bounds);
        self.state.health.age += usize::from(!primal.true_bounds.is_empty());
        self.violated.forget();
    }

    pub(super) fn run_primal(&mut self, Primal { devex, true_bounds, steps }: &mut Primal) -> Result<bool, Halt> {
        while *steps < self.pivot_budget() {
            self.check_stop()?;
            *steps += 1;
            if self.has_drifted() {
                self.refresh()?;
                devex.best.forget();
            }
            let longest_stall = if self.is_rough { STALL / 4 } else { STALL };
            if self.stalled == longest_stall && self.options.perturbation && self.perturb_bounds(true_bounds) {
                self.stalled = 0;
            }
            let Some(entering) = self.most_improving(devex) else { return Ok(true) };
            let sign = -self.state.reduced_cost[entering].signum();
            match self.find_block(entering, sign)? {
                Block::By(leaving, pivot) => {
                    let step = self.take_primal_step(entering, sign, leaving, pivot)?;
                    self.stalled = if step * sign <= self.primal_tolerance() { self.stalled + 1 } else { 0 };
                    if leaving != entering {
                        self.update_devex(devex, entering, leaving, pivot);
                    }
                }
                Block::Nothing if self.column_improves(sign) => return Ok(false),
                Block::Nothing => self.state.reduced_cost[entering] = 0.0,
                Block::Refreshed => devex.best.forget(),
            }
        }
        Err(Halt::Numerical("the primal simplex method did not end"))
    }

    /// In a stall that perturbation has not ended the choice is random, which leaves any cycle with probability 1.
    fn most_improving(&mut self, devex: &mut Devex) -> Option<usize> {
        let state = &self.state;
        let tolerance = self.dual_tolerance();
        let improves = |variable: &usize| state.improvement(*variable) > tolerance;
        if self.stalled > STALL && self.stalled.is_multiple_of(if self.matrix.is_sparse { STALL } else { 1 }) {
            return self.random.choice((0..self.matrix.size()).filter(improves).collect::<Vec<usize>>());
        }
        let best_in = |range: std::ops::Range<usize>| {
            let [value, lower, upper, costs, weights] =
                [&state.value, &state.lower, &state.upper, &state.reduced_cost, &devex.weights]
                    .map(|vector| &vector[range.clone()]);
            let best = simd::most_improving(Bounded { value, lower, upper }, costs, weights, tolerance)?;
            Some((range.start + best, costs[best].powi(2) / weights[best]))
        };
        match self.matrix.is_sparse {
            true => devex.best.pick(self.matrix.size(), best_in),
            false => best_in(0..self.matrix.size()).map(|best| best.0),
        }
    }

    /// Loads the column of a variable that moves by `sign`, and the row of the one that would leave for it.
    pub(crate) fn find_block(&mut self, entering: usize, sign: f64) -> Result<Block, Halt> {
        self.load_column(entering, false);
        let accuracy = self.work.column_accuracy;
        let tolerance = self.harris_share() * self.primal_tolerance();
        let mut blocking = self.blocking_variable(sign, NOISE * accuracy.norm, tolerance);
        let is_doubtful = |lp: &Self, blocking: Option<(usize, f64)>| {
            blocking.is_none_or(|(variable, pivot)| variable != entering && lp.is_small_pivot(pivot, accuracy))
        };
        if self.matrix.is_sparse && is_doubtful(self, blocking) {
            blocking = self.blocking_variable(sign, NOISE * accuracy.norm, WIDER_TOLERANCE * tolerance);
        }
        if accuracy.is_bad() || is_doubtful(self, blocking) {
            if !self.is_fresh() {
                return self.refresh_fully().map(|()| Block::Refreshed);
            }
            self.denoise_column();
            blocking = self.blocking_variable(sign, 0.0, tolerance);
        }
        let Some((leaving, pivot)) = blocking else { return Ok(Block::Nothing) };
        if leaving != entering {
            self.load_row(leaving);
            if !self.matrix.is_sparse {
                self.load_column(entering, true);
            } else if !self.pivots_agree(self.work.row[entering], pivot) && !self.is_fresh() {
                return self.refresh_fully().map(|()| Block::Refreshed);
            }
            self.work.set_row_entry(entering, pivot, self.matrix.is_sparse);
        }
        Ok(Block::By(leaving, pivot))
    }

    /// Whether the objective falls along the loaded column by more than rounding explains.
    fn column_improves(&self, sign: f64) -> bool {
        let (change, size) = self.cost_of_column(&self.cost);
        sign * change < -CANCELLATION * size
    }

    /// Moves the entering variable until the leaving one meets its bound. Returns that step.
    pub(crate) fn take_primal_step(
        &mut self,
        entering: usize,
        sign: f64,
        leaving: usize,
        pivot: f64,
    ) -> Result<f64, Halt> {
        let bound = self.state.bound_towards(leaving, sign * pivot);
        let step = (bound - self.state.value[leaving]) / pivot;
        if leaving != entering {
            return self.pivot(entering, leaving, bound).map(|()| step);
        }
        self.move_along_column(step);
        let state = &mut self.state;
        state.value[entering] = bound;
        state.objective += step * state.reduced_cost[entering];
        state.health.age += 1;
        state.health.drift += step.abs() * self.work.column_accuracy.error();
        Ok(step)
    }

    fn update_devex(&self, devex: &mut Devex, entering: usize, leaving: usize, pivot: f64) {
        let reference = devex.weights[entering] / (pivot * pivot);
        devex.weights[leaving] = reference.max(1.0);
        if reference > LARGEST_DEVEX_WEIGHT {
            devex.weights.fill(1.0);
            devex.best.forget();
        } else if !self.matrix.is_sparse || self.work.is_row_dense() {
            simd::raise_weights(&mut devex.weights, &self.work.row, reference);
            devex.best.forget();
        } else {
            let weights = &mut devex.weights[..];
            for &(variable, entry) in self.work.row_entries.iter().chain(&[(leaving, 0.0)]) {
                weights[variable] = weights[variable].max(reference * entry * entry);
                devex.best.raise(variable, self.state.improvement(variable).powi(2) / weights[variable]);
            }
        }
    }
}
