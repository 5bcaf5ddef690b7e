//! Which of many vectors are at most a given one, or at least it. The decision diagram, `boxes` and `verify` all ask here.

mod block;
mod index;
mod tree;

pub(crate) use block::{Coordinate, LANES, Lanes, Mask, lanes_at_least, lanes_at_most, vectorised};
pub(crate) use index::DominanceIndex;
pub(crate) use tree::{Corner, Tree, in_cell_order};

/// Whether `a` is at most `b` everywhere.
#[inline]
pub(crate) fn is_at_most<T: Ord>(a: &[T], b: &[T]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The same for values.
#[inline]
pub(crate) fn is_no_worse(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Whether `a` is below `b` everywhere.
#[inline]
pub(crate) fn is_below(a: &[i64], b: &[i64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a < b)
}

/// The least vector that this one is below.
pub(crate) fn just_above(vector: &[i64]) -> Vec<i64> {
    vector.iter().map(|value| value.saturating_add(1)).collect()
}

/// Whole numbers that are in the order of the values.
pub(crate) fn ordinals(values: impl IntoIterator<Item = f64>) -> Vec<i64> {
    values.into_iter().map(|value| reordered((value + 0.0).to_bits() as i64)).collect()
}

pub(crate) fn from_ordinals(ordinals: &[i64]) -> Vec<f64> {
    ordinals.iter().map(|&number| f64::from_bits(reordered(number) as u64)).collect()
}

/// It is its own inverse.
fn reordered(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
