//! The searches that begin at a solution, and the small trees that they need.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use super::branch_and_bound::BranchAndBound;
use super::cutoff::Cutoff;
use super::driver::{MipEnd, MipRequest};
use super::heuristics::{Aim, Known, PatchResult, SmallResult, SmallSearch};
use crate::halt::{Halt, StopCheck};
use crate::options::Technique;
use crate::problem::Problem;

/// To load a small problem costs about as much as this many of its pivots.
const PIVOTS_FOR_LOADING: u64 = 40;

impl BranchAndBound {
    /// Local search from a solution, which has a value for every column but the parameter. It waits until a search has
    /// been stopped. Returns the new assignment if that is clearly better. `aim` keeps the steps that are left.
    pub fn improve_locally(&mut self, solution: &[f64], aim: &mut Aim) -> Result<Option<Vec<f64>>, Halt> {
        let stop = self.stop();
        let solve = |patch: &Problem, cutoff, gap, nodes| {
            let mut small = Self::new(patch, stop.clone());
            small.limit_nodes(nodes);
            // A patch that fails is only left out.
            let result = small.minimize(patch, &MipRequest { cutoff, gap, ..MipRequest::default() });
            PatchResult {
                solution: result.ok().and_then(|mut result| result.solutions.pop()),
                pivots: small.pivots(),
                nodes: small.nodes(),
                pivot_effort: small.tree.solver.pivot_effort(),
            }
        };
        self.local_search.improve(&self.tree.solver, &mut self.tree.random, solution, aim, solve)
    }

    /// Large neighbourhood search, guided by the root of the last search. It offers each better solution.
    pub fn search_neighbourhoods(&mut self, known: Known<'_>, aim: Aim, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        let (stop, tree) = (self.stop(), &mut self.tree);
        let solve = |search: SmallSearch<'_>| search_small(search, &stop);
        self.neighbourhoods.search((&tree.solver, &mut tree.random), (known, aim), cutoff, solve)
    }
}

/// One that fails has only found nothing.
fn search_small(SmallSearch { problem, basis, cutoff, effort }: SmallSearch<'_>, stop: &StopCheck) -> SmallResult {
    let mut small = BranchAndBound::new(problem, stop.clone());
    // It has the root's cuts, and new ones would cost more than its whole tree.
    small.tree.solver.program.options.techniques -= Technique::CUTS | Technique::FeasibilityJump;
    let (steps, stop) = (AtomicI64::new((effort / problem.pivot_work()) as i64), stop.clone());
    small.set_stop(Arc::new(move || steps.fetch_sub(1, Ordering::Relaxed) <= 0 || stop()));
    basis.into_iter().for_each(|basis| small.resume(basis.into()));
    let result = small.minimize(problem, &MipRequest { cutoff, ..MipRequest::default() }).ok();
    let steps = small.pivots() + 2 * small.nodes() + PIVOTS_FOR_LOADING;
    SmallResult {
        is_finished: result.as_ref().is_some_and(|result| result.end != MipEnd::Stopped),
        solution: result.and_then(|mut result| result.solutions.pop()),
        effort: steps as f64 * small.tree.solver.relaxation.lp.recent_pivot_effort(),
    }
}
