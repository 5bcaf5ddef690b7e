//! Strengthens a relaxation without changing its integer solutions, rows or columns.

use crate::mip::domain::{INTEGER_MARGIN, LARGEST_IMPLIED};
use crate::problem::{Problem, Row};
use crate::rounding::{BOUND_SLACK, ROUNDING};

const PASSES: usize = 4;

impl Problem {
    /// The same integer solutions with a tighter relaxation: bounds are rounded to what integers can reach, and big-M
    /// coefficients shrunk to what the other rows allow.
    #[must_use]
    pub fn tightened(&self) -> Self {
        let mut tight = self.clone();
        for column in tight.columns.iter_mut().filter(|column| column.integer) {
            (column.lower, column.upper) = round_inwards(column.lower, column.upper, 1.0);
        }
        for (row, original) in tight.rows.iter_mut().zip(&self.rows) {
            if let Some(step) = self.step_of(&original.terms) {
                (row.lower, row.upper) = round_inwards(row.lower, row.upper, step);
            }
        }
        let mut domains: Vec<Domain> = (tight.columns.iter())
            .map(|column| Domain { lower: column.lower, upper: column.upper, integer: column.integer })
            .collect();
        let fixed_rows = |row: &&mut Row| row.terms.iter().all(|&(column, _)| Some(column) != self.parameter);
        for _ in 0..PASSES {
            let mut changed = false;
            for row in tight.rows.iter_mut().filter(fixed_rows) {
                changed |=
                    imply_bounds(row, 1.0, row.upper, &mut domains) | imply_bounds(row, -1.0, -row.lower, &mut domains);
            }
            if !changed {
                break;
            }
        }
        tight.rows.iter_mut().filter(fixed_rows).for_each(|row| shrink_coefficients(row, &domains));
        // Implied bounds on continuous columns would only add degenerate vertices.
        for (column, domain) in tight.columns.iter_mut().zip(domains).filter(|(column, _)| column.integer) {
            column.lower = domain.lower;
            column.upper = domain.upper;
        }
        tight
    }
}

fn round_inwards(lower: f64, upper: f64, step: f64) -> (f64, f64) {
    let down = |bound: f64| {
        let steps = bound / step;
        (steps + BOUND_SLACK + ROUNDING * steps.abs()).floor() * step
    };
    (-down(-lower), down(upper))
}

/// Bounds that every solution meets.
struct Domain {
    lower: f64,
    upper: f64,
    integer: bool,
}

impl Domain {
    /// The value at which a term with this coefficient is least.
    fn least_at(&self, coefficient: f64) -> f64 {
        if coefficient > 0.0 { self.lower } else { self.upper }
    }
}

/// The least value of `sign * terms`, apart from its infinite terms.
struct LeastActivity {
    finite: f64,
    infinite_terms: usize,
    magnitude: f64,
}

impl LeastActivity {
    fn of(row: &Row, sign: f64, domains: &[Domain]) -> Self {
        let mut least = Self { finite: 0.0, infinite_terms: 0, magnitude: 0.0 };
        for &(column, value) in &row.terms {
            let term = sign * value * domains[column].least_at(sign * value);
            if term.is_finite() {
                least.finite += term;
                least.magnitude += term.abs();
            } else {
                least.infinite_terms += 1;
            }
        }
        least
    }
}

/// Narrows the domains by `sign * terms <= limit`. Returns whether any changed.
fn imply_bounds(row: &Row, sign: f64, limit: f64, domains: &mut [Domain]) -> bool {
    if limit.is_infinite() {
        return false;
    }
    let least = LeastActivity::of(row, sign, domains);
    if least.infinite_terms > 1 {
        return false;
    }
    let room = limit - least.finite + ROUNDING * (limit.abs() + least.magnitude);
    let mut changed = false;
    for &(column, value) in &row.terms {
        let domain = &mut domains[column];
        let value = sign * value;
        let own = domain.least_at(value);
        let fits = value.abs() * (domain.upper - domain.lower) <= room;
        if fits || (own.is_finite() && least.infinite_terms > 0) {
            continue;
        }
        // The greatest value of the column times the sign of its coefficient.
        let mut reach = room / value.abs() + if own.is_finite() { own * value.signum() } else { 0.0 };
        if domain.integer {
            reach = (reach + INTEGER_MARGIN + row.tolerance.unwrap_or(0.0) / value.abs()).floor();
        } else if own.is_finite() {
            // A row that only its tolerance lets hold must not cross the bounds: each pass would magnify that.
            reach = reach.max(own * value.signum());
        }
        let bound = if value > 0.0 { &mut domain.upper } else { &mut domain.lower };
        if reach.abs() < LARGEST_IMPLIED && reach < *bound * value.signum() {
            *bound = reach * value.signum();
            changed = true;
        }
    }
    changed
}

/// If one step of an integer from its worst value makes a one-sided row redundant, a smaller coefficient does too.
fn shrink_coefficients(row: &mut Row, domains: &[Domain]) {
    let (sign, mut limit) = match (row.lower.is_finite(), row.upper.is_finite()) {
        (false, true) => (1.0, row.upper),
        (true, false) => (-1.0, -row.lower),
        _ => return,
    };
    let opposite = LeastActivity::of(row, -sign, domains);
    let error = ROUNDING * (limit.abs() + opposite.magnitude);
    let excess = -opposite.finite - limit + error;
    if opposite.infinite_terms > 0 || excess * INTEGER_MARGIN <= error {
        // The row is unbounded, redundant, or too close to redundant to tell.
        return;
    }
    // Any coefficient down to the excess is valid, and one far below the row's others would only hurt the scaling.
    let excess = excess.max(row.terms.iter().map(|term| term.1.abs()).fold(f64::INFINITY, f64::min) / 1024.0);
    for (column, value) in &mut row.terms {
        let domain = &domains[*column];
        if domain.integer && value.abs() > excess * (1.0 + INTEGER_MARGIN) {
            let worst = domain.least_at(-sign * *value);
            let shrunk = excess.copysign(*value);
            // What is left of the limit may be small beside the rounding of the old one, and a row of integers forgives none.
            let is_whole = [limit, *value, shrunk].iter().all(|number| number.fract() == 0.0);
            let is_exact = worst == 0.0 || is_whole || row.tolerance != Some(0.0);
            limit = (limit - sign * *value * worst) + sign * shrunk * worst + if is_exact { 0.0 } else { error };
            *value = shrunk;
        }
    }
    *if sign > 0.0 { &mut row.upper } else { &mut row.lower } = sign * limit;
}

#[cfg(test)]
mod tests {
    use super::*;

    const NONE: f64 = f64::INFINITY;

    #[test]
    fn a_big_m_shrinks_to_the_bound_that_another_row_implies() {
        let mut problem = Problem::default();
        let flow = problem.add_column(0.0, NONE, 0.0, false);
        let open = problem.add_column(0.0, 1.0, 0.0, true);
        problem.add_row(-NONE, &[(flow, 2.0)], 20.0);
        problem.add_row(-NONE, &[(flow, 1.0), (open, -1e9)], 0.0);
        problem.add_row(-1e6 - 4.0, &[(flow, -1.0), (open, -1e6)], NONE);
        let tight = problem.tightened();
        assert!((tight.rows[1].terms[1].1 + 10.0).abs() < 1e-9 && tight.rows[1].upper == 0.0);
        assert!((tight.rows[2].terms[1].1 + 6.0).abs() < 1e-6 && (tight.rows[2].lower + 10.0).abs() < 1e-6);
    }

    #[test]
    fn an_integer_row_is_rounded_to_its_step() {
        let mut problem = Problem::default();
        let terms = [2.0, -4.0].map(|value| (problem.add_column(-NONE, NONE, 0.0, true), value));
        problem.add_row(-0.5, &terms, 7.0);
        let row = &problem.tightened().rows[0];
        assert_eq!((row.lower, row.upper), (0.0, 6.0));
    }
}
