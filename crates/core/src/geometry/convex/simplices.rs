//! A bounded polytope as simplices, and their sizes.

use super::Polytope;
use crate::numerics::dot;

impl Polytope {
    /// The corners of simplices of at most this dimension that fill it: the cones from its first corner over each facet
    /// that lacks that corner.
    pub fn simplices(&self, dimension: usize) -> Vec<Vec<usize>> {
        let corners: Vec<usize> = (0..self.corners.len()).filter(|&corner| !self.corners[corner].is_ray).collect();
        self.simplices_of(&corners, dimension)
    }

    fn simplices_of(&self, face: &[usize], dimension: usize) -> Vec<Vec<usize>> {
        if face.len() <= dimension + 1 || dimension == 0 {
            return vec![face[..face.len().min(dimension + 1)].into()];
        }
        let mut sides: Vec<usize> = face.iter().flat_map(|&corner| &self.corners[corner].on).copied().collect();
        sides.sort_unstable();
        sides.dedup();
        let on = |side: &usize| face.iter().copied().filter(|&corner| self.corners[corner].on.contains(side)).collect();
        let mut faces: Vec<Vec<usize>> =
            sides.iter().map(on).filter(|own: &Vec<usize>| own.len() < face.len()).collect();
        faces.sort_by_key(|own| std::cmp::Reverse(own.len()));
        let mut facets: Vec<Vec<usize>> = Vec::new();
        for own in faces {
            if !facets.iter().any(|larger| own.iter().all(|corner| larger.contains(corner))) {
                facets.push(own);
            }
        }
        let bases =
            facets.iter().filter(|facet| facet[0] != face[0]).flat_map(|facet| self.simplices_of(facet, dimension - 1));
        bases.map(|base| [&face[..1], &base[..]].concat()).collect()
    }
}

/// The length, the area or the volume of a simplex, whose dimension is one less than the number of its corners.
pub(crate) fn size_of_simplex(corners: &[&[f64]]) -> f64 {
    let mut directions: Vec<Vec<f64>> = Vec::new();
    let mut size = 1.0;
    for corner in &corners[1..] {
        let mut offset: Vec<f64> = corner.iter().zip(corners[0]).map(|(own, first)| own - first).collect();
        for direction in &directions {
            let along = dot(&offset, direction);
            offset.iter_mut().zip(direction).for_each(|(value, unit)| *value -= along * unit);
        }
        let height = dot(&offset, &offset).sqrt();
        if height == 0.0 {
            return 0.0;
        }
        directions.push(offset.into_iter().map(|value| value / height).collect());
        size *= height / directions.len() as f64;
    }
    size
}
