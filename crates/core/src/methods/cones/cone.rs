//! What one solve minimises: a mix of a weighted sum and the greatest excess over an apex.

use crate::bounds::space::Exclusion;
use crate::engine::solver::Query;
use crate::numerics::{OPTIMALITY, dot};

/// The share of a weighted sum that keeps the optimum of a box from being dominated.
const AUGMENTATION: f64 = 2e-3;

/// The sizes by which a search measures each objective.
#[derive(Clone, PartialEq)]
pub(super) struct Units {
    /// About its range.
    pub ranges: Vec<f64>,
    /// That of its terms, to which a solver's errors are proportional.
    pub magnitudes: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Cone {
    /// Where it is infinite, the objective has no part in the greatest excess.
    pub apex: Vec<f64>,
    /// The share of that excess, from 0 to 1.
    pub sharpness: f64,
    /// Those of the weighted sum, times its share.
    pub weights: Vec<f64>,
    /// That sum where the height is 0.
    pub level: f64,
    pub units: Units,
}

impl Cone {
    /// `normal` is scaled to suit the units. It may be positive where the apex is infinite, but the cone then has no apex.
    pub fn new(apex: &[f64], normal: &[f64], sharpness: f64, units: &Units) -> Self {
        let scale = (1.0 - sharpness) / dot(normal, &units.ranges).max(f64::MIN_POSITIVE);
        let weights: Vec<f64> = normal.iter().map(|weight| scale * weight).collect();
        let level = weights.iter().zip(apex).filter(|pair| pair.1.is_finite()).map(|(weight, value)| weight * value);
        Self { apex: apex.into(), sharpness, level: level.sum(), weights, units: units.clone() }
    }

    pub fn half_space(normal: &[f64], units: &Units) -> Self {
        Self::new(&vec![f64::INFINITY; normal.len()], normal, 0.0, units)
    }

    pub fn of_box(apex: &[f64], units: &Units) -> Self {
        Self::new(apex, &vec![0.0; apex.len()], 1.0, units)
    }

    /// The same, with a little of every objective.
    pub fn augmented(&self) -> Self {
        let little = |range: &f64| AUGMENTATION / range / self.apex.len() as f64;
        let weights = self.weights.iter().zip(&self.units.ranges).map(|(weight, range)| weight + little(range));
        Self { weights: weights.collect(), ..self.clone() }
    }

    /// The objectives in the greatest excess.
    pub fn sides(&self) -> impl Iterator<Item = usize> {
        (0..self.apex.len()).filter(|&k| self.sharpness > 0.0 && self.apex[k].is_finite())
    }

    /// What is minimised. It is 0 at the apex, and rises by 1 with every objective's unit.
    pub fn height(&self, z: &[f64]) -> f64 {
        let excess = self.sides().map(|k| (z[k] - self.apex[k]) / self.units.ranges[k]).reduce(f64::max);
        dot(&self.weights, z) - self.level + self.sharpness * excess.unwrap_or(0.0)
    }

    /// The weights and the level of each plane, over which the height is the greatest excess.
    fn planes(&self) -> Vec<(Vec<f64>, f64)> {
        let plane = |k: usize| {
            let (mut weights, weight) = (self.weights.clone(), self.sharpness / self.units.ranges[k]);
            weights[k] += weight;
            (weights, self.level + weight * self.apex[k])
        };
        let planes: Vec<_> = self.sides().map(plane).collect();
        if planes.is_empty() { vec![(self.weights.clone(), self.level)] } else { planes }
    }

    /// What a solver's bound on the height says.
    pub fn exclusion(&self, bound: f64) -> Exclusion {
        let planes = self.planes().into_iter();
        Exclusion::new(planes.map(|(weights, level)| self.units.safe_plane(weights, level + bound)))
    }

    /// For a backend: a query, and the factor and the constant that turn its value into the height.
    pub fn query(&self) -> (Query, f64, f64) {
        // Solvers' tolerances are absolute, so no weight is under that of an objective in its own unit.
        let unit = self.units.ranges.iter().copied().fold(0.0, f64::max);
        let mut query = Query::new(&self.weights.iter().map(|weight| unit * weight).collect::<Vec<f64>>());
        let plane = |k: usize| {
            let weight = unit * self.sharpness / self.units.ranges[k];
            ((0..self.apex.len()).map(|other| f64::from(other == k) * weight).collect(), weight * self.apex[k])
        };
        query.planes = self.sides().map(plane).collect();
        query.excess_size = unit;
        (query, 1.0 / unit, -self.level)
    }
}

impl Units {
    /// With room for a solver's error in the level.
    pub fn safe_plane(&self, weights: Vec<f64>, level: f64) -> (Vec<f64>, f64) {
        let error = OPTIMALITY * dot(&weights, &self.magnitudes);
        (weights, level - error)
    }

    /// Equal weights on the ranges, but for one objective that has this share more.
    pub fn leaning_to(&self, objective: usize, share: f64) -> Vec<f64> {
        let even = (1.0 - share) / self.ranges.len() as f64;
        self.ranges.iter().enumerate().map(|(k, range)| (even + share * f64::from(k == objective)) / range).collect()
    }
}
