//! Where the bound sets are apart, and by how much.

use std::sync::Arc;

use super::{LowerBound, PlaneBounds};
use crate::geometry::plane::{Diagonals, Lead};
use crate::instance::Point;

/// The work is planned with ranges of at least this share of those seen, whatever is proven.
const LEAST_SHARE_OF_SEEN: f64 = 0.5;

/// How far apart the bounds are, in ranges that are known even where none is proven.
pub(crate) struct Survey {
    pub gap: f64,
    pub ranges: [f64; 2],
    pub ends: [Arc<Point>; 2],
    pub bound: LowerBound,
    pub diagonals: Diagonals,
}

impl Survey {
    /// `None` until each objective has a bound and there is a solution.
    pub fn of(bounds: &PlaneBounds<'_>) -> Option<Self> {
        let (ends, proven) = (bounds.upper_set.ends()?, bounds.proven_ranges());
        // With one point, the bounds are all that suggests a range.
        let seen = [0, 1].map(|k| bounds.tolerances.range[k].max(ends[k].z[k] - bounds.lower_bound.least[k]));
        let ranges =
            [0, 1].map(|k| if bounds.has_ends { proven[k] } else { proven[k].max(LEAST_SHARE_OF_SEEN * seen[k]) });
        let bound = bounds.lower_bound().filter(|_| ranges.iter().all(|range| range.is_finite()))?;
        let diagonals = Diagonals::of(&bounds.given(), ranges).or_else(|| Diagonals::of(&bounds.upper_set, ranges))?;
        let gap = bound.leads(&diagonals).flatten().map(|lead| lead.share).fold(0.0, f64::max);
        Some(Self { gap, ranges, ends, bound, diagonals })
    }

    /// The largest distance and the mean one together. Unlike the gap, it falls with work on any part of the front.
    pub fn score(&self) -> f64 {
        let width = |pair: &[Lead]| self.diagonals.place(pair[1].at) - self.diagonals.place(pair[0].at);
        let area = |line: Vec<Lead>| {
            line.windows(2).map(|pair| width(pair) * f64::midpoint(pair[0].share, pair[1].share)).sum::<f64>()
        };
        self.gap + self.bound.leads(&self.diagonals).map(|line| area(line.collect())).sum::<f64>() / 2.0
    }
}
