//! A near-optimal space in the model's units.

use std::sync::Arc;

use super::ranges::Optima;
use crate::engine::Run;
use crate::front::{Content, Front, HalfSpace, Space};
use crate::geometry::convex::mean;
use crate::geometry::hull::Shape;
use crate::instance::Point;
use crate::methods::benson::{Scale, UpperImage};

pub(super) fn write_ranges(run: &Run<'_>, optima: &Optima, front: &mut Front) {
    let count = optima.quantities();
    let end = |place: usize| optima.0[place].as_ref().map(|point| run.instance.values_of(point)[place + 1]);
    let range = |k: usize| (end(k).unwrap_or(f64::NEG_INFINITY), end(count + k).unwrap_or(f64::INFINITY));
    front.content = Content::Alternatives(Space { ranges: (0..count).map(range).collect(), ..Space::default() });
}

/// For a search that has ended before it had a hull.
pub(super) fn write_points<'p>(run: &Run<'_>, points: impl Iterator<Item = &'p Arc<Point>>, front: &mut Front) {
    let mut points: Vec<&Arc<Point>> = points.collect();
    points.sort_by(|a, b| a.z[1..].partial_cmp(&b.z[1..]).unwrap_or(std::cmp::Ordering::Equal));
    points.dedup_by(|a, b| a.z[1..] == b.z[1..]);
    points.into_iter().for_each(|point| front.push_point(run.instance, point, true));
}

/// After the ranges.
pub(super) fn write_hull(
    run: &Run<'_>,
    scale: &Scale,
    UpperImage { shape, points, .. }: &UpperImage,
    front: &mut Front,
) {
    let count = scale.ideal.len() / 2;
    let values: Vec<Vec<f64>> = points.iter().map(|point| run.instance.values_of(point)).collect();
    let facet = |index: usize| {
        let weights = scale.on_stated_objectives(run, &shape.facets[index].plane.weights);
        let direction: Vec<f64> =
            [0.0].into_iter().chain((1..=count).map(|k| weights[k] + weights[count + k])).collect();
        HalfSpace::through(&direction, shape.facets[index].vertices.iter().map(|&vertex| &values[vertex][..]))
    };
    if let Content::Alternatives(space) = &mut front.content {
        space.facets = true_facets(shape, count).map(facet).collect();
    }
    if count != 2 {
        return write_points(run, points.iter(), front);
    }
    let scaled: Vec<Vec<f64>> = points.iter().map(|point| scale.of(&point.z)).collect();
    let centre = mean(scaled.iter().map(Vec::as_slice));
    let angle = |vertex: usize| (scaled[vertex][2] - centre[2]).atan2(scaled[vertex][1] - centre[1]);
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
    order.into_iter().for_each(|vertex| front.push_point(run.instance, &points[vertex], true));
}

/// The upper image also has a facet for each facet of a projection of the space, and those that tie a quantity to its mirror.
fn true_facets(shape: &Shape, count: usize) -> impl Iterator<Item = usize> {
    let direction = move |index: usize| {
        let weights = &shape.facets[index].plane.weights;
        (1..=count).map(move |k| weights[k] - weights[count + k])
    };
    let has_direction = move |index: usize| direction(index).map(f64::abs).sum::<f64>() > 0.5;
    let is_inside_another = move |index: usize| {
        let own = &shape.facets[index].vertices;
        // A flat space is on some planes as a whole.
        let holds = |&other: &usize| {
            let holder = &shape.facets[other].vertices;
            let is_larger = (holder.len(), index) > (own.len(), other) && holder.len() < shape.vertices.len();
            is_larger && own.iter().all(|vertex| holder.binary_search(vertex).is_ok()) && has_direction(other)
        };
        let fewest = own.iter().map(|&vertex| &shape.vertices[vertex].facets).min_by_key(|facets| facets.len());
        fewest.is_none_or(|facets| facets.iter().any(holds))
    };
    let is_of_a_projection = move |index: usize| direction(index).any(|weight| weight == 0.0);
    (0..shape.facets.len())
        .filter(move |&own| has_direction(own) && !(is_of_a_projection(own) && is_inside_another(own)))
}
