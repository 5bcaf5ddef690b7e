//! The dense inverse of a basis.
//!
//! A row whose logical is basic takes no part in solving for the other variables. What remains is the *core*:
//! the tight rows by the basic structurals. It is square, and often far smaller than the matrix, so its inverse
//! is kept whole. Entry (p, q) is the change in basic structural p for a unit change in tight row q's activity.

use super::constants::NOWHERE;
use crate::matrix::Terms;
use crate::simd;
use crate::vector::{Vector, padded};

/// Gathering beats a dense product when at most one value in this many is nonzero.
const SPARSE_ONE_IN: usize = 12;

#[derive(Default)]
pub(crate) struct Inverse {
    /// The basic structurals.
    pub basics: Vec<usize>,
    /// The logicals of the tight rows.
    pub tight: Vec<usize>,
    /// Each variable's index in one of those lists.
    place: Vec<u32>,
    first_logical: usize,
    /// By rows; zero beyond the last column.
    entries: Vector,
    stride: usize,
    /// Exchanges since it was computed afresh.
    pub updates: usize,
}

impl Inverse {
    /// The basis of all logicals.
    pub fn new(first_logical: usize, size: usize) -> Self {
        Self { place: vec![NOWHERE; size], first_logical, stride: padded(1), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.basics.len()
    }

    /// The index of a basic structural in `basics`, or of a nonbasic logical in `tight`.
    #[inline]
    pub fn place(&self, variable: usize) -> Option<usize> {
        let place = self.place[variable];
        (place != NOWHERE).then_some(place as usize)
    }

    #[inline]
    pub fn is_basic(&self, variable: usize) -> bool {
        (variable < self.first_logical) == self.place(variable).is_some()
    }

    pub fn row(&self, p: usize) -> &[f64] {
        &self.entries[p * self.stride..][..padded(self.len())]
    }

    pub fn column(&self, q: usize) -> impl ExactSizeIterator<Item = f64> {
        self.entries.chunks_exact(self.stride).map(move |row| row[q])
    }

    /// `product = inverse * vector`, from values on the tight rows to values on the basics.
    pub fn solve(&self, product: &mut Vector, vector: &[f64]) {
        product.resize(self.len());
        product.fill(0.0);
        if vector.iter().filter(|&&value| value != 0.0).count() * SPARSE_ONE_IN > self.len() {
            return simd::dots(product, &self.entries, self.stride, vector);
        }
        for (q, &value) in vector.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
            product.iter_mut().zip(self.column(q)).for_each(|(sum, entry)| *sum += value * entry);
        }
    }

    /// `product += weights * inverse`, from weights on the basics to weights on the tight rows.
    pub fn add_rows(&self, product: &mut [f64], weights: impl Iterator<Item = f64>, terms: &mut Terms<1>) {
        // Zeros come at random, so they are dropped with no branch.
        terms.resize(self.len(), Default::default());
        let mut count = 0;
        for (p, weight) in weights.enumerate() {
            terms[count] = (p * self.stride, [weight]);
            count += usize::from(weight != 0.0);
        }
        simd::combine([product], &self.entries, &terms[..count]);
    }

    /// Swaps a basic variable for a nonbasic one. `column` is the entering variable's effect on the basics,
    /// `row` is the tight rows' effect on the leaving variable, and `pivot` is the one's effect on the other.
    pub fn exchange(&mut self, entering: usize, leaving: usize, pivot: f64, column: &mut Vector, row: &[f64]) {
        let factor = 1.0 / pivot;
        simd::subtract_outer(&mut self.entries, self.stride, factor, column, row);
        let enters_core = entering < self.first_logical;
        let leaves_core = leaving < self.first_logical;
        if enters_core {
            let p = self.place(leaving).unwrap_or_else(|| self.grow());
            Self::put(&mut self.basics, &mut self.place, p, entering);
            let slots = self.entries[p * self.stride..].iter_mut();
            slots.zip(row).for_each(|(slot, &entry)| *slot = -entry * factor);
            column.resize(self.len());
            column[p] = 1.0;
        }
        if !leaves_core {
            let q = if enters_core { self.tight.len() } else { self.place[entering] as usize };
            Self::put(&mut self.tight, &mut self.place, q, leaving);
            let rows = self.entries.chunks_exact_mut(self.stride);
            rows.zip(column.iter()).for_each(|(row, &entry)| row[q] = entry * factor);
        } else if !enters_core {
            self.shrink(self.place[leaving] as usize, self.place[entering] as usize);
        }
        self.updates += 1;
    }

    /// Sets or appends the `index`-th member of a list.
    fn put(list: &mut Vec<usize>, place: &mut [u32], index: usize, variable: usize) {
        match list.get_mut(index) {
            Some(member) => place[std::mem::replace(member, variable)] = NOWHERE,
            None => list.push(variable),
        }
        place[variable] = index as u32;
    }

    /// Makes room for another row and column, and returns their index.
    fn grow(&mut self) -> usize {
        let size = self.len();
        if size == self.stride {
            let stride = padded(size + 1 + size / 8);
            let mut entries = Vector::zeros(size * stride);
            for (wide, row) in entries.chunks_exact_mut(stride).zip(self.entries.chunks_exact(self.stride)) {
                wide[..size].copy_from_slice(row);
            }
            self.entries = entries;
            self.stride = stride;
        }
        self.entries.resize((size + 1) * self.stride);
        size
    }

    /// Removes row `p` and column `q`; the last ones take their places.
    fn shrink(&mut self, p: usize, q: usize) {
        let last = self.len() - 1;
        self.entries.copy_within(last * self.stride.., p * self.stride);
        self.entries.resize(last * self.stride);
        for row in self.entries.chunks_exact_mut(self.stride) {
            row[q] = row[last];
            row[last] = 0.0;
        }
        for (list, index) in [(&mut self.basics, p), (&mut self.tight, q)] {
            self.place[list[last]] = index as u32;
            self.place[list.swap_remove(index)] = NOWHERE;
        }
    }

    /// Gives each tight row's logical a new number, in a matrix with `size` variables. The core stays as it is.
    pub fn renumber(&mut self, size: usize, new_number: impl Fn(usize) -> usize) {
        self.place.truncate(self.first_logical);
        self.place.resize(size, NOWHERE);
        for (index, logical) in (0..).zip(&mut self.tight) {
            *logical = new_number(*logical);
            self.place[*logical] = index;
        }
    }

    /// Copies the lists, and the entries only if asked. Without them it must be rebuilt before use.
    pub fn copy_from(&mut self, source: &Self, with_entries: bool) {
        self.basics.clone_from(&source.basics);
        self.tight.clone_from(&source.tight);
        self.place.clone_from(&source.place);
        self.first_logical = source.first_logical;
        self.stride = source.stride;
        self.updates = source.updates;
        if with_entries {
            self.entries.clone_from(&source.entries);
        } else {
            self.entries = Vector::default();
        }
    }

    pub fn has_entries(&self) -> bool {
        self.entries.len() == self.len() * self.stride
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.place[..])
    }
}
