//! Makes an inequality safe to be a row. Every change to it relaxes it, or holds for all integer solutions.

use super::cut::Cut;
use super::relaxed::{Relaxed, Substitute};
use super::sum::Sum;
use crate::mip::domain::LARGEST_IMPLIED;
use crate::options::Technique;
use crate::problem::Row;
use crate::rounding::ROUNDING;

/// In the units of the linear program, no coefficient is smaller beside the largest.
const LEAST_COEFFICIENT: f64 = 1e-5;

/// A cut is violated by this many times what rounding and the rows' tolerances can explain.
const LEAST_CERTAINTY: f64 = 100.0;

/// The inequality `sum <= limit`, over columns alone.
pub(super) struct Draft {
    sum: Sum,
    limit: f64,
    /// A bound on the rounding error so far.
    error: f64,
    /// How far a solution that needs the feasibility tolerance may violate it.
    doubt: f64,
}

impl Draft {
    pub fn new(columns: usize) -> Self {
        Self { sum: Sum::new(columns), limit: 0.0, error: 0.0, doubt: 0.0 }
    }

    pub fn begin(&mut self, limit: f64, error: f64, doubt: f64) {
        self.sum.clear();
        (self.limit, self.error, self.doubt) = (limit, error, doubt);
    }

    /// Adds a multiple of the slack between a variable and its bound.
    pub fn add_slack(&mut self, relaxed: &Relaxed<'_>, variable: usize, substitute: Substitute, coefficient: f64) {
        let signed = if substitute.is_upper { -coefficient } else { coefficient };
        match variable.checked_sub(relaxed.columns) {
            Some(row) => {
                relaxed.rows[row].terms.iter().for_each(|&(column, value)| self.sum.add(column, signed * value))
            }
            None => self.sum.add(variable, signed),
        }
        self.sum.add(substitute.bound.integer, -signed * substitute.bound.slope);
        self.shift_limit(signed * substitute.bound.constant);
    }

    fn shift_limit(&mut self, change: f64) {
        self.limit += change;
        self.error += ROUNDING * change.abs();
    }

    /// The cut, if it is safe and clearly violated.
    pub fn finish(&mut self, relaxed: &Relaxed<'_>, kind: Technique) -> Option<Cut> {
        let mut terms = Vec::with_capacity(self.sum.len());
        let mut fixed_part = 0.0;
        for term in self.sum.terms() {
            self.error += ROUNDING * term.size * relaxed.reach(term.variable);
            match relaxed.bounds(term.variable) {
                (lower, upper) if lower == upper => fixed_part += term.coefficient * lower,
                _ => terms.push((term.variable, term.coefficient)),
            }
        }
        self.shift_limit(-fixed_part);
        self.clip_integers(relaxed, &mut terms);
        let largest = terms.iter().map(|&(column, value)| value.abs() * relaxed.units[column]).reduce(f64::max)?;
        for term in &mut terms {
            self.mend_if_tiny(relaxed, term, LEAST_COEFFICIENT * largest / relaxed.units[term.0])?;
        }
        terms.retain(|term| term.1 != 0.0);
        let violation = terms.iter().map(|&(column, value)| value * relaxed.values[column]).sum::<f64>() - self.limit;
        if !(violation > LEAST_CERTAINTY * (self.error + self.doubt) && self.error < 1e-7 * largest) {
            return None;
        }
        let scale = (-largest.log2().round()).exp2();
        terms.iter_mut().for_each(|term| term.1 *= scale);
        terms.sort_unstable_by_key(|term| term.0);
        let tolerance = Some(4.0 * scale * (self.doubt + self.error));
        let row = Row { lower: f64::NEG_INFINITY, upper: scale * (self.limit + self.error), terms, tolerance };
        Some(Cut::new(row, kind, &relaxed.units))
    }

    /// One step of an integer from its worst value need do no more than make the cut redundant.
    fn clip_integers(&mut self, relaxed: &Relaxed<'_>, terms: &mut [(usize, f64)]) {
        let worst = |(column, value): (usize, f64)| {
            let (lower, upper) = relaxed.bounds(column);
            if value > 0.0 { upper } else { lower }
        };
        let greatest = terms.iter().map(|&term| term.1 * worst(term));
        let error = self.error + ROUNDING * greatest.clone().map(f64::abs).sum::<f64>();
        let excess = greatest.sum::<f64>() - self.limit;
        if !(excess.is_finite() && excess > 1e6 * error) {
            return;
        }
        for term in terms.iter_mut().filter(|term| relaxed.is_integer(term.0) && term.1.abs() > 1.001 * excess) {
            let clipped = excess.copysign(term.1);
            self.shift_limit((clipped - term.1) * worst(*term));
            term.1 = clipped;
            self.error = self.error.max(error);
        }
    }

    /// Drops a coefficient below `least`, or else raises it to that, as the column's bounds allow.
    fn mend_if_tiny(&mut self, relaxed: &Relaxed<'_>, term: &mut (usize, f64), least: f64) -> Option<()> {
        if term.1.abs() >= least {
            return Some(());
        }
        let (lower, upper) = relaxed.bounds(term.0);
        let (best, worst) = if term.1 > 0.0 { (lower, upper) } else { (upper, lower) };
        let value = relaxed.values[term.0];
        let options = [(0.0, best), (least.copysign(term.1), worst)].into_iter();
        let loss =
            |&(new, bound): &(f64, f64)| ((new - term.1) * (bound - value)).abs() + new.abs() * relaxed.units[term.0];
        let (new, bound) =
            options.filter(|option| option.1.abs() <= LARGEST_IMPLIED).min_by(|a, b| loss(a).total_cmp(&loss(b)))?;
        self.shift_limit((new - term.1) * bound);
        term.1 = new;
        Some(())
    }
}
