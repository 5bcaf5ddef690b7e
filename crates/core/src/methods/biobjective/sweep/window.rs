//! The upper bound set over one window, as the cutoff of a search.

use std::sync::Arc;

use nondom_simplex::{Aim, BranchAndBound, Cutoff, DualBound, Halt, Known, Slice, Span};

use super::Sweep;
use crate::geometry::plane::{CutoffSegment, Edge, UpperBoundSet, lay_cutoff};
use crate::instance::{Assignment, Point};

/// In a crowded window, a subtree that suits the right end finds slice after slice for the left, each a little better.
const MOST_GAINS: usize = 24;

/// As a share of the range. A narrower window is searched to its end, however many slices it finds.
const NARROWEST_CROWDED: f64 = 1e-5;

/// It seldom needs them: a pass that gains nothing ends early.
const SHARES_OF_LOCAL_SEARCH: u64 = 4;

/// A solution is crossed with so many slices on either side.
const CROSSED: usize = 3;

/// The ends of a segment's part within a span, each with the height of the segment above a dual bound.
#[inline]
fn above(segment: &CutoffSegment, dual_bound: DualBound, span: Span) -> Option<[(f64, f64); 2]> {
    let from = segment.from.max(span.low);
    let to = segment.to.min(span.high);
    (from <= to).then(|| [from, to].map(|x| (x, segment.height_at(x) - dual_bound.at(x))))
}

/// The point nearest to `outer`, on the way to `inner`, from which the headroom is positive.
#[inline]
fn first_with_headroom(outer: (f64, f64), inner: (f64, f64)) -> Option<f64> {
    if outer.1 > 0.0 {
        return Some(outer.0);
    }
    let crossing = || outer.0 + (inner.0 - outer.0) * (outer.1 / (outer.1 - inner.1));
    (inner.1 > 0.0).then(|| crossing().clamp(outer.0.min(inner.0), outer.0.max(inner.0)))
}

pub(super) struct Window<'a> {
    sweep: &'a Sweep<'a>,
    span: Span,
    /// Slices are traced over this, which holds the span.
    pub reach: Span,
    upper_set: &'a mut UpperBoundSet,
    slice: &'a mut Slice,
    segments: Vec<CutoffSegment>,
    traced: Vec<Arc<Assignment>>,
    /// The traces that have lowered the cutoff.
    gains: usize,
    /// In a gap-limited search, what a unit of x is worth in y; and by that, the best traced vertex not yet taken.
    pub price: Option<f64>,
    best_vertex: Option<Arc<Point>>,
}

impl<'a> Window<'a> {
    pub fn new(sweep: &'a Sweep<'a>, span: Span, upper_set: &'a mut UpperBoundSet, slice: &'a mut Slice) -> Self {
        let mut window = Self {
            sweep,
            span,
            reach: span,
            upper_set,
            slice,
            segments: Vec::new(),
            traced: Vec::new(),
            gains: 0,
            price: None,
            best_vertex: None,
        };
        window.lay_cutoff();
        window
    }

    pub fn segments(&self) -> &[CutoffSegment] {
        &self.segments
    }

    pub fn traces(&self) -> usize {
        self.traced.len()
    }

    /// Whether it holds so many slices that narrower windows would be faster. It then stops the search.
    pub fn is_crowded(&self) -> bool {
        let is_wide = self.span.high - self.span.low > NARROWEST_CROWDED * self.sweep.tolerances.range[0];
        self.gains > MOST_GAINS && is_wide && self.sweep.spacing == 0.0
    }

    /// Follows the slice that is best at the right end across the window, for a low cutoff from the start.
    pub fn extend_incumbent(&mut self) -> Result<(), Halt> {
        let incumbent = self.upper_set.cell_at(self.span.high).map(|cell| &cell.edge);
        match incumbent.filter(|edge| edge.left != edge.right && edge.left[0] > self.span.low) {
            Some(edge) => self.trace(edge.assignment().clone()).map(drop),
            None => Ok(()),
        }
    }

    /// The same for a gap-limited search, where that slice may be known by one point.
    pub fn trace_neighbour(&mut self) -> Result<(), Halt> {
        let neighbour = self.upper_set.cell_at(self.reach.high).map(|cell| &cell.edge);
        let is_worth_it = |edge: &&Edge| edge.left == edge.right || edge.left[0] > self.reach.low;
        let assignment = neighbour.filter(is_worth_it).map(|edge| edge.assignment().clone());
        assignment.map_or(Ok(()), |assignment| self.trace(assignment).map(drop))
    }

    /// Lowers the upper bound set to a slice, over the whole window. Returns whether that changed anything.
    pub fn trace(&mut self, assignment: Arc<Assignment>) -> Result<bool, Halt> {
        let mut previous: Option<Arc<Point>> = None;
        let neighbour = self.upper_set.cell_at(self.span.high).map(|cell| cell.edge.points[0].clone());
        let mut changed = false;
        let mut edges = 0;
        self.slice.spacing = self.sweep.spacing;
        let result = self.slice.trace(&assignment.values, self.reach.high, self.reach.low, |values| {
            let beside = previous.as_deref().or(neighbour.as_deref());
            let point = Point::new(self.sweep.run.instance, &assignment, values.iter().copied(), beside);
            if let Some(price) = self.price {
                let worth = |point: &Point| point.z[1] + price * point.z[0];
                if self.best_vertex.as_ref().is_none_or(|best| worth(&point) < worth(best)) {
                    self.best_vertex = Some(point.clone());
                }
            }
            if let Some(previous) = previous.replace(point.clone()) {
                changed |= self.upper_set.insert(&Edge::between(&point, &previous));
                edges += 1;
            }
        });
        if let Some(only) = previous.filter(|_| edges == 0) {
            changed |= self.upper_set.insert(&Edge::point(&only));
        }
        self.traced.push(assignment);
        if changed {
            self.gains += 1;
            self.lay_cutoff();
        }
        result.map(|()| changed)
    }

    /// A dive if it has `room` for one, and then a local search, which may take some times the steps of that or `steps`.
    pub fn look_for_solutions(&mut self, tree: &mut BranchAndBound, room: Option<f64>, steps: u64) -> Result<(), Halt> {
        let pivots = tree.pivots();
        room.map_or(Ok(()), |room| tree.dive_from_root(self.span, room, self))?;
        self.polish(tree, steps.max(tree.pivots() - pivots).saturating_mul(SHARES_OF_LOCAL_SEARCH))
    }

    /// Local search from the best vertex of the last traces, or else from the upper bound set, for as long as it gains.
    fn polish(&mut self, tree: &mut BranchAndBound, steps: u64) -> Result<(), Halt> {
        let (Some(price), instance) = (self.price, self.sweep.run.instance) else { return Ok(()) };
        let known = || Some(self.upper_set.cell_at(self.span.high)?.edge.solution_at(self.span.high, instance));
        let mut start = self.best_vertex.take().or_else(known);
        let [across, down] = self.sweep.tolerances.gain;
        let caps = [self.reach.high, self.upper_set.y_at(self.reach.low)];
        let mut aim = Aim { price, caps, gain: down + price * across, steps };
        while let Some(point) = start {
            let Some(assignment) = tree.improve_locally(&instance.dense(point.nonzeros()), &mut aim)? else { break };
            self.offer(&assignment)?;
            start = self.best_vertex.take();
        }
        Ok(())
    }

    /// Large neighbourhood search from the best solution at the right end, which is crossed with those beside it.
    /// Where the upper bound set does not reach so far, its first solution is repaired.
    pub fn search_neighbourhoods(&mut self, tree: &mut BranchAndBound, steps: u64) -> Result<(), Halt> {
        let (Some(price), instance, high) = (self.price, self.sweep.run.instance, self.span.high) else {
            return Ok(());
        };
        let at_end = self.upper_set.cell_at(high).map(|cell| cell.edge.solution_at(high, instance));
        let start = at_end.or_else(|| self.upper_set.ends().map(|[first, _]| first));
        let solution = start.map(|point| instance.dense(point.nonzeros()));
        let beside = self.upper_set.slices_beside(high, CROSSED);
        let others: Vec<&[f64]> = beside.iter().map(|assignment| &assignment.values[..]).collect();
        let [across, down] = self.sweep.tolerances.gain;
        let aim = Aim { price, caps: [high + across, f64::INFINITY], gain: down + price * across, steps };
        tree.search_neighbourhoods(Known { solution: solution.as_deref(), others: &others }, aim, self)
    }

    fn lay_cutoff(&mut self) {
        lay_cutoff(&mut self.segments, self.upper_set, (self.span.low, self.span.high), self.sweep.tolerances.gain);
    }
}

impl Cutoff for Window<'_> {
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span> {
        let segments = &self.segments[..self.segments.partition_point(|segment| segment.from <= span.high)];
        let segments = &segments[segments.partition_point(|segment| segment.to < span.low)..];
        let parts = || segments.iter().filter_map(|segment| above(segment, dual_bound, span));
        let high = parts().rev().find_map(|[left, right]| first_with_headroom(right, left))?;
        let low = parts().find_map(|[left, right]| first_with_headroom(left, right))?;
        match self.sweep.round_down(high) {
            // The cutoff is no lower there, so what is under it between two steps is also under it at the first.
            rounded if rounded < high && rounded >= self.span.low => {
                (rounded >= low).then(|| self.narrow(dual_bound, Span { low, high: rounded })).flatten()
            }
            _ => Some(Span { low: low.min(high), high }),
        }
    }

    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64 {
        let ends = self.segments.iter().filter_map(|segment| above(segment, dual_bound, span)).flatten();
        ends.map(|(_, headroom)| headroom).fold(0.0, f64::max)
    }

    fn highest(&self, span: Span) -> f64 {
        let ends = self.segments.iter().filter_map(|segment| above(segment, DualBound::default(), span));
        ends.map(|[left, _]| left.1).reduce(f64::max).unwrap_or(f64::INFINITY)
    }

    fn neighbour(&self, span: Span) -> Option<&[f64]> {
        self.upper_set.cell_at(span.high).map(|cell| &cell.edge.assignment().values[..])
    }

    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt> {
        if self.traced.iter().any(|traced| *traced.values == *assignment) {
            return Ok(false);
        }
        if self.is_crowded() {
            return Err(Halt::Stopped);
        }
        self.trace(Assignment::new(self.sweep.run.instance, assignment))
    }
}
