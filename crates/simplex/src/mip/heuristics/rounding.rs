//! Rounds each integer of the relaxed solution the way that fewer rows mind.

use super::heuristic::{Heuristic, Occasion};
use crate::halt::Halt;
use crate::mip::cutoff::Cutoff;
use crate::mip::node_queue::NodeQueue;
use crate::mip::node_solver::NodeSolver;
use crate::options::Technique;

/// To solve a slice costs about as much as this many pivots.
const PIVOTS_FOR_A_SLICE: f64 = 20.0;

#[derive(Clone, Default)]
pub(super) struct Rounding;

impl<C: Cutoff> Heuristic<C> for Rounding {
    fn technique(&self) -> Technique {
        Technique::Rounding
    }

    fn leaves_the_node(&self) -> bool {
        false
    }

    fn begin(&mut self, solver: &mut NodeSolver, _: Occasion, _: &C) -> bool {
        let is_due = (solver.program.options.is_eager || solver.accounts.diving.is_open()) && round_by_locks(solver);
        if is_due {
            solver.accounts.diving.spend(PIVOTS_FOR_A_SLICE * solver.pivot_effort());
        }
        is_due
    }

    fn run(&mut self, solver: &mut NodeSolver, _: &mut NodeQueue, cutoff: &mut C) -> Result<(), Halt> {
        solver.offer(cutoff).map(drop)
    }
}

/// Rounds into the solver's assignment. Returns whether any integer was fractional.
pub(in crate::mip) fn round_by_locks(solver: &mut NodeSolver) -> bool {
    solver.round_integers();
    let by_column = solver.program.by_column();
    let mut is_fractional = false;
    for split in solver.relaxation.fractional() {
        is_fractional = true;
        let [down, up] = solver.relaxation.locks(&solver.program.problem, by_column, split.integer);
        if down != up {
            solver.assignment[split.integer] = split.floor + f64::from(up < down);
        }
    }
    is_fractional
}
