//! Gap-limited solves on the kernel: batches of sums while the gap is wide, and then rounds of windows beside them.

use std::time::{Duration, Instant};

use nondom_simplex::Technique;

use super::hull_gap::HullGap;
use super::plan::Plan;
use super::planner::{Planner, Tally};
use super::support::Support;
use super::supports::{Context, Supports};
use super::windows::Windows;
use crate::bounds::plane::PlaneBounds;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Work};
use crate::front::Stats;
use crate::methods::biobjective::shared::{Goal, Shared, Workspace};
use crate::oracle::Budget;
use crate::portfolio::{Report, Subsolver};

/// Down to this gap, or the second in a large model, notches get capped sums. Below it there are too many, and a window
/// takes several at once.
const LEAST_GAP_OF_CAPS: f64 = 0.06;
const LEAST_GAP_OF_CAPS_IF_LARGE: f64 = 0.02;

/// Windows leave alone what is less than this share of the way from the lead on the hull to the gap.
const BEYOND_THE_HULL: f64 = 0.2;

/// A step of a window costs about as much as so many of a free sum.
const DEARNESS_OF_WINDOWS: f64 = 2.0;

/// Under this, the lead on the hull is left as it is.
const LEAST_HULL_GAP: f64 = 1e-4;

/// Towards a goal, a round counts for so many batches.
const BATCHES_IN_A_ROUND: usize = 4;

/// Under this gap, a round aims at what the time that is left allows; but at least at the second share of the gap.
const WIDEST_FORESEEN: f64 = 0.15;
const SLOWEST_PACE: f64 = 0.75;

const SHORTEST_FOR_ENDS: Duration = Duration::from_secs(1);

/// A turn is one batch or one round.
pub(crate) struct Rounds<'s, 'a> {
    shared: &'s Shared<'a>,
    planner: Planner,
    supports: Supports,
    windows: Windows,
    /// That of all its turns.
    time: Duration,
}

enum Task {
    /// With the ranges that it was chosen by.
    Batch(Vec<Support>, [f64; 2]),
    Round(Box<Plan>),
}

impl Subsolver for Rounds<'_, '_> {
    fn has_task(&self) -> bool {
        self.shared.kernel.lock().goal.is_some()
    }

    fn take_turn(&mut self, _: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (shared, mut kernel) = (self.shared, self.shared.kernel.lock());
        let (pivots, started) = (kernel.pivots, Instant::now());
        if let Some(task) = self.next_task(&mut kernel) {
            self.run(task, &mut kernel, work)?;
        }
        self.time += started.elapsed();
        kernel.can_narrow = self.planner.is_able();
        Ok(shared.report(&mut shared.bounds.lock(), (kernel.pivots - pivots) as f64 * shared.run.step_work()))
    }
}

impl<'s, 'a> Rounds<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        let mut planner = Planner::new(shared.run);
        planner.waits_for_a_solution = shared.has_backend();
        Self { shared, planner, supports: Supports::default(), windows: Windows::new(), time: Duration::ZERO }
    }

    /// With none, the goal is dropped.
    fn next_task(&mut self, workspace: &mut Workspace) -> Option<Task> {
        let (goal, bounds) = (workspace.goal.take()?, self.shared.bounds.lock());
        self.planner.allow(goal.least_steps);
        if goal.batches == 0 || bounds.gap() <= goal.gap || workspace.pivots >= goal.pivots {
            return None;
        }
        let task = self.choose(&bounds, goal.gap.max(self.gap_within_reach(bounds.gap())), workspace);
        let batches = if matches!(task, Some(Task::Batch(..))) { 1 } else { BATCHES_IN_A_ROUND };
        task.inspect(|_| workspace.goal = Some(Goal { batches: goal.batches.saturating_sub(batches), ..goal }))
    }

    fn choose(&mut self, bounds: &PlaneBounds<'_>, aim: f64, workspace: &mut Workspace) -> Option<Task> {
        let run = self.shared.run;
        let has_sums = run.settings.kernel_options().techniques.contains(Technique::WeightedSums);
        let survey = self.planner.survey(bounds).filter(|_| has_sums && !self.supports.are_spent);
        let Some(mut gap) = survey.as_ref().and_then(|survey| HullGap::of(bounds, survey)) else {
            return self.planner.plan(bounds, aim, 0.0).map(|plan| Task::Round(plan.into()));
        };
        let mut work = Stats::default();
        let has_trade_off = self.supports.has_trade_off(run, &gap, workspace.pivots, &mut work);
        workspace.count(run, &work);
        if !has_trade_off {
            gap.keep_only_ends();
        }
        let (whole, to_hull) = (gap.survey.gap, gap.share());
        tracing::debug!(whole, to_hull, self.supports.steps, self.windows.steps, "surveyed the bounds");
        let has_caps =
            has_trade_off && whole > if run.is_large() { LEAST_GAP_OF_CAPS_IF_LARGE } else { LEAST_GAP_OF_CAPS };
        if has_caps || self.are_sums_due(whole, to_hull) {
            return Some(Task::Batch(self.supports.choose(run, &gap, has_caps), gap.survey.ranges));
        }
        let floor = if has_trade_off { to_hull + BEYOND_THE_HULL * (whole - to_hull) } else { 0.0 };
        self.planner.plan(bounds, aim, floor).map(|plan| Task::Round(Plan { ends: [None, None], ..plan }.into()))
    }

    /// Free sums and windows share the steps by the squares of their parts of the gap.
    fn are_sums_due(&self, whole: f64, to_hull: f64) -> bool {
        let next_round = self.windows.last_steps.map_or(self.supports.steps / 2, |steps| 2 * steps);
        let of_windows = DEARNESS_OF_WINDOWS * (self.windows.steps + next_round) as f64;
        let odds = ((whole - to_hull).max(0.0) / to_hull).powi(2);
        to_hull > LEAST_HULL_GAP && of_windows > odds * self.supports.steps as f64
    }

    /// A round that the time limit cuts short leaves the gap as it was. Time grows about with the inverse square of the gap.
    fn gap_within_reach(&self, gap: f64) -> f64 {
        let Some(left) = self.shared.run.limits.remaining().filter(|_| gap < WIDEST_FORESEEN) else { return 0.0 };
        gap * (self.time.as_secs_f64() / left.as_secs_f64()).sqrt().min(SLOWEST_PACE)
    }

    fn run(&mut self, task: Task, workspace: &mut Workspace, work: Work) -> Result<(), Abort> {
        let Self { shared, planner, supports, windows, .. } = self;
        let budget = &Budget::of(shared.run.limits);
        let plan = match task {
            Task::Batch(batch, ranges) => {
                return supports.narrow(batch, ranges, Context { shared, workspace, planner, budget });
            }
            Task::Round(plan) => plan,
        };
        // Roots and dives have no budget of steps, and a backend must not wait long for one that finds nothing.
        let time = Duration::try_from_secs_f64(work).ok().filter(|_| shared.has_backend() && plan.windows.is_empty());
        let budget = &budget.within(time.unwrap_or(Duration::MAX).max(SHORTEST_FOR_ENDS));
        let is_unfinished = !supports.solve_ends(&plan, Context { shared, workspace, planner, budget })?;
        let mut tally = Tally { is_unfinished, most_steps: 0 };
        windows.search(&plan, Context { shared, workspace, planner, budget }, &mut tally)?;
        planner.record(&plan, tally);
        let windows = plan.windows.len();
        tracing::info!(plan.gap, plan.threshold, plan.is_pointwise, windows, workspace.pivots, "had a round");
        Ok(())
    }
}
