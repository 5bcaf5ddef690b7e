//! What presolve has learnt of a problem.

use std::sync::Arc;

use super::cliques::Cliques;
use super::network::Network;
use super::variable_bounds::VariableBounds;
use crate::matrix::compressed::Compressed;
use crate::problem::Problem;

/// A problem as cuts and heuristics read it.
#[derive(Clone)]
pub(in crate::mip) struct Structure {
    /// With the bounds of the integers narrowed, and coefficients strengthened.
    pub problem: Arc<Problem>,
    /// Whether that changed anything.
    pub is_changed: bool,
    /// The bounds of each column, stated or implied.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub by_column: Compressed,
    pub variable_bounds: VariableBounds,
    pub cliques: Cliques,
    pub network: Network,
    /// Whether a row's activity is always a whole number.
    pub is_whole: Vec<bool>,
    /// The largest of the rows' tolerances.
    pub tolerance: f64,
}

impl Structure {
    pub fn is_integer(&self, column: usize) -> bool {
        self.problem.columns[column].integer
    }

    pub fn is_binary(&self, column: usize) -> bool {
        self.is_integer(column) && (self.lower[column], self.upper[column]) == (0.0, 1.0)
    }
}
