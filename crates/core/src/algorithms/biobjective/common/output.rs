//! Turns what a method found into a [`Front`]: the model's units, and a checked solution at every vertex.

use std::sync::Arc;

use super::findings::Findings;
use super::holes::{Hole, LowerBound};
use crate::engine::threads::map_many;
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Edge, Envelope, Floor, Noise, Part, Ranges, clip_all, stretches};
use crate::instance::{Assignment, Instance, Point};
use crate::numerics::tidy;
use crate::result::{Front, Piece, Solution, Vertex};
use crate::settings::Solutions;

/// Fills in the pieces, the solutions, the lower bound and the gap. Returns why the front is not complete, if it is not.
pub(crate) fn write_front(front: &mut Front, findings: Findings, run: &Run<'_>, ranges: &Ranges) -> Option<Abort> {
    let Findings { tolerances, noise, envelope, mut holes, mut floor, mut abort, .. } = findings;
    let instance = run.instance;
    let parts = clip_all(stretches(&envelope, &noise), ranges, &noise);
    let ends = map_many(run, &parts, |part| checked_ends(part, instance, &noise));
    let mut last: Option<&Arc<Point>> = None;
    let mut bare = BareSolutions::default();
    for (part, ends) in parts.iter().zip(&ends) {
        let mut vertices = Vec::with_capacity(2);
        let mut points = Vec::with_capacity(2);
        for (end, point) in ends.iter().flatten().enumerate() {
            if !last.replace(point).is_some_and(|last| Arc::ptr_eq(last, point)) {
                points.push(point);
            }
            let z = instance
                .objectives
                .iter()
                .zip(part.z[end])
                .map(|(objective, value)| tidy(objective.in_model_units(value)));
            vertices.push(Vertex::new(z.collect(), part.is_open(end), front.solutions.len() + points.len() - 1));
        }
        if let Some(name) = points.iter().find_map(|point| point.violation(instance)) {
            abort = Some(Abort::violating(name));
            (holes, floor) = (vec![Hole::EVERYTHING], Floor::default());
            front.pieces.iter_mut().for_each(|piece| piece.proven = false);
            last = None;
            continue;
        }
        for point in points {
            front.solutions.push(bare.solution_of(point, run));
        }
        let proven = !holes.iter().any(|hole| hole.threatens(part.z[0][0], part.z[1][0], &tolerances));
        front.pieces.push(Piece::new(vertices, proven));
    }
    if !holes.is_empty() {
        let bound = LowerBound::new(&holes, &floor, &envelope, &tolerances, ranges);
        // What is known outside the ranges can show that a hole is empty, but it is not given, so it covers nothing.
        write_bound(front, bound, &envelope_of(&parts, tolerances.noise), tolerances.range, run);
    }
    abort.filter(|_| !holes.is_empty())
}

/// Fills in the lower bound, and its gap to what is `given`.
pub(crate) fn write_bound(
    front: &mut Front,
    bound: Option<LowerBound>,
    given: &Envelope,
    ranges: [f64; 2],
    run: &Run<'_>,
) {
    let stated = |z: &[f64; 2]| (0..2).map(|k| run.instance.objectives[k].in_model_units(z[k])).collect();
    let lines = bound.iter().flat_map(|bound| &bound.0);
    front.lower_bound = lines.map(|line| line.iter().map(stated).collect()).collect();
    front.gap = Some(bound.map_or(1.0, |bound| bound.gap(given, ranges)));
}

/// The solution at a share of the length of a part's stretch.
pub(crate) fn point_on(part: &Part<'_>, share: f64, instance: &Instance, noise: &Noise) -> Arc<Point> {
    Point::mix(instance, &mix_at(&Part { weights: [[1.0 - share, share]; 2], ..*part }, 0, noise))
}

/// The part of an envelope that a result with these ranges gives.
pub(crate) fn given_within(envelope: &Envelope, ranges: &Ranges, noise: [f64; 2]) -> Envelope {
    let uniform = &Noise::uniform(noise);
    envelope_of(&clip_all(stretches(envelope, uniform), ranges, uniform), noise)
}

pub(crate) fn envelope_of(parts: &[Part<'_>], noise: [f64; 2]) -> Envelope {
    let mut given = Envelope::new(noise);
    for part in parts {
        given.insert(&Edge { left: part.z[0], right: part.z[1], points: part.stretch.left.edge.points.clone() });
    }
    given
}

/// For a result that keeps no solutions, the integer values of the last slice, which its vertices share.
#[derive(Default)]
struct BareSolutions(Option<(Arc<Assignment>, Solution)>);

impl BareSolutions {
    fn solution_of(&mut self, point: &Point, run: &Run<'_>) -> Solution {
        // Only whole solutions show which rows are missed.
        let is_bare = run.settings.solutions == Some(Solutions::None) && !run.instance.has_tolerated();
        if !is_bare || run.instance.continuous.is_empty() {
            return point.solution.clone();
        }
        self.0.take_if(|(assignment, _)| *assignment != point.assignment);
        let integers = || Solution::of_integers(point.assignment.nonzeros().iter().copied());
        self.0.get_or_insert_with(|| (point.assignment.clone(), integers())).1.clone()
    }
}

/// The solution at each end. A point remembers that it has passed its check.
fn checked_ends(part: &Part<'_>, instance: &Instance, noise: &Noise) -> [Option<Arc<Point>>; 2] {
    [0, 1].map(|end| {
        let point = (end == 0 || !part.is_point()).then(|| Point::mix(instance, &mix_at(part, end, noise)));
        point.inspect(|point| _ = point.violation(instance))
    })
}

/// Points of one slice, with positive weights that add up to 1.
fn mix_at<'a>(part: &Part<'a>, end: usize, noise: &Noise) -> Vec<(&'a Arc<Point>, f64)> {
    let [left, right] = if part.stretch.is_point() { [1.0, 0.0] } else { part.weights[end] };
    let ends = [(part.stretch.left, left), (part.stretch.right, right)];
    let points = ends.into_iter().flat_map(|(end, share)| {
        end.edge.points.iter().zip(end.weights(noise.at(end.z))).map(move |(point, weight)| (point, share * weight))
    });
    points.filter(|&(_, weight)| weight > 0.0).collect()
}
