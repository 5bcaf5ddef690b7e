//! A piece's `minus`, told by its vertices, for tables that have a row for each.

use super::{HalfSpace, Piece, Vertex};
use crate::numerics::ROUNDING;

impl Piece {
    /// The indices in [`minus`](Self::minus) of the regions that hold a vertex.
    ///
    /// Each region takes one side off the piece, and that side is the convex hull of the vertices in it.
    pub fn open_sides_at<'a>(&'a self, vertex: &'a Vertex) -> impl Iterator<Item = usize> + 'a {
        (0..self.minus.len()).filter(|&index| self.minus[index].iter().all(|half| holds(half, &vertex.z)))
    }
}

fn holds(half: &HalfSpace, z: &[f64]) -> bool {
    let terms = || half.a.iter().zip(z).map(|(a, z)| a * z);
    let slack = terms().sum::<f64>() - half.b;
    let noise = ROUNDING * terms().map(f64::abs).sum::<f64>();
    if half.strict { slack > noise } else { slack >= -noise }
}
