//! Rows which say that at least one of some binaries is on, or off. Covering models have little else.
//!
//! Reference: N. Eén and A. Biere, "Effective preprocessing in SAT through variable and clause elimination", SAT 2005,
//! for subsumption by signatures.

use std::collections::HashMap;

use super::{LARGEST_WHOLE, Reducer};
use crate::instance::is_typed;
use crate::numerics::{DATA, tidy};
use crate::presolve::postsolve::Step;
use crate::presolve::report::Reduction;

/// The search for dominated rows compares at most so many pairs for each term of a clause.
const PAIRS_FOR_A_TERM: usize = 200;

/// Twice a column, and one more if it is the value 0 that meets the row.
type Literal = usize;

struct Clause {
    row: usize,
    /// Rising.
    literals: Vec<Literal>,
    /// A bit for each literal, so that a subset's bits are a subset.
    signature: u128,
}

impl Clause {
    fn implies(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.literals.iter().all(|literal| other.literals.binary_search(literal).is_ok())
    }
}

impl Reducer<'_> {
    pub(super) fn reduce_clauses(&mut self) {
        let clauses = (0..self.model.constraints.len()).filter_map(|row| self.clause(row)).collect();
        let left = self.remove_dominated(clauses);
        self.join_equal_indicators(&left);
    }

    fn clause(&self, row: usize) -> Option<Clause> {
        let own = &self.model.constraints[row];
        let (sign, side) = match (own.lower.is_finite(), own.upper.is_finite()) {
            (true, false) => (1.0, own.lower),
            (false, true) => (-1.0, -own.upper),
            _ => return None,
        };
        let literal = |&(column, value): &(usize, f64)| {
            let is_binary = self.is_integer(column) && self.bounds(column) == (0.0, 1.0);
            (is_binary && value.abs() == 1.0).then_some(2 * column + usize::from(sign * value < 0.0))
        };
        let literals: Vec<Literal> = own.terms.iter().map(literal).collect::<Option<_>>()?;
        let negated = literals.iter().filter(|&literal| literal % 2 == 1).count();
        let signature = literals.iter().fold(0, |bits, literal| bits | 1 << (literal / 2 % 128));
        (literals.len() > 1 && side == 1.0 - negated as f64).then_some(Clause { row, literals, signature })
    }

    /// Removes each clause that has all the literals of another. Returns the rest.
    fn remove_dominated(&mut self, mut clauses: Vec<Clause>) -> Vec<Clause> {
        clauses.sort_by_key(|clause| clause.literals.len());
        let mut holders = vec![Vec::new(); 2 * self.model.variables.len()];
        for (index, clause) in clauses.iter().enumerate() {
            clause.literals.iter().for_each(|&literal| holders[literal].push(index));
        }
        let mut pairs_left = PAIRS_FOR_A_TERM * holders.iter().map(Vec::len).sum::<usize>();
        let mut is_dominated = vec![false; clauses.len()];
        for (index, clause) in clauses.iter().enumerate() {
            let rarest = clause.literals.iter().map(|&literal| &holders[literal]).min_by_key(|list| list.len());
            let Some(rarest) = rarest.filter(|list| !is_dominated[index] && list.len() <= pairs_left) else { continue };
            pairs_left -= rarest.len();
            for &other in rarest.iter().filter(|&&other| other > index) {
                if !is_dominated[other] && clause.implies(&clauses[other]) {
                    is_dominated[other] = true;
                    self.remove_row(clauses[other].row);
                    self.report.count(Reduction::DominatedRow);
                }
            }
        }
        clauses.into_iter().zip(is_dominated).filter(|pair| !pair.1).map(|pair| pair.0).collect()
    }

    /// Two indicators whose clauses are otherwise the same can be equal at every nondominated point.
    fn join_equal_indicators(&mut self, clauses: &[Clause]) {
        let mut first_with = HashMap::new();
        for clause in clauses {
            let Some(&own) = clause.literals.iter().find(|&&literal| self.is_indicator(literal)) else { continue };
            let others: Vec<Literal> = clause.literals.iter().copied().filter(|&literal| literal != own).collect();
            let column = own / 2;
            let kept = *first_with.entry((own % 2, others)).or_insert(column);
            let sums: Option<Vec<f64>> = self.costs.iter().map(|costs| exact_sum(costs[kept], costs[column])).collect();
            let Some(sums) = sums.filter(|_| kept != column) else { continue };
            for (costs, sum) in self.costs.iter_mut().zip(sums) {
                (costs[kept], costs[column]) = (sum, 0.0);
            }
            self.remove_row(clause.row);
            self.set_bounds(column, 0.0, 0.0);
            self.steps.push(Step::Copy { column, original: kept });
            self.report.count(Reduction::EqualIndicator);
        }
    }

    /// Whether a literal is in one row and improves no objective, so that it need hold only if nothing else meets that row.
    fn is_indicator(&self, literal: Literal) -> bool {
        let (column, sign) = (literal / 2, if literal.is_multiple_of(2) { 1.0 } else { -1.0 });
        let rows = self.rows_of[column].iter().filter(|&&row| !self.model.constraints[row].terms.is_empty());
        self.costs.iter().all(|costs| sign * costs[column] >= 0.0) && rows.take(2).count() == 1
    }
}

/// Of two costs of one sign. `None` if it would lose a digit, and with that the objective's step.
fn exact_sum(a: f64, b: f64) -> Option<f64> {
    let sum = a + b;
    if a == 0.0 || b == 0.0 || (a.fract() == 0.0 && b.fract() == 0.0 && sum.abs() < LARGEST_WHOLE) {
        return Some(sum);
    }
    let is_short = [a, b, tidy(sum)].into_iter().all(is_typed);
    (is_short && a.abs().min(b.abs()) > DATA * sum.abs()).then(|| tidy(sum))
}
