//! A span of x that one thread searches from right to left, each window from the basis and incumbents of the last.

use std::cmp::Ordering;

use nondom_simplex::{Halt, Span};

use super::kernel::{Kernel, Work};
use super::{Sweep, Turn};
use crate::algorithms::biobjective::common::{Hole, keep_proof};
use crate::engine::Abort;
use crate::geometry::plane::{Edge, Envelope, Segment};
use crate::oracle::Limits;

/// A lane that seems to hold this many edges is halved while its width and height, as shares of the ranges, add up to
/// more than the second number. Any other is halved while their product is over the third: each cut costs a whole tree.
const FEWEST_EDGES: f64 = 64.0;
const LARGEST_LANE: f64 = 0.12;
const LARGEST_AREA: f64 = 0.02;

/// The first window is as wide as so many edges, and at least this share of its lane.
const EDGES_IN_FIRST_WINDOW: f64 = 12.0;
const FIRST_WINDOW: f64 = 1.0 / 16.0;

/// A wide window's tree must serve many slices, and narrow ones repeat the top of the tree.
/// The pivots are fewest with about this load, and differ by under a tenth between 10 and 25.
const BEST_LOAD: f64 = 16.0;

/// An edge adds 1 to a window's load, and a change of slice this much more.
const LOAD_OF_A_SLICE: f64 = 2.5;

#[derive(Clone)]
pub(super) struct Lane {
    span: Span,
    /// The part of the span that is left to search.
    pub hole: Option<Hole>,
    pub abort: Option<Abort>,
    envelope: Envelope,
    /// Made for the first window, and dropped when the lane is proven.
    kernel: Option<Kernel>,
    pub work: Work,
    /// Of the relaxation, at the point that cut it off.
    pub tangent: Option<Segment>,
}

impl Lane {
    pub fn new(hole: Hole, envelope: Envelope) -> Self {
        let span = Span { low: hole.low, high: hole.high };
        Self { span, hole: Some(hole), abort: None, envelope, kernel: None, work: Work::default(), tangent: None }
    }

    pub fn left_to_right(&self, other: &Self) -> Ordering {
        self.span.low.total_cmp(&other.span.low).then(self.span.high.total_cmp(&other.span.high))
    }

    /// Cuts a large lane in two, after solving for the point at the cut.
    pub fn halve(mut self, turn: &Turn<'_>) -> Vec<Self> {
        let Some(hole) = self.hole.filter(|&hole| self.abort.is_none() && !self.is_small(turn, hole)) else {
            return vec![self];
        };
        let cut = turn.sweep.round_down(f64::midpoint(hole.low, hole.high)).max(hole.low);
        let span = Span { low: self.span.low, high: cut };
        let mut left = Self { span, hole: Some(Hole { high: cut, ..hole }), work: Work::default(), ..self.clone() };
        left.search(turn, 0.0, &turn.budget.limits.with_steps(turn.budget.steps));
        let line = left
            .kernel
            .as_mut()
            .filter(|_| left.abort.is_none())
            .and_then(|kernel| kernel.prepare(turn.sweep.run, cut).ok()?);
        left.tangent = line.map(|line| [hole.low, hole.high].map(|t| [t, line.at(t)]));
        left.kernel.iter_mut().for_each(Kernel::rest);
        self.span.low = cut;
        self.hole = Some(Hole { low: cut, ..hole });
        self.envelope = left.envelope.clone();
        if self.kernel.is_none() {
            self.kernel.clone_from(&left.kernel);
        }
        // What is too hard in the middle is not tried again beside it.
        self.abort.clone_from(&left.abort);
        vec![left, self]
    }

    /// The width of the shortest edges beside the hole, which suggests how many are in it.
    fn edge_width(&self, turn: &Turn<'_>) -> Option<f64> {
        let widths = self.edges().map(|edge| edge.right[0] - edge.left[0]).filter(|&width| width > 0.0);
        widths.chain(turn.stations.nearest(self.span.high).edge_width).reduce(f64::min)
    }

    fn is_small(&self, turn: &Turn<'_>, hole: Hole) -> bool {
        let Sweep { tolerances, .. } = turn.sweep;
        let width = hole.high - hole.low;
        let sides =
            [width / tolerances.range[0], ((self.envelope.y_at(hole.low) - hole.floor) / tolerances.range[1]).min(1.0)];
        match self.edge_width(turn) {
            _ if width <= 4.0 * tolerances.gain[0] => true,
            Some(edge) if FEWEST_EDGES * edge < width => sides[0] + sides[1] <= LARGEST_LANE,
            _ => sides[0] * sides[1] <= LARGEST_AREA,
        }
    }

    /// Leaves what is open for another turn.
    pub fn put_off(&mut self) {
        self.abort = self.abort.take().or(self.hole.map(|_| Abort::OverBudget));
    }

    /// An unfinished lane's kernel, with its place.
    pub fn into_station(self) -> Option<(f64, Kernel)> {
        Some((self.hole?.high, self.kernel?))
    }

    /// The best edges over the lane's span, from left to right.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.envelope.cells_between(self.span.low, self.span.high).map(|(cell, _)| &cell.edge)
    }

    /// Searches what is left, unless a limit, the budget or a failure comes first.
    pub fn finish(&mut self, turn: &Turn<'_>, steps: u64) {
        self.abort.take_if(|abort| *abort == Abort::OverBudget && self.kernel.is_some());
        let sweep = &turn.sweep;
        let limits = turn.budget.limits.with_steps(steps);
        let lane = self.span.high - self.span.low;
        let mut width =
            self.edge_width(turn).map_or(lane, |edge| EDGES_IN_FIRST_WINDOW * edge).max(FIRST_WINDOW * lane);
        while let Some(hole) = self.hole.filter(|_| self.abort.is_none()) {
            width = width.min(hole.high - hole.low);
            let load = self.search(turn, width.max(sweep.tolerances.gain[0]), &limits);
            // Both sides are padded, so that one empty window does not make the next far too wide.
            width *= (1.25 * BEST_LOAD / (load + 0.25 * BEST_LOAD)).sqrt().clamp(0.25, 2.0);
        }
        self.kernel.take_if(|_| self.abort != Some(Abort::OverBudget));
        self.kernel.iter_mut().for_each(Kernel::rest);
        self.check_solutions(sweep, self.span);
    }

    /// The result checks every solution. Done here, that is shared among the threads. In a large model it takes
    /// long, so it follows each window, within the time limit.
    fn check_solutions(&self, sweep: &Sweep<'_>, span: Span) {
        let points = self.envelope.cells_between(span.low, span.high).flat_map(|(cell, _)| &cell.edge.points);
        points.for_each(|point| _ = point.violation(sweep.run.instance));
    }

    /// The area that is left to search: a guess at its work.
    pub fn area(&self) -> f64 {
        self.hole.map_or(0.0, |hole| (hole.high - hole.low) * (self.envelope.y_at(hole.low) - hole.floor))
    }

    /// Proves a window at the right end of the hole. Returns its load, which is infinite if it was too crowded to prove.
    fn search(&mut self, turn: &Turn<'_>, width: f64, limits: &Limits) -> f64 {
        let (Some(hole), sweep) = (self.hole, &turn.sweep) else { return 0.0 };
        let [low, high] = [hole.high - width, hole.high].map(|t| sweep.round_down(t).max(hole.low));
        let span = Span { low, high };
        match self.search_twice(turn, span, limits) {
            Ok(true) => {}
            Ok(false) => return f64::INFINITY,
            Err(halt) => {
                self.kernel.take_if(|_| halt != Halt::Stopped);
                self.abort = Some(turn.abort_for(halt));
                return 0.0;
            }
        }
        let proven_width = self.shrink_hole(sweep, hole, span);
        let edges: Vec<&Edge> = self.envelope.cells_between(span.low, span.high).map(|(cell, _)| &cell.edge).collect();
        turn.meter.advance(proven_width, edges.len().saturating_sub(1));
        let load =
            |pair: &[&Edge]| if pair[0].assignment() == pair[1].assignment() { 1.0 } else { 1.0 + LOAD_OF_A_SLICE };
        edges.windows(2).map(load).sum()
    }

    fn search_twice(&mut self, turn: &Turn<'_>, span: Span, limits: &Limits) -> Result<bool, Halt> {
        if limits.are_reached() {
            return Err(Halt::Stopped);
        }
        let mut result = self.run_kernel(turn, span, limits);
        if let Err(Halt::Numerical(cause)) = result {
            tracing::debug!(cause, "searching a window again, from a new basis");
            self.kernel = Some(turn.stations.reload(turn.sweep.run));
            result = self.run_kernel(turn, span, limits);
        }
        if turn.sweep.run.is_large() {
            self.check_solutions(&turn.sweep, span);
        }
        result
    }

    fn run_kernel(&mut self, turn: &Turn<'_>, span: Span, limits: &Limits) -> Result<bool, Halt> {
        let kernel = self.kernel.get_or_insert_with(|| turn.stations.nearest(span.high).clone());
        kernel.counting(&mut self.work, |kernel, traces| {
            kernel.search(&turn.sweep, (span, limits), &mut self.envelope, traces)
        })
    }

    /// Takes a proven window off the hole, and records the proof. Returns the width that the hole lost.
    fn shrink_hole(&mut self, sweep: &Sweep<'_>, hole: Hole, window: Span) -> f64 {
        // The ceiling at the window's left end came from here. Where it is level on to the left, nothing is under it.
        let gain = sweep.tolerances.gain[0];
        let cell = self.envelope.cell_at(window.low + gain);
        let high = cell.map_or(window.low, |cell| window.low.min(cell.edge.right[0].max(cell.start) - gain));
        let floor = self.envelope.y_at(window.low + gain);
        let is_closed = window.low <= hole.low || high < hole.low;
        self.hole = (!is_closed).then_some(Hole { high, floor, ..hole });

        let proven = Hole { low: high.max(hole.low), floor, ..hole };
        keep_proof(sweep.run, &self.envelope, &sweep.tolerances, proven);
        proven.high - proven.low
    }
}
