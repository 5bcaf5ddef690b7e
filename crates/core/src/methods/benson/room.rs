//! The memory for the solutions of a hull's vertices. Those that come first keep theirs, and they span the front.

use std::sync::Arc;

use crate::engine::Run;
use crate::instance::{Point, Tracker};
use crate::settings::Solutions;

pub(super) struct Room {
    /// The nonzero values that have been offered, and the most that are kept.
    values: usize,
    pub most: usize,
    /// Whether the result has every solution, unless they outgrow the room.
    wants_all: bool,
    tracker: Option<Arc<dyn Tracker>>,
}

impl Room {
    pub fn new(run: &Run<'_>) -> Self {
        let (bytes, wants_all) = match run.settings.solutions {
            None => (Solutions::LARGEST_DEFAULT, true),
            Some(Solutions::All) => (usize::MAX, true),
            // Only whole solutions show which rows are missed, so a result with none needs some too.
            Some(Solutions::Some | Solutions::None) => (Solutions::ROOM_FOR_SOME, false),
        };
        let names = run.instance.program.variables.iter().map(|variable| &variable.name);
        Self {
            values: 0,
            most: bytes / Solutions::bytes_per_value(names),
            wants_all,
            tracker: run.instance.tracker.clone(),
        }
    }

    /// The point, with its solution if that fits.
    pub fn admit(&mut self, point: Arc<Point>) -> Arc<Point> {
        if self.values <= self.most {
            self.values += point.nonzeros().count();
        }
        if self.values <= self.most { point } else { point.without_solution(self.tracker.as_deref()) }
    }

    /// The values in a result that has every solution. Otherwise there are few.
    pub fn values_to_write(&self) -> usize {
        if self.wants_all && self.values <= self.most { self.values } else { 0 }
    }
}
