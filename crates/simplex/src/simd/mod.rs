//! The inner loops, compiled for AVX-512, AVX2, NEON and plain scalars, and chosen at run time.
//!
//! Every slice is a whole number of lanes long: see [`padded`](crate::vector::padded).

mod algebra;
mod ratio;
mod select;
#[cfg(test)]
mod tests;

pub(crate) use algebra::{add_multiple, combine, dots, largest_magnitude, subtract_outer};
pub(crate) use ratio::{Candidates, blocking_variable, entering_variable};
pub(crate) use select::{
    Bounded, LEAST_WEIGHT, bits, exceeding, follow_column, keep_where, most_improving, most_urgent, most_violated,
    nonzeros, raise_weights, settled_dots,
};

use pulp::Simd;

#[inline(always)]
fn lanes<S: Simd>(values: &[f64]) -> &[S::f64s] {
    S::as_simd_f64s(values).0
}

#[inline(always)]
fn lanes_mut<S: Simd>(values: &mut [f64]) -> &mut [S::f64s] {
    S::as_mut_simd_f64s(values).0
}
