//! Holds the pieces of a front against each other, and against those of another.

use rayon::prelude::*;

use super::Locator;
use super::clipping::{Spot, Window};
use crate::front::{Axis, Content, Front, Vertex};
use crate::geometry::convex::{Image, Overlap};
use crate::numerics::{FLAT, RANGE_PER_VALUE};
use crate::oracle::limits::Grace;

impl Locator<'_> {
    /// A point of a piece, in the model's units, that a piece of `rivals` dominates; and that piece. Both have one scale.
    pub(crate) fn dominated_point(&self, piece: usize, rivals: &Self) -> Option<(Vec<f64>, usize)> {
        let own = &self.front.pieces[piece];
        let (image, sources) = &self.images[piece];
        let is_beaten =
            |z: &[f64], rival: usize| self.clearly_dominates(&rivals.images[rival].0, z) && !self.is_left_out(own, z);
        let at_vertex = self.points_of(own).into_iter().zip(&own.vertices).find_map(|(z, vertex)| {
            let mut holders = rivals.index.holding(&z, self.noise).into_iter();
            let rival = holders.find(|&rival| is_beaten(&z, rival) && rivals.beats(rival, &vertex.z))?;
            own.open_sides_at(vertex).next().is_none().then(|| (vertex.z.clone(), rival))
        });
        let faces = image.shape.nondominated_faces().into_iter().filter(|face| face.len() > 1);
        let mut inside = faces.filter_map(|vertices| {
            let face = image.face(&vertices);
            rivals.index.meeting(&face, self.noise).into_iter().find_map(|rival| {
                let inner = Overlap::of(&face, rivals.images[rival].0.planes(), true, self.noise)?.inner;
                is_beaten(&inner.centre(), rival).then_some(())?;
                let spots: Vec<Spot> =
                    inner.corners.iter().map(|corner| self.front.spot_of(piece, corner, &vertices, sources)).collect();
                let middle = self.front.middle(&spots.iter().collect::<Vec<_>>());
                (rivals.beats(rival, &middle.z) && !self.front.leaves_out(&middle)).then_some((middle.z, rival))
            })
        });
        at_vertex.or_else(|| inside.next())
    }

    /// Whether a piece has a point that is nowhere worse than this one, and clearly better somewhere. Beside a penalty, a
    /// real step in one objective can be noise as a share of its range, so this looks at the values themselves.
    fn beats(&self, piece: usize, z: &[f64]) -> bool {
        let vertices = &self.front.pieces[piece].vertices;
        let lead = |other: &[f64], k: usize| (z[k] - other[k]) / self.axes[k].1;
        let is_better = |other: &[f64]| (0..z.len()).any(|k| lead(other, k) > self.margin());
        if z.len() == 2 && vertices.iter().any(|own| (0..z.len()).all(|k| lead(&own.z, k) >= 0.0) && is_better(&own.z))
        {
            return true;
        }
        // Where the piece trades an objective, its last digits must not buy the lead. Nor must a sliver along the seam
        // between two bands of polytopes, which is thinner than the coarser one's tolerance.
        let as_good = |(k, axis): (usize, &Axis)| {
            let (is_traded, range) = (vertices.iter().any(|own| own.z[k] != vertices[0].z[k]), self.axes[k].1.abs());
            let sliver = if z.len() > 2 { self.front.tolerance * range.min(RANGE_PER_VALUE * z[k].abs()) } else { 0.0 };
            let rounding = 4.0 * FLAT * z[k].abs().max(range.min(RANGE_PER_VALUE));
            let rounding = if is_traded { rounding.max(sliver) } else { 0.0 };
            axis.as_good_as(z[k] - axis.sense.sign() * rounding)
        };
        let ranges: Vec<(f64, f64)> = self.front.objectives.iter().enumerate().map(as_good).collect();
        Window::exact(self.front, &ranges).closure_of(piece).iter().flatten().any(|spot| is_better(&spot.z))
    }

    /// Whether an image holds the point, and still would if one objective were better by twice the tolerance.
    fn clearly_dominates(&self, image: &Image, z: &[f64]) -> bool {
        let can_fall = |k: usize| {
            image.planes().all(|plane| match plane.weights[k] {
                0.0 => plane.slack(z) >= -self.noise / 16.0,
                weight => plane.slack(z) > 2.0 * self.margin() * weight + 64.0 * self.noise,
            })
        };
        (0..z.len()).any(can_fall)
    }

    /// `is_whole` says that no range or shard has left part of the front out.
    pub(crate) fn inconsistencies(&self, is_whole: bool, grace: &Grace<'_>) -> Vec<String> {
        let front = self.front;
        let explains_open_ends = is_whole && front.objectives.len() == 2 && front.content == Content::Front;
        let is_in_order = is_a_staircase(front);
        let fault = |index: usize| {
            let is_checked = !is_in_order && (front.pieces[index].proven || !front.may_be_uncarved());
            if let Some((z, rival)) = is_checked.then(|| self.dominated_point(index, self)).flatten() {
                return Some(format!("piece {index} is dominated by piece {rival}, at {}", listed(&z)));
            }
            let is_dominated = |z: &[f64]| {
                let mut rivals = self.index.holding(z, self.noise).into_iter();
                rivals.any(|rival| self.images[rival].0.dominates(z, self.noise / 16.0))
            };
            let neighbours = &front.pieces[index.saturating_sub(1)..front.pieces.len().min(index + 2)];
            let has_better_neighbour = |z: &[f64]| {
                let mut closed =
                    neighbours.iter().flat_map(|piece| &piece.vertices).filter(|other| !other.open && other.z != z);
                closed.any(|other| {
                    front.objectives.iter().enumerate().all(|(k, axis)| axis.sense.sign() * (other.z[k] - z[k]) <= 0.0)
                })
            };
            let mut open = front.pieces[index].vertices.iter().filter(|vertex| vertex.open && explains_open_ends);
            let end = open.find(|vertex| !has_better_neighbour(&vertex.z) && !is_dominated(&self.scaled(&vertex.z)))?;
            Some(format!("piece {index} is open at {}, but nothing dominates that point", listed(&end.z)))
        };
        let mut faults: Vec<String> =
            (0..front.pieces.len()).into_par_iter().filter(|_| !grace.is_over()).filter_map(fault).collect();
        if front.has_no_front() && !front.pieces.is_empty() {
            faults.push(format!("it has pieces, and says that the model is {}", front.status.name()));
        }
        faults
    }
}

/// Whether a front of two objectives falls from each vertex to the next, with a tie only at an open end or a joint.
/// That shows, with no tolerance, that no piece dominates another.
fn is_a_staircase(front: &Front) -> bool {
    let [x, y] = &front.objectives[..] else { return false };
    let follows = |before: &Vertex, after: &Vertex| {
        let rise = x.sense.sign() * (after.z[0] - before.z[0]);
        let fall = y.sense.sign() * (before.z[1] - after.z[1]);
        (rise > 0.0 && fall > 0.0)
            || (rise == 0.0 && fall == 0.0)
            || (rise == 0.0 && fall > 0.0 && before.open)
            || (fall == 0.0 && rise > 0.0 && after.open)
    };
    let vertices = front.vertices();
    vertices.clone().zip(vertices.skip(1)).all(|(before, after)| follows(before, after))
}

pub(crate) fn listed(z: &[f64]) -> String {
    format!("({})", z.iter().map(f64::to_string).collect::<Vec<String>>().join(", "))
}
