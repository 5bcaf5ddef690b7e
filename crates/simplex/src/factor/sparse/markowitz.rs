//! Gaussian elimination of a basis's nucleus. Each pivot is a stable one with a small Markowitz count,
//! `(entries in its row - 1) * (entries in its column - 1)`, which bounds its fill.
//!
//! Reference: U. H. Suhl and L. M. Suhl, "Computing sparse LU factorizations for large-scale linear programming bases",
//! ORSA Journal on Computing 2(4), 325–335, 1990.

use super::arena::Arena;
use super::buckets::Buckets;
use super::dense_end::{self, DenseColumn};
use super::elimination::{Elimination, Pivot};
use crate::factor::constants::NOWHERE;
use crate::halt::{Halt, StopCheck};
use crate::matrix::Matrix;
use crate::vector::Vector;

/// The rows and columns that are searched for each pivot.
const SEARCHED: usize = 4;

/// A difference this small beside its last term has cancelled.
const CANCELLED: f64 = 8.0 * f64::EPSILON;

/// What is left counts as dense with one entry in this many, if it has so many columns.
const DENSE_ONE_IN: usize = 2;
const FEWEST_DENSE_COLUMNS: usize = 48;

/// The columns to eliminate, one after another.
#[derive(Default)]
pub(super) struct Nucleus {
    variables: Vec<usize>,
    /// For each column, the size up to which an entry is no pivot.
    noise: Vec<f64>,
    ends: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl Nucleus {
    pub fn push(&mut self, variable: usize, noise: f64, entries: impl Iterator<Item = (usize, f64)>) {
        self.entries.extend(entries);
        self.ends.push(self.entries.len());
        self.variables.push(variable);
        self.noise.push(noise);
    }

    fn column(&self, column: usize) -> &[(usize, f64)] {
        &self.entries[column.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[column]]
    }

    /// Adds its pivots and factors to `done`. Dependent columns get no pivot.
    pub fn eliminate(&self, matrix: &Matrix, done: &mut Elimination, stop: &StopCheck) -> Result<(), Halt> {
        if self.entries.is_empty() {
            return Ok(());
        }
        let mut active = Active::new(self, matrix.height);
        let first = done.pivots.len();
        while let Some(candidate) = active.choose(matrix.least_pivot) {
            if active.is_dense_after(done.pivots.len() - first) {
                let (columns, rows) = active.dense();
                return dense_end::eliminate(columns, rows, done, stop);
            }
            if done.pivots.len().is_multiple_of(64) && stop() {
                return Err(Halt::Stopped);
            }
            active.pivot(candidate, done);
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    row: usize,
    column: usize,
    value: f64,
    fill: usize,
    /// Its share of its column's largest entry.
    share: f64,
}

/// What is left to eliminate. Rows are numbered among those of the nucleus.
struct Active<'a> {
    nucleus: &'a Nucleus,
    row_names: Vec<usize>,
    columns: Arena<(u32, f64)>,
    rows: Arena<u32>,
    /// The largest magnitude in each column.
    largest: Vec<f64>,
    columns_by_count: Buckets,
    rows_by_count: Buckets,
    /// Of the active entries.
    count: usize,
    /// For each row, its multiplier in the present pivot, and the last column that was seen to have it.
    multipliers: Vec<(f64, u32)>,
    pivot_column: Vec<(u32, f64)>,
    pivot_row: Vec<u32>,
}

impl<'a> Active<'a> {
    fn new(nucleus: &'a Nucleus, height: usize) -> Self {
        let mut numbers = vec![NOWHERE; height];
        let mut row_names = Vec::new();
        let mut lengths = Vec::new();
        for &(row, _) in &nucleus.entries {
            if numbers[row] == NOWHERE {
                numbers[row] = row_names.len() as u32;
                row_names.push(row);
                lengths.push(0);
            }
            lengths[numbers[row] as usize] += 1;
        }
        let (height, width) = (row_names.len(), nucleus.variables.len());
        let mut active = Self {
            nucleus,
            row_names,
            columns: Arena::new((0..width).map(|column| nucleus.column(column).len())),
            rows: Arena::new(lengths.into_iter()),
            largest: vec![0.0; width],
            columns_by_count: Buckets::new(width, height),
            rows_by_count: Buckets::new(height, width),
            count: nucleus.entries.len(),
            multipliers: vec![(0.0, NOWHERE); height],
            pivot_column: Vec::new(),
            pivot_row: Vec::new(),
        };
        for column in 0..width {
            for &(row, value) in nucleus.column(column) {
                active.columns.push(column, (numbers[row], value));
                active.rows.push(numbers[row] as usize, column as u32);
                active.largest[column] = active.largest[column].max(value.abs());
            }
            active.columns_by_count.set(column, active.columns.len(column));
        }
        for row in 0..height {
            active.rows_by_count.set(row, active.rows.len(row));
        }
        for column in 0..width {
            active.drop_if_dependent(column);
        }
        active
    }

    fn drop_if_dependent(&mut self, column: usize) {
        if self.largest[column] > self.nucleus.noise[column] {
            return;
        }
        while let Some((row, _)) = self.columns.remove(column, |_| true) {
            self.rows.remove(row as usize, |&other| other as usize == column);
            self.rows_by_count.set(row as usize, self.rows.len(row as usize));
            self.count -= 1;
        }
        self.columns_by_count.set(column, 0);
    }

    fn is_dense_after(&self, pivots: usize) -> bool {
        let (height, width) = (self.row_names.len() - pivots, self.largest.len() - pivots);
        width >= FEWEST_DENSE_COLUMNS && self.count * DENSE_ONE_IN >= height * width
    }

    /// The columns that are left, with the shortest last, and the names of their rows.
    fn dense(&self) -> (Vec<DenseColumn>, Vec<usize>) {
        let mut places = vec![0; self.row_names.len()];
        let mut rows = Vec::new();
        for row in (0..self.row_names.len()).filter(|&row| self.rows.len(row) > 0) {
            places[row] = rows.len();
            rows.push(self.row_names[row]);
        }
        let mut columns: Vec<usize> = (0..self.largest.len()).filter(|&column| self.columns.len(column) > 0).collect();
        columns.sort_by_key(|&column| std::cmp::Reverse(self.columns.len(column)));
        let dense = |column: usize| {
            let mut entries = Vector::zeros(rows.len());
            self.columns.get(column).iter().for_each(|&(row, value)| entries[places[row as usize]] = value);
            DenseColumn { variable: self.nucleus.variables[column], noise: self.nucleus.noise[column], entries }
        };
        (columns.into_iter().map(dense).collect(), rows)
    }

    /// Searches the shortest columns and rows.
    fn choose(&self, least_share: f64) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        let mut searched = 0;
        let consider = |best: &mut Option<Candidate>, row: usize, column: usize, value: f64| {
            let fill = (self.rows.len(row) - 1) * (self.columns.len(column) - 1);
            let share = value.abs() / self.largest[column];
            if share >= least_share && best.is_none_or(|best| (fill, -share) < (best.fill, -best.share)) {
                *best = Some(Candidate { row, column, value, fill, share });
            }
        };
        for count in 1..=self.count.min(self.row_names.len()) {
            let mut is_enough = |best: &Option<Candidate>| {
                searched += 1;
                best.is_some_and(|best| searched >= SEARCHED || best.fill <= (count - 1) * (count - 1))
            };
            for column in self.columns_by_count.with(count) {
                for &(row, value) in self.columns.get(column) {
                    consider(&mut best, row as usize, column, value);
                }
                if is_enough(&best) {
                    return best;
                }
            }
            // A row with no stable entry would be met again at every pivot.
            for row in self.rows_by_count.with(count).take(SEARCHED) {
                for column in self.rows.get(row).iter().map(|&column| column as usize) {
                    let is_promising = best.is_none_or(|best| (count - 1) * (self.columns.len(column) - 1) < best.fill);
                    let entries = if is_promising { self.columns.get(column) } else { &[] };
                    if let Some(&(_, value)) = entries.iter().find(|entry| entry.0 as usize == row) {
                        consider(&mut best, row, column, value);
                    }
                }
                if is_enough(&best) {
                    return best;
                }
            }
        }
        best
    }

    fn pivot(&mut self, Candidate { row, column, value, .. }: Candidate, done: &mut Elimination) {
        let variable = self.nucleus.variables[column];
        done.pivots.push(Pivot { row: self.row_names[row], variable, value });
        let mut below = std::mem::take(&mut self.pivot_column);
        self.columns.drain(column, &mut below);
        self.columns_by_count.set(column, 0);
        self.count -= below.len();
        for &(other, _) in &below {
            self.rows.remove(other as usize, |&own| own as usize == column);
        }
        below.retain(|entry| entry.0 as usize != row);
        for (other, entry) in &mut below {
            *entry /= value;
            self.multipliers[*other as usize] = (*entry, NOWHERE);
            done.lower.push((self.row_names[*other as usize] as u32, variable as u32, *entry));
        }

        let mut beside = std::mem::take(&mut self.pivot_row);
        self.rows.drain(row, &mut beside);
        self.rows_by_count.set(row, 0);
        self.count -= beside.len();
        for other in beside.iter().map(|&other| other as usize) {
            let Some((_, entry)) = self.columns.remove(other, |own| own.0 as usize == row) else { continue };
            done.upper.push((self.row_names[row] as u32, self.nucleus.variables[other] as u32, entry));
            done.operations += self.columns.len(other) + below.len();
            self.update(other, entry, &below);
        }
        for &(other, _) in &below {
            self.multipliers[other as usize].0 = 0.0;
            self.rows_by_count.set(other as usize, self.rows.len(other as usize));
        }
        self.pivot_column = below;
        self.pivot_row = beside;
    }

    /// Takes `entry` times the multipliers from a column.
    fn update(&mut self, column: usize, entry: f64, below: &[(u32, f64)]) {
        let mut largest: f64 = 0.0;
        let mut met = 0;
        for (row, value) in self.columns.get_mut(column) {
            let (multiplier, seen_in) = &mut self.multipliers[*row as usize];
            let term = *multiplier * entry;
            let difference = *value - term;
            *value = if difference.abs() <= CANCELLED * term.abs() { 0.0 } else { difference };
            *seen_in = column as u32;
            met += usize::from(*multiplier != 0.0);
            largest = if value.abs() > largest { value.abs() } else { largest };
        }
        if met < below.len() && entry != 0.0 {
            for &(row, multiplier) in below {
                if self.multipliers[row as usize].1 != column as u32 && multiplier != 0.0 {
                    self.columns.push(column, (row, -multiplier * entry));
                    self.rows.push(row as usize, column as u32);
                    self.count += 1;
                    largest = largest.max((multiplier * entry).abs());
                }
            }
        }
        self.largest[column] = largest;
        self.columns_by_count.set(column, self.columns.len(column));
        self.drop_if_dependent(column);
    }
}
