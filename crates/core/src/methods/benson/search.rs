//! The facets of the inner approximation, each tested by a weighted sum.

use std::sync::Arc;

use super::approximation::Approximation;
use super::{Accuracy, Optimum, Scale, WeightedSums, scale};
use crate::engine::{Abort, Journal, Next, WorkQueue};
use crate::geometry::hull::{Plane, PlaneId, Shape};
use crate::instance::Point;
use crate::oracle::{Budget, Limits};
use crate::settings::Observer;

pub(crate) struct Benson<'a> {
    pub(super) scale: &'a Scale,
    pub(super) accuracy: Accuracy,
    pub observer: Option<&'a Observer>,
    /// With two objectives, edges outside these values are left coarse.
    pub ranges: &'a [(f64, f64)],
    pub(super) limits: &'a Limits,
    pub(super) journal: Option<&'a Journal>,
    pub(super) queue: WorkQueue<Approximation>,
}

/// A facet that no known solution is under, and a solution on it.
struct Task {
    id: PlaneId,
    plane: Plane,
    known: Arc<Point>,
    error: f64,
}

/// The hull as a search left it.
pub(crate) struct UpperImage {
    pub shape: Shape,
    /// The solution of each vertex.
    pub points: Vec<Arc<Point>>,
    pub abort: Option<Abort>,
    /// Whether every facet is confirmed.
    pub is_exact: bool,
}

impl<'a> Benson<'a> {
    /// `lower_bounds` has a lower bound on each scaled objective. There is at least one seed.
    pub fn new(
        scale: &'a Scale,
        accuracy: Accuracy,
        limits: &'a Limits,
        seeds: &[Arc<Point>],
        lower_bounds: &[f64],
    ) -> Self {
        let queue = WorkQueue::new(Approximation::new(scale, accuracy, seeds, lower_bounds));
        Self { scale, accuracy, observer: None, ranges: &[], limits, journal: None, queue }
    }

    /// Tests facets until none is left, or the budget is spent. Returns whether it tested any.
    pub fn work(&self, budget: &Budget, sums: &mut impl WeightedSums) -> bool {
        let test = |task: Task| {
            let result = self.test_facet(sums, &task);
            self.queue.lock().end_test(task.id, result.is_ok());
            result
        };
        self.queue.work(budget, |inner| self.choose_facet(inner), test)
    }

    pub fn end(&self, abort: Abort) {
        self.queue.end(abort);
    }

    pub fn finish(self) -> UpperImage {
        self.image()
    }

    /// The hull as it stands.
    pub fn image(&self) -> UpperImage {
        let abort = self.queue.result().err();
        let inner = self.queue.lock();
        let shape = inner.hull.shape();
        let points = shape.vertices.iter().map(|vertex| inner.points[vertex.point].clone()).collect();
        UpperImage { shape, points, abort, is_exact: inner.is_exact() }
    }

    /// Step 1: the next facet that needs a solve.
    fn choose_facet(&self, inner: &mut Approximation) -> Result<Next<Task>, Abort> {
        if inner.anytime.as_ref().is_some_and(|anytime| self.limits.leave_only(anytime.time_to_finish(&inner.hull))) {
            return Err(Abort::Stopped);
        }
        let Some((id, plane)) = inner.pop_facet() else { return Ok(Next::Again) };
        if self.is_outside_ranges(inner, id) {
            return Ok(Next::Again);
        }
        if let Some((z, point)) = inner.take_pooled_under(&plane) {
            self.keep_vertex(&point);
            inner.insert(&z, point, id, &|| self.limits.are_reached()).inspect_err(|_| inner.schedule([id]))?;
            return Ok(Next::Again);
        }
        inner.begin_test(id);
        let known = inner.points[inner.hull.points_on(id).next().unwrap_or(0)].clone();
        Ok(Next::Task(Task { id, error: inner.error_on(&plane), plane, known }))
    }

    /// In more dimensions, what is under a facet can lie beyond all its vertices.
    fn is_outside_ranges(&self, inner: &Approximation, id: PlaneId) -> bool {
        let points = inner.hull.points_on(id).map(|index| &inner.points[index].z);
        let is_outside = |(k, range): (usize, &(f64, f64))| {
            points.clone().all(|z| z[k] < range.0) || points.clone().all(|z| z[k] > range.1)
        };
        self.ranges.len() == 2 && points.clone().nth(1).is_some() && self.ranges.iter().enumerate().any(is_outside)
    }

    fn test_facet(&self, sums: &mut impl WeightedSums, task: &Task) -> Result<(), Abort> {
        let Task { id, plane, known, error } = task;
        if let Some(lower_bound) = self.recalled_lower_bound(plane, *error) {
            let mut inner = self.queue.lock();
            inner.raise_lower_bound(*id, lower_bound, 0.0);
            inner.confirmed += 1;
            return Ok(());
        }

        // Step 2: minimise the facet's weighted sum.
        let optimum = sums.minimize(&self.scale.on_objectives(&plane.weights), Some(known));
        self.add_passed(&sums.passed());
        let (mut point, bound) = optimum?;
        let lower_bound = self.scale.level(&plane.weights, bound);
        let best = point.clone();
        let best_z = self.scale.of(&best.z);
        let depth = -plane.slack(&best_z);
        // A facet's own bound may hold only under the caps.
        let is_bound = || self.queue.lock().anytime.as_ref().is_none_or(|anytime| anytime.outer.is_under_caps(&best_z));
        if depth > plane.gap() + self.scale.refutation && is_bound() {
            return Err(Abort::numerical("the backend called a solution optimal, and then found a better one"));
        }

        // Step 3: decide whether the optimum cuts the facet away.
        // A solver's bound may lag behind its solution. A point that takes half of the error away is then worth adding.
        let cuts = plane.level - lower_bound > *error && depth > error / 2.0;
        if cuts && self.accuracy.only_vertices {
            point = self.vertex_near(sums, plane, point, depth)?;
        }
        let others = if self.accuracy.only_vertices { Vec::new() } else { sums.others()? };

        // Step 4: update the approximation. Another thread may have cut the facet away meanwhile.
        let z = self.scale.of(&point.z);
        let (mut inner, running) = self.queue.lock_and_count();
        let is_standing = inner.raise_lower_bound(*id, lower_bound, depth);
        if let Some(outer) = inner.anytime.as_mut().map(|anytime| &mut anytime.outer) {
            self.keep_support(outer, &plane.weights, bound);
            outer.add(self.scale, &plane.weights, lower_bound, &best);
        }
        if cuts {
            self.keep_vertex(&point);
            if is_standing {
                inner.insert(&z, point, *id, &|| self.limits.are_reached())?;
            } else {
                inner.pool.push((z, point));
            }
        } else {
            self.keep_lower_bound(plane, lower_bound.min(plane.level - depth.max(0.0)));
            inner.confirmed += 1;
        }
        inner.add_to_pool(others.into_iter().map(|other| (self.scale.of(&other.z), other)));
        inner.count_test();
        if let Some(observer) = self.observer {
            observer(inner.progress(running));
        }
        Ok(())
    }

    /// Each gives a plane, and a solution that may save a solve.
    pub(super) fn add_passed(&self, passed: &[Optimum]) {
        if passed.is_empty() {
            return;
        }
        let mut inner = self.queue.lock();
        if let Some(anytime) = &mut inner.anytime {
            passed.iter().for_each(|optimum| anytime.outer.add_passed(self.scale, optimum));
        }
        let points = passed.iter().filter(|_| !self.accuracy.only_vertices).map(|optimum| &optimum.point);
        inner.add_to_pool(points.map(|point| (self.scale.of(&point.z), point.clone())));
    }

    /// Weights with a zero can give a dominated point, and those of a face a point inside it. Slightly skewed ones cannot.
    fn vertex_near(
        &self,
        sums: &mut impl WeightedSums,
        plane: &Plane,
        point: Arc<Point>,
        depth: f64,
    ) -> Result<Arc<Point>, Abort> {
        for share in [0.25, 1e-2, 1e-4].map(|share| share * depth.min(1e-2)) {
            let (vertex, _) =
                sums.minimize(&self.scale.on_objectives(&scale::skewed(&plane.weights, share)), Some(&point))?;
            if -plane.slack(&self.scale.of(&vertex.z)) > depth / 2.0 {
                return Ok(vertex);
            }
        }
        Ok(point)
    }
}
