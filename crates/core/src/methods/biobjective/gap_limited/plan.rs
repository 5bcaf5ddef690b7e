//! The gap-limited solves of one round: those at the ends, and windows over every span where the bounds are too far apart.

use std::sync::Arc;

use nondom_simplex::Span;

use crate::bounds::plane::{PlaneBounds, Survey};
use crate::engine::solver::Query;
use crate::geometry::plane::{Lead, Segment};
use crate::instance::{Instance, Point};
use crate::methods::biobjective::sweep::Task;
use crate::numerics::CLEARANCE;

/// Where less than this share of a range is proven, a point near that end is solved for, at this share of the range.
const ENOUGH_PROVEN: f64 = 0.7;
const NEAR_THE_END: f64 = 0.85;

/// Down to this gap, a round solves for points, which find slices and tangents for less than windows do. Their own gap
/// is this share of the round's, and the steps between them make up the rest.
pub(super) const LEAST_GAP_OF_POINTS: f64 = 0.04;
const SHARE_FOR_A_POINT: f64 = 0.4;

/// A window is as long as so many gaps; and the whole front has from the second number to the third.
const GAPS_IN_A_WINDOW: f64 = 2.0;
const FEWEST_WINDOWS: f64 = 3.0;
const MOST_WINDOWS: f64 = 48.0;

/// A point's slices are traced over a window's width on either side of its own. In a large model traces take most of the
/// time, so it is only this share.
const BESIDE_IF_LARGE: f64 = 0.25;

/// What lies left of the upper bound set's reach is bounded by a window there, as wide as this share of the gain.
const SLIVER: f64 = 0.05;

#[derive(Default)]
pub(super) struct Plan {
    /// The gap before it, and the one that it is to reach everywhere.
    pub gap: f64,
    pub threshold: f64,
    /// For the least value of each objective.
    pub ends: [Option<Probe>; 2],
    /// From left to right.
    pub windows: Vec<Window>,
    /// Whether the kernel is to solve for one point in each window.
    pub is_pointwise: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub span: Span,
    pub gap: f64,
    /// How much a new point must beat the known ones by.
    pub gain: [f64; 2],
}

/// A weighted sum in a box, to solve to a gap.
pub(super) struct Probe {
    pub query: Query,
    pub gap: f64,
    pub known: Option<Arc<Point>>,
}

impl Window {
    pub fn split(self, count: u32) -> impl Iterator<Item = Self> {
        let (Span { low, high }, count) = (self.span, if self.span.low < self.span.high { count } else { 1 });
        let cut = move |number: u32| low + (high - low) * f64::from(number) / f64::from(count);
        (0..count).map(move |number| Self { span: Span { low: cut(number), high: cut(number + 1) }, ..self })
    }
}

impl Probe {
    /// What a bound on its sum says in the plane.
    pub fn segment(&self, bound: f64) -> Segment {
        let (&[across, down], &[(low, high), (_, top)]) = (&self.query.weights[..], &self.query.ranges[..]) else {
            return [[f64::NEG_INFINITY; 2]; 2];
        };
        match (across > 0.0, down > 0.0) {
            (true, true) => [low, high].map(|x| [x, (bound - across * x) / down]),
            (true, false) => [[bound, top]; 2],
            (false, _) => [[high, bound]; 2],
        }
    }

    /// The deepest solution under the chord of the upper bound set over a window.
    pub fn under_chord(bounds: &PlaneBounds<'_>, Window { span, gain, .. }: Window, instance: &Instance) -> Self {
        let [left, right] = [span.low, span.high].map(|x| bounds.upper_set.y_at(x + gain[0]));
        let slope = Some((left - right) / (span.high - span.low)).filter(|slope| slope.is_finite()).unwrap_or(0.0);
        let mut query = Query::new(&[slope, 1.0]);
        query.ranges[0] = (span.low, span.high);
        let known = bounds.upper_set.cell_at(span.high).map(|cell| cell.edge.solution_at(span.high, instance));
        Self { query, gap: (slope * gain[0] + gain[1]) / 2.0, known }
    }
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.windows.is_empty() && self.ends.iter().all(Option::is_none)
    }

    /// What the kernel does for a window.
    pub fn task(&self, Window { span, gain, .. }: Window, is_large: bool) -> Task {
        let (width, middle) = (span.high - span.low, f64::midpoint(span.low, span.high));
        let beside = if self.is_pointwise { width * if is_large { BESIDE_IF_LARGE } else { 1.0 } } else { 0.0 };
        let reach = Span { low: span.low - beside, high: span.high + beside + gain[0] };
        Task { span: if self.is_pointwise { Span { low: middle, high: middle } } else { span }, reach }
    }

    /// Until each objective has a bound and there is a solution, any solution will do.
    pub fn first(bounds: &PlaneBounds<'_>, solved_ends: [bool; 2]) -> Self {
        let lacks =
            |k: usize| bounds.lower_bound.least[k].is_infinite() || bounds.upper_set.len() == 0 || !solved_ends[k];
        let probe = |k: usize| Probe { query: Query::only(k, 2), gap: f64::INFINITY, known: None };
        Self { threshold: 1.0, ends: [0, 1].map(|k| lacks(k).then(|| probe(k))), ..Self::default() }
    }
}

impl Survey {
    /// Its solves aim at the share `precision` of the ranges. With `allows_points` they are points while the gap is wide.
    pub(super) fn plan(&self, bounds: &PlaneBounds<'_>, threshold: f64, precision: f64, allows_points: bool) -> Plan {
        let is_pointwise = allows_points && threshold >= LEAST_GAP_OF_POINTS;
        let gain = self.ranges.map(|range| precision * range * if is_pointwise { SHARE_FOR_A_POINT } else { 1.0 });
        let length = 2.0 / (1.0 / (GAPS_IN_A_WINDOW * threshold)).clamp(FEWEST_WINDOWS, MOST_WINDOWS);
        // Further left, a window would have to prove that there is no solution, which the end's own solve does better.
        let (low, high) = (self.ends[0].z[0] - (1.0 - SLIVER) * gain[0], self.ends[1].z[0]);
        let mut windows = Vec::new();
        for line in self.bound.leads(&self.diagonals) {
            let line: Vec<Lead> = line.collect();
            for part in self.parts_over(&line, threshold, length) {
                windows.extend(self.cut(&part, length));
            }
        }
        let within = |(span, gap): (Span, f64)| Window {
            span: Span { low: span.low.max(low), high: span.high.max(low + SLIVER * gain[0]).min(high) },
            gap,
            gain,
        };
        let mut windows: Vec<Window> =
            windows.into_iter().map(within).filter(|own| own.span.low < own.span.high).collect();
        windows.dedup_by(|a, b| a.span == b.span);
        let mut ends = [None, None];
        if !bounds.has_ends {
            ends = [0, 1].map(|k| self.probe_of_end(bounds, k, [threshold, precision]));
            windows.extend(self.points_for_ranges(bounds, threshold));
            windows.sort_by(|a, b| a.span.high.total_cmp(&b.span.high));
        }
        Plan { gap: self.gap, threshold, ends, windows, is_pointwise }
    }

    /// The parts of a line whose lead is over a threshold. Those that are close are one part, for each costs a tree.
    fn parts_over(&self, line: &[Lead], threshold: f64, length: f64) -> Vec<Vec<Lead>> {
        let mut parts: Vec<Vec<Lead>> = Vec::new();
        for pair in line.windows(2).filter(|pair| pair[0].share.max(pair[1].share) > threshold) {
            let along = (threshold - pair[0].share) / (pair[1].share - pair[0].share);
            let crossing =
                Lead { at: [0, 1].map(|k| pair[0].at[k] + along * (pair[1].at[k] - pair[0].at[k])), share: threshold };
            let [from, to] = [pair[0], pair[1]].map(|end| if end.share > threshold { end } else { crossing });
            let is_close = |part: &&mut Vec<Lead>| {
                part.last()
                    .is_some_and(|last| self.diagonals.place(from.at) - self.diagonals.place(last.at) < length / 4.0)
            };
            match parts.last_mut().filter(is_close) {
                Some(part) => part.extend([from, to]),
                None => parts.push(vec![from, to]),
            }
        }
        parts
    }

    /// Into windows of one length, which is at most `length`.
    fn cut(&self, part: &[Lead], length: f64) -> Vec<(Span, f64)> {
        let place = |lead: &Lead| self.diagonals.place(lead.at);
        let (first, last) = (place(&part[0]), place(&part[part.len() - 1]));
        let count = ((last - first) / length).ceil().clamp(1.0, MOST_WINDOWS) as u32;
        let cut = |number: u32| {
            let own = first + (last - first) * f64::from(number) / f64::from(count);
            let next = part.partition_point(|lead| place(lead) < own).clamp(1, part.len() - 1);
            (next, self.diagonals.crossing(part[next - 1].at, part[next].at, own)[0])
        };
        let window = |number: u32| {
            let [(from, low), (to, high)] = [cut(number), cut(number + 1)];
            (Span { low, high }, part[from - 1..=to.max(from)].iter().map(|lead| lead.share).fold(0.0, f64::max))
        };
        (0..count).map(window).collect()
    }

    /// It aims well under the threshold, so that the next round can do without it.
    fn probe_of_end(&self, bounds: &PlaneBounds<'_>, k: usize, [threshold, precision]: [f64; 2]) -> Option<Probe> {
        let (end, gap) = (&self.ends[k], SHARE_FOR_A_POINT * precision * self.ranges[k]);
        let own = (end.z[k] - bounds.lower_bound.least[k]) / self.ranges[k];
        (own > threshold).then(|| Probe { query: Query::only(k, 2), gap, known: Some(end.clone()) })
    }

    fn points_for_ranges(&self, bounds: &PlaneBounds<'_>, gap: f64) -> impl Iterator<Item = Window> {
        let (proven, seen) = (bounds.proven_ranges(), bounds.tolerances.range);
        let is_due = move |&k: &usize| proven[k] < ENOUGH_PROVEN * seen[k] && bounds.lower_bound.has_segments();
        let window = move |(x, gain)| Window { span: Span { low: x, high: x }, gap, gain: [0.0, gain] };
        (0..2).filter(is_due).map(|k| self.cap_for_range(bounds, k)).map(window)
    }

    /// A range is proven by a bound beside an end that is clearly worse than the other end. This is the cap on x for that
    /// bound, and how far under the upper bound set it may stay.
    pub(super) fn cap_for_range(&self, bounds: &PlaneBounds<'_>, k: usize) -> (f64, f64) {
        let (seen, [left, right]) = (bounds.tolerances.range, &self.ends);
        if k == 0 {
            let near_right = left.z[0] + NEAR_THE_END * seen[0];
            (near_right, (bounds.upper_set.y_at(near_right) - right.z[1]) * NEAR_THE_END)
        } else {
            (left.z[0] + (1.5 * bounds.slack(0)).max(CLEARANCE * seen[0]), seen[1] * (1.0 - NEAR_THE_END))
        }
    }
}
