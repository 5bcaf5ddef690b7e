//! A first solution by the search on violations, from a node's relaxed solution. It runs only until the tree has one.

use super::heuristic::{Heuristic, Occasion};
use super::subproblem::Subproblem;
use super::violation_search::ViolationSearch;
use crate::halt::Halt;
use crate::mip::cutoff::Cutoff;
use crate::mip::node_queue::NodeQueue;
use crate::mip::node_solver::NodeSolver;
use crate::options::Technique;

/// All its turns may take this share of the effort of all pivots, and so much more.
const SHARE: f64 = 0.5;
const LEAST_EFFORT: f64 = 1e6;

#[derive(Clone, Default)]
pub(super) struct FeasibilityJump {
    /// That of the turns so far.
    effort: f64,
    /// With the effort at which it gives up.
    turn: Option<Box<(Subproblem, ViolationSearch, f64)>>,
}

impl FeasibilityJump {
    pub fn give_up(&mut self) {
        self.turn = None;
    }
}

impl<C: Cutoff> Heuristic<C> for FeasibilityJump {
    fn technique(&self) -> Technique {
        Technique::FeasibilityJump
    }

    fn leaves_the_node(&self) -> bool {
        false
    }

    fn begin(&mut self, solver: &mut NodeSolver, occasion: Occasion, _: &C) -> bool {
        self.turn = None;
        let allowed =
            LEAST_EFFORT + SHARE * solver.pivots() as f64 * solver.relaxation.lp.recent_pivot_effort() - self.effort;
        // A few long turns go further than many short ones.
        if !occasion.lacks_solution || solver.counts.improvements > 0 || allowed < self.effort / 2.0 {
            return false;
        }
        let (program, lp) = (&solver.program, &solver.relaxation.lp);
        let bounds = program.problem.column_bounds().collect();
        let Some(whole) = Subproblem::new(program, [], bounds, &program.costs, occasion.node.span.high) else {
            return false;
        };
        let start = whole.columns.iter().map(|&column| lp.raw_value(lp.variable(column)));
        let search = ViolationSearch::new(&whole.problem, start, solver.pivots());
        self.effort += allowed;
        self.turn = Some(Box::new((whole, search, allowed)));
        true
    }

    fn run(&mut self, solver: &mut NodeSolver, _: &mut NodeQueue, cutoff: &mut C) -> Result<(), Halt> {
        let Some((whole, search, allowed)) = self.turn.as_deref_mut() else { return Ok(()) };
        if search.run(*allowed, &solver.relaxation.lp.stop)? {
            solver.assignment = solver.relaxation.assignment_of(&whole.restore(&search.values));
            solver.offer(cutoff)?;
        }
        self.turn = None;
        Ok(())
    }
}
