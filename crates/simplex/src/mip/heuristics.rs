//! Ways to find good assignments early. Each only offers them: the slice gives the solution.
//!
//! The neighbourhood search is after E. Danna, E. Rothberg and C. Le Pape, "Exploring relaxation induced neighborhoods
//! to improve MIP solutions", Mathematical Programming 102, 71–90, 2005. In a sweep, its known solution comes from the
//! part of the front beside the window.

use std::sync::Arc;

use super::branching::{Branch, fractional};
use super::nodes::Node;
use super::visit::Rule;
use super::{BranchAndBound, Ceiling, Span};
use crate::halt::Halt;
use crate::matrix::compressed::Compressed;
use crate::options::Technique;

/// The nodes of one neighbourhood search.
const NEIGHBOURHOOD_NODES: u64 = 200;

/// A search that lowers the ceiling earns this many times its effort.
const REWARD: f64 = 3.0;

impl BranchAndBound {
    /// Rounds the root and dives from it, whatever the accounts say: for a search that may be stopped early.
    /// Slices are of use up to `room` right of the span.
    pub fn glance(&mut self, span: Span, room: f64, ceiling: &mut impl Ceiling) -> Result<(), Halt> {
        let high = Span { low: span.high, high: span.high };
        let Some(root) = self.solve_root(span)? else { return Ok(()) };
        // In a large model a slice costs as much as a dive, which finds a better one.
        let is_cheap = !self.lp.is_large() || ceiling.highest(span) == f64::INFINITY;
        if self.uses(Technique::Rounding) && is_cheap && ceiling.headroom(root.dual_bound, high) > 0.0 {
            self.round_by_locks();
            self.offer(ceiling)?;
        }
        // A dive needs presolve's propagation. In a dense model, the tree's own plunges do as well for less.
        let least_headroom = if self.is_dense && !self.options.is_eager { f64::MAX } else { 0.0 };
        let is_due = self.uses(Technique::Diving) && ceiling.headroom(root.dual_bound, high) > least_headroom;
        if is_due
            && (self.structure.is_some() || self.presolve().is_ok())
            && let Some(root) = self.solve_root(span)?
        {
            self.aside(ceiling, |tree, ceiling| tree.dive(root, room, ceiling))?;
        }
        Ok(())
    }

    /// From a node whose state is loaded, while the stack is empty. It leaves the state as it was.
    pub(super) fn look_for_solutions(&mut self, node: Node, ceiling: &mut impl Ceiling) -> Result<(), Halt> {
        if self.structure.is_none() {
            return Ok(());
        }
        let is_eager = self.options.is_eager;
        let has_none = ceiling.highest(node.span) == f64::INFINITY;
        if self.uses(Technique::Rounding) && (is_eager || self.accounts.diving.is_open()) && self.round_by_locks() {
            self.accounts.diving.spend(20.0 * self.lp.pivot_effort());
            self.offer(ceiling)?;
        }
        if self.uses(Technique::Diving) && (is_eager || has_none || self.accounts.diving.is_open()) {
            let (effort, reward) = self.aside(ceiling, |tree, ceiling| tree.dive(node, 0.0, ceiling))?;
            self.accounts.diving.earn(reward - effort);
        }
        if self.uses(Technique::NeighbourhoodSearch) && (is_eager || self.accounts.neighbourhood.is_open()) {
            let agreed = ceiling.neighbour(node.span).map(|known| self.agreement_with(known)).unwrap_or_default();
            if !agreed.is_empty() {
                let (_, reward) = self.aside(ceiling, |tree, ceiling| {
                    if agreed.iter().all(|&(integer, value)| tree.narrow_integer(integer, value, value)) {
                        tree.plunge(node, Rule::Neighbourhood, tree.nodes + NEIGHBOURHOOD_NODES, ceiling)?;
                    }
                    Ok(())
                })?;
                self.accounts.neighbourhood.earn(reward);
            }
        }
        Ok(())
    }

    /// The free integers whose relaxed values are those of a known assignment, if that is a good part of them.
    fn agreement_with(&self, known: &[f64]) -> Vec<(usize, f64)> {
        let free = self.integers.iter().zip(known).enumerate().filter(|&(_, (&variable, _))| {
            let (lower, upper) = self.lp.bounds(variable);
            lower < upper
        });
        let agreed = free.clone().filter(|&(_, (&variable, value))| (self.lp.raw_value(variable) - value).abs() < 1e-6);
        let agreed: Vec<(usize, f64)> = agreed.map(|(integer, (_, &value))| (integer, value)).collect();
        if 4 * agreed.len() >= free.count() { agreed } else { Vec::new() }
    }

    /// Runs a search under the loaded node, and puts that back. Returns its effort, and what it has earned.
    fn aside<C: Ceiling>(
        &mut self,
        ceiling: &mut C,
        search: impl FnOnce(&mut Self, &mut C) -> Result<(), Halt>,
    ) -> Result<(f64, f64), Halt> {
        self.columns();
        let (state, improvements, pivots) = (self.lp.state.clone(), self.improvements, self.lp.pivots());
        search(self, ceiling)?;
        self.open.clear_stack();
        self.lp.state = state;
        self.load_domain();
        let effort = (self.lp.pivots() - pivots) as f64 * self.lp.pivot_effort();
        Ok((effort, if self.improvements > improvements { REWARD * effort } else { 0.0 }))
    }

    /// The matrix by column.
    pub(super) fn columns(&mut self) -> Arc<Compressed> {
        self.by_column.get_or_insert_with(|| Arc::new(self.problem.by_column())).clone()
    }

    /// The rows that a fall in an integer could break, and those that a rise could.
    pub(super) fn locks(&self, integer: usize) -> [usize; 2] {
        let entries = self.by_column.iter().flat_map(|columns| columns.line(self.integer_columns[integer]));
        let mut locks = [0; 2];
        for &(row, value) in entries.filter(|entry| Some(entry.0) != self.problem.parametric_row()) {
            let (lower, upper) = self.lp.bounds(self.lp.logical(row));
            locks[usize::from(value < 0.0)] += usize::from(lower.is_finite());
            locks[usize::from(value > 0.0)] += usize::from(upper.is_finite());
        }
        locks
    }

    /// Rounds into `assignment`, each integer the way that fewer rows mind. Returns whether any was fractional.
    fn round_by_locks(&mut self) -> bool {
        self.columns();
        self.round_integers();
        let splits: Vec<Branch> = fractional(&self.lp, &self.integers).collect();
        for split in &splits {
            let [down, up] = self.locks(split.integer);
            if down != up {
                self.assignment[split.integer] = split.floor + f64::from(up < down);
            }
        }
        !splits.is_empty()
    }
}
