//! From the stored form to a front, with a check that its parts fit each other.

use std::collections::HashSet;
use std::io::Read;

use nondom_core::{
    Axis, Content, ConvexHull, DistinctPlans, Front, HalfSpace, KeptBasis, Level, MissedRow, ModelSource, Optimum,
    Piece, Sense, Shard, ShardPart, Solution, Space, Stats, Status, StopCause, Support, Vertex, Within,
};

use super::schema::{self, Interval, StoppedBy};
use crate::error::{Fault, ReadError, quoted};
use crate::limits::LARGEST_RESULT;
use crate::result::values::List;
use crate::text::text_stream;

/// Reads a result that this or an earlier release wrote. Errors cite `name`.
pub fn read_json(bytes: &[u8], name: &str) -> Result<Front, ReadError> {
    read_json_from(bytes, LARGEST_RESULT, name)
}

/// The same from at most `limit` bytes of a stream, which it never holds whole.
pub fn read_json_from(stream: impl Read, limit: u64, name: &str) -> Result<Front, ReadError> {
    let fault = |error: serde_json::Error| match error.is_io() {
        true => Fault::whole(std::io::Error::from(error).to_string()),
        false => Fault::at(error.line(), format!("not a nondom result: {error}")),
    };
    let text = text_stream(stream, limit).map_err(|error| Fault::whole(error.to_string()));
    text.and_then(|text| front(serde_json::from_reader(text).map_err(fault)?)).map_err(|fault| fault.in_file(name))
}

fn front(mut stored: schema::Front<'_>) -> Result<Front, Fault> {
    let objectives = stored.objectives.iter().map(axis).collect::<Result<_, _>>()?;
    let mut front = Front::new(status(&stored.status)?, objectives);
    front.content = content(&mut stored)?;
    front.variables = stored.variables.into_owned();
    front.solutions = stored.solutions.into_vec(&mut front.variables);
    let integers: HashSet<&str> = stored.integers.iter().map(|name| &**name).collect();
    front.integers = (0..front.variables.len()).filter(|&index| integers.contains(&*front.variables[index])).collect();
    let basis = |own: schema::Basis<'_>| KeptBasis::new(own.z, own.price.unwrap_or(f64::INFINITY), own.changes.into());
    front.bases = stored.bases.into_iter().map(basis).collect();
    for index in stored.integers_only {
        let lacking = || Fault::whole(format!("`integers_only` names solution {index}, which it lacks"));
        let solution = front.solutions.get_mut(index).ok_or_else(lacking)?;
        *solution = Solution::of_integers(solution.nonzeros());
    }
    front.tracked = stored.tracked.into_owned();
    let pieces = stored.pieces.into_vec().into_iter().enumerate();
    front.pieces = pieces.map(|(index, own)| piece(index, own, &mut front)).collect::<Result<_, _>>()?;
    if matches!(&front.content, Content::ExtremePoints(hull) if !fits(hull, &front)) {
        return Err(Fault::whole("the facets and supports do not fit the pieces and the objectives"));
    }
    if matches!(&front.content, Content::DistinctPlans(plans) if plans.distances.len() != front.pieces.len()) {
        return Err(Fault::whole("`distances` needs a number for each piece"));
    }
    if stored.lower_bound.iter().flatten().any(|z| z.len() != front.objectives.len()) {
        return Err(Fault::whole("a point of `lower_bound` lacks an objective's value"));
    }
    front.lower_bound = stored.lower_bound.into_owned();
    front.gap = stored.gap;
    let count = front.objectives.len();
    if stored.absolute_gap.as_ref().is_some_and(|gap| gap.len() != count || gap.iter().any(|&own| own < 0.0)) {
        return Err(Fault::whole("`absolute_gap` needs a number, 0 or more, for each objective"));
    }
    front.absolute_gap = stored.absolute_gap;
    front.excluded = stored.excluded.map(List::into_vec).unwrap_or_default().into_iter().map(region).collect();
    if front.excluded.iter().any(|sides| sides.is_empty() || sides.iter().any(|side| side.a.len() != count)) {
        return Err(Fault::whole("a region of `excluded` lacks a half-space, or a coefficient for each objective"));
    }
    front.has_general_constraints = stored.has_general_constraints;
    front.shard = stored.shard.map(|own| shard(own, &front.objectives)).transpose()?;
    front.stop_cause = stored.stopped_by.map(|word| stop_cause(word, stored.failure));
    front.unbounded_objective = index_of(stored.unbounded_objective, &front.objectives);
    front.fingerprint = stored.fingerprint.unwrap_or_default();
    front.tolerance = stored.tolerance.unwrap_or(front.tolerance);
    front.feasibility_tolerance = stored.feasibility_tolerance.unwrap_or(front.feasibility_tolerance);
    front.missed_rows = stored.missed_rows.into_iter().map(|own| MissedRow::new(own.row, own.amount)).collect();
    front.program_version = stored.program_version.unwrap_or_default();
    front.stats = stats(stored.stats);
    Ok(front)
}

fn unknown(what: &str, word: &str) -> Fault {
    Fault::whole(format!("{} is not a {what}", quoted(word)))
}

fn status(word: &str) -> Result<Status, Fault> {
    let all = [Status::Complete, Status::Partial, Status::Infeasible, Status::Unbounded];
    all.into_iter().find(|status| status.name() == word).ok_or_else(|| unknown("status", word))
}

fn sense(word: &str) -> Result<Sense, Fault> {
    [Sense::Min, Sense::Max].into_iter().find(|sense| sense.to_string() == word).ok_or_else(|| unknown("sense", word))
}

fn stop_cause(word: String, failure: Option<String>) -> StopCause {
    match word.parse().unwrap_or(StoppedBy::Failure) {
        StoppedBy::TimeLimit => StopCause::TimeLimit,
        StoppedBy::Interrupt => StopCause::Interrupted,
        StoppedBy::SolverLimit => StopCause::SolverLimit,
        StoppedBy::Gap => StopCause::Gap,
        StoppedBy::Points => StopCause::Points,
        StoppedBy::InexactAlgorithm => StopCause::Inexact,
        StoppedBy::Failure => StopCause::Failed(failure.unwrap_or(word)),
    }
}

fn ends((lower, upper): Interval) -> (f64, f64) {
    (lower.unwrap_or(f64::NEG_INFINITY), upper.unwrap_or(f64::INFINITY))
}

fn index_of(name: Option<String>, objectives: &[Axis]) -> Option<usize> {
    name.and_then(|name| objectives.iter().position(|axis| axis.name == name))
}

fn axis(stored: &schema::Objective) -> Result<Axis, Fault> {
    let mut axis = Axis::new(&stored.name, sense(&stored.sense)?);
    axis.range = ends(stored.range.unwrap_or_default());
    if let Some(own) = &stored.within {
        if own.amount < 0.0 || own.share < 0.0 {
            return Err(Fault::whole(format!("`within` of {} has a negative amount or share", quoted(&stored.name))));
        }
        let within = axis.within.insert(Within::new(own.amount, own.share));
        (within.best, within.proven) = (own.best, own.proven);
    }
    Ok(axis)
}

/// Takes the fields that only some questions have.
fn content(stored: &mut schema::Front<'_>) -> Result<Content, Fault> {
    let count = stored.objectives.len();
    match stored.content.unwrap_or(schema::Content::Front) {
        schema::Content::Front => Ok(Content::Front),
        schema::Content::IdealAndNadir => Ok(Content::IdealAndNadir),
        schema::Content::Optimum => {
            let own = stored.optimum.take().filter(|own| own.weights.len() == count);
            let own = own.ok_or_else(|| Fault::whole("`optimum` lacks a weight for each objective"))?;
            let mut optimum = Optimum::new(own.weights);
            (optimum.lower, optimum.upper) = ends((own.lower, own.upper));
            optimum.attained = own.attained;
            Ok(Content::Optimum(optimum))
        }
        schema::Content::Lexicographic => {
            let order = stored.order.take().unwrap_or_default();
            if order.iter().any(|level| level.weights.len() != count) {
                return Err(Fault::whole("a level of `order` lacks a weight for each objective"));
            }
            let levels = order.into_iter().map(|own| Level::new(own.weights, own.amount, own.share));
            Ok(Content::Lexicographic(levels.collect()))
        }
        schema::Content::ExtremePoints => {
            let supports = stored.supports.take().map(List::into_vec).unwrap_or_default();
            let mut hull = ConvexHull::default();
            hull.epsilon = stored.epsilon.unwrap_or(0.0);
            hull.error = stored.error.unwrap_or(1.0);
            hull.facets = facets(stored);
            hull.supports = supports.into_iter().map(|own| Support::new(own.weights, own.facets)).collect();
            Ok(Content::ExtremePoints(hull))
        }
        schema::Content::Alternatives => {
            let mut space = Space::default();
            space.ranges = stored.ranges.take().into_iter().flatten().map(ends).collect();
            space.is_reachable = stored.reachable.unwrap_or(false);
            space.facets = facets(stored);
            if count < 2 || space.ranges.len() != count - 1 || space.facets.iter().any(|own| own.a.len() != count) {
                return Err(Fault::whole("`ranges` and `facets` do not fit the quantities"));
            }
            Ok(Content::Alternatives(space))
        }
        schema::Content::DistinctPlans => {
            let mut plans = DistinctPlans::default();
            plans.distances = stored.distances.take().unwrap_or_default();
            plans.is_all = stored.all.unwrap_or(false);
            Ok(Content::DistinctPlans(plans))
        }
    }
}

fn facets(stored: &mut schema::Front<'_>) -> Vec<HalfSpace> {
    let facets = stored.facets.take().map(List::into_vec).unwrap_or_default();
    facets.into_iter().map(|facet| HalfSpace::new(facet.a, facet.b, false)).collect()
}

fn fits(hull: &ConvexHull, front: &Front) -> bool {
    let count = front.objectives.len();
    let is_sound = |own: &Support| own.weights.len() == count && own.facets.iter().all(|&at| at < hull.facets.len());
    hull.supports.len() == front.pieces.len()
        && hull.supports.iter().all(is_sound)
        && hull.facets.iter().all(|facet| facet.a.len() == count)
}

/// It gives the solutions of its vertices their tracked values.
fn piece(index: usize, stored: schema::Piece, front: &mut Front) -> Result<Piece, Fault> {
    let count = front.objectives.len();
    let is_sound = |vertex: &schema::Vertex| vertex.z.len() == count && vertex.solution < front.solutions.len();
    if stored.vertices.is_empty()
        || !stored.vertices.iter().all(is_sound)
        || stored.minus.iter().flatten().any(|side| side.a.len() != count)
    {
        return Err(Fault::whole(format!("piece {index} lacks a vertex, an objective's value or a solution")));
    }
    for vertex in stored.vertices.iter().filter(|vertex| !(vertex.tracked.is_empty() && front.tracked.is_empty())) {
        if vertex.tracked.len() != front.tracked.len() {
            return Err(Fault::whole(format!("a vertex of piece {index} needs a value for each name in `tracked`")));
        }
        let solution = &mut front.solutions[vertex.solution];
        *solution = std::mem::take(solution).with_tracked(vertex.tracked.iter().map(|own| own.0).collect::<Vec<f64>>());
    }
    let vertex = |own: schema::Vertex| Vertex::new(own.z.into_iter().map(|z| z.0).collect(), own.open, own.solution);
    let proven = stored.proven.unwrap_or(front.status == Status::Complete);
    let mut piece = Piece::new(stored.vertices.into_iter().map(vertex).collect(), proven);
    piece.minus = stored.minus.into_iter().map(region).collect();
    piece.middles = stored.middle.into_iter().chain(stored.middles).collect();
    let fits = |middle: &Vec<f64>| middle.len() == front.objectives.len();
    if !piece.middles.is_empty() && (piece.middles.len() != piece.pairs().count() || !piece.middles.iter().all(fits)) {
        return Err(Fault::whole(format!(
            "piece {index} needs a middle for each pair of vertices, with every objective"
        )));
    }
    Ok(piece)
}

fn region(sides: Vec<schema::HalfSpace>) -> Vec<HalfSpace> {
    sides.into_iter().map(|side| HalfSpace::new(side.a, side.b, side.strict)).collect()
}

fn shard(stored: schema::Shard, objectives: &[Axis]) -> Result<ShardPart, Fault> {
    let shard = Shard::new(stored.index, stored.count).map_err(|error| Fault::whole(error.to_string()))?;
    let (lower, upper) = ends(stored.span.unwrap_or_default());
    let mut part = ShardPart::new(shard, index_of(stored.objective, objectives).map(|axis| (axis, lower, upper)));
    part.source = stored.model.map(model_source).transpose()?;
    Ok(part)
}

fn model_source(stored: schema::ModelSource) -> Result<ModelSource, Fault> {
    let mut source = ModelSource::default();
    source.file = stored.file.into();
    source.format = stored.format;
    for objective in stored.objectives {
        source.objectives.push((objective.name, sense(&objective.sense)?));
    }
    source.senses = stored.senses.iter().map(|word| sense(word)).collect::<Result<_, _>>()?;
    Ok(source)
}

fn stats(stored: schema::Stats) -> Stats {
    let mut stats = Stats::default();
    stats.backend = stored.backend;
    stats.algorithm = stored.algorithm;
    stats.milp_solves = stored.milp_solves;
    stats.lp_solves = stored.lp_solves;
    stats.segment_tests = stored.segment_tests;
    stats.slice_fronts = stored.slice_fronts;
    stats.nodes = stored.nodes;
    stats.pivots = stored.pivots;
    stats.corrections = stored.corrections;
    stats.milp_seconds = stored.milp_seconds.0;
    stats.lp_seconds = stored.lp_seconds.0;
    stats.seconds = stored.seconds.0;
    stats
}
