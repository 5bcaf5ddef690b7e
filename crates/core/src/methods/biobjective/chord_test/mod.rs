//! The chord test: slices traced on the kernel, and one MILP for each *run* of segments that one slice gives the front.
//!
//! Problem class: bi-objective MILPs. A run is convex, so it lies under its chord `y = a + b x` from x₁ to x₂. The test is
//!
//! ```text
//! Δ = max { a + b x - y(v) : x₁ <= x <= x₂, x(v) <= x, v feasible, the slice of v is not traced }
//! ```
//!
//! No-good cuts exclude the traced slices that pass under the chord. If Δ is at most 0, every other slice is above the
//! run, which proves it. Otherwise the slice of v is traced. A run under whose chord too many slices gain nothing is
//! divided, down to single segments, which the segment test proves with no cuts. That test also takes over where the
//! integers have no bounds to write a cut with, or a licence has no room for it.
//!
//! The method is this project's own.

mod runs;
mod traces;

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::span_tests::{SpanTest, span_of, test_spans};
use super::{Incumbent, Spans};
use crate::engine::solver::{ChordOracle, Solver, UnderChord};
use crate::engine::{Abort, Cause, Failure};
use crate::geometry::plane::CutoffSegment;
use crate::instance::{Assignment, Point};
use runs::Runs;
use traces::{Tracer, Traces};

/// A run is divided after so many programs whose slices gained nothing. Each part then needs a program of its own.
const MOST_IDLE: usize = 3;

/// With a `turn`, no test begins after that time or takes longer.
pub(super) fn chord_test(
    incumbent: &Incumbent<'_>,
    solver: &mut Solver<'_>,
    spans: &mut Spans,
    turn: Option<Duration>,
) -> Result<(), Abort> {
    let method = ChordTest { incumbent, traces: Traces::new(incumbent), runs: Runs::new(incumbent) };
    test_spans((&method, incumbent), solver, spans, turn)
}

struct ChordTest<'i, 'a> {
    incumbent: &'i Incumbent<'a>,
    traces: Traces<'i, 'a>,
    runs: Runs<'i, 'a>,
}

/// Each part is loaded for its first use.
#[derive(Default)]
struct Worker<'a> {
    tracer: Tracer,
    oracle: Option<ChordOracle<'a>>,
}

impl<'a> SpanTest for ChordTest<'_, 'a> {
    type Worker = Worker<'a>;

    fn stretch(&self, segments: &[CutoffSegment], index: usize) -> Range<usize> {
        self.runs.around(segments, index)
    }

    fn test(&self, worker: &mut Worker<'a>, solver: &mut Solver<'_>, run: &[CutoffSegment]) -> Result<bool, Abort> {
        let span = span_of(run);
        let before = self.incumbent.segments(span);
        let known = self.incumbent.upper_set().part(span.0, span.1 + 2.0 * self.incumbent.reach());
        let mut slices: Vec<_> = known.edges().map(|edge| edge.assignment()).collect();
        slices.dedup();
        slices.into_iter().try_for_each(|assignment| self.traces.add(&mut worker.tracer, solver, assignment))?;
        let has_gained = || self.incumbent.segments(span) != before;
        if has_gained() {
            return Ok(false);
        }
        let result = match *run {
            [segment] => self.incumbent.test_with(solver, segment, &mut |solver, assignment| {
                self.traces.add(&mut worker.tracer, solver, assignment)
            }),
            _ => self.test_run(worker, solver, run, has_gained).or_else(|abort| self.go_on_without_cuts(abort)),
        };
        if result == Ok(true) {
            self.incumbent.prove_all(&before, span, before.len());
        }
        result
    }

    fn confirm(&self, worker: Worker<'a>, solver: &mut Solver<'_>) -> Result<(), Abort> {
        worker.oracle.filter(ChordOracle::has_answered).map_or(Ok(()), |mut oracle| oracle.confirm(solver))
    }
}

impl<'a> ChordTest<'_, 'a> {
    fn test_run(
        &self,
        Worker { tracer, oracle }: &mut Worker<'a>,
        solver: &mut Solver<'_>,
        run: &[CutoffSegment],
        has_gained: impl Fn() -> bool,
    ) -> Result<bool, Abort> {
        let incumbent = self.incumbent;
        let oracle = match oracle {
            Some(oracle) => oracle,
            None => oracle.insert(ChordOracle::load(incumbent.run, solver, &incumbent.ends, incumbent.tolerances)?),
        };
        // A run ends just short of a known solution, which is where solvers go wrong. So the chord reaches clear past it.
        let chord = CutoffSegment::over(run).until(span_of(run).1 + incumbent.clearance);
        let mut idle: Vec<Arc<Assignment>> = Vec::new();
        loop {
            // A slice that only the backend could trace has no outline, and is excluded once it has turned up.
            let mut excluded = self.traces.under(chord);
            excluded.extend(idle.iter().filter(|&slice| !excluded.contains(slice)).cloned().collect::<Vec<_>>());
            // The proof is about the cutoff as it was, so it must not exclude a slice that is under that.
            if has_gained() {
                return Ok(false);
            }
            solver.counts.segment_tests += 1;
            let Some(found) = oracle.deepest(solver, chord, &self.deepest_known(chord), &excluded)? else {
                return Ok(true);
            };
            let UnderChord { assignment, z, point, pool } = found;
            self.traces.add(tracer, solver, &assignment)?;
            point.iter().try_for_each(|point| incumbent.add_point(point, solver))?;
            pool.iter().try_for_each(|other| self.traces.add(tracer, solver, other))?;
            if has_gained() {
                return Ok(false);
            }
            // An excluded slice comes back only by a solver's tolerances, which the segment test knows how to branch around.
            let is_hopeless = excluded.contains(&assignment);
            idle.push(assignment);
            if is_hopeless || idle.len() >= MOST_IDLE.min(run.len() - 1) {
                self.runs.divide(run, z);
                return Ok(false);
            }
        }
    }

    fn go_on_without_cuts(&self, abort: Abort) -> Result<bool, Abort> {
        let (Abort::Unsupported(reason) | Abort::Failed(Failure { message: reason, cause: Cause::Refusal })) = abort
        else {
            return Err(abort);
        };
        tracing::info!(reason, "no slice can be excluded, so each segment is tested by itself");
        self.runs.divide_all();
        Ok(false)
    }

    /// The known solution that is farthest under a chord.
    fn deepest_known(&self, chord: CutoffSegment) -> Arc<Point> {
        let corners = self.incumbent.upper_set().corners(chord.from, chord.to);
        let deepest = corners.into_iter().max_by(|&a, &b| chord.depth_of(a).total_cmp(&chord.depth_of(b)));
        self.incumbent.point_at(deepest.map_or(chord.to, |corner| corner[0]))
    }
}
