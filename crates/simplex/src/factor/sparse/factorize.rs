//! Sparse Gaussian elimination, in four steps: column singletons, row singletons, the nucleus, and its long columns.
//!
//! A long column, such as a capacity in every hour, would be searched at each pivot of the nucleus. So it waits, and
//! gets all their row operations at once. That also keeps it out of L, where it would make every spike dense.
//!
//! Singletons are taken in the order in which they appear. Neighbouring pivots then seldom depend on each other, so the
//! processor overlaps them in a solve.
//!
//! A logical's column is -1 in its own row.

use std::collections::VecDeque;

use super::elimination::{Elimination, Pivot};
use super::markowitz::Nucleus;
use crate::halt::{Halt, StopCheck};
use crate::matrix::Matrix;

/// A column is long with this many entries, and this many times the mean of the basis.
const LEAST_LONG: usize = 32;
const LONG_PER_MEAN: usize = 10;

pub(super) fn factorize(matrix: &Matrix, basic: &[bool], singular: f64, stop: &StopCheck) -> Result<Elimination, Halt> {
    let (structurals, logicals) = basic.split_at(matrix.width);
    let mut columns: Vec<usize> = (0..matrix.width).filter(|&variable| structurals[variable]).collect();
    let entries: usize = columns.iter().map(|&variable| matrix.sparse_column(variable).len()).sum();
    let mut left = Remainder {
        matrix,
        singular,
        has_row: logicals.iter().map(|is_basic| !is_basic).collect(),
        has_column: structurals.to_vec(),
        done: Elimination { upper: Vec::with_capacity(entries), ..Elimination::default() },
    };
    let logical = |row: usize| Pivot { row, variable: matrix.width + row, value: -1.0 };
    left.done.pivots.reserve(matrix.height);
    left.done.pivots.extend((0..matrix.height).filter(|&row| logicals[row]).map(logical));
    left.take_column_singletons(&columns);

    let least_long = LEAST_LONG.max(LONG_PER_MEAN * entries / columns.len().max(1));
    columns.retain(|&variable| left.has_column[variable]);
    let (long, mut short): (Vec<usize>, Vec<usize>) =
        columns.into_iter().partition(|&variable| left.entries(variable).count() >= least_long);
    for &variable in &long {
        left.has_column[variable] = false;
    }
    let first_operation = left.done.pivots.len();
    left.take_row_singletons(&short, !long.is_empty());
    short.retain(|&variable| left.has_column[variable]);
    let nucleus = left.nucleus(&short);
    left.eliminate(&nucleus, stop)?;
    let nucleus = left.nucleus_of_long(&long, first_operation, stop)?;
    left.eliminate(&nucleus, stop)?;
    left.done.pivots.extend((0..matrix.height).filter(|&row| left.has_row[row]).map(logical));
    Ok(left.done)
}

/// The rows and structurals that have no pivot yet.
struct Remainder<'a> {
    matrix: &'a Matrix,
    singular: f64,
    has_row: Vec<bool>,
    has_column: Vec<bool>,
    done: Elimination,
}

impl Remainder<'_> {
    fn entries(&self, variable: usize) -> impl Iterator<Item = (usize, f64)> {
        self.matrix.sparse_column(variable).iter().copied().filter(|entry| self.has_row[entry.0])
    }

    fn largest(&self, variable: usize) -> f64 {
        self.matrix.sparse_column(variable).iter().fold(0.0, |largest, entry| entry.1.abs().max(largest))
    }

    /// For a pivot that changes no entry of the columns that are left.
    fn record(&mut self, pivot: Pivot) {
        for &(row, value) in self.matrix.sparse_column(pivot.variable).iter().filter(|entry| entry.0 != pivot.row) {
            if self.has_row[row] {
                self.done.lower.push((row as u32, pivot.variable as u32, value / pivot.value));
            } else {
                self.done.upper.push((row as u32, pivot.variable as u32, value));
            }
        }
        self.has_row[pivot.row] = false;
        self.has_column[pivot.variable] = false;
        self.done.pivots.push(pivot);
    }

    fn take_column_singletons(&mut self, columns: &[usize]) {
        let mut counts = vec![0u32; self.matrix.width];
        let mut singletons = VecDeque::new();
        for &variable in columns {
            counts[variable] = self.entries(variable).count() as u32;
            singletons.extend((counts[variable] == 1).then_some(variable));
        }
        while let Some(variable) = singletons.pop_front() {
            let Some((row, value)) = self.entries(variable).next() else { continue };
            if value.abs() <= self.singular * self.largest(variable) {
                continue;
            }
            self.record(Pivot { row, variable, value });
            for &(other, _) in self.matrix.sparse_row(row).iter().filter(|entry| self.has_column[entry.0]) {
                counts[other] -= 1;
                singletons.extend((counts[other] == 1).then_some(other));
            }
        }
    }

    fn take_row_singletons(&mut self, columns: &[usize], has_long_columns: bool) {
        let matrix = self.matrix;
        let mut counts = vec![0u32; matrix.height];
        for (row, _) in columns.iter().flat_map(|&variable| self.entries(variable)) {
            counts[row] += 1;
        }
        // Long columns could grow by a small one.
        let least_share = if has_long_columns { matrix.least_pivot.powi(2).max(self.singular) } else { self.singular };
        let mut singletons: VecDeque<usize> = (0..matrix.height).filter(|&row| counts[row] == 1).collect();
        while let Some(row) = singletons.pop_front() {
            let only = matrix.sparse_row(row).iter().find(|entry| self.has_column[entry.0]);
            let Some(&(variable, value)) = only.filter(|entry| entry.1.abs() > least_share * self.largest(entry.0))
            else {
                continue;
            };
            self.record(Pivot { row, variable, value });
            for (other, _) in self.entries(variable) {
                counts[other] -= 1;
                singletons.extend((counts[other] == 1).then_some(other));
            }
        }
    }

    fn nucleus(&mut self, columns: &[usize]) -> Nucleus {
        let mut nucleus = Nucleus::default();
        for &variable in columns {
            let above = self.matrix.sparse_column(variable).iter().filter(|entry| !self.has_row[entry.0]);
            self.done.upper.extend(above.map(|&(row, value)| (row as u32, variable as u32, value)));
            nucleus.push(variable, self.singular * self.largest(variable), self.entries(variable));
        }
        nucleus
    }

    fn eliminate(&mut self, nucleus: &Nucleus, stop: &StopCheck) -> Result<(), Halt> {
        let before = self.done.pivots.len();
        nucleus.eliminate(self.matrix, &mut self.done, stop)?;
        for pivot in &self.done.pivots[before..] {
            self.has_row[pivot.row] = false;
        }
        Ok(())
    }

    /// Applies the row operations of the pivots from `first` on to each long column.
    fn nucleus_of_long(&mut self, columns: &[usize], first: usize, stop: &StopCheck) -> Result<Nucleus, Halt> {
        let mut nucleus = Nucleus::default();
        if columns.is_empty() {
            return Ok(nucleus);
        }
        let mut pivots = self.done.pivots[first..].iter();
        let operations: Vec<_> = (self.done.lower.chunk_by(|a, b| a.1 == b.1))
            .filter_map(|line| Some((pivots.find(|pivot| pivot.variable == line[0].1 as usize)?.row, line)))
            .collect();
        let mut values = vec![0.0; self.matrix.height];
        let mut touched = Vec::new();
        for &variable in columns {
            if stop() {
                return Err(Halt::Stopped);
            }
            for &(row, value) in self.matrix.sparse_column(variable) {
                values[row] = value;
                touched.push(row);
            }
            let mut largest = self.largest(variable);
            for &(row, line) in &operations {
                let multiple = values[row];
                if multiple != 0.0 {
                    largest = largest.max(multiple.abs());
                    for &(other, _, multiplier) in line {
                        values[other as usize] -= multiple * multiplier;
                        touched.push(other as usize);
                    }
                }
            }
            self.done.operations += operations.len() + touched.len();
            let entries = touched.drain(..).map(|row| (row, std::mem::take(&mut values[row])));
            let (below, above): (Vec<_>, Vec<_>) =
                entries.filter(|entry| entry.1 != 0.0).partition(|entry| self.has_row[entry.0]);
            self.done.upper.extend(above.into_iter().map(|(row, value)| (row as u32, variable as u32, value)));
            nucleus.push(variable, self.singular * largest, below.into_iter());
        }
        Ok(nucleus)
    }
}
