//! What the search of a linear program keeps beside its hull, so that it can stop at any time with a gap.

use std::time::Duration;

use super::outer::{Gap, Outer};
use super::room::Room;
use crate::engine::Run;
use crate::geometry::hull::Hull;

/// A search with no limit takes the largest gap first until it has this one. The newest facet is quicker to test.
const OUTLINE_GAP: f64 = 2e-3;

/// A look at the gap takes a pass over the hull, so the next waits until the tests have grown by one in so many.
const TESTS_PER_LOOK: usize = 24;

/// About the nanoseconds that it takes to write a result: for each vertex of each facet, for each two facets at one vertex,
/// and for each value of a solution.
const TIME_PER_CORNER: f64 = 5500.0;
const TIME_PER_PAIR: f64 = 2.5;
const TIME_PER_VALUE: f64 = 100.0;

/// How far past the time limit the result may be finished.
const SPARE_TIME: Duration = Duration::from_millis(300);

pub(super) struct Anytime {
    pub outer: Outer,
    pub room: Room,
    /// The least so far. It holds for every later hull too.
    pub gap: Option<Gap>,
    /// The search may stop at this gap, if that is above 0.
    goal: f64,
    /// Whether an observer hears of the gap.
    is_watched: bool,
    tests: usize,
    next_look: usize,
}

impl Anytime {
    pub fn new(outer: Outer, run: &Run<'_>) -> Self {
        let (room, is_watched) = (Room::new(run), run.settings.observer.is_some());
        Self { outer, room, gap: None, goal: run.gap, is_watched, tests: 0, next_look: 0 }
    }

    pub fn share(&self) -> f64 {
        self.gap.as_ref().map_or(f64::INFINITY, |gap| gap.share)
    }

    pub fn is_at_goal(&self) -> bool {
        (self.goal > 0.0 && self.share() <= self.goal) || self.outer.has_enough_points()
    }

    /// Whether the largest gap should go first, even in a search that is to run to its end.
    pub fn is_outlining(&self) -> bool {
        self.outer.has_room() && self.share() > OUTLINE_GAP
    }

    /// Counts the test of a facet. Returns whether it is time to look at the gap.
    pub fn count_test(&mut self) -> bool {
        self.tests += 1;
        self.tests > self.next_look && (self.is_watched || self.goal > 0.0 || self.is_outlining())
    }

    pub fn look(&mut self, hull: &Hull) {
        self.next_look = self.tests + self.tests / TESTS_PER_LOOK;
        self.gap = self.outer.gap(hull).filter(|gap| gap.share <= self.share()).or(self.gap.take());
    }

    /// How long before its time limit the search must end.
    pub fn time_to_finish(&self, hull: &Hull) -> Duration {
        let (facets, points) = hull.counts();
        let corners = (facets * hull.points().next().map_or(0, <[f64]>::len)) as f64;
        let nanoseconds = TIME_PER_CORNER * corners
            + TIME_PER_PAIR * corners * corners / points as f64
            + TIME_PER_VALUE * self.room.values_to_write() as f64;
        Duration::from_nanos(nanoseconds as u64).saturating_sub(SPARE_TIME)
    }
}
