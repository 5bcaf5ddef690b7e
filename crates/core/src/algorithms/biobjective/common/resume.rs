//! Edges and proven spans, into a checkpoint and out of it.

use std::sync::Arc;

use super::{Findings, Hole, ProgressMeter};
use crate::engine::Run;
use crate::geometry::plane::{Edge, Envelope};
use crate::instance::{Point, Tolerances};
use crate::settings::Kind;

/// Records that the envelope is the front over a span, and that no missing point left of it is below its `floor`.
pub(crate) fn keep_proof(run: &Run<'_>, envelope: &Envelope, tolerances: &Tolerances, span: Hole) {
    let cells = envelope.cells_between(span.low, span.high + 2.0 * tolerances.gain[0]);
    let words = [span.low, span.high, span.floor].map(f64::to_bits);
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

/// Adds what earlier runs found, and takes what they proved out of the holes.
pub(crate) fn resume(run: &Run<'_>, findings: &mut Findings, meter: &ProgressMeter<'_>) {
    let mut proven: Vec<Hole> = Vec::new();
    for (record, points) in run.journal.recall(Kind::Edges, run.instance) {
        edges_of(&points).for_each(|edge| _ = findings.envelope.insert(&edge));
        if let [low, high, floor] = record.numbers()[..] {
            proven.extend((low <= high).then_some(Hole { low, high, floor }));
        }
    }
    if proven.is_empty() {
        return;
    }
    proven.sort_by(|a, b| a.low.total_cmp(&b.low));
    let width = |holes: &[Hole]| holes.iter().map(|hole| hole.high - hole.low).sum::<f64>();
    let before = width(&findings.holes);
    findings.holes = findings.holes.iter().flat_map(|&hole| less(hole, &proven)).collect();
    let unproven = findings.holes.iter().map(|hole| findings.envelope.cells_between(hole.low, hole.high).count());
    meter.advance(before - width(&findings.holes), findings.envelope.len().saturating_sub(unproven.sum()));
    tracing::info!(spans = proven.len(), holes = findings.holes.len(), "resumed from the checkpoint");
}

/// The spans rise by their left ends, and hold both their ends.
fn less(hole: Hole, proven: &[Hole]) -> Vec<Hole> {
    let mut parts = Vec::new();
    let mut low = hole.low;
    let mut is_low_proven = false;
    for span in proven.iter().filter(|span| span.high >= hole.low && span.low <= hole.high) {
        if span.low > low {
            parts.push(Hole { low, high: span.low, floor: hole.floor.max(span.floor) });
        }
        low = low.max(span.high);
        is_low_proven = true;
    }
    parts.extend((low < hole.high || !is_low_proven).then_some(Hole { low, ..hole }));
    parts
}
