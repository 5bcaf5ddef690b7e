//! Edges and proven spans, into a checkpoint and out of it.

use std::sync::Arc;

use super::{BandBounds, OpenSpan, ProgressMeter};
use crate::engine::Run;
use crate::geometry::plane::{Edge, UpperBoundSet};
use crate::instance::{Point, Tolerances};
use crate::settings::Kind;

/// Records that the upper bound set is the front over a span, and that no missing point left of it is below its bound.
pub(crate) fn keep_proof(run: &Run<'_>, upper_set: &UpperBoundSet, tolerances: &Tolerances, span: OpenSpan) {
    let cells = upper_set.cells_between(span.low, span.high + 2.0 * tolerances.gain[0]);
    let words = [span.low, span.high, span.lower_bound].map(f64::to_bits);
    run.journal.write(Kind::Edges, words, cells.flat_map(|(cell, _)| &cell.edge.points));
}

pub(crate) fn keep_edges(run: &Run<'_>, edges: &[Edge]) {
    if !edges.is_empty() {
        run.journal.write(Kind::Edges, [], edges.iter().flat_map(|edge| &edge.points));
    }
}

fn edges_of(points: &[Arc<Point>]) -> impl Iterator<Item = Edge> {
    let pairs = points.chunks_exact(2).filter(|pair| pair[0].assignment == pair[1].assignment);
    pairs.map(|pair| Edge::between(&pair[0], &pair[1]))
}

/// All that earlier runs found.
pub(crate) fn recalled_edges(run: &Run<'_>) -> Vec<Edge> {
    run.journal
        .recall(Kind::Edges, run.instance)
        .flat_map(|(_, points)| edges_of(&points).collect::<Vec<_>>())
        .collect()
}

/// Adds what earlier runs found, and takes what they proved out of the open spans.
pub(crate) fn resume(run: &Run<'_>, bounds: &mut BandBounds, meter: &ProgressMeter<'_>) {
    let mut proven: Vec<OpenSpan> = Vec::new();
    for (record, points) in run.journal.recall(Kind::Edges, run.instance) {
        edges_of(&points).for_each(|edge| _ = bounds.upper_set.insert(&edge));
        if let [low, high, lower_bound] = record.numbers()[..] {
            proven.extend((low <= high).then_some(OpenSpan { low, high, lower_bound }));
        }
    }
    if proven.is_empty() {
        return;
    }
    proven.sort_by(|a, b| a.low.total_cmp(&b.low));
    let width = |open_spans: &[OpenSpan]| open_spans.iter().map(|span| span.high - span.low).sum::<f64>();
    let before = width(&bounds.open_spans);
    bounds.open_spans = bounds.open_spans.iter().flat_map(|&span| less(span, &proven)).collect();
    let unproven = bounds.open_spans.iter().map(|span| bounds.upper_set.cells_between(span.low, span.high).count());
    meter.advance(before - width(&bounds.open_spans), bounds.upper_set.len().saturating_sub(unproven.sum()));
    tracing::info!(spans = proven.len(), open_spans = bounds.open_spans.len(), "resumed from the checkpoint");
}

/// The spans rise by their left ends, and hold both their ends.
fn less(open_span: OpenSpan, proven: &[OpenSpan]) -> Vec<OpenSpan> {
    let mut parts = Vec::new();
    let mut low = open_span.low;
    let mut is_low_proven = false;
    for span in proven.iter().filter(|span| span.high >= open_span.low && span.low <= open_span.high) {
        if span.low > low {
            parts.push(OpenSpan { low, high: span.low, lower_bound: open_span.lower_bound.max(span.lower_bound) });
        }
        low = low.max(span.high);
        is_low_proven = true;
    }
    parts.extend((low < open_span.high || !is_low_proven).then_some(OpenSpan { low, ..open_span }));
    parts
}
