//! A vector that knows its nonzeros, and the triangular solves on it.
//!
//! A bit for each entry gives the order of elimination with no search through the graph: passing over 50,000 clear
//! bits takes under a microsecond. So a solve costs what it touches. Once that is much of the vector, it stops marking.

use super::triangle::Triangle;
use crate::simd::{self, bits};

/// An entry this small beside the right-hand side is what cancellation left. Kept, it would spread through the factors.
const NEGLIGIBLE: f64 = 1e-15;

/// The vector counts as dense after it has been written to once for this many entries.
const DENSE_ONE_IN: usize = 12;

/// With more marks in a word, vector code looks at all its entries faster.
const FEW_MARKS: u32 = 12;

pub(super) type Line = [(usize, f64)];

#[derive(Clone, Default)]
pub(crate) struct SparseVector {
    values: Vec<f64>,
    marks: Vec<u64>,
    /// Entries up to this count as zero.
    floor: f64,
    /// The writes since it was last empty.
    writes: usize,
    is_dense: bool,
    /// The writes of all time: a measure of work that is the same on every machine.
    pub effort: u64,
}

impl SparseVector {
    pub fn new(size: usize) -> Self {
        let words = size.div_ceil(64);
        Self { values: vec![0.0; 64 * words], marks: vec![0; words], ..Self::default() }
    }

    /// Adds to an entry of the right-hand side.
    #[inline]
    pub(super) fn add(&mut self, index: usize, value: f64) {
        if self.floor < NEGLIGIBLE && NEGLIGIBLE * value.abs() > self.floor {
            self.floor = NEGLIGIBLE * value.abs().min(1.0);
        }
        self.set(index, self.values[index] + value);
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    /// A negligible value becomes 0.
    #[inline]
    pub(super) fn set(&mut self, index: usize, value: f64) {
        if value.abs() > self.floor {
            self.values[index] = value;
            self.marks[index / 64] |= 1 << (index % 64);
        } else {
            self.values[index] = 0.0;
        }
    }

    #[inline]
    pub(super) fn take(&mut self, index: usize) -> f64 {
        std::mem::take(&mut self.values[index])
    }

    #[inline]
    pub(super) fn dot(&self, line: &Line) -> f64 {
        line.iter().map(|&(index, entry)| entry * self.values[index]).sum()
    }

    /// Takes a multiple of a line away, unless that multiple is negligible.
    #[inline]
    pub(super) fn subtract(&mut self, multiple: f64, line: impl ExactSizeIterator<Item = (usize, f64)>) {
        if multiple.abs() <= self.floor {
            return;
        }
        self.writes += line.len();
        if !self.is_dense && self.writes * DENSE_ONE_IN > self.values.len() {
            self.is_dense = true;
            self.marks.fill(u64::MAX);
        }
        let (values, marks) = (&mut self.values[..], &mut self.marks[..]);
        if self.is_dense {
            line.for_each(|(index, entry)| values[index] -= multiple * entry);
        } else {
            for (index, entry) in line {
                values[index] -= multiple * entry;
                marks[index / 64] |= 1 << (index % 64);
            }
        }
    }

    #[inline]
    fn eliminate(&mut self, triangle: &Triangle, line: usize) {
        self.subtract(self.values[line], triangle.line(line).iter().map(|entry| (entry.index as usize, entry.value)));
    }

    /// Solves a triangle whose lines hold only greater indices. Only the `active` lines count.
    pub(super) fn solve_forwards(&mut self, triangle: &Triangle, active: &[u64]) {
        for (word, &lines) in active.iter().enumerate() {
            let mut pending = self.marks[word] & lines;
            while pending != 0 {
                let bit = pending.trailing_zeros();
                let line = 64 * word + bit as usize;
                if self.is_dense {
                    self.writes += triangle.sweep_forwards(&mut self.values, line, active, self.floor);
                    return;
                }
                self.eliminate(triangle, line);
                pending = self.marks[word] & lines & (!1 << bit);
            }
        }
    }

    /// The same for lines that hold only smaller indices.
    pub(super) fn solve_backwards(&mut self, triangle: &Triangle, active: &[u64]) {
        for (word, &lines) in active.iter().enumerate().rev() {
            let mut pending = self.marks[word] & lines;
            while pending != 0 {
                let bit = pending.ilog2();
                let line = 64 * word + bit as usize;
                if self.is_dense {
                    self.writes += triangle.sweep_backwards(&mut self.values, line + 1, active, self.floor);
                    return;
                }
                self.eliminate(triangle, line);
                pending = self.marks[word] & lines & ((1 << bit) - 1);
            }
        }
    }

    /// Lists the entries that are not negligible.
    pub(super) fn list(&self, entries: &mut Vec<(usize, f64)>) {
        entries.clear();
        for (word, values) in self.values.as_chunks::<64>().0.iter().enumerate().filter(|word| self.marks[word.0] != 0)
        {
            let kept = bits(self.significant(self.marks[word], values));
            entries.extend(kept.map(|bit| (64 * word + bit, values[bit])));
        }
    }

    /// Moves them into a list, as `convert` changes them. Returns the largest magnitude.
    #[inline]
    pub(super) fn drain(
        &mut self,
        entries: &mut Vec<(usize, f64)>,
        convert: impl Fn(usize, f64) -> (usize, f64),
    ) -> f64 {
        entries.clear();
        let mut largest = 0;
        for word in 0..self.marks.len() {
            let marks = std::mem::take(&mut self.marks[word]);
            if marks == 0 {
                continue;
            }
            let kept = self.significant(marks, &self.values.as_chunks::<64>().0[word]);
            let values = &mut self.values.as_chunks_mut::<64>().0[word];
            entries.reserve(64);
            for bit in bits(kept) {
                let entry = convert(64 * word + bit, values[bit]);
                largest = largest.max(entry.1.abs().to_bits());
                entries.push(entry);
            }
            if marks.count_ones() > FEW_MARKS {
                *values = [0.0; 64];
            } else {
                bits(marks).for_each(|bit| values[bit] = 0.0);
            }
        }
        self.reset();
        f64::from_bits(largest)
    }

    /// A bit for each marked entry that is not negligible. Zeros come at random places, so it has no branch on them.
    #[inline]
    fn significant(&self, marks: u64, values: &[f64; 64]) -> u64 {
        if marks.count_ones() > FEW_MARKS {
            return simd::exceeding(values, self.floor);
        }
        bits(marks).fold(0, |kept, bit| kept | u64::from(values[bit].abs() > self.floor) << bit)
    }

    pub(super) fn clear(&mut self) {
        for (marks, values) in self.marks.iter_mut().zip(self.values.as_chunks_mut::<64>().0) {
            if *marks != 0 {
                *values = [0.0; 64];
                *marks = 0;
            }
        }
        self.reset();
    }

    fn reset(&mut self) {
        self.effort += (self.writes + self.marks.len()) as u64;
        self.floor = 0.0;
        self.writes = 0;
        self.is_dense = false;
    }
}
