//! The first linear programs of a long walk, with a backend beside the kernel.
//!
//! The backend's optimum only suggests a basis: the kernel proves it again.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use nondom_simplex::{Halt, Walk};
use rayon::prelude::*;

use crate::engine::solver::Solver;
use crate::engine::{Abort, Run, Work};
use crate::oracle::{Answer, Request, Verdict};
use crate::portfolio::{Method, Portfolio, Report, State, Subsolver, schedule};

/// A backend may have to begin again in each turn, so each is so many times as long as the last.
const FIRST_TURN: Duration = Duration::from_secs(1);
const GROWTH: u32 = 3;

/// Solves the first of the walks, which heads right, and any other for as long as that takes.
pub(crate) fn solve_first(portfolio: &Portfolio, solver: &mut Solver<'_>, walks: &mut [Walk]) -> Result<(), Abort> {
    let (run, optimum) = (solver.run, OnceLock::new());
    let mut own = Some(OnKernel { walks: &mut *walks });
    schedule(portfolio, solver, |method| match method {
        Method::Walk => Some(Box::new(own.take()?) as Box<dyn Subsolver>),
        Method::FirstLp => Some(Box::new(OnBackend { run: &run, optimum: &optimum, time: FIRST_TURN })),
        _ => None,
    })?;
    walks.iter_mut().for_each(|walk| walk.set_stop(run.limits.stop_check()));
    if let Some(Answer { values, duals, .. }) = optimum.get() {
        tracing::info!("the walk starts from the optimum of {}", run.backend.name());
        walks[0].start_near(&run.instance.problem(0), values, duals)?;
    }
    Ok(())
}

struct OnKernel<'w> {
    walks: &'w mut [Walk],
}

impl Subsolver for OnKernel<'_> {
    fn take_turn(&mut self, solver: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let budget = solver.budget().within(Duration::try_from_secs_f64(work).unwrap_or(Duration::MAX));
        let solve = |walk: &mut Walk| {
            walk.set_stop(budget.stop_check());
            walk.solve(0.0)
        };
        let count = self.walks.len().min(solver.run.threads.available(true));
        let results: Vec<_> = solver.run.threads.install(|| self.walks[..count].par_iter_mut().map(solve).collect())?;
        // Any other outcome comes again when the walk begins.
        let state = if results[0] == Err(Halt::Stopped) { State::Paused } else { State::Finished };
        Ok(Report { work, gain: 0.0, state })
    }
}

struct OnBackend<'w> {
    run: &'w Run<'w>,
    optimum: &'w OnceLock<Answer>,
    time: Duration,
}

impl Subsolver for OnBackend<'_> {
    fn take_turn(&mut self, solver: &mut Solver<'_>, _: Work) -> Result<Report, Abort> {
        let (run, started) = (self.run, Instant::now());
        let request = Request { limits: solver.budget().within(self.time).limits, ..Request::default() };
        self.time = self.time.saturating_mul(GROWTH);
        let answer = run.backend.load(run.program, run.solver_options).and_then(|mut oracle| {
            oracle.set_objective(&run.instance.objectives[0].costs)?;
            oracle.solve(&request)
        });
        let state = match answer {
            Ok(answer) if answer.verdict == Verdict::Stopped => State::Paused,
            Ok(answer) if answer.verdict == Verdict::Optimal => {
                _ = self.optimum.set(answer);
                State::Finished
            }
            _ => State::Retired,
        };
        Ok(Report { work: started.elapsed().as_secs_f64(), gain: 0.0, state })
    }
}
