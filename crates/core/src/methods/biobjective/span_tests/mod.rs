//! Proves the cutoff on a backend, one stretch at a time. Threads test different stretches at once.

mod agenda;

use std::ops::Range;
use std::time::Duration;

use super::{Incumbent, Spans};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Next, WorkQueue};
use crate::geometry::plane::CutoffSegment;
use agenda::UntestedSpans;
pub(super) use agenda::span_of;

/// A way to find what is under the cutoff.
pub(super) trait SpanTest: Sync {
    /// What one thread keeps from test to test.
    type Worker: Default;

    /// The neighbouring segments that one test takes together with the one at `index`.
    fn stretch(&self, segments: &[CutoffSegment], index: usize) -> Range<usize>;

    /// Proves that nothing is under a stretch, and returns `true`; or else lowers the cutoff, or divides the stretch.
    fn test(
        &self,
        worker: &mut Self::Worker,
        solver: &mut Solver<'_>,
        stretch: &[CutoffSegment],
    ) -> Result<bool, Abort>;

    /// Asks the closing question of any oracle that a thread has loaded for itself.
    fn confirm(&self, worker: Self::Worker, solver: &mut Solver<'_>) -> Result<(), Abort>;
}

/// With a `turn`, no test begins after that time or takes longer.
pub(super) fn test_spans<T: SpanTest>(
    (method, incumbent): (&T, &Incumbent<'_>),
    solver: &mut Solver<'_>,
    spans: &mut Spans,
    turn: Option<Duration>,
) -> Result<(), Abort> {
    let budget = solver.budget();
    let for_a_turn = || turn.map_or_else(|| budget.clone(), |time| budget.within(time));
    let mut agenda = UntestedSpans::new(spans.clone(), incumbent.tolerances, for_a_turn().limits);
    if incumbent.run.spot_check.is_some() {
        // A piece that a result has lost leaves a level step.
        let mut steps: Vec<CutoffSegment> = spans.iter().flat_map(|&span| incumbent.segments(span)).collect();
        steps.retain(|segment| segment.slope == 0.0);
        steps.sort_by(|a, b| (a.to - a.from).total_cmp(&(b.to - b.from)));
        agenda.urgent.extend(steps.iter().map(|step| f64::midpoint(step.from, step.to)));
    }
    let queue = WorkQueue::new(agenda);
    solver.with_helpers(|solver, is_helper| {
        let mut worker = T::Worker::default();
        let take = |agenda: &mut UntestedSpans| {
            let stretch = agenda.take(&incumbent.upper_set(), |segments, index| method.stretch(segments, index));
            Ok(stretch.map_or(Next::Wait, Next::Task))
        };
        let has_tested = queue.work(&budget, take, |stretch| {
            let result = match solver.within(&for_a_turn(), |solver| method.test(&mut worker, solver, &stretch)) {
                Err(Abort::Stopped) if turn.is_some() && !budget.is_spent() => Ok(false),
                result => result,
            };
            if result != Ok(true) {
                queue.lock().reopen(span_of(&stretch));
            }
            result.map(drop)
        });
        method.confirm(worker, solver).unwrap_or_else(|abort| queue.end(abort));
        if is_helper && has_tested {
            solver.confirm(&incumbent.ends).unwrap_or_else(|abort| queue.end(abort));
        }
    });
    let (agenda, abort) = queue.finish();
    *spans = agenda.into_spans();
    match abort {
        Some(abort) => Err(abort),
        None if !spans.is_empty() && budget.is_spent() => Err(Abort::Stopped),
        None => Ok(()),
    }
}
