//! A whole solve from any basis.
//!
//! A long one first comes near the optimum with wide tolerances. Then each round shifts the costs until the basis is dual
//! feasible, runs the dual method to a feasible point, restores the costs, and runs the primal method. After a change of
//! bounds alone, nothing is shifted and the dual method ends at the optimum.

use super::perturbation::Shift;
use super::progress::{Solve, Stage};
use super::thresholds::{FAR_BOUND, INFEASIBILITY, STALL};
use super::{Lp, Outcome, Step};
use crate::halt::Halt;
use crate::vector::Vector;

/// Rounds of both phases. More than two are needed only when noise undoes what a round achieved.
const ROUNDS: usize = 12;
const STRICT_ROUNDS: usize = 4;

impl Lp {
    /// Solves from the current basis.
    pub fn solve(&mut self) -> Result<Outcome, Halt> {
        self.solve_from(Stage::Start)
    }

    pub(super) fn solve_from(&mut self, stage: Stage) -> Result<Outcome, Halt> {
        self.forget_interruption();
        let mut solve = Solve::at(stage);
        let result = self.advance(&mut solve);
        self.conclude(solve, result)
    }

    /// After a halt, it puts the true costs and bounds back.
    pub(super) fn conclude(&mut self, solve: Solve, result: Result<Outcome, Halt>) -> Result<Outcome, Halt> {
        let Err(halt) = result else { return result };
        if halt == Halt::Stopped {
            self.pause(&solve);
        }
        match solve.stage {
            Stage::PhaseOne(saved) => [self.state.value, self.state.lower, self.state.upper] = saved,
            Stage::RoughPrimal(primal) | Stage::Primal(primal) => self.end_primal(&primal),
            _ => {}
        }
        if let Some(costs) = solve.true_costs {
            self.cost = costs;
            self.state.health.dual_feasible = false;
        }
        if self.is_rough {
            self.narrow_tolerances();
        }
        result
    }

    /// Takes a solve through its stages. Wherever it is stopped, `solve` says what comes next.
    pub(super) fn advance(&mut self, solve: &mut Solve) -> Result<Outcome, Halt> {
        loop {
            match &mut solve.stage {
                Stage::Start => {
                    if !self.start(solve)? {
                        return Ok(Outcome::Infeasible);
                    }
                }
                Stage::PhaseOne(saved) => {
                    self.run_dual(&mut solve.true_costs, &mut solve.steps)?;
                    [self.state.value, self.state.lower, self.state.upper] = std::mem::take(saved);
                    solve.stage = Stage::RoughDual;
                    self.place_nonbasics();
                    self.compute_values()?;
                }
                Stage::RoughDual => {
                    let is_feasible = self.run_dual(&mut solve.true_costs, &mut solve.steps)?;
                    self.cost = solve.true_costs.take().unwrap_or_default();
                    if is_feasible {
                        self.compute_reduced_costs();
                        solve.stage = Stage::RoughPrimal(self.begin_primal());
                    } else {
                        self.end_approach(solve)?;
                    }
                }
                Stage::RoughPrimal(primal) => {
                    self.run_primal(primal)?;
                    self.end_primal(primal);
                    self.end_approach(solve)?;
                }
                Stage::Round if solve.round == ROUNDS => {
                    return Err(Halt::Numerical("the simplex method could not settle on an optimum"));
                }
                Stage::Round => {
                    if solve.round >= STRICT_ROUNDS {
                        self.leniency *= 3.0;
                    }
                    solve.stage = if self.most_violated().is_some() { Stage::Dual } else { Stage::Feasible };
                }
                Stage::Dual => {
                    if !self.reach_feasibility(solve)? {
                        return Ok(Outcome::Infeasible);
                    }
                    solve.stage = Stage::Feasible;
                }
                Stage::Feasible => {
                    self.stalled = 0;
                    solve.stage =
                        if self.state.health.dual_feasible { Stage::Check } else { Stage::Primal(self.begin_primal()) };
                }
                Stage::Primal(primal) => {
                    let is_bounded = self.run_primal(primal)?;
                    self.end_primal(primal);
                    self.state.health.dual_feasible = is_bounded;
                    if !is_bounded {
                        return Ok(Outcome::Unbounded);
                    }
                    solve.stage = Stage::Check;
                    if self.state.health.age > 0 {
                        self.refresh()?;
                    }
                }
                Stage::Check => {
                    if self.state.health.dual_feasible && self.most_violated().is_none() {
                        return Ok(Outcome::Optimal);
                    }
                    solve.round += 1;
                    solve.stage = Stage::Round;
                }
            }
        }
    }

    /// Computes fresh numbers, and chooses the next stage. Returns `false` if two bounds cross.
    fn start(&mut self, solve: &mut Solve) -> Result<bool, Halt> {
        self.check_stop()?;
        if self.state.lower.iter().zip(self.state.upper.iter()).any(|(lower, upper)| lower - upper > INFEASIBILITY) {
            return Ok(false);
        }
        self.leniency = 1.0;
        self.noise_floor = 0.0;
        self.forgiven = 0;
        self.repairs = 0;
        self.doubts = 0;
        if self.matrix.is_sparse && self.options.crash && !(0..self.matrix.width).any(|j| self.state.basis.is_basic(j))
        {
            self.crash()?;
        }
        self.renew_worn_inverse()?;
        self.compute_reduced_costs();
        self.place_nonbasics();
        self.compute_values()?;
        if self.is_far_from_optimal() {
            self.begin_approach(solve)?;
        } else {
            solve.stage = Stage::Round;
        }
        Ok(true)
    }

    /// Solves for other costs, from a basis that is all but optimal for them.
    pub(crate) fn settle_at(&mut self, costs: &[f64]) -> Result<Outcome, Halt> {
        self.set_costs(costs);
        self.leniency = 1.0;
        self.refresh()?;
        self.solve_from(Stage::Round)
    }

    /// Puts each nonbasic variable at the bound that its reduced cost favours, where it has one.
    pub(super) fn place_nonbasics(&mut self) {
        for variable in 0..self.matrix.size() {
            let state = &mut self.state;
            if state.basis.is_basic(variable) {
                continue;
            }
            state.upper[variable] = state.upper[variable].max(state.lower[variable]);
            let cost = state.reduced_cost[variable];
            let favoured = state.bound_towards(variable, -cost);
            if cost.abs() > self.dual_tolerance() && self.is_within_reach(variable, favoured) {
                self.state.value[variable] = favoured;
            } else {
                self.place_at_nearest_bound(variable);
            }
        }
    }

    pub(super) fn place_at_nearest_bound(&mut self, variable: usize) {
        let lower = self.state.lower[variable];
        let upper = self.state.upper[variable];
        let value = self.state.value[variable];
        let nearest = if value - lower <= upper - value { lower } else { upper };
        self.state.value[variable] =
            if self.is_within_reach(variable, nearest) { nearest } else { 0f64.max(lower).min(upper) };
    }

    fn is_within_reach(&self, variable: usize, bound: f64) -> bool {
        bound.abs() <= FAR_BOUND.max(2.0 * self.state.value[variable].abs())
    }

    /// Returns whether the program is feasible, and leaves the true costs in place.
    fn reach_feasibility(&mut self, solve: &mut Solve) -> Result<bool, Halt> {
        let is_feasible = self.run_dual(&mut solve.true_costs, &mut solve.steps)?;
        if let Some(costs) = solve.true_costs.take() {
            self.cost = costs;
            self.state.health.dual_feasible = false;
            if is_feasible {
                // The values stand: recomputing them would bring back violations that were forgiven as noise.
                self.compute_reduced_costs();
                self.state.objective =
                    self.cost.iter().zip(self.state.value.iter()).map(|(cost, value)| cost * value).sum();
            }
        }
        Ok(is_feasible)
    }

    /// Returns whether the program is feasible. It saves the true costs before it shifts any.
    fn run_dual(&mut self, true_costs: &mut Option<Vector>, steps: &mut usize) -> Result<bool, Halt> {
        while *steps < self.pivot_budget() {
            match self.dual_step()? {
                Step::Moved => {}
                end @ (Step::Optimal | Step::Infeasible) => {
                    *steps = 0;
                    return Ok(end == Step::Optimal);
                }
                Step::Stuck => {
                    true_costs.get_or_insert_with(|| self.cost.clone());
                    let is_long = self.matrix.is_sparse || self.is_rough;
                    self.shift_costs(if is_long && self.stalled <= STALL { Shift::Mend } else { Shift::All });
                }
            }
            *steps += 1;
        }
        Err(Halt::Numerical("the dual simplex method did not end"))
    }
}
