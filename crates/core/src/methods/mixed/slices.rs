//! The slices that are known, each with its upper image.

use std::collections::HashMap;
use std::sync::Arc;

use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::convex::{Image, Index};
use crate::instance::{Assignment, Point};
use crate::methods::benson::{Accuracy, Benson, Scale, SliceSums, UpperImage, WeightedSums};

pub(super) struct Slice {
    pub image: Image,
    /// The solution of each vertex.
    pub points: Vec<Arc<Point>>,
}

impl Slice {
    pub fn of(image: UpperImage, scale: &Scale) -> Self {
        let UpperImage { shape, points, .. } = image;
        Self { image: Image { points: points.iter().map(|point| scale.of(&point.z)).collect(), shape }, points }
    }

    /// The part of a slice that some of its points span.
    pub fn of_points(points: &[Arc<Point>], scale: &Scale) -> Self {
        let (image, sources) =
            Image::of(&points.iter().map(|point| scale.of(&point.z)).collect::<Vec<_>>(), scale.noise);
        Self { image, points: sources.into_iter().map(|source| points[source].clone()).collect() }
    }

    /// A slice's image is finer than the search, so that it holds any point of it that the search can find.
    pub fn accuracy(scale: &Scale, allowed_gap: f64, coarse_first: bool) -> Accuracy {
        Accuracy {
            error: (scale.gain / 8.0).max(4.0 * scale.noise).max(allowed_gap / 2.0),
            only_vertices: false,
            follows_values: false,
            coarse_first,
        }
    }

    /// The slice of a solution. If that ends early, it is the part that was found.
    pub fn trace(
        run: &Run<'_>,
        solver: &mut Solver<'_>,
        scale: &Scale,
        ranges: &[(f64, f64)],
        point: &Arc<Point>,
    ) -> (Self, Option<Abort>) {
        solver.counts.slice_fronts += 1;
        let budget = solver.budget();
        let mut sums = SliceSums(solver, &point.assignment);
        let objectives = &run.instance.objectives;
        let first = sums.minimize(&scale.inner_weights(), None);
        let seed = first.as_ref().map_or(point, |first| &first.0);
        let is_fixed =
            |objective: usize| run.instance.continuous.iter().all(|&column| objectives[objective].costs[column] == 0.0);
        let z = scale.of(&seed.z);
        let lower_bounds: Vec<f64> = (0..z.len()).map(|k| if is_fixed(k) { z[k] } else { f64::NEG_INFINITY }).collect();
        let accuracy = Self::accuracy(scale, run.gap, false);
        let mut benson = Benson::new(scale, accuracy, run.limits, std::slice::from_ref(seed), &lower_bounds);
        benson.ranges = ranges;
        match first {
            Ok(_) => _ = benson.work(&budget, &mut sums),
            Err(abort) => benson.end(abort),
        }
        let mut image = benson.finish();
        let abort = image.abort.take();
        (Self::of(image, scale), abort)
    }

    pub fn assignment(&self) -> &Arc<Assignment> {
        &self.points[0].assignment
    }
}

pub(super) struct SliceSet {
    pub all: Vec<Arc<Slice>>,
    pub index: Index,
    places: HashMap<Vec<u64>, usize>,
}

impl SliceSet {
    pub fn new(dimension: usize) -> Self {
        Self { all: Vec::new(), index: Index::new(dimension), places: HashMap::new() }
    }

    pub fn place_of(&self, assignment: &Assignment) -> Option<usize> {
        self.places.get(&key(assignment)).copied()
    }

    /// Returns its place, unless it was known.
    pub fn add(&mut self, slice: Arc<Slice>) -> Option<usize> {
        let place = *self.places.entry(key(slice.assignment())).or_insert(self.all.len());
        (place == self.all.len()).then(|| {
            self.index.push(&slice.image);
            self.all.push(slice);
            place
        })
    }
}

pub(super) fn key(assignment: &Assignment) -> Vec<u64> {
    assignment.values.iter().map(|value| value.to_bits()).collect()
}
