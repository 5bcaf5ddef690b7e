//! Whether a dense symmetric matrix is positive definite.

use crate::simd;
use crate::vector::{LANES, Vector, padded};

/// By the pivots of its factors `L D L'`. Each entry has its column, and then a row that is not before that.
pub fn is_positive_definite(size: usize, entries: impl Iterator<Item = (usize, usize, f64)>) -> bool {
    let stride = padded(size);
    let mut columns = Vector::zeros(padded(size) * stride);
    entries.for_each(|(column, row, value)| columns[column * stride + row] = value);
    let mut terms = Vec::with_capacity(size);
    // Two columns at once halve the reads of all those before them.
    for first in (0..size).step_by(2) {
        let (done, rest) = columns.split_at_mut(first * stride);
        let (left, right) = rest[..2 * stride].split_at_mut(stride);
        let start = first / LANES * LANES;
        let weights =
            |(k, column): (usize, &[f64])| (k * stride + start, [0, 1].map(|own| -column[first + own] / column[k]));
        terms.clear();
        terms.extend(done.chunks(stride).enumerate().map(weights));
        simd::combine([&mut left[start..], &mut right[start..]], done, &terms);
        simd::add_multiple(&mut right[start..], -left[first + 1] / left[first], &left[start..]);
        if !(left[first] > 0.0 && (first + 1 == size || right[first + 1] > 0.0)) {
            return false;
        }
    }
    true
}
