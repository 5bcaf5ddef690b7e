//! A segment of objective space that one slice can reach.

use std::sync::Arc;

use crate::instance::{Assignment, Instance, Point};
use crate::numerics::weights_at_zero;

/// The mixes of two solutions with the same assignment. It falls strictly from left to right, or is one point.
#[derive(Clone, Debug)]
pub(crate) struct Edge<W = Arc<Point>> {
    pub left: [f64; 2],
    pub right: [f64; 2],
    pub points: [W; 2],
}

/// What stands behind an end of an edge: a solution, or for a bound nothing.
pub(crate) trait Witness: Clone {
    fn is(&self, other: &Self) -> bool;
}

impl Witness for Arc<Point> {
    fn is(&self, other: &Self) -> bool {
        Self::ptr_eq(self, other)
    }
}

/// The number of a finished front's piece.
impl Witness for usize {
    fn is(&self, other: &Self) -> bool {
        self == other
    }
}

impl Witness for () {
    fn is(&self, (): &Self) -> bool {
        true
    }
}

impl<W: Witness> Edge<W> {
    pub fn is(&self, other: &Self) -> bool {
        (self.left, self.right) == (other.left, other.right)
            && (0..2).all(|end| self.points[end].is(&other.points[end]))
    }

    /// The least y that the edge reaches at or left of `x`. Left of the edge, its left end's.
    #[inline]
    pub fn y_at(&self, x: f64) -> f64 {
        if x >= self.right[0] {
            return self.right[1];
        }
        // The far end may be at 1e12.
        let near = if self.right[0] - x < x - self.left[0] { self.right } else { self.left };
        near[1] + (x.max(self.left[0]) - near[0]) * self.slope_at(x)
    }

    /// The point of the edge whose x is nearest to `x`.
    pub fn point_at(&self, x: f64) -> [f64; 2] {
        [x.clamp(self.left[0], self.right[0]), self.y_at(x)]
    }

    /// The slope of [`Edge::y_at`] just right of `x`.
    #[inline]
    pub fn slope_at(&self, x: f64) -> f64 {
        let sloping = x < self.right[0] && self.left[0] < self.right[0];
        if sloping { (self.right[1] - self.left[1]) / (self.right[0] - self.left[0]) } else { 0.0 }
    }
}

impl Edge {
    pub fn point(point: &Arc<Point>) -> Self {
        Self { left: point.xy(), right: point.xy(), points: [point.clone(), point.clone()] }
    }

    /// The nondominated part of the segment between two points of a slice.
    pub fn between(a: &Arc<Point>, b: &Arc<Point>) -> Self {
        let (left, right) = if a.z <= b.z { (a, b) } else { (b, a) };
        if left.z[1] <= right.z[1] {
            return Self::point(left);
        }
        Self { left: left.xy(), right: right.xy(), points: [left.clone(), right.clone()] }
    }

    pub fn assignment(&self) -> &Arc<Assignment> {
        &self.points[0].assignment
    }

    /// The solution at [`Edge::point_at`].
    pub fn solution_at(&self, x: f64, instance: &Instance) -> Arc<Point> {
        if x <= self.left[0] || x >= self.right[0] {
            return self.points[usize::from(x >= self.right[0])].clone();
        }
        let weights = weights_at_zero(self.left[0] - x, self.right[0] - x);
        Point::mix(instance, &[(&self.points[0], weights[0]), (&self.points[1], weights[1])])
    }
}

/// The weights of two ends in the point between them that is nearest to `z`, and its distance from `z`.
/// Each coordinate is measured in its `unit`.
pub(super) fn nearest(from: [f64; 2], to: [f64; 2], z: [f64; 2], unit: [f64; 2]) -> ([f64; 2], f64) {
    let (share, distance) = projected(from, to, z, unit);
    if share <= 0.5 {
        return ([1.0 - share, share], distance);
    }
    let (share, distance) = projected(to, from, z, unit);
    ([share, 1.0 - share], distance)
}

/// The same as a share of the way, which is accurate near `from`.
fn projected(from: [f64; 2], to: [f64; 2], z: [f64; 2], unit: [f64; 2]) -> (f64, f64) {
    let along = [0, 1].map(|k| (to[k] - from[k]) / unit[k]);
    let offset = [0, 1].map(|k| (z[k] - from[k]) / unit[k]);
    let squared_length = along[0] * along[0] + along[1] * along[1];
    let projection = offset[0] * along[0] + offset[1] * along[1];
    let share = if squared_length > 0.0 { (projection / squared_length).clamp(0.0, 1.0) } else { 0.0 };
    (share, (offset[0] - share * along[0]).abs().max((offset[1] - share * along[1]).abs()))
}
