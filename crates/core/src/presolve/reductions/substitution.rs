//! An equality eliminates one of its continuous variables: one of two, or one whose bounds are implied.

use super::{HARMLESS_CANCELLATION, Reducer, is_representable, shifted_bounds, shifted_side, sound_sum};
use crate::model::Constraint;
use crate::presolve::postsolve::{Definition, Step};
use crate::presolve::report::Reduction;

/// No coefficient of the equality is more than this many times the eliminated variable's, for it would magnify errors.
const LARGEST_RATIO: f64 = 100.0;

/// A cost this many times the objective's lower quartile is a penalty. Spread over large terms, it would drown the rest.
const PENALTY: f64 = 1e3;

/// A column with more entries is eliminated only by a doubleton.
const LONGEST_COLUMN: usize = 8;

/// The other terms of a row up to this length are summed afresh, which is exact where a difference would not be.
const SHORT_ROW: usize = 32;

/// A new coefficient stays within these, so that it is never taken for what rounding left of a zero.
const SMALLEST_ENTRY: f64 = 1e-9;
const LARGEST_ENTRY: f64 = 1e9;

impl Reducer<'_> {
    pub(super) fn substitute_columns(&mut self) {
        let penalties: Vec<f64> = self.costs.iter().map(|costs| PENALTY * lower_quartile(costs)).collect();
        for column in 0..self.model.variables.len() {
            let (lower, upper) = self.bounds(column);
            let is_penalty = self.costs.iter().zip(&penalties).any(|(costs, &least)| costs[column].abs() > least);
            if self.is_integer(column) || lower >= upper || is_penalty {
                continue;
            }
            let is_equality = |row: &Constraint| row.lower == row.upper && row.terms.len() > 1;
            if self.rows_of[column].iter().any(|&row| is_equality(&self.model.constraints[row])) {
                let entries = self.entries(column);
                let mut equalities = entries.clone();
                equalities.retain(|entry| is_equality(&self.model.constraints[entry.0]));
                equalities.sort_by_key(|entry| self.model.constraints[entry.0].terms.len());
                _ = equalities.into_iter().take(LONGEST_COLUMN).any(|pivot| self.substitute(column, pivot, &entries));
            }
        }
    }

    /// Returns whether the column is gone.
    fn substitute(&mut self, column: usize, (row, pivot): (usize, f64), entries: &[(usize, f64)]) -> bool {
        let length = self.model.constraints[row].terms.len();
        let is_doubleton = length == 2;
        let adds_fill = (length - 1) * (entries.len() - 1) >= length + entries.len();
        if !is_doubleton && (adds_fill || entries.len() > LONGEST_COLUMN) {
            return false;
        }
        let is_free = self.is_implied_free(column, entries);
        let own = &self.model.constraints[row];
        if !(is_free || is_doubleton) || own.terms.iter().any(|term| term.1.abs() > LARGEST_RATIO * pivot.abs()) {
            return false;
        }
        let definition = Definition::from_row(own, column, own.upper);
        let partner = if is_free { None } else { self.partner_bounds(&definition) };
        let others = entries.iter().filter(|entry| entry.0 != row);
        let rows: Option<Vec<_>> = others.map(|&(other, factor)| self.rewritten(other, factor, &definition)).collect();
        let Some(rows) = rows.filter(|_| is_free || partner.is_some()) else { return false };

        self.remove_row(row);
        for (index, rewritten) in rows {
            *self.row_mut(index) = rewritten;
            definition.terms.iter().for_each(|term| self.rows_of[term.0].push(index));
        }
        self.spread_costs(&definition);
        if let Some((other, lower, upper)) = partner {
            self.set_bounds(other, lower, upper);
        }
        self.set_bounds(column, 0.0, 0.0);
        self.steps.push(Step::Defined(definition));
        self.report.count(if is_doubleton { Reduction::DoubletonRow } else { Reduction::FreeColumn });
        true
    }

    /// Whether the rows, with the other variables' bounds, keep a column within its own.
    fn is_implied_free(&mut self, column: usize, entries: &[(usize, f64)]) -> bool {
        let (lower, upper) = self.bounds(column);
        let (mut least, mut greatest) = (f64::NEG_INFINITY, f64::INFINITY);
        for &(row, value) in entries.iter().take(LONGEST_COLUMN) {
            if least >= lower && greatest <= upper {
                break;
            }
            let rest = self.rest_of(row, column, value);
            let own = &self.model.constraints[row];
            let ends = [(own.lower - rest[1]) / value, (own.upper - rest[0]) / value];
            least = least.max(ends[usize::from(value < 0.0)]);
            greatest = greatest.min(ends[usize::from(value > 0.0)]);
        }
        least >= lower && greatest <= upper
    }

    /// Bounds on the other terms of a row.
    fn rest_of(&mut self, row: usize, column: usize, value: f64) -> [f64; 2] {
        let terms = &self.model.constraints[row].terms;
        if terms.len() <= SHORT_ROW {
            let rest = self.activity_of(terms.iter().copied().filter(|term| term.0 != column));
            return [rest.at(0), rest.at(1)];
        }
        let mut activity = self.activity(row);
        let own = self.term_range((column, value));
        [0, 1].map(|end| {
            if own[end].is_infinite() {
                activity.0[end].1 -= 1;
                return activity.at(end);
            }
            activity.at(end) - own[end] + [-4.0, 4.0][end] * f64::EPSILON * own[end].abs()
        })
    }

    /// The other variable of a doubleton, with the bounds of both. `None` if it is an integer, or they cross.
    fn partner_bounds(&self, definition: &Definition) -> Option<(usize, f64, f64)> {
        let [(other, factor)] = definition.terms[..] else { return None };
        let (own_lower, own_upper) = self.bounds(definition.column);
        let ends = [
            shifted_side(own_lower, definition.constant, -1.0)? / factor,
            shifted_side(own_upper, definition.constant, 1.0)? / factor,
        ];
        let (lower, upper) = self.bounds(other);
        let (lower, upper) = (lower.max(ends[0].min(ends[1])), upper.min(ends[0].max(ends[1])));
        let is_sound = !self.is_integer(other) && lower <= upper && ends.into_iter().all(is_representable);
        is_sound.then_some((other, lower, upper))
    }

    /// A row with the definition in place of its column. `None` if that would cost it digits, or its tolerance.
    fn rewritten(&self, index: usize, factor: f64, definition: &Definition) -> Option<(usize, Constraint)> {
        let row = &self.model.constraints[index];
        let (lower, upper) = shifted_bounds(row, factor * definition.constant)?;
        let terms = definition.substituted_in(&row.terms, factor, sound_sum)?;
        // An equality cannot be widened by its error, and may come to fix a variable.
        let keeps_its_digits = lower < upper || upper == 0.0 || HARMLESS_CANCELLATION * upper.abs() >= row.upper.abs();
        let is_sound = keeps_its_digits
            && terms.iter().any(|term| !self.is_integer(term.0))
            && definition.terms.iter().all(|term| (SMALLEST_ENTRY..LARGEST_ENTRY).contains(&(factor * term.1).abs()))
            && [lower, upper].into_iter().all(is_representable);
        is_sound.then(|| (index, Constraint::new(row.name.clone(), lower, terms, upper)))
    }

    fn spread_costs(&mut self, definition: &Definition) {
        for (objective, costs) in self.model.objectives.iter_mut().zip(&mut self.costs) {
            let cost = std::mem::take(&mut costs[definition.column]);
            objective.constant += objective.sense.sign() * cost * definition.constant;
            for &(column, value) in definition.terms.iter().filter(|_| cost != 0.0) {
                costs[column] = sound_sum(costs[column], cost * value).unwrap_or(costs[column] + cost * value);
            }
        }
    }
}

/// Of the magnitudes that are not 0.
fn lower_quartile(costs: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = costs.iter().map(|cost| cost.abs()).filter(|&size| size > 0.0).collect();
    let at = sizes.len() / 4;
    if sizes.is_empty() { 0.0 } else { *sizes.select_nth_unstable_by(at, f64::total_cmp).1 }
}
