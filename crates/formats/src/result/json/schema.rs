//! The fields of a stored front, for both the reader and the writer. docs/formats.md says what each means.
//!
//! Unknown fields are passed over, so a version may gain some. An infinite number is stored as `null`.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};
use strum::{EnumString, IntoStaticStr};

use super::solutions::Solutions;
use crate::result::values::{List, Number};

pub const FORMAT: &str = "nondom-front";

/// Version 2 added `integers_only`, `order`, and the causes `gap`, `points` and `solver_limit`.
/// Version 3 added `middle`, `middles` and alternatives. A result without them is still version 2, which earlier releases read.
pub const VERSION: u32 = 3;
pub const VERSION_OF_A_FLAT_FRONT: u32 = 2;

#[derive(Deserialize, Serialize)]
pub struct Front<'a> {
    #[serde(deserialize_with = "known_format")]
    pub format: String,
    #[serde(deserialize_with = "known_version")]
    pub version: u32,
    pub status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub content: Option<Content>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optimum: Option<Optimum>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Vec<Level>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub epsilon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ranges: Option<Vec<Interval>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reachable: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub all: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absolute_gap: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unbounded_objective: Option<String>,
    pub fingerprint: Option<String>,
    pub tolerance: Option<f64>,
    pub program_version: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feasibility_tolerance: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_general_constraints: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub missed_rows: Vec<MissedRow>,
    pub objectives: Vec<Objective>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub tracked: Cow<'a, [String]>,
    pub pieces: List<'a, Piece>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub lower_bound: Cow<'a, [Vec<Vec<f64>>]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excluded: Option<List<'a, Vec<HalfSpace>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facets: Option<List<'a, Facet>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub supports: Option<List<'a, Support>>,
    pub solutions: Solutions<'a>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub integers_only: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bases: Vec<Basis<'a>>,
    #[serde(default)]
    pub variables: Cow<'a, [String]>,
    #[serde(default)]
    pub integers: Vec<Cow<'a, str>>,
    #[serde(default)]
    pub stats: Stats,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    Front,
    Optimum,
    Lexicographic,
    IdealAndNadir,
    ExtremePoints,
    Alternatives,
    DistinctPlans,
}

/// The known values of `stopped_by`. The field is a string, because any other is read as a failure.
#[derive(Clone, Copy, EnumString, IntoStaticStr, PartialEq)]
#[strum(serialize_all = "snake_case")]
pub enum StoppedBy {
    TimeLimit,
    Interrupt,
    SolverLimit,
    Gap,
    Points,
    InexactAlgorithm,
    Failure,
}

#[derive(Deserialize, Serialize)]
pub struct Optimum {
    pub weights: Vec<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub attained: bool,
}

#[derive(Deserialize, Serialize)]
pub struct Level {
    pub weights: Vec<f64>,
    pub amount: f64,
    pub share: f64,
}

/// The least and the greatest value.
pub type Interval = (Option<f64>, Option<f64>);

#[derive(Deserialize, Serialize)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Interval>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelSource>,
}

#[derive(Deserialize, Serialize)]
pub struct ModelSource {
    pub file: String,
    pub format: Option<String>,
    pub objectives: Vec<Objective>,
    pub senses: Vec<String>,
}

#[derive(Deserialize, Serialize)]
pub struct MissedRow {
    pub row: String,
    pub amount: f64,
}

#[derive(Deserialize, Serialize)]
pub struct Objective {
    pub name: String,
    pub sense: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<Interval>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<Within>,
}

#[derive(Deserialize, Serialize)]
pub struct Within {
    pub amount: f64,
    pub share: f64,
    pub best: Option<f64>,
    pub proven: bool,
}

#[derive(Deserialize, Serialize)]
pub struct Piece {
    pub vertices: Vec<Vertex>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub minus: Vec<Vec<HalfSpace>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub middle: Option<Vec<f64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub middles: Vec<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proven: Option<bool>,
}

#[derive(Deserialize, Serialize)]
pub struct Vertex {
    pub z: Vec<Number>,
    pub open: bool,
    pub solution: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tracked: Vec<Number>,
}

#[derive(Deserialize, Serialize)]
pub struct HalfSpace {
    pub a: Vec<f64>,
    pub b: f64,
    #[serde(default)]
    pub strict: bool,
}

#[derive(Deserialize, Serialize)]
pub struct Basis<'a> {
    pub z: [f64; 2],
    pub price: Option<f64>,
    pub changes: Cow<'a, str>,
}

#[derive(Deserialize, Serialize)]
pub struct Facet {
    pub a: Vec<f64>,
    pub b: f64,
}

#[derive(Deserialize, Serialize)]
pub struct Support {
    pub weights: Vec<f64>,
    pub facets: Vec<usize>,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Stats {
    pub backend: String,
    pub algorithm: String,
    pub milp_solves: u64,
    pub lp_solves: u64,
    pub segment_tests: u64,
    pub slice_fronts: u64,
    pub nodes: u64,
    pub pivots: u64,
    #[serde(skip_serializing_if = "is_default")]
    pub corrections: u64,
    pub milp_seconds: Number,
    pub lp_seconds: Number,
    pub seconds: Number,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn known_format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let format = Some(String::deserialize(deserializer)?).filter(|format| format == FORMAT);
    format.ok_or_else(|| D::Error::custom(format!("its `format` is not \"{FORMAT}\"")))
}

/// Both come first in a file, so a later version is refused as that, whatever else it has changed.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        version @ 1..=VERSION => Ok(version),
        version => Err(D::Error::custom(format!("this release cannot read results of version {version}"))),
    }
}
