//! Dense linear algebra.

use pulp::{Arch, Simd};

use super::{lanes, lanes_mut};

/// `target += factor * source`.
#[pulp::with_simd(add_multiple = Arch::new())]
#[inline(always)]
pub(crate) fn add_multiple_with<'a, S: Simd>(simd: S, target: &'a mut [f64], factor: f64, source: &'a [f64]) {
    let factor = simd.splat_f64s(factor);
    for (target, &source) in lanes_mut::<S>(target).iter_mut().zip(lanes::<S>(source)) {
        *target = simd.mul_add_e_f64s(factor, source, *target);
    }
}

#[allow(clippy::needless_lifetimes, reason = "the macro needs it named")]
#[pulp::with_simd(largest_magnitude = Arch::new())]
#[inline(always)]
pub(crate) fn largest_magnitude_with<'a, S: Simd>(simd: S, values: &'a [f64]) -> f64 {
    let mut largest = simd.splat_f64s(0.0);
    for &value in lanes::<S>(values) {
        largest = simd.max_f64s(largest, simd.abs_f64s(value));
    }
    simd.reduce_max_f64s(largest)
}

/// A matrix entry, as it is stored.
pub(crate) trait Entry: Copy + Into<f64> {
    /// The first register's worth of entries.
    #[inline(always)]
    fn load<S: Simd>(simd: S, entries: &[Self]) -> S::f64s {
        let mut register = [simd.splat_f64s(0.0)];
        let slots: &mut [f64] = bytemuck::cast_slice_mut(&mut register);
        slots.iter_mut().zip(&entries[..S::F64_LANES]).for_each(
            #[inline(always)]
            |(slot, &entry)| *slot = entry.into(),
        );
        register[0]
    }
}

impl Entry for f32 {}
impl Entry for f64 {}

const SHORTEST_STREAM: usize = 512;
const STREAMS: usize = 8;

/// Adds weighted lines of a matrix to `N` targets at once, so that each line is read once.
/// A term is the offset of a line, and its weight for each target.
#[pulp::with_simd(combine = Arch::new())]
#[inline(always)]
pub(crate) fn combine_with<'a, S: Simd, E: Entry, const N: usize>(
    simd: S,
    targets: [&'a mut [f64]; N],
    matrix: &'a [E],
    terms: &'a [(usize, [f64; N])],
) {
    let mut targets = targets.map(lanes_mut::<S>);
    let length = targets[0].len();
    // The processor reads ahead along only a few long lines at once.
    for terms in terms.chunks(if length * S::F64_LANES < SHORTEST_STREAM { usize::MAX } else { STREAMS }) {
        let mut start = 0;
        while start < length {
            start += match length - start {
                8.. if N == 1 || S::REGISTER_COUNT >= 32 => {
                    combine_block::<S, E, N, 8>(simd, &mut targets, start, matrix, terms)
                }
                6.. if S::REGISTER_COUNT < 32 && N == 2 => {
                    combine_block::<S, E, N, 6>(simd, &mut targets, start, matrix, terms)
                }
                4.. => combine_block::<S, E, N, 4>(simd, &mut targets, start, matrix, terms),
                3 => combine_block::<S, E, N, 3>(simd, &mut targets, start, matrix, terms),
                2 => combine_block::<S, E, N, 2>(simd, &mut targets, start, matrix, terms),
                _ => combine_block::<S, E, N, 1>(simd, &mut targets, start, matrix, terms),
            };
        }
    }
}

/// Keeps `WIDTH` registers of each target while it runs through the terms. Returns `WIDTH`.
#[inline(always)]
fn combine_block<S: Simd, E: Entry, const N: usize, const WIDTH: usize>(
    simd: S,
    targets: &mut [&mut [S::f64s]; N],
    start: usize,
    matrix: &[E],
    terms: &[(usize, [f64; N])],
) -> usize {
    let mut sums = [[simd.splat_f64s(0.0); WIDTH]; N];
    for (sums, target) in sums.iter_mut().zip(targets.iter()) {
        sums.copy_from_slice(&target[start..start + WIDTH]);
    }
    for (offset, weights) in terms {
        let line = &matrix[offset + start * S::F64_LANES..][..WIDTH * S::F64_LANES];
        for register in 0..WIDTH {
            let entry = E::load(simd, &line[register * S::F64_LANES..]);
            for (sums, &weight) in sums.iter_mut().zip(weights) {
                sums[register] = simd.mul_add_e_f64s(simd.splat_f64s(weight), entry, sums[register]);
            }
        }
    }
    for (sums, target) in sums.iter().zip(targets) {
        target[start..start + WIDTH].copy_from_slice(sums);
    }
    WIDTH
}

/// The product of each row of a matrix with `vector`.
#[pulp::with_simd(dots = Arch::new())]
#[inline(always)]
pub(crate) fn dots_with<'a, S: Simd>(
    simd: S,
    products: &'a mut [f64],
    matrix: &'a [f64],
    stride: usize,
    vector: &'a [f64],
) {
    // Four rows at a time, so that no sum waits for the last.
    let vector = lanes::<S>(&vector[..stride.min(vector.len())]);
    let blocks = matrix.chunks_exact(4 * stride);
    let rest = blocks.remainder();
    let (first, last) = products.split_at_mut(4 * blocks.len());
    for (products, block) in first.chunks_exact_mut(4).zip(blocks) {
        dots_block::<S, 4>(simd, products, block, stride, vector);
    }
    for (product, row) in last.chunks_exact_mut(1).zip(rest.chunks_exact(stride)) {
        dots_block::<S, 1>(simd, product, row, stride, vector);
    }
}

#[inline(always)]
fn dots_block<S: Simd, const ROWS: usize>(
    simd: S,
    products: &mut [f64],
    block: &[f64],
    stride: usize,
    vector: &[S::f64s],
) {
    let mut rows = [vector; ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = &lanes::<S>(&block[index * stride..])[..vector.len()];
    }
    let mut sums = [simd.splat_f64s(0.0); ROWS];
    for (register, &value) in vector.iter().enumerate() {
        for (sum, row) in sums.iter_mut().zip(rows) {
            *sum = simd.mul_add_e_f64s(row[register], value, *sum);
        }
    }
    for (product, sum) in products.iter_mut().zip(sums) {
        *product = simd.reduce_sum_f64s(sum);
    }
}

/// `matrix -= factor * column * row`.
#[pulp::with_simd(subtract_outer = Arch::new())]
#[inline(always)]
pub(crate) fn subtract_outer_with<'a, S: Simd>(
    simd: S,
    matrix: &'a mut [f64],
    stride: usize,
    factor: f64,
    column: &'a [f64],
    row: &'a [f64],
) {
    for (target, &weight) in matrix.chunks_exact_mut(stride).zip(column) {
        if weight != 0.0 {
            add_multiple_with(simd, target, -factor * weight, row);
        }
    }
}
