//! Branch and cut over the integers and a span of the parameter at once.
//!
//! Branching and moving the parameter both change bounds only, so the whole search is warm dual simplex.
//! Every basis on the way gives a [`DualBound`] under the node, and the node's span shrinks to where that dual bound is
//! under the cutoff. Most nodes are dropped before their linear program is finished.
//!
//! It begins as plain branch and bound. The first tree that is not small brings in presolve, cuts and the rest.

use super::cores::{self, Core, Outer, TRIAL_NODES};
use super::cutoff::{Cutoff, Span};
use super::heuristics::Turns;
use super::node::Node;
use super::node_solver::{NodeSolver, Rule};
use super::plunge::{Plunge, PlungeEnd};
use super::relaxation::Bounding;
use super::separation::{RootRounds, may_cut};
use super::tree::Tree;
use crate::halt::Halt;
use crate::lp::DualBound;
use crate::options::Technique;

/// Plain branch and bound finishes a tree of so many nodes before presolve and cuts would have begun to pay.
const SMALL_TREE: u64 = 100;
const MOST_TRUST: u64 = 4;

/// The same in a dense model, where nodes are cheap and cuts are weak.
const SMALL_TREE_IF_DENSE: u64 = 500;

/// The nodes of a plunge. A jump to the best node may cost a factorisation.
const PLUNGE: u64 = 200;
const EAGER_PLUNGE: u64 = 2;

/// A search that may be stopped is worth its bound. So its plunges end where this share of their first node's room is left.
const SHARE_OF_HEADROOM: f64 = 0.8;

/// They also end after this share of the pivots of its nodes so far, or after the second number if that is more. In a large
/// model one plunge could take a whole budget, while the root's other child keeps the root's bound.
const PLUNGE_ONE_IN: f64 = 8.0;
const PIVOTS_IN_A_PLUNGE: f64 = 300.0;

/// A tree is begun again, with more patience for cuts and with the pseudo-costs and the cutoff that it has reached,
/// if it has taken this many times the usual effort, and so many pivots, and more than this share of it is left.
const RESTART_BEYOND_USUAL: f64 = 10.0;
const PIVOTS_BEFORE_RESTART: f64 = 10_000.0;
const LEAST_SHARE_TO_RESTART: f64 = 0.25;

/// Each restart may take this many times the effort of the last, until the patience has reached the second number.
const RESTART_GROWTH: f64 = 4.0;
const MOST_PATIENCE: u32 = 4;

/// A search is split once it has been begun again with more cuts, and has so many nodes in its heap.
const FEWEST_TO_SPLIT: usize = 32;

/// Where one search of a tree stands.
#[derive(Clone)]
pub(super) struct Search {
    span: Span,
    stage: Stage,
    /// From the first root of branch and cut on.
    restarts: Option<Restarts>,
    /// The count of nodes from which the next best node gets heuristics and cuts.
    next_treatment: u64,
    /// That from which the next plunge goes down to a leaf, in a search that keeps near the best bound.
    next_dive: u64,
    /// The core of the node in hand, which is searched before the stage goes on.
    core: Option<Box<CoreSearch>>,
}

/// What a search does next. A stage that can be stopped can be entered again.
#[derive(Clone)]
enum Stage {
    Begin,
    /// The root is loaded, and is to be solved.
    Root(Purpose),
    /// The root is to be bounded, so that reduced costs may leave a core.
    RootForCore {
        root: Node,
        bounding: Option<Bounding>,
        may_try: bool,
    },
    /// A core that leaves solutions out, so that its bounds prove nothing.
    TrialCore(Box<CoreSearch>),
    Plain(Plunge),
    Presolve,
    /// Branch and cut begins, or begins again.
    Restart,
    CutRoot(RootRounds),
    RootHeuristics(Turns),
    /// A node is loaded, and a plunge is to begin there.
    Descend(Node),
    Plunge(Plunge),
    /// The best open node is to be loaded.
    Select,
    Selected(Node),
    /// That node is to be solved, for its heuristics and cuts.
    Bound(Node, Option<Bounding>),
    NodeHeuristics(Turns),
    Done,
}

#[derive(Clone, Copy)]
enum Purpose {
    Core { may_try: bool },
    Plain,
    BranchAndCut,
}

#[derive(Clone, Copy)]
struct Restarts {
    /// The effort of a usual tree, and that of all searches, when branch and cut began.
    usual: f64,
    before: f64,
    /// The effort that this attempt may take before it is reviewed.
    allowance: f64,
    patience: u32,
    /// The effort of all searches at which that is due.
    review: Option<f64>,
}

impl Restarts {
    fn new(solver: &NodeSolver) -> Self {
        let (usual, before) = (solver.accounts.usual_tree, solver.accounts.search);
        let allowance = (RESTART_BEYOND_USUAL * usual).max(PIVOTS_BEFORE_RESTART * solver.pivot_effort());
        Self { usual, before, allowance, patience: u32::from(usual == 0.0), review: None }
    }

    fn plan_review(&mut self, solver: &NodeSolver) {
        let may_restart = self.patience < MOST_PATIENCE && solver.program.is_presolved();
        self.review = may_restart.then_some(solver.accounts.search + self.allowance);
    }

    /// Returns whether the tree should be begun again, and if so makes the next attempt more patient.
    fn review(&mut self, tree: &Tree) -> bool {
        let is_due = self.review.take_if(|effort| tree.solver.accounts.search > *effort).is_some();
        let restarts = is_due && tree.queue.share_left() > LEAST_SHARE_TO_RESTART;
        if restarts {
            self.patience += 1;
            self.allowance *= RESTART_GROWTH;
        }
        restarts
    }
}

impl Search {
    pub fn new(tree: &mut Tree, span: Span) -> Self {
        tree.solver.counts.searches += 1;
        tree.solver.relaxation.forget_interruption();
        Self::at_first(span)
    }

    fn at_first(span: Span) -> Self {
        Self { span, stage: Stage::Begin, restarts: None, next_treatment: 0, next_dive: 0, core: None }
    }

    /// Offers assignments until no solution is under the cutoff. After [`Halt::Stopped`] it can be called again, with the
    /// tree as it was left and a cutoff that is no higher.
    pub fn run(&mut self, tree: &mut Tree, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        loop {
            match self.advance(tree, cutoff) {
                Err(Halt::Numerical(_)) if !tree.solver.relaxation.cuts().is_empty() => {
                    tree.separation.drop_cuts(&mut tree.solver);
                    *self = Self::at_first(self.span);
                }
                result => return result,
            }
        }
    }

    /// The bounds of the open nodes, and of the one in hand or of what is open in its core.
    pub fn open_bounds(&self, tree: &Tree) -> Vec<(DualBound, Span)> {
        let in_core = self.core.as_ref().map(|core| core.open_bounds()).unwrap_or_default();
        let nodes = tree.queue.nodes().chain(tree.queue.current.iter().filter(|_| in_core.is_empty()));
        nodes.map(|node| (node.dual_bound, node.span)).chain(in_core.iter().copied()).collect()
    }

    /// Gives half of the open nodes of a stopped search to another, with a tree of its own. Neither is begun again.
    pub fn split_off(&mut self, tree: &mut Tree) -> Option<(Self, Tree)> {
        let is_eager = tree.solver.program.options.is_eager;
        let is_ripe = self.restarts?.patience > 1 && tree.queue.shelved() >= FEWEST_TO_SPLIT;
        if !(matches!(self.stage, Stage::Plunge(_)) && (is_ripe || (is_eager && tree.queue.shelved() > 1))) {
            return None;
        }
        self.restarts.iter_mut().for_each(|restarts| restarts.review = None);
        let mut half = tree.clone();
        tree.queue.drop_half(1);
        half.queue.drop_half(0);
        half.queue.clear_stack();
        half.queue.current = None;
        half.solver.relaxation.forget_interruption();
        half.random = tree.random.fork();
        Some((Self { stage: Stage::Select, core: None, ..*self }, half))
    }

    fn advance(&mut self, tree: &mut Tree, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        tree.solver.relaxation.finish_factorization()?;
        loop {
            if let Some(core) = &mut self.core {
                core.run(&mut tree.solver, u64::MAX, cutoff)?;
                self.core = None;
            }
            if matches!(self.stage, Stage::Done) {
                break;
            }
            self.step(tree, cutoff)?;
        }
        if let Some(Restarts { usual, before, .. }) = self.restarts {
            let accounts = &mut tree.solver.accounts;
            accounts.usual_tree = f64::midpoint(usual, accounts.search - before + 1.0);
        }
        Ok(())
    }

    /// Works on the stage, and sets the next. Where that is set before a call that can be stopped, all that is left of the
    /// call then is a factorisation.
    fn step(&mut self, tree: &mut Tree, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        let Tree { solver, queue, separation, heuristics, random, .. } = tree;
        match &mut self.stage {
            // Before any cut or branch is spent on the whole program.
            Stage::Begin if cores::may_pay(solver) => self.load_root(tree, Purpose::Core { may_try: true })?,
            Stage::Begin => self.begin_branching(tree)?,
            &mut Stage::Root(purpose) => {
                self.stage = match tree.solve_root(self.span)? {
                    Some(root) => self.stage_at_root(tree, root, purpose, cutoff),
                    None => Stage::Done,
                };
            }
            Stage::RootForCore { root, bounding, may_try } => {
                if solver.bound(root, bounding, cutoff)? {
                    let (root, may_try) = (*root, *may_try);
                    self.look_for_root_core(tree, &root, may_try, cutoff)?;
                } else {
                    self.stage = Stage::Done;
                }
            }
            Stage::TrialCore(core) => {
                match core.run(solver, TRIAL_NODES, cutoff) {
                    Err(Halt::Stopped) if core.tree.solver.counts.nodes >= TRIAL_NODES => {}
                    result => result?,
                }
                self.load_root(tree, Purpose::Core { may_try: false })?;
            }
            Stage::Plain(plunge) => match plunge.run(solver, queue, cutoff)? {
                PlungeEnd::Core(node) => self.core = Some(CoreSearch::new(solver, &node, cutoff)),
                PlungeEnd::Finished => self.stage = Stage::Done,
                PlungeEnd::GaveWay => self.stage = Stage::Presolve,
            },
            Stage::Presolve => self.stage = if tree.presolve()? { Stage::Restart } else { Stage::Done },
            Stage::Restart => {
                self.restarts.get_or_insert_with(|| Restarts::new(solver));
                tree.forget_nodes();
                tree.solver.relaxation.unload_idle_cuts(&tree.solver.program.problem, &mut tree.separation.pool)?;
                self.load_root(tree, Purpose::BranchAndCut)?;
            }
            Stage::CutRoot(rounds) => {
                let is_alive = rounds.run(separation, solver, random, cutoff);
                queue.current = Some(rounds.root);
                self.stage =
                    if is_alive? { Stage::RootHeuristics(Turns::new(rounds.root, cutoff)) } else { Stage::Done };
            }
            Stage::RootHeuristics(turns) => {
                turns.run(heuristics, solver, queue, cutoff)?;
                self.stage = Stage::Descend(turns.node());
                self.restarts.iter_mut().for_each(|restarts| restarts.plan_review(solver));
                self.next_treatment = solver.counts.nodes + plunge_length(solver);
                self.next_dive = solver.counts.nodes + PLUNGE / 4;
            }
            &mut Stage::Descend(node) => self.stage = Stage::Plunge(self.plunge_from(tree, node, cutoff)),
            Stage::Plunge(plunge) => match plunge.run(solver, queue, cutoff)? {
                PlungeEnd::Core(node) => self.core = Some(CoreSearch::new(solver, &node, cutoff)),
                PlungeEnd::Finished | PlungeEnd::GaveWay => {
                    let restarts = self.restarts.as_mut().is_some_and(|restarts| restarts.review(tree));
                    self.stage = if restarts { Stage::Restart } else { Stage::Select };
                }
            },
            Stage::Select => {
                queue.shelve(&solver.relaxation, solver.counts.improvements, cutoff);
                queue.current = queue.best();
                self.stage = queue.current.map_or(Stage::Done, Stage::Selected);
                queue.load_best(&mut solver.relaxation)?;
            }
            &mut Stage::Selected(node) => {
                solver.propagator.load(&solver.relaxation);
                self.stage = if solver.counts.nodes < self.next_treatment || !solver.program.is_presolved() {
                    Stage::Descend(node)
                } else if node.branch.is_none_or(|branch| solver.apply(branch)) {
                    Stage::Bound(node, None)
                } else {
                    Stage::Select
                };
            }
            Stage::Bound(node, bounding) => {
                let is_alive = solver.bound(node, bounding, cutoff)?;
                self.stage = if is_alive { Stage::NodeHeuristics(Turns::new(*node, cutoff)) } else { Stage::Select };
            }
            Stage::NodeHeuristics(turns) => {
                turns.run(heuristics, solver, queue, cutoff)?;
                self.stage = Stage::Descend(turns.node());
                self.next_treatment = solver.counts.nodes + plunge_length(solver);
                separation.cut_node(solver, random)?;
            }
            Stage::Done => {}
        }
        Ok(())
    }

    fn plunge_from(&mut self, tree: &Tree, node: Node, cutoff: &impl Cutoff) -> Plunge {
        let solver = &tree.solver;
        if !(solver.program.uses(Technique::BestBound) && tree.queue.has_room()) {
            return Plunge::new(solver, node, Rule::Proof, u64::MAX);
        }
        let mut plunge = Plunge::new(solver, node, Rule::Proof, plunge_length(solver));
        match tree.may_be_stopped.then(|| cutoff.headroom(node.dual_bound, node.span)).filter(|room| room.is_finite()) {
            Some(headroom) if solver.counts.nodes < self.next_dive => {
                plunge.least_headroom = SHARE_OF_HEADROOM * headroom
            }
            Some(_) => {
                plunge = Plunge::new(solver, node, Rule::Proof, 1);
                self.next_dive = solver.counts.nodes + PLUNGE;
            }
            None => return plunge,
        }
        let effort = solver.accounts.search - self.restarts.map_or(0.0, |restarts| restarts.before);
        let pivots = (effort / solver.pivot_effort() / PLUNGE_ONE_IN).max(PIVOTS_IN_A_PLUNGE);
        plunge.last_pivot = solver.pivots() + pivots as u64;
        plunge
    }

    fn load_root(&mut self, tree: &mut Tree, purpose: Purpose) -> Result<(), Halt> {
        self.stage = Stage::Root(purpose);
        tree.load_root()
    }

    fn begin_branching(&mut self, tree: &mut Tree) -> Result<(), Halt> {
        let program = &tree.solver.program;
        if !program.is_presolved() && !program.options.techniques.is_empty() {
            return self.load_root(tree, Purpose::Plain);
        }
        self.stage = Stage::Restart;
        Ok(())
    }

    fn stage_at_root(&self, tree: &Tree, root: Node, purpose: Purpose, cutoff: &impl Cutoff) -> Stage {
        let solver = &tree.solver;
        match (purpose, self.restarts) {
            (Purpose::Core { may_try }, _) => Stage::RootForCore { root, bounding: None, may_try },
            (Purpose::Plain, _) if tree.is_presolving() => Stage::Presolve,
            (Purpose::Plain, _) => Stage::Plain(Plunge::new(solver, root, Rule::Proof, plain_nodes(solver))),
            (Purpose::BranchAndCut, Some(Restarts { patience, .. })) if may_cut(&solver.program) => {
                Stage::CutRoot(RootRounds::new(solver, root, patience))
            }
            (Purpose::BranchAndCut, _) => Stage::RootHeuristics(Turns::new(root, cutoff)),
        }
    }

    fn look_for_root_core(
        &mut self,
        tree: &mut Tree,
        root: &Node,
        may_try: bool,
        cutoff: &impl Cutoff,
    ) -> Result<(), Halt> {
        let solver = &mut tree.solver;
        solver.fix_by_reduced_cost(root, cutoff);
        if cores::is_ripe(solver) {
            self.core = Some(CoreSearch::new(solver, root, cutoff));
            self.stage = Stage::Done;
        } else if may_try && cores::fix_for_a_trial(solver, root, cutoff) {
            self.stage = Stage::TrialCore(CoreSearch::new(solver, root, cutoff));
        } else {
            self.begin_branching(tree)?;
        }
        Ok(())
    }
}

/// The nodes of plain branch and bound. What has served so far is trusted for as long again.
fn plain_nodes(NodeSolver { program, counts, .. }: &NodeSolver) -> u64 {
    let small = if program.is_dense { SMALL_TREE_IF_DENSE } else { SMALL_TREE };
    if program.options.is_eager { 0 } else { small + counts.nodes.min(MOST_TRUST * small) }
}

fn plunge_length(solver: &NodeSolver) -> u64 {
    if solver.program.options.is_eager { EAGER_PLUNGE } else { PLUNGE }
}

/// The search of all that is under a solved node, in a tree of its own.
#[derive(Clone)]
struct CoreSearch {
    core: Core,
    tree: Tree,
    search: Search,
    has_begun: bool,
}

impl CoreSearch {
    fn new(whole: &NodeSolver, node: &Node, cutoff: &impl Cutoff) -> Box<Self> {
        let core = Core::of(whole, cutoff.neighbour(node.span));
        let mut tree = Tree::new(&core.problem, whole.relaxation.lp.stop.clone());
        tree.solver.relaxation.start_from(core.basis.clone().into());
        tree.solver.pseudo_costs = whole.pseudo_costs.part(&core.integers);
        let search = Search::new(&mut tree, node.span);
        Box::new(Self { core, tree, search, has_begun: false })
    }

    /// It stops at the limits of the whole, or at `most_nodes` in all. Its work counts as that of the whole.
    fn run(&mut self, whole: &mut NodeSolver, most_nodes: u64, cutoff: &mut dyn Cutoff) -> Result<(), Halt> {
        let own = &mut self.tree.solver;
        let (before, first_pivot) = (own.counts, own.pivots());
        own.relaxation.lp.set_stop(whole.relaxation.lp.stop.clone());
        own.limit_nodes(whole.nodes_left().min(most_nodes.saturating_sub(before.nodes)));
        let result = self.search.run(&mut self.tree, &mut Outer { cutoff, core: &mut self.core });

        let own = &self.tree.solver;
        let (nodes, pivots) = (own.counts.nodes - before.nodes, own.pivots() - first_pivot);
        whole.pseudo_costs.learn_from(&own.pseudo_costs, &self.core.integers);
        whole.relaxation.lp.pivots += pivots;
        whole.counts.nodes += nodes;
        whole.counts.improvements += own.counts.improvements - before.improvements;
        whole.counts.cores += own.counts.cores - before.cores;
        let mut saving = (whole.pivot_effort() - own.pivot_effort()).max(0.0) * (pivots + nodes) as f64;
        if !std::mem::replace(&mut self.has_begun, true) {
            whole.counts.cores += 1;
            saving -= self.core.loading_effort(&whole.program.problem, own.pivot_effort());
        }
        whole.accounts.cores.earn(saving);
        result
    }

    fn open_bounds(&self) -> Vec<(DualBound, Span)> {
        let open = self.search.open_bounds(&self.tree).into_iter();
        open.map(|(dual_bound, span)| (dual_bound.raised(self.core.fixed_cost), span)).collect()
    }
}
