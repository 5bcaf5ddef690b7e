//! `auto` and `sweep` for two objectives: a search between two bounds, which ends with the exact front.
//!
//! Problem class: bi-objective MILPs. The method is this project's own.
//!
//! Above the front are the slices found, and below it every dual bound. Rounds of rough solves narrow the two where they
//! are farthest apart. Once the gap is small, turns of exact solves prove the ends and the windows. Every solve has a
//! budget, which grows when it is not enough. The kernel's budgets are counted, so on it the result is the same in every run.

mod bounds;
mod ends;
mod narrowing;
mod plan;
mod probes;
mod solvers;

use std::time::Duration;

use rayon::ThreadPool;

use super::common::{Findings, Incumbent, Proof};
use super::segment_test::segment_test;
use super::sweep::{Budget, Stations, sweep, thread_pool};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::plane::Ranges;
use crate::result::{Stats, StopCause};
use crate::settings::Algorithm;
use bounds::Bracket;
use narrowing::Narrowing;
use solvers::{Side, Solvers, Turns};

/// Rough solves go first if a gap of at least this is asked for. Otherwise they have so many rounds, for a first picture.
const LEAST_ROUGH_GAP: f64 = 1e-3;
const FIRST_ROUNDS: usize = 2;

/// Those rounds are left out if the ends take fewer steps than this, and the time limit is not short.
const STEPS_OF_EASY_ENDS: u64 = 6000;
const SHORT_TIME_LIMIT: Duration = Duration::from_secs(1);

/// If the first turn of exact solves runs out of steps, the second waits for this gap. With no time limit the proof
/// will come, and the last rounds can cost as much as it does, so it waits only for the second number.
const GAP_BEFORE_PROOF: f64 = 0.02;
const GAP_BEFORE_CERTAIN_PROOF: f64 = 0.1;

/// Until then, a turn of them takes at most this share of the time that is left.
const TIME_ONE_IN: u32 = 3;

/// The steps of an exact solve in the first turn, beside so many for each row and column. Each later turn has the third
/// number times as many, and at least this share of the pivots so far.
const FIRST_STEPS: u64 = 25_000;
const STEPS_FOR_A_ROW: u64 = 2;
const GROWTH: u64 = 2;
const STEPS_ONE_IN: u64 = 4;

/// Nothing exact can be done without the ends, and a tree that is stopped is lost. So in the first turn each of their
/// programs may take about this long, or that share of the time limit, and later the steps of so many solves.
const TIME_OF_AN_END: Duration = Duration::from_millis(1500);
const LIMIT_ONE_IN: u32 = 4;
const SHARES_OF_AN_END: u64 = 2;

/// About what a step takes, and what each row and column adds to that.
const TIME_OF_A_STEP: Duration = Duration::from_micros(2);
const TIME_FOR_A_ROW: Duration = Duration::from_nanos(15);

/// Between two later turns, rough solves get this share of the last one's pivots, and need only divide the gap by it.
const ROUGH_ONE_IN: u64 = 4;

/// When rough solves give way.
#[derive(Clone, Copy)]
struct Goal {
    gap: f64,
    rounds: usize,
    pivots: u64,
}

struct Search<'a, 's, 'b> {
    run: &'a Run<'a>,
    solvers: Solvers<'a, 's, 'b>,
    pool: ThreadPool,
    stations: Stations,
    bracket: Bracket<'a>,
    narrowing: Narrowing,
    proof: Proof<'a>,
    stats: &'s mut Stats,
}

pub(super) fn search<'a>(run: &'a Run<'a>, solver: &mut Solver<'_>, ranges: &Ranges, stats: &mut Stats) -> Findings {
    let (solvers, pool) = match Solvers::new(run, solver).and_then(|solvers| Ok((solvers, thread_pool(run)?))) {
        Ok(parts) => parts,
        Err(abort) => return Findings::without_ends(run, &[], abort),
    };
    let mut search = Search {
        run,
        solvers,
        pool,
        stations: Stations::new(run),
        bracket: Bracket::recalled(run, ranges),
        narrowing: Narrowing::new(run),
        proof: Proof::new(run, ranges),
        stats,
    };
    let result = search.take_turns();
    search.solvers.add_work_to(search.stats);
    match result {
        Ok(()) => search.proof.into_findings(),
        Err(abort) => Some(search.bracket.into_findings(abort)),
    }
    .unwrap_or_else(|| Findings::without_ends(run, &[], Abort::Stopped))
}

impl Search<'_, '_, '_> {
    /// Returns once the proof is finished, or has failed.
    fn take_turns(&mut self) -> Result<(), Abort> {
        let wanted = self.run.settings.gap;
        let is_limited = self.run.limits.remaining().is_some() || self.run.is_large();
        let enough = if is_limited { GAP_BEFORE_PROOF } else { GAP_BEFORE_CERTAIN_PROOF };
        let mut goal = Goal { gap: wanted.max(enough), rounds: usize::MAX, pivots: u64::MAX };
        let mut turns = Turns::new(self.run);
        if wanted >= LEAST_ROUGH_GAP {
            self.narrow(Goal { gap: wanted, ..goal }, &mut turns)?;
        } else if self.run.is_large() {
            self.narrow(goal, &mut turns)?;
        } else if !self.run.journal.is_resumed() && !self.has_easy_ends() {
            self.narrow(Goal { rounds: FIRST_ROUNDS, ..goal }, &mut turns)?;
        }
        let mut steps = FIRST_STEPS + STEPS_FOR_A_ROW * self.run.size() as u64;
        let mut for_ends = self.first_steps_of_an_end();
        let mut proving = turns.clone().begun_again();
        for turn in 0.. {
            // With nothing left between the bounds, the exact front is near.
            if wanted > 0.0 && self.bracket.gap() <= wanted && (turn > 0 || self.bracket.gap() > 0.0) {
                break;
            }
            let pivots = self.stats.pivots;
            let side = proving.side(self.progress());
            let result =
                if side == Side::Kernel { self.sweep([for_ends, steps], &proving) } else { self.test(&proving) };
            if result.is_ok() && !self.proof.is_open() {
                return Ok(());
            }
            self.bracket.learn(&self.proof, self.solvers.take_points());
            // With no budget, only the backend itself can have stopped.
            if self.has_ends_on_backend() && self.proof.lacks_frames() {
                return Err(result.err().unwrap_or(Abort::Stopped));
            }
            self.check(result)?;
            tracing::info!(?side, steps, self.stats.pivots, gap = self.bracket.gap(), "exact solves had a turn");
            self.proof.meter.narrow(self.bracket.gap());
            if side == Side::Kernel {
                if self.bracket.gap() <= enough {
                    goal.gap = wanted.max(self.bracket.gap() / ROUGH_ONE_IN as f64);
                    goal.pivots = self.stats.pivots + (self.stats.pivots - pivots).max(steps) / ROUGH_ONE_IN;
                }
                self.narrowing.allow(steps / ROUGH_ONE_IN);
                proving.stop();
                self.narrow(goal, &mut turns)?;
                proving.go_on();
                steps = steps.saturating_mul(GROWTH).max(self.stats.pivots / STEPS_ONE_IN);
                for_ends = for_ends.max(steps).saturating_mul(SHARES_OF_AN_END);
            }
        }
        Err(Abort::Satisfied(StopCause::Gap))
    }

    /// By the model and the settings, and not by the clock.
    fn first_steps_of_an_end(&self) -> u64 {
        let time =
            self.run.settings.time_limit.map_or(TIME_OF_AN_END, |limit| TIME_OF_AN_END.min(limit / LIMIT_ONE_IN));
        let step = TIME_OF_A_STEP + TIME_FOR_A_ROW.mul_f64(self.run.size() as f64);
        (time.div_duration_f64(step) as u64).max(STEPS_OF_EASY_ENDS)
    }

    /// `sweep` has the backend find the ends, and then proves them again.
    fn has_ends_on_backend(&self) -> bool {
        !self.run.may_hand_over() && !self.run.backend.capabilities().is_kernel
    }

    /// Whether exact solves find the ends at once, and there is time for a turn of them. Whatever else happens, that turn tells.
    fn has_easy_ends(&mut self) -> bool {
        let is_for_kernel = !self.has_ends_on_backend();
        let Self { run, solvers, bracket, proof, .. } = self;
        let is_hurried = run.limits.remaining().is_some_and(|time| time < SHORT_TIME_LIMIT);
        let limits = run.limits.with_steps(STEPS_OF_EASY_ENDS + STEPS_FOR_A_ROW * run.size() as u64);
        is_for_kernel
            && !is_hurried
            && solvers.within(Side::Kernel, &limits, |solver| proof.find_ends(solver, &bracket.envelope)).is_ok()
    }

    /// Takes rounds of rough solves until they reach a goal, or can do no more.
    fn narrow(&mut self, goal: Goal, turns: &mut Turns) -> Result<(), Abort> {
        turns.go_on();
        for _ in 0..goal.rounds {
            let is_due = self.bracket.gap() > goal.gap && self.stats.pivots < goal.pivots;
            let Some(plan) = is_due.then(|| self.narrowing.plan(&self.bracket, goal.gap)).flatten() else { break };
            // Before the first sketch the kernel has shown no gain, and a backend's turn is too short for a large model's root.
            let is_first_sketch = self.run.is_large() && plan.is_sketch && !self.bracket.floor.has_segments();
            let side = if is_first_sketch { Side::Kernel } else { turns.side(-plan.score.ln()) };
            let result = match side {
                // Half a round of a large model would show no gain, and its steps are limited anyway.
                Side::Kernel if self.run.is_large() => self.narrow_on_kernel(&plan, self.run.limits),
                Side::Kernel => self.narrow_on_kernel(&plan, &turns.limits(self.run)),
                Side::Backend => self.narrow_on_backend(&plan, turns.length()),
            };
            self.check(result)?;
            let (gap, windows) = (self.bracket.gap(), plan.windows.len());
            tracing::info!(
                ?side,
                gap,
                plan.threshold,
                plan.is_sketch,
                windows,
                self.stats.pivots,
                "narrowed the bounds"
            );
            self.proof.meter.narrow(gap);
            // The backend's work is not counted in pivots.
            if goal.pivots < u64::MAX && side == Side::Backend {
                break;
            }
        }
        turns.stop();
        Ok(())
    }

    /// A stop is only the end of a turn, unless the run's own limits are reached.
    fn check(&self, result: Result<(), Abort>) -> Result<(), Abort> {
        match result {
            Ok(()) | Err(Abort::Stopped) if self.run.limits.are_spent() => Err(Abort::Stopped),
            Ok(()) | Err(Abort::Stopped) => Ok(()),
            Err(abort) => Err(abort),
        }
    }

    /// Each program for an end counts as a tenth of the front, and so does a gap that falls by a factor of e.
    fn progress(&self) -> f64 {
        self.proof.meter.proven()
            + 0.1 * (self.proof.ends.steps() as f64 - self.bracket.gap().max(LEAST_ROUGH_GAP).ln())
    }

    /// A turn of exact solves on the kernel.
    fn sweep(&mut self, [for_ends, steps]: [u64; 2], turns: &Turns) -> Result<(), Abort> {
        let is_on_backend = self.has_ends_on_backend();
        let Self { run, solvers, pool, stations, bracket, proof, stats, .. } = self;
        // A proof that does not end in time must leave enough of it for a small gap.
        let time = run.limits.remaining().filter(|_| bracket.gap() > GAP_BEFORE_PROOF && self.narrowing.is_able());
        let whole = turns.limits(run);
        let budget = Budget { limits: &time.map_or(whole.clone(), |time| whole.within(time / TIME_ONE_IN)), steps };
        let side = if is_on_backend { Side::Backend } else { Side::Kernel };
        let limits = || if is_on_backend { run.limits.clone() } else { budget.limits.with_steps(for_ends) };
        let result = solvers.within(side, &limits(), |solver| {
            // A program that found its budget partly spent gets a whole one.
            loop {
                let solved = proof.ends.steps();
                match solver.within(&limits(), |solver| proof.find_ends(solver, &bracket.envelope)) {
                    Err(Abort::Stopped) if !is_on_backend && proof.ends.steps() > solved => {}
                    result => break result?,
                }
            }
            proof.fill(solver, &bracket.envelope, |findings, meter, _| {
                pool.install(|| sweep(run, findings, meter, (stations, &budget), stats))
            });
            Ok(())
        });
        match result {
            Err(Abort::Failed(_)) if run.may_hand_over() => Err(Abort::Stopped),
            result => result,
        }
    }

    /// A turn of exact solves on the backend.
    fn test(&mut self, turns: &Turns) -> Result<(), Abort> {
        let Self { run, solvers, bracket, proof, stats, .. } = self;
        solvers.within(Side::Backend, &turns.limits(run), |solver| {
            proof.find_ends(solver, &bracket.envelope)?;
            proof.fill(solver, &bracket.envelope, |findings, meter, solver| {
                if !findings.holes.is_empty() {
                    tracing::info!("the segment test on {} has a turn", run.backend.name());
                    stats.algorithm = format!("{}+{}", Algorithm::Sweep, Algorithm::SegmentTest);
                }
                solver.within(run.limits, |solver| {
                    Incumbent::improve(run, findings, meter, solver, |incumbent, solver, spans| {
                        segment_test(incumbent, solver, spans, Some(turns.length()), stats)
                    })
                })
            });
            Ok(())
        })
    }
}
