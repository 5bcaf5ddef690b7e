//! Turns what a method found into a [`Front`]: the model's units, and a checked solution at every vertex.

use std::sync::Arc;

use rayon::prelude::*;

use super::band_bounds::BandBounds;
use super::open_spans::{LowerBound, OpenSpan};
use crate::engine::{Abort, Run, Termination};
use crate::front::{Front, Piece, Solution, Vertex};
use crate::geometry::plane::{Edge, End, LowerBoundSet, Noise, Part, Ranges, UpperBoundSet, clip_all, stretches};
use crate::instance::{Assignment, Instance, Point};
use crate::numerics::tidy;
use crate::settings::Solutions;

/// Fewer pieces are not worth a second thread.
const FEWEST_SHARED: usize = 2000;

/// Fills in the pieces, the solutions, the lower bound and the gap. With no open span it is complete, whatever ended it.
pub(crate) fn write_front(
    front: &mut Front,
    (bounds, mut end): (BandBounds, Result<Termination, Abort>),
    run: &Run<'_>,
    ranges: &Ranges,
) -> Result<Termination, Abort> {
    let BandBounds { tolerances, noise, upper_set, mut open_spans, mut lower_bound, .. } = bounds;
    let instance = run.instance;
    let parts = clip_all(stretches(&upper_set, &noise), ranges, &noise);
    let ends_of = |part| checked_ends(part, &upper_set, instance, &noise);
    let ends: Vec<_> = match parts.len() >= FEWEST_SHARED && run.threads.count() > 1 {
        true => run.threads.install(|| parts.par_iter().map(ends_of).collect())?,
        false => parts.iter().map(ends_of).collect(),
    };
    let mut last: Option<&Arc<Point>> = None;
    let mut bare = BareSolutions::default();
    for (part, ends) in parts.iter().zip(&ends) {
        let mut vertices = Vec::with_capacity(2);
        let mut points = Vec::with_capacity(2);
        for (end, point) in ends.iter().flatten().enumerate() {
            if !last.replace(point).is_some_and(|last| Arc::ptr_eq(last, point)) {
                points.push(point);
            }
            let z = (0..2).map(|k| tidy(instance.objectives[k].in_model_units(part.z[end][k])));
            vertices.push(Vertex::new(z.collect(), part.is_open(end), front.solutions.len() + points.len() - 1));
        }
        if let Some(name) = points.iter().find_map(|point| point.violation(instance)) {
            end = Err(Abort::violating(name));
            (open_spans, lower_bound) = (vec![OpenSpan::EVERYTHING], LowerBoundSet::default());
            front.forget_proofs();
            last = None;
            continue;
        }
        for point in points {
            front.solutions.push(bare.solution_of(point, run));
        }
        let proven = !open_spans.iter().any(|span| span.threatens(part.z[0][0], part.z[1][0], &tolerances));
        front.pieces.push(Piece::new(vertices, proven));
    }
    if !open_spans.is_empty() {
        let bound = LowerBound::new(&open_spans, &lower_bound, &upper_set, &tolerances, ranges);
        // What is known outside the ranges can show that an open span is empty, but it is not given, so it covers nothing.
        write_bound(front, bound, &upper_set_of(&parts, tolerances.noise), tolerances.range, run);
    }
    if open_spans.is_empty() { Ok(Termination::Complete) } else { end }
}

/// Fills in the lower bound, and its gap to what is `given`.
pub(crate) fn write_bound(
    front: &mut Front,
    bound: Option<LowerBound>,
    given: &UpperBoundSet,
    ranges: [f64; 2],
    run: &Run<'_>,
) {
    let stated = |z: &[f64; 2]| (0..2).map(|k| run.instance.objectives[k].in_model_units(z[k])).collect();
    let lines = bound.iter().flat_map(|bound| &bound.0);
    front.lower_bound = lines.map(|line| line.iter().map(stated).collect()).collect();
    let gap = bound.map_or(1.0, |bound| bound.gap(given, ranges));
    front.gap = Some(gap);
    // Without proven ranges, it is measured on the finished result.
    let in_units = |k: usize| gap * ranges[k] * run.instance.objectives[k].factor.abs();
    front.absolute_gap = (gap < 1.0 && given.len() > 0).then(|| [0, 1].map(in_units).into());
}

/// The solution at a share of the length of a part's stretch.
pub(crate) fn point_on(part: &Part<'_>, share: f64, instance: &Instance, noise: &Noise) -> Arc<Point> {
    Point::mix(instance, &mix_at(&Part { weights: [[1.0 - share, share]; 2], ..*part }, 0, noise))
}

/// The part of an upper bound set that a result with these ranges gives.
pub(crate) fn given_within(upper_set: &UpperBoundSet, ranges: &Ranges, noise: [f64; 2]) -> UpperBoundSet {
    let uniform = &Noise::uniform(noise);
    upper_set_of(&clip_all(stretches(upper_set, uniform), ranges, uniform), noise)
}

pub(crate) fn upper_set_of(parts: &[Part<'_>], noise: [f64; 2]) -> UpperBoundSet {
    let mut given = UpperBoundSet::new(noise);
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
        if !is_bare || run.instance.continuous.is_empty() || run.instance.tracker.is_some() {
            return point.solution.clone();
        }
        self.0.take_if(|(assignment, _)| *assignment != point.assignment);
        let integers = || Solution::of_integers(point.assignment.nonzeros().iter().copied());
        self.0.get_or_insert_with(|| (point.assignment.clone(), integers())).1.clone()
    }
}

/// The solution at each end. A point remembers that it has passed its check.
fn checked_ends(
    part: &Part<'_>,
    upper_set: &UpperBoundSet,
    instance: &Instance,
    noise: &Noise,
) -> [Option<Arc<Point>>; 2] {
    [0, 1].map(|end| {
        let point = (end == 0 || !part.is_point()).then(|| Point::mix(instance, &mix_at(part, end, noise)))?;
        // A range may cut a stretch of several edges, whose far end has kept no solution.
        let is_cut = !part.weights[end].contains(&0.0);
        let nearer =
            (is_cut && !point.solution.is_whole()).then(|| on_its_edge(part.z[end], upper_set, instance, noise));
        let point = nearer.flatten().filter(|own| own.assignment == point.assignment).unwrap_or(point);
        _ = point.violation(instance);
        Some(point)
    })
}

/// The whole solution at a place, from the two ends of the edge that it lies on, if those have theirs.
fn on_its_edge(z: [f64; 2], upper_set: &UpperBoundSet, instance: &Instance, noise: &Noise) -> Option<Arc<Point>> {
    let end = Some(End::closed(z, &upper_set.cell_at(z[0])?.edge)).filter(|end| end.reaches(z, noise))?;
    let parts: Vec<_> = end.edge.points.iter().zip(end.weights(noise.at(z))).filter(|part| part.1 > 0.0).collect();
    Some(Point::mix(instance, &parts)).filter(|point| point.solution.is_whole())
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
