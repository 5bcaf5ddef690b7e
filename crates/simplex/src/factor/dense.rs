//! The tableau from a dense inverse.

use std::iter::once;

use super::constants::REFINEMENTS;
use super::inverse::Inverse;
use super::{Accuracy, Work};
use crate::halt::{Halt, StopCheck};
use crate::matrix::Matrix;
use crate::simd;

impl Inverse {
    /// Brings the basic structurals into a basis of logicals, each on its largest entry among the tight rows.
    pub fn rebuild(
        &mut self,
        matrix: &Matrix,
        work: &mut Work,
        basic: &[bool],
        singular: f64,
        stop: &StopCheck,
    ) -> Result<(), Halt> {
        *self = Self::new(matrix.width, matrix.size());
        let mut tight: Vec<usize> = (matrix.width..matrix.size()).filter(|&logical| !basic[logical]).collect();
        // Sparse columns, which are numbered last, go first: they fill the inverse least.
        for entering in (0..matrix.width).rev().filter(|&variable| basic[variable]) {
            if stop() {
                return Err(Halt::Stopped);
            }
            self.load_column(matrix, work, entering, false);
            let size = |index: &usize| work.column[tight[*index]].abs();
            let largest = (0..tight.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
            if let Some(index) = largest.filter(|index| size(index) > singular * work.column_accuracy.norm) {
                let leaving = tight.swap_remove(index);
                self.load_row(matrix, work, leaving);
                self.exchange(entering, leaving, work.column[leaving], &mut work.core_column, &work.core_row);
            }
        }
        self.updates = 0;
        Ok(())
    }

    /// Only as much of a row as an exchange needs.
    #[inline]
    pub fn load_core_row(&self, matrix: &Matrix, work: &mut Work, leaving: usize) {
        work.row.fill(0.0);
        let row = &mut work.row[..];
        work.core_row.resize(self.len());
        if let Some(p) = self.place(leaving) {
            work.core_row.copy_from_slice(self.row(p));
            row[leaving] = 1.0;
        } else {
            matrix.add_rows(row, once((leaving - matrix.width, 1.0)), &mut work.terms);
            work.core_row.fill(0.0);
            self.add_rows(&mut work.core_row, self.basics.iter().map(|&j| row[j]), &mut work.terms);
        }
    }

    pub fn load_row(&self, matrix: &Matrix, work: &mut Work, leaving: usize) {
        self.load_core_row(matrix, work, leaving);
        let row = &mut work.row[..];
        let tight = self.tight.iter().zip(work.core_row.iter());
        matrix.add_rows(row, tight.clone().map(|(logical, weight)| (logical - matrix.width, -weight)), &mut work.terms);
        tight.for_each(|(&logical, &weight)| row[logical] = weight);
        let residual = take_largest(row, &self.basics);
        let own_entry = f64::from(leaving >= matrix.width);
        work.row_accuracy = Accuracy { norm: simd::largest_magnitude(&work.core_row).max(own_entry), residual };
        work.row_weight = squared_length(&work.core_row) + own_entry;
    }

    pub fn load_column(&self, matrix: &Matrix, work: &mut Work, entering: usize, with_products: bool) {
        work.column.fill(0.0);
        let column = &mut work.column[..];
        if let Some(q) = self.place(entering) {
            work.core_column.assign(self.column(q));
            column[entering] = -1.0;
        } else {
            matrix.add_columns([&mut column[matrix.width..]], once((entering, [1.0])), &mut work.terms);
            work.gathered.assign(self.tight.iter().map(|&logical| -column[logical]));
            self.solve(&mut work.core_column, &work.gathered);
        }
        let basics = self.basics.iter().zip(work.core_column.iter());
        if with_products {
            self.solve(&mut work.core_products, &work.core_row);
            work.products[matrix.width..].fill(0.0);
            let products = &mut work.products[..];
            let pairs =
                basics.clone().zip(work.core_products.iter()).map(|((&j, &entry), &product)| (j, [entry, product]));
            pairs.clone().for_each(|(j, [_, product])| products[j] = product);
            let targets = [&mut column[matrix.width..], &mut products[matrix.width..]];
            matrix.add_columns(targets, pairs, &mut work.paired_terms);
        } else {
            let terms = basics.clone().map(|(&j, &entry)| (j, [entry]));
            matrix.add_columns([&mut column[matrix.width..]], terms, &mut work.terms);
        }
        basics.for_each(|(&j, &entry)| column[j] = entry);
        let residual = take_largest(column, &self.tight);
        column[entering] = 1.0;
        let own_entry = f64::from(entering < matrix.width);
        work.column_accuracy = Accuracy { norm: simd::largest_magnitude(&work.core_column).max(own_entry), residual };
    }

    pub fn compute_reduced_costs(&self, matrix: &Matrix, work: &mut Work, costs: &[f64], reduced: &mut [f64]) {
        let duals = &mut work.core_row;
        duals.assign(self.tight.iter().map(|_| 0.0));
        reduced.fill(0.0);
        reduced[..matrix.width].copy_from_slice(costs);
        for _ in 0..REFINEMENTS {
            self.add_rows(duals, self.basics.iter().map(|&j| reduced[j]), &mut work.terms);
            reduced[..matrix.width].copy_from_slice(costs);
            let rows = self.tight.iter().zip(duals.iter()).map(|(logical, dual)| (logical - matrix.width, -dual));
            matrix.add_rows(reduced, rows, &mut work.terms);
        }
        self.tight.iter().zip(duals.iter()).for_each(|(&logical, &dual)| reduced[logical] = dual);
        take_largest(reduced, &self.basics);
    }

    pub fn compute_values(&self, matrix: &Matrix, work: &mut Work, values: &mut [f64]) {
        let (structurals, logicals) = values.split_at_mut(matrix.width);
        let activities = &mut work.sizes[..matrix.height];
        take_largest(structurals, &self.basics);
        for round in 0..=REFINEMENTS {
            activities.fill(0.0);
            matrix.add_columns([activities], structurals.iter().map(|&value| [value]).enumerate(), &mut work.terms);
            if round < REFINEMENTS {
                let rows = self.tight.iter().map(|logical| logical - matrix.width);
                work.gathered.assign(rows.map(|i| logicals[i] - activities[i]));
                self.solve(&mut work.core_column, &work.gathered);
                self.basics.iter().zip(work.core_column.iter()).for_each(|(&j, change)| structurals[j] += change);
            }
        }
        self.tight.iter().for_each(|logical| activities[logical - matrix.width] = logicals[logical - matrix.width]);
        logicals.copy_from_slice(activities);
    }
}

/// In four sums, so that none waits for the last.
#[inline]
fn squared_length(values: &[f64]) -> f64 {
    let add = |sums: [f64; 4], four: &[f64; 4]| std::array::from_fn(|lane| sums[lane] + four[lane] * four[lane]);
    values.as_chunks().0.iter().fold([0.0; 4], add).into_iter().sum()
}

/// Zeroes the values at these indices, and returns the largest magnitude among them.
#[inline]
fn take_largest(values: &mut [f64], indices: &[usize]) -> f64 {
    // The bits of a magnitude order as it does, and integers compare faster.
    let largest = indices.iter().map(|&index| std::mem::take(&mut values[index]).abs().to_bits()).max();
    f64::from_bits(largest.unwrap_or(0))
}
