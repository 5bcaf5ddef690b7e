//! Weighted sums in boxes of objective space, on any backend, with every answer checked.

mod checked;
mod confirm;
mod digits;
mod doubt;
mod ends;
mod estimate;
mod kernel;
mod kernel_first;
mod oracles;
mod query;
mod recall;
mod scaled;
mod search;
mod second_opinion;
mod slices;
mod tabu;

use std::sync::Arc;

use nondom_simplex::{Lp, Outcome};

use crate::engine::threads::with_helpers;
use crate::engine::{Abort, Journal, Run};
use crate::instance::{Assignment, Instance, Point, Strictness};
use crate::model::Variable;
use crate::numerics::ROUNDING;
use crate::oracle::{Answer, Bounds, Limits, OracleError, Request, Verdict};
use crate::result::{Front, Stats};
use crate::settings::Algorithm;
use checked::{CheckedOracle, Source, Tally};
pub(crate) use estimate::Estimate;
pub(crate) use query::Query;
use slices::SlicePrograms;
pub(crate) use tabu::{Candidate, Tabu};

/// A value to get under. A point under `height + grace` will do; to say that there is none takes a proof at `height`.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    pub height: f64,
    pub grace: f64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Work {
    milps: Tally,
    lps: Tally,
    pub segment_tests: u64,
    pub slice_fronts: u64,
}

impl Work {
    pub fn add_to(self, stats: &mut Stats) {
        stats.milp_solves += self.milps.solves;
        stats.milp_seconds += self.milps.seconds;
        stats.lp_solves += self.lps.solves;
        stats.lp_seconds += self.lps.seconds;
        // The sweep counts its own trees alone, and its budgets go by that count.
        if !stats.algorithm.starts_with(Algorithm::Sweep.name()) {
            stats.nodes += self.milps.nodes;
            stats.pivots += self.milps.pivots + self.lps.pivots;
        }
        stats.segment_tests += self.segment_tests;
        stats.slice_fronts += self.slice_fronts;
    }
}

pub(crate) struct Solver<'a> {
    instance: &'a Instance,
    /// As they were loaded.
    variables: &'a [Variable],
    milp: CheckedOracle<'a>,
    slices: SlicePrograms<'a>,
    /// The integer bounds that a branch has left in the oracle.
    narrowed: Vec<Bounds>,
    /// The points that [`Solver::minimize`] and [`Solver::improve`] have met, for a result that ends early.
    pub found: Vec<Arc<Point>>,
    /// The other assignments that the last query met.
    pub pool: Vec<Arc<Assignment>>,
    /// What its callers count.
    pub counts: Work,
    /// Whether optima come from the journal where they can, and go into it.
    recalls: bool,
    journal: &'a Journal,
}

impl<'a> Solver<'a> {
    pub fn new(run: &Run<'a>) -> Result<Self, OracleError> {
        let objectives = run.instance.objectives.iter().map(|objective| objective.terms.clone()).collect();
        Ok(Self {
            instance: run.instance,
            variables: &run.program.variables,
            milp: CheckedOracle::load(run, run.program.clone(), objectives)?,
            slices: SlicePrograms::new(run)?,
            narrowed: Vec::new(),
            found: Vec::new(),
            pool: Vec::new(),
            counts: Work::default(),
            recalls: false,
            journal: run.journal,
        })
    }

    /// Gives `work` a solver, and counts what that did in the result.
    pub fn during<T>(
        run: &Run<'a>,
        front: &mut Front,
        work: impl FnOnce(&mut Self, &mut Front) -> Result<T, Abort>,
    ) -> Result<T, Abort> {
        let mut solver = Self::new(run).map_err(Abort::Unloaded)?;
        let result = work(&mut solver, front);
        solver.work().add_to(&mut front.stats);
        result
    }

    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    pub fn work(&self) -> Work {
        let mut work = self.counts;
        work.milps += self.milp.milps;
        work.lps += self.milp.lps;
        work.lps += self.slices.tally();
        work
    }

    /// The last solution that it met, if that is in the ranges, and the run ended so that it is worth giving.
    pub fn last_found(&self, abort: &Abort, ranges: &[(f64, f64)]) -> Option<&Arc<Point>> {
        let is_in_range =
            |point: &Point| point.z.iter().zip(ranges).all(|(value, range)| (range.0..=range.1).contains(value));
        self.found.last().filter(|point| matches!(abort, Abort::Stopped | Abort::Failed(_)) && is_in_range(point))
    }

    /// Whether its answers so far need no closing question.
    pub fn is_trusted(&self) -> bool {
        self.milp.is_trusted()
    }

    /// The error for a proof that a later solution has refuted.
    pub fn changed_its_mind(&self) -> Abort {
        self.milp.missed_a_known_solution()
    }

    /// Ends the run if an objective can fall without limit. Solvers misjudge unbounded integer programs,
    /// but one with any solution is unbounded just when its relaxation is.
    pub fn check_bounded(&mut self, run: &Run<'_>, objective: usize) -> Result<(), Abort> {
        let query = Query::only(objective, self.instance.objectives.len());
        self.narrow(&[])?;
        if self.instance.is_boxed(objective)
            || self.milp.solve(&query, Request { relaxed: true, ..Request::default() }, Source::Usual)?.verdict
                == Verdict::Optimal
            || Lp::new(&self.instance.problem(objective), run.limits.stop_check()).solve()? != Outcome::Unbounded
        {
            return Ok(());
        }
        let any = self.minimize(&Query::new(&vec![0.0; query.weights.len()]), None)?;
        Err(any.map_or(Abort::Infeasible, |_| Abort::Unbounded(objective)))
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
                Verdict::Optimal => {
                    return Ok(Some(
                        self.milp.objectives.iter().map(|terms| checked::sum(terms, &answer.values)).collect(),
                    ));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// Runs `work` on this solver, and on as many others as the threads and the backend allow. It is told if it is a helper.
    pub fn with_helpers(&mut self, run: &Run<'_>, stats: &mut Stats, work: impl Fn(&mut Solver<'_>, bool) + Sync) {
        let help = || {
            let mut solver = Solver::new(run)?;
            work(&mut solver, true);
            Ok(solver.work())
        };
        with_helpers(run, || work(self, false), help).into_iter().for_each(|work| work.add_to(stats));
    }

    /// Runs `work` with narrower limits on its mixed-integer programs. They end it with [`Abort::Stopped`].
    pub fn within<T>(&mut self, limits: &Limits, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = std::mem::replace(&mut self.milp.limits, limits.clone());
        let result = work(self);
        self.milp.limits = usual;
        result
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
        Ok(self
            .search(query, known, Some(threshold))?
            .filter(|point| query.value(point) < threshold.height + threshold.grace))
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

    /// The same for a weighted sum with no box. Every objective is bounded, and `known` is in the slice.
    pub fn weigh_slice(
        &mut self,
        assignment: &Arc<Assignment>,
        weights: &[f64],
        known: Option<&Arc<Point>>,
    ) -> Result<Option<Arc<Point>>, Abort> {
        self.slices.weigh(assignment, weights, known)
    }

    /// There is no time left to solve the incumbent's slice, so it is kept only if it is sound as it stands.
    fn end_if_stopped(&mut self, answer: &Answer) -> Result<(), Abort> {
        if answer.verdict != Verdict::Stopped {
            return Ok(());
        }
        if !answer.values.is_empty() {
            self.found.extend(Point::rounded(self.instance, &answer.values, Strictness::Sound));
        }
        Err(Abort::Stopped)
    }
}
