//! What a search that ended early has left unproven.

use crate::geometry::plane::{Diagonals, Lead, LowerBoundSet, Ranges, UpperBoundSet, under};
use crate::instance::Tolerances;

/// A span of x that may hold missing points. None of them is below `lower_bound`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenSpan {
    pub low: f64,
    pub high: f64,
    pub lower_bound: f64,
}

impl OpenSpan {
    pub const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, lower_bound: f64::NEG_INFINITY };

    /// It holds nothing, and keeps a result partial that has no other open span.
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::INFINITY, lower_bound: f64::INFINITY };

    /// It has the higher of their bounds. Its ends cross if the two do not meet.
    pub(super) fn intersection(&self, other: &Self) -> Self {
        let lower_bound = self.lower_bound.max(other.lower_bound);
        Self { low: self.low.max(other.low), high: self.high.min(other.high), lower_bound }
    }

    /// Whether a point in the open span might dominate part of a piece that runs from one x to another.
    pub(super) fn threatens(&self, from: f64, to: f64, tolerances: &Tolerances) -> bool {
        // The first point right of an open span is proven to be the lowest at its x, but not the leftmost at its y.
        to >= self.low && from <= self.high + tolerances.gain[0] + tolerances.noise[0]
    }
}

/// Falling lines, from left to right. Every missing point is on one, or is dominated by a point that is.
pub(crate) struct LowerBound(pub Vec<Vec<[f64; 2]>>);

impl LowerBound {
    /// Over the open spans, within the ranges, where it is clearly under the upper bound set. `None` if a span has none.
    pub fn new(
        open_spans: &[OpenSpan],
        lower_bound: &LowerBoundSet,
        upper_set: &UpperBoundSet,
        tolerances: &Tolerances,
        ranges: &Ranges,
    ) -> Option<Self> {
        let mut lines: Vec<Vec<[f64; 2]>> = Vec::new();
        // In units of what a complete front may miss.
        let allowed = Diagonals::of(upper_set, [0, 1].map(|k| tolerances.gain[k] + 2.0 * tolerances.noise[k]));
        for open_span in open_spans {
            let [low, high] = [open_span.low.max(ranges[0].0), open_span.high.min(ranges[0].1)];
            let mut corners = lower_bound.corners(low, high, open_span.lower_bound.max(ranges[1].0))?;
            // An endless span is drawn as far as the upper bound set goes.
            let last = corners.last().zip(upper_set.ends()).map(|(last, [_, right])| [right.z[0].min(high), last[1]]);
            corners.extend(last.filter(|last| corners.last().is_some_and(|corner| corner[0] < last[0])));
            let corners = under(corners, ranges[1].1);
            let segments =
                corners.iter().zip(corners.iter().skip(1).chain(corners.last().filter(|_| corners.len() == 1)));
            for (&from, &to) in segments {
                let is_open = allowed.as_ref().is_none_or(|own| own.leads(from, to).any(|lead| lead.share > 1.0));
                match lines.last_mut().filter(|line| line.last() == Some(&from)) {
                    _ if !is_open => {}
                    Some(line) => line.push(to),
                    None => lines.push(vec![from, to]),
                }
            }
        }
        Some(Self(lines))
    }

    /// For each line, the points at which its lead bends.
    pub fn leads<'a>(&'a self, diagonals: &'a Diagonals) -> impl Iterator<Item = impl Iterator<Item = Lead>> {
        self.0.iter().map(|line| line.windows(2).flat_map(|pair| diagonals.leads(pair[0], pair[1])))
    }

    /// How far it lies beyond an upper bound set, with each objective scaled by its range. 1 if that is more, or unknown.
    pub fn gap(&self, upper_set: &UpperBoundSet, ranges: [f64; 2]) -> f64 {
        let Some(diagonals) = Diagonals::of(upper_set, ranges) else { return f64::from(!self.0.is_empty()) };
        self.leads(&diagonals).flatten().map(|lead| lead.share).fold(0.0, f64::max).min(1.0)
    }
}
