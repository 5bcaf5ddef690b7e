//! The band between a partial front of two objectives and its lower bound, in which every missing point lies.
//!
//! It is all that the lower bound dominates and the front does not. Beyond an end of the front, that has no limit.

use nondom_core::{Content, Front, Sense, Status, StopCause};

pub(crate) const COLOUR: &str = "#dbe4f0";

/// Both objectives, minimised.
type Point = [f64; 2];

/// A polygon for each line of the bound, in the model's units. Where the band has no limit, it ends at the `worst` values,
/// which are beyond the front and its bound.
pub(crate) fn polygons(front: &Front, worst: [f64; 2]) -> Vec<Vec<[f64; 2]>> {
    let lines = lines_of(front);
    if lines.is_empty() {
        return Vec::new();
    }
    // It is its own inverse.
    let minimised = |z: &[f64]| [0, 1].map(|k| front.objectives[k].sense.sign() * z[k]);
    let asked = front.objectives.iter().map(|axis| if axis.sense == Sense::Min { axis.range.1 } else { axis.range.0 });
    let (asked, worst) = (minimised(&asked.collect::<Vec<f64>>()), minimised(&worst));
    let worst = [0, 1].map(|k| worst[k].min(asked[k]));

    let chords = front.with_chords(crate::CHORD_ERROR);
    let pieces = chords.pieces.iter().map(|piece| piece.vertices.iter().map(|vertex| minimised(&vertex.z)).collect());
    let ceiling = staircase(pieces, worst);
    let floors: Vec<Vec<Point>> = lines.iter().map(|line| line.iter().map(|z| minimised(z)).collect()).collect();
    let polygon = |(index, floor): (usize, &Vec<Point>)| {
        let next = floors.get(index + 1).map(|next| next[0]);
        between(floor, &ceiling, next).iter().map(|z| minimised(z)).collect()
    };
    floors.iter().enumerate().map(polygon).collect()
}

/// The values of an objective that a picture must show beside the front's. A bound with no gap can be arbitrarily far off.
pub(crate) fn values_to_show(front: &Front, objective: usize) -> Vec<f64> {
    let is_near = front.gap.is_some_and(|gap| gap < 1.0) || front.pieces.is_empty();
    let lines = if is_near { lines_of(front) } else { Vec::new() };
    lines.into_iter().flatten().map(|z| z[objective]).collect()
}

/// The lines of the lower bound, if it can be relied on. None is empty.
fn lines_of(front: &Front) -> Vec<&[Vec<f64>]> {
    let has_failed = matches!(front.stop_cause, Some(StopCause::Failed(_)));
    let is_plane = front.objectives.len() == 2 && front.lower_bound.iter().flatten().all(|z| z.len() == 2);
    if !is_plane || has_failed || front.status != Status::Partial || front.content != Content::Front {
        return Vec::new();
    }
    front.lower_bound.iter().filter(|line| !line.is_empty()).map(Vec::as_slice).collect()
}

/// The boundary of what some pieces dominate, from the top edge to the right one. It is never empty.
fn staircase(pieces: impl Iterator<Item = Vec<Point>>, worst: Point) -> Vec<Point> {
    let mut corners = Vec::new();
    let mut height = worst[1];
    for piece in pieces {
        corners.extend(piece.first().map(|start| [start[0], height]));
        height = piece.last().map_or(height, |end| end[1]);
        corners.extend(piece);
    }
    corners.push([worst[0], height]);
    corners
}

/// The polygon over one line of the bound. `next` is the start of the line after it.
fn between(floor: &[Point], ceiling: &[Point], next: Option<Point>) -> Vec<Point> {
    let (from, to) = (floor[0], floor[floor.len() - 1]);
    // Its last point dominates all that is to its right, until the front or the next line is as low.
    let taken_over = next.filter(|next| next[1] <= to[1]).map_or(f64::INFINITY, |next| next[0]);
    let right =
        cross(ceiling, ceiling.partition_point(|corner| corner[1] > to[1]), 1, to[1]).min(taken_over).max(to[0]);
    let first = ceiling.partition_point(|corner| corner[0] <= from[0]);
    let last = ceiling.partition_point(|corner| corner[0] < right).max(first);

    let mut corners = floor.to_vec();
    corners.push([right, to[1]]);
    corners.push([right, cross(ceiling, last, 0, right).max(to[1])]);
    corners.extend(ceiling[first..last].iter().rev());
    corners.push([from[0], cross(ceiling, first, 0, from[0]).max(from[1])]);
    corners.dedup();
    corners
}

/// The other coordinate of the place where the edge that ends at a corner has this value on an axis.
fn cross(ceiling: &[Point], corner: usize, axis: usize, value: f64) -> f64 {
    let (before, after) = (ceiling[corner.saturating_sub(1)], ceiling[corner.min(ceiling.len() - 1)]);
    let other = 1 - axis;
    if before[axis] == after[axis] {
        return after[other];
    }
    before[other] + (value - before[axis]) / (after[axis] - before[axis]) * (after[other] - before[other])
}
