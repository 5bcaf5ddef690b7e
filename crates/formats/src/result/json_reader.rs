//! Reads a stored front. Fields that it does not know are passed over, so a version may gain some.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use nondom_core::{
    Axis, Content, ConvexHull, Front, HalfSpace, Level, MissedRow, ModelSource, Optimum, Piece, Sense, Shard,
    ShardPart, Solution, Status, StopCause, Support, Vertex,
};
use serde::Deserialize;

use super::{FORMAT, VERSION};
use crate::error::{Fault, ReadError, quoted};
use crate::limits::{LARGEST_MODEL, LARGEST_RESULT, check_nesting, check_size};
use crate::text::{decode, unpack};

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u32>,
}

#[derive(Deserialize)]
struct Stored<'a> {
    status: String,
    content: Option<String>,
    optimum: Option<StoredOptimum>,
    #[serde(default)]
    order: Vec<StoredLevel>,
    epsilon: Option<f64>,
    error: Option<f64>,
    #[serde(default)]
    facets: Vec<StoredSide>,
    #[serde(default)]
    supports: Vec<StoredSupport>,
    gap: Option<f64>,
    #[serde(default)]
    lower_bound: Vec<Vec<Vec<f64>>>,
    stopped_by: Option<String>,
    failure: Option<String>,
    unbounded_objective: Option<String>,
    fingerprint: Option<String>,
    tolerance: Option<f64>,
    feasibility_tolerance: Option<f64>,
    #[serde(default)]
    missed_rows: Vec<StoredMiss>,
    program_version: Option<String>,
    objectives: Vec<StoredAxis>,
    pieces: Vec<StoredPiece>,
    #[serde(borrow)]
    solutions: Vec<BTreeMap<Name<'a>, f64>>,
    #[serde(default)]
    integers_only: Vec<usize>,
    #[serde(default)]
    variables: Vec<String>,
    #[serde(default)]
    integers: Vec<String>,
    #[serde(default)]
    has_general_constraints: bool,
    shard: Option<StoredShard>,
    #[serde(default)]
    stats: StoredStats,
}

#[derive(Deserialize)]
struct StoredMiss {
    row: String,
    amount: f64,
}

#[derive(Deserialize)]
struct StoredShard {
    index: u32,
    count: u32,
    objective: Option<String>,
    #[serde(default)]
    span: (Option<f64>, Option<f64>),
    model: Option<StoredSource>,
}

#[derive(Deserialize)]
struct StoredSource {
    file: String,
    format: Option<String>,
    objectives: Vec<StoredAxis>,
    senses: Vec<String>,
}

/// Borrowed from the text unless it holds an escape.
#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
struct StoredOptimum {
    weights: Vec<f64>,
    lower: Option<f64>,
    upper: Option<f64>,
    attained: bool,
}

#[derive(Deserialize)]
struct StoredLevel {
    weights: Vec<f64>,
    amount: f64,
    share: f64,
}

#[derive(Deserialize)]
struct StoredSide {
    a: Vec<f64>,
    b: f64,
    #[serde(default)]
    strict: bool,
}

#[derive(Deserialize)]
struct StoredSupport {
    weights: Vec<f64>,
    facets: Vec<usize>,
}

#[derive(Deserialize)]
struct StoredAxis {
    name: String,
    sense: String,
    #[serde(default)]
    range: (Option<f64>, Option<f64>),
}

#[derive(Deserialize)]
struct StoredPiece {
    vertices: Vec<StoredVertex>,
    #[serde(default)]
    minus: Vec<Vec<StoredSide>>,
    proven: Option<bool>,
}

#[derive(Deserialize)]
struct StoredVertex {
    z: Vec<f64>,
    open: bool,
    solution: usize,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct StoredStats {
    backend: String,
    algorithm: String,
    milp_solves: u64,
    lp_solves: u64,
    segment_tests: u64,
    slice_fronts: u64,
    nodes: u64,
    pivots: u64,
    corrections: u64,
    milp_seconds: f64,
    lp_seconds: f64,
    seconds: f64,
}

/// Reads a result that this or an earlier release wrote. Errors cite `name`.
pub fn read_json(bytes: &[u8], name: &str) -> Result<Front, ReadError> {
    let read = || {
        check_size(bytes, LARGEST_RESULT, "holds")?;
        let bytes = if bytes.starts_with(&[0x1f, 0x8b]) { unpack(bytes, LARGEST_MODEL)? } else { bytes.into() };
        let text = decode_keeping_names(&bytes)?;
        check_nesting(&text)?;
        let fault = |error: serde_json::Error| Fault::at(error.line(), format!("not a nondom result: {error}"));
        let header: Header = serde_json::from_str(&text).map_err(fault)?;
        match (header.format.as_deref(), header.version) {
            (Some(FORMAT), Some(1..=VERSION)) => serde_json::from_str::<Stored<'_>>(&text).map_err(fault)?.into_front(),
            (Some(FORMAT), Some(version)) => {
                Err(Fault::whole(format!("this release cannot read results of version {version}")))
            }
            _ => Err(Fault::whole(format!("not a nondom result: it lacks \"format\": \"{FORMAT}\" and a version"))),
        }
    };
    read().map_err(|fault| fault.in_file(name))
}

/// Models have their odd blanks and minus signs made plain, but a stored name must come back as it was.
fn decode_keeping_names(bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
    match str::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => Ok(Cow::Borrowed(text.trim_start_matches('\u{feff}'))),
        _ => decode(bytes, LARGEST_RESULT).map(Cow::Owned),
    }
}

fn unknown(what: &str, text: &str) -> Fault {
    Fault::whole(format!("{} is not a {what}", quoted(text)))
}

fn sense(word: &str) -> Result<Sense, Fault> {
    [Sense::Min, Sense::Max].into_iter().find(|sense| sense.to_string() == word).ok_or_else(|| unknown("sense", word))
}

impl StoredSource {
    fn into_source(self) -> Result<ModelSource, Fault> {
        let mut source = ModelSource::default();
        source.file = self.file.into();
        source.format = self.format;
        for objective in self.objectives {
            source.objectives.push((objective.name, sense(&objective.sense)?));
        }
        source.senses = self.senses.iter().map(|word| sense(word)).collect::<Result<_, _>>()?;
        Ok(source)
    }
}

impl Stored<'_> {
    fn into_front(self) -> Result<Front, Fault> {
        let statuses = [Status::Complete, Status::Partial, Status::Infeasible, Status::Unbounded];
        let status = statuses
            .into_iter()
            .find(|status| status.name() == self.status)
            .ok_or_else(|| unknown("status", &self.status))?;
        let mut front = Front::new(status, Vec::new());
        for stored in self.objectives {
            let mut axis = Axis::new(stored.name, sense(&stored.sense)?);
            axis.range = (stored.range.0.unwrap_or(f64::NEG_INFINITY), stored.range.1.unwrap_or(f64::INFINITY));
            front.objectives.push(axis);
        }
        for (index, stored) in self.pieces.into_iter().enumerate() {
            let fits = |vertex: &StoredVertex| {
                vertex.z.len() == front.objectives.len() && vertex.solution < self.solutions.len()
            };
            if stored.vertices.is_empty()
                || !stored.vertices.iter().all(fits)
                || stored.minus.iter().flatten().any(|side| side.a.len() != front.objectives.len())
            {
                return Err(Fault::whole(format!("piece {index} lacks a vertex, an objective's value or a solution")));
            }
            let vertices =
                stored.vertices.into_iter().map(|vertex| Vertex::new(vertex.z, vertex.open, vertex.solution));
            let mut piece = Piece::new(vertices.collect(), stored.proven.unwrap_or(status == Status::Complete));
            let region = |sides: Vec<StoredSide>| {
                sides.into_iter().map(|side| HalfSpace::new(side.a, side.b, side.strict)).collect()
            };
            piece.minus.extend(stored.minus.into_iter().map(region));
            front.pieces.push(piece);
        }
        front.variables = self.variables;
        let mut indices: HashMap<String, usize> = front.variables.iter().cloned().zip(0..).collect();
        for stored in self.solutions {
            front.solutions.push(Solution::new(stored.into_iter().map(|(Name(name), value)| {
                let index = indices.get(&*name).copied().unwrap_or_else(|| {
                    indices.insert(name.to_string(), front.variables.len());
                    front.variables.push(name.into_owned());
                    front.variables.len() - 1
                });
                (index, value)
            })));
        }
        for index in self.integers_only {
            let solution = front
                .solutions
                .get_mut(index)
                .ok_or_else(|| Fault::whole(format!("`integers_only` names solution {index}, which it lacks")))?;
            *solution = Solution::of_integers(solution.nonzeros());
        }
        front.integers.extend(self.integers.iter().filter_map(|name| indices.get(name)));
        front.integers.sort_unstable();
        front.has_general_constraints = self.has_general_constraints;
        if let Some(StoredShard { index, count, objective, span, model }) = self.shard {
            let shard = Shard::new(index, count).map_err(|error| Fault::whole(error.to_string()))?;
            let axis = front.objectives.iter().position(|axis| Some(&axis.name) == objective.as_ref());
            let (lower, upper) = (span.0.unwrap_or(f64::NEG_INFINITY), span.1.unwrap_or(f64::INFINITY));
            let mut part = ShardPart::new(shard, axis.map(|axis| (axis, lower, upper)));
            part.source = model.map(StoredSource::into_source).transpose()?;
            front.shard = Some(part);
        }
        front.content = match (self.content.as_deref(), self.optimum) {
            (None | Some("front"), _) => Content::Front,
            (Some("ideal_and_nadir"), _) => Content::IdealAndNadir,
            (Some("optimum"), Some(stored)) if stored.weights.len() == front.objectives.len() => {
                let mut optimum = Optimum::new(stored.weights);
                (optimum.lower, optimum.upper) =
                    (stored.lower.unwrap_or(optimum.lower), stored.upper.unwrap_or(optimum.upper));
                optimum.attained = stored.attained;
                Content::Optimum(optimum)
            }
            (Some("lexicographic"), _)
                if self.order.iter().all(|level| level.weights.len() == front.objectives.len()) =>
            {
                Content::Lexicographic(
                    self.order.into_iter().map(|own| Level::new(own.weights, own.amount, own.share)).collect(),
                )
            }
            (Some("extreme_points"), _) => {
                let (count, facets, mut hull) = (front.objectives.len(), self.facets.len(), ConvexHull::default());
                let fits = |support: &StoredSupport| {
                    support.weights.len() == count && support.facets.iter().all(|&facet| facet < facets)
                };
                if self.supports.len() != front.pieces.len()
                    || !self.supports.iter().all(fits)
                    || self.facets.iter().any(|facet| facet.a.len() != count)
                {
                    return Err(Fault::whole("the facets and supports do not fit the pieces and the objectives"));
                }
                (hull.epsilon, hull.error) = (self.epsilon.unwrap_or(0.0), self.error.unwrap_or(1.0));
                hull.facets.extend(self.facets.into_iter().map(|facet| HalfSpace::new(facet.a, facet.b, false)));
                hull.supports
                    .extend(self.supports.into_iter().map(|support| Support::new(support.weights, support.facets)));
                Content::ExtremePoints(hull)
            }
            (Some(other), _) => return Err(unknown("known content, or lacks its data", other)),
        };
        if self.lower_bound.iter().flatten().any(|z| z.len() != front.objectives.len()) {
            return Err(Fault::whole("a point of `lower_bound` lacks an objective's value"));
        }
        (front.gap, front.lower_bound) = (self.gap, self.lower_bound);
        front.stop_cause = self.stopped_by.map(|cause| match cause.as_str() {
            "time_limit" => StopCause::TimeLimit,
            "interrupt" => StopCause::Interrupted,
            "solver_limit" => StopCause::SolverLimit,
            "gap" => StopCause::Gap,
            "points" => StopCause::Points,
            "inexact_algorithm" => StopCause::Inexact,
            _ => StopCause::Failed(self.failure.unwrap_or(cause)),
        });
        front.unbounded_objective =
            front.objectives.iter().position(|axis| Some(&axis.name) == self.unbounded_objective.as_ref());
        front.fingerprint = self.fingerprint.unwrap_or_default();
        front.tolerance = self.tolerance.unwrap_or(front.tolerance);
        front.feasibility_tolerance = self.feasibility_tolerance.unwrap_or(front.feasibility_tolerance);
        front.missed_rows.extend(self.missed_rows.into_iter().map(|stored| MissedRow::new(stored.row, stored.amount)));
        front.program_version = self.program_version.unwrap_or_default();
        let (stats, stored) = (&mut front.stats, self.stats);
        (stats.backend, stats.algorithm, stats.seconds) = (stored.backend, stored.algorithm, stored.seconds);
        (stats.milp_solves, stats.lp_solves) = (stored.milp_solves, stored.lp_solves);
        (stats.segment_tests, stats.slice_fronts) = (stored.segment_tests, stored.slice_fronts);
        (stats.nodes, stats.pivots) = (stored.nodes, stored.pivots);
        stats.corrections = stored.corrections;
        (stats.milp_seconds, stats.lp_seconds) = (stored.milp_seconds, stored.lp_seconds);
        Ok(front)
    }
}
