//! Bounds on continuous columns that depend on an integer, such as `flow <= 100 open`.

use crate::mip::domain::Domain;
use crate::problem::Problem;

/// More bounds on one side of a column would take long to choose from.
const MOST_FOR_A_SIDE: usize = 16;

/// `slope * integer + constant`.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::mip) struct VariableBound {
    pub integer: usize,
    pub slope: f64,
    pub constant: f64,
}

impl VariableBound {
    pub fn at(&self, values: &[f64]) -> f64 {
        self.slope * values[self.integer] + self.constant
    }
}

#[derive(Clone)]
pub(in crate::mip) struct VariableBounds {
    /// The lower ones and the upper ones of each column.
    of_column: Vec<[Vec<VariableBound>; 2]>,
    /// The rows that say no more than one of these.
    rows: Vec<bool>,
}

impl VariableBounds {
    pub fn new(columns: usize) -> Self {
        Self { of_column: vec![Default::default(); columns], rows: Vec::new() }
    }

    pub fn of(&self, column: usize, is_upper: bool) -> &[VariableBound] {
        &self.of_column[column][usize::from(is_upper)]
    }

    pub fn is_row(&self, row: usize) -> bool {
        self.rows[row]
    }

    /// For a binary. Two bounds by the same one merge into the better at each of its values.
    pub fn add(&mut self, column: usize, is_upper: bool, bound: VariableBound) {
        let bounds = &mut self.of_column[column][usize::from(is_upper)];
        let better = if is_upper { f64::min } else { f64::max };
        if let Some(known) = bounds.iter_mut().find(|known| known.integer == bound.integer) {
            let at_one = better(known.slope + known.constant, bound.slope + bound.constant);
            known.constant = better(known.constant, bound.constant);
            known.slope = at_one - known.constant;
        } else if bounds.len() < MOST_FOR_A_SIDE {
            bounds.push(bound);
        }
    }

    /// Takes those that rows state: a continuous term, an integer one, and any that are fixed.
    pub fn add_rows(&mut self, problem: &Problem, domain: &Domain) {
        self.rows = vec![false; problem.rows.len()];
        for (index, row) in problem.rows.iter().enumerate() {
            let is_fixed = |column: usize| domain.lower[column] == 0.0 && domain.upper[column] == 0.0;
            let mut terms = row.terms.iter().copied().filter(|term| !is_fixed(term.0));
            let (Some(first), Some(second), None) = (terms.next(), terms.next(), terms.next()) else { continue };
            let ((column, own), (integer, other)) = match [first, second].map(|term| domain.is_integer(term.0)) {
                [false, true] => (first, second),
                [true, false] => (second, first),
                _ => continue,
            };
            if Some(column) == problem.parameter {
                continue;
            }
            self.rows[index] = true;
            for (limit, is_upper) in [(row.upper, own > 0.0), (row.lower, own < 0.0)] {
                let bound = VariableBound { integer, slope: -other / own, constant: limit / own };
                let is_binary = (domain.lower[integer], domain.upper[integer]) == (0.0, 1.0);
                let bounds = &mut self.of_column[column][usize::from(is_upper)];
                if limit.is_infinite() {
                    continue;
                }
                if is_binary && bounds.iter().any(|known| known.integer == integer) {
                    self.add(column, is_upper, bound);
                } else if bounds.len() < 2 * MOST_FOR_A_SIDE {
                    bounds.insert(0, bound);
                }
            }
        }
    }
}
