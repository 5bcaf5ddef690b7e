//! The solves in cones on the kernel, several at a time.
//!
//! A few tasks are always open. Their facts are added in the order in which they were planned, and only then is the next
//! one planned. So the work is the same on any number of threads.

use std::collections::VecDeque;
use std::sync::Arc;

use nondom_simplex::Halt;
use parking_lot::Mutex;

use super::kernel::Kernel;
use super::kernels::Kernels;
use super::planner::{Planner, Task};
use super::probe::Facts;
use super::relaxation::survey;
use super::shared::Shared;
use crate::bounds::space::SpaceBounds;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Agenda, Next, Run, Work, WorkQueue, with_helpers};
use crate::front::Stats;
use crate::oracle::limits::Interrupt;
use crate::oracle::{Budget, Limits};
use crate::portfolio::{Report, State, Subsolver};

/// With more, each would be planned with less knowledge.
const OPEN_TASKS: usize = 6;

/// To copy a kernel and aim it takes as much work as so many steps.
const STEPS_OF_A_TASK: u64 = 100;

/// More steps than any task takes, and more work than any turn has.
const ENDLESS: u64 = 1 << 60;
const LONGEST_TURN: Work = 1e6;

/// It retires once so many tasks have failed on their arithmetic, and one in so many.
const MOST_FAILURES: u64 = 8;

pub(super) struct OnKernel<'s, 'a> {
    shared: &'s Shared<'a>,
    /// From the first turn on.
    pipeline: Option<Pipeline<'s, 'a>>,
}

struct Pipeline<'s, 'a> {
    shared: &'s Shared<'a>,
    bounds: &'s Mutex<SpaceBounds<'a>>,
    planner: Planner,
    kernels: Kernels,
    open: VecDeque<Slot>,
    /// The tasks whose facts have been added, and those of them that failed.
    done: u64,
    failures: u64,
    /// Its work so far, and that at which the turn ends.
    work: Work,
    end_of_turn: Work,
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

impl<'s, 'a> OnKernel<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        Self { shared, pipeline: None }
    }
}

impl Subsolver for OnKernel<'_, '_> {
    fn pace(&self) -> f64 {
        self.shared.pace()
    }

    fn take_turn(&mut self, _: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (shared, before) = (self.shared, self.pipeline.as_ref().map_or(0.0, |own| own.work));
        self.pipeline = self.pipeline.take().or_else(|| Pipeline::begin(shared));
        // Where the relaxation has no ends, exact solves have the checks to tell what is the matter.
        let Some(pipeline) = &mut self.pipeline else {
            return Ok(Report { work: 0.0, gain: 0.0, state: State::Retired });
        };
        pipeline.end_of_turn = pipeline.work + work.min(LONGEST_TURN);
        pipeline.work_on_threads();
        shared.record_kernel(pipeline.work);
        Ok(shared.report(&pipeline.bounds.lock(), pipeline.work - before, !pipeline.has_ended))
    }
}

impl Agenda for &mut Pipeline<'_, '_> {
    fn has_tasks(&self) -> bool {
        self.is_running() && !self.open.is_empty()
    }
}

impl<'s, 'a> Pipeline<'s, 'a> {
    fn begin(shared: &'s Shared<'a>) -> Option<Self> {
        let (run, budget) = (shared.run, Budget::of(shared.run.limits).with_steps(ENDLESS));
        let (kernel, exclusions) = survey(run, &budget.stop_check()).ok()?;
        let steps = ENDLESS - budget.steps_left();
        tracing::info!(steps, "found the ends of the relaxation");
        let mut bounds = SpaceBounds::new(run, shared.ranges, kernel.units.ranges.clone());
        exclusions.into_iter().for_each(|exclusion| bounds.add_exclusion(exclusion));
        _ = shared.units.set(kernel.units.clone());
        Some(Self {
            shared,
            bounds: shared.bounds.get_or_init(|| bounds.into()),
            planner: Planner::new(run, steps / (2 * kernel.units.ranges.len() as u64)),
            kernels: Kernels::of(kernel),
            open: VecDeque::new(),
            done: 0,
            failures: 0,
            work: steps as f64 * run.step_work(),
            end_of_turn: 0.0,
            has_ended: false,
        })
    }

    fn is_running(&self) -> bool {
        self.work < self.end_of_turn && !self.has_ended
    }

    /// Until the turn is over.
    fn work_on_threads(&mut self) {
        let (run, has_ended) = (&self.shared.run.on_kernel(), Interrupt::default());
        let limits = run.limits.until(&has_ended);
        self.advance();
        let queue = WorkQueue::new(&mut *self);
        let take_tasks = || {
            let take = |own: &mut &mut Self| {
                let task = own.open.iter_mut().find_map(|slot| Some((slot.task.clone(), slot.start.take()?)));
                Ok(task.map_or(Next::Wait, Next::Task))
            };
            queue.work(&Budget::of(run.limits), take, |(task, start)| {
                let outcome = perform(run, &task, &start, &limits);
                let mut own = queue.lock();
                if let Some(slot) = own.open.iter_mut().find(|slot| Arc::ptr_eq(&slot.task, &task)) {
                    slot.outcome = Some(outcome);
                }
                own.advance();
                if own.has_ended {
                    has_ended.raise();
                }
                Ok(())
            })
        };
        with_helpers(
            run,
            || _ = take_tasks(),
            || {
                _ = take_tasks();
                Ok(())
            },
        );
        drop(queue);
        if run.limits.are_reached() {
            let outcomes = self.open.drain(..).filter_map(|slot| slot.outcome);
            outcomes.for_each(|outcome| add_facts(&mut self.bounds.lock(), &outcome.facts));
        }
    }

    /// Adds the facts that are due, and plans tasks in place of theirs.
    fn advance(&mut self) {
        let (shared, bounds) = (self.shared, &mut *self.bounds.lock());
        while self.is_running() && !shared.run.limits.are_reached() {
            if let Some(first) = self.open.front_mut() {
                let Some(outcome) = first.outcome.take() else { break };
                let task = first.task.clone();
                self.open.pop_front();
                self.take_in(bounds, &task, outcome);
            }
            self.plan(bounds);
            let effort = bounds.take_effort();
            self.work += 1e-9 * effort as f64;
            shared.show_progress(bounds);
            let has_failed = self.failures >= MOST_FAILURES.max(self.done / MOST_FAILURES);
            let is_idle = self.open.is_empty() && effort == 0;
            self.has_ended = has_failed || is_idle || shared.is_enough(bounds) || Shared::is_spent(bounds);
        }
    }

    fn plan(&mut self, bounds: &mut SpaceBounds<'_>) {
        let least = self.shared.settle(bounds);
        self.kernels.fit_to(self.shared.run, bounds.direction());
        while self.open.len() < OPEN_TASKS {
            let running: Vec<&Task> = self.open.iter().map(|slot| &*slot.task).collect();
            let Some(task) = self.planner.next(bounds, self.kernels.units(), &running, least) else { break };
            let start = Some(self.kernels.nearest(&task.place));
            self.open.push_back(Slot { task: Arc::new(task), start, outcome: None });
        }
    }

    fn take_in(&mut self, bounds: &mut SpaceBounds<'_>, task: &Task, Outcome { facts, kernel, steps }: Outcome) {
        let run = self.shared.run;
        add_facts(bounds, &facts);
        self.planner.record(bounds, task, &facts);
        self.work += (steps + STEPS_OF_A_TASK) as f64 * run.step_work();
        self.done += 1;
        let (budget, sharpness, halt) = (task.probe.steps, task.probe.cone.sharpness, kernel.as_ref().err());
        tracing::debug!(
            steps,
            budget,
            sharpness,
            ?halt,
            depth = bounds.depth(),
            gap = bounds.gap().share,
            "solved in a cone"
        );
        match kernel {
            Ok(kernel) => self.kernels.add(run, &task.place, kernel),
            Err(halt) => self.failures += u64::from(halt != Halt::Stopped),
        }
    }
}

/// The best points come last, and spare the others a place.
fn add_facts(bounds: &mut SpaceBounds<'_>, facts: &Facts) {
    facts.points.iter().rev().for_each(|point| bounds.add_point(point));
    facts.exclusions.iter().for_each(|exclusion| bounds.add_exclusion(exclusion.clone()));
}

fn perform(run: &Run<'_>, task: &Task, start: &Kernel, limits: &Limits) -> Outcome {
    let (mut kernel, mut facts) = (start.clone(), Facts::default());
    let budget = Budget::of(limits).with_steps(ENDLESS);
    let result = task.probe.run(run, &mut kernel, &budget, &mut facts);
    let (nodes, pivots) = (kernel.tree.nodes() - start.tree.nodes(), kernel.pivots().saturating_sub(start.pivots()));
    run.stats.lock().add_run(&Stats { nodes, pivots, ..Stats::default() });
    Outcome { facts, kernel: result.map(|()| kernel), steps: ENDLESS - budget.steps_left() }
}
