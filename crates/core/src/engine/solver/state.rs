//! A solver's programs, and what it keeps between queries.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::checked::CheckedOracle;
use super::slices::SlicePrograms;
use crate::engine::{Abort, Key, Run, with_helpers};
use crate::front::{Front, Stats};
use crate::instance::{Assignment, Instance, Point};
use crate::numerics::is_within;
use crate::oracle::{Bounds, Budget, OracleError};

/// Its work goes into the run's statistics when it is dropped.
pub(crate) struct Solver<'a> {
    pub run: Run<'a>,
    pub instance: &'a Instance,
    pub(super) milp: CheckedOracle<'a>,
    pub slices: SlicePrograms<'a>,
    /// The integer bounds that a branch has left in the oracle.
    pub(super) narrowed: Vec<Bounds>,
    /// The points that [`Solver::minimize`] and [`Solver::improve`] have met, for a result that ends early.
    pub found: Vec<Arc<Point>>,
    /// The other assignments that the last query met.
    pub pool: Vec<Arc<Assignment>>,
    /// What its callers count.
    pub counts: Stats,
    /// Whether it does without helpers.
    pub is_serial: bool,
    /// Whether optima are looked up, among these and in the journal, and recorded in both.
    pub(super) recalls: bool,
    pub(super) answers: HashMap<Key, Option<Arc<Point>>>,
    /// The programs that it had finished at its last closing question.
    confirmed: u64,
}

impl<'a> Solver<'a> {
    pub fn new(run: &Run<'a>) -> Result<Self, OracleError> {
        let objectives = run.instance.objectives.iter().map(|objective| objective.terms.clone()).collect();
        Ok(Self {
            run: *run,
            instance: run.instance,
            milp: CheckedOracle::load(run, run.program.clone(), objectives)?,
            slices: SlicePrograms::new(run)?,
            narrowed: Vec::new(),
            found: Vec::new(),
            pool: Vec::new(),
            counts: Stats::default(),
            recalls: false,
            is_serial: false,
            confirmed: 0,
            answers: HashMap::new(),
        })
    }

    /// That of its mixed-integer programs. They end with [`Abort::Stopped`] once it is spent.
    pub fn budget(&self) -> Budget {
        self.milp.budget.clone()
    }

    /// Runs `work` with another budget.
    pub fn within<T>(&mut self, budget: &Budget, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = std::mem::replace(&mut self.milp.budget, budget.clone());
        let result = work(self);
        self.milp.budget = usual;
        result
    }

    /// Asks a closing question, which no budget may cut short, and which counts as no progress.
    pub fn ask_in_closing<T>(&mut self, question: impl FnOnce(&mut Self) -> T) -> T {
        self.confirmed = self.milp.finished;
        let result = self.within(&Budget::of(self.run.limits), question);
        self.milp.finished = self.confirmed;
        result
    }

    /// Whether it has finished a program since its last closing question, and needs one.
    pub fn is_unconfirmed(&self) -> bool {
        !self.is_trusted() && self.milp.finished > self.confirmed
    }

    /// Runs `work` on this solver, and on as many others as the threads and the backend allow. They share its budget.
    /// `work` is told if it is a helper.
    pub fn with_helpers(&mut self, work: impl Fn(&mut Solver<'_>, bool) + Sync) {
        if self.is_serial {
            return work(self, false);
        }
        let (run, budget) = (self.run, self.budget());
        let help = || Solver::new(&run).map(|mut solver| solver.within(&budget, |solver| work(solver, true)));
        with_helpers(&run, || work(self, false), help);
    }

    /// The mixed-integer programs that it has solved to their end.
    pub fn finished_programs(&self) -> u64 {
        self.milp.finished
    }

    pub fn pivots(&self) -> u64 {
        self.milp.work.pivots
    }

    /// Whether its answers need no closing question.
    pub fn is_trusted(&self) -> bool {
        self.milp.capabilities.is_trusted
    }

    /// The error for a proof that a later solution has refuted.
    pub fn changed_its_mind(&self) -> Abort {
        self.milp.missed_a_known_solution()
    }
}

impl Drop for Solver<'_> {
    fn drop(&mut self) {
        self.run.stats.lock().add_run(&self.counts);
    }
}

/// All that a search has to give if it ends before its ideal point is known.
#[derive(Default)]
pub(crate) struct LastFound(Mutex<Option<Arc<Point>>>);

impl LastFound {
    /// Keeps the last solution that a solver met, if that is in the ranges, and it ended so that this is worth giving.
    pub fn keep(&self, solver: &Solver<'_>, abort: &Abort, ranges: &[(f64, f64)]) {
        let last = solver.found.last().filter(|point| is_within(&point.z, ranges));
        if let (Some(point), Abort::Stopped | Abort::Failed(_)) = (last, abort) {
            *self.0.lock() = Some(point.clone());
        }
    }

    pub fn write(&self, instance: &Instance, front: &mut Front) {
        self.0.lock().iter().for_each(|point| front.push_point(instance, point, false));
    }
}
