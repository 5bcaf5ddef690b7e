//! The work at one node: propagate, bound it, offer what is whole, and choose a branch.

use super::branching::{Choice, PseudoCosts, StrongBranching};
use super::cutoff::Cutoff;
use super::effort::{Accounts, Counts};
use super::node::{Branch, Node};
use super::program::Program;
use super::propagation::Propagator;
use super::relaxation::{Bounding, Relaxation, Verdict};
use super::witness::Witnesses;
use crate::halt::{Halt, StopCheck};
use crate::options::Technique;
use crate::problem::Problem;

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

/// The parts that work on the node in hand, for the tree and for its heuristics alike.
#[derive(Clone)]
pub(super) struct NodeSolver {
    pub program: Program,
    pub relaxation: Relaxation,
    pub propagator: Propagator,
    pub pseudo_costs: PseudoCosts,
    pub strong_branching: StrongBranching,
    pub accounts: Accounts,
    pub counts: Counts,
    pub witnesses: Witnesses,
    /// The count of nodes at which a search stops.
    pub last_node: u64,
    /// What [`NodeSolver::offer`] offers.
    pub assignment: Vec<f64>,
}

/// Where the work at a node stands.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    next: Task,
    bounding: Option<Bounding>,
    pivots: u64,
    small_pivots: usize,
}

#[derive(Clone, Copy)]
enum Task {
    Apply(Branch),
    Bound,
    BranchStrongly,
    Offer,
}

impl Visit {
    pub fn new(node: &Node) -> Self {
        let next = node.branch.map_or(Task::Bound, Task::Apply);
        Self { next, bounding: None, pivots: PIVOTS_FOR_A_NODE, small_pivots: 0 }
    }
}

impl NodeSolver {
    pub fn new(problem: &Problem, stop: StopCheck) -> Self {
        let program = Program::new(problem);
        Self {
            relaxation: Relaxation::new(&program.problem, stop),
            propagator: Propagator::default(),
            pseudo_costs: PseudoCosts::new(&program.problem),
            strong_branching: StrongBranching::default(),
            accounts: Accounts::default(),
            counts: Counts::default(),
            witnesses: Witnesses::default(),
            last_node: u64::MAX,
            assignment: Vec::new(),
            program,
        }
    }

    pub fn pivots(&self) -> u64 {
        self.relaxation.lp.pivots()
    }

    pub fn pivot_effort(&self) -> f64 {
        self.relaxation.lp.pivot_effort()
    }

    pub fn nodes_left(&self) -> u64 {
        self.last_node.saturating_sub(self.counts.nodes)
    }

    pub fn limit_nodes(&mut self, count: u64) {
        self.last_node = self.counts.nodes.saturating_add(count);
    }

    /// Works on a node until it is fathomed, or returns the branch to take.
    pub fn visit(
        &mut self,
        node: &mut Node,
        visit: &mut Visit,
        rule: Rule,
        cutoff: &mut impl Cutoff,
    ) -> Result<Option<Branch>, Halt> {
        let branch = self.find_branch(node, visit, rule, cutoff)?;
        if branch.is_some() {
            self.fix_by_reduced_cost(node, cutoff);
        }
        let effort = visit.pivots as f64 * self.pivot_effort();
        match rule {
            Rule::Proof => self.accounts.count_node(effort),
            Rule::Neighbourhood => self.accounts.neighbourhood.spend(effort),
        }
        Ok(branch)
    }

    fn find_branch(
        &mut self,
        node: &mut Node,
        visit: &mut Visit,
        rule: Rule,
        cutoff: &mut impl Cutoff,
    ) -> Result<Option<Branch>, Halt> {
        loop {
            let choice = match visit.next {
                Task::Apply(branch) => {
                    if !self.apply(branch) {
                        return Ok(None);
                    }
                    visit.next = Task::Bound;
                    continue;
                }
                Task::Bound => {
                    let before = self.pivots();
                    let is_alive = self.bound(node, &mut visit.bounding, cutoff);
                    visit.pivots += self.pivots() - before;
                    if !is_alive? {
                        return Ok(None);
                    }
                    let branches_strongly = rule == Rule::Proof && self.may_branch_strongly();
                    let splits = splits(&self.program, &self.relaxation);
                    if branches_strongly {
                        self.strong_branching.begin(splits, &self.pseudo_costs);
                        visit.next = Task::BranchStrongly;
                        continue;
                    }
                    self.pseudo_costs.choose(splits).map_or(Choice::Whole, Choice::Branch)
                }
                Task::BranchStrongly => {
                    let account = &mut self.accounts.strong_branching;
                    self.strong_branching.choose(&mut self.relaxation, &mut self.pseudo_costs, account, node, cutoff)?
                }
                Task::Offer => {
                    let is_gain = self.offer(cutoff)?;
                    visit.next = Task::Bound;
                    if is_gain {
                        continue;
                    }
                    // The relaxation looks whole and under the cutoff, yet its slice is not. An integer slips a little,
                    // or the basis is optimal only within the tolerance. Neither may close the node.
                    let (Program { pairs, costs, .. }, relaxation) = (&self.program, &self.relaxation);
                    let Some((branch, slip)) = relaxation.split_on_slip(|own| pairs.is_endless(relaxation, costs, own))
                    else {
                        if !pairs.raise(relaxation, costs, &mut self.assignment) {
                            return Ok(None);
                        }
                        visit.next = Task::Offer;
                        continue;
                    };
                    visit.small_pivots += 1;
                    let may_pivot = slip == 0.0 && visit.small_pivots <= MOST_SMALL_PIVOTS;
                    if may_pivot && self.relaxation.lp.pivot_on_small_violation()? {
                        continue;
                    }
                    Choice::Branch(branch)
                }
            };
            visit.next = match self.with_pairs(choice) {
                Choice::Branch(branch) => return Ok(Some(branch)),
                Choice::Fix(branch) => Task::Apply(branch),
                Choice::Whole => Task::Offer,
            };
        }
    }

    /// Rounds a solution that looks whole into the assignment, which may yet break an exclusive pair.
    fn with_pairs(&mut self, choice: Choice) -> Choice {
        let Choice::Whole = choice else { return choice };
        self.round_integers();
        self.program.pairs.mend(&self.relaxation, &self.assignment).unwrap_or(choice)
    }

    fn may_branch_strongly(&self) -> bool {
        self.program.uses(Technique::ReliabilityBranching)
            && self.program.is_presolved()
            && self.accounts.strong_branching.is_open()
            && self.relaxation.lp.state.basis.is_copied_whole()
    }

    /// Rounds the relaxed solution into the assignment.
    pub fn round_integers(&mut self) {
        self.assignment.clear();
        self.assignment.extend(self.relaxation.rounded());
    }

    /// Offers the assignment. Returns whether that has lowered the cutoff.
    pub fn offer(&mut self, cutoff: &mut impl Cutoff) -> Result<bool, Halt> {
        let is_gain = cutoff.offer(&self.assignment)?;
        self.counts.improvements += u64::from(is_gain);
        Ok(is_gain)
    }

    /// Narrows the branch's variable. Returns `false` if that leaves it no value.
    pub fn apply(&mut self, branch: Branch) -> bool {
        self.propagator.take(&mut self.relaxation, branch)
    }

    /// Solves a node, and gives it its bound. Returns whether anything is left of it. The pseudo-costs learn from it.
    /// `progress` is `None` before and after, and holds a run that has been stopped.
    pub fn bound(
        &mut self,
        node: &mut Node,
        progress: &mut Option<Bounding>,
        cutoff: &impl Cutoff,
    ) -> Result<bool, Halt> {
        let implied = if progress.is_none() { self.program.pairs.implied(&self.relaxation) } else { Vec::new() };
        let breaks_a_pair = !implied.into_iter().all(|branch| self.apply(branch));
        let (lp, account) = (&mut self.relaxation.lp, &mut self.accounts.propagation);
        let is_empty = breaks_a_pair
            || progress.is_none()
                && self.propagator.propagate(&self.program, lp, node, cutoff, account, &mut self.witnesses).is_err();
        let (mut run, budget) = (progress.take().unwrap_or_else(|| Bounding::new(node, lp)), lp.pivot_budget());
        let verdict = if is_empty {
            Verdict::Infeasible
        } else {
            let result = self.relaxation.solve_under(cutoff, &mut node.span, budget, &mut run);
            result.inspect_err(|_| *progress = Some(run))?
        };
        let is_telling = self.pivots() > run.first_pivot || !matches!(verdict, Verdict::Fathomed);
        if let Some(branch) = node.branch.take().filter(|_| self.program.options.pseudo_costs && is_telling) {
            self.pseudo_costs.record(branch, run.gain(verdict, cutoff));
        }
        match verdict {
            Verdict::Solved(dual_bound) => node.dual_bound = dual_bound,
            Verdict::Fathomed | Verdict::Infeasible => return Ok(false),
            Verdict::Unfinished => return Err(Halt::Numerical("a node's linear program did not end")),
        }
        self.relaxation.count_binding_cuts();
        Ok(true)
    }

    /// At a solved node.
    pub fn fix_by_reduced_cost(&mut self, node: &Node, cutoff: &impl Cutoff) {
        if self.program.options.reduced_cost_fixing {
            self.propagator.fix_by_reduced_cost(&mut self.relaxation, cutoff.headroom(node.dual_bound, node.span));
        }
    }
}

/// The lower side of each split that the solved node calls for.
fn splits(program: &Program, relaxation: &Relaxation) -> impl Iterator<Item = Branch> {
    let is_needed = |split: &Branch| !program.pairs.is_endless(relaxation, &program.costs, split.integer);
    program.sets.merged(relaxation.fractional().filter(is_needed))
}
