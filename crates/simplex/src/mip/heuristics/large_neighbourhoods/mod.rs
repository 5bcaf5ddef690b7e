//! Large neighbourhood search: fixes most integers at the values of a solution, presolves what is left, and searches that
//! in a small tree of its own. It serves searches that have run out of their budget, and takes any gain, however small.

mod arms;
mod descent;
mod kinds;

use super::aim::Aim;
use crate::halt::Halt;
use crate::mip::cutoff::Cutoff;
use crate::mip::node_solver::NodeSolver;
use crate::options::Technique;
use arms::Arms;
use descent::Descent;
pub use descent::Known;
pub(in crate::mip) use descent::{SmallResult, SmallSearch};

/// Its budget is this share of the effort of the caller's steps.
const SHARE: f64 = 0.4;

/// A move may take one of so many parts of that, and at least the effort of the second number of steps.
const MOVES_IN_A_BUDGET: f64 = 8.0;
const FEWEST_STEPS: f64 = 400.0;

/// Two calls that gain little halve what it gets of its budget, at most so often. One that gains doubles it again.
const MOST_HALVINGS: f64 = 4.0;

/// A move with a full reward earns the effort of so many moves.
const EARNING: f64 = 3.0;

/// However it gains, a call ends after so many times its budget.
const MOST_BUDGETS: f64 = 4.0;

#[derive(Clone, Default)]
pub(in crate::mip) struct LargeNeighbourhoods {
    arms: Arms,
    /// The effort that it may yet take, and how often its share has been halved.
    credit: f64,
    halvings: f64,
}

impl LargeNeighbourhoods {
    /// For another program, where only the worth of each kind still holds.
    pub fn afresh(&self) -> Self {
        Self { arms: self.arms.clone(), ..Self::default() }
    }

    /// Offers each better solution. The root must have been solved.
    pub fn search(
        &mut self,
        (solver, random): (&NodeSolver, &mut fastrand::Rng),
        (known, aim): (Known<'_>, Aim),
        cutoff: &mut impl Cutoff,
        solve: impl Fn(SmallSearch<'_>) -> SmallResult,
    ) -> Result<(), Halt> {
        let budget = aim.steps as f64 * solver.relaxation.lp.recent_pivot_effort() * SHARE;
        let is_able = solver.program.uses(Technique::LargeNeighbourhoods) && solver.relaxation.has_solved_root();
        let Some(domain) = solver.propagator.at_root().filter(|_| is_able) else { return Ok(()) };
        self.credit += budget / self.halvings.exp2();
        if self.credit <= 0.0 {
            return Ok(());
        }
        let mut descent = Descent::new(solver, domain, known, aim, random);
        let most_effort = (budget / MOVES_IN_A_BUDGET).max(FEWEST_STEPS * solver.pivot_effort());
        let (integers, mut rewards) = (solver.relaxation.integers.len(), 0.0);
        let mut left = MOST_BUDGETS * budget;
        while self.credit > 0.0 && left > 0.0 {
            let Some(kind) = self.arms.choose(|kind| descent.can_make(kind), random) else { break };
            let size = self.arms.size(kind, integers);
            let (record, assignment) = descent.make_move(kind, size, most_effort, random, &solve);
            solver.relaxation.lp.check_stop()?;
            self.arms.learn(kind, integers, record);
            self.credit += record.reward * (EARNING * most_effort).min(budget / 2.0) - record.effort;
            (rewards, left) = (rewards + record.reward, left - record.effort);
            if let Some(assignment) = assignment {
                cutoff.offer(&assignment)?;
            }
        }
        let change = if rewards >= 0.5 { -1.0 } else { 0.5 };
        self.halvings = (self.halvings + change).clamp(0.0, MOST_HALVINGS);
        Ok(())
    }
}
