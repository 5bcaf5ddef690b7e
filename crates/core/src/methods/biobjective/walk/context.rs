//! What every side of one slice reads.

use std::sync::Arc;

use crate::engine::Run;
use crate::geometry::plane::Ranges;
use crate::instance::{Assignment, Tracker};

pub(super) struct Context<'a> {
    pub run: &'a Run<'a>,
    pub ranges: &'a Ranges,
    /// The slice's place among all of the model's.
    pub index: usize,
    pub assignment: &'a Arc<Assignment>,
}

impl Context<'_> {
    pub fn tracker(&self) -> Option<&dyn Tracker> {
        self.run.instance.tracker.as_deref()
    }
}
