//! What the subsolvers for two objectives share: the bound sets, and the order of the kernel's two kinds of work.
//!
//! Gap-limited rounds work towards a [`Goal`]. Once they have met it, exact solves have a turn, and set the next.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use parking_lot::Mutex;

use super::sweep::WarmStarts;
use crate::bounds::plane::{PlaneBounds, Survey};
use crate::engine::Run;
use crate::front::Stats;
use crate::geometry::plane::Ranges;
use crate::portfolio::{Report, State};

/// Gap-limited solves go first if a gap of at least this is asked for. A smaller one they leave to exact solves.
pub(super) const LEAST_GAP: f64 = 1e-3;

/// If the first turn of exact solves runs out of steps, the second waits for this gap. With no time limit the proof
/// will come, and the last rounds can cost as much as it does, so it waits only for the second number.
pub(super) const GAP_BEFORE_PROOF: f64 = 0.02;
const GAP_BEFORE_CERTAIN_PROOF: f64 = 0.1;

/// With less time than this, gap-limited rounds go first however easy the ends are.
pub(super) const SHORT_TIME_LIMIT: Duration = Duration::from_secs(1);

pub(super) struct Shared<'a> {
    pub run: &'a Run<'a>,
    pub bounds: Mutex<PlaneBounds<'a>>,
    pub kernel: Mutex<Workspace>,
    /// The gap at which exact solves are worth their time.
    pub gap_before_proof: f64,
    /// Whether the backend's gap-limited solves can still do anything, and whether it has had exact ones.
    pub can_backend_narrow: AtomicBool,
    pub has_tested_chords: AtomicBool,
    /// How far the search had come when that was last measured; `None` if no backend needs to know.
    progress: Option<Mutex<f64>>,
}

/// What the kernel's two subsolvers hand to each other.
pub(super) struct Workspace {
    pub goal: Option<Goal>,
    /// Whether gap-limited rounds can still do anything.
    pub can_narrow: bool,
    pub warm_starts: WarmStarts,
    /// Those of their trees and traces, by which the budgets grow.
    pub pivots: u64,
}

/// The rounds give way at the first of these.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub gap: f64,
    pub batches: usize,
    pub pivots: u64,
    /// No solve gets fewer.
    pub least_steps: u64,
}

impl Goal {
    pub fn of(gap: f64) -> Self {
        Self { gap, batches: usize::MAX, pivots: u64::MAX, least_steps: 0 }
    }
}

impl<'a> Shared<'a> {
    pub fn new(run: &'a Run<'a>, ranges: &Ranges, has_backend: bool) -> Self {
        let is_limited = run.limits.remaining().is_some() || run.is_large();
        let gap_before_proof = if is_limited { GAP_BEFORE_PROOF } else { GAP_BEFORE_CERTAIN_PROOF };
        let goal = match run.gap {
            LEAST_GAP.. => Some(Goal::of(run.gap)),
            _ => run.is_large().then_some(Goal::of(gap_before_proof)),
        };
        let kernel = Workspace { goal, can_narrow: true, warm_starts: WarmStarts::default(), pivots: 0 }.into();
        let bounds = PlaneBounds::new(run, ranges).into();
        let (can_backend_narrow, has_tested_chords) = (true.into(), false.into());
        let progress = has_backend.then(Mutex::default);
        Self { run, bounds, kernel, gap_before_proof, can_backend_narrow, has_tested_chords, progress }
    }

    pub fn has_backend(&self) -> bool {
        self.progress.is_some()
    }

    /// Ends a turn that has added its facts.
    pub fn report(&self, bounds: &mut PlaneBounds<'_>, work: f64) -> Report {
        if !bounds.proof.is_complete() {
            bounds.measure();
            bounds.proof.meter.narrow(bounds.gap());
        }
        let state = if bounds.is_enough() { State::Finished } else { State::Paused };
        let gain = self.progress.as_ref().filter(|_| state == State::Paused).map_or(0.0, |last| {
            let now = progress_of(bounds);
            now - std::mem::replace(&mut *last.lock(), now)
        });
        Report { work, gain, state }
    }
}

impl Workspace {
    pub fn count(&mut self, run: &Run<'_>, work: &Stats) {
        self.pivots += work.pivots;
        run.stats.lock().add_run(work);
    }
}

/// Each of these counts for 1: the first solution, a program for an end, a tenth of the front that is proven, and a fall by
/// a factor of e in the gap or in the distance between the bound sets.
fn progress_of(bounds: &PlaneBounds<'_>) -> f64 {
    let distance = Survey::of(bounds).map_or(1.0, |survey| survey.score() / 2.0);
    let falls: f64 =
        [bounds.gap(), distance].iter().map(|share| -share.clamp(LEAST_GAP / 10.0, 1.0 / LEAST_GAP).ln()).sum();
    f64::from(bounds.upper_set.len() > 0) + bounds.proof.ends.steps() as f64 + 10.0 * bounds.proven_share() + falls
}
