//! How the aim and the budget of each round follow from the last.

use super::plan::{LEAST_GAP_OF_POINTS, Plan, Probe};
use crate::bounds::plane::{Fact, PlaneBounds, Source, Survey};
use crate::engine::solver::Estimate;
use crate::engine::{Abort, Run};
use crate::geometry::plane::Edge;
use crate::oracle::Verdict;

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

/// Where the gap is still unknown when the bounds are this close, the front is too narrow for gap-limited solves.
const LEAST_UNPROVEN_GAP: f64 = 1e-3;

pub(super) struct Planner {
    /// For each solve on the kernel.
    pub steps: u64,
    pace: f64,
    /// Whether the solves for each end have found a solution.
    solved_ends: [bool; 2],
    /// The gap before the last round, if that solved for points.
    pointwise_at: Option<f64>,
    /// That of the last round, if it finished every solve.
    met_threshold: Option<f64>,
    stalls: i32,
    /// Whether it stays at the ends until it has found a solution itself. Where it cannot, windows would take long for nothing.
    pub waits_for_a_solution: bool,
    pub failures: u32,
}

/// How the solves of a round went.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub most_steps: u64,
    pub is_unfinished: bool,
}

impl Planner {
    pub fn new(run: &Run<'_>) -> Self {
        Self {
            steps: Self::first_steps(run),
            pace: AFTER_EASY,
            solved_ends: [false; 2],
            pointwise_at: None,
            met_threshold: None,
            stalls: 0,
            waits_for_a_solution: false,
            failures: 0,
        }
    }

    pub fn first_steps(run: &Run<'_>) -> u64 {
        FIRST_STEPS + run.size() as u64 / 64
    }

    /// No solve gets fewer steps than this from now on.
    pub fn allow(&mut self, steps: u64) {
        self.steps = self.steps.max(steps);
    }

    /// Whether gap-limited solves can still do anything.
    pub fn is_able(&self) -> bool {
        self.failures < MOST_FAILURES && self.stalls <= MOST_STALLS
    }

    /// Adds what a solve found to the bound sets. Returns whether it finished.
    pub fn take_in(
        &mut self,
        probe: &Probe,
        estimate: Result<Estimate, Abort>,
        bounds: &mut PlaneBounds<'_>,
        source: Source,
    ) -> Result<bool, Abort> {
        let estimate = match estimate {
            Err(abort @ Abort::Failed(_)) if abort.is_numerical() || source == Source::Kernel => {
                self.failures += 1;
                return Ok(false);
            }
            Err(Abort::Stopped) => return Ok(false),
            estimate => estimate?,
        };
        tracing::debug!(?source, ?probe.query.weights, probe.gap, ?estimate.verdict, estimate.bound, "estimated");
        for (is_solved, &weight) in self.solved_ends.iter_mut().zip(&probe.query.weights) {
            *is_solved |= weight > 0.0 && estimate.point.is_some();
        }
        bounds.add(Fact::Edges(estimate.point.as_ref().map(Edge::point).iter().collect()), source);
        bounds.add(Fact::Bounds(estimate.bound.is_finite().then(|| probe.segment(estimate.bound)).as_slice()), source);
        match estimate.verdict {
            Verdict::Optimal | Verdict::Stopped => {}
            // Exact solves have the checks to tell what is the matter.
            _ if probe.known.is_none() => self.failures = self.failures.max(MOST_FAILURES),
            _ => self.failures += u32::from(source == Source::Kernel),
        }
        Ok(estimate.verdict == Verdict::Optimal)
    }

    fn has_failed(&self, bounds: &PlaneBounds<'_>) -> bool {
        self.failures >= MOST_FAILURES || bounds.is_refuted
    }

    /// `None` while it stays at the ends, and once it has failed.
    pub fn survey(&self, bounds: &PlaneBounds<'_>) -> Option<Survey> {
        let has_both = self.solved_ends == [true; 2] || self.steps > SMALL_BUDGET || bounds.lower_bound.has_segments();
        let is_blind = self.waits_for_a_solution && self.solved_ends == [false; 2];
        Survey::of(bounds).filter(|_| has_both && !is_blind && !self.has_failed(bounds))
    }

    /// The next round towards a gap of `goal`, if one can do anything. Its windows leave any lead up to `floor` alone.
    pub fn plan(&mut self, bounds: &PlaneBounds<'_>, goal: f64, floor: f64) -> Option<Plan> {
        if self.has_failed(bounds) {
            return None;
        }
        let Some(survey) = self.survey(bounds) else {
            self.stalls += i32::from(self.met_threshold.take().is_some());
            return Some(Plan::first(bounds, self.solved_ends))
                .filter(|plan| !plan.is_empty() && self.stalls <= MOST_STALLS);
        };
        if let Some(threshold) = self.met_threshold.take() {
            self.stalls = if survey.gap * MARGIN > threshold && threshold < 1.0 { self.stalls + 1 } else { 0 };
        }
        if self.stalls > MOST_STALLS || survey.gap == 0.0 || (bounds.gap() == 1.0 && survey.gap < LEAST_UNPROVEN_GAP) {
            return None;
        }
        let threshold = (survey.gap * self.pace.max(MARGIN * goal / bounds.gap()))
            .min(LARGEST_THRESHOLD.max(goal).min(survey.gap * MARGIN));
        // Points bring the gap down for less than windows do.
        let threshold =
            if survey.gap > 2.0 * LEAST_GAP_OF_POINTS { threshold.max(LEAST_GAP_OF_POINTS) } else { threshold };
        let threshold = threshold.max(floor);
        // The first stall may only be a range that has turned out smaller.
        let precision = MARGIN * threshold / STALL_DIVISOR.powi((self.stalls - 1).max(0));
        // Where finished points have left most of the gap, windows must close it.
        let needs_windows =
            self.pointwise_at.take().is_some_and(|gap| survey.gap > AFTER_UNFINISHED * gap && self.stalls > 0);
        let plan = survey.plan(bounds, threshold, precision, !needs_windows);
        self.pointwise_at = plan.is_pointwise.then_some(survey.gap);
        Some(plan)
    }

    pub fn record(&mut self, plan: &Plan, tally: Tally) {
        self.met_threshold = (!tally.is_unfinished).then_some(plan.threshold);
        if tally.is_unfinished {
            (self.steps, self.pace) =
                (self.steps.saturating_mul(if self.steps < SMALL_BUDGET { 4 } else { 2 }), AFTER_UNFINISHED);
        } else if !plan.windows.is_empty() {
            self.pace = if tally.most_steps <= self.steps / EASY_ONE_IN { AFTER_EASY } else { AFTER_HARD };
        }
    }
}
