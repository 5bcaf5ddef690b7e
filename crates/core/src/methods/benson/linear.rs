//! Weighted sums of a linear model, and of one of its slices.

use std::sync::Arc;
use std::time::Duration;

use super::{Benson, Scale, UpperImage, WeightedSums};
use crate::engine::Abort;
use crate::engine::solver::{Query, Solver};
use crate::instance::{Assignment, Point};
use crate::numerics::dot;
use crate::portfolio::{Portfolio, run_programs};

/// To change a slice's costs and check its optimum takes as much work as so many pivots.
const STEPS_OF_A_SUM: u64 = 10;

pub(crate) struct ModelSums<'s, 'a> {
    solver: &'s mut Solver<'a>,
    /// The one slice of a model with no integers.
    only_slice: Option<Arc<Assignment>>,
    last: Query,
}

impl<'s, 'a> ModelSums<'s, 'a> {
    pub fn new(solver: &'s mut Solver<'a>) -> Self {
        let only_slice = solver.instance.integers.is_empty().then(|| Assignment::new(solver.instance, &[]));
        Self { solver, only_slice, last: Query::new(&[]) }
    }

    /// Finds the ideal point and the ranges.
    pub fn scale(portfolio: &Portfolio, solver: &mut Solver<'_>) -> Result<Scale, Abort> {
        let scale = solver.recalling(|solver| ModelSums::new(solver).find_scale())?;
        // The kernel may go on from it alone.
        if portfolio.is_on_kernel { ModelSums::confirm(solver, &scale).map(|()| scale) } else { Ok(scale) }
    }

    fn find_scale(&mut self) -> Result<Scale, Abort> {
        let run = &self.solver.run.clone();
        let count = run.instance.objectives.len();
        (0..count).try_for_each(|objective| self.solver.check_bounded(objective))?;
        let mut optima: Vec<(Arc<Point>, f64)> = Vec::new();
        for objective in 0..count {
            let known =
                optima.iter().map(|optimum| &optimum.0).min_by(|a, b| a.z[objective].total_cmp(&b.z[objective]));
            optima.push(self.minimize(&Query::only(objective, count).weights, known)?);
        }
        Scale::new(run, self, optima)
    }

    /// Checks that the solver still finds what is known to be there.
    pub fn confirm(solver: &mut Solver<'_>, scale: &Scale) -> Result<(), Abort> {
        if solver.is_trusted() {
            Ok(())
        } else {
            solver.ask_in_closing(|solver| ModelSums::new(solver).find_again(scale))
        }
    }

    fn find_again(&mut self, scale: &Scale) -> Result<(), Abort> {
        for objective in 0..scale.ideal.len() {
            // A solver that has gone wrong for good agrees with any start.
            let [best, worst] = [1.0, -1.0].map(|sign| {
                scale.corners.iter().min_by(|a, b| (sign * a.z[objective]).total_cmp(&(sign * b.z[objective])))
            });
            if let (Some(best), Some(worst), None) = (best, worst, &self.only_slice) {
                self.solver.confirm_objective(objective, best, worst)?;
            }
            let (point, _) = self.minimize(&Query::only(objective, scale.ideal.len()).weights, None)?;
            if scale.of(&point.z)[objective].abs() > scale.refutation {
                return Err(self.solver.changed_its_mind());
            }
        }
        Ok(())
    }
}

impl Benson<'_> {
    /// Runs on the whole of a linear model.
    pub fn on_threads(self, portfolio: &Portfolio, solver: &mut Solver<'_>) -> UpperImage {
        self.work_on_threads(portfolio, solver);
        self.finish()
    }

    pub(super) fn work_on_threads(&self, portfolio: &Portfolio, solver: &mut Solver<'_>) {
        let end = run_programs(portfolio, solver, |solver| self.advance(portfolio, solver));
        end.unwrap_or_else(|abort| self.end(abort));
    }

    /// The same until the solver's budget is spent.
    pub fn advance(&self, portfolio: &Portfolio, solver: &mut Solver<'_>) -> Result<(), Abort> {
        let budget = solver.budget().within(self.limits.remaining().unwrap_or(Duration::MAX));
        solver.with_helpers(|solver, is_helper| {
            if self.work(&budget, &mut ModelSums::new(solver)) || !(is_helper || portfolio.is_on_kernel) {
                ModelSums::confirm(solver, self.scale).unwrap_or_else(|abort| self.end(abort));
            }
        });
        self.queue.result()
    }
}

impl WeightedSums for ModelSums<'_, '_> {
    fn minimize(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<(Arc<Point>, f64), Abort> {
        if let (Some(slice), Some(_)) = (&self.only_slice, known) {
            return SliceSums(self.solver, slice).minimize(weights, known);
        }
        self.last = Query::new(weights);
        let point = self.solver.minimize(&self.last, known)?.ok_or(Abort::Infeasible)?;
        self.solver.found.drain(..self.solver.found.len().saturating_sub(weights.len()));
        Ok((point.clone(), self.last.value(&point)))
    }

    fn others(&mut self) -> Result<Vec<Arc<Point>>, Abort> {
        let met = std::mem::take(&mut self.solver.pool);
        met.iter().filter_map(|assignment| self.solver.minimize_slice(assignment, &self.last).transpose()).collect()
    }
}

/// The slice has a solution.
pub(crate) struct SliceSums<'s, 'a>(pub &'s mut Solver<'a>, pub &'s Arc<Assignment>);

impl WeightedSums for SliceSums<'_, '_> {
    fn minimize(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<(Arc<Point>, f64), Abort> {
        let pivots = self.0.slices.pivots();
        let point = self.0.slices.weigh(self.1, weights, known)?.ok_or_else(|| self.0.changed_its_mind())?;
        self.0.budget().spend((STEPS_OF_A_SUM + self.0.slices.pivots().saturating_sub(pivots)) as i64);
        Ok((point.clone(), dot(weights, &point.z)))
    }
}
