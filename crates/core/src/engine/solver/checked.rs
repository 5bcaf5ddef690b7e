//! A loaded program that takes [`Query`]s. Its solves are counted and timed, and its answers are at least well formed.
//!
//! Each objective has a row, and in it a *surplus* column that lifts a solution to the low side of the box.
//! The last column is the *excess* over a query's planes, which are its cuts.

use std::time::Instant;

use super::Query;
use super::oracles::Oracles;
use crate::engine::{Abort, Run};
use crate::front::Stats;
use crate::model::{Constraint, Model, Variable};
use crate::numerics::{DATA, OPTIMALITY, ROUNDING};
use crate::oracle::{Answer, Bounds, Budget, Capabilities, OracleError, Request, Verdict};

const NONE: f64 = f64::INFINITY;

/// To pose a program and check its answer takes as much work as so many steps.
const STEPS_OF_A_PROGRAM: i64 = 40;

/// Who solves a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// The backend, with a second opinion where the numbers are doubtful.
    Usual,
    /// The backend alone, for an answer on which nothing depends.
    Unchecked,
    /// The backend with its safest settings.
    Cautious,
    /// The kernel, in place of a backend that has failed.
    Kernel,
}

/// A query that is loaded, and what an oracle is asked about it.
pub(super) struct Posed<'a> {
    pub query: &'a Query,
    pub request: Request<'a>,
    pub columns: usize,
}

pub(super) struct CheckedOracle<'a> {
    pub oracles: Oracles,
    /// Whether the last answer is the kernel's.
    pub is_confirmed: bool,
    pub kernel_timeouts: usize,
    kernel_options: nondom_simplex::Options,
    pub run: Run<'a>,
    /// It goes into the run's statistics when this is dropped.
    pub work: Stats,
    /// The mixed-integer programs that were not stopped.
    pub finished: u64,
    /// Whether the backend cannot be believed without the kernel, however long that takes.
    pub needs_kernel: bool,
    /// The backend's solution, if it is better than the kernel's optimum that has replaced it.
    pub overruled: Option<Vec<f64>>,
    pub capabilities: Capabilities,
    /// The last query, and the values that were believed for it.
    pub last: Option<(Query, Vec<f64>)>,
    /// The program's own, which the surpluses and the objectives' rows follow.
    columns: usize,
    rows: usize,
    pub objectives: Vec<Vec<(usize, f64)>>,
    /// The rows after those of the objectives.
    pub cuts: Vec<Constraint>,
    /// The loaded box.
    ranges: Vec<(f64, f64)>,
    has_planes: bool,
    pub budget: Budget,
}

impl<'a> CheckedOracle<'a> {
    pub fn load(run: &Run<'a>, mut program: Model, objectives: Vec<Vec<(usize, f64)>>) -> Result<Self, OracleError> {
        let columns = program.variables.len();
        let rows = program.constraints.len();
        for terms in &objectives {
            let surplus = program.add_variable(Variable::continuous("", 0.0, 0.0));
            program.constraints.push(Constraint::new("", -NONE, [&terms[..], &[(surplus, 1.0)]].concat(), NONE));
        }
        program.add_variable(Variable::continuous("", 0.0, 0.0));
        Ok(Self {
            has_planes: false,
            oracles: Oracles::load(run, &program)?,
            is_confirmed: false,
            kernel_timeouts: 0,
            kernel_options: run.settings.kernel_options(),
            run: *run,
            work: Stats::default(),
            finished: 0,
            cuts: Vec::new(),
            last: None,
            needs_kernel: run.instance.has_huge_penalty()
                || run.instance.objectives.iter().any(|own| own.has_fine_step),
            overruled: None,
            capabilities: run.backend.capabilities(),
            columns,
            rows,
            ranges: vec![(-NONE, NONE); objectives.len()],
            objectives,
            budget: Budget::of(run.limits),
        })
    }

    /// Solves within the run's limits. A start is feasible. The gap and the answer's bound are in the query's units.
    pub fn solve(&mut self, query: &Query, request: Request<'_>, source: Source) -> Result<Answer, Abort> {
        let is_admitted = || request.relaxed || self.run.spot_check.is_none_or(|own| own.admits_a_program());
        if self.budget.is_spent() || !is_admitted() {
            return Err(Abort::Stopped);
        }
        let columns = self.pose(query)?.len();
        let start = request.start.map(|values| self.with_surpluses(query, values));
        // The cutoff admits the start, so that "infeasible" is never the right answer.
        let cutoff = start
            .as_ref()
            .map(|start| query.scale() * (self.value(query, start) + 16.0 * (self.slack(query, start) + OPTIMALITY)));
        let cautious = source == Source::Cautious;
        let request = Request {
            start: start.as_deref(),
            cutoff,
            gap: query.scale() * request.gap,
            cautious,
            limits: self.budget.limits.clone(),
            budget: self.budget.clone(),
            kernel: self.kernel_options,
            ..request
        };
        let posed = Posed { query, request, columns };

        self.is_confirmed = source == Source::Kernel;
        if source == Source::Kernel {
            return self.ask_kernel(&posed, &posed.request);
        }
        let is_only_a_trial = source == Source::Unchecked && posed.request.relaxed;
        if !self.capabilities.is_kernel && !is_only_a_trial {
            self.run.trust.note_answer_of_backend();
        }
        let (answer, seconds) = self.ask_backend(&posed, &posed.request)?;
        let denies_any_solution =
            answer.verdict == Verdict::Infeasible && posed.query.is_unboxed() && source == Source::Usual;
        let is_doubtful = source != Source::Unchecked
            && self.oracles.kernel.is_some()
            && (self.run.trust.is_doubtful() || denies_any_solution);
        if is_doubtful && answer.verdict != Verdict::Stopped {
            self.second_opinion(&posed, answer, seconds)
        } else {
            Ok(answer)
        }
    }

    /// The backend's answer, and its time. Values that are missing or not finite make it unsure.
    pub fn ask_backend(&mut self, posed: &Posed<'_>, request: &Request<'_>) -> Result<(Answer, f64), OracleError> {
        let started = Instant::now();
        let mut answer = self.oracles.backend.solve(request)?;
        let seconds = answer.seconds.unwrap_or_else(|| started.elapsed().as_secs_f64());
        self.count(request.relaxed, &answer, seconds);
        self.budget.spend(STEPS_OF_A_PROGRAM);

        let is_usable =
            |values: &Vec<f64>| values.len() == posed.columns && values.iter().all(|value| value.is_finite());
        if !is_usable(&answer.values) && (answer.verdict == Verdict::Optimal || !answer.values.is_empty()) {
            answer = Answer::new(if answer.verdict == Verdict::Stopped { Verdict::Stopped } else { Verdict::Unsure });
        }
        answer.pool.retain(is_usable);
        let query = posed.query;
        answer.bound /= query.scale();
        tracing::trace!(request.relaxed, request.cautious, ?query.weights, ?query.ranges, ?answer.verdict, answer.bound, seconds, "solved");
        Ok((answer, seconds))
    }

    fn count(&mut self, is_relaxed: bool, answer: &Answer, seconds: f64) {
        self.work.count_solve(is_relaxed, seconds);
        self.work.nodes += answer.nodes;
        self.work.pivots += answer.pivots;
        self.finished += u64::from(!is_relaxed && answer.verdict != Verdict::Stopped);
    }

    /// Who is asked, one after another, until an answer is sound.
    pub fn sources(&self) -> &'static [Source] {
        let all = &[Source::Usual, Source::Cautious, Source::Kernel];
        if self.oracles.kernel.is_some() { all } else { &all[..2] }
    }

    /// Loads a query, and returns its costs.
    fn pose(&mut self, query: &Query) -> Result<Vec<f64>, OracleError> {
        // A side that changes no value is left out: the surplus would hide an objective's step from the solver.
        let lifted = |(range, &weight): (&(f64, f64), &f64)| (if weight > 0.0 { range.0 } else { -NONE }, range.1);
        let ranges: Vec<(f64, f64)> = query.ranges.iter().zip(&query.weights).map(lifted).collect();
        if ranges != self.ranges {
            let rows = (self.rows..).zip(&ranges).map(|(index, &(lower, upper))| Bounds { index, lower, upper });
            let rows: Vec<Bounds> = rows.collect();
            self.oracles.change(|oracle| oracle.set_row_bounds(&rows))?;
            let surpluses = (self.columns..).zip(&ranges).map(|(index, range)| Bounds {
                index,
                lower: 0.0,
                upper: if range.0 > -NONE { NONE } else { 0.0 },
            });
            let surpluses: Vec<Bounds> = surpluses.collect();
            self.oracles.change(|oracle| oracle.set_column_bounds(&surpluses))?;
            self.ranges = ranges;
        }
        let mut costs = self.combine(&query.weights.iter().map(|weight| query.scale() * weight).collect::<Vec<f64>>());
        let surpluses = costs[self.columns..].iter_mut().zip(&self.ranges);
        surpluses.filter(|(_, range)| range.0 == -NONE).for_each(|(cost, _)| *cost = 0.0);
        costs[self.columns + self.objectives.len()] = if query.planes.is_empty() { 0.0 } else { query.scale() };
        self.pose_planes(query)?;
        self.oracles.change(|oracle| oracle.set_objective(&costs))?;
        Ok(costs)
    }

    fn pose_planes(&mut self, query: &Query) -> Result<(), OracleError> {
        let index = self.columns + self.objectives.len();
        let had_planes = std::mem::replace(&mut self.has_planes, !query.planes.is_empty());
        if had_planes != self.has_planes {
            let upper = if self.has_planes { NONE } else { 0.0 };
            self.oracles.change(|oracle| oracle.set_column_bounds(&[Bounds { index, lower: -upper, upper }]))?;
        }
        let row = |(weights, level): &(Vec<f64>, f64)| {
            let terms = self.combine(weights).into_iter().take(self.columns).enumerate().filter(|term| term.1 != 0.0);
            let row = Constraint::new("", -NONE, terms.chain([(index, -1.0)]).collect(), *level);
            Constraint { size: Some(level.abs().max(query.excess_size)), ..row }
        };
        if had_planes || self.has_planes { self.set_cuts(query.planes.iter().map(row).collect()) } else { Ok(()) }
    }

    fn with_surpluses(&self, query: &Query, values: &[f64]) -> Vec<f64> {
        let z = self.objectives_at(values);
        let surpluses = z.iter().zip(&self.ranges).map(|(value, range)| (range.0 - value).max(0.0));
        values.iter().copied().chain(surpluses).chain([query.excess_at(&z)]).collect()
    }

    /// The coefficient of every column in a weighted sum of the objectives, as they are lifted into the box.
    pub fn combine(&self, weights: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.columns + self.objectives.len() + 1];
        for (k, (terms, &weight)) in self.objectives.iter().zip(weights).enumerate() {
            for &(column, value) in terms {
                // Solvers would scale what is left of a cancelled coefficient up into a real one.
                let sum = sums[column] + weight * value;
                sums[column] = if sum.abs() <= ROUNDING * (weight * value).abs() { 0.0 } else { sum };
            }
            sums[self.columns + k] = weight;
        }
        sums
    }

    /// Replaces the cuts. Those at the start that are the same stay loaded.
    pub fn set_cuts(&mut self, cuts: Vec<Constraint>) -> Result<(), OracleError> {
        let kept = self.cuts.iter().zip(&cuts).take_while(|(old, new)| old == new).count();
        let count = self.rows + self.objectives.len() + kept;
        self.oracles.change(|oracle| oracle.truncate_rows(count))?;
        self.cuts = cuts;
        self.cuts[kept..].iter().try_for_each(|cut| self.oracles.change(|oracle| oracle.add_row(cut)))
    }

    pub fn objectives_at(&self, values: &[f64]) -> Vec<f64> {
        self.objectives.iter().map(|terms| sum(terms, values)).collect()
    }

    /// The query's sum at a value for every column.
    pub fn value(&self, query: &Query, values: &[f64]) -> f64 {
        query.value_at(&self.objectives_at(values))
    }

    /// How far a solver's idea of that sum may be off.
    pub fn slack(&self, query: &Query, values: &[f64]) -> f64 {
        let sizes = self.objectives.iter().zip(query.emphases()).zip(&query.ranges).map(|((terms, weight), range)| {
            weight * (size(terms, values) + if range.0.is_finite() { range.0.abs() } else { 0.0 })
        });
        // A plane's level has rounding errors of its own, even where the objectives have no terms.
        let level = query.planes.iter().map(|plane| DATA + ROUNDING * plane.1.abs()).fold(0.0, f64::max);
        OPTIMALITY * sizes.sum::<f64>() + level
    }

    /// Records that an answer of the backend was wrong, and has been replaced.
    pub fn correct(&self, cause: &str) {
        self.run.trust.correct(self.run.backend.name(), cause);
    }

    pub fn contradiction(&self, cause: &str) -> Abort {
        let name = self.run.backend.name();
        Abort::numerical(format!("{name} gave no sound answer, even with its safest settings: {cause}"))
    }
}

impl Drop for CheckedOracle<'_> {
    fn drop(&mut self) {
        self.run.stats.lock().add_run(&self.work);
    }
}

pub(super) fn sum(terms: &[(usize, f64)], values: &[f64]) -> f64 {
    terms.iter().map(|&(column, value)| value * values[column]).sum()
}

/// What a solver's error in a sum is proportional to.
pub(super) fn size(terms: &[(usize, f64)], values: &[f64]) -> f64 {
    terms.iter().map(|&(column, value)| value.abs() * (1.0 + values[column].abs())).sum()
}
