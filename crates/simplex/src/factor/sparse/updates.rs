//! Forrest and Tomlin's update, in a form that only appends.
//!
//! The entering column, as far as L has solved it, is the *spike*. It becomes a new last column of U, at a new place.
//! The leaving column's place dies, and a row operation moves its row to the new place. Entries of U in a dead row or
//! column are not removed, only never read. So U itself does not change, and copies of a basis share it.
//!
//! Reference: J. J. H. Forrest and J. A. Tomlin, "Updated triangular factors of the basis to maintain sparsity in the
//! product form simplex method", Mathematical Programming 2, 263–278, 1972.

use std::ops::Range;

use super::scatter::SparseVector;

#[derive(Clone)]
struct Update {
    old_place: usize,
    new_place: usize,
    /// The new row is the old one plus these multiples of others.
    row: Range<usize>,
    /// The spike, divided by its diagonal entry.
    column: Range<usize>,
}

#[derive(Default)]
pub(super) struct Updates {
    updates: Vec<Update>,
    rows: Vec<(usize, f64)>,
    columns: Vec<(usize, f64)>,
}

impl Updates {
    pub fn len(&self) -> usize {
        self.updates.len()
    }

    /// What a solve takes for them, counted in entries. Even an empty update takes some time to pass over.
    pub fn weight(&self) -> usize {
        self.rows.len() + self.columns.len() + 8 * self.len()
    }

    pub fn push(
        &mut self,
        [old_place, new_place]: [usize; 2],
        row: impl Iterator<Item = (usize, f64)>,
        column: impl Iterator<Item = (usize, f64)>,
    ) {
        let (first_of_row, first_of_column) = (self.rows.len(), self.columns.len());
        self.rows.extend(row.filter(|entry| entry.0 != old_place));
        self.columns.extend(column.filter(|entry| entry.0 != old_place));
        self.updates.push(Update {
            old_place,
            new_place,
            row: first_of_row..self.rows.len(),
            column: first_of_column..self.columns.len(),
        });
    }

    pub fn apply_rows(&self, vector: &mut SparseVector) {
        for update in &self.updates {
            let value = vector.take(update.old_place) + vector.dot(&self.rows[update.row.clone()]);
            vector.set(update.new_place, value);
        }
    }

    pub fn apply_rows_transposed(&self, vector: &mut SparseVector) {
        for update in self.updates.iter().rev() {
            let value = vector.take(update.new_place);
            if value != 0.0 {
                vector.set(update.old_place, value);
                vector.subtract(-value, self.rows[update.row.clone()].iter().copied());
            }
        }
    }

    /// `scales` is 0 at each dead place.
    pub fn solve_columns(&self, vector: &mut SparseVector, scales: &[f64]) {
        for update in self.updates.iter().rev() {
            let value = vector.get(update.new_place);
            if value != 0.0 && scales[update.new_place] != 0.0 {
                vector.subtract(value, self.columns[update.column.clone()].iter().copied());
            }
        }
    }

    /// U's entries in dead rows and columns write there.
    pub fn clear_dead_places(&self, vector: &mut SparseVector) {
        for update in &self.updates {
            vector.take(update.old_place);
        }
    }

    pub fn solve_columns_transposed(&self, vector: &mut SparseVector, scales: &[f64]) {
        self.clear_dead_places(vector);
        for update in self.updates.iter().filter(|update| scales[update.new_place] != 0.0) {
            let value = vector.get(update.new_place) - vector.dot(&self.columns[update.column.clone()]);
            vector.set(update.new_place, value);
        }
    }

    pub fn copy_from(&mut self, source: &Self) {
        self.updates.clone_from(&source.updates);
        self.rows.clone_from(&source.rows);
        self.columns.clone_from(&source.columns);
    }
}
