//! The outer approximation of a linear program's upper image: the supporting plane of every weighted sum so far.
//!
//! It bounds the sums of facets that have not been tested, and so gives the gap of the hull at any time.

use std::sync::Arc;

use super::{Optimum, Scale};
use crate::geometry::convex::mean;
use crate::geometry::envelope::Envelope;
use crate::geometry::hull::{Hull, Plane};
use crate::instance::Point;
use crate::numerics::{RANGE_MARGIN, dot};

/// The optimum of weights that are all at least this is nondominated, whatever a solver's tolerances.
const CLEAR_WEIGHT: f64 = 1e-5;

/// Every solution in the ranges is matched by a point of the hull in them, which is worse by at most this.
#[derive(Clone)]
pub(crate) struct Gap {
    /// Of each true range. It may be infinite.
    pub share: f64,
    /// In each scaled objective.
    pub amounts: Vec<f64>,
}

/// All in scaled objectives. Lower bounds from it hold only for the solutions under the ranges' caps.
pub(super) struct Outer {
    pub envelope: Envelope,
    /// A bound takes time for each plane, so it takes only so many.
    pub most_planes: usize,
    /// Whether a range cuts off a good side of the front, where all that matches a missing point may lie.
    has_floor: bool,
    caps: Vec<f64>,
    /// The least and the greatest value of each objective at the points under the caps that are known to be nondominated.
    spans: Vec<(f64, f64)>,
    /// Such points, and how many of them are wanted.
    pub nondominated: Vec<Arc<Point>>,
    pub wanted: usize,
    /// A facet with no more gap than this is confirmed.
    error: f64,
}

impl Outer {
    /// `ranges` has the least and greatest value asked for in each objective.
    pub fn new(scale: &Scale, ranges: &[(f64, f64)], error: f64) -> Self {
        let (lows, caps): (Vec<f64>, Vec<f64>) = ranges.iter().copied().unzip();
        let (lows, caps) = (scale.of(&lows), scale.of(&caps));
        let best = if caps.iter().any(|cap| cap.is_finite()) { f64::INFINITY } else { 0.0 };
        let envelope = Envelope::new(caps.iter().map(|cap| cap + RANGE_MARGIN).collect());
        Self {
            envelope,
            most_planes: 0,
            has_floor: lows.iter().any(|&low| low > error),
            spans: vec![(best, 0.0); caps.len()],
            caps,
            nondominated: Vec::new(),
            wanted: 0,
            error,
        }
    }

    pub fn has_enough_points(&self) -> bool {
        self.wanted > 0 && self.nondominated.len() >= self.wanted
    }

    pub fn has_room(&self) -> bool {
        self.envelope.planes().len() < self.most_planes
    }

    /// Takes a bound on a sum whose weights add up to 1.
    pub fn add_plane(&mut self, weights: &[f64], level: f64) {
        if self.has_room() {
            self.envelope.add(weights, level);
        }
    }

    /// The same with the optimum.
    pub fn add(&mut self, scale: &Scale, weights: &[f64], level: f64, point: &Arc<Point>) {
        self.add_plane(weights, level);
        if weights.iter().all(|&weight| weight >= CLEAR_WEIGHT) {
            self.add_nondominated(scale, point);
        }
    }

    /// The reduced costs on the way have drifted a little, so its plane gives way by more than that.
    pub fn add_passed(&mut self, scale: &Scale, optimum: &Optimum) {
        let (weights, z) = (scale.on_scaled(&optimum.weights), scale.of(&optimum.point.z));
        self.add(scale, &weights, dot(&weights, &z) - scale.refutation, &optimum.point);
    }

    pub fn add_nondominated(&mut self, scale: &Scale, point: &Arc<Point>) {
        let z = scale.of(&point.z);
        if self.is_under_caps(&z) {
            self.spans.iter_mut().zip(z).for_each(|(span, value)| *span = (span.0.min(value), span.1.max(value)));
            self.nondominated.extend((self.wanted > 0).then(|| point.clone()));
        }
    }

    pub fn is_under_caps(&self, z: &[f64]) -> bool {
        z.iter().zip(&self.caps).all(|(value, cap)| *value <= cap + self.error)
    }

    /// A bound on a facet's sum, if it is better than the facet's own.
    pub fn better_bound(&self, plane: &Plane) -> Option<f64> {
        let bound = self.has_room().then(|| self.envelope.least(&plane.weights, plane.level))?;
        (bound > plane.lower_bound + 1e-6 * plane.gap()).then_some(bound)
    }

    pub fn gap(&self, hull: &Hull) -> Option<Gap> {
        if self.has_floor {
            return None;
        }
        // The long tail of a penalty is a part of the true range, but would make any hull look good.
        let ranges: Vec<f64> = self.spans.iter().map(|span| (span.1 - span.0).clamp(0.0, 1.0)).collect();
        let share = self.gap_in(hull, &ranges);
        let units = if share.is_finite() { ranges } else { vec![1.0; ranges.len()] };
        let in_units = Some(if share.is_finite() { share } else { self.gap_in(hull, &units) });
        let in_units = in_units.filter(|gap| gap.is_finite())?;
        Some(Gap { share, amounts: units.iter().map(|unit| in_units * unit + self.error).collect() })
    }

    /// As a multiple of a unit for each objective.
    fn gap_in(&self, hull: &Hull, units: &[f64]) -> f64 {
        let open = hull.planes().map(|(_, plane)| plane).filter(|plane| plane.gap() > self.error);
        let gap = open.map(|plane| plane.gap() / dot(&plane.weights, units)).fold(0.0, f64::max);
        if gap == 0.0 || gap.is_infinite() || hull.points().all(|z| self.is_under_caps(z)) {
            return gap;
        }
        // The match of a solution may pass a cap by the gap. Its mix with a point that has room under the caps does not.
        let drawn_to = |z: &[f64]| {
            let room = (0..z.len()).map(|k| (self.caps[k] - z[k]) / units[k]).fold(f64::INFINITY, f64::min).max(0.0);
            let height = (0..z.len()).map(|k| (z[k] - self.error) / units[k]).fold(0.0, f64::max);
            if room.is_finite() { gap * (room + height) / (room + gap) } else { gap }
        };
        let inside: Vec<&[f64]> = hull.points().filter(|z| self.is_under_caps(z)).collect();
        let centre = (!inside.is_empty()).then(|| mean(inside.iter().copied()));
        inside.into_iter().chain(centre.as_deref()).map(drawn_to).fold(f64::INFINITY, f64::min)
    }
}
