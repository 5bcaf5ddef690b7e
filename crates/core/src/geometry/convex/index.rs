//! Finds the upper images that may meet a set, without looking at each.
//!
//! An image is known by its least value in a few directions, and a set by its greatest.

use super::{Image, Polytope};
use crate::geometry::dominance::{DominanceIndex, ordinals};
use crate::numerics::dot;

/// With more objectives than this, the sums of each two are too many to be directions.
const MOST_PAIRED: usize = 5;

/// A value for each direction of an index.
pub(crate) type Extent = Vec<f64>;

pub(crate) struct Index {
    directions: Vec<Vec<f64>>,
    /// Each with the number of its image.
    extents: DominanceIndex<usize>,
}

impl Index {
    pub fn new(dimension: usize) -> Self {
        let pairs = (0..dimension)
            .flat_map(|a| (a..dimension).map(move |b| (a, b)))
            .filter(|(a, b)| a == b || dimension <= MOST_PAIRED);
        let pairs = pairs.map(|(a, b)| (0..dimension).map(|k| f64::from(k == a || k == b)).collect());
        let directions: Vec<Vec<f64>> = pairs.chain([vec![1.0; dimension]]).collect();
        Self { extents: DominanceIndex::new(directions.len()), directions }
    }

    pub fn extent_of(&self, image: &Image) -> Extent {
        let least = |direction: &Vec<f64>| image.points.iter().map(|z| dot(direction, z)).fold(f64::INFINITY, f64::min);
        self.directions.iter().map(least).collect()
    }

    pub fn push(&mut self, image: &Image) {
        self.extents.insert(&ordinals(self.extent_of(image)), self.extents.len());
    }

    /// The images that may come within `margin` of a polytope, in the order in which they were added.
    pub fn meeting(&self, polytope: &Polytope, margin: f64) -> Vec<usize> {
        self.under(self.directions.iter().map(|direction| polytope.reach(direction)), margin)
    }

    /// The same for a point.
    pub fn holding(&self, z: &[f64], margin: f64) -> Vec<usize> {
        self.under(self.directions.iter().map(|direction| dot(direction, z)), margin)
    }

    fn under(&self, reach: impl Iterator<Item = f64>, margin: f64) -> Vec<usize> {
        let widened =
            reach.zip(&self.directions).map(|(value, direction)| value + margin * direction.iter().sum::<f64>());
        let mut found: Vec<usize> = self.extents.at_most(&ordinals(widened)).into_iter().copied().collect();
        found.sort_unstable();
        found
    }
}
