//! The problem that a tree searches, and what is known of it.

use std::sync::{Arc, OnceLock};

use super::branching::{ExclusivePairs, OrderedSets};
use super::presolve::Structure;
use crate::matrix::compressed::Compressed;
use crate::options::{Options, Technique};
use crate::problem::{Problem, Row};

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
    pub sets: Arc<OrderedSets>,
    pub pairs: Arc<ExclusivePairs>,
    /// It comes with presolve.
    pub structure: Option<Arc<Structure>>,
    by_column: OnceLock<Arc<Compressed>>,
}

impl Program {
    pub fn new(problem: &Problem) -> Self {
        let problem = Arc::new(if problem.options.tightening { problem.tightened() } else { problem.clone() });
        let mut options = problem.options;
        if !problem.exclusive_pairs.is_empty() {
            options.techniques -= Technique::ON_SUBPROBLEMS;
        }
        Self {
            costs: problem.columns.iter().map(|column| column.cost).collect(),
            moved_rows: Vec::new(),
            options,
            is_dense: DENSE_ONE_IN * problem.nonzeros() > problem.rows.len() * problem.columns.len(),
            is_pure: problem.columns.iter().all(|own| own.integer || (own.lower, own.upper) == (0.0, 0.0)),
            sets: Arc::new(OrderedSets::of(&problem)),
            pairs: Arc::new(ExclusivePairs::of(&problem)),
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

    /// The bounds that a row or a cut has now.
    pub fn sides_of(&self, index: usize, row: &Row) -> (f64, f64) {
        let moved = self.moved_rows.iter().find(|moved| moved.0 == index);
        moved.map_or((row.lower, row.upper), |moved| (moved.1, moved.2))
    }

    /// The costs, plus a multiple of the cap: the parametric row without its parameter, or else the first row that has moved.
    pub fn priced_costs(&self, price: f64) -> Vec<f64> {
        let (problem, mut costs) = (&self.problem, self.costs.clone());
        let cap = problem.parametric_row().or(self.moved_rows.first().map(|moved| moved.0));
        let terms = cap.into_iter().flat_map(|row| &problem.rows[row].terms);
        terms.filter(|term| Some(term.0) != problem.parameter).for_each(|term| costs[term.0] += price * term.1);
        costs
    }

    /// The matrix by column, as it was when a heuristic first asked for it.
    pub fn by_column(&self) -> &Compressed {
        self.by_column.get_or_init(|| Arc::new(self.problem.by_column()))
    }
}
