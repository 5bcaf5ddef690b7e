//! A window that is searched only to a gap, and perhaps not to its end. Either way it gives a bound.

use std::sync::Arc;

use nondom_simplex::{Cutoff, DualBound, Halt, Span};

use super::Sweep;
use super::kernel::Kernel;
use super::window::Window;
use crate::front::Stats;
use crate::geometry::plane::{CutoffSegment, Segment, UpperBoundSet};
use crate::instance::Assignment;
use crate::oracle::Budget;

/// A trace gives a vertex after this share of the gain in x. It must be under 1, or a slice could stay under its own cutoff.
const SPACING: f64 = 0.25;

/// The bounds of a stopped tree are gathered in so many parts of its window.
const PARTS: usize = 32;

/// A window, which may be one point, and the span around it over which its slices and its tangent are of use.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub span: Span,
    pub reach: Span,
}

/// What a gap-limited task has learnt.
pub(crate) struct Facts {
    pub upper_set: UpperBoundSet,
    /// No solution is under any of these.
    pub bounds: Vec<Segment>,
    pub work: Stats,
}

impl Facts {
    pub fn under(upper_set: UpperBoundSet) -> Self {
        Self { upper_set, bounds: Vec::new(), work: Stats::default() }
    }
}

impl Sweep<'_> {
    /// The same, where a new point must gain at least this much in each objective.
    pub fn gap_limited(mut self, gain: [f64; 2]) -> Self {
        self.tolerances.gain = [0, 1].map(|k| gain[k].max(self.tolerances.gain[k]));
        self.spacing = SPACING * self.tolerances.gain[0];
        self
    }
}

impl Kernel {
    /// Searches until no solution with t in the span is under the cutoff, or the budget is spent. Returns which.
    /// The slices that it finds are traced over `reach`.
    pub fn approach(
        &mut self,
        sweep: &Sweep<'_>,
        Task { span, reach }: Task,
        budget: &Budget,
        facts: &mut Facts,
    ) -> Result<bool, Halt> {
        let Facts { upper_set, bounds, work } = facts;
        let high = sweep.round_down(span.high);
        let span = Span { low: span.low.min(high), high };
        let room = if span.low == span.high { reach.high - span.high } else { 0.0 };
        let result = self.counting(work, |kernel, traces| {
            let first_pivot = kernel.tree.pivots();
            let tangent = kernel.prepare(sweep.run, span.high)?;
            bounds.extend(tangent.map(|line| [reach.low, reach.high].map(|t| [t, line.at(t)])));
            let mut window = Window::new(sweep, span, upper_set, &mut kernel.slice);
            window.reach = reach;
            window.price = tangent.map(|line| (line.at(0.0) - line.at(1.0)).max(0.0));
            window.trace_neighbour()?;
            let steps = budget.steps_left() / 2;
            if tangent.is_none_or(|line| window.headroom(line, span) > 0.0) {
                let dives = !kernel.tree.has_cuts();
                window.look_for_solutions(&mut kernel.tree, dives.then_some(room), steps)?;
            }
            kernel.tree.set_stop(budget.stop_check());
            kernel.tree.expect_a_stop(true);
            let result = kernel.tree.run(span, &mut window);
            kernel.tree.expect_a_stop(false);
            match result {
                Ok(()) => bounds.extend(window.segments().iter().map(ends_of)),
                Err(Halt::Stopped) => {
                    bounds.extend(under_open_nodes(window.segments(), span, kernel.tree.open_bounds()))
                }
                Err(halt) => return Err(halt),
            }
            // The budget may have gone on cuts, which make a better dive.
            if result.is_err() {
                kernel.tree.set_stop(sweep.run.limits.stop_check());
                let dives = kernel.tree.has_cuts();
                window.look_for_solutions(&mut kernel.tree, dives.then_some(room), steps)?;
                let steps = kernel.tree.pivots() - first_pivot;
                window.search_neighbourhoods(&mut kernel.tree, steps)?;
            }
            *traces += window.traces() as u64;
            Ok(result.is_ok())
        });
        self.watch(sweep.run, span, upper_set);
        result
    }

    /// Lowers the upper bound set to some slices, over a span.
    pub fn trace(
        &mut self,
        sweep: &Sweep<'_>,
        span: Span,
        assignments: &[Arc<Assignment>],
        facts: &mut Facts,
    ) -> Result<(), Halt> {
        self.counting(&mut facts.work, |kernel, traces| {
            *traces += assignments.len() as u64;
            let mut window = Window::new(sweep, span, &mut facts.upper_set, &mut kernel.slice);
            assignments.iter().try_for_each(|assignment| window.trace(assignment.clone()).map(drop))
        })
    }
}

fn ends_of(segment: &CutoffSegment) -> Segment {
    [segment.from, segment.to].map(|t| [t, segment.height_at(t)])
}

/// Every solution is above the cutoff or in an open node. The least of some lines is above its own chords.
fn under_open_nodes(
    cutoff: &[CutoffSegment],
    span: Span,
    nodes: impl Iterator<Item = (DualBound, Span)>,
) -> Vec<Segment> {
    let cut = |part: usize| span.low + (span.high - span.low) * part as f64 / PARTS as f64;
    let mut parts: Vec<Segment> =
        (0..PARTS).map(|part| [part, part + 1].map(|end| [cut(end), f64::INFINITY])).collect();
    let mut has_nodes = false;
    for (line, own) in nodes {
        has_nodes = true;
        for part in parts.iter_mut().filter(|part| part[0][0] <= own.high && part[1][0] >= own.low) {
            part.iter_mut().for_each(|[t, least]| *least = least.min(line.at(*t)));
        }
    }
    let under_both = |(segment, &[left, right]): (&CutoffSegment, &Segment)| {
        let (from, to) = (segment.from.max(left[0]), segment.to.min(right[0]));
        let chord = if right[1].is_finite() && left[0] < right[0] {
            CutoffSegment::between(left, right)
        } else {
            CutoffSegment::level(from, to, right[1])
        };
        (from <= to).then(|| [from, to].map(|t| [t, segment.height_at(t).min(chord.height_at(t))]))
    };
    let pairs = cutoff.iter().flat_map(|segment| parts.iter().map(move |part| (segment, part)));
    pairs.filter(|_| has_nodes).filter_map(under_both).collect()
}
