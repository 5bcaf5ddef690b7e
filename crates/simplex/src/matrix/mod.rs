//! The scaled constraint matrix, by rows and by columns.
//!
//! Variables are numbered in one sequence: dense columns, sparse columns, padding, then one *logical* for each row,
//! whose value is the row's activity.

mod block;
pub(crate) mod compressed;
pub(crate) mod layout;
pub(crate) mod penalties;
pub(crate) mod scaling;
mod units;

use crate::problem::{Problem, Row};
use crate::simd;
use crate::vector::{LANES, Vector, padded};
use block::Block;
use compressed::Compressed;
use layout::{DENSE_ONE_IN, Layout};
pub(crate) use units::Units;

/// Vector instructions repay a second copy of a sparse matrix's row with one entry in this many.
const FULL_ONE_IN: usize = 5;

const LEAST_PIVOT: f64 = 0.1;

pub(crate) struct Matrix {
    /// The number of structural variables with their padding, and so the first logical.
    pub width: usize,
    /// The number of logicals with their padding.
    pub height: usize,
    /// The variable of each of the problem's columns.
    pub variable_of: Vec<usize>,
    /// The size of one scaled unit of each variable.
    pub unit: Vec<f64>,
    /// Whether its bases are factorised, not inverted. Then no column is stored densely.
    pub is_sparse: bool,
    /// For each variable, whether it stays at its lower or its upper bound. Empty if none does.
    pub pinned: Vec<Option<bool>>,
    /// A pivot of its sparse factors is at least this share of the largest entry in its column.
    pub least_pivot: f64,
    dense_count: usize,
    dense_by_column: Block,
    dense_by_row: Block,
    sparse_by_column: Compressed,
    /// Without the entries in `heads` and `tails`.
    sparse_by_row: Compressed,
    /// For a dense inverse, each row's first sparse entry, or a zero. A loop over none or one would be mispredicted.
    heads: Vec<(usize, f64)>,
    /// For a row that is dense in the sparse columns too, as an objective is: its last entries. Empty for any other.
    tails: Vec<Vector>,
    /// For sparse factors, a second copy of each row that is nearly full; and where in that each row starts, if it does.
    full_rows: Vector,
    full_starts: Vec<Option<usize>>,
}

/// Room for the terms of a combination, kept so that pivots allocate nothing.
pub(crate) type Terms<const N: usize> = Vec<(usize, [f64; N])>;

impl Matrix {
    pub fn new(problem: &Problem, units: Units) -> Self {
        let columns = problem.columns.len();
        let layout = Layout::of(problem);
        let is_sparse = layout.is_sparse;
        let (mut order, sparse): (Vec<usize>, Vec<usize>) = (0..columns).partition(|&column| layout.is_dense(column));
        let dense_count = order.len();
        order.extend(sparse);

        let mut variable_of = vec![0; columns];
        let mut unit = vec![1.0; padded(columns)];
        for (variable, column) in order.into_iter().enumerate() {
            variable_of[column] = variable;
            unit[variable] = units.columns[column];
        }
        unit.extend(units.rows);
        let mut pinned = vec![None; if units.pinned.is_empty() { 0 } else { columns }];
        units.pinned.into_iter().for_each(|(column, is_low)| pinned[variable_of[column]] = Some(is_low));
        let rows: Vec<&Row> = problem.rows.iter().collect();
        Self { pinned, ..Self::of_rows(&rows, variable_of, unit, dense_count, is_sparse) }
    }

    /// The same columns with other rows, each with its unit.
    pub fn with_rows(&self, rows: &[&Row], units: impl Iterator<Item = f64>) -> Self {
        let unit = self.unit[..self.width].iter().copied().chain(units).collect();
        Self {
            pinned: self.pinned.clone(),
            ..Self::of_rows(rows, self.variable_of.clone(), unit, self.dense_count, self.is_sparse)
        }
    }

    fn of_rows(
        rows: &[&Row],
        variable_of: Vec<usize>,
        mut unit: Vec<f64>,
        dense_count: usize,
        is_sparse: bool,
    ) -> Self {
        let width = padded(variable_of.len());
        let height = padded(rows.len());
        unit.resize(width + height, 1.0);
        let mut dense_by_column = Vector::zeros(dense_count * height);
        let mut dense_by_row = Vector::zeros(rows.len() * padded(dense_count));
        let mut sparse = Vec::new();
        let mut tails = Vec::new();
        let (mut full_rows, mut full_starts) = (Vector::default(), Vec::new());
        let tail_start = dense_count / LANES * LANES;
        for (i, row) in rows.iter().enumerate() {
            let before = sparse.len();
            for &(column, value) in &row.terms {
                let j = variable_of[column];
                let value = value * unit[j] / unit[width + i];
                if j < dense_count {
                    dense_by_column[j * height + i] = value;
                    dense_by_row[i * padded(dense_count) + j] = value;
                } else {
                    sparse.push((i, j, value));
                }
            }
            if is_sparse && row.terms.len() >= LANES + width / FULL_ONE_IN {
                let start = full_rows.len();
                full_rows.resize(start + width);
                sparse[before..].iter().for_each(|&(_, j, value)| full_rows[start + j] = value);
                full_starts.resize(i, None);
                full_starts.push(Some(start));
            }
            if !is_sparse && sparse.len() - before >= LANES + (width - tail_start) / DENSE_ONE_IN {
                let mut tail = Vector::zeros(width - tail_start);
                sparse[before..].iter().for_each(|&(_, j, value)| tail[j - tail_start] = value);
                tails.resize(i, Vector::default());
                tails.push(tail);
            }
        }
        let sparse_by_column = Compressed::new(width, sparse.iter().map(|&(i, j, value)| (j, i, value)));
        sparse.retain(|entry| tails.get(entry.0).is_none_or(|tail| tail.is_empty()));
        let mut heads = vec![(0, 0.0); if is_sparse { 0 } else { height }];
        sparse.retain(|&(i, j, value)| {
            let is_head = heads.get(i).is_some_and(|head| head.1 == 0.0);
            if is_head {
                heads[i] = (j, value);
            }
            !is_head
        });
        let sparse_by_row = Compressed::new(height, sparse.iter().copied());
        Self {
            pinned: Vec::new(),
            least_pivot: LEAST_PIVOT,
            width,
            height,
            variable_of,
            unit,
            is_sparse,
            dense_count,
            dense_by_column: Block::new(dense_by_column),
            dense_by_row: Block::new(dense_by_row),
            sparse_by_column,
            sparse_by_row,
            heads,
            tails,
            full_rows,
            full_starts,
        }
    }

    /// The number of variables, padding included.
    pub fn size(&self) -> usize {
        self.width + self.height
    }

    /// The entries of a sparse matrix.
    pub fn nonzeros(&self) -> usize {
        self.sparse_by_column.nonzeros()
    }

    /// Adds weighted rows to a vector over the structurals.
    pub fn add_rows(&self, target: &mut [f64], rows: impl Iterator<Item = (usize, f64)>, terms: &mut Terms<1>) {
        let stride = padded(self.dense_count);
        terms.clear();
        for (row, weight) in rows.filter(|&(_, weight)| weight != 0.0) {
            terms.push((row * stride, [weight]));
            if let Some(&(j, value)) = self.heads.get(row) {
                target[j] += weight * value;
            }
            for &(j, value) in self.sparse_by_row.line(row) {
                target[j] += weight * value;
            }
            if let Some(tail) = self.tails.get(row).filter(|tail| !tail.is_empty()) {
                simd::add_multiple(&mut target[self.width - tail.len()..self.width], weight, tail);
            }
        }
        self.dense_by_row.combine([&mut target[..stride]], terms);
    }

    /// Adds weighted columns to `N` vectors over the rows.
    pub fn add_columns<const N: usize>(
        &self,
        mut targets: [&mut [f64]; N],
        columns: impl Iterator<Item = (usize, [f64; N])>,
        terms: &mut Terms<N>,
    ) {
        terms.clear();
        for (j, weights) in columns.filter(|(_, weights)| *weights != [0.0; N]) {
            if j < self.dense_count {
                terms.push((j * self.height, weights));
                continue;
            }
            for &(i, value) in self.sparse_by_column.line(j) {
                for (target, weight) in targets.iter_mut().zip(weights) {
                    target[i] += weight * value;
                }
            }
        }
        self.dense_by_column.combine(targets, terms);
    }

    /// A row of a sparse matrix.
    #[inline]
    pub fn sparse_row(&self, i: usize) -> &[(usize, f64)] {
        self.sparse_by_row.line(i)
    }

    /// Adds weighted rows of a sparse matrix to a vector over the structurals. Returns the number of their entries.
    #[inline]
    pub fn add_sparse_rows(
        &self,
        target: &mut [f64],
        rows: impl Iterator<Item = (usize, f64)>,
        terms: &mut Terms<1>,
    ) -> usize {
        terms.clear();
        let mut entries = 0;
        for (i, weight) in rows {
            let row = self.sparse_row(i);
            entries += row.len();
            match self.full_starts.get(i) {
                Some(&Some(start)) => terms.push((start, [weight])),
                _ => row.iter().for_each(|&(j, value)| target[j] += weight * value),
            }
        }
        if !terms.is_empty() {
            simd::combine([target], &self.full_rows, terms);
        }
        entries
    }

    /// A structural's column of a sparse matrix.
    #[inline]
    pub fn sparse_column(&self, j: usize) -> &[(usize, f64)] {
        self.sparse_by_column.line(j)
    }

    /// The entries of a structural's column; some may be zero.
    pub fn column(&self, j: usize) -> impl Iterator<Item = (usize, f64)> {
        let rows = 0..if j < self.dense_count { self.height } else { 0 };
        rows.map(move |i| (i, self.dense_by_column.entry(j * self.height + i)))
            .chain(self.sparse_by_column.line(j).iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use std::iter::once;

    use super::*;

    /// Half the columns are dense, and the first row is full. Entries are whole multiples of `step`.
    fn problem(random: &mut fastrand::Rng, size: usize, step: f64) -> Problem {
        let mut problem = Problem::default();
        (0..size).for_each(|_| _ = problem.add_column(0.0, 1.0, 1.0, false));
        for row in 0..size {
            let columns = (0..size).filter(|&column| row == 0 || column % 2 == 0 || column == row);
            let terms: Vec<_> = columns.map(|column| (column, step * f64::from(random.i32(-9..=9)))).collect();
            problem.add_row(0.0, &terms, 1.0);
        }
        problem
    }

    #[test]
    fn every_kind_of_storage_gives_each_entry_exactly() {
        let random = &mut fastrand::Rng::with_seed(1);
        for (size, step, is_narrow) in [(30, 1.0, false), (101, 0.25, true), (101, 0.1, false)] {
            let problem = problem(random, size, step);
            let matrix = Matrix::new(&problem, Units::of(&problem));
            assert_eq!(matches!(matrix.dense_by_column, Block::Narrow(_)), is_narrow);
            assert_eq!(matrix.tails.len(), 1);
            let mut columns = vec![Vector::zeros(matrix.height); matrix.width];
            for (j, column) in columns.iter_mut().enumerate() {
                matrix.add_columns([&mut column[..]], once((j, [1.0])), &mut Vec::new());
                assert!(matrix.column(j).all(|(i, value)| column[i] == value));
            }
            for (i, row) in problem.rows.iter().enumerate() {
                let mut found = Vector::zeros(matrix.width);
                let mut expected = vec![0.0; matrix.width];
                matrix.add_rows(&mut found, once((i, 1.0)), &mut Vec::new());
                for (j, value) in row.terms.iter().map(|&(column, value)| (matrix.variable_of[column], value)) {
                    expected[j] = value * matrix.unit[j] / matrix.unit[matrix.width + i];
                }
                assert_eq!(found[..], expected);
                assert!(columns.iter().map(|column| column[i]).eq(expected));
            }
        }
    }
}
