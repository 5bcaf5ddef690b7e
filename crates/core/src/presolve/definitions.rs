//! Objectives that are variables with defining rows, as GAMS and Pyomo users write them: `min z` with `z = c · x + k`.
//!
//! Such a row hides the objective's step, its scale and its constant. So the variable is replaced by its definition,
//! and so is each subtotal that this brings into the objective.

use std::collections::BTreeSet;

use nondom_simplex::allowed_miss;

use super::postsolve::{Definition, Step, coefficient};
use super::report::{PresolveReport, Reduction};
use crate::instance::{side_less, widen_if_exact};
use crate::model::{Constraint, Model, Variable};
use crate::numerics::ROUNDING;

impl Definition {
    /// Whether the other variables' bounds keep it within its own, from above if `sign` is 1 and from below if it is -1.
    fn implies_bound(&self, variables: &[Variable], sign: f64) -> bool {
        let furthest =
            |column: usize, sign: f64| if sign > 0.0 { variables[column].upper } else { variables[column].lower };
        let reach: f64 = self.terms.iter().map(|&(column, value)| value * furthest(column, sign * value)).sum();
        sign * (reach + self.constant) <= sign * furthest(self.column, sign)
    }

    /// Whether no terms can cancel. Otherwise a penalty on a small difference would become one on each large term.
    fn is_sum(&self, variables: &[Variable]) -> bool {
        let ends = self
            .terms
            .iter()
            .flat_map(|&(column, value)| [variables[column].lower, variables[column].upper].map(|bound| value * bound));
        let ends = ends.chain([self.constant]);
        ends.clone().all(|end| end >= 0.0) || ends.clone().all(|end| end <= 0.0)
    }

    /// Puts it in place of its column. Returns the constant that this adds.
    fn put_into(&self, terms: &mut Vec<(usize, f64)>) -> f64 {
        let factor = coefficient(terms, self.column);
        if factor == 0.0 {
            return 0.0;
        }
        let add = |own: f64, new: f64| Some(if (own + new).abs() > ROUNDING * own.abs() { own + new } else { 0.0 });
        if let Some(substituted) = self.substituted_in(terms, factor, add) {
            *terms = substituted;
        }
        factor * self.constant
    }
}

/// More than this many variables are no subtotals, and each substitution takes a pass over an objective.
const MOST_DEFINITIONS: usize = 500;

/// The model is linear and normalised.
pub(super) fn substitute(model: Model, tolerance: f64, steps: &mut Vec<Step>, report: &mut PresolveReport) -> Model {
    if model.continuous_objective().is_none() {
        return model;
    }
    let mut work = Substitution { rows_of: model.rows_of_columns(), model };
    let mut candidates = work.candidates(work.model.objectives.iter().flat_map(|objective| &objective.terms));
    while let Some(column) = candidates.pop_first().filter(|_| steps.len() < MOST_DEFINITIONS) {
        if let Some((row, definition)) = work.definition_of(column) {
            work.eliminate(row, &definition, tolerance);
            candidates.append(&mut work.candidates(&definition.terms));
            steps.push(Step::Defined(definition));
            report.count(Reduction::DefinedObjective);
        }
    }
    if !steps.is_empty() {
        work.model.constraints.retain(|row| row.lower.is_finite() || row.upper.is_finite());
    }
    work.model
}

struct Substitution {
    model: Model,
    /// The rows with a finite side that hold each column, and some that have held it.
    rows_of: Vec<Vec<usize>>,
}

impl Substitution {
    fn candidates<'a>(&self, terms: impl IntoIterator<Item = &'a (usize, f64)>) -> BTreeSet<usize> {
        let can_move = |variable: &Variable| !variable.integer && variable.lower < variable.upper;
        terms.into_iter().map(|term| term.0).filter(|&column| can_move(&self.model.variables[column])).collect()
    }

    fn rows_with(&self, column: usize) -> impl Iterator<Item = usize> + Clone {
        self.rows_of[column].iter().copied().filter(move |&index| {
            let row = &self.model.constraints[index];
            (row.lower.is_finite() || row.upper.is_finite()) && coefficient(&row.terms, column) != 0.0
        })
    }

    /// The row that defines a column, if the objectives want that column to follow it.
    fn definition_of(&self, column: usize) -> Option<(usize, Definition)> {
        let Model { variables, constraints, objectives, .. } = &self.model;
        let costs = objectives.iter().map(|objective| objective.sense.sign() * coefficient(&objective.terms, column));
        let wanted: Vec<f64> =
            [1.0, -1.0].into_iter().filter(|&sign| costs.clone().any(|cost| cost * sign < 0.0)).collect();
        let is_whole_objective =
            objectives.iter().any(|objective| matches!(objective.terms[..], [(only, _)] if only == column));

        let rows = self.rows_with(column);
        let equalities: Vec<usize> =
            rows.clone().filter(|&row| constraints[row].lower == constraints[row].upper).take(2).collect();
        let (row, side) = match (&equalities[..], &wanted[..]) {
            (_, []) => return None,
            (&[row], _) => {
                // A whole objective may be bounded in other rows too. For any other variable, the terms would pile up.
                let is_alone = rows.clone().all(|other| other == row || constraints[other].terms.len() == 1);
                (is_whole_objective || is_alone).then_some((row, constraints[row].upper))?
            }
            // `z >= c · x` holds with equality at every nondominated point.
            ([], &[sign]) if rows.clone().count() == 1 => {
                let row = rows.clone().next()?;
                let rises = sign * coefficient(&constraints[row].terms, column) > 0.0;
                let Constraint { lower, upper, .. } = constraints[row];
                let (side, other) = if rises { (upper, lower) } else { (lower, upper) };
                other.is_infinite().then_some((row, side))?
            }
            _ => return None,
        };
        // A variable that the objectives press against its own bound is a slack or a penalty, not a total.
        let definition = Definition::from_row(&constraints[row], column, side);
        let is_free =
            |sign: f64| if sign > 0.0 { variables[column].upper } else { variables[column].lower }.is_infinite();
        let is_total =
            |&sign: &f64| is_free(sign) || (definition.implies_bound(variables, sign) && definition.is_sum(variables));
        // A row with no other term is a bound, which may cross the variable's own by rounding.
        (!definition.terms.is_empty() && wanted.iter().all(is_total)).then_some((row, definition))
    }

    fn eliminate(&mut self, defining: usize, definition: &Definition, tolerance: f64) {
        let column = definition.column;
        for objective in &mut self.model.objectives {
            objective.constant += definition.put_into(&mut objective.terms);
        }
        for index in self.rows_with(column).filter(|&index| index != defining).collect::<Vec<usize>>() {
            let row = &mut self.model.constraints[index];
            let constant = definition.put_into(&mut row.terms);
            take_from_sides(row, constant, tolerance, &self.model.variables);
            for &(other, _) in &definition.terms {
                if !self.rows_of[other].contains(&index) {
                    self.rows_of[other].push(index);
                }
            }
        }

        // The defining row is left with those of the variable's bounds that nothing else implies.
        let variables = &mut self.model.variables;
        let bound =
            |sign: f64, own: f64| if definition.implies_bound(variables, sign) { sign * f64::INFINITY } else { own };
        let row = &mut self.model.constraints[defining];
        let tolerance = tolerance / coefficient(&row.terms, column).abs().max(1.0);
        row.lower = bound(-1.0, variables[column].lower);
        row.upper = bound(1.0, variables[column].upper);
        row.terms.clone_from(&definition.terms);
        take_from_sides(row, definition.constant, tolerance, variables);
        variables[column].lower = 0.0;
        variables[column].upper = 0.0;
    }
}

/// For a row that has lost a continuous variable. If only integers are left it becomes exact, so it takes its tolerance now.
fn take_from_sides(row: &mut Constraint, constant: f64, tolerance: f64, variables: &[Variable]) {
    let is_exact = row.terms.iter().all(|term| variables[term.0].integer);
    let outwards = if row.lower == row.upper && !is_exact { 0.0 } else { 1.0 };
    row.lower = side_less(row.lower, constant, -outwards);
    row.upper = side_less(row.upper, constant, outwards);
    widen_if_exact(row, variables, |side| allowed_miss(tolerance, (side + constant).abs()) / 2.0);
}
