//! When a run must stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use nondom_simplex::StopCheck;

use crate::front::StopCause;

/// Stops a run from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Makes the run return what it has, as a partial front.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn lower(&self) {
        self.0.store(false, Ordering::Relaxed);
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

/// A deadline and an interrupt. The default never stops.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    /// That of the whole run, if this is only a turn of it.
    final_deadline: Option<Instant>,
    interrupt: Interrupt,
    /// Each is raised once the work is no longer wanted.
    dismissals: Vec<Interrupt>,
    /// Raised once a search has left the rest of the time to the writing of its result.
    is_closing: Interrupt,
}

impl Limits {
    /// Limits whose time counts from now.
    pub fn new(time_limit: Option<Duration>, interrupt: Interrupt) -> Self {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline, final_deadline: deadline, interrupt, dismissals: Vec::new(), is_closing: Interrupt::default() }
    }

    /// The same, but reached after this time at the latest.
    pub(crate) fn within(&self, time: Duration) -> Self {
        Self { deadline: self.deadline.into_iter().chain(Instant::now().checked_add(time)).min(), ..self.clone() }
    }

    /// The same, but reached once this is raised too.
    pub(crate) fn until(&self, dismissal: &Interrupt) -> Self {
        Self { dismissals: self.dismissals.iter().chain([dismissal]).cloned().collect(), ..self.clone() }
    }

    /// The time left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether the work must stop. It is cheap enough to ask at every pivot.
    pub fn are_reached(&self) -> bool {
        self.is_raised() || self.remaining() == Some(Duration::ZERO)
    }

    /// Whether more than a turn is over, so that nothing should wait for a solver that is slow to stop.
    pub fn are_final(&self) -> bool {
        self.is_raised() || self.final_deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn is_raised(&self) -> bool {
        self.interrupt.is_raised() || self.dismissals.iter().any(Interrupt::is_raised)
    }

    pub(crate) fn stop_check(&self) -> StopCheck {
        let limits = self.clone();
        Arc::new(move || limits.are_reached())
    }

    /// Whether they are reached, or so nearly that a solver which watches the clock itself may have given up.
    pub(crate) fn are_near(&self) -> bool {
        self.are_reached() || self.remaining().is_some_and(|left| left < Duration::from_millis(100))
    }

    /// Whether a search must end now for its result, which takes this long to write. The time limit is then the cause.
    pub(crate) fn leave_only(&self, time: Duration) -> bool {
        let is_closing = self.remaining().is_some_and(|left| left <= time);
        if is_closing {
            self.is_closing.raise();
        }
        is_closing
    }

    /// Why a run has stopped. If none of these limits is reached, the solver had one of its own.
    pub(crate) fn cause(&self) -> StopCause {
        if self.interrupt.is_raised() {
            StopCause::Interrupted
        } else if self.are_near() || self.is_closing.is_raised() {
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
