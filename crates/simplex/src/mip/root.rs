//! The relaxation at the root, which each search takes over from the last.

use std::sync::Arc;

use super::BranchAndBound;
use super::domain::{Domain, Empty, Reading};
use super::presolve::Structure;
use crate::halt::Halt;
use crate::lp::{Basis, DualBound, Lp, Outcome, State, Step};

/// Probing may take the effort of the search so far, and this much more.
const LEAST_PROBING: f64 = 2e6;

/// At a node, a continuous bound changes only by this share of its range.
const LEAST_GAIN: f64 = 0.1;

/// In a dense model the tree finds solutions for little, so the heuristics begin with a debt of so many pivots.
const DEBT_IF_DENSE: f64 = 2000.0;

impl BranchAndBound {
    /// Frees what only a running search needs.
    pub fn release_memory(&mut self) {
        (self.open, self.kept) = Default::default();
        if self.blank.is_some() {
            self.start = Some(self.basis());
            self.root = State::default();
            self.lp.release_memory();
        }
    }

    /// Sets the costs, and the bounds of rows that were free when it was loaded. It keeps its basis, its cuts and its
    /// experience.
    pub fn change(&mut self, costs: &[f64], rows: impl Iterator<Item = (usize, f64, f64)>) {
        self.costs.clear();
        self.costs.extend_from_slice(costs);
        self.moved_rows.clear();
        self.moved_rows.extend(rows);
        self.lp.state.copy_from(&self.root);
        self.load_changes();
        // It would bring back the old numbers.
        self.blank = None;
    }

    fn load_changes(&mut self) {
        self.lp.set_costs(&self.costs);
        self.moved_rows.iter().for_each(|&(row, lower, upper)| self.lp.set_row_bounds(row, lower, upper));
        self.root.copy_from(&self.lp.state);
        if let Some(domain) = &mut self.domain {
            domain.set_costs(self.costs.iter().copied());
            self.moved_rows.iter().for_each(|&(row, lower, upper)| domain.set_row_bounds(row, lower, upper));
        }
    }

    /// The basis of the last relaxation. The rows of its cuts come last.
    pub fn basis(&mut self) -> Arc<Basis> {
        self.start.clone().unwrap_or_else(|| Arc::new(self.lp.basis_of(&self.root)))
    }

    /// Makes the next relaxation begin at a basis.
    pub fn resume(&mut self, start: Arc<Basis>) {
        self.start = Some(start);
    }

    pub(super) fn replace_lp(&mut self, lp: Lp) {
        let old = std::mem::replace(&mut self.lp, lp);
        self.lp.pivots = old.pivots;
        self.lp.stop = old.stop;
    }

    fn load_root(&mut self) -> Result<(), Halt> {
        match (&self.blank, &self.start) {
            (Some(blank), Some(_)) => {
                self.replace_lp(Lp::clone(blank));
                self.restore_cuts()?;
            }
            _ => self.lp.state.copy_from(&self.root),
        }
        match &self.start {
            Some(start) => self.lp.resume(start),
            None => self.lp.refresh_if_ageing(),
        }
    }

    /// Solves the relaxation at a value of the parameter. Returns the outcome and, if optimal, the objective.
    pub fn relax(&mut self, parameter: f64) -> Result<(Outcome, f64), Halt> {
        self.load_root()?;
        self.lp.move_parameter(parameter)?;
        let outcome = self.resolve()?;
        self.root.copy_from(&self.lp.state);
        self.start = None;
        Ok((outcome, self.lp.objective()))
    }

    /// The line under the relaxation, with its cuts, that touches it at a value of the parameter. `None` if it has no optimum.
    pub fn tangent(&mut self, parameter: f64) -> Result<Option<DualBound>, Halt> {
        let (outcome, _) = self.relax(parameter)?;
        Ok(self.lp.dual_bound().filter(|_| outcome == Outcome::Optimal))
    }

    /// Solves the loaded program to the end.
    pub(super) fn resolve(&mut self) -> Result<Outcome, Halt> {
        for _ in 0..self.lp.pivot_budget() {
            match self.lp.dual_step()? {
                Step::Moved => {}
                Step::Optimal => return Ok(Outcome::Optimal),
                Step::Infeasible => return Ok(Outcome::Infeasible),
                Step::Stuck => break,
            }
        }
        self.lp.solve()
    }

    /// Presolves, which makes every technique available. The root must be solved again afterwards.
    pub(super) fn presolve(&mut self) -> Result<(), Empty> {
        let effort = self.accounts.search + LEAST_PROBING;
        let structure = Structure::of(&self.problem, effort, &self.lp.stop);
        self.witnesses.check_presolve(structure.as_ref().ok());
        let structure = structure?;
        self.problem = structure.problem.clone();
        let mut domain = Domain::new(&self.problem, Reading::Tolerant, LEAST_GAIN);
        (0..self.problem.rows.len()).for_each(|row| domain.queue_row(row));
        domain.propagate(f64::INFINITY)?;
        domain.forget_trail();
        self.domain = Some(domain);
        if structure.is_changed {
            self.reload();
        }
        self.lp.state.copy_from(&self.root);
        self.load_changes();
        self.structure = Some(Arc::new(structure));
        if self.is_dense {
            self.accounts.diving.spend(DEBT_IF_DENSE * self.lp.pivot_effort());
            self.accounts.neighbourhood.spend(DEBT_IF_DENSE * self.lp.pivot_effort());
        }
        Ok(())
    }

    /// Loads the problem afresh, with no cuts, to begin at the root's basis.
    pub(super) fn reload(&mut self) {
        let start = self.basis();
        self.replace_lp(Lp::new(&self.problem, self.lp.stop.clone()));
        self.load_changes();
        if self.blank.is_some() {
            self.blank = Some(Arc::new(self.lp.clone()));
        }
        self.start = Some(start);
    }
}
