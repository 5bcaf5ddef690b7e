//! When a run must stop.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use nondom_simplex::StopCheck;

use crate::result::StopCause;

/// Stops a run from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Makes the run return what it has, as a partial front.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been raised.
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Wraps a flag that a signal handler sets.
impl From<Arc<AtomicBool>> for Interrupt {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// Another method for the same question, which works in step with the one that holds these limits.
pub(crate) trait Rival: Debug + Send + Sync + RefUnwindSafe {
    /// It may do its share of as much work now.
    fn keep_up(&self, effort: Effort);

    fn has_won(&self) -> bool;
}

/// Work that has been done.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// By the kernel.
    Steps(u64),
    /// A program was posed to the kernel, and its answer checked.
    Program,
    /// By another backend.
    Seconds(f64),
}

/// A rival hears of the kernel's steps so many at a time.
const STEPS_AT_ONCE: u64 = 64;

/// A deadline and an interrupt. The default never stops.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    interrupt: Interrupt,
    /// Raised once the work is no longer wanted.
    dismissal: Option<Interrupt>,
    /// The steps that the kernel may yet take. Unlike a time, they give the same result in every run.
    steps_left: Option<Arc<AtomicI64>>,
    /// The mixed-integer programs that may yet begin.
    pub(crate) programs_left: Option<Arc<AtomicU64>>,
    rival: Option<Arc<dyn Rival>>,
}

impl Limits {
    /// Limits whose time counts from now.
    pub fn new(time_limit: Option<Duration>, interrupt: Interrupt) -> Self {
        Self { deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)), interrupt, ..Self::default() }
    }

    /// The same, but reached after this time at the latest.
    pub(crate) fn within(&self, time: Duration) -> Self {
        Self { deadline: self.deadline.into_iter().chain(Instant::now().checked_add(time)).min(), ..self.clone() }
    }

    /// The same, but reached once the kernel has taken so many steps, of which most are pivots.
    pub(crate) fn with_steps(&self, steps: u64) -> Self {
        Self { steps_left: Some(Arc::new(AtomicI64::new(steps.try_into().unwrap_or(i64::MAX)))), ..self.clone() }
    }

    /// The same, but reached once this is raised too.
    pub(crate) fn until(&self, dismissal: &Interrupt) -> Self {
        Self { dismissal: Some(dismissal.clone()), ..self.clone() }
    }

    /// The same, but reached once a rival has the answer.
    pub(crate) fn with_rival(&self, rival: Arc<dyn Rival>) -> Self {
        Self { rival: Some(rival), ..self.clone() }
    }

    pub(crate) fn tell_rival(&self, effort: Effort) {
        if let Some(rival) = &self.rival {
            rival.keep_up(effort);
        }
    }

    /// What is left of those steps.
    pub(crate) fn steps_left(&self) -> u64 {
        self.steps_left.as_ref().map_or(u64::MAX, |left| left.load(Ordering::Relaxed).max(0).unsigned_abs())
    }

    /// The time left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether the work must stop. It is cheap enough to ask at every pivot.
    pub fn are_reached(&self) -> bool {
        self.interrupt.is_raised()
            || self.dismissal.as_ref().is_some_and(Interrupt::is_raised)
            || self.steps_left() == 0
            || self.remaining() == Some(Duration::ZERO)
            || self.rival.as_ref().is_some_and(|rival| rival.has_won())
    }

    /// Whether they are reached, or no more programs may begin.
    pub(crate) fn are_spent(&self) -> bool {
        self.are_reached() || self.programs_left.as_ref().is_some_and(|left| left.load(Ordering::Relaxed) == 0)
    }

    /// Whether a program may begin. If it may, it is counted.
    pub(crate) fn admit(&self, is_relaxed: bool) -> bool {
        let count = |left: &Arc<AtomicU64>| {
            left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_ok()
        };
        !self.are_reached() && (is_relaxed || self.programs_left.as_ref().is_none_or(count))
    }

    pub(crate) fn stop_check(&self) -> StopCheck {
        let limits = self.clone();
        let steps = AtomicU64::new(1);
        Arc::new(move || {
            if limits.rival.is_some() && steps.fetch_add(1, Ordering::Relaxed).is_multiple_of(STEPS_AT_ONCE) {
                limits.tell_rival(Effort::Steps(STEPS_AT_ONCE));
            }
            limits.steps_left.iter().for_each(|left| _ = left.fetch_sub(1, Ordering::Relaxed));
            limits.are_reached()
        })
    }

    /// Why a run has stopped. If none of these limits is reached, the solver had one of its own.
    pub(crate) fn cause(&self) -> StopCause {
        // A solver that watches the clock itself may give up a little early.
        const EARLY: Duration = Duration::from_millis(100);
        if self.interrupt.is_raised() {
            StopCause::Interrupted
        } else if self.are_spent() || self.remaining().is_some_and(|left| left < EARLY) {
            StopCause::TimeLimit
        } else {
            StopCause::SolverLimit
        }
    }
}

/// The limits for work that turns what was found into a result. It may go on for a moment after they are reached.
pub(crate) struct Grace<'a> {
    limits: &'a Limits,
    noticed: OnceLock<Instant>,
    has_run_out: AtomicBool,
}

impl<'a> Grace<'a> {
    const TIME: Duration = Duration::from_millis(600);

    pub fn new(limits: &'a Limits) -> Self {
        Self { limits, noticed: OnceLock::new(), has_run_out: AtomicBool::new(false) }
    }

    /// Whether the next step must be left out.
    pub fn is_over(&self) -> bool {
        let is_over = self.limits.are_reached() && self.noticed.get_or_init(Instant::now).elapsed() > Self::TIME;
        if is_over {
            self.has_run_out.store(true, Ordering::Relaxed);
        }
        is_over
    }

    /// Whether any step has been left out.
    pub fn has_run_out(&self) -> bool {
        self.has_run_out.load(Ordering::Relaxed)
    }
}
