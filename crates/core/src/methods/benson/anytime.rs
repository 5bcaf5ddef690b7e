//! What the search of a linear program keeps beside its hull, so that it can stop at any time with a gap.

use std::time::Duration;

use super::outer::{Gap, Outer};
use super::room::Room;
use crate::engine::Run;
use crate::geometry::hull::Hull;

/// A search with no limit takes the newest facet, which is quickest to test. But in case it is interrupted, it *outlines* the
/// front once: it takes the largest gap first, until it has this one.
pub(super) const OUTLINE_GAP: f64 = 2e-3;

/// A model with up to so many rows and columns may soon be done. Its outline waits until the tests times its nonzeros are
/// this many, which takes about a second.
const SMALL_SIZE: usize = 4000;
const WORK_BEFORE_AN_OUTLINE: usize = 50_000_000;

/// The outer approximation has a plane for so many of the model's nonzeros, within these limits. Its bounds then cost less
/// than the solves.
const NONZEROS_PER_PLANE: usize = 8;
const PLANES: (usize, usize) = (64, 8192);

/// A look at the gap takes a pass over the hull, so the next waits until the tests have grown by one in so many.
const TESTS_PER_LOOK: usize = 24;

/// About the nanoseconds that it takes to write a result: for each vertex of each facet, for each two facets at one vertex,
/// and for each value of a solution.
const TIME_PER_CORNER: f64 = 5500.0;
const TIME_PER_PAIR: f64 = 2.5;
const TIME_PER_VALUE: f64 = 160.0;

/// The result of a near-optimal space has no faces to carve, so its facets take about this share of those times.
const SHARE_OF_A_SPACE: f64 = 0.125;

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
    /// The tests after which the outer approximation begins, and its planes.
    patience: usize,
    most_planes: usize,
    next_look: usize,
    /// Of the time that the facets of a front take to write.
    share_written: f64,
}

impl Anytime {
    /// With `is_urgent`, it needs its bounds from the first test.
    pub fn new(outer: Outer, run: &Run<'_>, is_urgent: bool) -> Self {
        let (room, is_watched, nonzeros) = (Room::new(run), run.settings.observer.is_some(), run.nonzeros());
        let is_urgent = is_urgent || run.size() > SMALL_SIZE || run.settings.kernel_options().is_eager;
        let patience = if is_urgent { 0 } else { WORK_BEFORE_AN_OUTLINE / nonzeros.max(1) };
        let most_planes = (nonzeros / NONZEROS_PER_PLANE).clamp(PLANES.0, PLANES.1);
        let goal = run.gap;
        let mut own = Self {
            outer,
            room,
            gap: None,
            goal,
            is_watched,
            tests: 0,
            patience,
            most_planes,
            next_look: 0,
            share_written: 1.0,
        };
        own.begin_if_due();
        own
    }

    /// For a search that never has an outer approximation.
    pub fn without_planes(mut self) -> Self {
        (self.most_planes, self.outer.most_planes) = (0, 0);
        self
    }

    /// For an urgent search of a near-optimal space. Its hull has far more facets than points, so a solve for each would
    /// never end.
    pub fn for_a_space(mut self) -> Self {
        (self.most_planes, self.outer.most_planes, self.share_written) = (PLANES.1, PLANES.1, SHARE_OF_A_SPACE);
        self
    }

    fn begin_if_due(&mut self) -> bool {
        let is_due = self.tests == self.patience;
        if is_due {
            self.outer.most_planes = self.most_planes;
        }
        is_due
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

    /// Counts the test of a facet. Returns whether an outline begins with it.
    pub fn count_test(&mut self) -> bool {
        self.tests += 1;
        self.begin_if_due() && self.is_outlining()
    }

    pub fn is_time_to_look(&self) -> bool {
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
        let for_facets = TIME_PER_CORNER * corners + TIME_PER_PAIR * corners * corners / points as f64;
        let nanoseconds = self.share_written * for_facets + TIME_PER_VALUE * self.room.values_to_write() as f64;
        Duration::from_nanos(nanoseconds as u64).saturating_sub(SPARE_TIME)
    }
}
