//! Drops the dominated vectors of a list.

use super::workers::{Setback, Workers};
use crate::geometry::dominance::{Coordinate, LANES, Tree, is_at_most, vectorised};

/// The vectors that a thread takes at a time.
const CHUNK: usize = 1024;

/// About the nanoseconds for a vector in each halving of a tree's cells.
const WORK_OF_A_HALVING: u64 = 8;

/// For each vector, whether no other dominates it. Of equal ones, the first is kept.
pub(super) fn nondominated<T: Coordinate>(
    vectors: &[T],
    width: usize,
    workers: &Workers<'_>,
) -> Result<Vec<bool>, Setback> {
    let count = vectors.len() / width;
    if count <= LANES / 2 {
        workers.count((40 + 2 * count * count) as u64);
        let all = || vectors.chunks_exact(width).enumerate();
        let is_kept = |(index, own): (usize, &[T])| {
            !all().any(|(place, other)| is_at_most(other, own) && (place < index || other != own))
        };
        return Ok(all().map(is_kept).collect());
    }
    let tree = planted(vectors, width, workers);
    let covered = workers.map(count.div_ceil(CHUNK), count, |chunk| {
        let (mut covered, mut blocks) = (Vec::new(), 0);
        vectorised(
            #[inline(always)]
            || {
                for place in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
                    let index = tree.index_at(place);
                    if tree.is_covered(place, &vectors[index * width..][..width], &mut blocks) {
                        covered.push(index);
                    }
                }
            },
        );
        workers.count_blocks::<T>(blocks, width);
        Ok(covered)
    })?;
    let mut is_kept = vec![true; count];
    covered.into_iter().flatten().for_each(|index| is_kept[index] = false);
    Ok(is_kept)
}

/// A tree, whose work is counted.
pub(super) fn planted<T: Coordinate>(vectors: &[T], width: usize, workers: &Workers<'_>) -> Tree<T> {
    let count = (vectors.len() / width) as u64;
    let halvings = u64::from((count / LANES as u64 + 1).ilog2());
    workers.count(200 + count * (WORK_OF_A_HALVING * halvings + width as u64));
    Tree::new(vectors, width)
}
