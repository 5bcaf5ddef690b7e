//! Whether a quadratic form is convex.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};
use nondom_simplex::is_positive_definite;

use super::{Product, merged_products};
use crate::numerics::DATA;

/// Sparse factors fill up where the triangle has one entry in this many of the whole matrix.
const DENSE_ONE_IN: usize = 16;

/// A convex form has factors `L D L'` with no negative pivot. A singular covariance matrix has pivots that are 0 but for
/// rounding, so each square gains the last digits of its data.
pub(crate) fn is_convex_times(sign: f64, products: &[Product]) -> bool {
    let products = merged_products(products);
    // Each variable that has a square, with its place from the end, and the root of that coefficient.
    let mut variables = vec![None; products.iter().map(|product| product.1 + 1).max().unwrap_or(0)];
    let squares = products.iter().rev().filter(|product| product.0 == product.1);
    squares.enumerate().for_each(|(place, square)| variables[square.0] = Some((place, (sign * square.2).sqrt())));
    let size = variables.iter().flatten().count();
    let scaled = |&(first, second, value): &Product| {
        let ((column, a), (row, b)) = (variables[first]?, variables[second]?);
        Some((row, column, sign * value / (a * b) * if first == second { 1.0 + DATA } else { 0.5 }))
    };
    if products.iter().any(|product| scaled(product).is_none()) {
        return false;
    }
    if products.len() * DENSE_ONE_IN >= size * size {
        return is_positive_definite(size, products.iter().filter_map(scaled));
    }
    // In reverse order, the products of each variable are a column of the upper triangle.
    let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
    for (row, column, value) in products.iter().rev().filter_map(scaled) {
        rows.push(row);
        values.push(value);
        starts.extend((row == column).then_some(rows.len()));
    }
    let settings = QDLDLSettings { regularize_enable: false, ..QDLDLSettings::default() };
    let factors = QDLDLFactorisation::new(&CscMatrix::new(size, size, starts, rows, values), Some(settings));
    factors.is_ok_and(|factors| factors.D.iter().all(|&pivot| pivot > 0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn convexity_is_judged_as_eigenvalues_would() {
        let form = |cross: f64| [(0, 0, 1.0), (1, 0, cross), (1, 1, 1.0)];
        assert!([0.0, -1.9, 2.0].into_iter().all(|cross| is_convex_times(1.0, &form(cross))));
        assert!(!is_convex_times(1.0, &form(2.001)) && !is_convex_times(-1.0, &form(0.0)));
        assert!(!is_convex_times(1.0, &[(0, 1, 1.0)]) && !is_convex_times(1.0, &[(0, 0, 1.0), (0, 1, 1.0)]));
    }

    /// The least eigenvalue of this band is `2 - 2 cos(pi / (size + 1))`.
    #[test]
    fn dense_and_sparse_factors_find_the_same_edge() {
        for size in [3, 20, 21, 200] {
            let edge = 2.0 * (std::f64::consts::PI / (size + 1) as f64).cos();
            let band = |own: f64| -> Vec<Product> {
                (0..size).map(|j| (j, j, own)).chain((1..size).map(|j| (j - 1, j, -2.0))).collect()
            };
            assert!(is_convex_times(1.0, &band(edge)) && !is_convex_times(1.0, &band(edge - 1e-6)), "{size}");
        }
    }
}
