//! The solutions of a program with one objective, as a level cutoff just below the best.

use super::cutoff::{Cutoff, Span};
use crate::halt::{Halt, StopCheck};
use crate::lp::DualBound;
use crate::parametric::Slice;
use crate::problem::Problem;

/// A solution must beat the incumbent by this share of the size of its terms. Less would be rounding noise.
const LEAST_GAIN: f64 = 1e-12;

/// The integers' terms carry no error of a linear program, so they count for this much less.
const INTEGER_SHARE: f64 = 1.0 / 64.0;

/// When the objective has a step, a bound may be wrong by this share of the size of the terms and still lose nothing.
/// Where that is more than a step, the solutions near the incumbent are told apart by enumeration.
const STEP_MARGIN: f64 = 1e-10;

/// A step that is finer than this share of the size of the terms is lost in the sum itself.
const FINEST_STEP: f64 = 4.0 * f64::EPSILON;

/// The incumbents before the last that a result keeps.
const POOL: usize = 8;

#[derive(Clone)]
struct Solution {
    values: Vec<f64>,
    objective: f64,
    /// The least by which the next must beat it.
    gain: f64,
}

#[derive(Clone)]
pub(super) struct Incumbent {
    costs: Vec<f64>,
    integers: Vec<usize>,
    step: Option<f64>,
    slice: Slice,
    /// The assignment whose slice was being solved when that was stopped.
    interrupted: Option<Vec<f64>>,
    limit: f64,
    gap: f64,
    cutoff: f64,
    /// The best comes last.
    solutions: Vec<Solution>,
    /// That of the best.
    assignment: Option<Vec<f64>>,
}

impl Incumbent {
    pub fn new(problem: &Problem, slice: Slice) -> Self {
        let costs: Vec<f64> = problem.columns.iter().map(|column| column.cost).collect();
        Self {
            step: problem.step_of(&costs.iter().copied().enumerate().collect::<Vec<_>>()),
            costs,
            integers: problem.integer_columns(),
            slice,
            interrupted: None,
            limit: f64::INFINITY,
            gap: 0.0,
            cutoff: f64::INFINITY,
            solutions: Vec::new(),
            assignment: None,
        }
    }

    /// Only solutions below `limit` count, and one within `gap` of the optimum will do. `stop` is for the slices.
    pub fn set_goal(&mut self, limit: f64, gap: f64, stop: StopCheck) {
        (self.limit, self.gap) = (limit, gap);
        self.slice.set_stop(stop);
        self.update_cutoff();
    }

    pub fn without_solutions(&self) -> Self {
        Self { cutoff: self.limit, solutions: Vec::new(), assignment: None, interrupted: None, ..self.clone() }
    }

    fn update_cutoff(&mut self) {
        self.cutoff = self.best().map_or(self.limit, |best| best.objective - best.gain.max(self.gap));
    }

    fn best(&self) -> Option<&Solution> {
        self.solutions.last().filter(|best| best.objective < self.limit)
    }

    pub fn cutoff(&self) -> f64 {
        self.cutoff
    }

    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// The objective of the best solution below the limit.
    pub fn objective(&self) -> Option<f64> {
        self.best().map(|best| best.objective)
    }

    /// The values of that solution.
    pub fn values(&self) -> Option<&[f64]> {
        self.best().map(|best| &best.values[..])
    }

    /// The last few solutions below the limit. The best comes last.
    pub fn into_solutions(self) -> Vec<Vec<f64>> {
        self.solutions.into_iter().filter(|own| own.objective < self.limit).map(|own| own.values).collect()
    }

    /// The same, where it is to go on.
    pub fn solutions(&self) -> Vec<Vec<f64>> {
        self.solutions.iter().filter(|own| own.objective < self.limit).map(|own| own.values.clone()).collect()
    }

    /// The integers of a value for every column, rounded.
    pub fn assignment_of(&self, values: &[f64]) -> Vec<f64> {
        self.integers.iter().map(|&column| values[column].round() + 0.0).collect()
    }
}

impl Cutoff for Incumbent {
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span> {
        (self.headroom(dual_bound, span) > 0.0).then_some(span)
    }

    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64 {
        self.cutoff - dual_bound.at(span.high)
    }

    fn highest(&self, _: Span) -> f64 {
        self.cutoff
    }

    fn neighbour(&self, _: Span) -> Option<&[f64]> {
        self.assignment.as_deref()
    }

    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt> {
        let goes_on = self.interrupted.take().is_some_and(|interrupted| interrupted == assignment);
        let result = if goes_on { self.slice.solve_on(assignment) } else { self.slice.solve(assignment) };
        if result == Err(Halt::Stopped) {
            self.interrupted = Some(assignment.into());
        }
        let Some(continuous) = result? else { return Ok(false) };
        let mut values = vec![0.0; self.costs.len()];
        let integers = self.integers.iter().copied().zip(assignment.iter().copied());
        integers.chain(continuous.iter().copied()).for_each(|(column, value)| values[column] = value);
        let terms = self.costs.iter().zip(&values).map(|(cost, value)| cost * value);
        let objective = terms.clone().sum::<f64>();
        let magnitude = terms.map(f64::abs).sum::<f64>();
        if objective >= self.solutions.last().map_or(self.limit, |best| best.objective.min(self.limit)) {
            return Ok(false);
        }
        let smallest_cost = self.costs.iter().map(|cost| cost.abs()).filter(|&cost| cost > 0.0).reduce(f64::min);
        let integer_part: f64 = self.integers.iter().map(|&column| (self.costs[column] * values[column]).abs()).sum();
        let noisy_part = magnitude - (1.0 - INTEGER_SHARE) * integer_part;
        let gain = match self.step.filter(|&step| step > FINEST_STEP * magnitude) {
            Some(step) => step - (STEP_MARGIN * magnitude).max(step / 1024.0),
            None => LEAST_GAIN * (noisy_part + smallest_cost.unwrap_or(1.0)),
        };
        if self.solutions.len() > POOL {
            self.solutions.remove(0);
        }
        self.solutions.push(Solution { values, objective, gain });
        self.assignment = Some(assignment.into());
        self.update_cutoff();
        Ok(true)
    }
}
