//! Steps along the edges of a program with no costs, for a caller that chooses each entering variable.

use super::Lp;
use super::thresholds::{HARRIS_SHARE, PRIMAL_TOLERANCE};
use crate::factor::{Accuracy, Factorization};
use crate::halt::Halt;

const TOLERANCE: f64 = HARRIS_SHARE * PRIMAL_TOLERANCE;

/// An entry is taken for 0 below the first number, or below the second as a share of its column.
const LEAST_ENTRY: f64 = 1e-11;
const LEAST_SHARE: f64 = 1e-13;

/// A goal ends the step if it lies within this share of the step beyond the first bound.
const GOAL_REACH: f64 = 1e-9;

/// An inverse that is refined against the matrix gives exact values until its residuals are this large.
const WORN_RESIDUAL: f64 = 1e-10;

/// After so many steps of no length, ties are broken by a perturbation.
const LONGEST_STALL: usize = 20;

/// The bound that ends a step.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub variable: usize,
    /// 1 at its upper bound, and -1 at its lower.
    pub side: f64,
    pub length: f64,
}

/// Wolfe's rule: at a degenerate vertex each variable is given a random distance from its bound, which is too small to
/// change any value. So no basis comes twice.
#[derive(Clone, Default)]
pub(crate) struct Ties {
    stalled: usize,
    /// NaN until it is drawn.
    distances: Vec<f64>,
}

impl Lp {
    /// Moves a nonbasic variable by `sign` until a bound is met, and pivots there. A goal wins a tie.
    /// `None` on an endless edge, whose column is then loaded.
    pub(crate) fn step_along_edge(
        &mut self,
        (entering, sign): (usize, f64),
        goals: &[usize],
        ties: &mut Ties,
    ) -> Result<Option<Stop>, Halt> {
        self.check_stop()?;
        if self.has_drifted() || self.state.basis.needs_rebuilding() {
            self.refresh_values()?;
        }
        self.load_column(entering, false);
        let accuracy = self.work.column_accuracy;
        let noise = LEAST_ENTRY.max(LEAST_SHARE * accuracy.norm) + 4.0 * accuracy.residual;
        let mut block = self.blocking_variable(sign, noise, TOLERANCE);
        if let Some(first) = block {
            let goal = self.goal_near(goals, first, sign, noise);
            let is_stalled = ties.stalled > LONGEST_STALL && self.slack(first, sign) <= TOLERANCE;
            block =
                goal.or_else(|| is_stalled.then(|| self.first_when_perturbed(sign, noise, ties)).flatten()).or(block);
        }
        let mut is_doubtful = accuracy.is_bad();
        if let Some((leaving, entry)) = block.filter(|block| block.0 != entering) {
            // With no costs the row changes nothing. A dense column has checked itself, and a sparse one has not.
            if let Factorization::Dense(inverse) = &self.state.basis {
                inverse.load_core_row(&self.matrix, &mut self.work, leaving);
                self.work.row_accuracy = Accuracy { norm: 1.0, residual: 0.0 };
            } else {
                self.load_row(leaving);
                is_doubtful |= !self.pivots_agree(self.work.row[entering], entry);
            }
            self.work.set_row_entry(entering, entry, self.matrix.is_sparse);
        }
        if is_doubtful && self.state.basis.updates() > 0 {
            self.state.health.residual = f64::INFINITY;
            self.refresh_values()?;
            return self.step_along_edge((entering, sign), goals, ties);
        }

        let Some((variable, entry)) = block else { return Ok(None) };
        let (side, slack) = ((sign * entry).signum(), self.slack((variable, entry), sign));
        // A step back would magnify a small violation by the pivot.
        if slack < 0.0 {
            self.state.value[variable] = self.state.bound_towards(variable, side);
            self.state.health.drift -= slack;
        }
        let length = self.take_primal_step(entering, sign, variable, entry)?.abs();
        ties.stalled = if slack <= TOLERANCE { ties.stalled + 1 } else { 0 };
        if ties.stalled == 0 {
            ties.distances.clear();
        }
        Ok(Some(Stop { variable, side, length }))
    }

    /// Goes so far along an endless edge.
    pub(crate) fn go_along_edge(&mut self, step: f64) {
        self.move_along_column(step);
        self.state.health.drift = f64::INFINITY;
    }

    /// The nonzero entries of the loaded column.
    pub(crate) fn column_entries(&self) -> impl Iterator<Item = (usize, f64)> {
        let dense = if self.matrix.is_sparse { &[] } else { &self.work.column[..] };
        let dense = dense.iter().copied().enumerate().filter(|entry| entry.1 != 0.0);
        dense.chain(self.work.column_entries.iter().copied())
    }

    /// Computes the values again, from new factors if the old are worn. It fails if those leave a variable out.
    pub(crate) fn refresh_values(&mut self) -> Result<(), Halt> {
        if self.state.basis.needs_rebuilding() || self.state.health.residual > WORN_RESIDUAL {
            return self.load_basis(&self.basic_flags());
        }
        self.compute_values()
    }

    /// The same for any basis. The nonbasic variables have their values.
    pub(crate) fn load_basis(&mut self, basic: &[bool]) -> Result<(), Halt> {
        self.repairs = 0;
        self.rebuild_basis(basic)?;
        self.state.health.residual = 0.0;
        if self.repairs > 0 { Err(Halt::Numerical("a basis is singular")) } else { self.compute_values() }
    }

    /// The distance to the bound that a variable with this entry moves towards.
    fn slack(&self, (variable, entry): (usize, f64), sign: f64) -> f64 {
        let side = (sign * entry).signum();
        side * (self.state.bound_towards(variable, side) - self.state.value[variable])
    }

    fn goal_near(&self, goals: &[usize], first: (usize, f64), sign: f64, noise: f64) -> Option<(usize, f64)> {
        let step = self.slack(first, sign).max(0.0) / first.1.abs();
        let entry_of = |goal: usize| match self.matrix.is_sparse {
            true => self.work.column_entries.iter().copied().find(|entry| entry.0 == goal),
            false => Some((goal, self.work.column[goal])),
        };
        goals.iter().filter_map(|&goal| entry_of(goal)).find(|&own| {
            let reach = step * (1.0 + GOAL_REACH) + TOLERANCE / own.1.abs().max(first.1.abs());
            own.1.abs() > noise.max(GOAL_REACH * first.1.abs()) && self.slack(own, sign) <= reach * own.1.abs()
        })
    }

    fn first_when_perturbed(&mut self, sign: f64, noise: f64, ties: &mut Ties) -> Option<(usize, f64)> {
        let is_on_a_bound = |entry: &(usize, f64)| entry.1.abs() > noise && self.state.violation(entry.0) >= -TOLERANCE;
        let tied: Vec<(usize, f64)> = self.column_entries().filter(is_on_a_bound).collect();
        ties.distances.resize(self.matrix.size(), f64::NAN);
        for &(variable, _) in &tied {
            let is_free_to_move =
                self.state.basis.is_basic(variable) && self.bounds(variable).0 < self.bounds(variable).1;
            if !is_free_to_move || ties.distances[variable].is_nan() {
                ties.distances[variable] = if is_free_to_move { 1.0 + self.random.f64() } else { 0.0 };
            }
        }
        let is_blocking = |own: (usize, f64)| self.slack(own, sign) <= TOLERANCE;
        let step_to = |own: &(usize, f64)| ties.distances[own.0] / own.1.abs();
        let blocking = tied.iter().copied().filter(|&own| is_blocking(own));
        let first = blocking.min_by(|a, b| step_to(a).total_cmp(&step_to(b)).then(b.1.abs().total_cmp(&a.1.abs())))?;
        let step = step_to(&first);
        for &own in &tied {
            ties.distances[own.0] += if is_blocking(own) { -step } else { step } * own.1.abs();
        }
        Some(first)
    }
}
