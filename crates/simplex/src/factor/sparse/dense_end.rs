//! The end of an elimination, once what is left of the nucleus is so full that vector code beats its lists.

use super::elimination::{Elimination, Pivot};
use crate::halt::{Halt, StopCheck};
use crate::simd;
use crate::vector::{LANES, Vector, padded};

/// A column that has no pivot yet.
pub(super) struct DenseColumn {
    pub variable: usize,
    /// The size up to which an entry is no pivot.
    pub noise: f64,
    /// One for each row that is left.
    pub entries: Vector,
}

/// Pivots on the largest entry of each column in turn. Dependent columns get no pivot.
pub(super) fn eliminate(
    mut columns: Vec<DenseColumn>,
    mut rows: Vec<usize>,
    done: &mut Elimination,
    stop: &StopCheck,
) -> Result<(), Halt> {
    while let Some(DenseColumn { variable, noise, mut entries }) = columns.pop() {
        if stop() {
            return Err(Halt::Stopped);
        }
        let largest = (0..rows.len()).max_by(|&a, &b| entries[a].abs().total_cmp(&entries[b].abs()));
        let Some(place) = largest.filter(|&place| entries[place].abs() > noise) else { continue };
        let row = rows.swap_remove(place);
        let value = swap_remove(&mut entries, place, rows.len());
        done.pivots.push(Pivot { row, variable, value });
        for (&below, entry) in rows.iter().zip(entries.iter_mut()).filter(|pair| *pair.1 != 0.0) {
            *entry /= value;
            done.lower.push((below as u32, variable as u32, *entry));
        }
        let multipliers = &entries[..padded(rows.len())];
        for other in &mut columns {
            let entry = swap_remove(&mut other.entries, place, rows.len());
            if entry != 0.0 {
                done.upper.push((row as u32, other.variable as u32, entry));
                done.operations += multipliers.len() / LANES;
                simd::add_multiple(&mut other.entries[..multipliers.len()], -entry, multipliers);
            }
        }
    }
    Ok(())
}

/// Takes an entry out. The `last` one moves to its place, and leaves a zero.
fn swap_remove(entries: &mut [f64], place: usize, last: usize) -> f64 {
    entries.swap(place, last);
    std::mem::take(&mut entries[last])
}
