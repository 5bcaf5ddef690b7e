//! A depth-first search under one node.

use super::cores;
use super::cutoff::Cutoff;
use super::node::Node;
use super::node_queue::NodeQueue;
use super::node_solver::{NodeSolver, Rule, Visit};
use crate::halt::Halt;

/// No bounded problem that can be solved at all needs a deeper tree.
const DEEPEST: usize = 1_000_000;

#[derive(Clone)]
pub(super) struct Plunge {
    node: Node,
    next: Task,
    rule: Rule,
    /// It gives way at this count of nodes, or at this depth.
    last: u64,
    too_deep: usize,
    /// It also gives way at a node with less room than this under the cutoff.
    pub least_headroom: f64,
    /// And at this count of pivots.
    pub last_pivot: u64,
    /// After presolve, a dive is seen to its end, where the solutions are.
    is_diving: bool,
}

#[derive(Clone)]
enum Task {
    Enter,
    Visit(Visit),
    Backtrack,
}

pub(super) enum PlungeEnd {
    /// No node is left on the stack.
    Finished,
    /// It has used its nodes, or gone very deep, and the rest is on the stack.
    GaveWay,
    /// The caller is to search this node as a core, and then to go on with the plunge.
    Core(Node),
}

impl Plunge {
    /// From a node whose state is loaded, for so many nodes.
    pub fn new(solver: &NodeSolver, node: Node, rule: Rule, nodes: u64) -> Self {
        let last = solver.counts.nodes.saturating_add(nodes);
        let too_deep = node.depth + 100 + 2 * solver.relaxation.integers.len();
        Self {
            node,
            next: Task::Enter,
            rule,
            last,
            too_deep,
            least_headroom: 0.0,
            last_pivot: u64::MAX,
            is_diving: false,
        }
    }

    pub fn run(
        &mut self,
        solver: &mut NodeSolver,
        queue: &mut NodeQueue,
        cutoff: &mut impl Cutoff,
    ) -> Result<PlungeEnd, Halt> {
        loop {
            match &mut self.next {
                Task::Enter => {
                    self.hold(queue);
                    if self.gives_way(solver, cutoff) {
                        queue.push(self.node, solver.propagator.mark(), &solver.relaxation)?;
                        return Ok(PlungeEnd::GaveWay);
                    }
                    if solver.nodes_left() == 0 {
                        return Err(Halt::Stopped);
                    }
                    if self.node.depth > DEEPEST {
                        return Err(Halt::TooLarge("branching does not end; give the integer variables finite bounds"));
                    }
                    solver.counts.nodes += 1;
                    self.next = Task::Visit(Visit::new(&self.node));
                }
                Task::Visit(visit) => {
                    let branch = solver.visit(&mut self.node, visit, self.rule, cutoff)?;
                    self.next = Task::Backtrack;
                    let Some(branch) = branch else { continue };
                    if self.rule == Rule::Proof && cores::is_ripe(solver) {
                        self.hold(queue);
                        return Ok(PlungeEnd::Core(self.node));
                    }
                    queue.push(self.node.child(branch.sibling()), solver.propagator.mark(), &solver.relaxation)?;
                    self.node = self.node.child(branch);
                    self.next = Task::Enter;
                    self.is_diving = solver.program.is_presolved();
                }
                Task::Backtrack => {
                    let Some((node, mark)) = queue.last() else { return Ok(PlungeEnd::Finished) };
                    self.node = node;
                    self.next = Task::Enter;
                    self.is_diving = false;
                    self.hold(queue);
                    solver.propagator.undo_to(mark);
                    queue.load_last(&mut solver.relaxation)?;
                }
            }
        }
    }

    fn gives_way(&self, solver: &NodeSolver, cutoff: &impl Cutoff) -> bool {
        let Node { dual_bound, span, depth, .. } = self.node;
        (solver.counts.nodes >= self.last && !self.is_diving)
            || depth >= self.too_deep
            || solver.pivots() >= self.last_pivot
            || (self.least_headroom > 0.0 && cutoff.headroom(dual_bound, span) < self.least_headroom)
    }

    /// A heuristic's nodes are under the one that it began from, which stays in hand.
    fn hold(&self, queue: &mut NodeQueue) {
        if self.rule == Rule::Proof {
            queue.current = Some(self.node);
        }
    }
}
