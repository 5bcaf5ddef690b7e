//! A slice's own front near one of its points, from its optima for other weights.
//!
//! A trace would give every vertex, but it needs a cap on x. In a large model that one dense row makes each pivot several
//! times as dear.

use std::sync::Arc;

use nondom_simplex::{Basis, Halt, Slice};

use crate::engine::Run;
use crate::front::Stats;
use crate::geometry::plane::{Edge, UpperBoundSet};
use crate::instance::{Point, WeightedCosts};

/// The slopes that it tries on either side, as multiples of the first.
const TILTS: [f64; 6] = [1.2, 1.5, 2.0, 3.0, 6.0, 20.0];

/// In units of the ranges, the first slope is within this factor of 1.
const STEEPEST: f64 = 64.0;

/// Edges of the slice of a point where the front has about this normal, for as far as they lower an upper bound set.
/// What fails or is stopped is only left out.
pub(super) fn outline(
    run: &Run<'_>,
    basis: &Basis,
    (point, normal): (&Arc<Point>, [f64; 2]),
    (upper_set, ranges): (&UpperBoundSet, [f64; 2]),
    work: &mut Stats,
) -> Vec<Edge> {
    let (instance, mut edges) = (run.instance, Vec::new());
    let is_in_an_objective = |&column: &usize| instance.objectives.iter().any(|own| own.costs[column] != 0.0);
    if !instance.continuous.iter().any(is_in_an_objective) {
        return edges;
    }
    let (mut slice, mut costs) = (Slice::new(&run.problem(0), run.limits.stop_check()), WeightedCosts::new(instance));
    let unit = ranges[1] / ranges[0];
    let slope = (normal[0] / normal[1]).clamp(unit / STEEPEST, unit * STEEPEST);
    let mut follow = |slice: &mut Slice, side: i32| -> Result<(), Halt> {
        let mut last = point.clone();
        for tilt in TILTS {
            slice.change_costs(costs.of(&[slope * tilt.powi(side), 1.0]))?;
            let next = Point::new(instance, &point.assignment, slice.values().iter().copied(), Some(&last));
            if f64::from(side) * (last.z[0] - next.z[0]) > 0.0 {
                edges.push(Edge::between(&last, &next));
                if upper_set.covers(next.xy(), [0.0; 2]) {
                    break;
                }
                last = next;
            }
        }
        Ok(())
    };
    slice.change(&WeightedCosts::of_all_columns(instance, &[slope, 1.0]), std::iter::empty());
    slice.resume(basis);
    if let Ok(Some(_)) = slice.solve(&point.assignment.values) {
        let (mut other, first) = (slice.clone(), slice.pivots());
        _ = follow(&mut slice, 1).and_then(|()| follow(&mut other, -1));
        work.pivots += other.pivots() - first;
    }
    work.pivots += slice.pivots();
    work.lp_solves += 1;
    edges
}
