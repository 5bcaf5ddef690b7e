//! What every lane reads during one turn of the sweep.

use nondom_simplex::Halt;

use super::{Sweep, WarmStarts};
use crate::bounds::plane::ProgressMeter;
use crate::engine::Abort;
use crate::oracle::Budget;

/// What a turn may spend.
pub(crate) struct Allowance<'a> {
    pub budget: &'a Budget,
    /// For each point that cuts a lane, and at least for each pilot, which may also take as many as all those points.
    pub steps: u64,
    /// Whether a backend can do what the kernel fails at.
    pub has_backend: bool,
}

pub(super) struct Turn<'a> {
    pub sweep: Sweep<'a>,
    pub warm_starts: &'a WarmStarts,
    pub meter: &'a ProgressMeter<'a>,
    pub allowance: &'a Allowance<'a>,
}

impl Turn<'_> {
    pub fn budget_of(&self, steps: u64) -> Budget {
        self.allowance.budget.with_steps(steps)
    }

    pub fn abort_for(&self, halt: Halt) -> Abort {
        if self.allowance.has_backend || self.sweep.run.limits.are_reached() { Abort::Stopped } else { halt.into() }
    }
}
