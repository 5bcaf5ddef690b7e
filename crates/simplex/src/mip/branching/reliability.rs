//! Reliability branching: a candidate whose pseudo-costs rest on few samples has both its children tried for a few
//! pivots. A child that is fathomed in those fixes the variable.
//!
//! Reference: T. Achterberg, T. Koch and A. Martin, "Branching rules revisited", Operations Research Letters 33(1),
//! 42–54, 2005.

use super::pseudo_costs::PseudoCosts;
use crate::halt::Halt;
use crate::lp::State;
use crate::mip::cutoff::{Cutoff, Span};
use crate::mip::effort::Account;
use crate::mip::node::{Branch, Node};
use crate::mip::relaxation::{Bounding, Relaxation, Verdict};

/// It ends after so many candidates in a row that are no better.
const LOOKAHEAD: usize = 4;
const PIVOTS_FOR_A_CHILD: usize = 30;

/// What a node's solution calls for.
#[derive(Clone, Copy, Default)]
pub(in crate::mip) enum Choice {
    Branch(Branch),
    /// The other side of this branch is fathomed.
    Fix(Branch),
    /// Every integer is nearly whole.
    #[default]
    Whole,
}

/// The trials at one node. Its memory serves the next.
#[derive(Clone, Default)]
pub(in crate::mip) struct StrongBranching {
    /// Those that are left, with their scores. The best comes last.
    candidates: Vec<(Branch, f64)>,
    best: (Choice, f64),
    tries_left: usize,
    /// The node's state, once a child has been tried.
    kept: State,
    is_kept: bool,
    /// That of the present candidate's first child, once it is known.
    first_gain: Option<f64>,
    /// The child that is loaded.
    child: Option<(Span, Bounding)>,
}

impl StrongBranching {
    /// At a solved node.
    pub fn begin(&mut self, splits: impl Iterator<Item = Branch>, pseudo_costs: &PseudoCosts) {
        self.candidates.clear();
        self.candidates.extend(splits.map(|down| pseudo_costs.score(down)));
        self.candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.candidates.reverse();
        self.best = (Choice::Whole, -1.0);
        self.tries_left = LOOKAHEAD;
        (self.is_kept, self.first_gain, self.child) = (false, None, None);
    }

    /// It leaves the node's state as it was.
    pub fn choose(
        &mut self,
        relaxation: &mut Relaxation,
        pseudo_costs: &mut PseudoCosts,
        account: &mut Account,
        node: &Node,
        cutoff: &impl Cutoff,
    ) -> Result<Choice, Halt> {
        while let Some(&(mut branch, mut score)) = self.candidates.last() {
            if self.first_gain.is_some() || (self.tries_left > 0 && !pseudo_costs.is_reliable(branch.integer)) {
                let child = if self.first_gain.is_some() { branch.sibling() } else { branch };
                let (verdict, gain) = self.try_child(relaxation, account, node, child, cutoff)?;
                pseudo_costs.record(child, gain);
                if matches!(verdict, Verdict::Fathomed | Verdict::Infeasible) {
                    return Ok(Choice::Fix(child.sibling()));
                }
                let Some(first_gain) = self.first_gain.take() else {
                    self.first_gain = Some(gain);
                    continue;
                };
                (branch, score) = pseudo_costs.score_of_gains(branch, [first_gain, gain]);
                self.tries_left = if score > self.best.1 { LOOKAHEAD } else { self.tries_left - 1 };
            }
            if score > self.best.1 {
                self.best = (Choice::Branch(branch), score);
            }
            self.candidates.pop();
        }
        Ok(self.best.0)
    }

    /// What a child's first pivots come to, and their gain.
    fn try_child(
        &mut self,
        relaxation: &mut Relaxation,
        account: &mut Account,
        node: &Node,
        branch: Branch,
        cutoff: &impl Cutoff,
    ) -> Result<(Verdict, f64), Halt> {
        if !std::mem::replace(&mut self.is_kept, true) {
            self.kept.copy_from(&relaxation.lp.state);
        }
        let (span, run) = self.child.get_or_insert_with(|| {
            let (integers, (least, greatest)) = branch.bounds();
            for &variable in &relaxation.integers[integers] {
                let (lower, upper) = relaxation.lp.bounds(variable);
                relaxation.lp.narrow_bounds(variable, lower.max(least), upper.min(greatest));
            }
            (node.span, Bounding::new(node, &relaxation.lp))
        });
        let verdict = relaxation.solve_under(cutoff, span, PIVOTS_FOR_A_CHILD, run)?;
        let lp = &mut relaxation.lp;
        lp.state.copy_from(&self.kept);
        account.spend((lp.pivots() - run.first_pivot + 1) as f64 * lp.pivot_effort());
        let gain = run.gain(verdict, cutoff);
        self.child = None;
        Ok((verdict, gain))
    }
}
