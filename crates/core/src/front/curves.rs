//! Pieces of a quadratic model, whose mixes of solutions lie on a curve and not on their flat hull.

use std::borrow::Cow;

use super::{Front, Piece, Solution, Vertex};
use crate::numerics::{dot, mixed, spread};

/// An arc is cut into at most this many chords.
const MOST_CHORDS: f64 = 1e6;

impl Piece {
    /// The pairs of its vertices, in the order of [`Piece::middles`].
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let count = self.vertices.len();
        (0..count).flat_map(move |first| (first + 1..count).map(move |second| [first, second]))
    }

    /// How far an objective lies under the flat mix of the vertices, for these shares of some of them.
    pub(crate) fn sag(&self, objective: usize, shares: &[(usize, f64)]) -> f64 {
        let share = |vertex: usize| shares.iter().find(|own| own.0 == vertex).map_or(0.0, |own| own.1);
        let own = |([a, b], middle): ([usize; 2], &Vec<f64>)| {
            let flat = self.vertices[a].z[objective].midpoint(self.vertices[b].z[objective]);
            4.0 * share(a) * share(b) * (flat - middle[objective])
        };
        self.pairs().zip(&self.middles).map(own).sum()
    }

    /// Whether it is a curve in the plane.
    pub fn is_an_arc(&self) -> bool {
        matches!(&self.middles[..], [middle] if middle.len() == 2)
    }

    /// The point of an arc at a share of the way from its first vertex.
    pub(crate) fn along(&self, share: f64) -> [f64; 2] {
        let [from, to] = [&self.vertices[0].z, &self.vertices[1].z];
        [0, 1].map(|k| mixed(from[k], to[k], [1.0 - share, share]) - self.sag(k, &[(0, 1.0 - share), (1, share)]))
    }

    /// A weighted sum along an arc, as its value at the first vertex and its coefficients of the share and of its square.
    pub(crate) fn polynomial(&self, weights: &[f64]) -> [f64; 3] {
        let [from, to, middle] = [&self.vertices[0].z, &self.vertices[1].z, &self.middles[0]];
        let rise: f64 = (0..2).map(|k| weights[k] * (to[k] - from[k])).sum();
        let bend: f64 = (0..2).map(|k| 4.0 * weights[k] * (from[k].midpoint(to[k]) - middle[k])).sum();
        [dot(weights, from), rise - bend, bend]
    }

    /// The share of an arc at which a weighted sum, which only rises or only falls along it, is nearest to a level.
    pub(crate) fn share_at(&self, weights: &[f64], level: f64) -> f64 {
        let [start, slope, bend] = self.polynomial(weights);
        let (way, sign) = (level - start, 1f64.copysign(slope + bend));
        let root = (slope * slope + 4.0 * bend * way).max(0.0).sqrt();
        // Whichever form of the root subtracts nothing.
        let share =
            if sign * slope > 0.0 { 2.0 * way / (slope + sign * root) } else { (sign * root - slope) / (2.0 * bend) };
        if sign * way <= 0.0 || share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }
}

impl Front {
    /// Whether any piece has [middles](Piece::middles).
    pub fn is_curved(&self) -> bool {
        self.pieces.iter().any(|piece| !piece.middles.is_empty())
    }

    /// Whether any piece is an arc.
    pub fn has_arcs(&self) -> bool {
        self.pieces.iter().any(Piece::is_an_arc)
    }

    /// The same front with segments in place of its arcs, within a share of each range of them. The front is
    /// [valid](Front::validate).
    pub fn with_chords(&self, error: f64) -> Cow<'_, Self> {
        self.cut_into_chords(error, true)
    }

    /// The same for its shape alone: a new vertex has the solution of its arc's first one.
    pub(crate) fn outline(&self, error: f64) -> Cow<'_, Self> {
        self.cut_into_chords(error, false)
    }

    fn cut_into_chords(&self, error: f64, mixes: bool) -> Cow<'_, Self> {
        if !self.has_arcs() {
            return Cow::Borrowed(self);
        }
        let ranges = [0, 1].map(|k| spread(self.values_in(k)).max(f64::MIN_POSITIVE));
        let count = |piece: &Piece| {
            let sags = [0, 1].map(|k| (piece.sag(k, &[(0, 0.5), (1, 0.5)]) / ranges[k]).abs());
            // A stored arc may be damaged, and no sound one sags by more than its own extent.
            let extents = [0, 1].map(|k| ((piece.vertices[0].z[k] - piece.vertices[1].z[k]) / ranges[k]).abs());
            (sags[0].max(sags[1]).min(extents[0] + extents[1]) / error).sqrt()
        };
        Cow::Owned(self.cut(count, mixes))
    }

    /// Cuts each piece with two vertices, in the plane, into about `count` segments.
    pub(crate) fn cut(&self, count: impl Fn(&Piece) -> f64, mixes: bool) -> Self {
        let mut front = Self { pieces: Vec::new(), ..self.clone() };
        for piece in &self.pieces {
            let [first, last] = &piece.vertices[..] else {
                front.pieces.push(piece.clone());
                continue;
            };
            let (count, mut from) = (count(piece).ceil().clamp(1.0, MOST_CHORDS), first.clone());
            for share in (1..count as usize).map(|step| step as f64 / count) {
                let parts =
                    || [(&self.solutions[first.solution], 1.0 - share), (&self.solutions[last.solution], share)];
                front.solutions.extend(mixes.then(|| Solution::mix(&parts())));
                let solution = if mixes { front.solutions.len() - 1 } else { first.solution };
                let to = Vertex::new(piece.along(share).into(), false, solution);
                front.pieces.push(Piece::new(vec![std::mem::replace(&mut from, to.clone()), to], piece.proven));
            }
            front.pieces.push(Piece::new(vec![from, last.clone()], piece.proven));
        }
        front
    }
}
