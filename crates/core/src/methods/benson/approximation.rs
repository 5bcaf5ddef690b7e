//! The inner approximation that dual Benson grows: the hull so far, and its facets that are not confirmed.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::Scale;
use super::anytime::Anytime;
use crate::engine::{Abort, Agenda};
use crate::geometry::convex::mean;
use crate::geometry::hull::{Hull, Plane, PlaneId};
use crate::instance::Point;
use crate::numerics::RANGE_PER_VALUE;
use crate::settings::Progress;

/// The most solutions that wait to be tried.
const POOL: usize = 128;

/// The number of facets can grow exponentially with the number of objectives.
const LARGEST_HULL_BYTES: usize = 4 << 30;

/// A thread passes over at most so many facets that lie beside one under test.
const MOST_PASSED_OVER: usize = 16;

/// How closely the hull is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    /// A plane stands once no solution can be further under it than this.
    pub error: f64,
    /// Whether each point must be a vertex of the true hull when it is added. At the exact hull, the others show themselves.
    pub only_vertices: bool,
    /// Takes the plane with the largest gap first. Otherwise the newest comes first, whose solve starts nearest.
    pub coarse_first: bool,
    /// Whether the error is smaller where an objective's values are far smaller than its range.
    pub follows_values: bool,
}

/// A solution with its scaled values.
type Scaled = (Vec<f64>, Arc<Point>);

pub(super) struct Approximation {
    pub hull: Hull,
    /// The solution of each of the hull's points.
    pub points: Vec<Arc<Point>>,
    /// Known solutions that are not on the hull.
    pub pool: Vec<Scaled>,
    pub confirmed: usize,
    /// For the whole of a linear program.
    pub anytime: Option<Anytime>,
    /// By the bits of their priority. Among equals, the newest comes first.
    unconfirmed: BinaryHeap<(u64, PlaneId)>,
    /// While a linear program takes the largest gap first: each facet under test, with the centre of its points.
    under_test: Vec<(PlaneId, Vec<f64>)>,
    accuracy: Accuracy,
}

impl Agenda for Approximation {
    fn has_tasks(&self) -> bool {
        !self.unconfirmed.is_empty() && !self.anytime.as_ref().is_some_and(Anytime::is_at_goal)
    }
}

impl Approximation {
    /// The upper image of the first seed, with the others in the pool.
    pub fn new(scale: &Scale, accuracy: Accuracy, seeds: &[Arc<Point>], lower_bounds: &[f64]) -> Self {
        let mut hull = Hull::new(&scale.of(&seeds[0].z), lower_bounds, scale.noise);
        if accuracy.follows_values {
            hull.follow_values(&scale.at_hand, RANGE_PER_VALUE);
        }
        let facets: Vec<PlaneId> = hull.planes().map(|(id, _)| id).collect();
        let pool = seeds[1..].iter().map(|seed| (scale.of(&seed.z), seed.clone())).collect();
        let points = vec![seeds[0].clone()];
        let mut inner = Self {
            hull,
            points,
            pool,
            confirmed: 0,
            anytime: None,
            unconfirmed: BinaryHeap::new(),
            under_test: Vec::new(),
            accuracy,
        };
        inner.schedule(facets);
        inner
    }

    /// A facet stands once no solution can be further under it than this.
    pub fn error_on(&self, plane: &Plane) -> f64 {
        self.accuracy.error * self.hull.fineness(&plane.weights, plane.level)
    }

    /// The most urgent facet, unless that has been cut away.
    ///
    /// Neighbours have much the same gap, and the same optimum. So one that another thread's test may mend is passed over.
    pub fn pop_facet(&mut self) -> Option<(PlaneId, Plane)> {
        let mut passed_over = Vec::new();
        let free = loop {
            self.tighten_most_urgent();
            let Some(next) = self.unconfirmed.pop() else { break None };
            let is_beside = |plane: &Plane| self.under_test.iter().any(|own| plane.slack(&own.1) < plane.gap() / 2.0);
            if !self.hull.plane(next.1).is_some_and(is_beside) {
                break Some(next);
            }
            passed_over.push(next);
            if passed_over.len() == MOST_PASSED_OVER {
                break None;
            }
        };
        let mut passed_over = passed_over.into_iter();
        let next = free.or_else(|| passed_over.next());
        self.unconfirmed.extend(passed_over);
        let (_, id) = next?;
        Some((id, self.hull.plane(id)?.clone()))
    }

    pub fn begin_test(&mut self, id: PlaneId) {
        if self.anytime.is_some() && self.is_coarse_first() {
            self.under_test.push((id, mean(self.hull.points_on(id).map(|index| self.hull.point(index)))));
        }
    }

    pub fn end_test(&mut self, id: PlaneId, is_done: bool) {
        self.under_test.retain(|own| own.0 != id);
        self.schedule((!is_done).then_some(id));
    }

    fn is_coarse_first(&self) -> bool {
        self.accuracy.coarse_first || self.anytime.as_ref().is_some_and(Anytime::is_outlining)
    }

    /// Gives facets the bounds of the outer approximation, until the most urgent one has its own already.
    fn tighten_most_urgent(&mut self) {
        while let Some((anytime, &(_, id))) = self.anytime.as_ref().zip(self.unconfirmed.peek()) {
            let plane = self.hull.plane(id);
            let bound = plane.filter(|_| self.is_coarse_first()).and_then(|plane| anytime.outer.better_bound(plane));
            if plane.is_some() && bound.is_none() {
                return;
            }
            self.unconfirmed.pop();
            bound.into_iter().for_each(|bound| _ = self.raise_lower_bound(id, bound, 0.0));
            self.schedule([id]);
        }
    }

    /// After a test that has updated the hull.
    pub fn count_test(&mut self) {
        if self.anytime.as_mut().is_some_and(Anytime::count_test) {
            let facets = std::mem::take(&mut self.unconfirmed);
            self.schedule(facets.into_iter().map(|own| own.1));
        }
        if self.anytime.as_ref().is_some_and(Anytime::is_time_to_look) {
            self.look_at_gap();
        }
    }

    pub fn look_at_gap(&mut self) {
        self.tighten_most_urgent();
        self.anytime.iter_mut().for_each(|anytime| anytime.look(&self.hull));
    }

    /// Whether every facet is confirmed, once none is under test.
    pub fn is_exact(&self) -> bool {
        self.unconfirmed.iter().all(|&(_, id)| self.hull.plane(id).is_none())
    }

    /// For a hull that is known to have every vertex.
    pub fn confirm_all(&mut self) {
        for (_, id) in std::mem::take(&mut self.unconfirmed) {
            self.confirmed += usize::from(self.raise_lower_bound(id, f64::INFINITY, 0.0));
        }
    }

    /// The deepest solution of the pool under a facet, which saves a solve.
    pub fn take_pooled_under(&mut self, plane: &Plane) -> Option<Scaled> {
        let depths = self.pool.iter().map(|(z, _)| -plane.slack(z)).enumerate();
        let (index, depth) = depths.max_by(|a, b| a.1.total_cmp(&b.1))?;
        (depth > self.error_on(plane)).then(|| self.pool.remove(index))
    }

    pub fn add_to_pool(&mut self, solutions: impl Iterator<Item = Scaled>) {
        self.pool.extend(solutions);
        let surplus = self.pool.len().saturating_sub(POOL);
        self.pool.drain(..surplus);
    }

    /// Records a bound on a facet's sum, and the depth of a solution under it. Returns whether the facet still stands.
    pub fn raise_lower_bound(&mut self, id: PlaneId, lower_bound: f64, depth: f64) -> bool {
        let Some(plane) = self.hull.plane_mut(id) else { return false };
        plane.lower_bound = lower_bound.max(plane.lower_bound).min(plane.level - depth.max(0.0));
        true
    }

    pub fn insert(
        &mut self,
        z: &[f64],
        point: Arc<Point>,
        under: PlaneId,
        must_stop: &dyn Fn() -> bool,
    ) -> Result<(), Abort> {
        let facets = self.hull.insert(z, under, must_stop).ok_or(Abort::Stopped)?;
        self.points.push(match &mut self.anytime {
            Some(anytime) => anytime.room.admit(point),
            None => point,
        });
        self.schedule(facets);
        if self.hull.bytes() > LARGEST_HULL_BYTES {
            return Err(Abort::failed("the hull's facets outgrew 4 GB; --epsilon asks for fewer"));
        }
        Ok(())
    }

    /// The share of the facets so far that are confirmed is only a guess at the share of the work.
    pub fn progress(&self, under_test: usize) -> Progress {
        let open = self.unconfirmed.len() + under_test;
        Progress {
            proven: self.confirmed as f64 / (self.confirmed + 4 * open) as f64,
            pieces: self.points.len(),
            gap: self.anytime.as_ref().map(Anytime::share).filter(|&gap| gap < 1.0),
        }
    }

    pub fn schedule(&mut self, facets: impl IntoIterator<Item = PlaneId>) {
        for id in facets {
            let Some(plane) = self.hull.plane(id) else { continue };
            if plane.gap() > self.error_on(plane) {
                let priority = if self.is_coarse_first() { plane.gap().to_bits() } else { u64::MAX };
                self.unconfirmed.push((priority, id));
            }
        }
    }
}
