//! The ideal and nadir points, from the fronts of all objectives but one.
//!
//! Problem class: any number of objectives, all discrete. With N₋ₖ the nondominated points that are also nondominated
//! when objective k is left out,
//!
//! ```text
//! nadir_k = max { z_k : z in N₋ₖ }
//! ```
//!
//! for whatever beat such a point in the others would have to be worse still in k. Those fronts are far smaller.
//!
//! Reference: M. Ehrgott and D. Tenfelde-Podehl, "Computation of ideal and Nadir values and implications for their use in
//! MCDM methods", European Journal of Operational Research 151(1), 119–139, 2003.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::boxes::BoxSearch;
use crate::bounds::discrete::{FREE, Lattice, LatticePoint};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::front::Front;
use crate::geometry::region::Region;

/// For each objective, the search without it, which outlasts a turn.
pub(crate) struct Nadir<'a> {
    run: &'a Run<'a>,
    searches: Vec<OnceLock<BoxSearch<'a>>>,
}

impl<'a> Nadir<'a> {
    pub fn new(run: &'a Run<'a>) -> Self {
        Self { run, searches: run.instance.objectives.iter().map(|_| OnceLock::new()).collect() }
    }

    /// If it is stopped, the nadir point holds the worst values known on the front so far.
    pub fn find(&self, solver: &mut Solver<'_>, front: &mut Front) -> Result<(), Abort> {
        let (run, count) = (self.run, self.searches.len());
        let lattice = Lattice::new(run, solver, count)?;
        let push = |outcomes: &[LatticePoint], is_proven: bool, front: &mut Front| {
            let points: Vec<_> = outcomes.iter().map(|outcome| &*outcome.point).collect();
            front.push_extreme(run.instance, &points, is_proven);
        };
        push(&lattice.optima, true, front);
        let mut worst =
            vec![solver.recalling(|solver| lattice.dominating(solver, &lattice.optima[0], &vec![1.0; count]))?; count];
        let mut find_worst = |objective: usize| {
            let others: Vec<usize> = (0..count).filter(|&other| other != objective).collect();
            let begin = || BoxSearch::new(lattice.clone(), others, Region::below(&vec![FREE; count - 1]), 0.0);
            let search = self.searches[objective].get_or_init(begin);
            search.advance(solver)?;
            // A point's own value bounds what is left of it once that is minimised.
            let mut outcomes = search.outcomes();
            outcomes.sort_by_key(|outcome| Reverse(outcome.at[objective]));
            for outcome in &outcomes {
                if outcome.at[objective] > worst[objective].at[objective] {
                    let best = solver.recalling(|solver| lattice.improve(solver, outcome, objective))?;
                    (0..count).for_each(|k| {
                        worst[k] = std::cmp::max_by_key(best.clone(), worst[k].clone(), |outcome| outcome.at[k])
                    });
                }
            }
            Ok(())
        };
        let result = (0..count).try_for_each(&mut find_worst).and_then(|()| lattice.confirm(solver));
        push(&worst, result.is_ok(), front);
        result
    }
}
