//! The input of every solver in this crate.

use crate::matrix::compressed::Compressed;
use crate::options::Options;
use crate::step::common_step;

/// With terms that are less far apart, one scaling serves.
pub(crate) const WIDE_RATIO: f64 = 1e8;

/// A member of an exclusive pair that only eases its rows has endless values. This one stands for all that are positive.
pub const FAR_SLACK: f64 = (1u64 << 32) as f64;

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub lower: f64,
    pub upper: f64,
    pub cost: f64,
    pub integer: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub lower: f64,
    pub upper: f64,
    pub terms: Vec<(usize, f64)>,
    /// The feasibility tolerance of a model's own row. `None` for a cap on an objective or a cut: no row bends for those.
    pub tolerance: Option<f64>,
}

/// A mixed-integer program to minimise, with at most one parameter.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// For every solver that loads it.
    pub options: Options,
    /// Whether the numbers have defeated a solve, so that other units are worth trying.
    pub is_second_try: bool,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    /// Pairs of integers that are not negative, and of which at most one is positive. Only branching sees to that.
    pub(crate) exclusive_pairs: Vec<[usize; 2]>,
    /// A fixed column whose value the caller moves.
    pub(crate) parameter: Option<usize>,
    /// Rows that hold an objective, each with the size that its terms stay under where they matter.
    pub(crate) sizes: Vec<(usize, f64)>,
}

impl Problem {
    /// Appends a column and returns its index. Bounds may be infinite.
    pub fn add_column(&mut self, lower: f64, upper: f64, cost: f64, integer: bool) -> usize {
        self.columns.push(Column { lower, upper, cost, integer });
        self.columns.len() - 1
    }

    /// Sets the cost of every column.
    pub fn set_costs(&mut self, costs: &[f64]) {
        self.columns.iter_mut().zip(costs).for_each(|(column, &cost)| column.cost = cost);
    }

    /// Sets the upper bound of the last row, and returns its index.
    pub fn cap_last_row(&mut self, upper: f64) -> Option<usize> {
        self.rows.last_mut()?.upper = upper;
        Some(self.rows.len() - 1)
    }

    /// Appends the row `lower <= terms <= upper`. Each column may appear in it once.
    pub fn add_row(&mut self, lower: f64, terms: &[(usize, f64)], upper: f64) {
        self.add_row_within(lower, terms, upper, None);
    }

    /// The same for a row whose data may be rounded. Where a slice has no exact solution, the row may be missed by half
    /// of [`allowed_miss`]. A row of integers alone is never missed.
    pub fn add_row_within(&mut self, lower: f64, terms: &[(usize, f64)], upper: f64, tolerance: Option<f64>) {
        let terms: Vec<(usize, f64)> = terms.iter().copied().filter(|&(_, value)| value != 0.0).collect();
        let is_whole = terms.iter().all(|&(column, _)| self.columns[column].integer || self.is_always_zero(column));
        let tolerance = tolerance.map(|tolerance| if is_whole { 0.0 } else { tolerance });
        self.rows.push(Row { lower, upper, terms, tolerance });
    }

    /// Says that at most one of two integer columns is positive. Neither may be negative, and neither needs an upper bound.
    pub fn add_exclusive_pair(&mut self, columns: [usize; 2]) {
        self.exclusive_pairs.push(columns);
    }

    /// Those pairs, by their places in an assignment.
    pub(crate) fn exclusive_integers(&self) -> Vec<[usize; 2]> {
        let integers = if self.exclusive_pairs.is_empty() { Vec::new() } else { self.integer_columns() };
        let place = |column: usize| integers.partition_point(|&own| own < column);
        self.exclusive_pairs.iter().map(|pair| pair.map(place)).collect()
    }

    /// Appends the row `terms <= t`, and makes `t` the parameter. Call it once, after the last column.
    pub fn add_parametric_row(&mut self, terms: &[(usize, f64)]) {
        let parameter = self.add_column(0.0, 0.0, 0.0, false);
        self.parameter = Some(parameter);
        self.add_row(f64::NEG_INFINITY, &[terms, &[(parameter, -1.0)]].concat(), 0.0);
    }

    /// Says of the last row, which holds an objective, what size its terms stay under. It guides the scaling.
    pub fn expect_size(&mut self, size: Option<f64>) {
        self.sizes.extend(size.map(|size| (self.rows.len() - 1, size)));
    }

    /// Whether a row holds an objective with a penalty, so that the units follow that row's cap.
    pub fn has_penalty(&self) -> bool {
        self.rows.iter().any(has_penalty)
    }

    pub(crate) fn size_of(&self, row: usize) -> Option<f64> {
        self.sizes.iter().find(|size| size.0 == row).map(|size| size.1)
    }

    /// The integer columns, in the order in which assignments list their values.
    pub fn integer_columns(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|&column| self.columns[column].integer).collect()
    }

    /// The bounds of each column.
    pub fn column_bounds(&self) -> impl Iterator<Item = (f64, f64)> {
        self.columns.iter().map(|column| (column.lower, column.upper))
    }

    /// The lower bound, the terms and the upper bound of each row.
    pub fn into_rows(self) -> impl Iterator<Item = (f64, Vec<(usize, f64)>, f64)> {
        self.rows.into_iter().map(|row| (row.lower, row.terms, row.upper))
    }

    /// Whether an assignment is within the bounds of the integer columns.
    pub fn admits(&self, assignment: &[f64]) -> bool {
        let mut integers = self.columns.iter().filter(|column| column.integer).zip(assignment);
        integers.all(|(column, value)| (column.lower..=column.upper).contains(value))
    }

    pub(crate) fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    pub(crate) fn by_column(&self) -> Compressed {
        let rows = self.rows.iter().enumerate();
        let entries = rows.flat_map(|(i, row)| row.terms.iter().map(move |&(column, value)| (column, i, value)));
        Compressed::new(self.columns.len(), entries)
    }

    /// The row that has the parameter.
    pub(crate) fn parametric_row(&self) -> Option<usize> {
        let parameter = self.parameter?;
        self.rows.iter().rposition(|row| row.terms.last().is_some_and(|term| term.0 == parameter))
    }

    pub(crate) fn is_always_zero(&self, column: usize) -> bool {
        Some(column) != self.parameter && (self.columns[column].lower, self.columns[column].upper) == (0.0, 0.0)
    }

    /// The number whose multiples are the only values of these terms, if there is one.
    /// That takes integer columns, and whole or short decimal coefficients.
    pub fn step_of(&self, terms: &[(usize, f64)]) -> Option<f64> {
        let nonzero = terms.iter().filter(|&&(column, value)| value != 0.0 && !self.is_always_zero(column));
        if nonzero.clone().any(|&(column, _)| !self.columns[column].integer) {
            return None;
        }
        common_step(nonzero.map(|&(_, value)| value))
    }
}

/// Whether a row that is not the model's own has coefficients so far apart.
pub(crate) fn has_penalty(row: &Row) -> bool {
    let sizes = row.terms.iter().map(|term| term.1.abs());
    row.tolerance.is_none() && sizes.clone().fold(0.0, f64::max) > WIDE_RATIO * sizes.fold(f64::INFINITY, f64::min)
}

/// How far a row may be missed, given the sum of the magnitudes of its terms: absolute, but relative for a small row.
pub fn allowed_miss(tolerance: f64, size: f64) -> f64 {
    tolerance * size.min(1.0)
}
