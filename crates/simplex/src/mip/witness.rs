//! Checks every cut and reduction against solutions that are known to be feasible. With none, it costs nothing.

use super::domain::{Conflict, Domain};
use super::presolve::{Literal, Structure};
use super::program::Program;
use super::separators::Cut;
use crate::options::{Technique, Techniques};
use crate::problem::{Problem, Row};

/// A witness meets its rows to this share of the size of their terms.
const ACCURACY: f64 = 1e-9;

#[derive(Clone, Default)]
pub(super) struct Witnesses {
    solutions: Vec<Vec<f64>>,
    /// For each technique, how often it has been checked.
    checks: [u64; Techniques::variant_count() as usize],
}

fn sum(terms: impl Iterator<Item = f64>) -> (f64, f64) {
    terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
}

fn holds(row: &Row, values: &[f64], slack: f64) -> bool {
    let (activity, size) = sum(row.terms.iter().map(|&(column, value)| value * values[column]));
    let slack = slack + ACCURACY * (1.0 + size);
    (row.lower - slack..=row.upper + slack).contains(&activity)
}

fn is_within(value: f64, lower: f64, upper: f64) -> bool {
    let slack = ACCURACY * (1.0 + value.abs());
    (lower - slack..=upper + slack).contains(&value)
}

impl Witnesses {
    /// Takes solutions that may lack the last of the problem's columns, the parameter.
    pub fn replace(&mut self, mut solutions: Vec<Vec<f64>>, problem: &Problem) {
        solutions.iter_mut().for_each(|values| values.resize(problem.columns.len(), 0.0));
        self.solutions = solutions;
    }

    pub fn checks_of(&self, technique: Technique) -> u64 {
        self.checks[technique as usize]
    }

    pub fn check_cut(&mut self, cut: &Cut) {
        self.checks[cut.kind as usize] += u64::from(!self.solutions.is_empty());
        for values in &self.solutions {
            let tolerance = cut.row.tolerance.unwrap_or(0.0);
            assert!(holds(&cut.row, values, tolerance), "{:?} removed {values:?} by {:?}", cut.kind, cut.row);
        }
    }

    /// `None` stands for a proof that there is no solution.
    pub fn check_presolve(&mut self, structure: Option<&Structure>) {
        assert!(structure.is_some() || self.solutions.is_empty(), "presolve removed every solution");
        let Some(structure) = structure.filter(|_| !self.solutions.is_empty()) else { return };
        self.checks[Technique::Probing as usize] += u64::from(structure.is_changed);
        let problem = &structure.problem;
        for values in &self.solutions {
            for (index, row) in problem.rows.iter().enumerate().filter(|row| Some(row.0) != problem.parametric_row()) {
                assert!(holds(row, values, 4.0 * structure.tolerance), "presolve's row {index} removed {values:?}");
            }
            for column in problem.integer_columns() {
                let value = values[column];
                assert!(
                    is_within(value, structure.lower[column], structure.upper[column]),
                    "presolve fixed {column} wrongly"
                );
                let mut conflicts = structure.cliques.neighbours(Literal::new(column, value == 1.0));
                assert!(
                    conflicts.all(|other| other.share(values) != 1.0),
                    "{column} has a false conflict in {values:?}"
                );
            }
        }
    }

    /// Those that are in a domain, and clearly under `height` in their costs and under the parameter's bound.
    pub fn inside(&self, domain: &Domain, problem: &Problem, costs: &[f64], height: f64) -> Vec<Vec<f64>> {
        let with_parameter = self.solutions.iter().cloned().map(|mut values| {
            if let Some((parameter, row)) = problem.parameter.zip(problem.parametric_row()) {
                let (activity, size) =
                    sum(problem.rows[row].terms.iter().map(|&(column, value)| value * values[column]));
                values[parameter] = (activity + ACCURACY * size).max(domain.upper[parameter]);
            }
            values
        });
        let is_inside = |values: &Vec<f64>| {
            let (cost, size) = sum(costs.iter().zip(values).map(|(cost, value)| cost * value));
            let mut bounds = domain.lower.iter().zip(&domain.upper).zip(values);
            cost + ACCURACY * size < height && bounds.all(|((lower, upper), value)| (lower..=upper).contains(&value))
        };
        with_parameter.filter(is_inside).collect()
    }

    /// Only the solutions that are clearly under its cutoff and its cap count, and that meet the rows which have moved.
    pub fn check_conflict(&mut self, conflict: &Conflict, program: &Program) {
        self.checks[Technique::Conflicts as usize] += u64::from(!self.solutions.is_empty());
        let problem = &program.problem;
        let activity =
            |row: usize, values: &[f64]| sum(problem.rows[row].terms.iter().map(|term| term.1 * values[term.0]));
        for mut values in self.solutions.iter().cloned() {
            if let Some((parameter, row)) = problem.parameter.zip(problem.parametric_row()) {
                let (least, size) = activity(row, &values);
                values[parameter] = least + ACCURACY * size;
            }
            let (cost, size) = sum(program.costs.iter().zip(&values).map(|(cost, value)| cost * value));
            let is_concerned = cost + ACCURACY * size < conflict.cutoff
                && program
                    .moved_rows
                    .iter()
                    .all(|&(row, lower, upper)| (lower..=upper).contains(&activity(row, &values).0));
            let is_removed = is_concerned && conflict.bounds.iter().all(|bound| bound.holds(&values, &values));
            assert!(!is_removed, "a conflict removed {values:?} by {conflict:?}");
        }
    }

    /// After propagation, with those that were inside before it.
    pub fn check_domain(&mut self, inside: &[Vec<f64>], domain: &Domain, is_alive: bool) {
        self.checks[Technique::Propagation as usize] += u64::from(!inside.is_empty());
        for values in inside {
            let mut bounds = domain.lower.iter().zip(&domain.upper).zip(values);
            let is_kept = is_alive && bounds.all(|((&lower, &upper), &value)| is_within(value, lower, upper));
            assert!(is_kept, "propagation removed {values:?}");
        }
    }
}
