//! Changes to a model that keep its whole front, and the way back to the user's variables.
//!
//! A presolved model has the same columns. One that is eliminated is fixed at 0, and gets its value afterwards.

mod definitions;
mod postsolve;
mod reductions;
mod report;
mod rounded_rows;
mod sums;

use std::borrow::Cow;

use crate::error::ModelError;
use crate::front::Solution;
use crate::instance::{Reading, round_integer_bounds};
use crate::model::{Model, Objective, Quantity};
use crate::numerics::DEFAULT_FEASIBILITY_TOLERANCE;
use crate::oracle::Limits;
use postsolve::Step;
pub use report::{PresolveReport, Reduction};
pub(crate) use rounded_rows::with_integer_rows_widened;
pub(crate) use sums::Sums;

/// What presolve would leave of a model, and by which reductions.
pub fn presolve(model: &Model) -> Result<PresolveReport, ModelError> {
    let plain = crate::reformulation::reformulate(model)?;
    Ok(Presolved::new(&plain, Depth::Reductions, DEFAULT_FEASIBILITY_TOLERANCE, &Limits::default())?.report)
}

/// How much is changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// For `verify`, which must not share a fault of presolve.
    Nothing,
    /// Objectives are replaced by their definitions, which show their steps and their constants.
    Definitions,
    /// That, and every reduction.
    Reductions,
}

pub(crate) struct Presolved<'a> {
    pub original: &'a Model,
    pub model: Cow<'a, Model>,
    pub report: PresolveReport,
    /// Each objective's constant and fixed variables, before any reduction.
    pub constants: Vec<f64>,
    /// Whether a side of the original stands for another number.
    pub has_moved_sides: bool,
    /// In the order of elimination.
    steps: Vec<Step>,
}

impl<'a> Presolved<'a> {
    pub fn new(original: &'a Model, depth: Depth, tolerance: f64, limits: &Limits) -> Result<Self, ModelError> {
        original.validate()?;
        let reading = Reading::of(original, tolerance);
        reading.warn(tolerance);
        let mut presolved = Self {
            original,
            model: Cow::Borrowed(original),
            report: PresolveReport::default(),
            constants: constants(original),
            has_moved_sides: reading.has_moved_sides,
            steps: Vec::new(),
        };
        if original.quadratic_part().is_none() && depth != Depth::Nothing {
            let mut model =
                definitions::substitute(reading.model, tolerance, &mut presolved.steps, &mut presolved.report);
            presolved.constants = constants(&model);
            // The reductions know only rows.
            if depth == Depth::Reductions && model.general_constraints.is_empty() {
                model.variables.iter_mut().for_each(round_integer_bounds);
                model = reductions::reduce(model, &mut presolved.steps, &mut presolved.report, limits);
            }
            if !presolved.report.reductions.is_empty() {
                presolved.model = Cow::Owned(model);
            }
        }
        presolved.report.measure(&presolved.model);
        Ok(presolved)
    }

    /// Whether it has done more than replace objectives by their definitions.
    pub fn has_reduced(&self) -> bool {
        self.report.reductions.iter().any(|pair| pair.0 != Reduction::DefinedObjective)
    }

    /// Whether any value of a solution is computed from others.
    pub fn has_eliminated(&self) -> bool {
        !self.steps.is_empty()
    }

    /// The integer values of a solution of the original, where the presolved model counts them from elsewhere.
    pub fn shifted(&self, values: &[f64]) -> Vec<f64> {
        let mut values: Vec<f64> = values.iter().map(|value| value.round()).collect();
        self.steps.iter().for_each(|step| step.redo(&mut values));
        values
    }

    /// Quantities of the original, for solutions of the presolved model.
    pub fn sums(&self, quantities: &[Quantity]) -> Sums {
        Sums::after(quantities, &self.steps, &self.original.variables)
    }

    /// Turns solutions of the presolved model into the original's.
    pub fn restore(&self, solutions: &mut [Solution]) {
        if self.steps.is_empty() {
            return;
        }
        let mut values = vec![0.0; self.original.variables.len()];
        let mut last = None;
        let has_integers = self.steps.iter().any(Step::is_of_an_integer);
        for solution in solutions.iter_mut().filter(|solution| solution.is_whole() || has_integers) {
            let is_whole = solution.is_whole();
            values.fill(0.0);
            for (column, value) in solution.nonzeros() {
                values[column] = value;
            }
            for step in self.steps.iter().rev().filter(|step| is_whole || step.is_of_an_integer()) {
                step.undo(&mut values, &self.original.variables);
            }
            let restored = values.iter().copied().enumerate();
            *solution = solution.with_values(Solution::beside(last.filter(|_| is_whole), restored));
            last = Some(&*solution).filter(|_| is_whole).or(last);
        }
    }
}

fn constants(model: &Model) -> Vec<f64> {
    let fixed_part = |&(column, cost): &(usize, f64)| {
        let variable = &model.variables[column];
        (variable.lower == variable.upper).then_some(cost * variable.lower)
    };
    let constant =
        |objective: &Objective| objective.constant + objective.terms.iter().filter_map(fixed_part).sum::<f64>();
    model.objectives.iter().map(constant).collect()
}
