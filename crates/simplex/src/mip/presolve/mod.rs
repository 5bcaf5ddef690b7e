//! What can be learnt of a problem's integer solutions before a search. Rows and columns keep their numbers.
//!
//! Nothing here rests on the costs or on the parameter, so it holds for a whole front.

mod cliques;
mod probing;
mod tighten;
mod variable_bounds;

use std::sync::Arc;

pub(super) use cliques::{Cliques, Literal};
pub(super) use variable_bounds::{VariableBound, VariableBounds};

use super::domain::{Domain, Empty, Reading};
use crate::halt::StopCheck;
use crate::matrix::compressed::Compressed;
use crate::options::Technique;
use crate::problem::Problem;

/// A bound that is found once may gain less than one that is found at each node.
const LEAST_GAIN: f64 = 1e-3;

/// A problem as cuts and heuristics read it.
pub(super) struct Structure {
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
    /// Whether a row's activity is always a whole number.
    pub is_whole: Vec<bool>,
    /// The largest of the rows' tolerances.
    pub tolerance: f64,
}

impl Structure {
    /// Probing ends after about `effort`.
    pub fn of(problem: &Problem, effort: f64, stop: &StopCheck) -> Result<Self, Empty> {
        let mut tolerant = Domain::new(problem, Reading::Tolerant, LEAST_GAIN);
        let mut exact = tolerant.read_as(Reading::Exact);
        (0..problem.rows.len()).for_each(|row| tolerant.queue_row(row));
        tolerant.propagate(f64::INFINITY)?;
        (0..problem.rows.len()).for_each(|row| exact.queue_row(row));
        if probing::follow(&mut exact, &tolerant, 0).is_err() {
            // Only the tolerances leave a solution, so no continuous bound is implied.
            exact.undo_to(0);
        }
        let is_whole = |&(column, value): &(usize, f64)| problem.columns[column].integer && value.fract() == 0.0;
        let mut structure = Self {
            problem: Arc::new(problem.clone()),
            is_changed: false,
            lower: Vec::new(),
            upper: Vec::new(),
            by_column: problem.by_column(),
            variable_bounds: VariableBounds::new(problem.columns.len()),
            cliques: Cliques::of_rows(problem, &tolerant),
            is_whole: Vec::new(),
            tolerance: problem.rows.iter().filter_map(|row| row.tolerance).fold(0.0, f64::max),
        };
        if problem.options.uses(Technique::Probing) {
            structure.probe(&mut tolerant, &mut exact, effort, stop)?;
        }
        for (index, column) in
            Arc::make_mut(&mut structure.problem).columns.iter_mut().enumerate().filter(|(_, column)| column.integer)
        {
            let bounds = (tolerant.lower[index], tolerant.upper[index]);
            structure.is_changed |= bounds != (column.lower, column.upper);
            (column.lower, column.upper) = bounds;
            (exact.lower[index], exact.upper[index]) = bounds;
        }
        structure.is_whole = structure.problem.rows.iter().map(|row| row.terms.iter().all(is_whole)).collect();
        structure.variable_bounds.add_rows(&structure.problem, &exact);
        (structure.lower, structure.upper) = (exact.lower, exact.upper);
        Ok(structure)
    }

    pub fn is_integer(&self, column: usize) -> bool {
        self.problem.columns[column].integer
    }

    pub fn is_binary(&self, column: usize) -> bool {
        self.is_integer(column) && (self.lower[column], self.upper[column]) == (0.0, 1.0)
    }
}
