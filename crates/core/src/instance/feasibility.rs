//! What it means for a solution to meet its model: the one definition, for every backend and for `verify`.

use std::sync::atomic::Ordering;

use nondom_simplex::allowed_miss;

use super::Instance;
use crate::model::{Constraint, Variable};
use crate::numerics::{PLAUSIBLE, ROUNDING};

/// A simplex method's error in a value: a share of that value, of the largest continuous value, and of 1.
const OWN_ERROR: f64 = 1e-11;
const INHERITED_ERROR: f64 = 1e-14;
const ABSOLUTE_ERROR: f64 = 1e-10;

/// How closely values must meet the model. All but the last want whole integers, exact bounds, and exact integer rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strictness {
    /// Up to the rounding of the sums.
    Exact,
    /// Up to the errors of a simplex method.
    Close,
    /// Good enough for a result: that, and the feasibility tolerance.
    Sound,
    /// As any working solver's raw answer does, with its integers a little off.
    Plausible,
}

impl Strictness {
    pub fn admits(self, variable: &Variable, value: f64) -> bool {
        let slack = if self == Self::Plausible { PLAUSIBLE * (1.0 + value.abs()) } else { 0.0 };
        let is_whole = !variable.integer || value == 0.0 || (value - value.round()).abs() <= slack;
        is_whole && (variable.lower - slack..=variable.upper + slack).contains(&value)
    }

    /// The error allowed in a value. Integers are exact, so a big coefficient on one excuses nothing.
    fn error(self, variable: &Variable, size: f64, largest: f64) -> f64 {
        match self {
            Self::Plausible => PLAUSIBLE * (size + 1.0) + ROUNDING * largest,
            _ if variable.integer => 4.0 * f64::EPSILON * size,
            Self::Exact => ROUNDING * (size + largest.min(1.0)) + INHERITED_ERROR * largest,
            Self::Close | Self::Sound => {
                OWN_ERROR * size + INHERITED_ERROR * largest + ABSOLUTE_ERROR * largest.min(1.0)
            }
        }
    }
}

/// A solution, ready to be held against the rows.
struct Evaluation {
    values: Vec<f64>,
    activities: Vec<f64>,
    /// Of the continuous values.
    largest: f64,
}

impl Instance {
    /// The name of a variable or a row whose bounds these nonzero values miss.
    pub fn violation(&self, values: impl Iterator<Item = (usize, f64)>, strictness: Strictness) -> Option<&str> {
        let evaluation = self.evaluate(values);
        let variables = &self.program.variables;
        // Nearly every value is plainly within its bounds, which needs no closer look.
        let is_plain = |(&value, &(lower, upper, is_integer)): (&f64, &(f64, f64, bool))| {
            (lower <= value) & (value <= upper) & (!is_integer | (value == 0.0) | (value == 1.0))
        };
        if !evaluation.values.iter().zip(&self.checks.domains).fold(true, |all, pair| all & is_plain(pair)) {
            let mut pairs = variables.iter().zip(&evaluation.values);
            if let Some((variable, _)) = pairs.find(|&(variable, &value)| !strictness.admits(variable, value)) {
                return Some(&variable.name);
            }
        }
        let is_broken = |pair: &[usize; 2]| pair.iter().all(|&column| evaluation.values[column] > 0.5);
        if let Some([column, _]) = self.checks.exclusive_pairs.iter().copied().find(is_broken) {
            return Some(&variables[column].name);
        }
        for (row, amount) in self.misses_at(&evaluation, strictness) {
            let is_allowed = strictness == Strictness::Sound
                && amount <= self.allowance(row, &evaluation) + self.noise(row, &evaluation, strictness)
                && row.terms.iter().any(|term| !self.program.variables[term.0].integer);
            if !is_allowed {
                return Some(&row.name);
            }
            self.checks.has_tolerated.store(true, Ordering::Relaxed);
        }
        None
    }

    /// Whether a solver's raw values, which may go on past the last column, are about feasible.
    pub fn is_plausible(&self, values: &[f64]) -> bool {
        let own = values.iter().copied().enumerate().take(self.program.variables.len());
        self.violation(own, Strictness::Plausible).is_none()
    }

    /// Whether any solution so far has needed the feasibility tolerance.
    pub fn has_tolerated(&self) -> bool {
        self.checks.has_tolerated.load(Ordering::Relaxed)
    }

    /// The rows that a solution misses by more than a solver's error, each with the amount.
    pub fn missed_rows(&self, values: impl Iterator<Item = (usize, f64)>) -> Vec<(&Constraint, f64)> {
        self.misses_at(&self.evaluate(values), Strictness::Close).collect()
    }

    fn evaluate(&self, nonzeros: impl Iterator<Item = (usize, f64)>) -> Evaluation {
        let mut values = vec![0.0; self.program.variables.len()];
        let mut activities = vec![0.0; self.program.constraints.len()];
        let mut largest: f64 = 0.0;
        nonzeros.for_each(|(column, value)| {
            values[column] = value;
            if !self.program.variables[column].integer {
                largest = largest.max(value.abs());
            }
            self.checks.columns[column].add_to(&mut activities, value);
        });
        Evaluation { values, activities, largest }
    }

    fn misses_at<'a>(&'a self, at: &Evaluation, strictness: Strictness) -> impl Iterator<Item = (&'a Constraint, f64)> {
        let least_error = ROUNDING * at.largest.min(1.0) + INHERITED_ERROR * at.largest;
        self.program.constraints.iter().enumerate().filter_map(move |(index, row)| {
            let amount = (row.lower - at.activities[index]).max(at.activities[index] - row.upper);
            let is_met = match &self.checks.integer_rows[index] {
                Some(exact) if strictness != Strictness::Plausible => exact.holds(&at.values),
                // Nearly every miss is a tight row's last digit, which needs no closer look.
                _ => amount <= least_error * self.checks.weights[index] || amount <= self.noise(row, at, strictness),
            };
            (!is_met).then_some((row, amount))
        })
    }

    /// The feasibility tolerance of a row. A continuous variable near 0 counts as a tenth, so that no row's is 0.
    fn allowance(&self, row: &Constraint, at: &Evaluation) -> f64 {
        let least =
            |column: usize| if self.program.variables[column].integer { 0.0 } else { at.largest.min(1.0) / 10.0 };
        let size =
            row.terms.iter().map(|&(column, value)| value.abs() * at.values[column].abs().max(least(column))).sum();
        allowed_miss(self.feasibility_tolerance, size)
    }

    /// How far a row may seem to be missed through errors alone.
    fn noise(&self, row: &Constraint, at: &Evaluation, strictness: Strictness) -> f64 {
        let error =
            |column: usize| strictness.error(&self.program.variables[column], at.values[column].abs(), at.largest);
        // What rounding left of a zero bound.
        let residue = ROUNDING * row.terms.iter().map(|term| term.1.abs()).reduce(f64::min).unwrap_or(1.0);
        row.terms.iter().map(|&(column, coefficient)| coefficient.abs() * error(column)).sum::<f64>() + residue
    }
}
