//! Gap-limited solves on a backend: the ends, and in each window the deepest solution under the upper bound set's chord.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use nondom_simplex::Span;
use parking_lot::Mutex;

use super::plan::{Plan, Probe, Window};
use super::planner::Planner;
use crate::bounds::plane::{Fact, Source, Survey};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Work};
use crate::instance::Assignment;
use crate::methods::biobjective::shared::{LEAST_GAP, Shared};
use crate::methods::biobjective::sweep::{Facts, Kernel, Sweep};
use crate::portfolio::{Report, State, Subsolver};

/// The time for a solve at first. It doubles after one that was stopped and gained less than the second number, because a
/// backend gives nothing before it has finished its root.
const FIRST_TIME: Duration = Duration::from_millis(250);
const LEAST_GAIN: f64 = 1e-3;

/// A solve gets as long as the whole turn, up to this.
const MOST_GRANTED: Duration = Duration::from_secs(3);

/// A round is planned again once the gap has fallen to this share.
const OUTDATED: f64 = 0.6;

const MOST_SPLITS: u32 = 16;

/// Beside the best, so many of the solutions of a solve are traced.
const MOST_POOLED: usize = 2;

/// A turn is one solve for each of the backend's threads.
pub(crate) struct WeightedSums<'s, 'a> {
    shared: &'s Shared<'a>,
    planner: Planner,
    round: Round,
    /// The parts into which each window is cut.
    splits: u32,
    time: Duration,
    /// It traces the slices that the backend finds.
    kernel: Option<Kernel>,
}

#[derive(Default)]
struct Round {
    plan: Plan,
    /// The largest gap first. The ends go before them.
    windows: VecDeque<Window>,
    is_unfinished: bool,
}

impl Subsolver for WeightedSums<'_, '_> {
    fn has_task(&self) -> bool {
        self.shared.bounds.lock().gap() > LEAST_GAP
    }

    fn take_turn(&mut self, solver: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (shared, started) = (self.shared, Instant::now());
        let tasks = self.next_tasks(shared.run.threads.available(false));
        if tasks.is_empty() {
            shared.can_backend_narrow.store(false, Ordering::Relaxed);
            return Ok(Report { work: 0.0, gain: 0.0, state: State::Retired });
        }
        let (open, done) = (Mutex::new(tasks.iter()), Mutex::new(Vec::new()));
        let granted = Duration::try_from_secs_f64(work).unwrap_or_default().min(MOST_GRANTED);
        let (next, time) = (|| open.lock().next(), self.time.max(granted));
        solver.with_helpers(|solver, _| {
            while let Some((probe, window)) = next() {
                let budget = solver.budget().within(time);
                let estimate =
                    solver.within(&budget, |own| own.estimate(&probe.query, probe.gap, probe.known.as_ref()));
                done.lock().push((probe, window, estimate));
            }
        });
        let mut was_stopped = false;
        for (probe, window, estimate) in done.into_inner() {
            let found = estimate.iter().flat_map(|own| {
                own.point.iter().map(|point| &point.assignment).chain(own.pool.iter().rev().take(MOST_POOLED))
            });
            let assignments: Vec<_> = found.cloned().collect();
            let facts = window.map(|window| self.trace(window, &assignments));
            let mut bounds = shared.bounds.lock();
            was_stopped |= !self.planner.take_in(probe, estimate, &mut bounds, Source::Backend)?;
            bounds.add(Fact::Edges(facts.iter().flat_map(|facts| facts.upper_set.edges()).collect()), Source::Kernel);
        }
        let report = shared.report(&mut shared.bounds.lock(), started.elapsed().as_secs_f64());
        self.round.is_unfinished |= was_stopped;
        if was_stopped && report.gain < LEAST_GAIN {
            self.time = self.time.saturating_mul(2);
        }
        Ok(report)
    }
}

impl<'s, 'a> WeightedSums<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        Self {
            shared,
            planner: Planner::new(shared.run),
            round: Round::default(),
            splits: 1,
            time: FIRST_TIME,
            kernel: None,
        }
    }

    /// Up to so many; none if it can do no more.
    fn next_tasks(&mut self, count: usize) -> Vec<(Probe, Option<Window>)> {
        let (run, bounds, round) = (self.shared.run, self.shared.bounds.lock(), &mut self.round);
        let gap = Survey::of(&bounds).map_or(1.0, |survey| survey.gap);
        let is_over = round.windows.is_empty() && round.plan.ends.iter().all(Option::is_none);
        if is_over && !round.is_unfinished && !round.plan.windows.is_empty() {
            // One line cannot follow a front that is not convex. Where short ones cannot either, only exact solves are left.
            let has_stalled = gap > f64::midpoint(round.plan.gap, round.plan.threshold);
            self.planner.failures += u32::from(has_stalled && self.splits == MOST_SPLITS);
            self.splits = if has_stalled { MOST_SPLITS.min(2 * self.splits) } else { self.splits.div_ceil(2) };
        }
        if is_over || gap < OUTDATED * round.plan.gap {
            let plan = self.planner.plan(&bounds, run.gap.max(bounds.gap() / 4.0), 0.0).unwrap_or_default();
            let mut windows: Vec<Window> = plan.windows.iter().flat_map(|window| window.split(self.splits)).collect();
            windows.sort_by(|a, b| b.gap.total_cmp(&a.gap));
            *round = Round { plan, windows: windows.into(), is_unfinished: false };
        }
        let ends = round.plan.ends.iter_mut().filter_map(Option::take).map(|probe| (probe, None));
        let windows = std::iter::from_fn(|| round.windows.pop_front());
        let chords = windows.map(|window| (Probe::under_chord(&bounds, window, run.instance), Some(window)));
        ends.chain(chords).take(count).collect()
    }

    /// Over a window and as much on either side. A slice that fails is only left out.
    fn trace(
        &mut self,
        Window { span: Span { low, high }, gain, .. }: Window,
        assignments: &[Arc<Assignment>],
    ) -> Facts {
        let (run, bounds) = (self.shared.run, self.shared.bounds.lock());
        let span = Span { low: 2.0 * low - high, high: 2.0 * high - low + gain[0] };
        let (tolerances, mut facts) = (bounds.tolerances, Facts::under(bounds.upper_set.part(span.low, span.high)));
        drop(bounds);
        let kernel = self.kernel.get_or_insert_with(|| Kernel::load(run, Some(tolerances.magnitude[0])));
        if kernel.trace(&Sweep::new(run, tolerances).gap_limited(gain), span, assignments, &mut facts).is_err() {
            self.kernel = None;
        }
        run.stats.lock().add_run(&facts.work);
        facts
    }
}
