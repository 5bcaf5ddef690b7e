//! How far one front lies beyond another.
//!
//! With two objectives, and turned by 45 degrees, the boundary of what a front dominates is the graph of a piecewise linear
//! function. Two such graphs differ most at a corner of one of them, so open ends and the cuts between pieces do not matter.

use super::locate::Locator;
use super::scales::LEAST_RANGE;
use crate::front::Front;
use crate::geometry::convex::{Cover, Tie, remainder};
use crate::numerics::{DEFAULT_TOLERANCE, tidy};

impl Front {
    /// The most by which this front is better than `other`, with each objective scaled by its range over both.
    ///
    /// It is 0 if `other` covers it, and infinite if only `other` is empty. Two fronts are the same if it is
    /// within the tolerance both ways. `None` unless both have as many objectives. With more than two, and
    /// pieces that are not points, it can be less than the true lead.
    pub fn lead_over(&self, other: &Self) -> Option<f64> {
        if self.content.is_near_optimal() || other.content.is_near_optimal() {
            return None;
        }
        if self.objectives.len() != 2 {
            return self.lead_in_space(other);
        }
        let [own, other] = [self, other]
            .map(|front| front.is_well_formed().then(|| front.outline(DEFAULT_TOLERANCE / 4.0).corners())?);
        let (own, other) = (own?, other?);
        if own.is_empty() || other.is_empty() {
            return Some(if own.is_empty() { 0.0 } else { f64::INFINITY });
        }
        let ranges = [0, 1].map(|k| {
            let values = || own.iter().chain(&other).map(|z| z[k]);
            let least = values().fold(f64::INFINITY, f64::min);
            let greatest = values().fold(f64::NEG_INFINITY, f64::max);
            // The last digits of a large value must not count as the whole of a tiny range.
            (least, (greatest - least).max(LEAST_RANGE * least.abs().max(greatest.abs()).max(LEAST_RANGE)))
        });
        let [own, other] = [own, other].map(|corners| {
            let scaled = corners.into_iter().map(|z| [0, 1].map(|k| (z[k] - ranges[k].0) / ranges[k].1));
            scaled.map(|[x, y]| ((x - y) / 2.0, f64::midpoint(x, y))).collect::<Vec<(f64, f64)>>()
        });
        Some(
            own.iter().chain(&other).map(|&(along, _)| height(&other, along) - height(&own, along)).fold(0.0, f64::max),
        )
    }

    fn lead_in_space(&self, other: &Self) -> Option<f64> {
        let [own, rival] = [self, other].map(|front| Locator::scaled_by(front, &[self, other]));
        Some(own?.points_beyond(&rival?, &|| false).first().map_or(0.0, |point| point.0.max(0.0)))
    }

    /// With both objectives minimised: the ends of the pieces, and the inner corner of each step between two.
    fn corners(&self) -> Option<Vec<[f64; 2]>> {
        let [first, second] = &self.objectives[..] else { return None };
        let mut corners: Vec<[f64; 2]> = Vec::new();
        for piece in &self.pieces {
            for (index, vertex) in piece.vertices.iter().enumerate() {
                let z = [first.sense.sign() * vertex.z.first()?, second.sense.sign() * vertex.z.get(1)?];
                let step = corners.last().filter(|_| index == 0).map(|last| [z[0], last[1]]);
                corners.extend(step.into_iter().chain([z]));
            }
        }
        Some(corners)
    }
}

impl Locator<'_> {
    /// The corners and the centre of each part that a rival of the same scale does not cover, in the model's units.
    /// Each comes with its lead, and the greatest is first.
    pub(super) fn points_beyond(&self, rival: &Self, must_stop: &dyn Fn() -> bool) -> Vec<(f64, Vec<f64>)> {
        let images = self.images.iter().take_while(|_| !must_stop()).map(|(image, _)| image);
        let faces = images.flat_map(|own| own.shape.nondominated_faces().into_iter().map(|face| own.face(&face)));
        let uncovered = faces.flat_map(|face| {
            let cover =
                |index: usize| Cover { image: &rival.images[index].0, tie: Tie::Taken, is_solid: true, without: None };
            let covers = rival.index.meeting(&face, self.noise).into_iter().map(cover).collect();
            remainder(face, covers, self.noise)
        });
        let probes = uncovered.flat_map(|part| {
            [part.centre()].into_iter().chain(part.points().map(|corner| corner.z.to_vec())).collect::<Vec<_>>()
        });
        let stated = |z: &[f64]| self.unscaled(z).into_iter().map(tidy).collect();
        let mut points: Vec<(f64, Vec<f64>)> = probes.map(|z| (rival.lead_of(&z), stated(&z))).collect();
        points.sort_by(|a, b| b.0.total_cmp(&a.0));
        points
    }
}

/// The graph's value. Beyond its ends the boundary runs parallel to an axis.
fn height(graph: &[(f64, f64)], along: f64) -> f64 {
    let next = graph.partition_point(|corner| corner.0 <= along);
    match (graph[..next].last(), graph.get(next)) {
        (Some(before), Some(after)) => before.1 + (along - before.0) / (after.0 - before.0) * (after.1 - before.1),
        (Some(end), None) | (None, Some(end)) => end.1 + (along - end.0).abs(),
        (None, None) => f64::INFINITY,
    }
}
