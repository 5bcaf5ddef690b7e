//! From the objectives' values to whole steps and back, and the programs that every method here solves.

use std::sync::Arc;

use super::cells::Cells;
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::geometry::dominance::{is_below, just_above};
use crate::instance::Point;
use crate::numerics::{ALL_VALUES, WEIGHTED_DIGITS};

/// No bound.
pub(crate) const FREE: i64 = i64::MAX;

/// A solution, with each objective in steps.
#[derive(Clone)]
pub(crate) struct LatticePoint {
    pub at: Box<[i64]>,
    pub point: Arc<Point>,
}

#[derive(Clone)]
pub(crate) struct Lattice<'a> {
    pub run: &'a Run<'a>,
    pub cells: Vec<Cells>,
    /// A solution with the least value of each objective.
    pub optima: Vec<LatticePoint>,
    pub ideal: Box<[i64]>,
}

impl<'a> Lattice<'a> {
    /// The steps of the first `count` objectives, with no ideal point.
    pub fn of_steps(run: &'a Run<'a>, count: usize) -> Self {
        let cells = run.instance.objectives[..count].iter().map(|own| Cells::of(own, run.settings.tolerance));
        let lattice = Self { run, cells: cells.collect(), optima: Vec::new(), ideal: Box::default() };
        let slack: Vec<f64> = lattice.cells.iter().map(|own| (0.5 + 3.0 * own.play) * own.step).collect();
        run.state_resolution(&vec![ALL_VALUES; count], &slack);
        lattice
    }

    /// The same, and finds their ideal point.
    pub fn new(run: &'a Run<'a>, solver: &mut Solver<'_>, count: usize) -> Result<Self, Abort> {
        let mut lattice = Self::of_steps(run, count);
        (0..count).try_for_each(|objective| solver.check_bounded(objective))?;
        for objective in 0..count {
            let known = lattice.optima.iter().min_by_key(|outcome| outcome.at[objective]).map(|outcome| &outcome.point);
            let query = Query::only(objective, run.instance.objectives.len());
            let point = solver.recalling(|solver| solver.minimize(&query, known))?.ok_or(Abort::Infeasible)?;
            lattice.optima.push(lattice.outcome(point));
        }
        lattice.ideal = (0..count).map(|objective| lattice.optima[objective].at[objective]).collect();
        Ok(lattice)
    }

    pub fn count(&self) -> usize {
        self.cells.len()
    }

    pub fn step(&self, objective: usize) -> f64 {
        self.cells[objective].step
    }

    pub fn steps_of(&self, z: &[f64]) -> Box<[i64]> {
        self.cells.iter().zip(z).map(|(cells, &value)| cells.number_of(value)).collect()
    }

    pub fn outcome(&self, point: Arc<Point>) -> LatticePoint {
        LatticePoint { at: self.steps_of(&point.z), point }
    }

    /// The greatest value of an objective that is below a bound.
    pub fn cap(&self, objective: usize, bound: i64) -> f64 {
        if bound == FREE { f64::INFINITY } else { self.cells[objective].cap(bound) }
    }

    /// The bound that admits values up to this one.
    pub fn bound_above(&self, objective: usize, value: f64) -> i64 {
        self.cells[objective].bound_above(value)
    }

    /// The least point within some ranges, and the bound above them.
    pub fn box_of(&self, ranges: &[(f64, f64)]) -> [Vec<i64>; 2] {
        let ranges = ranges.iter().enumerate();
        let least = ranges.clone().map(|(k, range)| 1i64.saturating_sub(self.bound_above(k, -range.0)));
        [least.collect(), ranges.map(|(k, range)| self.bound_above(k, range.1)).collect()]
    }

    /// The box below these bounds, with every weight 0.
    pub fn below(&self, bounds: &[i64]) -> Query {
        let mut query = Query::new(&vec![0.0; self.run.instance.objectives.len()]);
        for (objective, &bound) in bounds.iter().enumerate() {
            query.ranges[objective].1 = self.cap(objective, bound);
            // With no step, or a fine one, a known point can be within rounding of the cap, and must still be outside.
            if self.cells[objective].play > 0.0 || self.run.instance.objectives[objective].has_fine_step {
                query.leeway[objective] = f64::MIN_POSITIVE;
            }
        }
        query
    }

    /// The optimum of a query for the box below `bounds`, which holds `known`.
    pub fn minimize(
        &self,
        solver: &mut Solver<'_>,
        query: &Query,
        bounds: &[i64],
        known: Option<&LatticePoint>,
    ) -> Result<Option<LatticePoint>, Abort> {
        let outcome = solver.minimize(query, known.map(|outcome| &outcome.point))?.map(|point| self.outcome(point));
        solver.found.clear();
        match outcome {
            Some(outcome) if outcome.at.iter().zip(&self.ideal).any(|(value, least)| value < least) => {
                Err(solver.changed_its_mind())
            }
            Some(outcome) if !is_below(&outcome.at, bounds) => Err(Abort::numerical(
                "numerical trouble: two values of an objective cannot be told apart; a larger --tolerance may help",
            )),
            outcome => Ok(outcome),
        }
    }

    /// The least value of one objective where no other is worse than at an outcome.
    pub fn improve(
        &self,
        solver: &mut Solver<'_>,
        outcome: &LatticePoint,
        objective: usize,
    ) -> Result<LatticePoint, Abort> {
        self.best_beside(solver, outcome, &Query::only(objective, self.count()).weights)
    }

    fn best_beside(
        &self,
        solver: &mut Solver<'_>,
        outcome: &LatticePoint,
        weights: &[f64],
    ) -> Result<LatticePoint, Abort> {
        let bounds = just_above(&outcome.at);
        let mut query = self.below(&bounds);
        query.weights[..weights.len()].copy_from_slice(weights);
        self.minimize(solver, &query, &bounds, Some(outcome))?.ok_or_else(|| solver.changed_its_mind())
    }

    /// A nondominated outcome that is nowhere worse than this one: the best for positive weights.
    pub fn dominating(
        &self,
        solver: &mut Solver<'_>,
        outcome: &LatticePoint,
        weights: &[f64],
    ) -> Result<LatticePoint, Abort> {
        let mut best = self.best_beside(solver, outcome, weights)?;
        for objective in 0..self.count() {
            if !self.resolves(&best, weights, objective) && best.at[objective] > self.ideal[objective] {
                best = self.improve(solver, &best, objective)?;
            }
        }
        Ok(best)
    }

    /// Whether a solver can see one step of an objective in a weighted sum at an outcome.
    pub fn resolves(&self, outcome: &LatticePoint, weights: &[f64], objective: usize) -> bool {
        let objectives = self.run.instance.objectives.iter().zip(weights);
        let sizes = objectives.map(|(own, weight)| weight * outcome.point.magnitude(&own.costs));
        weights[objective] * self.step(objective) > WEIGHTED_DIGITS * sizes.sum::<f64>()
    }

    /// Checks that a solver still finds what is known to be there.
    pub fn confirm(&self, solver: &mut Solver<'_>) -> Result<(), Abort> {
        let pairs = (0..self.count()).flat_map(|objective| self.optima.iter().map(move |outcome| (objective, outcome)));
        let worse = pairs.into_iter().find(|&(objective, outcome)| outcome.at[objective] > self.ideal[objective]);
        let (objective, start) = worse.unwrap_or((0, &self.optima[0]));
        solver.confirm_objective(objective, &self.optima[objective].point, &start.point)?;
        // Where one solution seems best in everything, there is no worse start to offer, so none is.
        for objective in (0..self.count()).filter(|_| worse.is_none()) {
            let query = Query::only(objective, self.run.instance.objectives.len());
            self.minimize(solver, &query, &[], None)?
                .filter(|outcome| outcome.at[objective] == self.ideal[objective])
                .ok_or_else(|| solver.changed_its_mind())?;
        }
        Ok(())
    }
}
