//! The vertices of a hull and the lower bounds of its planes, into a checkpoint and out of it.

use std::sync::Arc;

use super::Benson;
use super::outer::Outer;
use crate::engine::{Abort, Key, Run};
use crate::geometry::hull::Plane;
use crate::instance::Point;
use crate::numerics::{FLAT, dot};
use crate::settings::Kind;

/// In place of a key, this begins the record of a supporting plane. The bound on its sum follows, and then its weights on
/// the objectives, which hold in any scale.
const SUPPORT: u64 = 0;

impl<'a> Benson<'a> {
    /// Adds the vertices that earlier runs found, and records this run's.
    pub fn resume(&mut self, run: &Run<'a>) {
        self.journal = Some(run.journal);
        let mut points = run.journal.recall(Kind::Vertex, run.instance).flat_map(|(_, points)| points);
        let must_stop = &|| self.limits.are_reached();
        points.try_for_each(|point| self.add_known(point, must_stop)).unwrap_or_else(|abort| self.end(abort));
        if let Some(anytime) = &mut self.queue.lock().anytime {
            let records = run.journal.recall_under(Kind::SumBound, SUPPORT, run.instance);
            for numbers in records.map(|(record, _)| record.numbers()) {
                self.recall_support(&mut anytime.outer, &numbers[1..]);
            }
        }
    }

    pub(super) fn add_known(&self, point: Arc<Point>, must_stop: &dyn Fn() -> bool) -> Result<(), Abort> {
        if must_stop() {
            return Err(Abort::Stopped);
        }
        let z = self.scale.of(&point.z);
        let mut inner = self.queue.lock();
        let Some((depth, under)) = inner.hull.deepest(&z) else { return Ok(()) };
        let is_new = inner.hull.plane(under).is_some_and(|plane| depth > inner.error_on(plane) / 2.0);
        if is_new { inner.insert(&z, point, under, must_stop) } else { Ok(()) }
    }

    /// The same plane comes out of another order of insertion with other last digits.
    fn key(&self, plane: &Plane) -> Option<Key> {
        let weights =
            plane.weights.iter().map(|&weight| if weight > 0.0 { (weight * 16.0 / FLAT).round() } else { -1.0 });
        let scale = self.scale.ideal.iter().chain(&self.scale.range).copied();
        Some(self.journal.filter(|journal| journal.is_kept())?.key(Kind::SumBound, weights.chain(scale)))
    }

    pub(super) fn keep_vertex(&self, point: &Arc<Point>) {
        if let Some(journal) = self.journal {
            journal.write(Kind::Vertex, [], [point]);
        }
    }

    pub(super) fn keep_lower_bound(&self, plane: &Plane, lower_bound: f64) {
        if let Some((journal, [first, second])) = self.journal.zip(self.key(plane)) {
            journal.write(Kind::SumBound, [first, second, lower_bound.to_bits()], []);
        }
    }

    pub(super) fn keep_support(&self, outer: &Outer, weights: &[f64], sum: f64) {
        if let Some(journal) = self.journal.filter(|journal| journal.is_kept() && outer.has_room()) {
            let numbers = [sum].into_iter().chain(self.scale.on_objectives(weights));
            journal.write(Kind::SumBound, [SUPPORT].into_iter().chain(numbers.map(f64::to_bits)), []);
        }
    }

    fn recall_support(&self, outer: &mut Outer, numbers: &[f64]) {
        let Some((sum, weights)) = numbers.split_first() else { return };
        let total = dot(weights, &self.scale.range);
        let level = (sum - dot(weights, &self.scale.ideal)) / total;
        if weights.len() == self.scale.range.len() && weights.iter().all(|&weight| weight >= 0.0) && level.is_finite() {
            outer.add_plane(&self.scale.on_scaled(weights), level);
        }
    }

    /// A lower bound on record that lets the plane stand.
    pub(super) fn recalled_lower_bound(&self, plane: &Plane, error: f64) -> Option<f64> {
        let lower_bound = *self.journal?.find(self.key(plane)?)?.numbers().get(2)?;
        (plane.level - lower_bound <= error).then_some(lower_bound.min(plane.level))
    }
}
