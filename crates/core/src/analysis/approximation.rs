//! A partial front that is put together from solutions, and the gap that its absolute gap proves.

use super::scales::Scales;
use crate::front::{Front, Piece, Vertex};
use crate::geometry::convex::{Image, basis_of};

impl Front {
    /// The nondominated faces of the hull of its vertices, each with its vertices in the order of a piece.
    pub(crate) fn faces_between_points(&self) -> Vec<Vec<Vertex>> {
        let (scales, vertices) = (Scales::of(&[self]), self.vertices().collect::<Vec<_>>());
        if vertices.is_empty() {
            return Vec::new();
        }
        let points: Vec<Vec<f64>> = vertices.iter().map(|vertex| scales.of_point(&vertex.z)).collect();
        let (image, sources) = Image::of(&points, scales.noise);
        let in_order = |face: Vec<usize>| {
            let mut polytope = image.face(&face);
            polytope.put_corners_in_order(&basis_of(&polytope, scales.noise));
            let own = polytope.corners.iter().map(|corner| crate::numerics::heaviest(corner.mix.iter().copied()));
            own.map(|place| sources[face[place]]).collect()
        };
        let mut faces: Vec<Vec<usize>> = image.shape.nondominated_faces().into_iter().map(in_order).collect();
        faces.sort_by(|a, b| points[a[0]].partial_cmp(&points[b[0]]).unwrap_or(a.cmp(b)));
        faces.into_iter().map(|face| face.into_iter().map(|index| vertices[index].clone()).collect()).collect()
    }

    /// Drops each piece that one other vertex dominates. In the plane, it keeps a segment only between two neighbours
    /// among the nondominated vertices, and any other of those as a point.
    pub(crate) fn drop_dominated_vertices(&mut self) {
        let signs: Vec<f64> = self.objectives.iter().map(|axis| axis.sense.sign()).collect();
        let minimised = |own: &Vertex| own.z.iter().zip(&signs).map(|(z, sign)| sign * z).collect::<Vec<f64>>();
        let order =
            |a: &Vertex, b: &Vertex| minimised(a).partial_cmp(&minimised(b)).unwrap_or(a.solution.cmp(&b.solution));
        let covers = |a: &Vertex, b: &Vertex| (0..signs.len()).all(|k| signs[k] * (a.z[k] - b.z[k]) <= 0.0);
        let mut vertices: Vec<Vertex> = self.vertices().cloned().collect();
        vertices.sort_by(order);
        let mut kept: Vec<Vertex> = Vec::new();
        for vertex in vertices {
            let rivals = if signs.len() == 2 { &kept[kept.len().saturating_sub(1)..] } else { &kept[..] };
            kept.extend((!rivals.iter().rev().any(|rival| covers(rival, &vertex))).then_some(vertex));
        }
        let place = |vertex: &Vertex| kept.binary_search_by(|own| order(own, vertex)).ok();
        let mut is_shown = vec![false; kept.len()];
        let mut pieces = std::mem::take(&mut self.pieces);
        pieces.retain(|piece| {
            let places: Vec<Option<usize>> = piece.vertices.iter().map(place).collect();
            let is_kept = match places[..] {
                [_] => false,
                [Some(first), Some(second)] if signs.len() == 2 => second == first + 1,
                _ => signs.len() > 2 && !kept.iter().any(|rival| piece.vertices.iter().all(|own| covers(rival, own))),
            };
            places.into_iter().flatten().for_each(|own| is_shown[own] |= is_kept);
            is_kept
        });
        let alone = kept.into_iter().zip(is_shown).filter(|own| !own.1);
        pieces.extend(alone.map(|(vertex, _)| Piece::new(vec![vertex], false)));
        pieces.sort_by(|a, b| order(&a.vertices[0], &b.vertices[0]));
        self.pieces = pieces;
        self.drop_unused_solutions();
    }

    /// The ranges of the whole front are at least these. They are 0 with no absolute gap.
    ///
    /// Some nondominated point is as good as each vertex, so its value in one objective is at least the bound on that
    /// objective among the solutions that are as good as that vertex in the others.
    pub(crate) fn proven_ranges(&self) -> Vec<f64> {
        let count = self.objectives.len();
        let minimised =
            |own: &Vertex| (0..count).map(|k| self.objectives[k].sense.sign() * own.z[k]).collect::<Vec<f64>>();
        let extreme =
            |k: usize, sign: f64| self.vertices().map(minimised).min_by(|a, b| (sign * a[k]).total_cmp(&(sign * b[k])));
        let corners: Vec<Vec<f64>> =
            (0..count).flat_map(|k| [1.0, -1.0].map(|sign| extreme(k, sign))).flatten().collect();
        let range = |k: usize| {
            let worst = corners.iter().filter_map(|caps| self.by_absolute_gap(k, caps)).fold(f64::MIN, f64::max);
            (worst - corners.iter().map(|corner| corner[k]).fold(f64::MAX, f64::min)).max(0.0)
        };
        (0..count).map(range).collect()
    }

    /// Its absolute gap as a share of these ranges, where 1 is unknown.
    pub(crate) fn gap_for(&self, ranges: &[f64]) -> f64 {
        let shares =
            |amounts: &Vec<f64>| amounts.iter().zip(ranges).map(|(own, range)| own / range).fold(0.0, f64::max);
        self.absolute_gap.as_ref().map_or(1.0, shares).min(1.0)
    }
}
