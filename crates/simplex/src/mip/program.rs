//! The problem that a tree searches, and what is known of it.

use std::sync::{Arc, OnceLock};

use super::presolve::Structure;
use crate::matrix::compressed::Compressed;
use crate::options::{Options, Technique};
use crate::problem::Problem;

/// With more than one nonzero in so many entries, nodes are cheap and cuts are weak.
const DENSE_ONE_IN: usize = 6;

#[derive(Clone)]
pub(super) struct Program {
    /// Tightened, and after presolve presolved.
    pub problem: Arc<Problem>,
    /// These two stand for the problem's own, which the caller may have changed since.
    pub costs: Vec<f64>,
    pub moved_rows: Vec<(usize, f64, f64)>,
    pub options: Options,
    pub is_dense: bool,
    /// Whether every column that can move is an integer.
    pub is_pure: bool,
    /// It comes with presolve.
    pub structure: Option<Arc<Structure>>,
    by_column: OnceLock<Arc<Compressed>>,
}

impl Program {
    pub fn new(problem: &Problem) -> Self {
        let problem = Arc::new(if problem.options.tightening { problem.tightened() } else { problem.clone() });
        Self {
            costs: problem.columns.iter().map(|column| column.cost).collect(),
            moved_rows: Vec::new(),
            options: problem.options,
            is_dense: DENSE_ONE_IN * problem.nonzeros() > problem.rows.len() * problem.columns.len(),
            is_pure: problem.columns.iter().all(|own| own.integer || (own.lower, own.upper) == (0.0, 0.0)),
            structure: None,
            by_column: OnceLock::new(),
            problem,
        }
    }

    pub fn uses(&self, technique: Technique) -> bool {
        self.options.uses(technique)
    }

    pub fn is_presolved(&self) -> bool {
        self.structure.is_some()
    }

    /// The matrix by column, as it was when a heuristic first asked for it.
    pub fn by_column(&self) -> &Compressed {
        self.by_column.get_or_init(|| Arc::new(self.problem.by_column()))
    }
}
