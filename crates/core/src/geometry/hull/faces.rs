//! The nondominated faces of an upper image. They are the bounded ones.

use std::collections::{BTreeSet, HashSet};

use super::shape::Facet;
use super::{Plane, Shape};

impl Shape {
    /// The vertices of each nondominated face that is in no other.
    pub fn nondominated_faces(&self) -> Vec<Vec<usize>> {
        // A facet with no zero weight is bounded, and is in no other face.
        let is_bounded: Vec<bool> =
            self.facets.iter().map(|facet| facet.plane.weights.iter().all(|&weight| weight > 0.0)).collect();
        let facets = |bounded: bool| {
            self.facets.iter().zip(&is_bounded).filter(move |own| *own.1 == bounded).map(|own| own.0.vertices.clone())
        };
        let mut seen: HashSet<Vec<usize>> = facets(false).collect();
        let mut open: Vec<Vec<usize>> = seen.iter().cloned().collect();
        let mut parts = Parts { on_facet: vec![Vec::new(); self.facets.len()], facets: Vec::new() };
        let mut bounded: Vec<Vec<usize>> = facets(true).filter(|face| !face.is_empty()).collect();
        while let Some(face) = open.pop() {
            let Some(&first) = face.first() else { continue };
            let holders: Vec<usize> = self.holders(&face, |_| true).collect();
            let is_flat = |&axis: &usize| holders.iter().all(|&facet| self.facets[facet].plane.weights[axis] == 0.0);
            let Some(axis) = (0..self.vertices[first].weights.len()).find(is_flat) else {
                bounded.push(face);
                continue;
            };
            // Each bounded part of the face is also on a facet that this axis leaves.
            for (facet, part) in parts.largest(self, &face, axis) {
                if !is_bounded[facet] && seen.insert(part.clone()) {
                    open.push(part);
                }
            }
        }
        bounded.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        let mut faces: Vec<Vec<usize>> = Vec::new();
        let mut faces_at = vec![Vec::new(); self.vertices.len()];
        for face in bounded {
            if !faces_at[face[0]].iter().any(|&larger: &usize| is_subset(&face, &faces[larger])) {
                face.iter().for_each(|&vertex| faces_at[vertex].push(faces.len()));
                faces.push(face);
            }
        }
        faces
    }

    /// Whether facets with no more gap than `error` hold a face in every objective, so that no point to come can dominate it.
    pub fn is_confirmed(&self, face: &[usize], error: f64) -> bool {
        let holders = self.holders(face, |plane| plane.gap() <= error);
        let confirmed: Vec<&Plane> = holders.map(|facet| &self.facets[facet].plane).collect();
        (0..self.vertices[face[0]].weights.len()).all(|axis| confirmed.iter().any(|plane| plane.weights[axis] > 0.0))
    }

    /// The facets of some kind that hold all of these vertices, of which there is at least one.
    fn holders(&self, face: &[usize], is_wanted: impl Fn(&Plane) -> bool) -> impl Iterator<Item = usize> {
        let fewest = face.iter().map(|&vertex| &self.vertices[vertex].facets).min_by_key(|facets| facets.len());
        let holds = move |own: &Facet| is_subset(face, &own.vertices) && is_wanted(&own.plane);
        fewest.into_iter().flatten().copied().filter(move |&facet| holds(&self.facets[facet]))
    }

    /// The facets that hold any of these vertices.
    pub fn touching(&self, face: &[usize]) -> BTreeSet<usize> {
        face.iter().flat_map(|&vertex| &self.vertices[vertex].facets).copied().collect()
    }
}

/// Room for the vertices that a face shares with each facet.
struct Parts {
    /// All empty between calls.
    on_facet: Vec<Vec<usize>>,
    facets: Vec<usize>,
}

impl Parts {
    /// The parts of a face that are on facets which an axis leaves, and in no larger such part. Each has such a facet.
    fn largest(&mut self, shape: &Shape, face: &[usize], axis: usize) -> Vec<(usize, Vec<usize>)> {
        for &vertex in face {
            for &facet in &shape.vertices[vertex].facets {
                if self.on_facet[facet].is_empty() {
                    self.facets.push(facet);
                }
                self.on_facet[facet].push(vertex);
            }
        }
        self.facets.sort_by_key(|&facet| std::cmp::Reverse(self.on_facet[facet].len()));
        let mut largest: Vec<(usize, Vec<usize>)> = Vec::new();
        for facet in self.facets.drain(..) {
            let part = &mut self.on_facet[facet];
            if !largest.iter().any(|own| is_subset(part, &own.1)) && shape.facets[facet].plane.weights[axis] > 0.0 {
                largest.push((facet, part.clone()));
            }
            part.clear();
        }
        largest
    }
}

fn is_subset(part: &[usize], whole: &[usize]) -> bool {
    part.len() <= whole.len() && part.iter().all(|vertex| whole.binary_search(vertex).is_ok())
}
