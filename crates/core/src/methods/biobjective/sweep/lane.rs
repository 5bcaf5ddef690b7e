//! A span of x that one thread searches from right to left, each window from the basis and incumbents of the last.

use std::cmp::Ordering;

use nondom_simplex::{Halt, Span};

use super::turn::Turn;
use super::{Kernel, Sweep};
use crate::bounds::plane::{OpenSpan, keep_proof};
use crate::engine::Abort;
use crate::front::Stats;
use crate::geometry::plane::{Edge, Segment, UpperBoundSet};
use crate::oracle::Budget;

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
    pub open_span: Option<OpenSpan>,
    pub abort: Option<Abort>,
    upper_set: UpperBoundSet,
    /// Made for the first window, and dropped when the lane is proven.
    kernel: Option<Kernel>,
    pub work: Stats,
    /// Of the relaxation, at the point that cut it off.
    pub tangent: Option<Segment>,
}

impl Lane {
    pub fn new(open_span: OpenSpan, upper_set: UpperBoundSet) -> Self {
        let span = Span { low: open_span.low, high: open_span.high };
        Self {
            span,
            open_span: Some(open_span),
            abort: None,
            upper_set,
            kernel: None,
            work: Stats::default(),
            tangent: None,
        }
    }

    pub fn left_to_right(&self, other: &Self) -> Ordering {
        self.span.low.total_cmp(&other.span.low).then(self.span.high.total_cmp(&other.span.high))
    }

    /// Cuts a large lane in two, after solving for the point at the cut.
    pub fn halve(mut self, turn: &Turn<'_>) -> Vec<Self> {
        let Some(open_span) = self.open_span.filter(|&span| self.abort.is_none() && !self.is_small(turn, span)) else {
            return vec![self];
        };
        let cut = turn.sweep.round_down(f64::midpoint(open_span.low, open_span.high)).max(open_span.low);
        let span = Span { low: self.span.low, high: cut };
        let mut left =
            Self { span, open_span: Some(OpenSpan { high: cut, ..open_span }), work: Stats::default(), ..self.clone() };
        left.search(turn, 0.0, &turn.budget_of(turn.allowance.steps));
        let kernel = left.kernel.as_mut().filter(|_| left.abort.is_none());
        let line = kernel.and_then(|kernel| kernel.prepare(turn.sweep.run, cut).ok()?);
        left.tangent = line.map(|line| [open_span.low, open_span.high].map(|t| [t, line.at(t)]));
        left.kernel.iter_mut().for_each(Kernel::rest);
        self.span.low = cut;
        self.open_span = Some(OpenSpan { low: cut, ..open_span });
        self.upper_set = left.upper_set.clone();
        if self.kernel.is_none() {
            self.kernel.clone_from(&left.kernel);
        }
        // What is too hard in the middle is not tried again beside it.
        self.abort.clone_from(&left.abort);
        vec![left, self]
    }

    /// The width of the shortest edges beside the open span, which suggests how many are in it.
    fn edge_width(&self, turn: &Turn<'_>) -> Option<f64> {
        let widths = self.edges().map(|edge| edge.right[0] - edge.left[0]).filter(|&width| width > 0.0);
        widths.chain(turn.warm_starts.nearest(turn.sweep.run, self.span.high).edge_width).reduce(f64::min)
    }

    fn is_small(&self, turn: &Turn<'_>, open_span: OpenSpan) -> bool {
        let Sweep { tolerances, .. } = turn.sweep;
        let width = open_span.high - open_span.low;
        let sides = [
            width / tolerances.range[0],
            ((self.upper_set.y_at(open_span.low) - open_span.lower_bound) / tolerances.range[1]).min(1.0),
        ];
        match self.edge_width(turn) {
            _ if width <= 4.0 * tolerances.gain[0] => true,
            Some(edge) if FEWEST_EDGES * edge < width => sides[0] + sides[1] <= LARGEST_LANE,
            _ => sides[0] * sides[1] <= LARGEST_AREA,
        }
    }

    /// Leaves what is open for another turn.
    pub fn put_off(&mut self) {
        self.abort = self.abort.take().or(self.open_span.map(|_| Abort::Stopped));
    }

    /// An unfinished lane's kernel, with its place.
    pub fn into_warm_start(self) -> Option<(f64, Kernel)> {
        Some((self.open_span?.high, self.kernel?))
    }

    /// The best edges over the lane's span, from left to right.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.upper_set.cells_between(self.span.low, self.span.high).map(|(cell, _)| &cell.edge)
    }

    /// Searches what is left, unless a limit, the budget or a failure comes first.
    pub fn finish(&mut self, turn: &Turn<'_>, steps: u64) {
        self.abort.take_if(|abort| *abort == Abort::Stopped && self.kernel.is_some());
        let sweep = &turn.sweep;
        let budget = turn.budget_of(steps);
        let lane = self.span.high - self.span.low;
        let mut width =
            self.edge_width(turn).map_or(lane, |edge| EDGES_IN_FIRST_WINDOW * edge).max(FIRST_WINDOW * lane);
        while let Some(open_span) = self.open_span.filter(|_| self.abort.is_none()) {
            width = width.min(open_span.high - open_span.low);
            let load = self.search(turn, width.max(sweep.tolerances.gain[0]), &budget);
            // Both sides are padded, so that one empty window does not make the next far too wide.
            width *= (1.25 * BEST_LOAD / (load + 0.25 * BEST_LOAD)).sqrt().clamp(0.25, 2.0);
        }
        self.kernel.take_if(|_| self.abort != Some(Abort::Stopped));
        self.kernel.iter_mut().for_each(Kernel::rest);
        self.check_solutions(sweep, self.span);
    }

    /// The result checks every solution. Done here, that is shared among the threads. In a large model it takes
    /// long, so it follows each window, within the time limit.
    fn check_solutions(&self, sweep: &Sweep<'_>, span: Span) {
        let points = self.upper_set.cells_between(span.low, span.high).flat_map(|(cell, _)| &cell.edge.points);
        points.for_each(|point| _ = point.violation(sweep.run.instance));
    }

    /// The area that is left to search: a guess at its work.
    pub fn area(&self) -> f64 {
        self.open_span.map_or(0.0, |open_span| {
            (open_span.high - open_span.low) * (self.upper_set.y_at(open_span.low) - open_span.lower_bound)
        })
    }

    /// Proves a window at the right end of the open span. Returns its load: infinite if it was too crowded to prove.
    fn search(&mut self, turn: &Turn<'_>, width: f64, budget: &Budget) -> f64 {
        let (Some(open_span), sweep) = (self.open_span, &turn.sweep) else { return 0.0 };
        let [low, high] = [open_span.high - width, open_span.high].map(|t| sweep.round_down(t).max(open_span.low));
        let span = Span { low, high };
        match self.search_twice(turn, span, budget) {
            Ok(true) => {}
            Ok(false) => return f64::INFINITY,
            Err(halt) => {
                self.kernel.take_if(|_| halt != Halt::Stopped);
                self.abort = Some(turn.abort_for(halt));
                return 0.0;
            }
        }
        let proven_width = self.shrink_open_span(sweep, open_span, span);
        let edges: Vec<&Edge> = self.upper_set.cells_between(span.low, span.high).map(|(cell, _)| &cell.edge).collect();
        turn.meter.advance(proven_width, edges.len().saturating_sub(1));
        let load =
            |pair: &[&Edge]| if pair[0].assignment() == pair[1].assignment() { 1.0 } else { 1.0 + LOAD_OF_A_SLICE };
        edges.windows(2).map(load).sum()
    }

    fn search_twice(&mut self, turn: &Turn<'_>, span: Span, budget: &Budget) -> Result<bool, Halt> {
        if budget.is_spent() {
            return Err(Halt::Stopped);
        }
        let mut result = self.run_kernel(turn, span, budget);
        if let Err(Halt::Numerical(cause)) = result {
            tracing::debug!(cause, "searching a window again, from a new basis");
            self.kernel = Some(turn.warm_starts.reload(turn.sweep.run));
            result = self.run_kernel(turn, span, budget);
        }
        if turn.sweep.run.is_large() {
            self.check_solutions(&turn.sweep, span);
        }
        result
    }

    fn run_kernel(&mut self, turn: &Turn<'_>, span: Span, budget: &Budget) -> Result<bool, Halt> {
        let kernel = self.kernel.get_or_insert_with(|| turn.warm_starts.nearest(turn.sweep.run, span.high).clone());
        kernel.counting(&mut self.work, |kernel, traces| {
            kernel.search(&turn.sweep, (span, budget), &mut self.upper_set, traces)
        })
    }

    /// Takes a proven window off the open span, and records the proof. Returns the width that the open span lost.
    fn shrink_open_span(&mut self, sweep: &Sweep<'_>, open_span: OpenSpan, window: Span) -> f64 {
        // The cutoff at the window's left end came from here. Where it is level on to the left, nothing is under it.
        let gain = sweep.tolerances.gain[0];
        let cell = self.upper_set.cell_at(window.low + gain);
        let high = cell.map_or(window.low, |cell| window.low.min(cell.edge.right[0].max(cell.start) - gain));
        let lower_bound = self.upper_set.y_at(window.low + gain);
        let is_closed = window.low <= open_span.low || high < open_span.low;
        self.open_span = (!is_closed).then_some(OpenSpan { high, lower_bound, ..open_span });

        let proven = OpenSpan { low: high.max(open_span.low), lower_bound, ..open_span };
        keep_proof(sweep.run, &self.upper_set, &sweep.tolerances, proven);
        proven.high - proven.low
    }
}
