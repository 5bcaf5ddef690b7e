//! A finished upper image: all that some points and their mixes reach or dominate.

use super::{Corner, Polytope};
use crate::geometry::hull::{Hull, Plane, Shape};

pub(crate) struct Image {
    /// The place of each vertex.
    pub points: Vec<Vec<f64>>,
    pub shape: Shape,
}

impl Image {
    /// Also returns the index of each vertex among the points, of which there is at least one.
    pub fn of(points: &[Vec<f64>], noise: f64) -> (Self, Vec<usize>) {
        let (hull, taken) = Hull::of(points, noise);
        let shape = hull.shape();
        let sources: Vec<usize> = shape.vertices.iter().map(|vertex| taken[vertex.point]).collect();
        (Self { points: sources.iter().map(|&source| points[source].clone()).collect(), shape }, sources)
    }

    pub fn planes(&self) -> impl Iterator<Item = &Plane> + Clone {
        self.shape.facets.iter().map(|facet| &facet.plane)
    }

    /// How far a point must rise in every coordinate to be in it; negative inside.
    pub fn lead_of(&self, z: &[f64]) -> f64 {
        self.planes().map(|plane| -plane.slack(z)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Whether a point in it can fall in no coordinate, and stay in it.
    pub fn is_minimal(&self, z: &[f64], noise: f64) -> bool {
        let tight: Vec<&Plane> = self.planes().filter(|plane| plane.slack(z) <= noise).collect();
        (0..z.len()).all(|k| tight.iter().any(|plane| plane.weights[k] > 0.0))
    }

    pub fn dominates(&self, z: &[f64], noise: f64) -> bool {
        self.planes().all(|plane| plane.slack(z) >= -noise) && !self.is_minimal(z, noise)
    }

    /// A bounded face, whose corners keep their shares of its vertices.
    pub fn face(&self, vertices: &[usize]) -> Polytope {
        with_shares(self.hull_of(vertices, true))
    }

    /// The same, for a face that is not to be cut. In many dimensions, the sides through its corners are most of its size.
    pub fn face_without_sides(&self, vertices: &[usize]) -> Polytope {
        with_shares(self.hull_of(vertices, false))
    }

    /// A facet, with its rays.
    pub fn facet(&self, index: usize) -> Polytope {
        let facets = &self.shape.facets;
        let own = &self.shape.facets[index];
        let mut facet = self.hull_of(&own.vertices, true);
        let touching = self.shape.touching(&own.vertices);
        let dimension = own.plane.weights.len();
        for axis in (0..dimension).filter(|&axis| own.plane.weights[axis] == 0.0) {
            let along =
                touching.iter().filter(|&&other| facets[other].plane.weights[axis] == 0.0).map(|other| other + 1);
            let z = (0..dimension).map(|k| f64::from(k == axis)).collect();
            facet.corners.push(Corner {
                z,
                is_ray: true,
                mix: Box::default(),
                on: [0].into_iter().chain(along).collect(),
            });
        }
        facet
    }

    fn hull_of(&self, vertices: &[usize], has_sides: bool) -> Polytope {
        let sides = |vertex: usize| if has_sides { &self.shape.vertices[vertex].facets[..] } else { &[] };
        let corner = |&vertex: &usize| Corner {
            z: self.points[vertex].as_slice().into(),
            is_ray: false,
            mix: Box::default(),
            on: sides(vertex).iter().map(|facet| facet + 1).collect(),
        };
        Polytope {
            corners: vertices.iter().map(corner).collect(),
            open_sides: Vec::new(),
            sides: self.shape.facets.len() + 1,
        }
    }
}

/// Gives each corner all of its own share.
fn with_shares(mut face: Polytope) -> Polytope {
    let count = face.corners.len();
    for (own, corner) in face.corners.iter_mut().enumerate() {
        corner.mix = (0..count).map(|other| f64::from(other == own)).collect();
    }
    face
}

/// Whether a point is within `margin` of a mix of others, of which none dominates another: then it is above and below one.
pub(crate) fn is_among(z: &[f64], points: &[Vec<f64>], margin: f64, noise: f64) -> bool {
    [1.0, -1.0].into_iter().all(|sign| {
        let signed = |z: &[f64]| z.iter().map(|value| sign * value).collect::<Vec<f64>>();
        let (hull, _) = Hull::of(&points.iter().map(|z| signed(z)).collect::<Vec<_>>(), noise);
        hull.deepest(&signed(z)).is_none_or(|(depth, _)| depth <= margin)
    })
}
