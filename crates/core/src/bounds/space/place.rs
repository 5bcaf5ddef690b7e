//! Where on the front something is, whatever its depth.

/// What is far outside the ranges counts as lying this far out, in ranges.
const FARTHEST: f64 = 1.25;

/// Coordinates in which the front is about the unit cube.
pub(crate) struct Frame {
    pub(super) origin: Vec<f64>,
    pub(super) ranges: Vec<f64>,
}

/// Points on one diagonal of that cube have one place.
#[derive(Clone)]
pub(crate) struct Place(Vec<f64>);

impl Frame {
    pub fn place_of(&self, z: &[f64]) -> Place {
        let share = |k: usize| (z[k] - self.origin[k]) / self.ranges[k];
        Place::new((0..z.len()).map(|k| if share(k) < FARTHEST { share(k).max(0.0) } else { FARTHEST }).collect())
    }
}

impl Place {
    /// From shares of the ranges.
    pub fn new(shares: Vec<f64>) -> Self {
        let mean = shares.iter().sum::<f64>() / shares.len() as f64;
        Self(shares.into_iter().map(|share| share - mean).collect())
    }

    pub fn distance(&self, other: &Self) -> f64 {
        self.0.iter().zip(&other.0).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    }
}
