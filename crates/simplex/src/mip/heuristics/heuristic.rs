//! What a heuristic must do, and one turn of it.

use crate::halt::Halt;
use crate::lp::State;
use crate::mip::cutoff::Cutoff;
use crate::mip::effort::Accounts;
use crate::mip::node::Node;
use crate::mip::node_queue::NodeQueue;
use crate::mip::node_solver::NodeSolver;
use crate::options::Technique;

/// A turn that lowers the cutoff earns this many times its effort.
const REWARD: f64 = 3.0;

/// The solved node at which the heuristics are called. Its state is loaded, and the stack is empty.
#[derive(Clone, Copy)]
pub(super) struct Occasion {
    pub node: Node,
    /// Whether the cutoff was infinite somewhere over it, before any of them ran.
    pub lacks_solution: bool,
}

/// A way to find assignments. The cutoff is a parameter of the trait, so that it is not called dynamically at each pivot.
pub(super) trait Heuristic<C: Cutoff> {
    fn technique(&self) -> Technique;

    /// Whether it changes the relaxation or the domain, which are then put back for it.
    fn leaves_the_node(&self) -> bool {
        true
    }

    /// Returns whether it takes a turn. If so, it prepares that, and forgets any turn that was stopped.
    fn begin(&mut self, solver: &mut NodeSolver, occasion: Occasion, cutoff: &C) -> bool;

    /// Offers what it finds. After [`Halt::Stopped`] it may be called again with everything as it was left, and must then
    /// go on or give up, never begin again.
    fn run(&mut self, solver: &mut NodeSolver, queue: &mut NodeQueue, cutoff: &mut C) -> Result<(), Halt>;

    /// Books the effort of the pivots of a turn that left the node, and what that has earned.
    fn settle(&self, _accounts: &mut Accounts, _effort: f64, _reward: f64) {}
}

/// The node that a heuristic has left, and the counts at that time.
#[derive(Clone)]
pub(super) struct Departure {
    state: State,
    improvements: u64,
    pivots: u64,
}

impl Departure {
    pub fn new(solver: &NodeSolver) -> Self {
        let state = solver.relaxation.lp.state.clone();
        Self { state, improvements: solver.counts.improvements, pivots: solver.pivots() }
    }

    /// Puts the node back. Returns the effort since, and what it has earned.
    pub fn come_back(self, solver: &mut NodeSolver) -> (f64, f64) {
        solver.relaxation.lp.state = self.state;
        solver.propagator.load(&solver.relaxation);
        let effort = (solver.pivots() - self.pivots) as f64 * solver.pivot_effort();
        (effort, if solver.counts.improvements > self.improvements { REWARD * effort } else { 0.0 })
    }
}
