//! The part of a piece within bounds on the objectives. It is computed from the piece's own values, and not as shares of
//! the front's ranges, which a penalty can make 1e15 times as large.

use super::Locator;
use crate::front::{Front, Piece};
use crate::geometry::convex::{Corner, Side};
use crate::numerics::{DATA, FLAT, RANGE_PER_VALUE, ROUNDING, dot, heaviest, spread, tidy};

/// A point of a piece, as shares of some of its vertices.
#[derive(Clone)]
pub(super) struct Spot {
    pub piece: usize,
    pub mix: Vec<(usize, f64)>,
    pub z: Vec<f64>,
}

impl Spot {
    /// How far it lies from the first of two vertices.
    pub fn share_of_arc(&self) -> f64 {
        self.mix.iter().map(|&(vertex, share)| vertex as f64 * share).sum()
    }
}

/// Bounds on the objectives of one front, each with how far a point may pass it and still meet it.
pub(super) struct Window<'a> {
    front: &'a Front,
    sides: Vec<(Side, f64)>,
}

impl<'a> Window<'a> {
    /// The front is well formed. A point may pass a bound by the noise of values of that size.
    pub fn new(front: &'a Front, ranges: &[(f64, f64)]) -> Self {
        Self::with_noise(front, ranges, |k, end| {
            let range = spread(front.values_in(k));
            FLAT / 16.0 * range.clamp(0.0, RANGE_PER_VALUE * end.abs().max(1.0)) + (ROUNDING * end.abs()).min(DATA)
        })
    }

    /// The same, where it may pass one only by its last digits.
    pub fn exact(front: &'a Front, ranges: &[(f64, f64)]) -> Self {
        Self::with_noise(front, ranges, |_, _| 0.0)
    }

    fn with_noise(front: &'a Front, ranges: &[(f64, f64)], noise: impl Fn(usize, f64) -> f64) -> Self {
        let mut sides = Vec::new();
        for (k, &(lower, upper)) in ranges.iter().enumerate() {
            for (sign, end) in [(1.0, lower), (-1.0, upper)].into_iter().filter(|end| end.1.is_finite()) {
                sides.push((Side::bound(ranges.len(), k, sign, end), noise(k, end) + 2.0 * f64::EPSILON * end.abs()));
            }
        }
        Self { front, sides }
    }

    /// The corners of each convex part of a piece that lies within it. Bounds that meet a piece only where it is open do
    /// not meet it.
    pub fn parts_of(&self, piece: usize) -> Vec<Vec<Spot>> {
        let mut parts = self.closure_of(piece);
        parts.retain(|spots| {
            let is_uncut =
                spots.len() == self.front.pieces[piece].vertices.len() && spots.iter().all(|spot| spot.mix.len() == 1);
            is_uncut || !self.front.leaves_out(&self.front.middle(&spots.iter().collect::<Vec<_>>()))
        });
        parts
    }

    /// The same as if the piece were closed.
    pub fn closure_of(&self, piece: usize) -> Vec<Vec<Spot>> {
        let vertices = &self.front.pieces[piece].vertices;
        let meets = |z: &[f64], (side, noise): &(Side, f64)| dot(&side.normal, z) >= side.level - noise;
        if self.sides.iter().any(|side| !vertices.iter().any(|vertex| meets(&vertex.z, side))) {
            return Vec::new();
        }
        if vertices.iter().all(|vertex| self.sides.iter().all(|side| meets(&vertex.z, side))) {
            return vec![(0..vertices.len()).map(|vertex| self.front.spot(piece, vec![(vertex, 1.0)])).collect()];
        }
        if self.front.pieces[piece].is_an_arc() {
            return self.part_of_arc(piece).into_iter().collect();
        }
        let alone = self.front.with_pieces(vec![self.front.pieces[piece].clone()]);
        let Some((image, sources)) = Locator::new(&alone).and_then(|mut own| own.images.pop()) else {
            return Vec::new();
        };
        // A polytope takes one noise for all its axes. A power of two keeps every digit.
        let unit = |k: usize| {
            spread(vertices.iter().map(|vertex| vertex.z[k])).max(f64::MIN_POSITIVE.sqrt()).log2().ceil().exp2()
        };
        let units: Vec<f64> = (0..self.front.objectives.len()).map(unit).collect();
        let cuts = self.sides.iter().filter(|side| !vertices.iter().all(|vertex| meets(&vertex.z, side)));
        let cuts = cuts.map(|(side, noise)| {
            let unit = dot(&side.normal, &units).abs();
            (Side { level: side.level / unit, ..side.clone() }, noise / unit)
        });
        let part = |face: Vec<usize>| {
            let mut whole = image.face(&face);
            for (corner, &vertex) in whole.corners.iter_mut().zip(&face) {
                corner.z = vertices[sources[vertex]].z.iter().zip(&units).map(|(value, unit)| value / unit).collect();
            }
            let inside = cuts.clone().try_fold(whole, |part, (side, noise)| part.clipped(&side, noise))?;
            Some(inside.corners.iter().map(|corner| self.front.spot_of(piece, corner, &face, &sources)).collect())
        };
        image.shape.nondominated_faces().into_iter().filter_map(part).collect()
    }

    /// Each side holds one of the arc's ends, to within its noise.
    fn part_of_arc(&self, piece: usize) -> Option<Vec<Spot>> {
        let arc = &self.front.pieces[piece];
        let (mut from, mut to) = (0.0, 1.0);
        for (side, noise) in &self.sides {
            let slack = |z: [f64; 2]| dot(&side.normal, &z) - side.level;
            let crossing = || arc.share_at(&side.normal, side.level);
            match [0.0, 1.0].map(|end| slack(arc.along(end))) {
                [first, last] if first < -noise => from = f64::max(from, if last <= *noise { 1.0 } else { crossing() }),
                [first, last] if last < -noise => to = f64::min(to, if first <= *noise { 0.0 } else { crossing() }),
                _ => {}
            }
        }
        let ends = [from, to].map(|share| self.front.spot_on_arc(piece, share));
        let meets =
            |spot: &Spot| self.sides.iter().all(|(side, noise)| dot(&side.normal, &spot.z) >= side.level - noise);
        if from < to { Some(ends.into()) } else { ends.into_iter().find(meets).map(|only| vec![only]) }
    }
}

impl Front {
    /// A front with the same objectives and status, and no solutions.
    pub(crate) fn with_pieces(&self, pieces: Vec<Piece>) -> Self {
        Self { pieces, tolerance: self.tolerance, ..Self::new(self.status, self.objectives.clone()) }
    }

    pub(super) fn middle(&self, spots: &[&Spot]) -> Spot {
        let shares =
            spots.iter().flat_map(|spot| &spot.mix).map(|&(vertex, share)| (vertex, share / spots.len() as f64));
        self.spot(spots[0].piece, crate::model::merged_terms(&shares.collect::<Vec<_>>()))
    }

    /// A corner of what is left of a face of the piece's image. `sources` are the piece's vertices at those of the image.
    pub(super) fn spot_of(&self, piece: usize, corner: &Corner, face: &[usize], sources: &[usize]) -> Spot {
        let shares = face.iter().map(|&vertex| sources[vertex]).zip(corner.mix.iter().copied());
        self.spot(piece, shares.filter(|share| share.1 > 0.0).collect())
    }

    fn spot(&self, piece: usize, mix: Vec<(usize, f64)>) -> Spot {
        let Piece { vertices, .. } = &self.pieces[piece];
        let base = &vertices[mix[heaviest(mix.iter().map(|share| share.1))].0].z;
        let value = |k: usize| match mix.iter().map(|&(vertex, share)| share * (vertices[vertex].z[k] - base[k])).sum()
        {
            0.0 => base[k],
            step => tidy(base[k] + step),
        };
        // A polygon's spots stay on its flat hull, which its sides and its open regions refer to.
        let sag = |k: usize| if self.pieces[piece].is_an_arc() { self.pieces[piece].sag(k, &mix) } else { 0.0 };
        Spot { piece, z: (0..base.len()).map(|k| value(k) - sag(k)).collect(), mix }
    }

    fn spot_on_arc(&self, piece: usize, share: f64) -> Spot {
        self.spot(piece, [(0, 1.0 - share), (1, share)].into_iter().filter(|own| own.1 > 0.0).collect())
    }

    /// The point between the two ends of a part of an arc at which a weighted sum is greatest, if that is at neither.
    pub(super) fn peak_between(&self, part: &[Spot], weights: &[f64]) -> Option<Spot> {
        let [from, to] = part else { return None };
        let arc = Some(&self.pieces[from.piece]).filter(|piece| piece.is_an_arc())?;
        let [_, slope, bend] = arc.polynomial(weights);
        let share = -slope / (2.0 * bend);
        (bend < 0.0 && from.share_of_arc() < share && share < to.share_of_arc())
            .then(|| self.spot_on_arc(from.piece, share))
    }

    /// Whether it is an open end, or in a region that is taken out of its piece.
    pub(super) fn leaves_out(&self, spot: &Spot) -> bool {
        let piece = &self.pieces[spot.piece];
        if let [(vertex, _)] = spot.mix[..]
            && piece.vertices[vertex].open
        {
            return true;
        }
        if piece.minus.is_empty() {
            return false;
        }
        let alone = self.with_pieces(vec![piece.clone()]);
        Locator::new(&alone).is_some_and(|own| own.is_left_out(piece, &own.scaled(&spot.z)))
    }
}
