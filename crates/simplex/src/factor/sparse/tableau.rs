//! The tableau from sparse factors. A row or a column costs its nonzeros, not its length.

use super::factors::Factors;
use super::scatter::SparseVector;
use crate::factor::constants::REFINEMENTS;
use crate::factor::work::is_dense;
use crate::factor::{Accuracy, Work};
use crate::matrix::Matrix;
use crate::simd;

/// A row is found by a scan of all columns, not from a list, if it took a product for one in this many.
const SCANNED_ONE_IN: usize = 4;

impl Factors {
    pub fn load_row(&self, matrix: &Matrix, work: &mut Work, leaving: usize) {
        work.clear_row();
        let Work { row, row_entries, row_length, scatter, inverse_row, partial_row, terms, .. } = work;
        let row = &mut row[..];
        self.add_on_basic(scatter, leaving, 1.0);
        let norm = self.solve_transposed(scatter, Some(partial_row), inverse_row);

        let mut squares = 0.0;
        for &(i, weight) in inverse_row.iter() {
            squares += weight * weight;
            row[matrix.width + i] = weight;
        }
        let negated = inverse_row.iter().map(|&(i, weight)| (i, -weight));
        let products = matrix.add_sparse_rows(&mut row[..matrix.width], negated, terms);
        scatter.effort += products as u64;
        // Every basic variable's entry is now 0, but for the error.
        row[leaving] += 1.0;
        let mut residual = std::mem::take(&mut row[leaving]).abs();
        if products * SCANNED_ONE_IN > matrix.width {
            let (largest, count) = self.clear_basics(&mut row[..matrix.width]);
            residual = residual.max(largest);
            *row_length = count + inverse_row.len();
            if !is_dense(*row_length, row) {
                simd::nonzeros(&row[..matrix.width]).for_each(|entry| row_entries.push(entry));
            }
        } else {
            for &(j, _) in inverse_row.iter().flat_map(|&(i, _)| matrix.sparse_row(i)) {
                match std::mem::take(&mut row[j]) {
                    0.0 => {}
                    entry if self.is_basic(j) => residual = residual.max(entry.abs()),
                    entry => row_entries.push((j, entry)),
                }
            }
            row_entries.iter().for_each(|&(j, entry)| row[j] = entry);
            *row_length = row_entries.len() + inverse_row.len();
        }
        for logical in inverse_row.iter().map(|entry| matrix.width + entry.0) {
            if self.is_basic(logical) {
                residual = residual.max(std::mem::take(&mut row[logical]).abs());
            } else {
                row_entries.push((logical, row[logical]));
            }
        }
        work.row_accuracy = Accuracy { norm, residual };
        work.row_weight = squares;
    }

    /// Adds the right-hand side of a nonbasic variable's move.
    fn add_move(&self, matrix: &Matrix, scatter: &mut SparseVector, variable: usize, step: f64) {
        match variable.checked_sub(matrix.width) {
            Some(i) => self.add_on_row(scatter, i, step),
            None => {
                for &(i, value) in matrix.sparse_column(variable) {
                    self.add_on_row(scatter, i, -step * value);
                }
            }
        }
    }

    pub fn load_column(&self, matrix: &Matrix, work: &mut Work, entering: usize, with_products: bool) {
        let Work { column_entries, scatter, spike, packed_products, .. } = work;
        self.add_move(matrix, scatter, entering, 1.0);
        self.solve(scatter, Some(spike));
        let norm = self.drain_basics(scatter, column_entries).max(1.0);
        work.column_accuracy = Accuracy { norm, residual: 0.0 };

        packed_products.clear();
        if with_products {
            for &(i, weight) in &work.inverse_row {
                self.add_on_row(scatter, i, weight);
            }
            self.solve(scatter, None);
            packed_products.extend(column_entries.iter().map(|entry| self.solved_value(scatter, entry.0)));
            packed_products.push(0.0);
            scatter.clear();
        }
        column_entries.push((entering, 1.0));
        scatter.effort += column_entries.len() as u64;
    }

    /// Lists the effect on the basics of these steps of nonbasic variables.
    pub fn effects(&self, matrix: &Matrix, work: &mut Work, steps: &[(usize, f64)]) {
        for &(variable, step) in steps {
            self.add_move(matrix, &mut work.scatter, variable, step);
        }
        self.solve(&mut work.scatter, None);
        self.drain_basics(&mut work.scatter, &mut work.solved);
    }

    pub fn compute_reduced_costs(&self, matrix: &Matrix, work: &mut Work, costs: &[f64], reduced: &mut [f64]) {
        let (structurals, duals) = reduced.split_at_mut(matrix.width);
        duals.fill(0.0);
        structurals.copy_from_slice(costs);
        let basics: Vec<usize> = (0..matrix.width).filter(|&j| self.is_basic(j)).collect();
        for _ in 0..REFINEMENTS {
            for &j in basics.iter().filter(|&&j| structurals[j] != 0.0) {
                self.add_on_basic(&mut work.scatter, j, structurals[j]);
            }
            self.solve_transposed(&mut work.scatter, None, &mut work.solved);
            for &(i, change) in work.solved.iter().filter(|entry| !self.is_basic(matrix.width + entry.0)) {
                duals[i] += change;
            }
            structurals.copy_from_slice(costs);
            let negated = duals.iter().map(|dual| -dual).enumerate().filter(|&(_, dual)| dual != 0.0);
            matrix.add_sparse_rows(structurals, negated, &mut work.terms);
        }
        for j in basics {
            structurals[j] = 0.0;
        }
    }

    pub fn compute_values(&self, matrix: &Matrix, work: &mut Work, values: &mut [f64]) {
        let (structurals, logicals) = values.split_at_mut(matrix.width);
        let activity = |i: usize, structurals: &[f64]| -> f64 {
            matrix.sparse_row(i).iter().map(|&(j, value)| value * structurals[j]).sum()
        };
        let (loose, tight): (Vec<usize>, Vec<usize>) =
            (0..matrix.height).partition(|&i| self.is_basic(matrix.width + i));
        for j in (0..matrix.width).filter(|&j| self.is_basic(j)) {
            structurals[j] = 0.0;
        }
        for _ in 0..REFINEMENTS {
            for &i in &tight {
                self.add_on_row(&mut work.scatter, i, logicals[i] - activity(i, structurals));
            }
            self.solve(&mut work.scatter, None);
            self.drain_basics(&mut work.scatter, &mut work.solved);
            for &(j, change) in work.solved.iter().filter(|entry| entry.0 < matrix.width) {
                structurals[j] += change;
            }
        }
        for i in loose {
            logicals[i] = activity(i, structurals);
        }
    }
}
