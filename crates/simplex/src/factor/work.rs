//! The loaded row and column of the tableau, and room to compute them.

use super::sparse::{Factors, SparseVector};
use crate::matrix::{Matrix, Terms};
use crate::simd::{self, Candidates};
use crate::vector::Vector;

const DENSE_ROW_ONE_IN: usize = 6;

/// The size of a row or column, and its error.
#[derive(Clone, Copy, Default)]
pub(crate) struct Accuracy {
    pub norm: f64,
    pub residual: f64,
}

impl Accuracy {
    /// The error that a unit step along the row or column adds.
    pub fn error(self) -> f64 {
        self.residual + f64::EPSILON * self.norm
    }
}

/// Buffers that hold nothing from one pivot to the next.
#[derive(Clone, Default)]
pub(crate) struct Work {
    /// Each nonbasic variable's effect on the leaving one.
    pub row: Vector,
    pub row_accuracy: Accuracy,
    /// The squared length of the leaving variable's row of the basis inverse.
    pub row_weight: f64,
    /// The entering variable's effect on every variable, itself included. Sparse factors give only its entries.
    pub column: Vector,
    pub column_accuracy: Accuracy,
    /// The product of each row of the basis inverse with the leaving variable's. Valid where the column is not zero.
    pub products: Vector,
    pub sizes: Vector,
    pub candidates: Candidates,
    pub terms: Terms<1>,

    // For a dense inverse.
    /// The row on the tight rows' logicals.
    pub(super) core_row: Vector,
    /// The column on the basic structurals.
    pub(super) core_column: Vector,
    pub(super) core_products: Vector,
    pub(super) gathered: Vector,
    pub(super) paired_terms: Terms<2>,

    // For sparse factors.
    /// The row has at most this many nonzeros.
    pub row_length: usize,
    /// The nonzeros of the row, unless it [is dense](Work::is_row_dense), and those of the column.
    pub row_entries: Vec<(usize, f64)>,
    pub column_entries: Vec<(usize, f64)>,
    /// The product for each of the column's entries; empty if they were not asked for.
    pub packed_products: Vec<f64>,
    /// The result of any other solve.
    pub solved: Vec<(usize, f64)>,
    pub scatter: SparseVector,
    /// The leaving variable's row of the basis inverse, and of U's inverse.
    pub(super) inverse_row: Vec<(usize, f64)>,
    pub(super) partial_row: Vec<(usize, f64)>,
    pub(super) spike: Vec<(usize, f64)>,
}

impl Work {
    pub fn new(matrix: &Matrix) -> Self {
        let zeros = || Vector::zeros(matrix.size());
        Self {
            row: zeros(),
            column: zeros(),
            products: if matrix.is_sparse { Vector::default() } else { zeros() },
            sizes: zeros(),
            candidates: Candidates::new(matrix.size()),
            scatter: SparseVector::new(if matrix.is_sparse { Factors::places(matrix) } else { 0 }),
            ..Self::default()
        }
    }

    /// Whether vector code over the whole of a sparse tableau's row is faster than a loop over its entries.
    pub fn is_row_dense(&self) -> bool {
        is_dense(self.row_length, &self.row)
    }

    /// Lists the nonzeros of a dense row too.
    pub fn list_row(&mut self) {
        self.row_entries.clear();
        simd::nonzeros(&self.row).for_each(|entry| self.row_entries.push(entry));
    }

    pub(super) fn clear_row(&mut self) {
        if self.is_row_dense() {
            self.row.fill(0.0);
        } else {
            self.row_entries.iter().for_each(|entry| self.row[entry.0] = 0.0);
        }
        self.row_entries.clear();
    }

    /// Adds a multiple of that row.
    pub fn add_row_to(&self, target: &mut [f64], factor: f64) {
        match factor {
            0.0 => {}
            _ if self.is_row_dense() => simd::add_multiple(target, factor, &self.row),
            _ => add_entries(target, factor, &self.row_entries),
        }
    }

    /// For the primal method, whose pivot is the column's.
    pub fn set_row_entry(&mut self, variable: usize, entry: f64, is_sparse: bool) {
        if is_sparse && self.row[variable] == 0.0 {
            self.row_entries.push((variable, entry));
        }
        self.row[variable] = entry;
    }
}

pub(super) fn is_dense(nonzeros: usize, row: &[f64]) -> bool {
    nonzeros * DENSE_ROW_ONE_IN > row.len()
}

/// `target += factor * entries`.
#[inline]
pub(crate) fn add_entries(target: &mut [f64], factor: f64, entries: &[(usize, f64)]) {
    if factor != 0.0 {
        for &(index, entry) in entries {
            target[index] += factor * entry;
        }
    }
}
