//! The solves in cones on the kernel, several at a time.
//!
//! A few tasks are always open. Their facts are added in the order in which they were planned, and only then is the next
//! one planned. So the work is the same on any number of threads.

use std::collections::VecDeque;
use std::sync::Arc;

use nondom_simplex::Halt;
use parking_lot::Mutex;

use super::cone::Units;
use super::kernel::Kernel;
use super::knob;
use super::planner::{Planner, Purpose, Task, distance};
use super::probe::Facts;
use super::relaxation::survey;
use super::shared::Shared;
use crate::bounds::space::SpaceBounds;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Agenda, Next, Work, WorkQueue, with_helpers};
use crate::front::Stats;
use crate::oracle::limits::Interrupt;
use crate::oracle::{Budget, Limits};
use crate::portfolio::{Report, State, Subsolver};

/// So many kernels are kept, for different parts of the front; in a large model, the second number.
const MOST_KERNELS: usize = 24;
const MOST_KERNELS_IF_LARGE: usize = 10;

/// To copy a kernel and aim it takes as much work as so many steps.
const STEPS_OF_A_TASK: u64 = 40;

/// More steps than any task takes.
const ENDLESS: u64 = 1 << 60;

/// It retires once so many tasks have failed on their arithmetic, and one in so many.
const MOST_FAILURES: u64 = 8;

/// The kernels are loaded again where the ranges, in their units, are this far apart.
const MOST_SKEW: f64 = 6.0;

pub(super) struct Pipeline<'s, 'a> {
    shared: &'s Shared<'a>,
    planner: Planner,
    /// Each with the place of its last task.
    kernels: Vec<(Vec<f64>, Arc<Kernel>)>,
    open: VecDeque<Slot>,
    /// The tasks whose facts have been added, and those of them that failed.
    done: u64,
    failures: u64,
    /// What is left of the turn.
    work_left: Work,
    has_ended: bool,
}

struct Slot {
    task: Arc<Task>,
    /// The kernel that it begins from, until a thread takes it.
    start: Option<Arc<Kernel>>,
    outcome: Option<Outcome>,
}

struct Outcome {
    facts: Facts,
    kernel: Result<Kernel, Halt>,
    steps: u64,
}

impl Subsolver for Pipeline<'_, '_> {
    fn pace(&self) -> f64 {
        self.shared.pace()
    }

    fn take_turn(&mut self, _: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (shared, work) = (self.shared, work.min(1e6));
        let run = &shared.run.on_kernel();
        self.work_left = work;
        let Some(bounds) = shared.bounds.get().or_else(|| self.begin()) else {
            return Ok(Report { work: 0.0, gain: 0.0, state: State::Retired });
        };
        let is_enough = Interrupt::default();
        let limits = run.limits.until(&is_enough);
        self.advance(&mut bounds.lock());
        let queue = WorkQueue::new(&mut *self);
        let take_tasks = || {
            let take = |own: &mut &mut Self| Ok(own.take().map_or(Next::Wait, Next::Task));
            queue.work(&Budget::of(run.limits), take, |(task, start)| {
                let outcome = perform(shared, &task, &start, &limits);
                let mut own = queue.lock();
                own.open.iter_mut().find(|slot| Arc::ptr_eq(&slot.task, &task)).map(|slot| slot.outcome.insert(outcome));
                own.advance(&mut bounds.lock());
                if own.has_ended {
                    is_enough.raise();
                }
                Ok(())
            });
        };
        with_helpers(run, take_tasks, || Ok(take_tasks()));
        drop(queue);
        let mut bounds = bounds.lock();
        if run.limits.are_reached() {
            let outcomes = self.open.iter_mut().filter_map(|slot| slot.outcome.as_mut());
            outcomes.for_each(|outcome| add_facts(&mut bounds, &std::mem::take(&mut outcome.facts)));
        }
        let spent = work - self.work_left;
        {
            let mut standing = shared.standing.lock();
            (standing.tasks, standing.work) = (self.done, standing.work + spent);
        }
        let can_go_on = !self.has_ended && (self.work_left <= 0.0 || !self.open.is_empty());
        Ok(shared.report(&bounds, spent, can_go_on))
    }
}

impl Agenda for &mut Pipeline<'_, '_> {
    fn has_tasks(&self) -> bool {
        self.work_left > 0.0 && !self.has_ended && !self.open.is_empty()
    }
}

impl<'s, 'a> Pipeline<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        let (planner, kernels, open) = (Planner::new(shared.run), Vec::new(), VecDeque::new());
        Self { shared, planner, kernels, open, done: 0, failures: 0, work_left: 0.0, has_ended: false }
    }

    /// `None` if the relaxation has no ends. Exact solves have the checks to tell what is the matter.
    fn begin(&mut self) -> Option<&'s Mutex<SpaceBounds<'a>>> {
        let Shared { run, ranges, bounds, units, .. } = self.shared;
        let budget = Budget::of(run.limits).with_steps(ENDLESS);
        let (kernel, exclusions) = survey(run, &budget.stop_check()).ok()?;
        self.work_left -= (ENDLESS - budget.steps_left()) as f64 * run.step_work();
        tracing::info!(steps = ENDLESS - budget.steps_left(), "found the ends of the relaxation");
        let mut new = SpaceBounds::new(run, *ranges, units.get_or_init(|| kernel.units.clone()).ranges.clone());
        exclusions.into_iter().for_each(|exclusion| new.add_exclusion(exclusion));
        self.kernels.push((vec![0.0; kernel.units.ranges.len()], Arc::new(kernel)));
        Some(bounds.get_or_init(|| new.into()))
    }

    fn take(&mut self) -> Option<(Arc<Task>, Arc<Kernel>)> {
        self.open.iter_mut().find_map(|slot| Some((slot.task.clone(), slot.start.take()?)))
    }

    /// Adds the facts that are due, and plans tasks in place of theirs.
    fn advance(&mut self, bounds: &mut SpaceBounds<'_>) {
        while self.work_left > 0.0 && !self.has_ended && !self.shared.run.limits.are_reached() {
            match self.open.pop_front_if(|slot| slot.outcome.is_some()) {
                Some(Slot { task, outcome: Some(outcome), .. }) => self.take_in(bounds, &task, outcome),
                _ if self.open.is_empty() => {}
                _ => break,
            }
            self.plan(bounds);
            let effort = bounds.take_effort();
            self.work_left -= 1e-9 * effort as f64;
            self.shared.show_progress(bounds);
            let has_failed = self.failures >= MOST_FAILURES.max(self.done / MOST_FAILURES);
            let is_idle = self.open.is_empty() && effort == 0;
            self.has_ended = has_failed || is_idle || self.shared.is_enough(bounds) || Shared::is_spent(bounds);
        }
    }

    fn plan(&mut self, bounds: &mut SpaceBounds<'_>) {
        let least = self.shared.least_depth(bounds);
        bounds.open_corners(least).next();
        let units = self.kernels[0].1.units.clone();
        let shares = bounds.direction().iter().zip(&units.ranges).map(|(range, unit)| range / unit);
        if shares.clone().fold(0.0, f64::max) > MOST_SKEW * shares.fold(f64::INFINITY, f64::min) {
            let units = Units { ranges: bounds.direction().into(), ..units };
            tracing::debug!(?units.ranges, "new units");
            self.kernels.truncate(1);
            self.kernels[0].1 = Arc::new(Kernel::clone(&self.kernels[0].1).in_units(self.shared.run, units));
        }
        while self.open.len() < knob("K_OPEN", 6.0) as usize {
            let running: Vec<&Task> = self.open.iter().map(|slot| &*slot.task).collect();
            let Some(task) = self.planner.next(bounds, &self.kernels[0].1.units, &running, least) else { break };
            let start = Some(self.kernels[self.nearest(&task.place)].1.clone());
            self.open.push_back(Slot { task: Arc::new(task), start, outcome: None });
        }
    }

    fn nearest(&self, place: &[f64]) -> usize {
        let distances = self.kernels.iter().map(|own| distance(&own.0, place)).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |nearest| nearest.0)
    }

    fn take_in(&mut self, bounds: &mut SpaceBounds<'_>, task: &Task, Outcome { facts, kernel, steps }: Outcome) {
        let run = self.shared.run;
        add_facts(bounds, &facts);
        self.planner.record(bounds, task, &facts);
        self.work_left -= (steps + STEPS_OF_A_TASK) as f64 * run.step_work();
        self.done += 1;
        let (kind, depth) = match &task.purpose { Purpose::First => ("first".into(), 0.0), Purpose::Corner(c) => (format!("c{}", c.attempts.count), c.depth), Purpose::Range{objective,..} => (format!("r{objective}"), 0.0) };
        let low = facts.points.iter().map(|p| task.probe.cone.height(&p.z)).fold(9.0, f64::min);
        tracing::debug!("task {} {kind} d={depth:.4} fin={} l={} steps={steps}/{:?} unf={} met={} low={low:.4} gapp={:.4} n={} pts={} corners={} gap={:.4} dir={:.3?} pr={:.3?} {:?}", self.done, task.probe.cone.apex.iter().filter(|v| v.is_finite()).count(), task.probe.cone.sharpness, task.probe.steps, facts.is_unfinished, facts.exclusions.iter().any(|own| own.holds(&task.probe.cone.apex)), task.probe.gap.min(9.0), facts.points.len(), bounds.point_count(), bounds.corner_count(), bounds.gap().share,
            bounds.direction().iter().zip(&self.shared.units.get().unwrap().ranges).map(|(a,b)| a/b).collect::<Vec<_>>(), (0..task.place.len()).map(|k| bounds.outlier(k).map_or(0.0, |(n,z)| (z[k]-n)/bounds.direction()[k])).collect::<Vec<_>>(), kernel.as_ref().err());
        match kernel {
            Ok(kernel) if kernel.units == self.kernels[0].1.units => {
                let most = if run.is_large() { MOST_KERNELS_IF_LARGE } else { MOST_KERNELS };
                let (nearest, entry) = (self.nearest(&task.place), (task.place.clone(), Arc::new(kernel)));
                let is_new = self.kernels.len() < most && distance(&self.kernels[nearest].0, &task.place) > knob("K_NEW", 0.15);
                if is_new { self.kernels.push(entry) } else { self.kernels[nearest] = entry }
            }
            Ok(_) | Err(Halt::Stopped) => {}
            Err(_) => self.failures += 1,
        }
    }
}

fn add_facts(bounds: &mut SpaceBounds<'_>, facts: &Facts) {
    facts.points.iter().rev().for_each(|point| bounds.add_point(point));
    facts.exclusions.iter().for_each(|exclusion| bounds.add_exclusion(exclusion.clone()));
}

fn perform(shared: &Shared<'_>, task: &Task, start: &Kernel, limits: &Limits) -> Outcome {
    let (mut kernel, mut facts) = (start.clone(), Facts::default());
    let budget = Budget::of(limits).with_steps(ENDLESS);
    let result = task.probe.run(shared.run, &mut kernel, &budget, &mut facts);
    let (nodes, pivots) = (kernel.tree.nodes() - start.tree.nodes(), kernel.pivots().saturating_sub(start.pivots()));
    shared.run.stats.lock().add_run(&Stats { nodes, pivots, ..Stats::default() });
    Outcome { facts, kernel: result.map(|()| kernel), steps: ENDLESS - budget.steps_left() }
}
