//! The part of the plane that a search must cover.

use crate::geometry::arcs::{LowerEnvelope, Parabola, first_at_most};
use crate::numerics::{ALL_VALUES, DATA};

/// The ranges of x and y that were asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    pub xs: (f64, f64),
    pub ys: (f64, f64),
}

/// What is wanted of the front within a window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Aim {
    Whole,
    /// The end with the least x.
    Left,
    /// The end with the least y.
    Right,
    /// The least y up to this x.
    At(f64),
}

impl Window {
    pub const ALL: Self = Self { xs: ALL_VALUES, ys: ALL_VALUES };

    /// A little wider, so that it holds what dominates a point on its edge.
    pub(super) fn widened(self) -> Self {
        let wider = |(lower, upper): (f64, f64)| (lower - DATA * lower.abs(), upper + DATA * upper.abs());
        Self { xs: wider(self.xs), ys: wider(self.ys) }
    }

    /// The part of a span in which a point of this curve could serve the aim. Its ends cross if there is none.
    pub(super) fn span<T: Clone>(
        &self,
        aim: Aim,
        upper: &LowerEnvelope<T>,
        curve: &[Parabola],
        span: (f64, f64),
    ) -> (f64, f64) {
        let (mut left, mut right) = (span.0.max(self.xs.0), span.1.min(self.xs.1).min(upper.first_at_most(self.ys.0)));
        let mut ceiling = self.ys.1;
        let noise = upper.ideal().map_or([0.0; 2], |ideal| ideal.1.map(|own| 4.0 * own));
        match aim {
            Aim::Whole => {}
            Aim::Left => right = right.min(upper.first_at_most(ceiling).max(self.xs.0) + noise[0]),
            Aim::Right => ceiling = ceiling.min(upper.at(self.xs.1).max(self.ys.0) + noise[1]),
            Aim::At(x) => (left, right) = (left.max(x), right.min(x)),
        }
        (left.max(first_at_most(curve, ceiling)).min(f64::MAX), right.min(f64::MAX / 2.0))
    }
}
