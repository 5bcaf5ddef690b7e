//! A sparse basis as LU factors and their updates.
//!
//! Rows and basic variables are both numbered by their *place* in the order of elimination. Each column of U is divided
//! by its diagonal entry, so that a solve passes over every line that has no other.

use std::sync::Arc;

use super::elimination::{Elimination, Pivot};
use super::factorize::factorize;
use super::scatter::{Line, SparseVector};
use super::triangle::{Entry, Triangle};
use super::updates::Updates;
use crate::factor::constants::NOWHERE;
use crate::halt::{Halt, StopCheck};
use crate::matrix::Matrix;
use crate::simd;

/// A new factorisation, with the refresh that follows it, takes about as long as this many passes over the factors.
const COST_OF_REBUILDING: usize = 30;

/// And this many passes over the entries that its elimination changed.
const COST_OF_ELIMINATING: usize = 2;

#[derive(Default)]
struct Triangles {
    row_at: Vec<u32>,
    place_of_row: Vec<u32>,
    lower_by_column: Triangle,
    lower_by_row: Triangle,
    upper_by_column: Triangle,
    upper_by_row: Triangle,
    /// The work of computing them again, counted in entries of an update.
    cost: usize,
}

#[derive(Default)]
pub(crate) struct Factors {
    variable_at: Vec<u32>,
    place: Vec<u32>,
    /// The inverse of U's diagonal; 0 at a dead place.
    scales: Vec<f64>,
    /// A bit for each column, and each row, of U that is alive and has entries.
    active_columns: Vec<u64>,
    active_rows: Vec<u64>,
    triangles: Arc<Triangles>,
    updates: Updates,
    /// The sum of the updates' weight over the exchanges so far.
    burden: usize,
}

impl Factors {
    /// The basis of all logicals.
    pub fn new(matrix: &Matrix) -> Self {
        let pivots = (0..matrix.height).map(|row| Pivot { row, variable: matrix.width + row, value: -1.0 }).collect();
        Self::of(matrix, Elimination { pivots, ..Elimination::default() })
    }

    /// The places that a vector needs: one for each row, and one for each update until the factors are overgrown.
    pub fn places(matrix: &Matrix) -> usize {
        matrix.height + Self::most_updates(matrix.height)
    }

    fn most_updates(height: usize) -> usize {
        64 + 4 * height.isqrt()
    }

    pub fn rebuild(&mut self, matrix: &Matrix, basic: &[bool], singular: f64, stop: &StopCheck) -> Result<(), Halt> {
        *self = Self::of(matrix, factorize(matrix, basic, singular, stop)?);
        Ok(())
    }

    fn of(matrix: &Matrix, Elimination { pivots, mut lower, mut upper, operations }: Elimination) -> Self {
        let mut place = vec![NOWHERE; matrix.size()];
        let mut place_of_row = vec![0; matrix.height];
        for (index, pivot) in (0..).zip(&pivots) {
            place[pivot.variable] = index;
            place_of_row[pivot.row] = index;
        }
        let scales: Vec<f64> = pivots.iter().map(|pivot| 1.0 / pivot.value).collect();
        for entries in [&mut lower, &mut upper] {
            entries.retain_mut(|(row, column, value)| {
                *row = place_of_row[*row as usize];
                *column = place[*column as usize];
                *column != NOWHERE && *value != 0.0
            });
        }
        for (_, column, value) in &mut upper {
            *value *= scales[*column as usize];
        }
        let [[lower_by_row, lower_by_column], [upper_by_row, upper_by_column]] = [&lower, &upper].map(|entries| {
            let by_row = entries.iter().map(|&(row, column, value)| Entry { line: row, index: column, value });
            let by_column = by_row.clone().map(|entry| Entry { line: entry.index, index: entry.line, ..entry });
            [Triangle::new(matrix.height, by_row), Triangle::new(matrix.height, by_column)]
        });
        let passes = matrix.size() + matrix.nonzeros() / 4 + lower.len() + upper.len();
        Self {
            variable_at: pivots.iter().map(|pivot| pivot.variable as u32).collect(),
            place,
            scales,
            active_columns: upper_by_column.occupied.clone(),
            active_rows: upper_by_row.occupied.clone(),
            triangles: Arc::new(Triangles {
                row_at: pivots.iter().map(|pivot| pivot.row as u32).collect(),
                place_of_row,
                lower_by_column,
                lower_by_row,
                upper_by_column,
                upper_by_row,
                cost: COST_OF_REBUILDING * passes + COST_OF_ELIMINATING * operations,
            }),
            ..Self::default()
        }
    }

    #[inline]
    pub fn is_basic(&self, variable: usize) -> bool {
        self.place[variable] != NOWHERE
    }

    /// Zeroes a row on the basic variables. Returns the largest of those entries, and the nonzeros that are left.
    pub(super) fn clear_basics(&self, row: &mut [f64]) -> (f64, usize) {
        simd::keep_where(row, &self.place, NOWHERE)
    }

    pub fn updates(&self) -> usize {
        self.updates.len()
    }

    /// Whether it has no room for an update, or the updates have by now cost as much time as new factors would.
    pub fn is_overgrown(&self) -> bool {
        self.is_full() || self.burden > self.triangles.cost
    }

    pub fn is_full(&self) -> bool {
        self.updates() >= Self::most_updates(self.triangles.row_at.len())
    }

    /// Adds to a row's entry, ahead of [`Factors::solve`].
    #[inline]
    pub(super) fn add_on_row(&self, vector: &mut SparseVector, row: usize, value: f64) {
        vector.add(self.triangles.place_of_row[row] as usize, value);
    }

    /// Adds to a basic variable's entry, ahead of [`Factors::solve_transposed`].
    #[inline]
    pub(super) fn add_on_basic(&self, vector: &mut SparseVector, variable: usize, value: f64) {
        let place = self.place[variable] as usize;
        vector.add(place, value * self.scales[place]);
    }

    /// Multiplies by the inverse: from values on the rows to values on the basics. It can list the spike on its way.
    pub(super) fn solve(&self, vector: &mut SparseVector, spike: Option<&mut Vec<(usize, f64)>>) {
        let Triangles { lower_by_column, upper_by_column, .. } = &*self.triangles;
        vector.solve_forwards(lower_by_column, &lower_by_column.occupied);
        self.updates.apply_rows(vector);
        if let Some(spike) = spike {
            vector.list(spike);
        }
        self.updates.solve_columns(vector, &self.scales);
        vector.solve_backwards(upper_by_column, &self.active_columns);
    }

    /// A basic variable's value after [`Factors::solve`].
    #[inline]
    pub(super) fn solved_value(&self, vector: &SparseVector, variable: usize) -> f64 {
        let place = self.place[variable] as usize;
        vector.get(place) * self.scales[place]
    }

    /// Moves the result of [`Factors::solve`] into a list of basic variables and their values. Returns the largest.
    pub(super) fn drain_basics(&self, vector: &mut SparseVector, values: &mut Vec<(usize, f64)>) -> f64 {
        self.updates.clear_dead_places(vector);
        let (variable_at, scales) = (&self.variable_at[..], &self.scales[..self.variable_at.len()]);
        vector.drain(values, |place, value| (variable_at[place] as usize, value * scales[place]))
    }

    /// Multiplies by the inverse's transpose, into a list of rows and their weights. It can list what U alone gives.
    pub(super) fn solve_transposed(
        &self,
        vector: &mut SparseVector,
        partial: Option<&mut Vec<(usize, f64)>>,
        weights: &mut Vec<(usize, f64)>,
    ) -> f64 {
        let Triangles { lower_by_row, upper_by_row, row_at, .. } = &*self.triangles;
        vector.solve_forwards(upper_by_row, &self.active_rows);
        self.updates.solve_columns_transposed(vector, &self.scales);
        if let Some(partial) = partial {
            vector.list(partial);
        }
        self.updates.apply_rows_transposed(vector);
        vector.solve_backwards(lower_by_row, &lower_by_row.occupied);
        vector.drain(weights, |place, weight| (row_at[place] as usize, weight))
    }

    /// `partial` is the leaving variable's row of U's inverse. `spike` is that of the entering column's negative,
    /// and `pivot` is the entering variable's effect on the leaving one.
    pub fn exchange(&mut self, [entering, leaving]: [usize; 2], pivot: f64, partial: &Line, spike: &Line) {
        let old_place = self.place[leaving] as usize;
        let new_place = self.scales.len();
        let diagonal = 1.0 / std::mem::take(&mut self.scales[old_place]);
        let scale = -1.0 / (diagonal * pivot);
        let row = partial.iter().map(|&(place, entry)| (place, entry * diagonal));
        let column = spike.iter().map(|&(place, entry)| (place, -entry * scale));
        self.updates.push([old_place, new_place], row, column);
        for active in [&mut self.active_columns, &mut self.active_rows] {
            if let Some(word) = active.get_mut(old_place / 64) {
                *word &= !(1 << (old_place % 64));
            }
        }
        self.scales.push(scale);
        self.variable_at.push(entering as u32);
        self.place[entering] = new_place as u32;
        self.place[leaving] = NOWHERE;
        self.burden += self.updates.weight();
    }

    pub fn copy_from(&mut self, source: &Self) {
        self.variable_at.clone_from(&source.variable_at);
        self.place.clone_from(&source.place);
        self.scales.clone_from(&source.scales);
        self.active_columns.clone_from(&source.active_columns);
        self.active_rows.clone_from(&source.active_rows);
        self.updates.copy_from(&source.updates);
        self.triangles = source.triangles.clone();
        self.burden = source.burden;
    }

    pub fn bytes(&self) -> usize {
        let own = size_of_val(&self.variable_at[..]) + size_of_val(&self.place[..]) + size_of_val(&self.scales[..]);
        own + size_of::<(usize, f64)>() * self.updates.weight()
    }
}
