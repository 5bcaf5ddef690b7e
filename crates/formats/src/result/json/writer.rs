//! From a front to its stored form.

use std::io::{self, Write};

use nondom_core::{
    Axis, Content, Front, HalfSpace, KeptBasis, ModelSource, Piece, Settings, ShardPart, Stats, Status, StopCause,
};

use super::schema::{self, FORMAT, StoppedBy, VERSION};
use super::solutions::Solutions;
use crate::result::layout::write_lines;
use crate::result::values::{List, Number, tracked_at};

/// Writes the whole result. [`read_json`](crate::read_json) gives it back exactly.
pub fn write_json(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    let mut stored = without_content(front);
    add_content(&mut stored, &front.content);
    write_lines(&stored, out)
}

/// The value of `stopped_by` in a JSON result.
pub fn stop_word(cause: &StopCause) -> &'static str {
    stopped_by(cause).into()
}

fn stopped_by(cause: &StopCause) -> StoppedBy {
    match cause {
        StopCause::TimeLimit => StoppedBy::TimeLimit,
        StopCause::Interrupted => StoppedBy::Interrupt,
        StopCause::SolverLimit => StoppedBy::SolverLimit,
        StopCause::Gap => StoppedBy::Gap,
        StopCause::Points => StoppedBy::Points,
        StopCause::Inexact => StoppedBy::InexactAlgorithm,
        _ => StoppedBy::Failure,
    }
}

fn without_content(front: &Front) -> schema::Front<'_> {
    let cause = front.stop_cause.as_ref();
    let unbounded = front.unbounded_objective.and_then(|index| front.objectives.get(index));
    let missed_rows = front.missed_rows.iter();
    schema::Front {
        format: FORMAT.into(),
        version: if front.is_curved() || front.content.is_near_optimal() {
            VERSION
        } else {
            schema::VERSION_OF_A_FLAT_FRONT
        },
        status: front.status.name().into(),
        content: None,
        optimum: None,
        order: None,
        epsilon: None,
        error: None,
        ranges: None,
        reachable: None,
        distances: None,
        all: None,
        shard: front.shard.as_ref().map(|part| shard(part, &front.objectives)),
        gap: front.gap,
        absolute_gap: front.absolute_gap.clone(),
        stopped_by: cause.map(|cause| stop_word(cause).into()),
        failure: cause.filter(|cause| stopped_by(cause) == StoppedBy::Failure).map(StopCause::to_string),
        unbounded_objective: unbounded.map(|axis| axis.name.clone()),
        fingerprint: Some(front.fingerprint.clone()),
        tolerance: Some(front.tolerance),
        program_version: Some(front.program_version.clone()),
        feasibility_tolerance: Some(front.feasibility_tolerance)
            .filter(|&tolerance| tolerance != Settings::DEFAULT_FEASIBILITY_TOLERANCE),
        has_general_constraints: front.has_general_constraints,
        missed_rows: missed_rows.map(|own| schema::MissedRow { row: own.row.clone(), amount: own.amount }).collect(),
        objectives: front.objectives.iter().map(objective).collect(),
        tracked: front.tracked.as_slice().into(),
        pieces: List::of(&front.pieces, |own| piece(own, front)),
        lower_bound: front.lower_bound.as_slice().into(),
        excluded: (!front.excluded.is_empty()).then(|| List::of(&front.excluded, |own| region(own))),
        facets: None,
        supports: None,
        solutions: Solutions::Of(front),
        integers_only: (0..front.solutions.len()).filter(|&index| !front.solutions[index].is_whole()).collect(),
        bases: front.bases.iter().map(basis).collect(),
        variables: front.variables.as_slice().into(),
        integers: front.integers.iter().map(|&index| front.variables[index].as_str().into()).collect(),
        stats: stats(&front.stats),
    }
}

fn add_content<'a>(stored: &mut schema::Front<'a>, content: &'a Content) {
    match content {
        Content::Optimum(optimum) => {
            stored.content = Some(schema::Content::Optimum);
            stored.optimum = Some(schema::Optimum {
                weights: optimum.weights.clone(),
                lower: Some(optimum.lower),
                upper: Some(optimum.upper),
                attained: optimum.attained,
            });
        }
        Content::Lexicographic(levels) => {
            let order = levels.iter().map(|own| schema::Level {
                weights: own.weights.clone(),
                amount: own.amount,
                share: own.share,
            });
            stored.content = Some(schema::Content::Lexicographic);
            stored.order = Some(order.collect());
        }
        Content::IdealAndNadir => stored.content = Some(schema::Content::IdealAndNadir),
        Content::ExtremePoints(hull) => {
            stored.content = Some(schema::Content::ExtremePoints);
            stored.epsilon = Some(hull.epsilon);
            stored.error = Some(hull.error);
            stored.facets = Some(List::of(&hull.facets, facet));
            stored.supports = Some(List::of(&hull.supports, |support| schema::Support {
                weights: support.weights.clone(),
                facets: support.facets.clone(),
            }));
        }
        Content::Alternatives(space) => {
            stored.content = Some(schema::Content::Alternatives);
            stored.ranges = Some(space.ranges.iter().map(|&(least, most)| (Some(least), Some(most))).collect());
            stored.reachable = Some(space.is_reachable);
            stored.facets = Some(List::of(&space.facets, facet));
        }
        Content::DistinctPlans(plans) => {
            stored.content = Some(schema::Content::DistinctPlans);
            stored.distances = Some(plans.distances.clone());
            stored.all = Some(plans.is_all);
        }
        _ => {}
    }
}

fn facet(side: &HalfSpace) -> schema::Facet {
    schema::Facet { a: side.a.clone(), b: side.b }
}

fn basis(KeptBasis { z, price, changes, .. }: &KeptBasis) -> schema::Basis<'_> {
    schema::Basis { z: *z, price: Some(*price), changes: changes.into() }
}

fn objective(axis: &Axis) -> schema::Objective {
    let (lower, upper) = axis.range;
    let range = (lower.is_finite() || upper.is_finite()).then_some((Some(lower), Some(upper)));
    let within = axis.within.map(|own| schema::Within {
        amount: own.amount,
        share: own.share,
        best: own.best,
        proven: own.proven,
    });
    schema::Objective { name: axis.name.clone(), sense: axis.sense.to_string(), range, within }
}

fn piece(piece: &Piece, front: &Front) -> schema::Piece {
    let vertices = piece.vertices.iter().map(|vertex| schema::Vertex {
        z: vertex.z.iter().copied().map(Number).collect(),
        open: vertex.open,
        solution: vertex.solution,
        tracked: tracked_at(front, vertex).iter().copied().map(Number).collect(),
    });
    let (middle, middles) = match &piece.middles[..] {
        [only] => (Some(only.clone()), Vec::new()),
        all => (None, all.into()),
    };
    schema::Piece {
        middle,
        middles,
        vertices: vertices.collect(),
        minus: piece.minus.iter().map(|own| region(own)).collect(),
        proven: (front.status == Status::Partial).then_some(piece.proven),
    }
}

fn region(sides: &[HalfSpace]) -> Vec<schema::HalfSpace> {
    sides.iter().map(|side| schema::HalfSpace { a: side.a.clone(), b: side.b, strict: side.strict }).collect()
}

fn shard(part: &ShardPart, objectives: &[Axis]) -> schema::Shard {
    schema::Shard {
        index: part.shard.index(),
        count: part.shard.count(),
        objective: part.span.map(|(axis, ..)| objectives[axis].name.clone()),
        span: part.span.map(|(_, lower, upper)| (Some(lower), Some(upper))),
        model: part.source.as_ref().map(model_source),
    }
}

fn model_source(source: &ModelSource) -> schema::ModelSource {
    schema::ModelSource {
        file: source.file.to_string_lossy().into(),
        format: source.format.clone(),
        objectives: source.objectives.iter().map(|(name, sense)| objective(&Axis::new(name, *sense))).collect(),
        senses: source.senses.iter().map(ToString::to_string).collect(),
    }
}

fn stats(stats: &Stats) -> schema::Stats {
    schema::Stats {
        backend: stats.backend.clone(),
        algorithm: stats.algorithm.clone(),
        milp_solves: stats.milp_solves,
        lp_solves: stats.lp_solves,
        segment_tests: stats.segment_tests,
        slice_fronts: stats.slice_fronts,
        nodes: stats.nodes,
        pivots: stats.pivots,
        corrections: stats.corrections,
        milp_seconds: Number(stats.milp_seconds),
        lp_seconds: Number(stats.lp_seconds),
        seconds: Number(stats.seconds),
    }
}
