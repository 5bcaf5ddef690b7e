//! Reductions that remove rows and columns, in rounds until none applies.
//!
//! None of them concludes that a model is infeasible, and none takes a tolerance. What is in doubt is left for the solver,
//! which knows the feasibility tolerance. A row of integers alone is exact, so no other row may turn into one.
//!
//! Reference: E. D. Andersen and K. D. Andersen, "Presolving in linear programming", Mathematical Programming 71,
//! 221–245, 1995.

mod clauses;
mod columns;
mod cycles;
mod parallel;
mod rows;
mod substitution;

use super::postsolve::{Step, coefficient};
use super::report::PresolveReport;
use crate::instance::side_less;
use crate::model::{Constraint, Model};
use crate::numerics::ROUNDING;
use crate::oracle::Limits;

/// Each round after these would find very little.
const MOST_ROUNDS: usize = 20;

/// A sum may be this many times smaller than its terms. With more cancellation, too many of its digits are noise.
const MOST_CANCELLATION: f64 = 1e4;

/// So much cancellation costs only the last digit.
const HARMLESS_CANCELLATION: f64 = 16.0;

/// Whole numbers up to this size add up exactly.
const LARGEST_WHOLE: f64 = 1e15;

/// The model is normalised, and its integers' bounds are whole.
pub(super) fn reduce(model: Model, steps: &mut Vec<Step>, report: &mut PresolveReport, limits: &Limits) -> Model {
    let mut reducer = Reducer::new(model, steps, report);
    for round in 0..MOST_ROUNDS {
        let before = reducer.report.total();
        for pass in [Reducer::reduce_rows, Reducer::reduce_columns, Reducer::substitute_columns] {
            if limits.are_reached() {
                return reducer.finish();
            }
            pass(&mut reducer);
        }
        if reducer.report.total() == before {
            reducer.join_parallel_rows();
        }
        // A chain of rows can keep the other passes busy for every round.
        if round == 0 || reducer.report.total() == before {
            reducer.reduce_clauses();
        }
        if reducer.report.total() == before {
            break;
        }
    }
    // It goes last, because no other reduction may read the bounds that it leaves.
    reducer.break_cycles(limits);
    reducer.finish()
}

struct Reducer<'a> {
    /// A row that is gone has no terms and no bounds.
    model: Model,
    /// Each objective's cost of each column, to minimise.
    costs: Vec<Vec<f64>>,
    /// The rows that hold each column, and some that have held it.
    rows_of: Vec<Vec<usize>>,
    /// For each row, once it has been computed and until the row or a bound changes.
    activities: Vec<Option<Activity>>,
    steps: &'a mut Vec<Step>,
    report: &'a mut PresolveReport,
}

/// The least and the greatest value of some terms, each as its finite part and the number of its infinite terms.
#[derive(Clone, Copy, Default)]
struct Activity([(f64, usize); 2]);

impl Activity {
    /// `end` is 0 for the least value, and 1 for the greatest.
    fn at(self, end: usize) -> f64 {
        match self.0[end] {
            (sum, 0) => sum,
            _ => [f64::NEG_INFINITY, f64::INFINITY][end],
        }
    }
}

impl<'a> Reducer<'a> {
    fn new(model: Model, steps: &'a mut Vec<Step>, report: &'a mut PresolveReport) -> Self {
        let rows_of = model.rows_of_columns();
        let mut costs = vec![vec![0.0; model.variables.len()]; model.objectives.len()];
        for (objective, costs) in model.objectives.iter().zip(&mut costs) {
            for &(column, value) in &objective.terms {
                costs[column] = objective.sense.sign() * value;
            }
        }
        Self { activities: vec![None; model.constraints.len()], model, costs, rows_of, steps, report }
    }

    fn finish(self) -> Model {
        let mut model = self.model;
        model.constraints.retain(|row| !is_gone(row));
        for (objective, costs) in model.objectives.iter_mut().zip(self.costs) {
            let terms = costs.into_iter().enumerate().filter(|term| term.1 != 0.0);
            objective.terms = terms.map(|(column, cost)| (column, objective.sense.sign() * cost)).collect();
        }
        model
    }

    /// The rows that hold a column now, each with the coefficient.
    fn entries(&mut self, column: usize) -> Vec<(usize, f64)> {
        let rows = &mut self.rows_of[column];
        rows.sort_unstable();
        rows.dedup();
        let mut entries = Vec::with_capacity(rows.len());
        rows.retain(|&row| {
            let value = coefficient(&self.model.constraints[row].terms, column);
            entries.extend((value != 0.0).then_some((row, value)));
            value != 0.0
        });
        entries
    }

    fn bounds(&self, column: usize) -> (f64, f64) {
        (self.model.variables[column].lower, self.model.variables[column].upper)
    }

    fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        if self.bounds(column) != (lower, upper) {
            self.model.variables[column].lower = lower + 0.0;
            self.model.variables[column].upper = upper + 0.0;
            for &row in &self.rows_of[column] {
                self.activities[row] = None;
            }
        }
    }

    fn is_integer(&self, column: usize) -> bool {
        self.model.variables[column].integer
    }

    fn has_cost(&self, column: usize) -> bool {
        self.costs.iter().any(|costs| costs[column] != 0.0)
    }

    fn row_mut(&mut self, row: usize) -> &mut Constraint {
        self.activities[row] = None;
        &mut self.model.constraints[row]
    }

    /// Returns what it was.
    fn remove_row(&mut self, row: usize) -> Constraint {
        std::mem::replace(self.row_mut(row), Constraint::new("", f64::NEG_INFINITY, Vec::new(), f64::INFINITY))
    }

    /// Whether a row has a continuous variable beside this one, and so keeps its tolerance without it.
    fn has_other_continuous(&self, row: usize, column: usize) -> bool {
        self.model.constraints[row].terms.iter().any(|term| term.0 != column && !self.is_integer(term.0))
    }

    /// The least and the greatest value of one term.
    fn term_range(&self, (column, value): (usize, f64)) -> [f64; 2] {
        let (lower, upper) = self.bounds(column);
        if value > 0.0 { [value * lower, value * upper] } else { [value * upper, value * lower] }
    }

    fn activity_of(&self, terms: impl Iterator<Item = (usize, f64)>) -> Activity {
        let mut activity = Activity::default();
        for term in terms {
            for ((sum, infinite), end) in activity.0.iter_mut().zip(self.term_range(term)) {
                if end.is_finite() { *sum += end } else { *infinite += 1 }
            }
        }
        activity
    }

    fn activity(&mut self, row: usize) -> Activity {
        let activity =
            self.activities[row].unwrap_or_else(|| self.activity_of(self.model.constraints[row].terms.iter().copied()));
        self.activities[row] = Some(activity);
        activity
    }
}

/// A finite bound that is too large would be read as none.
fn is_representable(bound: f64) -> bool {
    bound.is_infinite() || bound.abs() < Model::INFINITE
}

fn is_gone(row: &Constraint) -> bool {
    row.terms.is_empty() && row.lower == f64::NEG_INFINITY && row.upper == f64::INFINITY
}

/// `a + b`, or 0 if they cancel but for rounding. `None` if they cancel so nearly that the rest may be an error of the data.
fn sound_sum(a: f64, b: f64) -> Option<f64> {
    let (sum, size) = (a + b, a.abs().max(b.abs()));
    match sum.abs() {
        left if left * MOST_CANCELLATION >= size => Some(sum),
        left => (left <= ROUNDING / 16.0 * size).then_some(0.0),
    }
}

/// A row's bounds after a constant has left its terms.
fn shifted_bounds(row: &Constraint, constant: f64) -> Option<(f64, f64)> {
    let outwards = if row.lower == row.upper { 0.0 } else { 1.0 };
    Some((shifted_side(row.lower, constant, -outwards)?, shifted_side(row.upper, constant, outwards)?))
}

/// The row may become a bound, which has no tolerance, so digits that cancel are given back.
fn shifted_side(side: f64, constant: f64, outwards: f64) -> Option<f64> {
    let rest = sound_sum(side, -constant)?;
    Some(if rest == 0.0 || HARMLESS_CANCELLATION * rest.abs() >= side.abs() {
        rest
    } else {
        side_less(side, constant, outwards)
    })
}
