//! The optima that methods ask a solver for.

use std::sync::Arc;

use nondom_simplex::{Lp, Outcome};

use super::checked::Source;
use super::{Query, Solver, Threshold};
use crate::engine::Abort;
use crate::instance::{Assignment, Point, Strictness};
use crate::numerics::ROUNDING;
use crate::oracle::{Answer, Request, Verdict};

impl Solver<'_> {
    /// Ends the run if an objective can fall without limit. Solvers misjudge unbounded integer programs,
    /// but one with any solution is unbounded just when its relaxation is.
    pub fn check_bounded(&mut self, objective: usize) -> Result<(), Abort> {
        let query = Query::only(objective, self.instance.objectives.len());
        self.narrow(&[])?;
        if self.instance.is_boxed(objective)
            || self.milp.solve(&query, Request { relaxed: true, ..Request::default() }, Source::Usual)?.verdict
                == Verdict::Optimal
            || Lp::new(&self.instance.problem(objective), self.run.limits.stop_check()).solve()? != Outcome::Unbounded
        {
            return Ok(());
        }
        Err(if self.has_solution()? { Abort::Unbounded(objective) } else { Abort::Infeasible })
    }

    pub fn has_solution(&mut self) -> Result<bool, Abort> {
        Ok(self.minimize(&Query::new(&vec![0.0; self.instance.objectives.len()]), None)?.is_some())
    }

    /// The same for a query with a box. `objective` is the one to blame.
    pub fn check_bounded_in(&mut self, query: &Query, objective: usize) -> Result<(), Abort> {
        let is_boxed = (0..query.weights.len()).all(|k| query.weights[k] == 0.0 || self.instance.is_boxed(k));
        if is_boxed || self.relax(query)?.is_some() {
            return Ok(());
        }
        let any = self.minimize(&Query { weights: vec![0.0; query.weights.len()], ..query.clone() }, None)?;
        any.map_or(Ok(()), |_| Err(Abort::Unbounded(objective)))
    }

    /// The objectives at the optimum of a query's relaxation, or `None` if it has none.
    pub fn relax(&mut self, query: &Query) -> Result<Option<Vec<f64>>, Abort> {
        self.narrow(&[])?;
        for &source in self.milp.sources() {
            let answer = self.milp.solve(query, Request { relaxed: true, ..Request::default() }, source)?;
            match answer.verdict {
                Verdict::Stopped => return Err(Abort::Stopped),
                Verdict::Optimal => return Ok(Some(self.milp.objectives_at(&answer.values))),
                _ => {}
            }
        }
        Ok(None)
    }

    /// The optimum of a bounded query, or `None` if the box is empty. `known` is in the box.
    pub fn minimize(&mut self, query: &Query, known: Option<&Arc<Point>>) -> Result<Option<Arc<Point>>, Abort> {
        self.recall_or(query, true, |solver| solver.search(query, known, None))
    }

    /// A point of the box that is under the threshold, or `None` with a proof that there is none. The query is bounded.
    pub fn find_under(
        &mut self,
        query: &Query,
        threshold: Threshold,
        known: Option<&Arc<Point>>,
    ) -> Result<Option<Arc<Point>>, Abort> {
        let best = self.search(query, known, Some(threshold))?;
        Ok(best.filter(|point| threshold.admits(query.value(point))))
    }

    /// The better of `known` and the backend's answer, for a query on which no proof depends.
    pub fn improve(&mut self, query: &Query, known: &Arc<Point>) -> Result<Arc<Point>, Abort> {
        Ok(self.recall_or(query, false, |solver| solver.ask_once(query, known).map(Some))?.unwrap_or(known.clone()))
    }

    fn ask_once(&mut self, query: &Query, known: &Arc<Point>) -> Result<Arc<Point>, Abort> {
        self.narrow(&[])?;
        let start = self.instance.dense(known.nonzeros());
        let answer = self.milp.solve(query, Request { start: Some(&start), ..Request::default() }, Source::Usual)?;
        self.end_if_stopped(&answer)?;
        if answer.verdict != Verdict::Optimal {
            return Ok(known.clone());
        }
        let point = self.minimize_slice(&Assignment::rounded(self.instance, &answer.values), query)?;
        // A cap at an optimum can be ill-conditioned, and a doubtful point is not worth having.
        let is_close = |point: &Point| self.instance.violation(point.nonzeros(), Strictness::Close).is_none();
        let point = point.filter(|point| is_close(point) || !is_close(known));
        self.found.extend(point.clone());
        let to_beat = query.value(known) - 16.0 * ROUNDING * query.continuous_magnitude(known, self.instance);
        Ok(point.filter(|point| query.value(point) < to_beat).unwrap_or(known.clone()))
    }

    /// The optimum of one slice, or `None` if it has no point in the box.
    pub fn minimize_slice(&mut self, assignment: &Arc<Assignment>, query: &Query) -> Result<Option<Arc<Point>>, Abort> {
        self.slices.minimize(assignment, query)
    }

    /// There is no time left to solve the incumbent's slice, so it is kept only if it is sound as it stands.
    pub(super) fn end_if_stopped(&mut self, answer: &Answer) -> Result<(), Abort> {
        if answer.verdict != Verdict::Stopped {
            return Ok(());
        }
        if !answer.values.is_empty() {
            self.found.extend(Point::rounded(self.instance, &answer.values, Strictness::Sound));
        }
        Err(Abort::Stopped)
    }
}
