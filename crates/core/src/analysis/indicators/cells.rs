//! A front as points, segments, triangles and so on, which do not overlap.

use crate::analysis::scales::Scales;
use crate::front::{Front, Vertex};
use crate::geometry::convex::{Image, basis_of, size_of_simplex};

/// A simplex.
pub(crate) struct Cell<'a> {
    pub corners: Vec<&'a Vertex>,
    /// Its length, area or volume, with each objective scaled by its range. It is above 0, and 1 for a point.
    pub size: f64,
}

impl Cell<'_> {
    pub fn dimension(&self) -> usize {
        self.corners.len() - 1
    }
}

/// In the order of the pieces. The front is well formed.
pub(crate) fn cells<'a>(front: &'a Front, scales: &Scales) -> Vec<Cell<'a>> {
    let mut cells = Vec::new();
    for piece in &front.pieces {
        let points: Vec<Vec<f64>> = piece.vertices.iter().map(|vertex| scales.of_point(&vertex.z)).collect();
        for simplex in simplices(&points, scales.noise) {
            let size = size_of_simplex(&simplex.iter().map(|&vertex| &points[vertex][..]).collect::<Vec<_>>());
            let corners = simplex.into_iter().map(|vertex| &piece.vertices[vertex]).collect();
            cells.extend((size > 0.0).then_some(Cell { corners, size }));
        }
    }
    if cells.is_empty() {
        cells.extend(front.vertices().take(1).map(|only| Cell { corners: vec![only], size: 1.0 }));
    }
    cells
}

fn simplices(points: &[Vec<f64>], noise: f64) -> Vec<Vec<usize>> {
    if points.len() <= 2 {
        return vec![(0..points.len()).collect()];
    }
    let (image, sources) = Image::of(points, noise);
    let mut simplices = Vec::new();
    for vertices in image.shape.nondominated_faces() {
        let face = image.face(&vertices);
        let own = face.simplices(basis_of(&face, noise).len()).into_iter();
        simplices.extend(own.map(|simplex| simplex.into_iter().map(|corner| sources[vertices[corner]]).collect()));
    }
    simplices
}
