//! A mixed-integer program with a linear objective and a convex quadratic one.

use std::sync::Arc;

use super::hessian::Hessian;
use crate::parametric::Parts;
use crate::problem::Problem;

/// Its linear objective is the costs of its problem, and its quadratic one `gradient · x + x'Hx / 2`.
#[derive(Clone)]
pub struct QuadraticProgram {
    pub(super) parts: Arc<Parts>,
    pub(super) integers: Arc<[usize]>,
    pub(super) costs: Arc<[f64]>,
    pub(super) gradient: Arc<[f64]>,
    pub(super) hessian: Arc<Hessian>,
}

impl QuadraticProgram {
    /// The Hessian is positive semidefinite.
    pub fn new(problem: &Problem, gradient: &[f64], hessian: Arc<Hessian>) -> Self {
        Self {
            parts: Arc::new(Parts::new(problem)),
            integers: problem.integer_columns().into(),
            costs: problem.columns.iter().map(|column| column.cost).collect(),
            gradient: gradient.into(),
            hessian,
        }
    }

    /// The same with no column an integer.
    pub fn relaxed(problem: &Problem, gradient: &[f64], hessian: Arc<Hessian>) -> Self {
        let mut relaxed = problem.clone();
        relaxed.columns.iter_mut().for_each(|column| column.integer = false);
        Self::new(&relaxed, gradient, hessian)
    }
}

/// A solution that minimises the quadratic objective plus a price times the linear one.
#[derive(Clone)]
pub struct TurningPoint {
    /// One for each column.
    pub values: Vec<f64>,
    /// The linear objective, and then the quadratic one.
    pub z: [f64; 2],
    /// The sum of the magnitudes of each one's terms.
    pub sizes: [f64; 2],
    /// That price.
    pub price: f64,
    /// `H * values`, on the columns that are free.
    pub(super) curvature: Vec<f64>,
}

impl TurningPoint {
    /// At the share `t` of the way to another, the quadratic objective is `t (1 - t)` times this under their chord.
    pub fn bend_to(&self, other: &Self) -> f64 {
        let steps = self.values.iter().zip(&other.values).map(|(from, to)| to - from);
        let changes = self.curvature.iter().zip(other.curvature.iter()).map(|(from, to)| to - from);
        (steps.zip(changes).map(|(step, change)| step * change).sum::<f64>() / 2.0).max(0.0)
    }
}
