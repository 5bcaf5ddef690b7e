//! A round of gap-limited windows on the kernel.

use nondom_simplex::{Halt, Span};
use rayon::prelude::*;

use super::plan::{Plan, Window};
use super::planner::Tally;
use super::supports::Context;
use crate::bounds::plane::{Fact, Source};
use crate::engine::Abort;
use crate::methods::biobjective::sweep::{Facts, Kernel, Sweep};
use crate::oracle::Budget;

/// The windows are dealt to twice as many kernels in each round, up to this, or the second number in a large model.
const MOST_GROUPS: usize = 8;
const MOST_GROUPS_IF_LARGE: usize = 4;

pub(super) struct Windows {
    groups: usize,
    /// Those of all rounds, and those of the last.
    pub steps: u64,
    pub last_steps: Option<u64>,
}

impl Windows {
    pub fn new() -> Self {
        Self { groups: 1, steps: 0, last_steps: None }
    }

    /// Each group of neighbours has one kernel and one upper bound set, and hears of the others only after the round.
    pub fn search(
        &mut self,
        plan: &Plan,
        Context { shared, workspace, planner, .. }: Context<'_, '_>,
        tally: &mut Tally,
    ) -> Result<(), Abort> {
        if plan.windows.is_empty() {
            return Ok(());
        }
        let first_pivot = workspace.pivots;
        let (run, bounds) = (shared.run, shared.bounds.lock());
        workspace.warm_starts.scale_for(run, &bounds.tolerances);
        let (sweep, upper_set) = (Sweep::new(run, bounds.tolerances), bounds.upper_set.clone());
        drop(bounds);
        let worst = |group: &[Window]| group.iter().map(|window| window.gap).fold(0.0, f64::max);
        let mut groups: Vec<&[Window]> = plan.windows.chunks(plan.windows.len().div_ceil(self.groups)).collect();
        groups.sort_by(|a, b| worst(b).total_cmp(&worst(a)));
        let (warm_starts, steps) = (&workspace.warm_starts, planner.steps);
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
        let mut bounds = shared.bounds.lock();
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
                    planner.failures += u32::from(halt != Halt::Stopped);
                    workspace.warm_starts.clear(f64::NEG_INFINITY, f64::INFINITY);
                    tally.is_unfinished = true;
                }
            }
        }
        let spent = (workspace.pivots - first_pivot).max(steps);
        (self.steps, self.last_steps) = (self.steps + spent, Some(spent));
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
