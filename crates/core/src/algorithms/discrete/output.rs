//! The result of a search of the boxes: its points in the model's units, and its gap.

use super::boxes::{BoxResult, search_boxes};
use super::lattice::{Lattice, LatticePoint};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::dominance::{DominanceIndex, is_at_most};
use crate::geometry::region::Region;
use crate::result::{Front, StopCause};

/// The gap uses the first proofs, which are the widest, until they have left this many corners.
const MOST_CORNERS: usize = 3000;

/// `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<(), Abort> {
    let lattice = Lattice::new(run, solver, ranges.len()).inspect_err(|abort| {
        solver.last_found(abort, ranges).into_iter().for_each(|point| front.push_point(run.instance, point, false));
    })?;
    tracing::info!("found the ideal point");
    let objectives: Vec<usize> = (0..ranges.len()).collect();
    // What dominates a point under the upper ends is under them too.
    let [least, bound] = lattice.box_of(ranges);
    let mut result = search_boxes(
        &lattice,
        solver,
        &objectives,
        (Region::between(&least, &bound), run.settings.gap),
        &mut front.stats,
    );
    if result.used_gap > 0.0 {
        result.abort.get_or_insert(Abort::Satisfied(StopCause::Gap));
    }
    let found = std::mem::replace(&mut result.outcomes, DominanceIndex::new(ranges.len())).into_items();
    let mut outcomes: Vec<(LatticePoint, bool)> =
        found.filter(|(outcome, _)| is_at_most(&least, &outcome.at)).collect();
    outcomes.sort_by(|a, b| a.0.at.cmp(&b.0.at));
    for (outcome, is_proven) in &outcomes {
        let is_proven = result
            .abort
            .as_ref()
            .is_none_or(|abort| *is_proven && matches!(abort, Abort::Stopped | Abort::Satisfied(_)));
        front.push_point(run.instance, &outcome.point, is_proven);
    }
    front.gap = match result.abort {
        Some(Abort::Stopped) => Some(gap(&lattice, &result, &outcomes, &least).max(result.used_gap)),
        Some(Abort::Satisfied(_)) => Some(result.used_gap),
        _ => None,
    };
    result.abort.map_or(Ok(()), Err)
}

/// Every solution is at or above one of the corners that the proofs leave. The gap is the farthest of those from a point.
fn gap(lattice: &Lattice<'_>, result: &BoxResult, outcomes: &[(LatticePoint, bool)], least: &[i64]) -> f64 {
    // Mirrored, "below this corner" becomes "dominated by this point", which a region can take out.
    let mirrored = |corner: &[i64]| corner.iter().map(|&value| 1 - value).collect::<Vec<i64>>();
    let lowest: Vec<i64> = lattice.ideal.iter().zip(least).map(|(&ideal, &least)| ideal.max(least)).collect();
    let mut possible = Region::below(&mirrored(&lowest));
    for corner in result.region.proofs() {
        if possible.bounds().len() < MOST_CORNERS {
            possible.insert(&mirrored(corner));
        }
    }
    let ranges: Vec<f64> = result.ranges.iter().map(|&range| range as f64).collect();
    let mut gap = 0.0;
    for corner in possible.bounds().map(mirrored) {
        let lead = |outcome: &LatticePoint| {
            (outcome.at.iter().zip(&corner).zip(&ranges))
                .map(|((own, least), range)| (own - least) as f64 / range)
                .fold(0.0, f64::max)
        };
        if result.region.contains(&corner) && outcomes.iter().all(|(outcome, _)| lead(outcome) > gap) {
            gap = outcomes.iter().map(|(outcome, _)| lead(outcome)).fold(1.0, f64::min);
        }
    }
    gap
}
