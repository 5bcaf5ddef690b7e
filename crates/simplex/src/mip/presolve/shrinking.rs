//! Takes out of the matrix what probing has made idle: integers that are fixed at 0, and rows that the bounds meet.
//! Both keep their numbers and have no entries, so that they cost a pivot nothing.

use std::sync::Arc;

use super::Structure;
use crate::problem::{Problem, Row};
use crate::rounding::ROUNDING;

/// The linear program is loaded again only to lose one of so many entries.
const WORTH_ONE_IN: usize = 20;

impl Structure {
    pub(super) fn shrink(&mut self) {
        let problem = &*self.problem;
        let rows = problem.rows.iter().map(|row| match is_redundant(problem, row) {
            true => Row { lower: f64::NEG_INFINITY, upper: f64::INFINITY, terms: Vec::new(), ..*row },
            false => {
                let is_idle = |column: usize| problem.columns[column].integer && problem.is_always_zero(column);
                Row { terms: row.terms.iter().copied().filter(|term| !is_idle(term.0)).collect(), ..*row }
            }
        });
        let rows: Vec<Row> = rows.collect();
        let (before, after) = (problem.nonzeros(), rows.iter().map(|row| row.terms.len()).sum::<usize>());
        if before - after > before / WORTH_ONE_IN {
            Arc::make_mut(&mut self.problem).rows = rows;
            self.by_column = self.problem.by_column();
            self.is_changed = true;
        }
    }
}

/// A cap on an objective may move, so it never is.
fn is_redundant(problem: &Problem, row: &Row) -> bool {
    let (mut least, mut greatest, mut size) = (0.0, 0.0, 0.0);
    for &(column, value) in &row.terms {
        let ends = [problem.columns[column].lower, problem.columns[column].upper].map(|bound| value * bound);
        least += ends[0].min(ends[1]);
        greatest += ends[0].max(ends[1]);
        size += ends.into_iter().filter(|end| end.is_finite()).map(f64::abs).fold(0.0, f64::max);
    }
    let error = ROUNDING * size;
    row.tolerance.is_some() && least + error >= row.lower && greatest - error <= row.upper
}
