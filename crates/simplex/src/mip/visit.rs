//! The work at one node: propagate, bound it, offer what is whole, and choose a branch.

use super::branching::{Branch, split_on_slip};
use super::nodes::Node;
use super::{BranchAndBound, Ceiling};
use crate::halt::Halt;
use crate::lp::{DualBound, Outcome, Step};

/// The pivots that one node may spend on violations within the tolerance, before it branches instead.
const MOST_SMALL_PIVOTS: usize = 20;

/// A node costs about as much as this many pivots, apart from its own.
const PIVOTS_FOR_A_NODE: u64 = 2;

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    Proof,
    /// A solution near a known one.
    Neighbourhood,
}

pub(super) enum Relaxation {
    /// Optimal at the high end of the span, and under the ceiling there.
    Solved(DualBound),
    /// Nowhere under the ceiling.
    Fathomed,
    Infeasible,
    /// It has used its pivots.
    Unfinished,
}

/// What a node's solution calls for.
pub(super) enum Choice {
    Branch(Branch),
    /// The other side of this branch is fathomed.
    Fix(Branch),
    /// Every integer is nearly whole.
    Whole,
}

impl BranchAndBound {
    /// Works on a node until it is fathomed, or returns the branch to take.
    pub(super) fn visit(
        &mut self,
        node: &mut Node,
        rule: Rule,
        ceiling: &mut impl Ceiling,
    ) -> Result<Option<Branch>, Halt> {
        let mut pivots = PIVOTS_FOR_A_NODE;
        let branch = self.find_branch(node, rule, ceiling, &mut pivots)?;
        if branch.is_some() {
            self.fix_by_reduced_cost(ceiling.headroom(node.dual_bound, node.span));
        }
        let effort = pivots as f64 * self.lp.pivot_effort();
        match rule {
            Rule::Proof => self.accounts.count_node(effort),
            Rule::Neighbourhood => self.accounts.neighbourhood.spend(effort),
        }
        Ok(branch)
    }

    fn find_branch(
        &mut self,
        node: &mut Node,
        rule: Rule,
        ceiling: &mut impl Ceiling,
        pivots: &mut u64,
    ) -> Result<Option<Branch>, Halt> {
        if node.branch.is_some_and(|branch| !self.apply(branch)) {
            return Ok(None);
        }
        let mut small_pivots = 0;
        loop {
            let before = self.lp.pivots();
            let is_alive = self.bound(node, ceiling)?;
            *pivots += self.lp.pivots() - before;
            if !is_alive {
                return Ok(None);
            }
            match self.choose(node, rule, ceiling)? {
                Choice::Branch(branch) => return Ok(Some(branch)),
                Choice::Fix(branch) if self.apply(branch) => continue,
                Choice::Fix(_) => return Ok(None),
                Choice::Whole => self.round_integers(),
            }
            if self.offer(ceiling)? {
                continue;
            }
            // The relaxation looks whole and under the ceiling, yet its slice is not. An integer slips a little,
            // or the basis is optimal only within the tolerance. Neither may close the node.
            let Some((branch, slip)) = split_on_slip(&self.lp, &self.integers, self.lp.least_move()) else {
                return Ok(None);
            };
            small_pivots += 1;
            if slip > 0.0 || small_pivots > MOST_SMALL_PIVOTS || !self.lp.pivot_on_small_violation()? {
                return Ok(Some(branch));
            }
        }
    }

    /// Offers `assignment`.
    pub(super) fn offer(&mut self, ceiling: &mut impl Ceiling) -> Result<bool, Halt> {
        let is_gain = ceiling.offer(&self.assignment)?;
        self.improvements += u64::from(is_gain);
        Ok(is_gain)
    }

    /// Narrows the branch's variable. Returns `false` if that leaves it no value.
    pub(super) fn apply(&mut self, branch: Branch) -> bool {
        let (lower, upper) = branch.bounds();
        self.narrow_integer(branch.integer, lower, upper)
    }

    pub(super) fn round_integers(&mut self) {
        self.assignment.clear();
        self.assignment.extend(self.integers.iter().map(|&variable| {
            let (lower, upper) = self.lp.bounds(variable);
            self.lp.raw_value(variable).round().max(lower).min(upper) + 0.0
        }));
    }

    /// Solves a node, and gives it its bound. Returns whether anything is left of it. The pseudo-costs learn from it.
    pub(super) fn bound(&mut self, node: &mut Node, ceiling: &impl Ceiling) -> Result<bool, Halt> {
        let (parent, pivots) = (*node, self.lp.pivots());
        let mut reached = f64::NEG_INFINITY;
        let relaxation = match self.propagate(node, ceiling) {
            Ok(()) => self.solve_relaxation(node, ceiling, self.lp.pivot_budget(), &mut reached)?,
            Err(_) => Relaxation::Infeasible,
        };
        let is_telling = self.lp.pivots() > pivots || !matches!(relaxation, Relaxation::Fathomed);
        if let Some(branch) = node.branch.take().filter(|_| self.options.pseudo_costs && is_telling) {
            self.pseudo_costs.record(branch, gain(&parent, &relaxation, reached, ceiling));
        }
        match relaxation {
            Relaxation::Solved(dual_bound) => node.dual_bound = dual_bound,
            Relaxation::Fathomed | Relaxation::Infeasible => return Ok(false),
            Relaxation::Unfinished => return Err(Halt::Numerical("a node's linear program did not end")),
        }
        self.count_binding_cuts();
        Ok(true)
    }

    /// Runs the dual simplex method at the high end of the node's span, and narrows the span after every pivot.
    /// `reached` becomes the best bound at the high end that the span had at first.
    pub(super) fn solve_relaxation(
        &mut self,
        node: &mut Node,
        ceiling: &impl Ceiling,
        most_pivots: usize,
        reached: &mut f64,
    ) -> Result<Relaxation, Halt> {
        let first_high = node.span.high;
        // Whether a full solve has found the optimum at the present high end.
        let mut is_solved = false;
        for pivots in 0.. {
            if let Some(dual_bound) = self.lp.dual_bound() {
                *reached = reached.max(dual_bound.at(first_high));
                let Some(span) = ceiling.narrow(dual_bound, node.span) else { return Ok(Relaxation::Fathomed) };
                is_solved &= span.high >= node.span.high;
                node.span = span;
                if is_solved {
                    return Ok(Relaxation::Solved(dual_bound));
                }
            }
            if pivots >= most_pivots {
                break;
            }
            self.lp.move_parameter(node.span.high)?;
            match self.lp.dual_step()? {
                Step::Moved => {}
                Step::Optimal => return Ok(self.lp.dual_bound().map_or(Relaxation::Fathomed, Relaxation::Solved)),
                Step::Stuck if most_pivots < self.lp.pivot_budget() => break,
                Step::Stuck if is_feasible(self.lp.solve()?)? => is_solved = true,
                Step::Infeasible | Step::Stuck => return Ok(Relaxation::Infeasible),
            }
        }
        Ok(Relaxation::Unfinished)
    }

    /// Keeps each nonbasic integer within the steps that its reduced cost allows under the ceiling.
    pub(super) fn fix_by_reduced_cost(&mut self, headroom: f64) {
        if !self.options.reduced_cost_fixing {
            return;
        }
        let headroom = headroom.max(0.0);
        for integer in 0..self.integers.len() {
            let variable = self.integers[integer];
            if self.lp.cost_of_range(variable) > headroom {
                let (lower, upper) = self.lp.bounds(variable);
                let cost = self.lp.reduced_cost(variable);
                let value = self.lp.raw_value(variable);
                let steps = (headroom / cost.abs()).floor();
                if cost > 0.0 && value == lower {
                    self.narrow_integer(integer, lower, lower + steps);
                } else if cost < 0.0 && value == upper {
                    self.narrow_integer(integer, upper - steps, upper);
                }
            }
        }
    }
}

/// How far a child's bound has risen. An infeasible one counts as one that has just reached the ceiling.
pub(super) fn gain(parent: &Node, relaxation: &Relaxation, reached: f64, ceiling: &impl Ceiling) -> f64 {
    let gain = reached - parent.dual_bound.at(parent.span.high);
    match relaxation {
        Relaxation::Infeasible => gain.max(ceiling.headroom(parent.dual_bound, parent.span)),
        _ => gain,
    }
}

pub(super) fn is_feasible(outcome: Outcome) -> Result<bool, Halt> {
    match outcome {
        Outcome::Optimal => Ok(true),
        Outcome::Infeasible => Ok(false),
        Outcome::Unbounded => Err(Halt::Numerical("a node is unbounded though the relaxation is not")),
    }
}
