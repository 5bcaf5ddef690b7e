//! Rounds of rough solves on the kernel, and how the aim and the budget of each follow from the last.

use nondom_simplex::{Halt, Span};
use rayon::prelude::*;

use super::Search;
use super::bounds::Bracket;
use super::ends::EndTree;
use super::plan::{LEAST_GAP_OF_POINTS, Plan, Survey, Window};
use super::solvers::Side;
use crate::algorithms::biobjective::sweep::{Kernel, Sighting, Sweep, Work};
use crate::engine::{Abort, Run};
use crate::oracle::Limits;

/// The steps of a solve at first, beside one for every 64 rows and columns.
const FIRST_STEPS: u64 = 300;

/// After a round that ran out of steps they double, or under this number quadruple.
const SMALL_BUDGET: u64 = 4000;

/// A round aims at this share of the gap if the last was easy, if it was not, and if it ran out of steps.
const AFTER_EASY: f64 = 0.12;
const AFTER_HARD: f64 = 0.4;
const AFTER_UNFINISHED: f64 = 0.6;

/// A coarser round would cost as much, and give less.
const LARGEST_THRESHOLD: f64 = 0.1;

/// A round is easy if no solve took more than this share of its steps.
const EASY_ONE_IN: u64 = 4;

/// A solve aims a little under its round's threshold, so that rounding cannot bring it back.
const MARGIN: f64 = 0.98;

/// A finished round that leaves the gap, as at the end of a range, divides the next one's aim by this. After so many
/// such rounds in a row, or so many numerical failures, only exact solves are left.
const STALL_DIVISOR: f64 = 16.0;
const MOST_STALLS: i32 = 6;
const MOST_FAILURES: u32 = 3;

/// Where the gap is still unknown when the bounds are this close, the front is too narrow for rough solves.
const LEAST_UNPROVEN_GAP: f64 = 1e-3;

/// The windows are dealt to twice as many kernels in each round, up to this, or the second number in a large model.
const MOST_GROUPS: usize = 8;
const MOST_GROUPS_IF_LARGE: usize = 4;

pub(super) struct Narrowing {
    /// For each solve.
    steps: u64,
    pace: f64,
    groups: usize,
    ends: [EndTree; 2],
    /// Whether the solves for each end have found a solution.
    pub solved_ends: [bool; 2],
    /// The gap before the last round, if that solved for points.
    sketched_at: Option<f64>,
    /// That of the last round, if it finished every solve.
    met_threshold: Option<f64>,
    stalls: i32,
    pub failures: u32,
    /// The parts into which the backend cuts each window.
    pub splits: u32,
}

/// How the solves of a round went.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub most_steps: u64,
    pub is_unfinished: bool,
}

impl Narrowing {
    pub fn new(run: &Run<'_>) -> Self {
        Self {
            steps: FIRST_STEPS + run.size() as u64 / 64,
            pace: AFTER_EASY,
            groups: 1,
            ends: Default::default(),
            solved_ends: [false; 2],
            sketched_at: None,
            met_threshold: None,
            stalls: 0,
            failures: 0,
            splits: 1,
        }
    }

    /// No solve gets fewer steps than this from now on.
    pub fn allow(&mut self, steps: u64) {
        self.steps = self.steps.max(steps);
    }

    /// Whether rough solves can still do anything.
    pub fn is_able(&self) -> bool {
        self.failures < MOST_FAILURES && self.stalls <= MOST_STALLS
    }

    /// Leaves the rest to exact solves.
    pub fn give_up(&mut self) {
        self.failures = self.failures.max(MOST_FAILURES);
    }

    /// The next round towards a gap of `goal`, if one can do anything.
    pub fn plan(&mut self, bracket: &Bracket<'_>, goal: f64) -> Option<Plan> {
        if self.failures >= MOST_FAILURES || bracket.is_refuted {
            return None;
        }
        let has_both = self.solved_ends == [true; 2] || self.steps > SMALL_BUDGET || bracket.floor.has_segments();
        let Some(survey) = Survey::of(bracket).filter(|_| has_both) else {
            self.stalls += i32::from(self.met_threshold.take().is_some());
            return Some(Plan::first(bracket, self.solved_ends))
                .filter(|plan| !plan.is_empty() && self.stalls <= MOST_STALLS);
        };
        if let Some(threshold) = self.met_threshold.take() {
            self.stalls = if survey.gap * MARGIN > threshold && threshold < 1.0 { self.stalls + 1 } else { 0 };
        }
        if self.stalls > MOST_STALLS || survey.gap == 0.0 || (bracket.gap() == 1.0 && survey.gap < LEAST_UNPROVEN_GAP) {
            return None;
        }
        let threshold = (survey.gap * self.pace.max(MARGIN * goal / bracket.gap()))
            .min(LARGEST_THRESHOLD.max(goal).min(survey.gap * MARGIN));
        // Points bring the gap down for less than windows do.
        let threshold =
            if survey.gap > 2.0 * LEAST_GAP_OF_POINTS { threshold.max(LEAST_GAP_OF_POINTS) } else { threshold };
        // The first stall may only be a range that has turned out smaller.
        let precision = MARGIN * threshold / STALL_DIVISOR.powi((self.stalls - 1).max(0));
        // Where finished points have left most of the gap, windows must close it.
        let needs_windows =
            self.sketched_at.take().is_some_and(|gap| survey.gap > AFTER_UNFINISHED * gap && self.stalls > 0);
        let plan = survey.plan(bracket, threshold, precision, !needs_windows);
        self.sketched_at = plan.is_sketch.then_some(survey.gap);
        Some(plan)
    }

    fn record(&mut self, plan: &Plan, tally: Tally) {
        self.met_threshold = (!tally.is_unfinished).then_some(plan.threshold);
        if tally.is_unfinished {
            (self.steps, self.pace) =
                (self.steps.saturating_mul(if self.steps < SMALL_BUDGET { 4 } else { 2 }), AFTER_UNFINISHED);
        } else if !plan.windows.is_empty() {
            self.pace = if tally.most_steps <= self.steps / EASY_ONE_IN { AFTER_EASY } else { AFTER_HARD };
        }
    }
}

impl Search<'_, '_, '_> {
    pub(super) fn narrow_on_kernel(&mut self, plan: &Plan, turn: &Limits) -> Result<(), Abort> {
        let mut tally = Tally::default();
        self.stations.scale_for(self.run, &self.bracket.tolerances);
        let (run, steps) = (self.run, self.narrowing.steps);
        let estimate = |(k, tree): (usize, &mut EndTree)| {
            plan.ends[k].as_ref().map(|probe| {
                (probe, tree.estimate(run, k, probe, &turn.with_steps(steps.saturating_mul(probe.shares))))
            })
        };
        let trees = self.narrowing.ends.par_iter_mut().enumerate();
        let estimates: Vec<_> = self.pool.install(|| trees.filter_map(estimate).collect());
        let mut result = Ok(());
        for (probe, (estimate, work)) in estimates {
            self.stats.add_run(&work);
            result =
                result.and(self.take_in(probe, estimate, Side::Kernel).map(|is_done| tally.is_unfinished |= !is_done));
        }
        if result.is_ok() && !plan.windows.is_empty() {
            self.search_windows(plan, turn, &mut tally);
        }
        self.narrowing.record(plan, tally);
        self.bracket.measure();
        result
    }

    /// Each group of neighbours has one kernel and one envelope, and learns nothing from the others until the round ends.
    fn search_windows(&mut self, plan: &Plan, turn: &Limits, tally: &mut Tally) {
        let sweep = Sweep::new(self.run, self.bracket.tolerances);
        let worst = |group: &[Window]| group.iter().map(|window| window.gap).fold(0.0, f64::max);
        let mut groups: Vec<&[Window]> =
            plan.windows.chunks(plan.windows.len().div_ceil(self.narrowing.groups)).collect();
        groups.sort_by(|a, b| worst(b).total_cmp(&worst(a)));
        let (stations, envelope, steps) = (&self.stations, &self.bracket.envelope, self.narrowing.steps);
        let search = |(order, group): (usize, &&[Window])| {
            let span = Span { low: group[0].span.low, high: group[group.len() - 1].span.high };
            let mut sighting = Sighting { envelope: envelope.clone(), bounds: Vec::new(), work: Work::default() };
            let mut kernel = stations.nearest(span.high).clone();
            let tally = search_group(turn, &sweep, (plan, group), steps, &mut kernel, &mut sighting);
            (order, span, kernel, sighting, tally)
        };
        let mut results: Vec<_> = self.pool.install(|| groups.iter().enumerate().par_bridge().map(search).collect());
        results.sort_by_key(|result| result.0);
        for (_, span, kernel, sighting, result) in results {
            self.bracket.add(sighting.envelope.edges(), &sighting.bounds, Side::Kernel);
            sighting.work.add_to(self.stats);
            match result {
                Ok(own) => {
                    tally.most_steps = tally.most_steps.max(own.most_steps);
                    tally.is_unfinished |= own.is_unfinished;
                    self.stations.clear(span.low, span.high);
                    self.stations.add(vec![(span.low, kernel)]);
                }
                Err(halt) => {
                    tracing::debug!(%halt, "a rough window failed");
                    self.narrowing.failures += u32::from(halt != Halt::Stopped);
                    self.stations.clear(f64::NEG_INFINITY, f64::INFINITY);
                    tally.is_unfinished = true;
                }
            }
        }
        let most = if self.run.is_large() { MOST_GROUPS_IF_LARGE } else { MOST_GROUPS };
        self.narrowing.groups = most.min(2 * self.narrowing.groups);
    }
}

/// From right to left.
fn search_group(
    turn: &Limits,
    sweep: &Sweep<'_>,
    (plan, windows): (&Plan, &[Window]),
    steps: u64,
    kernel: &mut Kernel,
    sighting: &mut Sighting,
) -> Result<Tally, Halt> {
    let mut tally = Tally::default();
    for &window in windows.iter().rev() {
        let (task, span) = (plan.task(window, sweep.run.is_large()), window.span);
        if turn.are_reached() {
            return Ok(Tally { is_unfinished: true, ..tally });
        }
        let limits = turn.with_steps(steps);
        tally.is_unfinished |= !kernel.approach(&sweep.rough(window.gain), task, &limits, sighting)?;
        tally.most_steps = tally.most_steps.max(steps - limits.steps_left());
        tracing::debug!(span.low, span.high, steps = steps - limits.steps_left(), "searched a rough window");
    }
    Ok(tally)
}
