//! What a walk leaves to the full simplex method: large faces, stalls, and a basis that has drifted off the front.

use super::Walk;
use crate::halt::Halt;
use crate::lp::Outcome;
use crate::lp::thresholds::{INFEASIBILITY, NOISE, RELATIVE_DRIFT};

/// After this many recoveries at one price, the walk steps past it. Each further step is longer by the factor.
const PATIENCE: i32 = 3;
const FIRST_STEP: f64 = 1e-11;
const STEP_GROWTH: f64 = 4.0;

/// A chord over a longer step could miss a vertex by more than the finest tolerance allows.
const LONGEST_STEP: f64 = 1e-7;

/// The estimates add up each pivot's worst error, and so are far above the true ones.
const LARGEST_VALUE_DRIFT: f64 = 1e-9;
const LARGEST_COST_DRIFT: f64 = 1e-8;

impl Walk {
    /// `first + price * second`, on the continuous columns.
    pub(super) fn weighted_costs(&self) -> Vec<f64> {
        let price = self.price();
        let sum = |(first, second): (&f64, &f64)| {
            let sum = first + price * second;
            // The costs are scaled, which would turn what is left of a cancelled one into a real one.
            if sum.abs() <= NOISE * first.abs() { 0.0 } else { sum }
        };
        self.objectives[0].iter().zip(self.objectives[1].iter()).map(sum).collect()
    }

    /// Computes both objectives' reduced costs, after the program has had other costs.
    pub(super) fn load_objectives(&mut self) {
        self.lp.load_costs(&self.scaled[0], self.units[0]);
        self.compute_second();
    }

    fn compute_second(&mut self) {
        let lp = &mut self.lp;
        lp.state.basis.compute_reduced_costs(&lp.matrix, &mut lp.work, &self.scaled[1], &mut self.second_reduced_cost);
        self.entering.forget();
        self.effort += 20 * (lp.matrix.size() + lp.matrix.nonzeros()) as u64;
    }

    /// An error in a reduced cost only changes the order of nearly equal prices, so it may be larger than one in a value.
    pub(super) fn has_drifted(&self) -> bool {
        let health = self.lp.state.health;
        let largest = LARGEST_VALUE_DRIFT.max(RELATIVE_DRIFT * health.largest_value);
        self.lp.state.basis.needs_rebuilding()
            || health.drift - health.dual_drift > largest
            || health.dual_drift > LARGEST_COST_DRIFT
    }

    /// The program has fresh values and reduced costs. If those show that the basis is not optimal, it is made so.
    pub(super) fn after_refresh(&mut self) -> Result<(), Halt> {
        self.compute_second();
        if self.is_optimal() { Ok(()) } else { self.solve_again().map(drop) }
    }

    fn is_optimal(&self) -> bool {
        let state = &self.lp.state;
        let primal_tolerance = self.lp.primal_tolerance().max(NOISE * state.health.largest_value);
        (0..self.lp.matrix.size()).all(|variable| {
            let cost = state.reduced_cost[variable] + self.price * self.second_reduced_cost[variable];
            let is_wrong = cost.abs() > INFEASIBILITY * (1.0 + self.price + state.reduced_cost[variable].abs())
                && state.value[variable] != state.bound_towards(variable, -cost);
            !is_wrong && state.violation(variable) <= primal_tolerance
        })
    }

    /// Solves at the present price; or just past it, if that keeps being needed.
    fn solve_again(&mut self) -> Result<Outcome, Halt> {
        self.edge_price = Some(self.price);
        self.recoveries += 1;
        if self.recoveries > PATIENCE {
            let step = FIRST_STEP * STEP_GROWTH.powi(self.recoveries - PATIENCE);
            if step > LONGEST_STEP {
                return Err(Halt::Numerical("a walk could not pass a vertex"));
            }
            self.price += step * self.price.max(1e-3);
            self.edge_price = Some(0.0);
        }
        let outcome = self.lp.settle_at(&self.weighted_costs())?;
        if outcome == Outcome::Infeasible {
            return Err(Halt::Numerical("a walk lost its feasible basis"));
        }
        self.load_objectives();
        Ok(outcome)
    }

    /// Pivots at one price are cheaper than a call of the full method, until they are this many.
    pub(super) fn most_ties(&self) -> usize {
        100 + self.lp.matrix.size() / 100
    }

    pub(super) fn break_ties(&mut self) -> Result<Outcome, Halt> {
        self.ties = 0;
        if self.recoveries >= PATIENCE {
            return self.solve_again();
        }
        self.recoveries += 1;
        self.cross_face(false)
    }

    /// Minimises the second objective over all that is optimal at the price. Variables with a reduced cost stay put.
    /// Across a wide face, the optimum is as far as in a new program, and the dual method is the faster.
    pub(super) fn cross_face(&mut self, is_wide: bool) -> Result<Outcome, Halt> {
        let bounds = [self.lp.state.lower.clone(), self.lp.state.upper.clone()];
        for variable in 0..self.lp.matrix.size() {
            let cost = self.lp.state.reduced_cost[variable] + self.price * self.second_reduced_cost[variable];
            if cost.abs() > 2.0 * self.tie_tolerance(variable) {
                let state = &mut self.lp.state;
                state.lower[variable] = state.value[variable];
                state.upper[variable] = state.value[variable];
            }
        }
        let outcome = if is_wide {
            self.lp.set_costs(&self.objectives[1]);
            self.lp.solve()
        } else {
            self.lp.change_costs(&self.objectives[1])
        };
        // A row that has been widened for its rounded data stays so.
        let state = &mut self.lp.state;
        state.lower.iter_mut().zip(bounds[0].iter()).for_each(|(own, &old)| *own = own.min(old));
        state.upper.iter_mut().zip(bounds[1].iter()).for_each(|(own, &old)| *own = own.max(old));
        if outcome? == Outcome::Unbounded {
            return Ok(Outcome::Unbounded);
        }
        self.edge_price = Some(self.price);
        self.load_objectives();
        if self.is_optimal() { Ok(Outcome::Optimal) } else { self.solve_again() }
    }
}
