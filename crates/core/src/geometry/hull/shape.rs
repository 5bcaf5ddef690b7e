//! A finished hull: the true vertices, and the facets through them.

use super::{Hull, Plane};
use crate::numerics::dot;

pub(crate) struct Shape {
    /// In the order in which the hull took them.
    pub vertices: Vec<Corner>,
    pub facets: Vec<Facet>,
}

pub(crate) struct Corner {
    /// Its index among the hull's points.
    pub point: usize,
    /// Positive weights for which it alone is best: the mean of those of its facets.
    pub weights: Vec<f64>,
    pub facets: Vec<usize>,
}

pub(crate) struct Facet {
    pub plane: Plane,
    /// Rising indices into the vertices.
    pub vertices: Vec<usize>,
}

impl Hull {
    /// Leaves out the points that are inside a face. Such a point ties with a neighbour at its own mean weights.
    pub fn shape(&self) -> Shape {
        let mut facets = Vec::new();
        let mut on_facet: Vec<Vec<usize>> = Vec::new();
        for (id, plane) in self.planes() {
            facets.push(Facet { plane: plane.clone(), vertices: Vec::new() });
            on_facet.push(self.points_on(id).collect());
        }
        let blank = |point| Corner { point, weights: vec![0.0; self.dimension], facets: Vec::new() };
        let mut corners: Vec<Corner> = (0..self.points.len()).map(blank).collect();
        for (facet, points) in on_facet.iter().enumerate() {
            for &point in points {
                corners[point].facets.push(facet);
            }
        }
        for Corner { weights, facets: own, .. } in &mut corners {
            for facet in own.iter().map(|&facet| &facets[facet].plane.weights) {
                weights.iter_mut().zip(facet).for_each(|(sum, weight)| *sum += weight / own.len() as f64);
            }
        }
        let mut is_tied = vec![false; corners.len()];
        let mut last_seen_from = vec![usize::MAX; corners.len()];
        for (point, corner) in corners.iter().enumerate() {
            let sum = |of: usize| dot(&corner.weights, &self.points[of]);
            let limit = sum(point) + self.noise * self.fineness(&corner.weights, sum(point));
            let neighbours = corner.facets.iter().flat_map(|&facet| &on_facet[facet]).copied();
            let distinct = neighbours.filter(|&other| std::mem::replace(&mut last_seen_from[other], point) != point);
            let mut ties = distinct.filter(|&other| other != point && sum(other) <= limit);
            // Of two points that tie with each other, the one that gives way must not take the other with it.
            is_tied[point] = ties.any(|other| !is_tied[other] || self.is_apart(point, other));
        }
        corners.retain(|corner| !corner.facets.is_empty() && !is_tied[corner.point]);
        for (index, corner) in corners.iter().enumerate() {
            corner.facets.iter().for_each(|&facet| facets[facet].vertices.push(index));
        }
        Shape { vertices: corners, facets }
    }

    fn is_apart(&self, a: usize, b: usize) -> bool {
        self.points[a].iter().zip(&self.points[b]).any(|(a, b)| (a - b).abs() > CLOSE * self.noise)
    }
}

/// Points within this many times the noise of each other can tie with no face between them.
const CLOSE: f64 = 64.0;
