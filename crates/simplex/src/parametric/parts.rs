//! A problem, taken apart into its continuous program and what an assignment changes in that.

use crate::integer_row::IntegerRow;
use crate::lp::{Basis, Lp, Status};
use crate::problem::{Problem, Row, allowed_miss};
use crate::rounding::ROUNDING;

#[derive(Clone, Default)]
pub(crate) struct Parts {
    /// The continuous columns, and the rows that have several.
    continuous: Problem,
    /// For each of those columns but the parameter, its index in the whole problem.
    columns: Vec<usize>,
    /// For each column of the whole problem, whether it is an integer, and its index among those of its kind.
    places: Vec<(bool, u32)>,
    /// For each of the continuous rows, its index in the whole problem and its integer terms.
    mixed_rows: Vec<(usize, Row)>,
    /// By column, and the model's own first.
    bounding_rows: Vec<BoundingRow>,
    /// The rows that have only integer terms.
    pure_rows: Vec<IntegerRow>,
    exclusive_pairs: Vec<[usize; 2]>,
    /// The integer terms of the parametric row. A slice's own parameter is the rest, whose digits they would swamp.
    parameter_terms: Vec<(usize, f64)>,
}

/// A row with one continuous term, such as `flow <= 100 open`. In a slice it is only a bound.
#[derive(Clone)]
struct BoundingRow {
    index: usize,
    column: usize,
    coefficient: f64,
    integers: Row,
}

impl Parts {
    pub fn new(problem: &Problem) -> Self {
        let mut parts = Self { exclusive_pairs: problem.exclusive_integers(), ..Self::default() };
        parts.continuous.options = problem.options;
        parts.continuous.is_second_try = problem.is_second_try;
        let mut index = Vec::with_capacity(problem.columns.len());
        for (at, column) in problem.columns.iter().enumerate() {
            if column.integer {
                index.push(at - parts.continuous.columns.len());
            } else {
                index.push(parts.continuous.add_column(column.lower, column.upper, column.cost, false));
                parts.columns.extend((Some(at) != problem.parameter).then_some(at));
            }
        }
        parts.places = problem.columns.iter().zip(&index).map(|(column, &own)| (column.integer, own as u32)).collect();
        parts.continuous.parameter = problem.parameter.map(|column| index[column]);
        for (at, row) in problem.rows.iter().enumerate() {
            let part = |integer: bool| -> Vec<(usize, f64)> {
                let terms = row.terms.iter().filter(|&&(column, _)| problem.columns[column].integer == integer);
                let terms = terms.filter(|&&(column, _)| !problem.is_always_zero(column));
                terms.map(|&(column, value)| (index[column], value)).collect()
            };
            let mut integers = Row { terms: part(true), ..*row };
            if row.terms.iter().any(|term| Some(term.0) == problem.parameter) {
                parts.parameter_terms = std::mem::take(&mut integers.terms);
            }
            match part(false)[..] {
                [] if row.tolerance.is_some() => {
                    parts.pure_rows.push(IntegerRow::new(row.lower, &integers.terms, row.upper))
                }
                [] => parts.pure_rows.push(IntegerRow::computed(row.lower, &integers.terms, row.upper)),
                [(column, coefficient)] if Some(column) != parts.continuous.parameter => {
                    parts.bounding_rows.push(BoundingRow { index: at, column, coefficient, integers });
                }
                ref terms => {
                    parts.continuous.add_row_within(row.lower, terms, row.upper, row.tolerance);
                    parts.continuous.expect_size(problem.size_of(at));
                    parts.mixed_rows.push((at, integers));
                }
            }
        }
        parts.bounding_rows.sort_by_key(|row| (row.column, row.integers.tolerance.is_none()));
        parts
    }

    /// Sets the cost of every column, and the bounds of some rows that have continuous terms.
    /// Returns the costs of the continuous program.
    pub fn change(&mut self, costs: &[f64], rows: impl Iterator<Item = (usize, f64, f64)>) -> Vec<f64> {
        self.continuous.columns.iter_mut().zip(&self.columns).for_each(|(own, &column)| own.cost = costs[column]);
        for (index, lower, upper) in rows {
            let mixed = self.mixed_rows.iter_mut().map(|(at, row)| (*at, row));
            let bounding = self.bounding_rows.iter_mut().map(|own| (own.index, &mut own.integers));
            if let Some((_, row)) = mixed.rev().chain(bounding).find(|own| own.0 == index) {
                (row.lower, row.upper) = (lower, upper);
            }
        }
        self.continuous.columns.iter().map(|column| column.cost).collect()
    }

    /// Whether an assignment meets the rows that have no other terms, and the exclusive pairs.
    pub fn admits(&self, assignment: &[f64]) -> bool {
        self.pure_rows.iter().all(|row| row.holds(assignment))
            && self.exclusive_pairs.iter().all(|pair| pair.iter().any(|&integer| assignment[integer] == 0.0))
    }

    /// The index in the whole problem of each continuous column.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// The integers' part of the parametric row.
    pub fn parameter_offset(&self, assignment: &[f64]) -> f64 {
        self.parameter_terms.iter().map(|&(integer, value)| value * assignment[integer]).sum()
    }

    /// The continuous program of an assignment.
    pub fn problem(&self, assignment: &[f64]) -> Problem {
        let mut problem = self.continuous.clone();
        for (row, (_, integers)) in problem.rows.iter_mut().zip(&self.mixed_rows) {
            (row.lower, row.upper) = room(integers, assignment);
        }
        problem
    }

    pub fn set_bounds(&self, lp: &mut Lp, assignment: &[f64]) {
        for (row, (_, integers)) in self.mixed_rows.iter().enumerate() {
            let (lower, upper) = room(integers, assignment);
            lp.set_row_bounds(row, lower, upper);
        }
        for rows in self.bounding_rows.chunk_by(|a, b| a.column == b.column) {
            let column = &self.continuous.columns[rows[0].column];
            let own = (column.lower, column.upper);
            let (stated, caps) = rows.split_at(rows.partition_point(|row| row.integers.tolerance.is_some()));
            let mut bounds = narrowed(own, stated, assignment, false);
            // Bounds that cross by no more than their rows' tolerance meet between the two. No row bends for a cap.
            if bounds.0 > bounds.1 {
                let (least, greatest) = narrowed(own, stated, assignment, true);
                // The row that has more room for it bends.
                let value = if bounds.0 - least < greatest - bounds.1 { bounds.0 } else { bounds.1 };
                if least <= greatest {
                    bounds = (value.clamp(least, greatest), value.clamp(least, greatest));
                }
            }
            let (lower, upper) = narrowed(bounds, caps, assignment, false);
            lp.set_column_bounds(rows[0].column, lower, upper);
        }
    }

    /// A basis of the whole problem, on the continuous program.
    pub fn restrict(&self, start: &Basis) -> Basis {
        let column = |&index: &usize| start.columns.get(index).copied().unwrap_or(Status::Low);
        let row = |index: usize| start.rows.get(index).copied().unwrap_or(Status::Basic);
        let mut columns: Vec<Status> = self.columns.iter().map(column).collect();
        for tight in self.bounding_rows.iter().filter(|bounding| row(bounding.index) != Status::Basic) {
            let is_high = (row(tight.index) == Status::High) == (tight.coefficient > 0.0);
            columns[tight.column] = if is_high { Status::High } else { Status::Low };
        }
        Basis { columns, rows: self.mixed_rows.iter().map(|mixed| row(mixed.0)).collect() }
    }

    #[inline]
    pub fn value(&self, lp: &Lp, column: usize, assignment: &[f64]) -> f64 {
        match self.places[column] {
            (true, own) => assignment[own as usize],
            (false, own) => lp.value_ahead(own as usize, 0.0),
        }
    }

    /// The columns and values of the nonzero variables, if the parameter rose by `ahead`.
    pub fn read<'a>(&self, lp: &Lp, ahead: f64, values: &'a mut Vec<(usize, f64)>) -> &'a [(usize, f64)] {
        // Most are 0, at random places, so a first pass drops those with no branch.
        values.resize(self.columns.len(), (0, 0.0));
        let mut count = 0;
        for own in 0..self.columns.len() {
            values[count].0 = own;
            count += usize::from(!lp.rests_at_zero(own));
        }
        values.truncate(count);
        values.retain_mut(|entry| {
            *entry = (self.columns[entry.0], lp.value_ahead(entry.0, ahead));
            entry.1 != 0.0
        });
        values
    }
}

/// What bounding rows leave of a column's bounds, with those rows as stated or widened by their tolerance.
fn narrowed(bounds: (f64, f64), rows: &[BoundingRow], assignment: &[f64], widened: bool) -> (f64, f64) {
    rows.iter().fold(bounds, |(lower, upper), row| {
        let (mut low, mut high) = room(&row.integers, assignment);
        if let Some(tolerance) = row.integers.tolerance.filter(|_| widened) {
            // At 1e10, rounding alone is more than the usual tolerance.
            let miss = |room: f64, side: f64| {
                let size = if side.is_finite() { room.abs().max(side.abs()) } else { 0.0 };
                allowed_miss(tolerance, size) / 2.0 + ROUNDING * size
            };
            low -= miss(low, row.integers.lower);
            high += miss(high, row.integers.upper);
        }
        let ends = [low, high].map(|end| end / row.coefficient);
        let [least, greatest] = if row.coefficient > 0.0 { ends } else { [ends[1], ends[0]] };
        (lower.max(least), upper.min(greatest))
    })
}

/// The bounds that an assignment leaves for the rest of a row.
fn room(integers: &Row, assignment: &[f64]) -> (f64, f64) {
    let terms = integers.terms.iter().map(|&(integer, value)| value * assignment[integer]);
    let (activity, magnitude) =
        terms.fold((0.0, 0.0), |(sum, magnitude), term: f64| (sum + term, magnitude + term.abs()));
    // What rounding leaves of 0 could cross another bound.
    let left = |bound: f64| if (bound - activity).abs() <= ROUNDING * magnitude { 0.0 } else { bound - activity };
    (left(integers.lower), left(integers.upper))
}
