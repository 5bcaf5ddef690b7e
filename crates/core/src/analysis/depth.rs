//! How far the faces of some hulls lie under a growing union of others, by branch and bound over simplices.
//!
//! Each hull of the union is convex. So no point of a simplex is deeper under it than the deepest corner.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::indicators::cells;
use super::scales::Scales;
use crate::front::{Front, Piece, Solution};
use crate::geometry::convex::Image;
use crate::model::merged_terms;

struct Corner {
    z: Vec<f64>,
    /// Shares of its front's solutions.
    mix: Vec<(usize, f64)>,
    /// Its depth under each hull of the union, as far as that has been needed.
    depths: Vec<f64>,
}

/// A point of a lower front that the union does not cover.
pub(crate) struct Deepest {
    /// The number of that front.
    pub lower: usize,
    pub solution: Solution,
    /// Weights on the objectives, each in its good direction, for which the point is best in its front.
    pub weights: Vec<f64>,
}

pub(crate) struct Depths {
    scales: Scales,
    union: Vec<Image>,
    /// `None` for one that has been withdrawn.
    lower: Vec<Option<(Image, Vec<Solution>)>>,
    corners: Vec<Corner>,
    /// A bound on each simplex's depth, its front, and its corners.
    open: BinaryHeap<(OrderedFloat<f64>, usize, Vec<usize>)>,
}

impl Depths {
    /// A depth is a share of the ranges of this front.
    pub fn in_units_of(front: &Front) -> Self {
        let scales = Scales::of(&[front]);
        Self { scales, union: Vec::new(), lower: Vec::new(), corners: Vec::new(), open: BinaryHeap::new() }
    }

    pub fn units(&self) -> Vec<f64> {
        self.scales.axes.iter().map(|axis| axis.1.abs()).collect()
    }

    /// No point of a lower front is deeper than this.
    pub fn bound(&self) -> f64 {
        self.open.peek().map_or(0.0, |top| top.0.0.max(0.0))
    }

    /// The front has a vertex, and every mix of its solutions is one.
    pub fn add_to_union(&mut self, front: &Front) {
        self.union.push(self.image_of(front));
    }

    /// The same for a lower front. They are numbered from 0.
    pub fn add_lower(&mut self, front: &Front) {
        let first = self.corners.len();
        let mut places = vec![Vec::new(); front.solutions.len()];
        front.vertices().for_each(|vertex| places[vertex.solution] = self.scales.of_point(&vertex.z));
        let corner = |(solution, z)| Corner { z, mix: vec![(solution, 1.0)], depths: Vec::new() };
        self.corners.extend(places.into_iter().enumerate().map(corner));
        for cell in cells(front, &self.scales) {
            let corners = cell.corners.iter().map(|vertex| first + vertex.solution).collect();
            self.open.push((OrderedFloat(f64::INFINITY), self.lower.len(), corners));
        }
        self.lower.push(Some((self.image_of(front), front.solutions.clone())));
    }

    pub fn withdraw(&mut self, lower: usize) {
        self.lower[lower] = None;
        self.open.retain(|simplex| simplex.1 != lower);
    }

    /// One step towards a lower [bound](Depths::bound). Returns a point if it meets one that has half of that depth.
    pub fn refine(&mut self) -> Option<Deepest> {
        let (OrderedFloat(known), lower, corners) = self.open.pop()?;
        for &corner in &corners {
            let Corner { z, depths, .. } = &mut self.corners[corner];
            depths.extend(self.union[depths.len()..].iter().map(|image| image.lead_of(z)));
        }
        let under = |hull: usize| corners.iter().map(|&own| self.corners[own].depths[hull]).fold(f64::MIN, f64::max);
        let bound = (0..self.union.len()).map(under).fold(known, f64::min);
        let depth = |corner: usize| self.corners[corner].depths.iter().copied().fold(f64::INFINITY, f64::min);
        let deepest = corners.iter().copied().max_by_key(|&own| OrderedFloat(depth(own)))?;
        let is_found = depth(deepest) >= bound / 2.0;
        if bound < known || is_found {
            self.open.push((OrderedFloat(bound), lower, corners));
            return (bound == known).then(|| self.deepest(lower, deepest)).flatten();
        }
        self.halve(lower, &corners, bound);
        None
    }

    /// Whether one hull of the union, other than its own, holds all of a piece. Of two equal hulls the first counts.
    pub fn is_hidden(&self, piece: &Piece, own: usize) -> bool {
        let points: Vec<Vec<f64>> = piece.vertices.iter().map(|vertex| self.scales.of_point(&vertex.z)).collect();
        self.union.iter().enumerate().any(|(other, image)| {
            let most = if other < own { 0.0 } else { -self.scales.noise };
            other != own && points.iter().all(|z| image.lead_of(z) <= most)
        })
    }

    fn image_of(&self, front: &Front) -> Image {
        let mut points: Vec<Vec<f64>> = front.vertices().map(|vertex| self.scales.of_point(&vertex.z)).collect();
        points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        points.dedup();
        Image::of(&points, self.scales.noise).0
    }

    /// Cuts a simplex across its longest edge.
    fn halve(&mut self, lower: usize, corners: &[usize], bound: f64) {
        let pairs = |edge: [usize; 2]| self.corners[corners[edge[0]]].z.iter().zip(&self.corners[corners[edge[1]]].z);
        let length = |edge: &[usize; 2]| OrderedFloat(pairs(*edge).map(|(a, b)| (a - b).powi(2)).sum::<f64>());
        let edge = (0..corners.len()).flat_map(|a| (0..a).map(move |b| [a, b])).max_by_key(length).unwrap_or_default();
        let halves = edge.iter().flat_map(|&end| &self.corners[corners[end]].mix).map(|own| (own.0, own.1 / 2.0));
        let mix = merged_terms(&halves.collect::<Vec<_>>());
        let z = pairs(edge).map(|(a, b)| a.midpoint(*b)).collect();
        self.corners.push(Corner { z, mix, depths: Vec::new() });
        for end in edge {
            let mut half = corners.to_vec();
            half[end] = self.corners.len() - 1;
            self.open.push((OrderedFloat(bound), lower, half));
        }
    }

    fn deepest(&self, lower: usize, corner: usize) -> Option<Deepest> {
        let ((image, solutions), Corner { z, mix, .. }) = (self.lower[lower].as_ref()?, &self.corners[corner]);
        let mut weights = vec![0.0; z.len()];
        let least = -image.lead_of(z) + 16.0 * self.scales.noise;
        for plane in image.planes().filter(|plane| plane.slack(z) <= least) {
            weights.iter_mut().zip(&plane.weights).for_each(|(sum, weight)| *sum += weight);
        }
        weights.iter_mut().zip(self.units()).for_each(|(weight, unit)| *weight /= unit);
        let parts: Vec<(&Solution, f64)> = mix.iter().map(|&(solution, share)| (&solutions[solution], share)).collect();
        Some(Deepest { lower, solution: Solution::mix(&parts), weights })
    }
}
