//! Lemke's path through the optimality conditions: the complement of each variable that leaves the basis enters next.
//!
//! Along it every condition holds but one, which the path drives to its goal. That is a price, a primal with a new
//! bound, or a dual with the wrong sign.
//!
//! Reference: C. E. Lemke, "Bimatrix equilibrium points and mathematical programming", Management Science 11(7),
//! 681–689, 1965.

use std::sync::Arc;

use super::conditions::Conditions;
use crate::halt::Halt;
use crate::lp::thresholds::PRIMAL_TOLERANCE;
use crate::lp::{Lp, Stop, Ties};

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// A variable that is to enter, and its direction.
pub(super) type Edge = (usize, f64);

#[derive(Clone)]
pub(super) struct Path {
    pub lp: Lp,
    pub conditions: Arc<Conditions>,
    /// For each variable, its pair.
    pair_of: Arc<[u32]>,
    ties: Ties,
}

impl Path {
    pub fn new(lp: Lp, conditions: Conditions) -> Self {
        let mut pair_of = vec![u32::MAX; lp.matrix.size()];
        for (index, pair) in (0..).zip(&conditions.pairs) {
            pair.iter().for_each(|&variable| pair_of[variable] = index);
        }
        Self { lp, conditions: Arc::new(conditions), pair_of: pair_of.into(), ties: Ties::default() }
    }

    pub fn complement(&self, variable: usize) -> usize {
        let [primal, dual] = self.conditions.pairs[self.pair_of[variable] as usize];
        primal + dual - variable
    }

    pub fn is_a_column(&self, variable: usize) -> bool {
        let pair = self.pair_of[variable] as usize;
        pair < self.conditions.columns.len() && self.conditions.pairs[pair][0] == variable
    }

    /// One pivot. `edge` becomes the next, unless a goal has left the basis.
    pub fn step(&mut self, edge: &mut Edge, goals: &[usize]) -> Result<Option<Stop>, Halt> {
        let Some(stop) = self.lp.step_along_edge(*edge, goals, &mut self.ties)? else { return Ok(None) };
        if !goals.contains(&stop.variable) {
            let pair = self.conditions.pairs[self.pair_of[stop.variable] as usize];
            if stop.variable == pair[0] {
                self.bound_dual(pair);
            }
            *edge = (self.complement(stop.variable), -stop.side);
        }
        Ok(Some(stop))
    }

    /// Returns whether a goal was reached. If not, the path has no end.
    pub fn follow(&mut self, mut edge: Edge, goals: &[usize]) -> Result<bool, Halt> {
        self.ties = Ties::default();
        for _ in 0..self.lp.pivot_budget() {
            match self.step(&mut edge, goals)? {
                Some(stop) if !goals.contains(&stop.variable) => {}
                end => return Ok(end.is_some()),
            }
        }
        Err(Halt::Numerical("the active set method did not end"))
    }

    /// The values that a dual may take while its primal stays where it is.
    fn dual_range(&self, primal: usize) -> (f64, f64) {
        let (value, (lower, upper)) = (self.lp.state.value[primal], self.lp.bounds(primal));
        (if value >= upper { FREE.0 } else { 0.0 }, if value <= lower { FREE.1 } else { 0.0 })
    }

    pub fn bound_dual(&mut self, [primal, dual]: [usize; 2]) {
        let (lower, upper) = self.dual_range(primal);
        self.lp.set_bounds(dual, lower, upper);
    }

    /// From a feasible basis to an optimal one. Returns `false` if the objective is unbounded.
    ///
    /// A primal whose dual has the wrong sign is held as if it were fixed, until its turn comes.
    pub fn optimize(&mut self) -> Result<bool, Halt> {
        let mut held: Vec<[usize; 2]> = self.conditions.pairs.clone();
        held.retain(|&[primal, _]| !self.lp.state.basis.is_basic(primal));
        loop {
            let mut worst = None;
            held.retain(|&pair| {
                self.bound_dual(pair);
                let violation = self.lp.state.violation(pair[1]);
                let is_held = violation > PRIMAL_TOLERANCE / 10.0;
                if is_held {
                    self.lp.set_bounds(pair[1], FREE.0, FREE.1);
                    worst = worst.filter(|&(most, _)| most >= violation).or(Some((violation, pair)));
                }
                is_held
            });
            let Some((_, pair @ [primal, dual])) = worst else { return Ok(true) };
            held.retain(|&own| own != pair);
            let sign = -self.lp.state.value[dual].signum();
            self.lp.set_bounds(dual, if sign > 0.0 { FREE.0 } else { 0.0 }, if sign > 0.0 { 0.0 } else { FREE.1 });
            if !self.follow((primal, sign), &pair)? {
                return Ok(false);
            }
            self.bound_dual(pair);
        }
    }

    /// From an optimal basis to that for narrower bounds on a primal. Returns `false` if it finds none.
    pub fn narrow(&mut self, pair @ [primal, dual]: [usize; 2], (lower, upper): (f64, f64)) -> Result<bool, Halt> {
        let value = self.lp.state.value[primal];
        let target = value.max(lower).min(upper);
        let is_basic = self.lp.state.basis.is_basic(primal);
        if (target - value).abs() > if is_basic { PRIMAL_TOLERANCE } else { 0.0 } {
            let sign = (target - value).signum();
            self.lp.set_bounds(dual, FREE.0, FREE.1);
            self.lp.set_bounds(
                primal,
                if sign > 0.0 { FREE.0 } else { target },
                if sign > 0.0 { target } else { FREE.1 },
            );
            if !self.follow((if is_basic { dual } else { primal }, sign), &pair)? {
                return Ok(false);
            }
        }
        self.lp.set_bounds(primal, lower, upper);
        self.bound_dual(pair);
        Ok(true)
    }
}
