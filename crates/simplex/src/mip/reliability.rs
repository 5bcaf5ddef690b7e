//! Reliability branching: a candidate whose pseudo-costs rest on few samples has both its children tried for a few
//! pivots. A child that is fathomed in those fixes the variable.
//!
//! Reference: T. Achterberg, T. Koch and A. Martin, "Branching rules revisited", Operations Research Letters 33(1),
//! 42–54, 2005.

use super::branching::{Branch, fractional};
use super::nodes::Node;
use super::visit::{Choice, Relaxation, Rule, gain};
use super::{BranchAndBound, Ceiling};
use crate::halt::Halt;
use crate::options::Technique;

/// It ends after so many candidates in a row that are no better.
const LOOKAHEAD: usize = 4;
const PIVOTS_FOR_A_CHILD: usize = 30;

impl BranchAndBound {
    pub(super) fn choose(&mut self, node: &Node, rule: Rule, ceiling: &impl Ceiling) -> Result<Choice, Halt> {
        let is_strong = rule == Rule::Proof
            && self.uses(Technique::ReliabilityBranching)
            && self.structure.is_some()
            && self.accounts.strong_branching.is_open()
            && self.lp.state.basis.is_copied_whole();
        if is_strong {
            return self.choose_strongly(node, ceiling);
        }
        Ok(self.pseudo_costs.choose(&self.lp, &self.integers).map_or(Choice::Whole, Choice::Branch))
    }

    fn choose_strongly(&mut self, node: &Node, ceiling: &impl Ceiling) -> Result<Choice, Halt> {
        let splits = fractional(&self.lp, &self.integers);
        let mut candidates: Vec<(Branch, f64)> = splits.map(|down| self.pseudo_costs.score(down)).collect();
        candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut best = (Choice::Whole, -1.0);
        let (mut is_kept, mut tries_left) = (false, LOOKAHEAD);
        for (mut branch, mut score) in candidates {
            if tries_left > 0 && !self.pseudo_costs.is_reliable(branch.integer) {
                if !std::mem::replace(&mut is_kept, true) {
                    self.kept.copy_from(&self.lp.state);
                }
                let mut gains = [0.0; 2];
                for (child, gain) in [branch, branch.sibling()].into_iter().zip(&mut gains) {
                    let Some(own) = self.try_child(node, child, ceiling)? else {
                        return Ok(Choice::Fix(child.sibling()));
                    };
                    *gain = own;
                }
                (branch, score) = self.pseudo_costs.score_of_gains(branch, gains);
                tries_left = if score > best.1 { LOOKAHEAD } else { tries_left - 1 };
            }
            if score > best.1 {
                best = (Choice::Branch(branch), score);
            }
        }
        Ok(best.0)
    }

    /// The gain of a child's first pivots, or `None` if they fathom it. The node's state comes back from `kept`.
    fn try_child(&mut self, node: &Node, branch: Branch, ceiling: &impl Ceiling) -> Result<Option<f64>, Halt> {
        let variable = self.integers[branch.integer];
        let ((lower, upper), (least, greatest)) = (self.lp.bounds(variable), branch.bounds());
        self.lp.narrow_bounds(variable, lower.max(least), upper.min(greatest));
        let (pivots, mut reached) = (self.lp.pivots(), f64::NEG_INFINITY);
        let relaxation = self.solve_relaxation(&mut node.clone(), ceiling, PIVOTS_FOR_A_CHILD, &mut reached)?;
        self.lp.state.copy_from(&self.kept);
        self.accounts.strong_branching.spend((self.lp.pivots() - pivots + 1) as f64 * self.lp.pivot_effort());
        let gain = gain(node, &relaxation, reached, ceiling);
        self.pseudo_costs.record(branch, gain);
        Ok(matches!(relaxation, Relaxation::Solved(_) | Relaxation::Unfinished).then_some(gain))
    }
}
