//! A lead has two parts: from the lower bound set to the upper one's convex hull, and from there into a *notch*.
//! A weighted sum can close only the first.

use super::sum::Sum;
use crate::bounds::plane::{PlaneBounds, Survey};
use crate::geometry::plane::{Diagonals, Lead};
use crate::numerics::{OPTIMALITY, dot};

pub(super) struct HullGap<'b> {
    pub bounds: &'b PlaneBounds<'b>,
    pub survey: &'b Survey,
    pub hull: Diagonals,
    /// The corners of the lower bound set, with their leads on the hull.
    pub corners: Vec<Lead>,
}

impl<'b> HullGap<'b> {
    pub fn of(bounds: &'b PlaneBounds<'b>, survey: &'b Survey) -> Option<Self> {
        let (hull, [left, right]) = (Diagonals::of(&bounds.upper_set, survey.ranges)?.convex(), &survey.ends);
        // The ranges rest on the ends, even where those are not asked for.
        let least = bounds.lower_bound.least;
        let ends = [[least[0], left.z[1]], [right.z[0], least[1]]].into_iter().filter(|_| !bounds.has_ends);
        let corners = survey.bound.0.iter().flatten().copied().chain(ends).map(|corner| hull.lead(corner)).collect();
        Some(Self { bounds, survey, hull, corners })
    }

    pub fn keep_only_ends(&mut self) {
        self.corners.retain(|corner| self.hull.normal(corner.at).contains(&0.0));
    }

    pub fn share(&self) -> f64 {
        self.corners.iter().map(|corner| corner.share).fold(0.0, f64::max)
    }

    /// How far a sum could move a point of the lower bound set along its diagonal, if its bound rose to the best value known.
    pub fn reach(&self, sum: Sum, at: [f64; 2]) -> f64 {
        if !sum.is_capped() {
            return self.hull.depth(at, sum.weights);
        }
        let ranges = self.survey.ranges;
        ((sum.cap - at[0]) / ranges[0]).min((self.bounds.upper_set.y_at(sum.cap) - at[1]) / ranges[1])
    }

    /// Between the normals of two sums, in units of the ranges.
    pub fn angle(&self, sums: [Sum; 2]) -> f64 {
        let ranges = self.survey.ranges;
        let [first, second] = sums.map(|sum| (sum.normal[0] * ranges[0]).atan2(sum.normal[1] * ranges[1]));
        (first - second).abs()
    }

    /// The change in a sum over a share of both ranges.
    pub fn in_units_of(&self, sum: Sum, share: f64) -> f64 {
        share * dot(&sum.weights, &self.survey.ranges)
    }

    /// How far the bound on a sum may be off.
    pub fn error_of(&self, sum: Sum) -> f64 {
        let tolerances = &self.bounds.tolerances;
        OPTIMALITY * dot(&sum.weights, &tolerances.magnitude) + dot(&sum.weights, &tolerances.noise)
    }
}
