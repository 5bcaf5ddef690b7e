//! What one piece of work may spend.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Duration;

use nondom_simplex::StopCheck;

use super::Limits;

/// Limits, and the steps that the kernel may yet take. Most steps are pivots. Unlike a time, they end a search at the
/// same place in every run. Clones share the steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    pub limits: Limits,
    steps_left: Option<Arc<AtomicI64>>,
}

impl Budget {
    pub fn of(limits: &Limits) -> Self {
        Self { limits: limits.clone(), steps_left: None }
    }

    /// The same limits, with so many steps.
    pub fn with_steps(&self, steps: u64) -> Self {
        let steps = AtomicI64::new(steps.try_into().unwrap_or(i64::MAX));
        Self { limits: self.limits.clone(), steps_left: Some(Arc::new(steps)) }
    }

    /// The same steps, with other limits.
    pub fn under(&self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), steps_left: self.steps_left.clone() }
    }

    /// The same, but spent after this time at the latest.
    pub fn within(&self, time: Duration) -> Self {
        self.under(&self.limits.within(time))
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left.as_ref().map_or(u64::MAX, |left| left.load(Ordering::Relaxed).max(0).unsigned_abs())
    }

    pub fn spend(&self, steps: i64) {
        self.steps_left.iter().for_each(|left| _ = left.fetch_sub(steps, Ordering::Relaxed));
    }

    pub fn is_spent(&self) -> bool {
        self.steps_left() == 0 || self.limits.are_reached()
    }

    /// Whether a stop is its doing. If not, the solver has a limit of its own.
    pub fn explains_a_stop(&self) -> bool {
        self.steps_left() == 0 || self.limits.are_near()
    }

    pub fn stop_check(&self) -> StopCheck {
        let budget = self.clone();
        Arc::new(move || {
            budget.spend(1);
            budget.is_spent()
        })
    }
}
