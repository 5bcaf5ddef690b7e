//! A part of the front that has not been walked, between two sides that walk towards each other.

use super::side::Side;
use crate::bounds::plane::OpenSpan;
use crate::geometry::plane::{Ranges, UpperBoundSet};
use crate::methods::biobjective::slice_front::Triangle;

/// New starting points are at prices this many times below and above that of the chord.
const SPREAD: f64 = 2.5;

/// The steps of the staircase that stands for the two supporting lines.
const STEPS: u32 = 64;

pub(super) struct Span {
    pub left: Side,
    /// `None` while the right end of the front is not known.
    pub right: Option<Side>,
}

impl Span {
    fn right_price(&self) -> f64 {
        self.right.as_ref().map_or(f64::INFINITY, |right| right.price)
    }

    /// Whether it may hold a vertex within the ranges.
    pub fn is_open(&self, ranges: &Ranges) -> bool {
        let mut sides = self.right.iter().chain([&self.left]);
        self.left.price < self.right_price() && !sides.any(|side| side.is_past(ranges))
    }

    /// Whether both sides have yet to come to the ranges.
    pub fn holds_strictly(&self, ranges: &Ranges) -> bool {
        self.left.is_before(ranges) && self.right.as_ref().is_some_and(|right| right.is_before(ranges))
    }

    /// The sides that should walk, each with the price at which it meets the other. One that is within the ranges
    /// will find all of them, so the other need not come.
    pub fn turns(&mut self, ranges: &Ranges) -> impl Iterator<Item = (&mut Side, f64)> {
        let (left_price, right_price) = (self.left.price, self.right_price());
        let is_any_within = self.right.is_some() && !self.holds_strictly(ranges);
        let sides = [(&mut self.left, right_price)]
            .into_iter()
            .chain(self.right.iter_mut().map(move |right| (right, left_price)));
        sides.filter(move |(side, _)| !(is_any_within && side.is_before(ranges)))
    }

    /// Its width and its height.
    fn size(&self) -> Option<[f64; 2]> {
        let (left, right) = (self.left.point.xy(), self.right.as_ref()?.point.xy());
        Some([right[0] - left[0], left[1] - right[1]])
    }

    /// As a share of the whole front's, in steps along the axes.
    pub fn length(&self, extent: [f64; 2]) -> f64 {
        self.size().map_or(1.0, |size| f64::midpoint(size[0] / extent[0], size[1] / extent[1]))
    }

    /// How far the front can lie beyond the chord, as a share of the ranges.
    pub fn depth(&self, extent: [f64; 2]) -> f64 {
        let Some([width, height]) = self.size().filter(|size| size[0] > 0.0 && size[1] > 0.0) else { return 0.0 };
        let chord_price = width / height;
        self.fall([width, height]) * (chord_price - self.left.price) / (extent[0] + chord_price * extent[1])
    }

    /// The supporting lines cross this far below the left side.
    fn fall(&self, [width, height]: [f64; 2]) -> f64 {
        (height - width / self.right_price()) / (1.0 - self.left.price / self.right_price())
    }

    /// Whether that holds for all above the supporting lines.
    pub fn is_dominated_by(&self, known: &UpperBoundSet) -> bool {
        let Some(size) = self.size() else { return false };
        let [width, height] = size.map(|length| length.max(0.0));
        let [x, y] = self.left.point.xy();
        let fall = self.fall(size);
        // Where the lines are parallel but for noise, the corner of the box stands in for their crossing.
        let is_between = (0.0..=height).contains(&fall) && self.left.price * fall <= width;
        let crossing = if is_between { [x + self.left.price * fall, y - fall] } else { [x, y - height] };
        Triangle([[x, y], crossing, [x + width, y - height]]).is_dominated_by(known)
    }

    /// For two new sides within it, from left to right: the side to start from, and the price. `None` with no room.
    pub fn jumps(&self) -> Option<[(&Side, f64); 2]> {
        let [width, height] = self.size()?;
        let (right, chord_price) = (self.right.as_ref()?, width / height);
        if !(self.left.price < chord_price && chord_price < right.price) {
            return None;
        }
        let low = (chord_price / SPREAD).max((chord_price * self.left.price).sqrt());
        let high = (chord_price * SPREAD).min((chord_price * right.price).sqrt());
        Some([(&self.left, low), (right, high)])
    }

    /// Ends at a side that heads right, and returns the rest.
    pub fn cut_at(&mut self, side: Side) -> Self {
        Self { right: self.right.replace(side.turned()), left: side }
    }

    /// No solution is under the line of either side.
    pub fn open_spans(&self) -> Vec<OpenSpan> {
        let left = self.left.point.xy();
        let Some(right) = &self.right else {
            return vec![OpenSpan { low: left[0], high: f64::INFINITY, lower_bound: f64::NEG_INFINITY }];
        };
        let end = right.point.xy();
        let cut = |step: u32| left[0] + (end[0] - left[0]).max(0.0) * f64::from(step) / f64::from(STEPS);
        let lower_bound = |x: f64| (left[1] - (x - left[0]) / self.left.price).max(end[1] + (end[0] - x) / right.price);
        (0..STEPS)
            .map(|step| OpenSpan { low: cut(step), high: cut(step + 1), lower_bound: lower_bound(cut(step + 1)) })
            .collect()
    }
}
