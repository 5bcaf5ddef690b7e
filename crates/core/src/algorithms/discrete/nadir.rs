//! The ideal and nadir points, from the fronts of all objectives but one.
//!
//! Problem class: any number of objectives, all discrete. With N₋ₖ the nondominated points that are also nondominated
//! when objective k is left out,
//!
//! ```text
//! nadir_k = max { z_k : z in N₋ₖ }
//! ```
//!
//! for whatever beat such a point in the others would have to be worse still in k. Those fronts are far smaller than the whole.
//!
//! Reference: M. Ehrgott and D. Tenfelde-Podehl, "Computation of ideal and Nadir values and implications for their use in
//! MCDM methods", European Journal of Operational Research 151(1), 119–139, 2003.

use std::cmp::Reverse;

use super::FREE;
use super::boxes::search_boxes;
use super::lattice::{Lattice, LatticePoint};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::region::Region;
use crate::result::{Front, Piece, Vertex};

/// If it is stopped, the nadir point holds the worst values known on the front so far.
pub(crate) fn ideal_and_nadir(run: &Run<'_>, solver: &mut Solver<'_>, front: &mut Front) -> Result<(), Abort> {
    let count = front.objectives.len();
    let lattice = Lattice::new(run, solver, count)?;
    let push = |outcomes: &[LatticePoint], is_proven: bool, front: &mut Front| {
        let z =
            outcomes.iter().enumerate().map(|(objective, outcome)| run.instance.values_of(&outcome.point)[objective]);
        front.pieces.push(Piece::new(vec![Vertex::new(z.collect(), false, front.solutions.len())], is_proven));
        front.solutions.extend(outcomes.iter().map(|outcome| outcome.point.solution.clone()));
    };
    push(&lattice.optima, true, front);
    let mut worst = vec![lattice.dominating(solver, &lattice.optima[0], &vec![1.0; count])?; count];
    let mut find_worst = |objective: usize| {
        let others: Vec<usize> = (0..count).filter(|&other| other != objective).collect();
        let result =
            search_boxes(&lattice, solver, &others, (Region::below(&vec![FREE; count - 1]), 0.0), &mut front.stats);
        result.abort.map_or(Ok(()), Err)?;
        // A point's own value bounds what is left of it once that is minimised.
        let mut outcomes: Vec<LatticePoint> = result.outcomes.into_items().map(|(outcome, _)| outcome).collect();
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
