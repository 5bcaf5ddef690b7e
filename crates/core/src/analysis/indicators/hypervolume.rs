//! The volume that a front dominates.
//!
//! With three or more objectives, that region is the union of the pieces' upper images. Its floor, seen along the last
//! objective, is what no other image covers of each image's facets, and each part of the floor carries a prism.

use rayon::prelude::*;

use crate::analysis::clipping::Window;
use crate::analysis::scales::Scales;
use crate::error::SolveError;
use crate::front::{Front, Piece, Status};
use crate::geometry::convex::{Cover, Image, Index, Polytope, Side, Tie, remainder, size_of_simplex};
use crate::geometry::point_volume::volume_of_points;

impl Front {
    /// The volume of all that some point of the front is as good as, and that is better than `reference` in every objective.
    ///
    /// It is in the product of the objectives' units. The default reference is that of [`Front::reference_point`].
    pub fn hypervolume(&self, reference: Option<&[f64]>) -> Result<f64, SolveError> {
        let reference = self.checked_reference(reference)?;
        let scales = Scales::of(&[self]);
        let top = scales.of_point(&reference);
        let share = if self.pieces.iter().all(|piece| piece.vertices.len() == 1) {
            let points: Vec<Vec<f64>> = self.vertices().map(|vertex| scales.of_point(&vertex.z)).collect();
            volume_of_points(points.iter().map(Vec::as_slice), &top)
        } else if let [right, top] = top[..] {
            let (chords, under_chords) = self.chords_within(&reference);
            let corners = chords.iter().flat_map(|ends| ends.iter().zip(0..));
            let corners = corners.map(|(z, place)| ([0, 1].map(|k| scales.scaled(k, z[k])), place));
            area_above(corners, [right, top]) + under_chords / scales.unit_volume()
        } else {
            let noise = scales.noise * top.iter().fold(1.0, |largest, value| value.abs().max(largest));
            volume_of_images(&self.images(&scales), &top, noise)
        };
        Ok(share * scales.unit_volume())
    }

    /// The worst value of each objective over the vertices, made worse by a tenth of its range.
    pub fn reference_point(&self) -> Result<Vec<f64>, SolveError> {
        self.check_is_front()?;
        if self.pieces.is_empty() {
            return Err(SolveError::Stored(format!("the result holds no point: it is {}", self.status.name())));
        }
        let scales = Scales::of(&[self]);
        Ok((0..self.objectives.len()).map(|k| crate::numerics::tidy(scales.unscaled(k, 1.1))).collect())
    }

    pub(super) fn checked_reference(&self, reference: Option<&[f64]>) -> Result<Vec<f64>, SolveError> {
        let Some(reference) = reference else { return self.reference_point() };
        self.check_is_front()?;
        if !self.has_one_for_each_objective(reference) {
            let count = self.objectives.len();
            return Err(SolveError::Settings(format!(
                "the reference needs a finite value for each of {count} objectives"
            )));
        }
        Ok(reference.into())
    }

    /// The ends of each piece in the plane, where an arc is cut off at the reference; and the area between the arcs and
    /// their chords.
    fn chords_within(&self, reference: &[f64]) -> (Vec<Vec<[f64; 2]>>, f64) {
        let ranges: Vec<(f64, f64)> =
            self.objectives.iter().zip(reference).map(|(axis, &z)| axis.as_good_as(z)).collect();
        let (window, mut area) = (Window::exact(self, &ranges), 0.0);
        let ends = |(index, piece): (usize, &Piece)| {
            if !piece.is_an_arc() {
                return piece.vertices.iter().map(|vertex| [vertex.z[0], vertex.z[1]]).collect();
            }
            let spots = window.closure_of(index).concat();
            if let [from, to] = &spots[..] {
                let [[_, a, b], [_, c, d]] = [[1.0, 0.0], [0.0, 1.0]].map(|axis| piece.polynomial(&axis));
                area += (a * d - b * c).abs() / 6.0 * (to.share_of_arc() - from.share_of_arc()).powi(3);
            }
            spots.iter().map(|spot| [spot.z[0], spot.z[1]]).collect()
        };
        (self.pieces.iter().enumerate().map(ends).collect(), area)
    }

    /// One for each slice where its pieces hold all that their mixes reach, and otherwise one for each piece.
    fn images(&self, scales: &Scales) -> Vec<Image> {
        let is_open_below = |axis: &crate::front::Axis| axis.minimised(axis.range).0.is_infinite();
        let is_whole = self.shard.is_none() && self.objectives.iter().all(is_open_below);
        let may_mix = (self.status == Status::Complete || self.integers.is_empty()) && !self.has_general_constraints;
        let groups = if is_whole && may_mix { self.integer_solutions() } else { (0..self.pieces.len()).collect() };
        let mut points = vec![Vec::new(); groups.iter().max().map_or(0, |last| last + 1)];
        for (piece, group) in self.pieces.iter().zip(groups) {
            points[group].extend(piece.vertices.iter().map(|vertex| scales.of_point(&vertex.z)));
        }
        let image = |mut points: Vec<Vec<f64>>| {
            points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
            points.dedup();
            Image::of(&points, scales.noise).0
        };
        points.into_par_iter().map(image).collect()
    }
}

/// The vertices come from left to right, each with its place in its piece.
fn area_above(vertices: impl Iterator<Item = ([f64; 2], usize)>, corner: [f64; 2]) -> f64 {
    let mut area = 0.0;
    let mut last: Option<[f64; 2]> = None;
    for (to, place) in vertices.chain([(corner, 0)]) {
        if let Some(from) = last.replace(to) {
            area += area_over(from, [to[0], if place == 0 { from[1] } else { to[1] }], corner);
        }
    }
    area
}

/// Between a line that falls or is level, and a corner.
fn area_over(from: [f64; 2], to: [f64; 2], [right, top]: [f64; 2]) -> f64 {
    if to[0] <= from[0] || to[1] >= top {
        return 0.0;
    }
    let slope = (to[1] - from[1]) / (to[0] - from[0]);
    let left = if from[1] > top { from[0] + (top - from[1]) / slope } else { from[0] };
    let right = right.min(to[0]).max(left);
    (right - left) * (top - from[1] - slope * (f64::midpoint(left, right) - from[0]))
}

fn volume_of_images(images: &[Image], top: &[f64], noise: f64) -> f64 {
    let last = top.len() - 1;
    let mut index = Index::new(top.len());
    images.iter().for_each(|image| index.push(image));
    let walls: Vec<Side> = (0..top.len()).map(|k| Side::bound(top.len(), k, -1.0, top[k])).collect();
    let volume_over = |own: usize, facet: usize| {
        let floor = walls.iter().try_fold(images[own].facet(facet), |part, wall| part.clipped(wall, noise))?;
        let cover = |other: usize| Cover {
            image: &images[other],
            tie: if other < own { Tie::Taken } else { Tie::Kept },
            is_solid: true,
            without: None,
        };
        let covers = index.meeting(&floor, noise).into_iter().filter(|&other| other != own).map(cover).collect();
        Some(remainder(floor, covers, noise).iter().map(|part| prism_over(part, top)).sum::<f64>())
    };
    let floors = |own: usize| {
        let planes = images[own].planes().enumerate();
        planes.filter(|(_, plane)| plane.weights[last] > 0.0).map(move |(facet, _)| (own, facet))
    };
    let floors: Vec<(usize, usize)> = (0..images.len()).flat_map(floors).collect();
    // Summed in one order, so that the number of threads changes no digit.
    let volumes: Vec<f64> = floors.into_par_iter().filter_map(|(own, facet)| volume_over(own, facet)).collect();
    volumes.into_iter().sum()
}

fn prism_over(floor: &Polytope, top: &[f64]) -> f64 {
    let last = top.len() - 1;
    let volume = |simplex: Vec<usize>| {
        let corners = simplex.iter().map(|&corner| &floor.corners[corner].z);
        let height = top[last] - corners.clone().map(|z| z[last]).sum::<f64>() / simplex.len() as f64;
        height * size_of_simplex(&corners.map(|z| &z[..last]).collect::<Vec<_>>())
    };
    floor.simplices(last).into_iter().filter(|simplex| simplex.len() == top.len()).map(volume).sum()
}
