//! A front as it looks within one box of objective space, at the resolution that holds there.

use super::Locator;
use super::clipping::Window;
use crate::result::{Front, Piece, Vertex};
use crate::settings::Resolution;

/// Values this many times a box's scale beyond its good side count as being just that far.
const FAR: f64 = 100.0;

pub(super) struct View<'r> {
    resolution: &'r Resolution,
    front: Front,
}

impl<'r> View<'r> {
    /// What lies in the box.
    pub fn inside(front: &Front, resolution: &'r Resolution) -> Self {
        Self::of(front, resolution, &resolution.ranges, |_| Vec::new())
    }

    /// All that can dominate a point of the box.
    pub fn reaching(front: &Front, resolution: &'r Resolution) -> Self {
        let widened = |(k, &(lower, upper)): (usize, &(f64, f64))| {
            let (near, far) = (4.0 * resolution.slack[k], FAR * resolution.slack[k] / front.tolerance);
            if front.objectives[k].sense.sign() > 0.0 {
                (lower - far, upper + near)
            } else {
                (lower - near, upper + far)
            }
        };
        let ranges: Vec<(f64, f64)> = resolution.ranges.iter().enumerate().map(widened).collect();
        let drawn_in = |vertex: &Vertex| {
            let z: Vec<f64> =
                vertex.z.iter().zip(&ranges).map(|(value, range)| value.clamp(range.0, range.1)).collect();
            let mut moves = z.iter().zip(&vertex.z).zip(&front.objectives);
            let is_reached = moves.all(|((new, old), axis)| axis.sense.sign() * (new - old) >= 0.0);
            (is_reached && z != vertex.z).then(|| Vertex::new(z, false, 0))
        };
        Self::of(front, resolution, &ranges, |piece| piece.vertices.iter().filter_map(drawn_in).collect())
    }

    fn of(
        front: &Front,
        resolution: &'r Resolution,
        ranges: &[(f64, f64)],
        more: impl Fn(&Piece) -> Vec<Vertex>,
    ) -> Self {
        let window = Window::new(front, ranges);
        let cut = |(index, piece): (usize, &Piece)| {
            let inside = window.closure_of(index).into_iter().flatten().map(|spot| Vertex::new(spot.z, false, 0));
            let vertices: Vec<Vertex> = inside.chain(more(piece)).collect();
            (!vertices.is_empty()).then(|| Piece::new(vertices, piece.proven))
        };
        Self { resolution, front: front.with_pieces(front.pieces.iter().enumerate().filter_map(cut).collect()) }
    }

    /// Both, at one scale in which the tolerance is the resolution. `None` if this one is empty.
    pub fn beside<'a>(&'a self, other: &'a Self) -> Option<[Locator<'a>; 2]> {
        let origin = &self.front.pieces.first()?.vertices[0].z;
        let units = self.front.objectives.iter().zip(&self.resolution.slack);
        let units = units.map(|(axis, slack)| axis.sense.sign() * slack / self.front.tolerance);
        let axes: Vec<(f64, f64)> = origin.iter().copied().zip(units).collect();
        Some([self, other].map(|view| Locator::with_axes(&view.front, axes.clone())))
    }
}
