//! Fixed columns, slacks, and dual fixing. What rests on the costs must hold for every objective at once.

use super::{LARGEST_WHOLE, Reducer, shifted_bounds, shifted_side};
use crate::instance::{is_typed, side_less};
use crate::presolve::postsolve::Step;
use crate::presolve::report::Reduction;

/// A variable that no objective presses is not sent to a bound this large: it would swamp the others in its rows.
const FAR_BOUND: f64 = 1e6;

/// Each step keeps a copy of its row. That of an inequality may have many slacks, so it must be no longer than this.
const LONGEST_COPIED_ROW: usize = 100;

impl Reducer<'_> {
    pub(super) fn reduce_columns(&mut self) {
        for column in 0..self.model.variables.len() {
            let (lower, upper) = self.bounds(column);
            if lower > upper || (lower == upper && self.rows_of[column].is_empty()) {
                continue;
            }
            let entries = self.entries(column);
            if lower < upper && !self.fix_dually(column, &entries) {
                if let [(row, value)] = entries[..] {
                    self.fold_slack(column, row, value);
                }
            } else {
                self.remove_fixed(column, &entries);
            }
        }
    }

    /// Takes a fixed column out of each row that loses nothing by it. The objectives keep it.
    fn remove_fixed(&mut self, column: usize, entries: &[(usize, f64)]) {
        let value = self.bounds(column).0;
        let mut has_left = false;
        for &(row, entry) in entries {
            let own = &self.model.constraints[row];
            let is_whole =
                |number: f64| number.is_infinite() || (number.fract() == 0.0 && number.abs() < LARGEST_WHOLE);
            let bounds = if self.has_other_continuous(row, column) {
                shifted_bounds(own, entry * value)
            } else {
                let is_exact = value == 0.0 || [entry, entry * value, own.lower, own.upper].into_iter().all(is_whole);
                let keeps_its_kind =
                    self.is_integer(column) || own.terms.iter().all(|term| term.0 == column || is_whole(term.1));
                (is_exact && keeps_its_kind && own.terms.len() > 1)
                    .then_some((own.lower - entry * value, own.upper - entry * value))
            };
            if let (Some((lower, upper)), Ok(at)) = (bounds, own.terms.binary_search_by_key(&column, |term| term.0)) {
                let own = self.row_mut(row);
                own.terms.remove(at);
                (own.lower, own.upper) = (lower, upper);
                has_left = true;
            }
        }
        if has_left {
            self.report.count(Reduction::FixedColumn);
        }
    }

    /// Sends a column as far as it goes in a direction that worsens no objective and no row. Returns whether it did.
    fn fix_dually(&mut self, column: usize, entries: &[(usize, f64)]) -> bool {
        let (lower, upper) = self.bounds(column);
        let is_open = |sign: f64| {
            let is_unlocked = |&(row, value): &(usize, f64)| {
                let own = &self.model.constraints[row];
                if value * sign > 0.0 { own.upper } else { own.lower }.is_infinite()
            };
            self.costs.iter().all(|costs| costs[column] * sign <= 0.0) && entries.iter().all(is_unlocked)
        };
        let has_cost = self.has_cost(column);
        let target = match (is_open(-1.0), is_open(1.0)) {
            (true, true) => 0f64.clamp(lower, upper),
            (true, false) => lower,
            (false, true) => upper,
            (false, false) => return false,
        };
        if target.is_finite() && (has_cost || target.abs() <= FAR_BOUND) {
            self.set_bounds(column, target, target);
        } else if target.is_infinite() && !has_cost && !self.is_integer(column) {
            // It can meet all its rows, whatever the other variables are.
            let rows = entries.iter().map(|&(row, _)| self.remove_row(row)).collect();
            self.steps.push(Step::Slack { column, bounds: (lower, upper), rows });
            self.set_bounds(column, 0.0, 0.0);
        } else {
            return false;
        }
        self.report.count(Reduction::DualFixing);
        true
    }

    /// A continuous column in one row and no objective only widens that row.
    fn fold_slack(&mut self, column: usize, row: usize, value: f64) {
        if self.is_integer(column) || self.has_cost(column) || !self.has_other_continuous(row, column) {
            return;
        }
        let own = &self.model.constraints[row];
        let [least, greatest] = self.term_range((column, value));
        // However nearly two short decimals cancel, their difference is known.
        let shifted = |side: f64, end: f64, outwards: f64| {
            let known = || (is_typed(side) && is_typed(end)).then(|| side_less(side, end, outwards));
            shifted_side(side, end, outwards).or_else(known)
        };
        let (Some(lower), Some(upper)) = (shifted(own.lower, greatest, -1.0), shifted(own.upper, least, 1.0)) else {
            return;
        };
        if own.lower > own.upper || (own.lower < own.upper && own.terms.len() > LONGEST_COPIED_ROW) {
            return;
        }
        self.steps.push(Step::Slack { column, bounds: self.bounds(column), rows: vec![own.clone()] });
        let own = self.row_mut(row);
        own.terms.retain(|term| term.0 != column);
        (own.lower, own.upper) = (lower, upper);
        self.set_bounds(column, 0.0, 0.0);
        self.report.count(Reduction::SlackColumn);
    }
}
