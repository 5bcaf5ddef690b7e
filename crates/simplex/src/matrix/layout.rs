//! How a problem's matrix and bases are stored, and what a pivot costs as a result.

use crate::options::BasisForm;
use crate::problem::Problem;
use crate::vector::padded;

/// Vector instructions repay the dense storage of a line with one entry in this many, and a few more.
pub(super) const DENSE_ONE_IN: usize = 24;
const FEW_ENTRIES: usize = 4;

/// With fewer rows or columns than this, the dense inverse is faster at any density.
const LEAST_SPARSE_CORE: usize = 400;
/// With more, it would take over a hundred megabytes.
const LARGEST_DENSE_CORE: usize = 3600;
/// Between the two, a matrix is sparse if at most one entry in this many is nonzero.
const SPARSE_ONE_IN: usize = 50;

/// Every equality is in the inverse. With this many, long solves are faster on sparse factors.
const MOST_DENSE_EQUALITIES: usize = 256;
/// So is that of a search with this many columns, and this many for each row, if at most one entry in so many is nonzero:
/// there a pivot's cost is its row of the tableau.
const FEWEST_IF_WIDE: usize = 1000;
const WIDE_RATIO: usize = 8;
const WIDE_ONE_IN: usize = 8;

/// A search copies its basis at each node, and its cuts enlarge the inverse.
const LARGEST_SEARCHED_CORE: usize = 128;

fn has_large_core(problem: &Problem) -> bool {
    if problem.parameter.is_some() || problem.columns.iter().any(|column| column.integer) {
        return problem.rows.len().min(problem.columns.len()) > LARGEST_SEARCHED_CORE;
    }
    problem.rows.iter().filter(|row| row.lower == row.upper).count() > MOST_DENSE_EQUALITIES
}

pub(super) struct Layout {
    /// Whether bases are factorised, not inverted.
    pub is_sparse: bool,
    /// The entries of each column.
    counts: Vec<usize>,
    rows: usize,
}

impl Layout {
    pub fn of(problem: &Problem) -> Self {
        let columns = problem.columns.len();
        let rows = problem.rows.len();
        let mut counts = vec![0; columns];
        problem.rows.iter().flat_map(|row| &row.terms).for_each(|&(column, _)| counts[column] += 1);
        let is_thin = counts.iter().sum::<usize>() * SPARSE_ONE_IN <= rows * columns;
        let is_wide = columns > FEWEST_IF_WIDE.max(WIDE_RATIO * rows)
            && counts.iter().sum::<usize>() * WIDE_ONE_IN <= rows * columns;
        let is_sparse = match problem.options.basis_form {
            BasisForm::Auto if is_thin && has_large_core(problem) => true,
            BasisForm::Auto if is_wide && problem.columns.iter().any(|column| column.integer) => true,
            BasisForm::Auto => rows.min(columns) > if is_thin { LEAST_SPARSE_CORE } else { LARGEST_DENSE_CORE },
            BasisForm::DenseInverse => false,
            BasisForm::SparseFactors => true,
        };
        Self { is_sparse, counts, rows }
    }

    /// Whether a column is stored with its zeros.
    pub fn is_dense(&self, column: usize) -> bool {
        !self.is_sparse && self.counts[column] >= FEW_ENTRIES + self.rows / DENSE_ONE_IN
    }
}

/// About the nanoseconds of a pivot, from the number of variables, the entries of the columns that are stored sparsely,
/// and the order of a dense inverse.
#[inline]
pub(crate) fn pivot_work(is_sparse: bool, size: usize, sparse_entries: usize, core: usize) -> f64 {
    let work = if is_sparse { 500 * size.isqrt() } else { 300 + 12 * size + 2 * sparse_entries + core.pow(2) / 2 };
    work as f64
}

impl Problem {
    /// Whether its bases are factorised, not inverted.
    pub fn is_sparse(&self) -> bool {
        Layout::of(self).is_sparse
    }

    /// About the nanoseconds of one pivot, as the kernel counts them. It leaves out the part that depends on the basis.
    pub fn pivot_work(&self) -> f64 {
        let layout = Layout::of(self);
        let sparse_columns = (0..self.columns.len()).filter(|&column| !layout.is_dense(column));
        let sparse_entries = sparse_columns.map(|column| layout.counts[column]).sum();
        pivot_work(layout.is_sparse, padded(self.columns.len()) + padded(self.rows.len()), sparse_entries, 0)
    }
}
