//! The two bound sets, and the gap between them.

use std::sync::Arc;

use super::window::Window;
use crate::front::Solution;
use crate::geometry::arcs::LowerEnvelope;
use crate::numerics::UNSEEN_RANGE;

/// A depth is measured to this factor, down to the second number.
const ACCURACY: f64 = 1.0001;
const LEAST_DEPTH: f64 = 1e-12;

/// The solutions at the two ends of a piece.
pub(crate) type Source = Arc<[Solution; 2]>;

/// What is proven of a front.
#[derive(Clone, Default)]
pub(crate) struct Gap {
    /// Every solution in the window is dominated by a point of this.
    pub lower: LowerEnvelope<()>,
    /// The spans of x in which that is not the upper bound set too. They rise, and do not meet.
    pub open: Vec<(f64, f64)>,
    /// The front's ranges are at least these.
    pub ranges: [f64; 2],
    /// Those ranges, or what stands for one that is hardly proven.
    pub units: [f64; 2],
}

impl Gap {
    /// The lower bound holds the upper one. `seen` is a guess of the ranges.
    pub(super) fn measure_ranges(&mut self, upper: &LowerEnvelope<Source>, window: &Window, seen: [f64; 2]) {
        self.units = seen;
        let Some(([x, y], noise)) = upper.ideal() else { return };
        // Outside the window, nothing has been searched.
        let right = self.lower.first_at_most(y.max(window.ys.0) + 4.0 * noise[1]).min(window.xs.1);
        let top = self.lower.at(x.max(window.xs.0) + 4.0 * noise[0]).min(window.ys.1);
        self.ranges = [right - x, top - y].map(|range| range.max(0.0));
        let own = [upper.first_at_most(y) - x, upper.at(x) - y];
        let unit = |k: usize| self.ranges[k].max(UNSEEN_RANGE * if own[k] > 4.0 * noise[k] { own[k] } else { seen[k] });
        self.units = [0, 1].map(unit);
    }

    /// The share of each range by which a point may lie beyond some pieces, where 1 is unknown; and the amounts themselves.
    pub fn to<T: Clone>(&self, given: &LowerEnvelope<T>, window: &Window) -> (f64, Option<[f64; 2]>) {
        if self.lower.len() == 0 {
            return (1.0, None);
        }
        let span = (window.xs.0.max(self.lower.first_at_most(window.ys.1)), window.xs.1);
        let span = (span.0, span.1.min(self.lower.first_at_most(window.ys.0)));
        let depth = given.depth(&self.lower.curve(), span, self.units, LEAST_DEPTH, ACCURACY);
        let amounts = self.units.map(|unit| depth * unit);
        let share = (amounts[0] / self.ranges[0]).max(amounts[1] / self.ranges[1]).min(1.0);
        (share, depth.is_finite().then_some(amounts))
    }

    /// Whether no solution that is missing can dominate a point between two values of x.
    pub fn is_closed(&self, left: f64, right: f64) -> bool {
        self.open.get(self.open.partition_point(|span| span.1 < left)).is_none_or(|span| span.0 > right)
    }
}
