//! The subsolver of a method that poses one program after another, on whichever solver it is lent.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::auto::{Method, Portfolio};
use super::scheduler::schedule;
use super::subsolver::{Report, State, Subsolver};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Work};

/// A backend cannot be paused, and loses the program that it has in hand. So its turns are at least this long, and twice
/// as long after one that finished nothing.
const SHORTEST_ON_A_BACKEND: Work = 0.25;

/// Beside gap-limited solves, a program counts as much as a fall in the gap by this share.
const GAIN_OF_A_PROGRAM: f64 = 1e-3;

/// The method goes on from where its bound sets, or its solver's recorded optima, leave it. It returns `Ok` once it has
/// finished, and [`Abort::Stopped`] when the solver's budget is spent.
pub(crate) struct Programs<M> {
    method: M,
    shortest: Work,
    spent: Work,
}

impl<M: Fn(&mut Solver<'_>) -> Result<(), Abort> + Send> Programs<M> {
    pub fn of<'m>(method: M) -> Box<dyn Subsolver + 'm>
    where
        M: 'm,
    {
        Box::new(Self { method, shortest: SHORTEST_ON_A_BACKEND, spent: 0.0 })
    }
}

impl<M: Fn(&mut Solver<'_>) -> Result<(), Abort> + Send> Subsolver for Programs<M> {
    fn take_turn(&mut self, solver: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        // Each turn loads the helpers' solvers again, so turns grow.
        let (run, work) = (solver.run, work.max(self.spent / 4.0));
        let is_counted = run.is_on_kernel() && work.is_finite();
        let budget = match Duration::try_from_secs_f64(work.max(self.shortest)) {
            _ if is_counted => solver.budget().with_steps((work / run.step_work()).ceil() as u64),
            Ok(time) => solver.budget().within(time),
            Err(_) => solver.budget(),
        };
        let (started, before) = (Instant::now(), solver.finished_programs());
        let state = match solver.within(&budget, &self.method) {
            Ok(()) => State::Finished,
            Err(Abort::Stopped) if budget.explains_a_stop() && work.is_finite() => State::Paused,
            Err(abort) => return Err(abort),
        };
        let finished = solver.finished_programs() - before;
        run.exact_programs.fetch_add(finished, Ordering::Relaxed);
        let gain = GAIN_OF_A_PROGRAM * finished as f64;
        self.shortest *= if gain == 0.0 { 2.0 } else { 1.0 };
        let work = if is_counted { work } else { started.elapsed().as_secs_f64() };
        self.spent += work;
        Ok(Report { work, gain, state })
    }
}

/// Runs such a method alone, on the solvers that the portfolio has for it. The first to finish gives the value.
pub(crate) fn run_programs<T: Send>(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    method: impl Fn(&mut Solver<'_>) -> Result<T, Abort> + Sync,
) -> Result<T, Abort> {
    if !portfolio.has_backend_in_reserve() {
        return method(solver);
    }
    let value = Mutex::new(None);
    let method = |solver: &mut Solver<'_>| method(solver).map(|own| _ = value.lock().get_or_insert(own));
    schedule(portfolio, solver, |kind| (kind == Method::Programs).then(|| Programs::of(method)))?;
    value.into_inner().ok_or(Abort::Stopped)
}
