//! Rounds of gap-limited solves on the kernel.

use std::time::{Duration, Instant};

use nondom_simplex::{Halt, Span};
use rayon::prelude::*;

use super::ends::EndTree;
use super::plan::{Plan, Window};
use super::planner::{Planner, Tally};
use crate::bounds::plane::{Fact, Source};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Work};
use crate::methods::biobjective::shared::{Shared, Workspace};
use crate::methods::biobjective::sweep::{Facts, Kernel, Sweep};
use crate::oracle::Budget;
use crate::portfolio::{Report, Subsolver};

/// The windows are dealt to twice as many kernels in each round, up to this, or the second number in a large model.
const MOST_GROUPS: usize = 8;
const MOST_GROUPS_IF_LARGE: usize = 4;

/// Under this gap, a round aims at what the time that is left allows; but at least at the second share of the gap.
const WIDEST_FORESEEN: f64 = 0.15;
const SLOWEST_PACE: f64 = 0.75;

const SHORTEST_FOR_ENDS: Duration = Duration::from_secs(1);

/// A turn is one round.
pub(crate) struct Rounds<'s, 'a> {
    shared: &'s Shared<'a>,
    planner: Planner,
    groups: usize,
    ends: [EndTree; 2],
    /// That of all its rounds.
    time: Duration,
    /// Whether the last round had only its ends.
    was_cut_short: bool,
}

impl Subsolver for Rounds<'_, '_> {
    fn has_task(&self) -> bool {
        self.shared.kernel.lock().goal.is_some()
    }

    fn take_turn(&mut self, _: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (shared, mut kernel) = (self.shared, self.shared.kernel.lock());
        let pivots = kernel.pivots;
        if let Some(plan) = self.next_plan(&mut kernel) {
            let started = Instant::now();
            self.run(&plan, &mut kernel, work)?;
            self.time += started.elapsed();
            tracing::info!(
                plan.gap,
                plan.threshold,
                plan.is_pointwise,
                windows = plan.windows.len(),
                kernel.pivots,
                "had a round"
            );
        }
        kernel.can_narrow = self.planner.is_able();
        Ok(shared.report(&mut shared.bounds.lock(), (kernel.pivots - pivots) as f64 * shared.run.step_work()))
    }
}

impl<'s, 'a> Rounds<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        let mut planner = Planner::new(shared.run);
        planner.waits_for_a_solution = shared.has_backend();
        Self { shared, planner, groups: 1, ends: Default::default(), time: Duration::ZERO, was_cut_short: false }
    }

    /// With none, the goal is dropped.
    fn next_plan(&mut self, kernel: &mut Workspace) -> Option<Plan> {
        let (mut goal, bounds) = (kernel.goal.take()?, self.shared.bounds.lock());
        self.planner.allow(goal.least_steps);
        goal.rounds = goal.rounds.checked_sub(1).filter(|_| bounds.gap() > goal.gap && kernel.pivots < goal.pivots)?;
        let aim = goal.gap.max(self.gap_within_reach(bounds.gap()));
        self.planner.plan(&bounds, aim).inspect(|_| kernel.goal = Some(goal))
    }

    /// A round that the time limit cuts short leaves the gap as it was. Time grows about with the inverse square of the gap.
    fn gap_within_reach(&self, gap: f64) -> f64 {
        let Some(left) = self.shared.run.limits.remaining().filter(|_| gap < WIDEST_FORESEEN) else { return 0.0 };
        gap * (self.time.as_secs_f64() / left.as_secs_f64()).sqrt().min(SLOWEST_PACE)
    }

    fn run(&mut self, plan: &Plan, kernel: &mut Workspace, work: Work) -> Result<(), Abort> {
        let (run, bounds, steps) = (self.shared.run, &self.shared.bounds, self.planner.steps);
        // Roots and dives have no budget of steps, and a backend must not wait long for one that finds nothing.
        let time =
            Duration::try_from_secs_f64(work).ok().filter(|_| self.shared.has_backend() && plan.windows.is_empty());
        let budget = Budget::of(run.limits).within(time.unwrap_or(Duration::MAX).max(SHORTEST_FOR_ENDS));
        let (mut tally, mut is_outdated) = (Tally::default(), false);
        let tolerances = bounds.lock().tolerances;
        kernel.warm_starts.scale_for(run, &tolerances);
        let estimate = |(k, tree): (usize, &mut EndTree)| {
            let probe = plan.ends[k].as_ref()?;
            Some((probe, tree.estimate(run, k, probe, &budget.with_steps(steps.saturating_mul(probe.shares)))))
        };
        let trees = self.ends.par_iter_mut().enumerate();
        for (probe, (estimate, work)) in run.threads.install(|| trees.filter_map(estimate).collect::<Vec<_>>())? {
            kernel.count(run, &work);
            let is_finished = self.planner.take_in(probe, estimate, &mut bounds.lock(), Source::Kernel)?;
            tally.is_unfinished |= !is_finished;
            is_outdated |= is_finished && probe.shares > 1 && plan.gap > 1.0;
        }
        // An end that made up most of the gap has closed it, so the windows were planned on other ranges.
        // The planner hears nothing of such a round, so the next is a whole one.
        self.was_cut_short = is_outdated && !tally.is_unfinished && !self.was_cut_short;
        if self.was_cut_short {
            return Ok(());
        }
        if !plan.windows.is_empty() {
            self.search_windows(plan, kernel, &mut tally)?;
        }
        self.planner.record(plan, tally);
        Ok(())
    }

    /// Each group of neighbours has one kernel and one upper bound set, and hears of the others only after the round.
    fn search_windows(&mut self, plan: &Plan, workspace: &mut Workspace, tally: &mut Tally) -> Result<(), Abort> {
        let (run, bounds) = (self.shared.run, self.shared.bounds.lock());
        let (sweep, upper_set) = (Sweep::new(run, bounds.tolerances), bounds.upper_set.clone());
        drop(bounds);
        let worst = |group: &[Window]| group.iter().map(|window| window.gap).fold(0.0, f64::max);
        let mut groups: Vec<&[Window]> = plan.windows.chunks(plan.windows.len().div_ceil(self.groups)).collect();
        groups.sort_by(|a, b| worst(b).total_cmp(&worst(a)));
        let (warm_starts, steps) = (&workspace.warm_starts, self.planner.steps);
        let search = |(order, group): (usize, &&[Window])| {
            let span = Span { low: group[0].span.low, high: group[group.len() - 1].span.high };
            let (mut kernel, mut facts) =
                (warm_starts.nearest(run, span.high).clone(), Facts::under(upper_set.clone()));
            let tally = search_group(&sweep, (plan, group), steps, &mut kernel, &mut facts);
            (order, span, kernel, facts, tally)
        };
        let mut results: Vec<_> =
            run.threads.install(|| groups.iter().enumerate().par_bridge().map(search).collect())?;
        results.sort_by_key(|result| result.0);
        let mut bounds = self.shared.bounds.lock();
        for (_, span, kernel, facts, result) in results {
            bounds.add(Fact::Edges(facts.upper_set.edges().collect()), Source::Kernel);
            bounds.add(Fact::Bounds(&facts.bounds), Source::Kernel);
            workspace.count(run, &facts.work);
            match result {
                Ok(own) => {
                    tally.most_steps = tally.most_steps.max(own.most_steps);
                    tally.is_unfinished |= own.is_unfinished;
                    workspace.warm_starts.clear(span.low, span.high);
                    workspace.warm_starts.add(vec![(span.low, kernel)]);
                }
                Err(halt) => {
                    tracing::debug!(%halt, "a gap-limited window failed");
                    self.planner.failures += u32::from(halt != Halt::Stopped);
                    workspace.warm_starts.clear(f64::NEG_INFINITY, f64::INFINITY);
                    tally.is_unfinished = true;
                }
            }
        }
        self.groups = (2 * self.groups).min(if run.is_large() { MOST_GROUPS_IF_LARGE } else { MOST_GROUPS });
        Ok(())
    }
}

/// From right to left.
fn search_group(
    sweep: &Sweep<'_>,
    (plan, windows): (&Plan, &[Window]),
    steps: u64,
    kernel: &mut Kernel,
    facts: &mut Facts,
) -> Result<Tally, Halt> {
    let mut tally = Tally::default();
    for &window in windows.iter().rev() {
        let (task, span) = (plan.task(window, sweep.run.is_large()), window.span);
        if sweep.run.limits.are_reached() {
            return Ok(Tally { is_unfinished: true, ..tally });
        }
        let budget = Budget::of(sweep.run.limits).with_steps(steps);
        tally.is_unfinished |= !kernel.approach(&sweep.gap_limited(window.gain), task, &budget, facts)?;
        tally.most_steps = tally.most_steps.max(steps - budget.steps_left());
        tracing::debug!(span.low, span.high, steps = steps - budget.steps_left(), "searched a gap-limited window");
    }
    Ok(tally)
}
