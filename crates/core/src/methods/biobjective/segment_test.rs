//! The segment test: slice fronts from linear programs, and one MILP for each segment.
//!
//! Problem class: bi-objective MILPs. The known slices give an incumbent front, whose level gaps are the paper's
//! artificial segments. For a segment `y = a + b x` from x₁ to x₂, the test is
//!
//! ```text
//! Δ = max { a + b x - y(v) : x₁ <= x <= x₂, x(v) <= x, v feasible }
//! ```
//!
//! Either Δ is 0, which proves the segment, or the slice of v improves the incumbent front.
//!
//! Reference: a paper on the Pareto fronts of bi-objective MILPs, with an application to assembly line balancing and
//! sequencing. We have its text without a title page, and could not confirm its authors or venue.

use std::ops::Range;

use super::span_tests::{SpanTest, test_spans};
use super::{Incumbent, Spans};
use crate::engine::Abort;
use crate::engine::solver::Solver;
use crate::geometry::plane::CutoffSegment;

pub(super) fn segment_test(incumbent: &Incumbent<'_>, solver: &mut Solver<'_>, spans: &mut Spans) -> Result<(), Abort> {
    incumbent.add_slices_at_ends(solver, spans)?;
    test_spans((&SegmentTest(incumbent), incumbent), solver, spans, None)
}

struct SegmentTest<'i, 'a>(&'i Incumbent<'a>);

impl SpanTest for SegmentTest<'_, '_> {
    type Worker = ();

    fn stretch(&self, _: &[CutoffSegment], index: usize) -> Range<usize> {
        index..index + 1
    }

    fn test(&self, (): &mut (), solver: &mut Solver<'_>, stretch: &[CutoffSegment]) -> Result<bool, Abort> {
        self.0.test(solver, stretch[0]).inspect(|&is_clear| {
            if is_clear {
                self.0.prove(stretch[0], 1);
            }
        })
    }

    fn confirm(&self, (): (), _: &mut Solver<'_>) -> Result<(), Abort> {
        Ok(())
    }
}
