//! The spans of x that are neither proven nor under test.

use std::ops::Range;

use crate::engine::Agenda;
use crate::geometry::plane::{CutoffSegment, UpperBoundSet, lay_cutoff};
use crate::instance::Tolerances;
use crate::methods::biobjective::Spans;
use crate::oracle::Limits;

pub(super) struct UntestedSpans {
    /// Where each span started.
    starts: Vec<f64>,
    tolerances: Tolerances,
    /// From left to right. Spans that touch are joined, so that a replaced segment leaves no cuts behind.
    untested: Spans,
    /// No test begins once these are reached.
    turn: Limits,
    /// Places to test before any other, the last one first.
    pub urgent: Vec<f64>,
}

impl Agenda for UntestedSpans {
    fn has_tasks(&self) -> bool {
        !self.turn.are_reached() && !self.untested.is_empty()
    }
}

impl UntestedSpans {
    pub fn new(spans: Spans, tolerances: Tolerances, turn: Limits) -> Self {
        let starts = spans.iter().map(|span| span.0).collect();
        Self { starts, tolerances, untested: spans, turn, urgent: Vec::new() }
    }

    /// The stretch in the middle of the widest untested span: a run that ends early has then seen the whole range.
    /// `around` gives the stretch that holds a segment.
    pub fn take(
        &mut self,
        upper_set: &UpperBoundSet,
        around: impl Fn(&[CutoffSegment], usize) -> Range<usize>,
    ) -> Option<Vec<CutoffSegment>> {
        let mut segments = Vec::new();
        loop {
            let (index, x) = self.next_place()?;
            let (low, high) = self.untested[index];
            lay_cutoff(&mut segments, upper_set, (low, high), self.tolerances.gain);
            let stretch = &segments[around(&segments, segments.iter().position(|segment| segment.to >= x)?)];
            let (from, to) = span_of(stretch);
            let is_sliver = |from: f64, to: f64| to - from <= self.tolerances.noise[0];
            let rest = [(low, from), (to, high)].into_iter().filter(|&(from, to)| !is_sliver(from, to));
            self.untested.splice(index..=index, rest);
            // Each test reaches past its right end, far enough to cover a sliver there.
            if !is_sliver(from, to) || self.starts.contains(&from) {
                return Some(stretch.to_vec());
            }
        }
    }

    /// An untested span's index, and an x in it.
    fn next_place(&mut self) -> Option<(usize, f64)> {
        while let Some(x) = self.urgent.pop() {
            if let Some(index) = self.untested.iter().position(|span| (span.0..=span.1).contains(&x)) {
                return Some((index, x));
            }
        }
        let spans = self.untested.iter().enumerate();
        let (index, widest) = spans.max_by(|(_, a), (_, b)| (a.1 - a.0).total_cmp(&(b.1 - b.0)))?;
        Some((index, f64::midpoint(widest.0, widest.1)))
    }

    /// Takes back the span of a test that did not prove it.
    pub fn reopen(&mut self, (from, to): (f64, f64)) {
        self.untested.insert(self.untested.partition_point(|span| span.0 < from), (from, to));
        self.untested.dedup_by(|later, kept| {
            let touch = later.0 - kept.1 <= self.tolerances.noise[0];
            if touch {
                kept.1 = kept.1.max(later.1);
            }
            touch
        });
    }

    /// What is not proven, once every test has ended.
    pub fn into_spans(self) -> Spans {
        self.untested
    }
}

/// The least and greatest x of a stretch, which is not empty.
pub(crate) fn span_of(stretch: &[CutoffSegment]) -> (f64, f64) {
    (stretch[0].from, stretch[stretch.len() - 1].to)
}
