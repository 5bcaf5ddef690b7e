//! An enumeration's solutions, checked against the model, as the points of a result.

use std::sync::Arc;

use super::filter::nondominated;
use super::listing::Listing;
use super::workers::Workers;
use crate::bounds::discrete::{Lattice, LatticePoint};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::front::{Front, Solution};
use crate::geometry::dominance::{is_at_most, is_below};
use crate::instance::{Assignment, Point};
use crate::oracle::Limits;
use crate::oracle::limits::Grace;
use crate::settings::Kind;

pub(super) fn write_whole(
    solver: &mut Solver<'_>,
    points: Vec<Arc<Point>>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<(), Abort> {
    let run = &solver.run.clone();
    let has_none = points.is_empty();
    let points = sifted(run, points, ranges);
    for point in &points {
        run.journal.write(Kind::Corner, [], [point]);
        front.push_point(run.instance, point, true);
    }
    // The caps may have cut off every solution.
    let is_capped = ranges.iter().any(|range| range.1.is_finite());
    if has_none && (!is_capped || !solver.has_solution()?) {
        return Err(Abort::Infeasible);
    }
    Ok(())
}

/// The points that a listing has so far, as far as the time allows.
pub(super) fn points_so_far(run: &Run<'_>, listing: &dyn Listing) -> Result<Vec<Arc<Point>>, Abort> {
    let grace = Grace::new(run.limits);
    checked(run, listing.solutions().take_while(|_| !grace.is_over()))
}

/// Adds points to those of another method that was stopped. Its gap still holds.
pub(super) fn write_partial(
    run: &Run<'_>,
    more: Vec<Arc<Point>>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<(), Abort> {
    let dense = |solution: &Solution| run.instance.dense(solution.nonzeros());
    let mut points = checked(run, front.solutions.iter().map(dense))?;
    // One outside the ranges is not given, so it must not take the place of one that the gap rests on.
    points.extend(sifted(run, more, ranges));
    let pieces = std::mem::take(&mut front.pieces);
    front.solutions.clear();
    let proven: std::collections::HashSet<Vec<u64>> = (pieces.iter().filter(|piece| piece.proven))
        .map(|piece| piece.vertices[0].z.iter().map(|value| value.to_bits()).collect())
        .collect();
    for point in sifted(run, points, ranges) {
        let bits: Vec<u64> = run.instance.values_of(&point).iter().map(|value| value.to_bits()).collect();
        front.push_point(run.instance, &point, proven.contains(&bits));
    }
    Ok(())
}

pub(super) fn checked(run: &Run<'_>, solutions: impl Iterator<Item = Vec<f64>>) -> Result<Vec<Arc<Point>>, Abort> {
    let instance = run.instance;
    let point_of = |values: Vec<f64>| {
        let continuous = instance.continuous.iter().map(|&column| (column, values[column]));
        let point = Point::new(instance, &Assignment::rounded(instance, &values), continuous, None);
        point.violation(instance).map_or(Ok(point), |name| Err(Abort::violating(name)))
    };
    solutions.map(point_of).collect()
}

/// In order, and within the ranges. Values that only rounding tells apart count as equal here, so a few more are dominated.
fn sifted(run: &Run<'_>, points: Vec<Arc<Point>>, ranges: &[(f64, f64)]) -> Vec<Arc<Point>> {
    let lattice = Lattice::of_steps(run, ranges.len());
    let mut points: Vec<LatticePoint> = points.into_iter().map(|point| lattice.outcome(point)).collect();
    let steps: Vec<i64> = points.iter().flat_map(|point| point.at.iter().copied()).collect();
    let limits = &Limits::default();
    let unlimited = Workers::new(&Run { limits, ..*run });
    let mut verdicts = nondominated(&steps, ranges.len(), &unlimited).unwrap_or_default().into_iter();
    let [least, bound] = lattice.box_of(ranges);
    points
        .retain(|point| verdicts.next() != Some(false) && is_at_most(&least, &point.at) && is_below(&point.at, &bound));
    points.sort_by(|a, b| a.at.cmp(&b.at));
    points.into_iter().map(|own| own.point).collect()
}
