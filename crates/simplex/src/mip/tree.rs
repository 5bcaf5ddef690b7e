//! The parts of branch and cut that last from one search to the next.

use std::sync::Arc;

use super::cutoff::{Cutoff, Span};
use super::domain::Empty;
use super::effort::Backoff;
use super::heuristics::{Heuristics, round_by_locks};
use super::node::Node;
use super::node_queue::NodeQueue;
use super::node_solver::NodeSolver;
use super::presolve::{Presolver, Structure};
use super::propagation::Propagator;
use super::relaxation::is_feasible;
use super::separation::Separation;
use crate::halt::{Halt, StopCheck};
use crate::options::Technique;
use crate::problem::Problem;

/// Probing may take the effort of the search so far, and this much more.
const LEAST_PROBING: f64 = 2e6;

/// In a dense model the tree finds solutions for little, so the heuristics begin with a debt of so many pivots.
const DEBT_IF_DENSE: f64 = 2000.0;

#[derive(Clone)]
pub(super) struct Tree {
    pub solver: NodeSolver,
    pub queue: NodeQueue,
    pub separation: Separation,
    pub heuristics: Heuristics,
    pub random: fastrand::Rng,
    /// Whether its searches have a budget, so that a good bound at any time counts for more than an early end.
    pub may_be_stopped: bool,
    /// Of the dives from the root.
    dives: Backoff,
    /// One that was stopped. It holds for any search, so the next goes on with it.
    presolver: Option<Box<Presolver>>,
}

impl Tree {
    pub fn new(problem: &Problem, stop: StopCheck) -> Self {
        Self {
            solver: NodeSolver::new(problem, stop),
            queue: NodeQueue::default(),
            separation: Separation::default(),
            heuristics: Heuristics::default(),
            random: fastrand::Rng::with_seed(0),
            may_be_stopped: false,
            dives: Backoff::default(),
            presolver: None,
        }
    }

    pub fn without_nodes(&self) -> Self {
        Self {
            solver: self.solver.clone(),
            queue: NodeQueue::default(),
            separation: self.separation.clone(),
            heuristics: self.heuristics.clone(),
            random: self.random.clone(),
            may_be_stopped: self.may_be_stopped,
            dives: self.dives,
            presolver: self.presolver.clone(),
        }
    }

    pub fn forget_nodes(&mut self) {
        self.queue.clear();
        self.solver.propagator.undo_to(0);
    }

    /// Forgets every node, and loads the root.
    pub fn load_root(&mut self) -> Result<(), Halt> {
        self.forget_nodes();
        self.solver.relaxation.load_root(&self.solver.program.problem)
    }

    /// Solves the loaded root, and takes it in hand if it is feasible.
    pub fn solve_root(&mut self, span: Span) -> Result<Option<Node>, Halt> {
        let relaxation = &mut self.solver.relaxation;
        if is_feasible(relaxation.solve_root(span.high)?)? {
            let dual_bound = relaxation.lp.dual_bound().ok_or(Halt::Numerical("the root has no bound"))?;
            self.queue.current = Some(Node { span, branch: None, dual_bound, depth: 0 });
        }
        Ok(self.queue.current)
    }

    /// Presolves, which makes every technique available. Returns `false` if that proves that there is no solution.
    /// The root must be loaded and solved again afterwards.
    pub fn presolve(&mut self) -> Result<bool, Halt> {
        let NodeSolver { program, relaxation, accounts, witnesses, .. } = &mut self.solver;
        let effort = accounts.search.max(relaxation.lp.pivots() as f64 * relaxation.lp.recent_pivot_effort());
        let begin = || Presolver::new(&program.problem, effort + LEAST_PROBING).map(Box::new);
        let presolver = self.presolver.take().map_or_else(begin, Ok);
        let structure = match presolver.and_then(|mut presolver| Ok((presolver.probe(&relaxation.lp.stop)?, presolver)))
        {
            Ok((true, presolver)) => Some(presolver.finish()),
            Ok((false, presolver)) => {
                self.presolver = Some(presolver);
                return Err(Halt::Stopped);
            }
            Err(Empty) => None,
        };
        witnesses.check_presolve(structure.as_ref());
        Ok(structure.is_some_and(|structure| self.adopt(structure).is_ok()))
    }

    pub fn is_presolving(&self) -> bool {
        self.presolver.is_some()
    }

    fn adopt(&mut self, structure: Structure) -> Result<(), Empty> {
        let NodeSolver { program, relaxation, propagator, accounts, .. } = &mut self.solver;
        program.problem = structure.problem.clone();
        *propagator = Propagator::new(&program.problem)?;
        propagator.update(program);
        if structure.is_changed {
            let basis = relaxation.reload(program);
            relaxation.start_from(basis);
        }
        relaxation.update_root(program);
        program.structure = Some(Arc::new(structure));
        if program.is_dense {
            accounts.diving.spend(DEBT_IF_DENSE * relaxation.lp.pivot_effort());
            accounts.neighbourhood.spend(DEBT_IF_DENSE * relaxation.lp.pivot_effort());
        }
        Ok(())
    }

    /// Rounds the root and dives from it, whatever the accounts say.
    pub fn dive_from_root(&mut self, span: Span, room: f64, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        let high = Span::point(span.high);
        self.load_root()?;
        let Some(root) = self.solve_root(span)? else { return Ok(()) };
        let solver = &mut self.solver;
        // In a large model a slice costs as much as a dive, which finds a better one.
        let is_cheap = !solver.relaxation.lp.is_large() || cutoff.highest(span) == f64::INFINITY;
        if solver.program.uses(Technique::Rounding) && is_cheap && cutoff.headroom(root.dual_bound, high) > 0.0 {
            round_by_locks(solver);
            solver.offer(cutoff)?;
        }
        self.heuristics.jump(solver, root, cutoff)?;
        // A dive needs presolve's propagation. In a dense model, the tree's own plunges do as well for less.
        let program = &solver.program;
        let least_headroom = if program.is_dense && !program.options.is_eager { f64::MAX } else { 0.0 };
        let is_due = program.uses(Technique::Diving) && cutoff.headroom(root.dual_bound, high) > least_headroom;
        let is_needed = cutoff.highest(span) == f64::INFINITY && solver.counts.improvements == 0;
        let is_due = is_due && (is_needed || program.options.is_eager || self.dives.is_due());
        if !(is_due && (program.is_presolved() || self.presolve()?)) {
            return Ok(());
        }
        self.load_root()?;
        let Some(root) = self.solve_root(span)? else { return Ok(()) };
        let improvements = self.solver.counts.improvements;
        self.heuristics.dive(&mut self.solver, root, room, cutoff)?;
        self.dives.record(self.solver.counts.improvements > improvements);
        Ok(())
    }
}
