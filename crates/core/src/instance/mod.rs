//! A model as the algorithms see it: every objective minimised, scaled, and without its constant.

mod column;
mod conditioning;
mod feasibility;
mod levels;
mod objective;
mod point;
mod reading;
mod residues;
mod row_checks;
mod sides;
mod tolerances;
mod tracker;
mod weighted_costs;

use std::sync::Arc;

use nondom_simplex::{Problem, allowed_miss};

use crate::model::{Constraint, Model, Variable};
use crate::numerics::{DATA, ROUNDING};
pub(crate) use conditioning::Conditioning;
pub(crate) use feasibility::Strictness;
pub(crate) use levels::Level;
pub(crate) use objective::ScaledObjective;
pub(crate) use point::{Assignment, Point};
pub(crate) use reading::Reading;
use row_checks::RowChecks;
use sides::whole_steps;
pub(crate) use sides::{is_typed, settle_sides, side_less, widen_if_exact};
pub(crate) use tolerances::{Extent, Tolerances};
pub(crate) use tracker::Tracker;
pub(crate) use weighted_costs::WeightedCosts;

pub(crate) struct Instance {
    /// The variables and linear rows, normalised.
    pub program: Model,
    pub quadratic_rows: Vec<Constraint>,
    pub objectives: Vec<ScaledObjective>,
    /// The integer columns, in the order in which assignments list their values.
    pub integers: Vec<usize>,
    pub continuous: Vec<usize>,
    pub feasibility_tolerance: f64,
    pub tracker: Option<Arc<dyn Tracker>>,
    checks: RowChecks,
}

impl Instance {
    /// The model must be valid.
    pub fn new(model: &Model, feasibility_tolerance: f64) -> Self {
        let mut program = Reading::of(model, feasibility_tolerance).model;
        let objectives = std::mem::take(&mut program.objectives);
        let quadratic_rows = program.constraints.extract_if(.., |row| !row.products.is_empty()).collect();
        if program.variables.is_empty() {
            program.add_variable(Variable::continuous("zero", 0.0, 0.0));
        }
        for variable in &mut program.variables {
            settle_bounds(variable, feasibility_tolerance);
        }
        for row in &mut program.constraints {
            row.tolerance = row.size.is_none().then_some(feasibility_tolerance);
        }
        let objectives =
            objectives.iter().map(|objective| ScaledObjective::new(objective, &program.variables)).collect();
        let (integers, continuous) =
            (0..program.variables.len()).partition(|&column| program.variables[column].integer);
        let checks = RowChecks::new(&program);
        Self { objectives, integers, continuous, program, quadratic_rows, feasibility_tolerance, tracker: None, checks }
    }

    pub fn is_linear(&self) -> bool {
        self.quadratic_rows.is_empty() && self.objectives.iter().all(|objective| objective.products.is_empty())
    }

    /// For the kernel, with one objective to minimise.
    pub fn problem(&self, objective: usize) -> Problem {
        let mut problem = Problem::default();
        for (variable, &cost) in self.program.variables.iter().zip(&self.objectives[objective].costs) {
            problem.add_column(variable.lower, variable.upper, cost, variable.integer);
        }
        for row in &self.program.constraints {
            problem.add_row_within(row.lower, &row.terms, row.upper, row.tolerance);
            problem.expect_size(row.size);
        }
        self.program.exclusive_pairs().for_each(|pair| problem.add_exclusive_pair(pair));
        problem
    }

    /// For a backend: the same solutions, with big-M coefficients no larger than they must be.
    /// `None` if bounds cross, so that there is no solution.
    pub fn strengthened(&self) -> Option<Model> {
        self.program_of(self.problem(0).tightened())
    }

    /// The same with the rows as they are stated.
    pub fn as_stated(&self) -> Option<Model> {
        self.program_of(self.problem(0))
    }

    fn program_of(&self, problem: Problem) -> Option<Model> {
        let uncrossed = |lower: f64, upper: f64| {
            (lower <= upper || lower - upper <= ROUNDING * lower.abs().max(1.0)).then_some((lower.min(upper), upper))
        };
        let mut program = Model { general_constraints: self.program.general_constraints.clone(), ..Model::default() };
        for ((lower, upper), variable) in problem.column_bounds().zip(&self.program.variables) {
            let (lower, upper) = uncrossed(lower, upper)?;
            program.add_variable(Variable { name: String::new(), lower, upper, integer: variable.integer });
        }
        for ((lower, terms, upper), &Constraint { tolerance, size, .. }) in
            problem.into_rows().zip(&self.program.constraints)
        {
            let (lower, upper) = uncrossed(lower, upper)?;
            program.constraints.push(Constraint { tolerance, size, ..Constraint::new("", lower, terms, upper) });
        }
        Some(program)
    }

    /// Whether the bounds of its variables alone keep an objective from falling without limit.
    pub fn is_boxed(&self, objective: usize) -> bool {
        let variables = &self.program.variables;
        let mut terms = self.objectives[objective].terms.iter();
        terms.all(|&(column, cost)| {
            if cost > 0.0 { variables[column].lower } else { variables[column].upper }.is_finite()
        })
    }

    /// A value for every column, from the nonzero ones.
    pub fn dense(&self, values: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut dense = vec![0.0; self.program.variables.len()];
        values.for_each(|(column, value)| dense[column] = value);
        dense
    }
}

/// Rounds the bounds of an integer inwards.
pub(crate) fn round_integer_bounds(variable: &mut Variable) {
    if variable.integer {
        variable.lower = (whole_steps(variable.lower, 1.0) - DATA).ceil() + 0.0;
        variable.upper = (whole_steps(variable.upper, 1.0) + DATA).floor();
    }
}

/// The same, and joins the bounds of another variable that cross within the tolerance.
fn settle_bounds(variable: &mut Variable, tolerance: f64) {
    round_integer_bounds(variable);
    if variable.has_rounded_bounds(tolerance) {
        variable.lower = variable.upper;
    }
}

impl Variable {
    /// Whether it is continuous, and its bounds cross within the tolerance.
    fn has_rounded_bounds(&self, tolerance: f64) -> bool {
        let crossing = self.lower - self.upper;
        !self.integer && crossing > 0.0 && crossing <= allowed_miss(tolerance, self.lower.abs())
    }
}
