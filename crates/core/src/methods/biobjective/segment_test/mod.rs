//! The segment test: slice fronts from linear programs, and one MILP for each segment.
//!
//! Problem class: bi-objective MILPs. The known slices give an incumbent front, whose level gaps are the paper's
//! artificial segments. For a segment `y = a + b x` from x₁ to x₂, the test is
//!
//! ```text
//! Δ = max { a + b x - y(v) : x₁ <= x <= x₂, x(v) <= x, v feasible }
//! ```
//!
//! Either Δ is 0, which proves the segment, or the slice of v improves the incumbent front. Threads test different
//! segments at once.
//!
//! Reference: a paper on the Pareto fronts of bi-objective MILPs, with an application to assembly line balancing and
//! sequencing. We have its text without a title page, and could not confirm its authors or venue.

mod agenda;

use std::time::Duration;

use super::{Incumbent, Spans};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Next, WorkQueue};
use crate::geometry::plane::CutoffSegment;
use agenda::UntestedSpans;

/// With a `turn`, no test begins after that time or takes longer.
pub(crate) fn segment_test(
    incumbent: &Incumbent<'_>,
    solver: &mut Solver<'_>,
    spans: &mut Spans,
    turn: Option<Duration>,
) -> Result<(), Abort> {
    incumbent.add_slices_at_ends(solver, spans)?;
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
        let take = |agenda: &mut UntestedSpans| Ok(agenda.take(&incumbent.upper_set()).map_or(Next::Wait, Next::Task));
        let has_tested = queue.work(&budget, take, |segment| {
            let result = match solver.within(&for_a_turn(), |solver| incumbent.test(solver, segment)) {
                Err(Abort::Stopped) if turn.is_some() && !budget.is_spent() => Ok(false),
                result => result,
            };
            let is_proven = result == Ok(true);
            queue.lock().close(segment, is_proven);
            if is_proven {
                incumbent.prove(segment, 1);
            }
            result.map(drop)
        });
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
