//! Sets each binary to 0 and to 1, and keeps what propagation finds: fixings, conflicts, implied bounds, and rows
//! that one of the values leaves slack.
//!
//! Reference: M. W. P. Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems",
//! ORSA Journal on Computing 6(4), 445–454, 1994.

use std::sync::Arc;

use super::{Literal, Structure, VariableBound};
use crate::mip::domain::{Domain, Empty, INTEGER_MARGIN};
use crate::rounding::ROUNDING;

/// A probe that implies more keeps only so many conflicts, and so many bounds.
const MOST_IMPLICATIONS: usize = 256;

/// A coefficient changes only by more than this share of itself, and keeps this share of its row's smallest.
const LEAST_CHANGE: f64 = 1e-3;

/// Longer rows gain little from a new coefficient.
const LONGEST_STRENGTHENED: usize = 64;

/// A column, and the bounds that a probe leaves it.
type Implied = Vec<(usize, f64, f64)>;

/// Gives `exact` the bounds of the integers that have changed in `tolerant` since a mark, and propagates them.
pub(super) fn follow(exact: &mut Domain, tolerant: &Domain, mark: usize) -> Result<(), Empty> {
    for column in tolerant.changes_since(mark).iter().map(|change| change.column) {
        if tolerant.is_integer(column) {
            exact.narrow(column, tolerant.lower[column], tolerant.upper[column])?;
        }
    }
    exact.propagate(f64::INFINITY)
}

fn implied_since(domain: &Domain, mark: usize, are_integers: bool) -> Implied {
    let mut columns: Vec<usize> = domain.changes_since(mark).iter().map(|change| change.column).collect();
    columns.retain(|&column| domain.is_integer(column) == are_integers);
    columns.sort_unstable();
    columns.dedup();
    columns.into_iter().map(|column| (column, domain.lower[column], domain.upper[column])).collect()
}

impl Structure {
    /// Tries both values of an integer, if it is a binary that is still free.
    pub(super) fn probe(&mut self, column: usize, tolerant: &mut Domain, exact: &mut Domain) -> Result<(), Empty> {
        if (tolerant.lower[column], tolerant.upper[column]) != (0.0, 1.0) {
            return Ok(());
        }
        let outcomes = [false, true].map(|value| self.try_value(Literal::new(column, value), tolerant, exact));
        let mark = tolerant.mark();
        match outcomes {
            [Err(Empty), Err(Empty)] => return Err(Empty),
            [Err(Empty), _] => tolerant.narrow(column, 1.0, 1.0)?,
            [_, Err(Empty)] => tolerant.narrow(column, 0.0, 0.0)?,
            [Ok(off), Ok(on)] => {
                for (other, lower, upper) in off {
                    if let Ok(index) = on.binary_search_by_key(&other, |implied| implied.0) {
                        tolerant.narrow(other, lower.min(on[index].1), upper.max(on[index].2))?;
                    }
                }
            }
        }
        tolerant.propagate(f64::INFINITY)?;
        let exact_mark = exact.mark();
        if follow(exact, tolerant, mark).is_err() {
            exact.undo_to(exact_mark);
        }
        Ok(())
    }

    /// Records what a value implies, and returns the bounds that it leaves the integers.
    fn try_value(&mut self, literal: Literal, tolerant: &mut Domain, exact: &mut Domain) -> Result<Implied, Empty> {
        let (mark, exact_mark) = (tolerant.mark(), exact.mark());
        let value = f64::from(literal.value());
        let outcome = tolerant.narrow(literal.column(), value, value).and_then(|()| tolerant.propagate(f64::INFINITY));
        let integers = implied_since(tolerant, mark, true);
        let mut continuous = Vec::new();
        if outcome.is_ok() && follow(exact, tolerant, mark).is_ok() {
            continuous = implied_since(exact, exact_mark, false);
            // No cut may rest on the parameter.
            continuous.retain(|implied| Some(implied.0) != self.problem.parameter);
            self.strengthen_rows(literal, exact);
        }
        tolerant.undo_to(mark);
        exact.undo_to(exact_mark);
        outcome?;

        let is_other_binary = |column: usize| {
            column != literal.column() && (tolerant.lower[column], tolerant.upper[column]) == (0.0, 1.0)
        };
        for &(column, lower, _) in integers.iter().filter(|implied| is_other_binary(implied.0)).take(MOST_IMPLICATIONS)
        {
            self.cliques.add_conflict(literal, Literal::new(column, lower == 0.0));
        }
        for &(column, lower, upper) in continuous.iter().take(MOST_IMPLICATIONS) {
            for (is_upper, implied, otherwise) in
                [(false, lower, exact.lower[column]), (true, upper, exact.upper[column])]
            {
                if implied != otherwise && otherwise.is_finite() {
                    let [at_zero, at_one] = if literal.value() { [otherwise, implied] } else { [implied, otherwise] };
                    let bound = VariableBound { integer: literal.column(), slope: at_one - at_zero, constant: at_zero };
                    self.variable_bounds.add(column, is_upper, bound);
                }
            }
        }
        Ok(integers)
    }

    /// Where the literal leaves a one-sided row of its column slack, that slack is added to the row when it is true.
    fn strengthen_rows(&mut self, literal: Literal, probed: &mut Domain) {
        for &(index, _) in self.by_column.line(literal.column()) {
            let row = &mut Arc::make_mut(&mut self.problem).rows[index];
            let (sign, limit) = match (row.lower.is_finite(), row.upper.is_finite()) {
                _ if row.terms.len() > LONGEST_STRENGTHENED => continue,
                (false, true) => (1.0, &mut row.upper),
                (true, false) => (-1.0, &mut row.lower),
                _ => continue,
            };
            probed.work += row.terms.len() as u64;
            let greatest = row.terms.iter().map(|&(column, value)| {
                sign * value * if sign * value > 0.0 { probed.upper[column] } else { probed.lower[column] }
            });
            let error = ROUNDING * (limit.abs() + greatest.clone().map(f64::abs).sum::<f64>());
            let slack = sign * *limit - greatest.sum::<f64>();
            let smallest = row.terms.iter().map(|term| term.1.abs()).fold(f64::INFINITY, f64::min);
            let Some(term) = row.terms.iter_mut().find(|term| term.0 == literal.column()) else { continue };
            // Whole numbers are summed exactly.
            let slack = if slack.fract() == 0.0 && error < 1e-3 { slack } else { slack - error };
            // A row of integers forgives no rounding in its new limit.
            let margin = if row.tolerance == Some(0.0) && term.1.fract() != 0.0 { error } else { 0.0 };
            let coefficient = term.1 + sign * if literal.value() { slack } else { -slack };
            let sizes = (LEAST_CHANGE * smallest).max(error / INTEGER_MARGIN)..(1.0 - LEAST_CHANGE) * term.1.abs();
            if slack > 0.0 && sizes.contains(&coefficient.abs()) {
                term.1 = coefficient;
                *limit -= if literal.value() { 0.0 } else { sign * (slack - margin) };
                self.is_changed = true;
            }
        }
    }
}
