//! Ways to find good assignments early. Each only offers them: the slice gives the solution.

mod aim;
mod diving;
mod feasibility_jump;
mod heuristic;
mod large_neighbourhoods;
mod local_search;
mod neighbourhood;
mod rounding;
mod subproblem;
mod violation_search;

pub use aim::Aim;
pub use large_neighbourhoods::Known;
pub(super) use large_neighbourhoods::{LargeNeighbourhoods, SmallResult, SmallSearch};
pub(super) use local_search::{LocalSearch, PatchResult};
pub(super) use rounding::round_by_locks;

use super::cutoff::Cutoff;
use super::node::Node;
use super::node_queue::NodeQueue;
use super::node_solver::NodeSolver;
use crate::halt::Halt;
use crate::options::Technique;
use heuristic::{Departure, Heuristic, Occasion};

/// Those that start from a node. Local search starts from a solution, and the caller decides when.
#[derive(Clone, Default)]
pub(super) struct Heuristics {
    diving: diving::Diving,
    jump: feasibility_jump::FeasibilityJump,
    neighbourhood: neighbourhood::NeighbourhoodSearch,
    rounding: rounding::Rounding,
}

impl Heuristics {
    /// Every one, in the order of their turns.
    fn all<C: Cutoff>(&mut self) -> Vec<&mut dyn Heuristic<C>> {
        vec![&mut self.rounding, &mut self.jump, &mut self.diving, &mut self.neighbourhood]
    }

    /// Drops what a stopped turn has kept.
    pub fn release_memory(&mut self) {
        self.diving.give_up();
        self.jump.give_up();
    }

    /// Looks for a first solution from a solved node, with no linear program.
    pub fn jump(&mut self, solver: &mut NodeSolver, node: Node, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        let is_due = solver.program.uses(Technique::FeasibilityJump)
            && self.jump.begin(solver, Turns::new(node, cutoff).occasion, cutoff);
        if is_due { self.jump.run(solver, &mut NodeQueue::default(), cutoff) } else { Ok(()) }
    }

    /// Dives from a solved node, whatever the accounts say. The parameter may rise by `room`.
    pub fn dive(
        &mut self,
        solver: &mut NodeSolver,
        node: Node,
        room: f64,
        cutoff: &mut impl Cutoff,
    ) -> Result<(), Halt> {
        let departure = Departure::new(solver);
        self.diving.begin_at(node, room);
        self.diving.dive(solver, cutoff)?;
        departure.come_back(solver);
        Ok(())
    }
}

/// A turn for each heuristic that wants one, at one node.
#[derive(Clone)]
pub(super) struct Turns {
    occasion: Occasion,
    /// The heuristics that have had theirs, and whether the next has begun.
    done: usize,
    has_begun: bool,
    departure: Option<Box<Departure>>,
}

impl Turns {
    /// At a solved node whose state is loaded, while the stack is empty.
    pub fn new(node: Node, cutoff: &impl Cutoff) -> Self {
        let occasion = Occasion { node, lacks_solution: cutoff.highest(node.span) == f64::INFINITY };
        Self { occasion, done: 0, has_begun: false, departure: None }
    }

    pub fn node(&self) -> Node {
        self.occasion.node
    }

    /// It leaves the node's state as it was.
    pub fn run(
        &mut self,
        heuristics: &mut Heuristics,
        solver: &mut NodeSolver,
        queue: &mut NodeQueue,
        cutoff: &mut impl Cutoff,
    ) -> Result<(), Halt> {
        if !solver.program.is_presolved() {
            return Ok(());
        }
        for heuristic in heuristics.all().into_iter().skip(self.done) {
            if !self.has_begun && solver.program.uses(heuristic.technique()) {
                self.has_begun = heuristic.begin(solver, self.occasion, cutoff);
                self.departure =
                    (self.has_begun && heuristic.leaves_the_node()).then(|| Box::new(Departure::new(solver)));
            }
            if self.has_begun {
                heuristic.run(solver, queue, cutoff)?;
            }
            if let Some(departure) = self.departure.take() {
                queue.clear_stack();
                let (effort, reward) = departure.come_back(solver);
                heuristic.settle(&mut solver.accounts, effort, reward);
            }
            self.done += 1;
            self.has_begun = false;
        }
        Ok(())
    }
}
