//! Holds the pieces of a front against each other, and against those of another.

use rayon::prelude::*;

use super::Locator;
use crate::geometry::convex::{Image, Overlap};
use crate::numerics::FLAT;
use crate::oracle::limits::Grace;
use crate::result::{Axis, Content, Front, Status, Vertex};

impl Locator<'_> {
    /// A point of a piece, in the model's units, that a piece of `rivals` dominates; and that piece. Both have one scale.
    pub(crate) fn dominated_point(&self, piece: usize, rivals: &Self) -> Option<(Vec<f64>, usize)> {
        let own = &self.front.pieces[piece];
        let image = &self.images[piece].0;
        let is_beaten =
            |z: &[f64], rival: usize| self.clearly_dominates(&rivals.images[rival].0, z) && !self.is_left_out(own, z);
        let at_vertex = self.points_of(own).into_iter().zip(&own.vertices).find_map(|(z, vertex)| {
            let mut holders = rivals.index.holding(&z, self.noise).into_iter();
            let rival = holders.find(|&rival| is_beaten(&z, rival) && !rivals.is_joint(vertex, rival))?;
            Some((z, rival))
        });
        let faces = image.shape.nondominated_faces().into_iter().filter(|face| face.len() > 1);
        let mut inside = faces.map(|face| image.face(&face)).filter_map(|face| {
            rivals.index.meeting(&face, self.noise).into_iter().find_map(|rival| {
                let z = Overlap::of(&face, rivals.images[rival].0.planes(), true, self.noise)?.inner.centre();
                is_beaten(&z, rival).then_some((z, rival))
            })
        });
        let (z, rival) = at_vertex.or_else(|| inside.next())?;
        Some((self.unscaled(&z), rival))
    }

    /// Whether a piece has this vertex too, and none that is better. Beside a penalty, a real step in one objective can
    /// be noise as a share of its range, so this looks at the values themselves.
    fn is_joint(&self, vertex: &Vertex, piece: usize) -> bool {
        let leads = |other: &Vertex| -> Vec<f64> {
            let pairs = vertex.z.iter().zip(&other.z).zip(&self.front.objectives);
            let lead = |((a, b), axis): ((&f64, &f64), &Axis)| axis.sense.sign() * (a - b);
            let is_real = |(lead, value): (f64, &f64)| if lead.abs() > FLAT * value.abs() { lead } else { 0.0 };
            pairs.map(lead).zip(&vertex.z).map(is_real).collect()
        };
        let leads: Vec<Vec<f64>> = self.front.pieces[piece].vertices.iter().map(leads).collect();
        let is_same = |leads: &Vec<f64>| leads.iter().all(|&lead| lead == 0.0);
        leads.iter().any(is_same) && leads.iter().all(|leads| is_same(leads) || leads.iter().any(|&lead| lead < 0.0))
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
            if let Some((z, rival)) = (!is_in_order).then(|| self.dominated_point(index, self)).flatten() {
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
        if matches!(front.status, Status::Infeasible | Status::Unbounded) && !front.pieces.is_empty() {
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
    let vertices = front.pieces.iter().flat_map(|piece| &piece.vertices);
    vertices.clone().zip(vertices.skip(1)).all(|(before, after)| follows(before, after))
}

pub(crate) fn listed(z: &[f64]) -> String {
    format!("({})", z.iter().map(f64::to_string).collect::<Vec<String>>().join(", "))
}
