//! The subsolvers that prove a front of two objectives. Each turn finds what is lacking of the ends, and then works on the
//! open spans between them.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::chord_test::chord_test;
use super::shared::{GAP_BEFORE_PROOF, Goal, LEAST_GAP, SHORT_TIME_LIMIT, Shared, Workspace};
use super::sweep::{Allowance, sweep};
use super::{Incumbent, Spans};
use crate::bounds::plane::{Claim, Fact, Proof, Source};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Work};
use crate::front::Stats;
use crate::geometry::plane::{Edge, UpperBoundSet};
use crate::oracle::Budget;
use crate::portfolio::{Report, State, Subsolver};

/// If the ends take more steps than this, gap-limited solves first have so many batches, for a picture of the whole front.
const STEPS_OF_EASY_ENDS: u64 = 6000;
const FIRST_BATCHES: usize = 8;

/// While the gap is wide, a turn takes at most this share of the time that is left. After that it has the second share,
/// or the third if the last turn's pace would finish the proof in time.
const TIME_ONE_IN: u32 = 3;
const TRIAL_ONE_IN: u32 = 8;
const ON_COURSE_ONE_IN: u32 = 2;

/// A turn that has proven next to nothing says only that the proof needs so many times as long.
const MOST_TURNS_FORESEEN: f64 = 200.0;

/// After a turn that is not on course, gap-limited solves get so many times its pivots.
const ROUNDS_IF_OFF_COURSE: u64 = 6;

/// The steps of a solve in the first turn, and what each row and column adds.
const FIRST_STEPS: u64 = 25_000;
const STEPS_FOR_A_ROW: u64 = 2;

/// Each later turn has twice as many, and at least this share of the pivots so far.
const STEPS_ONE_IN: u64 = 4;

/// Nothing exact can be done without the ends. So in the first turn each of their programs may take this much work, or
/// that share of the time limit.
const WORK_OF_AN_END: Work = 0.75;
const SHARE_OF_A_LIMIT: f64 = 0.125;

/// Between two later turns, gap-limited solves get this share of the last one's pivots, and need only divide the gap by it.
const ROUNDS_ONE_IN: u64 = 4;

const SHORTEST_IF_AWAITED: Duration = Duration::from_secs(2);

/// A backend's first turn. One that gains nothing is followed by one that is twice as long.
const FIRST_TIME: Duration = Duration::from_millis(250);

/// Gives `work` a copy of the proof and of the upper bound set, and adds what comes of it to the bound sets.
fn prove<'a>(
    shared: &Shared<'a>,
    solver: &mut Solver<'_>,
    work: impl FnOnce(&mut Proof<'a>, &UpperBoundSet, &mut Solver<'_>) -> Result<(), Abort>,
) -> Result<(), Abort> {
    let bounds = shared.bounds.lock();
    let (mut proof, known) = (bounds.proof.clone(), bounds.upper_set.clone());
    drop(bounds);
    let result = work(&mut proof, &known, solver);
    let source = if solver.run.is_on_kernel() { Source::Kernel } else { Source::Backend };
    // A backend that was stopped has not had its closing question, so no other subsolver may build on its proofs.
    let is_unconfirmed = source == Source::Backend && shared.has_backend() && result.is_err() && proof.has_ends();
    let mut bounds = shared.bounds.lock();
    // What the other side has found meanwhile may be beyond an end, where no later check would see it.
    let is_refuted = |claim: &Claim| claim.is_refuted_by(&bounds.upper_set, &bounds.tolerances);
    if shared.has_backend() && !shared.run.instance.has_tolerated() && proof.ends.claims.iter().any(is_refuted) {
        return Err(Abort::numerical("an end of the front was called optimal, though a better solution is known"));
    }
    if !is_unconfirmed || shared.run.is_over() {
        bounds.add(Fact::Proof(proof.into()), source);
    }
    if !bounds.proof.is_complete() || result.is_err() {
        let points: Vec<Edge> = solver.found.drain(..).map(|point| Edge::point(&point)).collect();
        bounds.add(Fact::Edges(points.iter().collect()), source);
        bounds.follow_proof(source);
        bounds.measure();
    }
    result
}

/// The sweep. Its budgets are counted, and grow from turn to turn.
pub(super) struct Sweeps<'s, 'a> {
    shared: &'s Shared<'a>,
    /// For a solve in a lane, and for a program of an end.
    steps: u64,
    steps_of_an_end: u64,
    goal: Goal,
    turns: u32,
    /// Whether its first turn is to find out if the ends are easy.
    tries_ends: bool,
    /// Whether the proof looks like finishing within the time limit.
    is_on_course: bool,
}

impl<'s, 'a> Sweeps<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        let run = shared.run;
        let share_of_limit = run.settings.time_limit.map(|limit| SHARE_OF_A_LIMIT * limit.as_secs_f64());
        let work = share_of_limit.map_or(WORK_OF_AN_END, |share| share.min(WORK_OF_AN_END));
        Self {
            shared,
            steps: FIRST_STEPS + STEPS_FOR_A_ROW * run.size() as u64,
            steps_of_an_end: ((work / run.step_work()) as u64).max(STEPS_OF_EASY_ENDS),
            goal: Goal::of(run.gap.max(shared.gap_before_proof)),
            turns: 0,
            tries_ends: shared.kernel.lock().goal.is_none() && !run.journal.is_resumed(),
            is_on_course: false,
        }
    }

    /// Whatever keeps it from finding them, the next exact turn tells.
    fn has_easy_ends(&self, solver: &mut Solver<'_>) -> bool {
        let run = self.shared.run;
        if !solver.run.is_on_kernel() || run.limits.remaining().is_some_and(|time| time < SHORT_TIME_LIMIT) {
            return false;
        }
        let budget = solver.budget().with_steps(STEPS_OF_EASY_ENDS + STEPS_FOR_A_ROW * run.size() as u64);
        solver
            .within(&budget, |solver| prove(self.shared, solver, |proof, known, solver| proof.find_ends(solver, known)))
            .is_ok()
    }

    /// A proof that does not end in time must leave enough of it for a small gap.
    fn time_for_a_turn(&self) -> Option<Duration> {
        let left = self.shared.run.limits.remaining()?;
        match self.shared.bounds.lock().gap() {
            gap if gap <= LEAST_GAP => None,
            gap if gap > GAP_BEFORE_PROOF => Some(left / TIME_ONE_IN),
            _ if self.is_on_course => Some(left / ON_COURSE_ONE_IN),
            _ => Some(left / TRIAL_ONE_IN),
        }
    }

    fn sweep(&self, solver: &mut Solver<'_>, kernel: &mut Workspace, turn: Work) -> Result<(), Abort> {
        let (shared, run) = (self.shared, self.shared.run);
        let time = self.time_for_a_turn().filter(|_| kernel.can_narrow);
        let budget = time.map_or_else(|| solver.budget(), |time| solver.budget().within(time));
        // A backend that has a thread to run on can start only between two turns.
        let is_awaited = shared.has_backend() && run.threads.count() > 1 && !run.threads.is_shared();
        let longest = Duration::try_from_secs_f64(turn).ok().filter(|_| is_awaited).unwrap_or(Duration::MAX);
        let budget = budget.within(longest.max(SHORTEST_IF_AWAITED));
        // If the sweep is named, the backend finds the ends, and the kernel proves them again.
        let is_on_kernel = solver.run.is_on_kernel();
        let for_an_end = || if is_on_kernel { budget.with_steps(self.steps_of_an_end) } else { Budget::of(run.limits) };
        let allowance = Allowance { budget: &budget, steps: self.steps, has_backend: shared.has_backend() };
        let mut work = Stats::default();
        let result = prove(shared, solver, |proof, known, solver| {
            // A program that found its budget partly spent gets a whole one.
            loop {
                let solved = proof.ends.steps();
                match solver.within(&for_an_end(), |solver| proof.find_ends(solver, known)) {
                    Err(Abort::Stopped) if is_on_kernel && proof.ends.steps() > solved => {}
                    Err(Abort::Failed(_)) if shared.has_backend() => return Ok(()),
                    result => break result?,
                }
            }
            solver.within(&for_an_end(), |solver| {
                proof.fill(solver, known, |band_bounds, meter, _| {
                    run.threads
                        .install(|| sweep(run, band_bounds, meter, (&mut kernel.warm_starts, &allowance), &mut work))?
                })
            })
        });
        kernel.count(run, &work);
        result.or_else(|abort| if abort == Abort::Stopped && is_on_kernel { Ok(()) } else { Err(abort) })
    }
}

impl Subsolver for Sweeps<'_, '_> {
    fn has_task(&self) -> bool {
        self.shared.kernel.lock().goal.is_none()
    }

    fn take_turn(&mut self, solver: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (shared, mut kernel) = (self.shared, self.shared.kernel.lock());
        let (run, pivots, for_ends) = (shared.run, kernel.pivots, solver.pivots());
        if std::mem::take(&mut self.tries_ends) {
            kernel.goal = (!self.has_easy_ends(solver)).then_some(Goal { batches: FIRST_BATCHES, ..self.goal });
        } else {
            if self.turns > 0 {
                self.steps = self.steps.saturating_mul(2).max(kernel.pivots / STEPS_ONE_IN);
                self.steps_of_an_end = self.steps_of_an_end.max(self.steps).saturating_mul(2);
            }
            let (started, before) = (Instant::now(), shared.bounds.lock().proven_share());
            self.sweep(solver, &mut kernel, work)?;
            let bounds = shared.bounds.lock();
            let (gap, proven) = (bounds.gap(), bounds.proven_share());
            drop(bounds);
            let turns = (1.0 - proven) / (proven - before).max(1.0 / MOST_TURNS_FORESEEN);
            self.is_on_course =
                run.limits.remaining().is_none_or(|left| started.elapsed().mul_f64(turns.max(0.0)) < left);
            tracing::info!(self.steps, kernel.pivots, gap, proven, self.is_on_course, "exact solves had a turn");
            if gap <= shared.gap_before_proof {
                self.goal.gap = run.gap.max(gap / ROUNDS_ONE_IN as f64);
                let spent = (kernel.pivots - pivots).max(self.steps);
                let may_prove = self.is_on_course || gap <= LEAST_GAP;
                self.goal.pivots =
                    kernel.pivots + if may_prove { spent / ROUNDS_ONE_IN } else { spent * ROUNDS_IF_OFF_COURSE };
            }
            kernel.goal = Some(Goal { least_steps: self.steps / ROUNDS_ONE_IN, ..self.goal });
            self.turns += 1;
        }
        let steps = kernel.pivots - pivots + solver.pivots() - for_ends;
        Ok(shared.report(&mut shared.bounds.lock(), steps as f64 * run.step_work()))
    }
}

/// The chord test, beside the kernel.
pub(super) struct ChordTests<'s, 'a> {
    shared: &'s Shared<'a>,
    time: Duration,
}

impl<'s, 'a> ChordTests<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        Self { shared, time: FIRST_TIME }
    }
}

impl Subsolver for ChordTests<'_, '_> {
    fn has_task(&self) -> bool {
        self.shared.bounds.lock().gap() <= self.shared.gap_before_proof
            || !self.shared.can_backend_narrow.load(Ordering::Relaxed)
    }

    fn take_turn(&mut self, solver: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (shared, started) = (self.shared, Instant::now());
        let time =
            Duration::try_from_secs_f64(work.min(4.0 * self.time.as_secs_f64())).unwrap_or_default().max(self.time);
        let result = prove(shared, solver, |proof, known, solver| {
            solver.within(&solver.budget().within(time), |solver| proof.find_ends(solver, known))?;
            proof.fill(solver, known, |band_bounds, meter, solver| {
                if !band_bounds.open_spans.is_empty() {
                    tracing::info!("the chord test on {} has a turn", shared.run.backend.name());
                    shared.has_tested_chords.store(true, Ordering::Relaxed);
                }
                Incumbent::improve(shared.run, band_bounds, meter, solver, |incumbent, solver, spans| {
                    chord_test(incumbent, solver, spans, Some(time))
                })
            })
        });
        result.or_else(|abort| if abort == Abort::Stopped { Ok(()) } else { Err(abort) })?;
        let report = shared.report(&mut shared.bounds.lock(), started.elapsed().as_secs_f64());
        self.time = self.time.saturating_mul(if report.gain > 0.0 { 1 } else { 2 });
        Ok(report)
    }
}

/// A method that the caller has named, which has one turn.
pub(super) struct Named<'s, 'a> {
    pub shared: &'s Shared<'a>,
    pub method: fn(&Incumbent<'_>, &mut Solver<'_>, &mut Spans) -> Result<(), Abort>,
    pub is_exact: bool,
}

impl Subsolver for Named<'_, '_> {
    fn take_turn(&mut self, solver: &mut Solver<'_>, _: Work) -> Result<Report, Abort> {
        let started = Instant::now();
        prove(self.shared, solver, |proof, known, solver| {
            proof.find_ends(solver, known)?;
            proof.fill(solver, known, |band_bounds, meter, solver| {
                Incumbent::improve(self.shared.run, band_bounds, meter, solver, self.method)?;
                if !self.is_exact {
                    band_bounds.leave_unconfirmed();
                }
                Ok(())
            })
        })?;
        Ok(Report { work: started.elapsed().as_secs_f64(), gain: 0.0, state: State::Finished })
    }
}
