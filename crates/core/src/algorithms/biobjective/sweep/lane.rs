//! A span of x that one thread searches from right to left, each window from the basis and incumbents of the last.

use std::cmp::Ordering;

use nondom_simplex::{Halt, Span, StopCheck};

use super::Sweep;
use super::budget::spend;
use super::kernel::{Kernel, Work};
use crate::algorithms::biobjective::common::{Hole, keep_proof};
use crate::engine::Abort;
use crate::geometry::plane::{Edge, Envelope};
use crate::result::Stats;

/// A lane that seems to hold this many edges is halved while its width and height, as shares of the ranges, add up to
/// more than the second number. Any other is halved while their product is over the third: each cut costs a whole tree.
const FEWEST_EDGES: f64 = 64.0;
const LARGEST_LANE: f64 = 0.12;
const LARGEST_AREA: f64 = 0.02;

/// In a large model the first kind is halved further, while the sketch's solutions hold fewer than so many values.
const MOST_SKETCHED_VALUES: f64 = 6e6;

/// The first window is as wide as so many edges, and at least this share of its lane.
const EDGES_IN_FIRST_WINDOW: f64 = 12.0;
const FIRST_WINDOW: f64 = 1.0 / 16.0;

/// A wide window's tree must serve many slices, and narrow ones repeat the top of the tree.
/// The pivots are fewest with about this load, and differ by under a tenth between 10 and 25.
const BEST_LOAD: f64 = 16.0;

/// An edge adds 1 to a window's load, and a change of slice this much more.
const LOAD_OF_A_SLICE: f64 = 2.5;

/// To find it, to find those that it beats, and for the sliver before it.
const TESTS_FOR_A_SLICE: usize = 3;

#[derive(Clone)]
pub(super) struct Lane {
    span: Span,
    /// The part of the span that is left to search.
    pub hole: Option<Hole>,
    pub abort: Option<Abort>,
    envelope: Envelope,
    /// Made for the first window, and dropped when the lane ends.
    kernel: Option<Kernel>,
    work: Work,
}

impl Lane {
    pub fn new(hole: Hole, envelope: Envelope) -> Self {
        let span = Span { low: hole.low, high: hole.high };
        Self { span, hole: Some(hole), abort: None, envelope, kernel: None, work: Work::default() }
    }

    pub fn left_to_right(&self, other: &Self) -> Ordering {
        self.span.low.total_cmp(&other.span.low).then(self.span.high.total_cmp(&other.span.high))
    }

    pub fn add_work_to(&self, stats: &mut Stats) {
        stats.nodes += self.work.nodes;
        stats.pivots += self.work.pivots;
        stats.lp_solves += self.work.traces;
    }

    /// The best edges over the lane's span, from left to right.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.envelope.cells_between(self.span.low, self.span.high).map(|(cell, _)| &cell.edge)
    }

    /// Cuts a large lane in two, after solving for the point at the cut.
    pub fn halve(mut self, sweep: &Sweep<'_>) -> Vec<Self> {
        let Some(hole) = self.hole.filter(|_| self.abort.is_none()) else { return vec![self] };
        let [width, height] = sweep.tolerances.range;
        let sides = [(hole.high - hole.low) / width, (self.envelope.y_at(hole.low) - hole.floor).min(height) / height];
        if self.is_small(sweep, hole, sides) || hole.high - hole.low <= 4.0 * sweep.tolerances.gain[0] {
            return vec![self];
        }
        let cut = sweep.round_down(f64::midpoint(hole.low, hole.high));
        let span = Span { low: self.span.low, high: cut };
        let mut left = Self { span, hole: Some(Hole { high: cut, ..hole }), work: Work::default(), ..self.clone() };
        left.search(sweep, 0.0);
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

    /// The shortest edge that is known beside the hole, which suggests how many are in it.
    fn shortest_edge(&self) -> Option<&Edge> {
        self.edges().filter(|edge| edge.left != edge.right).min_by(|a, b| a.width().total_cmp(&b.width()))
    }

    /// Its sides are shares of the ranges.
    fn is_small(&self, sweep: &Sweep<'_>, hole: Hole, [width, height]: [f64; 2]) -> bool {
        match self.shortest_edge().filter(|edge| FEWEST_EDGES * edge.width() < hole.high - hole.low) {
            Some(edge) if sweep.run.is_large() => {
                let values = edge.points[0].nonzeros().count() as f64;
                width + height <= LARGEST_LANE.min(4.0 * values / MOST_SKETCHED_VALUES)
            }
            Some(_) => width + height <= LARGEST_LANE,
            None => width * height <= LARGEST_AREA,
        }
    }

    /// Searches what is left, unless a limit or a failure comes first.
    pub fn finish(&mut self, sweep: &Sweep<'_>) {
        let lane = self.span.high - self.span.low;
        let guess = self.shortest_edge().map_or(lane, |edge| EDGES_IN_FIRST_WINDOW * edge.width());
        let mut width = guess.max(FIRST_WINDOW * lane);
        while let Some(hole) = self.hole.filter(|_| self.abort.is_none()) {
            width = width.min(hole.high - hole.low);
            let load = self.search(sweep, width.max(sweep.tolerances.gain[0]));
            // Both sides are padded, so that one empty window does not make the next far too wide.
            width *= (1.25 * BEST_LOAD / (load + 0.25 * BEST_LOAD)).sqrt().clamp(0.25, 2.0);
        }
        self.kernel = None;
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

    /// What the segment test would take for the known front: a program for each piece, and more for each change of slice.
    fn tests_saved(&self) -> usize {
        let slices = || self.envelope.cells().map(|(cell, _)| cell.edge.assignment());
        self.envelope.len() + TESTS_FOR_A_SLICE * slices().zip(slices().skip(1)).filter(|(a, b)| a != b).count()
    }

    /// Proves a window at the right end of the hole. Returns its load, which is infinite if it was too crowded to prove.
    fn search(&mut self, sweep: &Sweep<'_>, width: f64) -> f64 {
        let Some(hole) = self.hole else { return 0.0 };
        let [low, high] = [hole.high - width, hole.high].map(|t| sweep.round_down(t).max(hole.low));
        let span = Span { low, high };
        match self.search_within_budget(sweep, span) {
            Ok(true) => {}
            Ok(false) => return f64::INFINITY,
            Err(abort) => {
                self.abort = Some(abort);
                self.kernel = None;
                return 0.0;
            }
        }
        let proven_width = self.shrink_hole(sweep, hole, span);
        let edges: Vec<&Edge> = self.envelope.cells_between(span.low, span.high).map(|(cell, _)| &cell.edge).collect();
        sweep.meter.advance(proven_width, edges.len().saturating_sub(1));
        let load =
            |pair: &[&Edge]| if pair[0].assignment() == pair[1].assignment() { 1.0 } else { 1.0 + LOAD_OF_A_SLICE };
        edges.windows(2).map(load).sum()
    }

    fn search_within_budget(&mut self, sweep: &Sweep<'_>, span: Span) -> Result<bool, Abort> {
        let tests_before = sweep.budget.map_or(0, |_| self.tests_saved());
        let result = spend(sweep.budget, sweep.run.limits, |stop| match self.run_kernel(sweep, span, &stop) {
            Err(Halt::Numerical(cause)) => {
                tracing::debug!(cause, "searching a window again, from a new basis");
                self.kernel = None;
                self.run_kernel(sweep, span, &stop)
            }
            result => result,
        });
        if let Some(budget) = sweep.budget {
            budget.earn(self.tests_saved().saturating_sub(tests_before));
        }
        if sweep.run.is_large() {
            self.check_solutions(sweep, span);
        }
        result
    }

    fn run_kernel(&mut self, sweep: &Sweep<'_>, span: Span, stop: &StopCheck) -> Result<bool, Halt> {
        let kernel = self.kernel.get_or_insert_with(|| sweep.kernel.clone());
        kernel.set_stop(stop);
        kernel.search(sweep, span, &mut self.envelope, &mut self.work)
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
