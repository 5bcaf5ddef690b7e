//! The cells that earlier runs proved. A resumed run cuts the same facets again, so most of its cells lie within one.

use std::collections::HashMap;
use std::sync::Arc;

use super::cell::{Cell, unit};
use super::slices::key;
use crate::engine::Run;
use crate::engine::solver::Query;
use crate::instance::Point;
use crate::methods::benson::Scale;
use crate::numerics::dot;
use crate::settings::Kind;

/// By the slice that the cell was part of. Each has a cap on every objective, then the weights and the level of each plane.
pub(super) struct Proofs(HashMap<Option<Vec<u64>>, Vec<Vec<f64>>>);

impl Proofs {
    pub fn recall(run: &Run<'_>) -> Self {
        let mut proofs: HashMap<_, Vec<_>> = HashMap::new();
        for (record, points) in run.journal.recall(Kind::Cell, run.instance) {
            proofs.entry(points.first().map(|point| key(&point.assignment))).or_default().push(record.numbers());
        }
        Self(proofs)
    }

    /// `own` is a solution of the cell's slice.
    pub fn keep(run: &Run<'_>, query: &Query, own: Option<&Arc<Point>>) {
        let planes = query.planes.iter().flat_map(|(weights, level)| weights.iter().chain([level]));
        run.journal.write(
            Kind::Cell,
            query.ranges.iter().map(|range| &range.1).chain(planes).map(|value| value.to_bits()),
            own,
        );
    }

    /// Whether all that is under a cell, and within its query's caps, is under a proven one.
    pub fn hold(&self, cell: &Cell, query: &Query, own: Option<&Arc<Point>>, scale: &Scale) -> bool {
        let count = query.ranges.len();
        let is_under = |plane: &[f64]| {
            let scaled: Vec<f64> = plane.iter().zip(&scale.range).map(|(weight, range)| weight * range).collect();
            cell.polytope.reach(&scaled) + dot(&plane[..count], &scale.ideal) - plane[count]
                <= unit(scale) * scale.noise
        };
        let holds = |(caps, planes): (&[f64], &[f64])| {
            query.ranges.iter().zip(caps).all(|(range, &cap)| range.1 <= cap)
                && planes.chunks_exact(count + 1).all(is_under)
        };
        let proofs = self.0.get(&own.map(|point| key(&point.assignment))).into_iter().flatten();
        proofs.filter_map(|numbers| numbers.split_at_checked(count)).any(holds)
    }
}
