//! The columns near one column, and the program that is left when all others are fixed.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::matrix::compressed::Compressed;
use crate::mip::program::Program;
use crate::problem::Problem;

const MOST_INTEGERS: usize = 250;

/// The way through a column counts for this much less than the way through a row.
const COLUMN_ONE_IN: usize = 4;

/// A problem, and its matrix by column.
type Graph<'a> = (&'a Problem, &'a Compressed);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Column(usize),
    Row(usize),
}

pub(super) struct Patch {
    /// The nearest first.
    pub columns: Vec<usize>,
    /// For each column of the problem, its place among them. A long row asks for thousands.
    places: Vec<Option<u32>>,
    /// Whether it has every column that it can reach.
    is_closed: bool,
}

impl Patch {
    /// A way through a row or a column is as long as that has entries, so those that tie the whole model together come last.
    /// None goes through a row that would not fit.
    pub fn around(seed: usize, (problem, by_column): Graph<'_>, size: usize) -> Self {
        let mut patch = Self { columns: Vec::new(), places: vec![None; problem.columns.len()], is_closed: true };
        let mut queue = BinaryHeap::from([Reverse((0, Place::Column(seed)))]);
        let (mut rows, mut integers) = (BTreeSet::new(), 0);
        while let Some(Reverse((distance, place))) = queue.pop() {
            match place {
                Place::Column(column) if patch.places[column].is_none() => {
                    patch.places[column] = Some(patch.columns.len() as u32);
                    patch.columns.push(column);
                    integers += usize::from(problem.columns[column].integer);
                    if patch.columns.len() == size || integers == MOST_INTEGERS {
                        patch.is_closed = false;
                        break;
                    }
                    let entries = by_column.line(column);
                    let length = |row: usize| distance + entries.len() / COLUMN_ONE_IN + problem.rows[row].terms.len();
                    queue.extend(entries.iter().map(|&(row, _)| Reverse((length(row), Place::Row(row)))));
                }
                Place::Row(row) if problem.rows[row].terms.len() <= size && rows.insert(row) => {
                    let columns = problem.rows[row].terms.iter().map(|term| term.0);
                    let free = columns.filter(|&column| problem.columns[column].lower < problem.columns[column].upper);
                    queue.extend(free.map(|column| Reverse((distance, Place::Column(column)))));
                }
                _ => {}
            }
        }
        patch
    }

    /// The columns that are well within it.
    pub fn core(&self) -> &[usize] {
        if self.is_closed { &self.columns } else { &self.columns[..self.columns.len().div_ceil(2)] }
    }

    /// Its rows give way as far as `values` miss them, so those stay a solution. Also returns the terms it has read.
    pub fn program(&self, whole: &Program, values: &[f64], costs: &[f64]) -> (Problem, usize) {
        let (problem, by_column) = (&*whole.problem, whole.by_column());
        let mut program = Problem { options: problem.options, ..Problem::default() };
        for &column in &self.columns {
            let (own, value) = (&problem.columns[column], values[column]);
            program.add_column(own.lower.min(value), own.upper.max(value), costs[column], own.integer);
        }
        let entries = self.columns.iter().flat_map(|&column| by_column.line(column));
        let mut rows: BTreeSet<usize> = entries.map(|entry| entry.0).collect();
        rows.retain(|&row| whole.sides_of(row, &problem.rows[row]) != (f64::NEG_INFINITY, f64::INFINITY));
        for &index in &rows {
            let row = &problem.rows[index];
            let (mut terms, mut inside, mut outside) = (Vec::new(), 0.0, 0.0);
            for &(column, value) in &row.terms {
                if let Some(place) = self.places[column] {
                    terms.push((place as usize, value));
                    inside += value * values[column];
                } else {
                    outside += value * values[column];
                }
            }
            let (lower, upper) = whole.sides_of(index, row);
            let (lower, upper) = ((lower - outside).min(inside), (upper - outside).max(inside));
            match terms[..] {
                [(place, value)] if !program.columns[place].integer => {
                    let (column, ends) = (&mut program.columns[place], [lower / value, upper / value]);
                    let present = values[self.columns[place]];
                    column.lower = column.lower.max(ends[0].min(ends[1]).min(present));
                    column.upper = column.upper.min(ends[0].max(ends[1]).max(present));
                }
                _ => program.add_row_within(lower, &terms, upper, row.tolerance),
            }
        }
        (program, rows.iter().map(|&row| problem.rows[row].terms.len()).sum())
    }

    /// Keeps a sum over all columns from rising above `most`.
    pub fn cap(&self, program: &mut Problem, costs: &[f64], values: &[f64], most: f64) {
        if most.is_finite() {
            let terms: Vec<(usize, f64)> = self.columns.iter().map(|&column| costs[column]).enumerate().collect();
            let whole: f64 = costs.iter().zip(values).map(|(cost, value)| cost * value).sum();
            program.add_row(f64::NEG_INFINITY, &terms, self.sum(costs, values) + (most - whole).max(0.0));
        }
    }

    /// Its own part of a sum.
    pub fn sum(&self, costs: &[f64], values: &[f64]) -> f64 {
        self.columns.iter().map(|&column| costs[column] * values[column]).sum()
    }
}
