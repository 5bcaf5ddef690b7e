//! A basis, in the form that suits its matrix, and the rows and columns of the tableau that it gives.
//!
//! Rows are computed on the basis itself too, though those entries are known in advance. The difference is a true
//! residual, and so every pivot checks its own accuracy at no cost. A dense inverse does the same for columns.

mod constants;
mod dense;
mod inverse;
mod sparse;
mod work;

pub(crate) use constants::SINGULAR;
pub(crate) use work::{Accuracy, Work, add_entries};

use crate::halt::{Halt, StopCheck};
use crate::matrix::Matrix;
use inverse::Inverse;
use sparse::Factors;

/// A copy of a larger core's inverse would take megabytes at each level of a tree; it is rebuilt instead.
const LARGEST_SAVED_CORE: usize = 768;

pub(crate) enum Factorization {
    Dense(Inverse),
    Sparse(Factors),
}

/// Makes the same call on either form.
macro_rules! either {
    ($basis:expr, $form:ident => $call:expr) => {
        match $basis {
            Factorization::Dense($form) => $call,
            Factorization::Sparse($form) => $call,
        }
    };
}

impl Default for Factorization {
    fn default() -> Self {
        Self::Dense(Inverse::default())
    }
}

impl Factorization {
    /// The basis of all logicals.
    pub fn new(matrix: &Matrix) -> Self {
        if matrix.is_sparse {
            Self::Sparse(Factors::new(matrix))
        } else {
            Self::Dense(Inverse::new(matrix.width, matrix.size()))
        }
    }

    #[inline]
    pub fn is_basic(&self, variable: usize) -> bool {
        either!(self, form => form.is_basic(variable))
    }

    /// Exchanges since it was computed afresh.
    pub fn updates(&self) -> usize {
        match self {
            Self::Dense(inverse) => inverse.updates,
            Self::Sparse(factors) => factors.updates(),
        }
    }

    /// Whether it cannot be used as it is, or has become slower than a new one.
    pub fn needs_rebuilding(&self) -> bool {
        match self {
            Self::Dense(inverse) => !inverse.has_entries(),
            Self::Sparse(factors) => factors.is_overgrown(),
        }
    }

    pub fn bytes(&self) -> usize {
        either!(self, form => form.bytes())
    }

    /// Becomes a copy of `source`, in the memory that it already has. Returns whether the copy can be used as it is.
    pub fn copy_from(&mut self, source: &Self) -> bool {
        match (&mut *self, source) {
            (Self::Dense(copy), Self::Dense(source)) => {
                copy.copy_from(source, source.len() <= LARGEST_SAVED_CORE);
                return copy.has_entries();
            }
            (Self::Sparse(copy), Self::Sparse(source)) => copy.copy_from(source),
            (Self::Dense(_), Self::Sparse(_)) => {
                *self = Self::Sparse(Factors::default());
                return self.copy_from(source);
            }
            (Self::Sparse(_), Self::Dense(_)) => {
                *self = Self::default();
                return self.copy_from(source);
            }
        }
        true
    }

    /// Whether a copy can be used as it is.
    pub fn is_copied_whole(&self) -> bool {
        self.core() <= LARGEST_SAVED_CORE
    }

    /// The order of a dense inverse; 0 for sparse factors.
    pub fn core(&self) -> usize {
        match self {
            Self::Dense(inverse) => inverse.len(),
            Self::Sparse(_) => 0,
        }
    }

    /// Computes the basis of these variables afresh. Logicals fill it up, and stand in for those that depend on the rest.
    pub fn rebuild(
        &mut self,
        matrix: &Matrix,
        work: &mut Work,
        basic: &[bool],
        singular: f64,
        stop: &StopCheck,
    ) -> Result<(), Halt> {
        match self {
            Self::Dense(inverse) => inverse.rebuild(matrix, work, basic, singular, stop),
            Self::Sparse(factors) => factors.rebuild(matrix, basic, singular, stop),
        }
    }

    /// Computes the row of a basic variable.
    #[inline]
    pub fn load_row(&self, matrix: &Matrix, work: &mut Work, leaving: usize) {
        either!(self, form => form.load_row(matrix, work, leaving));
    }

    /// Computes the column of a nonbasic variable. `with_products` adds what the steepest-edge weights need, from the loaded row.
    #[inline]
    pub fn load_column(&self, matrix: &Matrix, work: &mut Work, entering: usize, with_products: bool) {
        either!(self, form => form.load_column(matrix, work, entering, with_products));
    }

    /// Swaps two variables whose row and column are loaded.
    #[inline]
    pub fn exchange(&mut self, work: &mut Work, entering: usize, leaving: usize, pivot: f64) {
        match self {
            Self::Dense(inverse) => inverse.exchange(entering, leaving, pivot, &mut work.core_column, &work.core_row),
            Self::Sparse(factors) => factors.exchange([entering, leaving], pivot, &work.partial_row, &work.spike),
        }
    }

    /// Lists the effect on the basics of these steps of nonbasic variables. Only sparse factors can.
    pub fn load_effects(&self, matrix: &Matrix, work: &mut Work, steps: &[(usize, f64)]) {
        if let Self::Sparse(factors) = self {
            factors.effects(matrix, work, steps);
        }
    }

    /// Computes every reduced cost from the structurals' costs.
    pub fn compute_reduced_costs(&self, matrix: &Matrix, work: &mut Work, costs: &[f64], reduced: &mut [f64]) {
        either!(self, form => form.compute_reduced_costs(matrix, work, costs, reduced));
    }

    /// Computes the basic variables from the nonbasic ones.
    pub fn compute_values(&self, matrix: &Matrix, work: &mut Work, values: &mut [f64]) {
        either!(self, form => form.compute_values(matrix, work, values));
    }
}
