//! The points that are known, and the region in which others may lie.

use super::{FREE, Lattice, LatticePoint};
use crate::engine::{Abort, Termination};
use crate::front::Front;
use crate::geometry::dominance::{DominanceIndex, is_at_most};
use crate::geometry::region::Region;
use crate::numerics::{ROUNDING, tidy};
use crate::settings::Kind;

/// The gap uses the first proofs, which are the widest, until they have left this many corners.
const MOST_CORNERS: usize = 3000;

/// Its region has only the objectives searched, in their order.
pub(crate) struct DiscreteBounds {
    /// None dominates another. Each is marked if it is known to be nondominated.
    pub outcomes: DominanceIndex<(LatticePoint, bool)>,
    pub region: Region,
    /// A point also takes out of the region what is within this share of the ranges of it.
    allowed_gap: f64,
    /// The true ranges are at least these, in steps.
    ranges: Vec<i64>,
    /// The largest such share that has been used.
    used_gap: f64,
    /// The same for each objective, in steps.
    used_reach: Vec<i64>,
}

pub(crate) fn project(outcome: &LatticePoint, objectives: &[usize]) -> Vec<i64> {
    objectives.iter().map(|&objective| outcome.at[objective]).collect()
}

impl DiscreteBounds {
    /// With the ideal point's proofs, and the facts of earlier runs.
    pub fn new(lattice: &Lattice<'_>, objectives: &[usize], mut region: Region, allowed_gap: f64) -> Self {
        for (axis, &objective) in objectives.iter().enumerate() {
            let mut corner = vec![FREE; objectives.len()];
            corner[axis] = lattice.ideal[objective];
            region.prove(&corner);
        }
        let (outcomes, ranges) = (DominanceIndex::new(objectives.len()), vec![0; objectives.len()]);
        let mut bounds = Self { outcomes, region, allowed_gap, used_gap: 0.0, used_reach: ranges.clone(), ranges };
        bounds.resume(lattice, objectives);
        bounds
    }

    /// Fills in the points from `least` on, and their gap.
    pub fn write(
        mut self,
        lattice: &Lattice<'_>,
        least: &[i64],
        abort: Option<Abort>,
        front: &mut Front,
    ) -> Result<Termination, Abort> {
        let end = abort.map_or(Ok(if self.used_gap > 0.0 { Termination::Gap } else { Termination::Complete }), Err);
        let found = std::mem::replace(&mut self.outcomes, DominanceIndex::new(least.len())).into_items();
        let mut outcomes: Vec<(LatticePoint, bool)> =
            found.filter(|(outcome, _)| is_at_most(least, &outcome.at)).collect();
        outcomes.sort_by(|a, b| a.0.at.cmp(&b.0.at));
        let (is_complete, is_sound) = (end == Ok(Termination::Complete), matches!(end, Ok(_) | Err(Abort::Stopped)));
        for (outcome, is_proven) in &outcomes {
            front.push_point(lattice.run.instance, &outcome.point, is_complete || (*is_proven && is_sound));
        }
        let (gap, reach) = match end {
            Err(Abort::Stopped) => open_gap(lattice, &self, &outcomes, least),
            Ok(Termination::Gap) => (0.0, vec![0; least.len()]),
            _ => return end,
        };
        front.gap = Some(gap.max(self.used_gap));
        let in_units = |k: usize| amount(lattice, &outcomes, k, reach[k].max(self.used_reach[k]));
        front.absolute_gap = (0..least.len()).map(in_units).collect();
        end
    }

    fn resume(&mut self, lattice: &Lattice<'_>, objectives: &[usize]) {
        for (record, mut points) in lattice.run.journal.recall(Kind::Corner, lattice.run.instance) {
            let words: Vec<i64> = record.words.iter().map(|&word| word as i64).collect();
            let proof = words.split_first().filter(|(_, rest)| rest.len() == 2 * objectives.len());
            let proof = proof
                .filter(|(_, rest)| objectives.iter().zip(*rest).all(|(&objective, &word)| objective as i64 == word));
            proof.inspect(|(_, rest)| self.region.prove(&rest[objectives.len()..]));
            if let Some(point) = points.pop() {
                let is_proven = proof.is_some_and(|(&is_proven, _)| is_proven == 1);
                self.add(lattice, lattice.outcome(point), is_proven, objectives);
            }
        }
    }

    pub fn add(&mut self, lattice: &Lattice<'_>, outcome: LatticePoint, is_proven: bool, objectives: &[usize]) {
        let mut at = project(&outcome, objectives);
        if self.region.contains(&at) {
            let ideal: Vec<i64> = objectives.iter().map(|&objective| lattice.ideal[objective]).collect();
            // A point stands for others only if it is given, or whatever dominates it is.
            let may_stand_for_others = self.region.is_asked(&ideal) || (is_proven && self.region.is_asked(&at));
            let axes = at.iter_mut().zip(&mut self.ranges).zip(&mut self.used_reach).zip(objectives);
            for (((value, range), used_reach), &objective) in axes {
                *range = if is_proven { (*value - lattice.ideal[objective]).max(*range) } else { *range };
                let reach = if may_stand_for_others { (self.allowed_gap * *range as f64) as i64 } else { 0 };
                self.used_gap = self.used_gap.max(reach as f64 / (*range).max(1) as f64);
                *used_reach = reach.max(*used_reach);
                *value -= reach;
            }
            self.region.insert(&at);
            let own = project(&outcome, objectives);
            self.outcomes.remove_at_least(&own);
            self.outcomes.insert(&own, (outcome, is_proven));
        }
    }
}

/// Every solution is at or above one of the corners that the proofs leave. The gap is the farthest of those from a point.
/// Beside it is the same in steps of each objective.
fn open_gap(
    lattice: &Lattice<'_>,
    bounds: &DiscreteBounds,
    outcomes: &[(LatticePoint, bool)],
    least: &[i64],
) -> (f64, Vec<i64>) {
    // Mirrored, "below this corner" becomes "dominated by this point", which a region can take out.
    let mirrored = |corner: &[i64]| corner.iter().map(|&value| 1 - value).collect::<Vec<i64>>();
    let lowest: Vec<i64> = lattice.ideal.iter().zip(least).map(|(&ideal, &least)| ideal.max(least)).collect();
    let mut possible = Region::below(&mirrored(&lowest));
    for corner in bounds.region.proofs() {
        if possible.bounds().len() < MOST_CORNERS {
            possible.insert(&mirrored(corner));
        }
    }
    let corners: Vec<Vec<i64>> = possible.bounds().map(mirrored).filter(|own| bounds.region.contains(own)).collect();
    let in_steps = |share: f64, ranges: &[i64]| {
        ranges.iter().map(|&range| (share * range as f64 * (1.0 + ROUNDING)) as i64).collect()
    };
    let gap = farthest(&corners, outcomes, &bounds.ranges);
    if gap < 1.0 {
        return (gap, in_steps(gap, &bounds.ranges));
    }
    // The distance in any direction is a bound, so the extent of the points stands in for the ranges.
    let extent = |k: usize| outcomes.iter().map(|(outcome, _)| outcome.at[k] - lowest[k]).fold(0, i64::max);
    let extents: Vec<i64> = (0..lowest.len()).map(extent).collect();
    (1.0, in_steps(farthest(&corners, outcomes, &extents), &extents))
}

/// The greatest distance from a corner to its nearest point, as a share of the ranges. 1 if it is more.
fn farthest(corners: &[Vec<i64>], outcomes: &[(LatticePoint, bool)], ranges: &[i64]) -> f64 {
    let mut gap = 0.0;
    for corner in corners {
        let lead = |outcome: &LatticePoint| {
            (outcome.at.iter().zip(corner).zip(ranges))
                .map(|((own, least), &range)| (own - least) as f64 / range as f64)
                .fold(0.0, f64::max)
        };
        if gap < 1.0 && outcomes.iter().all(|(outcome, _)| lead(outcome) > gap) {
            gap = outcomes.iter().map(|(outcome, _)| lead(outcome)).fold(1.0, f64::min);
        }
    }
    gap
}

/// The most that so many steps under a point are worth, in the model's units. `None` if there is no point.
fn amount(lattice: &Lattice<'_>, outcomes: &[(LatticePoint, bool)], objective: usize, steps: i64) -> Option<f64> {
    let cells = lattice.cells[objective];
    // With no step, two values may lie at the far ends of their cells.
    let steps = steps + i64::from(cells.play > 0.0);
    let spans = outcomes.iter().map(|(own, _)| cells.steps_between(own.at[objective] - steps, own.at[objective]));
    Some(tidy(spans.reduce(f64::max)? * cells.step * lattice.run.instance.objectives[objective].factor.abs()))
}
