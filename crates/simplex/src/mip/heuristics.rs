//! Ways to find good assignments early. Each only offers them: the slice gives the solution.
//!
//! The neighbourhood search is after E. Danna, E. Rothberg and C. Le Pape, "Exploring relaxation induced neighborhoods
//! to improve MIP solutions", Mathematical Programming 102, 71–90, 2005. In a sweep, its known solution comes from the
//! part of the front beside the window.

use super::branching::{Branch, fractional};
use super::nodes::Node;
use super::visit::Rule;
use super::{BranchAndBound, Ceiling};
use crate::halt::Halt;
use crate::options::Technique;

/// The nodes of one neighbourhood search.
const NEIGHBOURHOOD_NODES: u64 = 200;

/// A search that lowers the ceiling earns this many times its effort.
const REWARD: f64 = 3.0;

impl BranchAndBound {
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
            let reward = self.search_aside(node, Rule::Dive, 1 + self.integers.len() as u64 / 4, &[], ceiling)?;
            self.accounts.diving.earn(reward);
        }
        if self.uses(Technique::NeighbourhoodSearch) && (is_eager || self.accounts.neighbourhood.is_open()) {
            let agreed = ceiling.neighbour(node.span).map(|known| self.agreement_with(known)).unwrap_or_default();
            if !agreed.is_empty() {
                let reward = self.search_aside(node, Rule::Neighbourhood, NEIGHBOURHOOD_NODES, &agreed, ceiling)?;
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

    /// Searches some nodes under a node, with these integers fixed. Returns the effort that it has earned.
    fn search_aside(
        &mut self,
        node: Node,
        rule: Rule,
        nodes: u64,
        fixed: &[(usize, f64)],
        ceiling: &mut impl Ceiling,
    ) -> Result<f64, Halt> {
        let (state, improvements, pivots) = (self.lp.state.clone(), self.improvements, self.lp.pivots());
        if fixed.iter().all(|&(integer, value)| self.narrow_integer(integer, value, value)) {
            self.plunge(node, rule, self.nodes + nodes, ceiling)?;
        }
        self.open.clear_stack();
        self.lp.state = state;
        self.load_domain();
        let effort = (self.lp.pivots() - pivots) as f64 * self.lp.pivot_effort();
        Ok(if self.improvements > improvements { REWARD * effort } else { 0.0 })
    }

    /// The rows that a fall in an integer could break, and those that a rise could.
    fn locks(&self, integer: usize) -> [usize; 2] {
        let entries =
            self.structure.iter().flat_map(|structure| structure.by_column.line(self.integer_columns[integer]));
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

    /// The integer that is nearest to the whole value on its side with fewer locks. In a tie that is up, which fixes more.
    pub(super) fn diving_branch(&self) -> Option<Branch> {
        let sides = fractional(&self.lp, &self.integers).map(|down| {
            let [down_locks, up_locks] = self.locks(down.integer);
            Branch { up: up_locks <= down_locks, ..down }
        });
        sides.min_by(|a, b| a.distance().total_cmp(&b.distance()))
    }
}
