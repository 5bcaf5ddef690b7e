//! A basis from a known optimum.

use super::thresholds::ROUGH_TOLERANCE;
use super::{Basis, Lp, Outcome, Status};
use crate::halt::Halt;
use crate::problem::Problem;

/// Solvers meet their rows and their optimum to about this share of the size of the terms.
const ACCURACY: f64 = 1e-9;

/// Inside a face, the columns that lie between their bounds depend on each other. Until a basis of them gives the point
/// back, more are left out, at their values, by asking for larger pivots.
const LEAST_PIVOTS: [f64; 3] = [1e-6, 1e-3, 1e-1];

/// A variable or a row, with what says whether it is basic.
struct Guess {
    status: Status,
    /// Its reduced cost, as a share of the size of that sum.
    cost: f64,
}

impl Guess {
    fn new(value: f64, size: f64, (lower, upper): (f64, f64), cost: f64) -> Self {
        let is_at = |bound: f64| (value - bound).abs() <= ACCURACY * size.max(1.0);
        let status = match (is_at(lower), is_at(upper)) {
            (true, _) => Status::Low,
            (_, true) => Status::High,
            _ => Status::Basic,
        };
        Self { status, cost }
    }
}

impl Basis {
    /// What lies between its bounds is basic. With a dual for each row, so are enough of those with no reduced cost.
    pub(crate) fn near(problem: &Problem, values: &[f64], duals: &[f64]) -> Self {
        let mut costs: Vec<(f64, f64)> =
            problem.columns.iter().map(|column| (column.cost, column.cost.abs())).collect();
        let mut guesses = Vec::with_capacity(values.len() + duals.len());
        for (row, &dual) in problem.rows.iter().zip(duals.iter().chain(std::iter::repeat(&0.0))) {
            let terms = row.terms.iter().map(|&(column, entry)| entry * values[column]);
            let size = terms.clone().map(f64::abs).sum();
            guesses.push(Guess::new(terms.sum(), size, (row.lower, row.upper), f64::from(dual != 0.0)));
            for &(column, entry) in &row.terms {
                costs[column] = (costs[column].0 - dual * entry, costs[column].1 + (dual * entry).abs());
            }
        }
        for ((column, &value), (cost, size)) in problem.columns.iter().zip(values).zip(costs) {
            let cost = cost.abs() / size.max(f64::MIN_POSITIVE);
            guesses.push(Guess::new(value, value.abs(), (column.lower, column.upper), cost));
        }

        // Columns go first: a basis that they cannot fill is filled with rows anyway.
        let missing = duals.len().saturating_sub(guesses.iter().filter(|guess| guess.status == Status::Basic).count());
        let degenerate =
            guesses.iter_mut().rev().filter(|guess| guess.status != Status::Basic && guess.cost <= ACCURACY);
        for guess in degenerate.take(missing) {
            guess.status = Status::Basic;
        }
        let mut rows: Vec<Status> = guesses.into_iter().map(|guess| guess.status).collect();
        let columns = rows.split_off(problem.rows.len());
        Self { columns, rows }
    }
}

impl Lp {
    /// Solves the problem that it has loaded, from a value for each column that is optimal or all but optimal.
    pub fn solve_near(&mut self, problem: &Problem, values: &[f64]) -> Result<Outcome, Halt> {
        let guess = Basis::near(problem, values, &[]);
        for singular in LEAST_PIVOTS {
            let basic = self.place_as_in(&guess);
            self.rebuild_with_pivots_over(singular, &basic)?;
            for (column, value) in values.iter().enumerate().filter(|own| guess.columns[own.0] == Status::Basic) {
                let variable = self.variable(column);
                self.state.value[variable] = value / self.matrix.unit[variable];
            }
            self.refresh()?;
            if (0..self.matrix.size()).all(|variable| self.state.violation(variable) <= ROUGH_TOLERANCE) {
                break;
            }
        }
        self.change_costs(&problem.columns.iter().map(|column| column.cost).collect::<Vec<f64>>())
    }
}
