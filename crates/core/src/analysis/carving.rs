//! Takes out of a front's unproven pieces what its other pieces repeat or dominate, with three or more objectives.

use super::Locator;
use crate::front::{Front, HalfSpace, Piece, Solution, Vertex};
use crate::geometry::convex::{Corner, Cover, Polytope, Side, Tie, basis_of, remainder};

impl Front {
    /// Each piece has a group, or none. Those of one group are taken to fit together. `None` if the front is malformed.
    pub(super) fn carve(&mut self, groups: &[Option<usize>]) -> Option<()> {
        if self.pieces.iter().all(|piece| piece.proven) {
            return Some(());
        }
        let mut carver = Carver { locator: Locator::new(self)?, groups, solutions: Vec::new() };
        let pieces = (0..self.pieces.len()).flat_map(|piece| carver.left_of(piece)).collect();
        let mut solutions = carver.solutions;
        self.solutions.append(&mut solutions);
        self.pieces = pieces;
        Some(())
    }
}

struct Carver<'a> {
    locator: Locator<'a>,
    groups: &'a [Option<usize>],
    /// Those of new vertices. They will follow the front's own.
    solutions: Vec<Solution>,
}

impl Carver<'_> {
    fn left_of(&mut self, piece: usize) -> Vec<Piece> {
        let Locator { front, images, noise, .. } = &self.locator;
        let (own, image) = (&front.pieces[piece], &images[piece].0);
        if own.proven {
            return vec![own.clone()];
        }
        let mut fragments = Vec::new();
        let mut is_untouched = true;
        for vertices in image.shape.nondominated_faces() {
            let face = image.face(&vertices);
            let covers = self.covers(piece, &face);
            let parts = remainder(face, covers, *noise);
            let is_whole = |part: &Polytope| {
                let is_own = |corner: &Corner| corner.mix.contains(&1.0);
                part.open_sides.is_empty() && part.corners.len() == vertices.len() && part.corners.iter().all(is_own)
            };
            is_untouched &= matches!(&parts[..], [part] if is_whole(part));
            fragments.extend(parts.into_iter().map(|part| (vertices.clone(), part)));
        }
        if is_untouched {
            return vec![own.clone()];
        }
        fragments.retain(|(_, part)| !self.locator.is_left_out(own, &part.centre()));
        fragments.into_iter().map(|(face, part)| self.piece_of(piece, &face, part)).collect()
    }

    /// A point that two pieces share stays in the proven one, or else in the first.
    fn covers(&self, piece: usize, face: &Polytope) -> Vec<Cover<'_>> {
        let Locator { front, images, index, noise, .. } = &self.locator;
        let is_apart = |rival: usize| self.groups[piece].is_none() || self.groups[piece] != self.groups[rival];
        // Beside a penalty, a whole step between two points can be less than the noise.
        let may_cover = |rival: usize| match (&front.pieces[rival].vertices[..], &front.pieces[piece].vertices[..]) {
            ([other], [own]) => {
                front.objectives.iter().enumerate().all(|(k, axis)| axis.sense.sign() * (other.z[k] - own.z[k]) <= 0.0)
            }
            _ => true,
        };
        let cover = |rival: usize| Cover {
            image: &images[rival].0,
            tie: if front.pieces[rival].proven || rival < piece { Tie::Taken } else { Tie::Kept },
            is_solid: false,
            without: None,
        };
        let rivals = index.meeting(face, *noise).into_iter();
        rivals.filter(|&rival| rival != piece && is_apart(rival) && may_cover(rival)).map(cover).collect()
    }

    /// `face` has the vertices of the piece's image that the part was cut from.
    fn piece_of(&mut self, piece: usize, face: &[usize], mut part: Polytope) -> Piece {
        let noise = self.locator.noise;
        let basis = basis_of(&part, noise);
        part.put_corners_in_order(&basis);
        let vertices: Vec<Vertex> = part.corners.iter().map(|corner| self.vertex(piece, face, &part, corner)).collect();
        let touches = |half: &HalfSpace| {
            let side = self.locator.side(half);
            part.slacks(&side.normal, side.level).1 >= -noise
        };
        let beyond = |side: &Side| {
            let outwards = side.outwards_within(&basis).into_iter().zip(&self.locator.axes);
            let direction: Vec<f64> = outwards.map(|(weight, axis)| weight / axis.1).collect();
            let on_it = part.corners.iter().zip(&vertices).filter(|(corner, _)| side.slack(corner) <= noise);
            vec![HalfSpace::through(&direction, on_it.map(|(_, vertex)| &vertex.z[..]))]
        };
        let earlier = self.locator.front.pieces[piece].minus.iter().filter(|region| region.iter().all(touches));
        let mut minus = Vec::new();
        for region in earlier.cloned().chain(part.open_sides.iter().map(beyond)) {
            if !minus.contains(&region) {
                minus.push(region);
            }
        }
        Piece { minus, ..Piece::new(vertices, false) }
    }

    fn vertex(&mut self, piece: usize, face: &[usize], part: &Polytope, corner: &Corner) -> Vertex {
        let Locator { front, images, index, noise, .. } = &self.locator;
        let (own, spot) = (&front.pieces[piece], front.spot_of(piece, corner, face, &images[piece].1));
        let is_dominated = |rival: usize| rival != piece && images[rival].0.dominates(&corner.z, *noise);
        let is_open = (part.excludes(&corner.z, *noise) || self.locator.is_left_out(own, &corner.z))
            && index.holding(&corner.z, *noise).into_iter().any(is_dominated);
        if let [(vertex, _)] = spot.mix[..] {
            return Vertex { open: is_open || own.vertices[vertex].open, ..own.vertices[vertex].clone() };
        }
        let shares = spot.mix.iter().map(|&(vertex, share)| (&front.solutions[own.vertices[vertex].solution], share));
        self.solutions.push(Solution::mix(&shares.collect::<Vec<_>>()));
        Vertex::new(spot.z, is_open, front.solutions.len() + self.solutions.len() - 1)
    }
}
