//! The cutoff: the upper bound set, moved left and down by the gain that a new point must make.
//!
//! A front is complete when no solution is under the cutoff. The move is what keeps the known points themselves,
//! and the lower end of each jump, out of a search, with no ε for the user to choose.

use super::upper_set::UpperBoundSet;

/// A straight part of the cutoff, both ends included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CutoffSegment {
    pub from: f64,
    pub to: f64,
    /// The height at `from`.
    height: f64,
    pub slope: f64,
}

impl CutoffSegment {
    pub fn level(from: f64, to: f64, height: f64) -> Self {
        Self { from, to, height, slope: 0.0 }
    }

    /// From one point to another further right.
    pub fn between(left: [f64; 2], right: [f64; 2]) -> Self {
        Self {
            from: left[0],
            to: right[0],
            height: left[1],
            slope: ((right[1] - left[1]) / (right[0] - left[0])).min(0.0),
        }
    }

    /// The chord of neighbouring segments, raised until none of them is above it.
    pub fn over(segments: &[Self]) -> Self {
        let ends = || segments.iter().flat_map(|segment| [segment.from, segment.to].map(|x| [x, segment.height_at(x)]));
        let chord = Self::between(ends().next().unwrap_or_default(), ends().next_back().unwrap_or_default());
        Self { height: chord.height + ends().map(|end| -chord.depth_of(end)).fold(0.0, f64::max), ..chord }
    }

    /// How far a point is under its line.
    pub fn depth_of(&self, [x, y]: [f64; 2]) -> f64 {
        self.height_at(x) - y
    }

    /// With its line moved right and up. A move to the right also lengthens it by as much at both ends.
    pub fn widened(self, [right, up]: [f64; 2]) -> Self {
        let from = self.from - right.max(0.0);
        Self { from, to: self.to + right.max(0.0), height: self.height_at(from - right) + up, ..self }
    }

    /// The part from `x` on.
    pub fn since(self, x: f64) -> Self {
        Self { from: x, height: self.height_at(x), ..self }
    }

    /// The part up to `x`.
    pub fn until(self, x: f64) -> Self {
        Self { to: x, ..self }
    }

    #[inline]
    pub fn height_at(&self, x: f64) -> f64 {
        self.height + self.slope * (x - self.from)
    }
}

/// Replaces `segments` by those that cover a span, from left to right.
pub(crate) fn lay_cutoff(
    segments: &mut Vec<CutoffSegment>,
    upper_set: &UpperBoundSet,
    span: (f64, f64),
    [left, down]: [f64; 2],
) {
    let low = span.0 + left;
    let high = span.1 + left;
    segments.clear();
    // Rounding in the move must not leave either end of the span uncovered.
    let mut from = span.0;
    if upper_set.cell_at(low).is_none() {
        let to = upper_set.cells().next().map_or(f64::INFINITY, |(cell, _)| cell.start - left).clamp(span.0, span.1);
        segments.push(CutoffSegment::level(from, to, f64::INFINITY));
        from = to;
    }
    for (cell, end) in upper_set.cells_between(low, high) {
        let start = cell.start.max(low);
        let bend = cell.edge.right[0].min(end);
        for (start, end) in [(start, bend), (bend.max(start), end)] {
            if start < end && start <= high {
                let to = if end > high { span.1 } else { end - left }.clamp(from, span.1);
                segments.push(CutoffSegment {
                    from,
                    to,
                    height: cell.edge.y_at(start) - down,
                    slope: cell.edge.slope_at(start),
                });
                from = to;
            }
        }
    }
}
