//! Branch and cut over the integers and a span of the parameter at once.
//!
//! Branching and moving the parameter both change bounds only, so the whole search is warm dual simplex.
//! Every basis on the way gives a [`DualBound`] under the node, and the node's span shrinks to where that dual bound is
//! under the ceiling. Most nodes are dropped before their linear program is finished.
//!
//! It begins as plain branch and bound. The first tree that is not small brings in presolve, cuts and the rest.

use std::sync::Arc;

use super::branching::PseudoCosts;
use super::cut_rounds::CutRecord;
use super::cuts::Pool;
use super::domain::Domain;
use super::effort::Accounts;
use super::nodes::{Node, OpenNodes};
use super::presolve::Structure;
use super::visit::{Rule, is_feasible};
use super::witness::Witnesses;
use super::{Ceiling, Span};
use crate::halt::{Halt, StopCheck};
use crate::lp::{Basis, DualBound, Lp, State};
use crate::matrix::compressed::Compressed;
use crate::options::{Options, Technique, Techniques};
use crate::problem::Problem;

/// No bounded problem that can be solved at all needs a deeper tree.
const DEEPEST: usize = 1_000_000;

/// Plain branch and bound finishes a tree of so many nodes before presolve and cuts would have begun to pay.
const SMALL_TREE: u64 = 100;
const MOST_TRUST: u64 = 4;

/// With more than one nonzero in so many entries, nodes are cheap and cuts are weak.
const DENSE_ONE_IN: usize = 6;
const SMALL_TREE_IF_DENSE: u64 = 500;

/// The nodes of a plunge. A jump to the best node may cost a factorisation.
const PLUNGE: u64 = 200;
const EAGER_PLUNGE: u64 = 2;

/// A tree is begun again, with more patience for cuts and with the pseudo-costs and the ceiling that it has reached,
/// if it has taken this many times the usual effort, and so many pivots, and more than this share of it is left.
const RESTART_BEYOND_USUAL: f64 = 10.0;
const PIVOTS_BEFORE_RESTART: f64 = 10_000.0;
const LEAST_SHARE_TO_RESTART: f64 = 0.25;

/// Each restart may take this many times the effort of the last, until the patience has reached the second number.
const RESTART_GROWTH: f64 = 4.0;
const MOST_PATIENCE: u32 = 4;

/// Searches one problem, again and again, each time from the basis, the cuts and the experience of the last.
#[derive(Clone)]
pub struct BranchAndBound {
    pub(super) lp: Lp,
    /// What `lp` was loaded from, and what has changed since.
    pub(super) problem: Arc<Problem>,
    pub(super) costs: Vec<f64>,
    pub(super) moved_rows: Vec<(usize, f64, f64)>,
    /// The root's state before any bound was narrowed.
    pub(super) root: State,
    /// For a large problem, the program as it was loaded. Copies of the search share it.
    pub(super) blank: Option<Arc<Lp>>,
    /// Stands for the root until the next solve.
    pub(super) start: Option<Arc<Basis>>,
    pub(super) is_dense: bool,
    /// Whether every column that can move is an integer.
    pub(super) is_pure: bool,
    /// The integer columns, and the variable of each.
    pub(super) integer_columns: Arc<[usize]>,
    pub(super) integers: Arc<[usize]>,
    /// The matrix, from the first heuristic on.
    pub(super) by_column: Option<Arc<Compressed>>,
    /// Both come with presolve.
    pub(super) structure: Option<Arc<Structure>>,
    pub(super) domain: Option<Domain>,
    pub(super) pool: Pool,
    pub(super) cut_record: CutRecord,
    pub(super) pseudo_costs: PseudoCosts,
    pub(super) accounts: Accounts,
    pub(super) options: Options,
    pub(super) witnesses: Witnesses,
    pub(super) open: OpenNodes,
    /// The node in hand, or one above it.
    pub(super) current: Option<Node>,
    /// What was open in the core of that node, when its search was stopped.
    pub(super) open_in_core: Vec<(DualBound, Span)>,
    /// A node's state, while something is tried from it.
    pub(super) kept: State,
    pub(super) assignment: Vec<f64>,
    pub(super) random: fastrand::Rng,
    /// The offers that have lowered the ceiling.
    pub(super) improvements: u64,
    pub(super) dives: u64,
    pub(super) cores: u64,
    pub(super) searches: u64,
    /// Whether any search has been stopped, and the steps of the local searches that gained too little.
    pub(super) was_stopped: bool,
    pub(super) wasted_steps: u64,
    pub(super) nodes: u64,
    pub(super) last_node: u64,
}

impl BranchAndBound {
    /// Loads a problem.
    pub fn new(problem: &Problem, stop: StopCheck) -> Self {
        let problem = Arc::new(if problem.options.tightening { problem.tightened() } else { problem.clone() });
        let lp = Lp::new(&problem, stop);
        let integer_columns: Arc<[usize]> = problem.integer_columns().into();
        let integers: Arc<[usize]> = integer_columns.iter().map(|&column| lp.variable(column)).collect();
        let nonzeros: usize = problem.rows.iter().map(|row| row.terms.len()).sum();
        Self {
            is_dense: DENSE_ONE_IN * nonzeros > problem.rows.len() * problem.columns.len(),
            is_pure: problem.columns.iter().all(|own| own.integer || (own.lower, own.upper) == (0.0, 0.0)),
            root: lp.state.clone(),
            blank: lp.is_large().then(|| Arc::new(lp.clone())),
            start: None,
            lp,
            costs: problem.columns.iter().map(|column| column.cost).collect(),
            moved_rows: Vec::new(),
            pseudo_costs: PseudoCosts::new(&problem),
            integer_columns,
            integers,
            dives: 0,
            cores: 0,
            searches: 0,
            was_stopped: false,
            wasted_steps: 0,
            by_column: None,
            structure: None,
            domain: None,
            pool: Pool::default(),
            cut_record: CutRecord::default(),
            accounts: Accounts::default(),
            options: problem.options,
            problem,
            witnesses: Witnesses::default(),
            open: OpenNodes::default(),
            current: None,
            open_in_core: Vec::new(),
            kept: State::default(),
            assignment: Vec::new(),
            random: fastrand::Rng::with_seed(0),
            improvements: 0,
            nodes: 0,
            last_node: u64::MAX,
        }
    }

    /// The nodes visited so far.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The pivots made so far.
    pub fn pivots(&self) -> u64 {
        self.lp.pivots()
    }

    /// Replaces the check that can stop a search.
    pub fn set_stop(&mut self, stop: StopCheck) {
        self.lp.set_stop(stop);
    }

    /// Stops a search after this many more nodes.
    pub fn limit_nodes(&mut self, count: u64) {
        self.last_node = self.nodes.saturating_add(count);
    }

    /// After a search has been stopped: every solution that it has not dealt with is above one of these bounds, within
    /// its span. There is none if it was stopped before it had solved the root.
    pub fn open_bounds(&self) -> impl Iterator<Item = (DualBound, Span)> {
        let nodes = self.open.nodes().chain(self.current.iter().filter(|_| self.open_in_core.is_empty()));
        nodes.map(|node| (node.dual_bound, node.span)).chain(self.open_in_core.iter().copied())
    }

    /// The cores that have been searched so far.
    pub fn cores(&self) -> u64 {
        self.cores
    }

    /// Offers assignments until no solution with a parameter in `span` is under the ceiling.
    /// The relaxation must be bounded.
    pub fn run(&mut self, span: Span, ceiling: &mut impl Ceiling) -> Result<(), Halt> {
        self.searches += 1;
        loop {
            match self.search(span, ceiling) {
                Err(Halt::Numerical(_)) if !self.pool.loaded.is_empty() => self.drop_cuts(),
                result => {
                    self.was_stopped |= result == Err(Halt::Stopped);
                    return result;
                }
            }
        }
    }

    pub(super) fn uses(&self, technique: Technique) -> bool {
        self.options.uses(technique)
    }

    fn search(&mut self, span: Span, ceiling: &mut impl Ceiling) -> Result<(), Halt> {
        if self.may_have_cores() && self.search_root_core(span, ceiling)? {
            return Ok(());
        }
        if self.structure.is_none() && self.options.techniques != Techniques::NONE {
            let Some(root) = self.solve_root(span)? else { return Ok(()) };
            let last = self.nodes + self.plain_nodes();
            if self.plunge(root, Rule::Proof, last, ceiling)? || self.presolve().is_err() {
                return Ok(());
            }
        }
        let (usual, before) = (self.accounts.usual_tree, self.accounts.search);
        let mut effort = (RESTART_BEYOND_USUAL * usual).max(PIVOTS_BEFORE_RESTART * self.lp.pivot_effort());
        for patience in u32::from(usual == 0.0).. {
            let may_restart = patience < MOST_PATIENCE && self.structure.is_some();
            if self.branch_and_cut(span, patience, may_restart.then_some(effort), ceiling)? {
                break;
            }
            effort *= RESTART_GROWTH;
        }
        self.accounts.usual_tree = f64::midpoint(usual, self.accounts.search - before + 1.0);
        Ok(())
    }

    /// The nodes of plain branch and bound. What has served so far is trusted for as long again.
    fn plain_nodes(&self) -> u64 {
        let small = if self.is_dense { SMALL_TREE_IF_DENSE } else { SMALL_TREE };
        if self.options.is_eager { 0 } else { small + self.nodes.min(MOST_TRUST * small) }
    }

    /// Returns `false` if it should be begun again, because much of the tree is left after this effort.
    fn branch_and_cut(
        &mut self,
        span: Span,
        patience: u32,
        effort: Option<f64>,
        ceiling: &mut impl Ceiling,
    ) -> Result<bool, Halt> {
        self.forget_tree();
        self.unload_idle_cuts()?;
        let Some(mut root) = self.solve_root(span)? else { return Ok(true) };
        if !self.cut_root(&mut root, patience, ceiling)? {
            return Ok(true);
        }
        self.look_for_solutions(root, ceiling)?;
        self.explore(root, effort.map(|effort| self.accounts.search + effort), ceiling)
    }

    fn forget_tree(&mut self) {
        self.open.clear();
        self.current = None;
        self.open_in_core.clear();
        self.domain.iter_mut().for_each(|domain| domain.undo_to(0));
    }

    pub(super) fn solve_root(&mut self, span: Span) -> Result<Option<Node>, Halt> {
        self.forget_tree();
        if is_feasible(self.relax(span.high)?.0)? {
            let dual_bound = self.lp.dual_bound().ok_or(Halt::Numerical("the root has no bound"))?;
            self.current = Some(Node { span, branch: None, dual_bound, depth: 0 });
        }
        Ok(self.current)
    }

    /// Plunges from a node, and then again and again from the best that is open. Returns `false` for a restart, which
    /// it considers when the effort of all searches reaches `review`.
    fn explore(&mut self, mut node: Node, mut review: Option<f64>, ceiling: &mut impl Ceiling) -> Result<bool, Halt> {
        let length = if self.options.is_eager { EAGER_PLUNGE } else { PLUNGE };
        let mut next_pause = self.nodes + length;
        loop {
            let is_ordered = self.uses(Technique::BestBound) && self.open.has_room();
            self.plunge(node, Rule::Proof, if is_ordered { self.nodes + length } else { u64::MAX }, ceiling)?;
            let is_reviewed = review.take_if(|effort| self.accounts.search > *effort).is_some();
            if is_reviewed && self.open.share_left() > LEAST_SHARE_TO_RESTART {
                return Ok(false);
            }
            node = loop {
                let Some(mut best) = self.take_best(ceiling)? else { return Ok(true) };
                if self.nodes < next_pause || self.structure.is_none() {
                    break best;
                }
                if best.branch.is_none_or(|branch| self.apply(branch)) && self.bound(&mut best, ceiling)? {
                    self.look_for_solutions(best, ceiling)?;
                    self.cut_node()?;
                    next_pause = self.nodes + length;
                    break best;
                }
            };
        }
    }

    /// Loads the open node with the most room under the ceiling.
    fn take_best(&mut self, ceiling: &impl Ceiling) -> Result<Option<Node>, Halt> {
        let promise = |node: &Node| {
            let headroom = ceiling.headroom(node.dual_bound, ceiling.narrow(node.dual_bound, node.span)?);
            Some(if headroom.is_finite() { headroom } else { -node.dual_bound.at(node.span.high) })
        };
        self.open.shelve(&self.lp, &self.integers, self.improvements, promise);
        self.current = self.open.best();
        self.open.load_best(&mut self.lp, &self.integers)?;
        self.load_domain();
        Ok(self.current)
    }

    /// A heuristic's nodes are under the one that it began from, which stays in hand.
    fn hold(&mut self, node: Node, rule: Rule) {
        if rule == Rule::Proof {
            self.current = Some(node);
        }
    }

    /// Searches depth first under a node whose state is loaded. Returns `true` if it has finished. Otherwise it has
    /// reached the `last` node, or gone very deep, and the rest is on the stack.
    pub(super) fn plunge(
        &mut self,
        mut node: Node,
        rule: Rule,
        last: u64,
        ceiling: &mut impl Ceiling,
    ) -> Result<bool, Halt> {
        let too_deep = node.depth + 100 + 2 * self.integers.len();
        // After presolve, a dive is seen to its end, where the solutions are.
        let mut is_diving = false;
        loop {
            self.hold(node, rule);
            if (self.nodes >= last && !is_diving) || node.depth >= too_deep {
                return self.open.push(node, self.mark(), &self.lp, &self.integers).map(|()| false);
            }
            if self.nodes >= self.last_node {
                return Err(Halt::Stopped);
            }
            if node.depth > DEEPEST {
                return Err(Halt::TooLarge("branching does not end; give the integer variables finite bounds"));
            }
            self.nodes += 1;
            let mut branch = self.visit(&mut node, rule, ceiling)?;
            if branch.is_some() && rule == Rule::Proof && self.is_ripe_for_a_core() {
                self.hold(node, rule);
                self.search_core(&node, ceiling)?;
                branch = None;
            }
            is_diving = branch.is_some() && self.structure.is_some();
            if let Some(branch) = branch {
                self.open.push(node.child(branch.sibling()), self.mark(), &self.lp, &self.integers)?;
                node = node.child(branch);
            } else {
                let Some((next, mark)) = self.open.last() else { return Ok(true) };
                node = next;
                self.hold(node, rule);
                self.open.load_last(&mut self.lp, &self.integers)?;
                self.domain.iter_mut().for_each(|domain| domain.undo_to(mark));
            }
        }
    }
}
