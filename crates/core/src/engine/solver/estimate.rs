//! A solve that may end early, for its bound and its solutions. No complete front rests on one.

use std::sync::Arc;
use std::time::Duration;

use super::checked::Source;
use super::{Query, Solver};
use crate::engine::Abort;
use crate::instance::{Assignment, Point, Strictness};
use crate::oracle::{Request, Verdict};

/// A backend gets this long to object to a program.
const TIME_TO_OBJECT: Duration = Duration::from_millis(5);

pub(crate) struct Estimate {
    pub verdict: Verdict,
    /// No solution in the box has a lesser sum.
    pub bound: f64,
    /// The best that it found.
    pub point: Option<Arc<Point>>,
    /// The other assignments that it met.
    pub pool: Vec<Arc<Assignment>>,
}

impl Solver<'_> {
    /// Solves until the bound is within `gap` of a solution, or the limits are reached. `known` is in the box.
    pub fn estimate(&mut self, query: &Query, gap: f64, known: Option<&Arc<Point>>) -> Result<Estimate, Abort> {
        self.narrow(&[])?;
        let instance = self.instance;
        let start = known.map(|point| instance.dense(point.nonzeros()));
        let request = Request { start: start.as_deref(), gap, ..Request::default() };
        let answer = self.milp.solve(query, request, Source::Unchecked)?;
        let mut estimate =
            Estimate { verdict: answer.verdict, bound: f64::NEG_INFINITY, point: None, pool: Vec::new() };
        if !matches!(answer.verdict, Verdict::Optimal | Verdict::Stopped) {
            return Ok(estimate);
        }
        let values = Some(&answer.values).filter(|values| !values.is_empty());
        if answer.bound.is_finite() {
            let error = values.or(start.as_ref()).map_or(0.0, |values| self.milp.slack(query, values));
            estimate.bound = answer.bound - error;
        }
        if let Some(values) = values {
            estimate.point = match Point::rounded(instance, values, Strictness::Close) {
                Some(point) => Some(point),
                None if self.run.limits.are_reached() => Point::rounded(instance, values, Strictness::Sound),
                None => self.minimize_slice(&Assignment::rounded(instance, values), &Query::new(&query.weights))?,
            };
        }
        estimate.pool.extend(answer.pool.iter().map(|values| Assignment::rounded(instance, values)));
        Ok(estimate)
    }

    /// Begins a solve, so that a backend which will not take the program, as at a licence's size limit, says so now.
    pub fn check_backend(&mut self) -> Result<(), Abort> {
        let query = Query::new(&vec![0.0; self.instance.objectives.len()]);
        let request = Request { relaxed: true, ..Request::default() };
        let budget = self.budget().within(TIME_TO_OBJECT);
        match self.within(&budget, |solver| solver.milp.solve(&query, request, Source::Unchecked)) {
            Ok(_) | Err(Abort::Stopped) => Ok(()),
            Err(abort) => Err(abort),
        }
    }
}
