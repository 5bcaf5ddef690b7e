//! Which part of a front a result holds.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use crate::error::SolveError;
use crate::model::Sense;

/// One of several parts of a front. It prints and parses as `2/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// The index counts from 1.
    pub fn new(index: u32, count: u32) -> Result<Self, SolveError> {
        let cause = || SolveError::Settings(format!("there is no shard {index}/{count}: I in I/N runs from 1 to N"));
        (1..=count).contains(&index).then_some(Self { index, count }).ok_or_else(cause)
    }

    /// From 1 to the count.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The number of parts.
    pub fn count(self) -> u32 {
        self.count
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = SolveError;

    fn from_str(text: &str) -> Result<Self, SolveError> {
        let numbers = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        let (index, count) = numbers.ok_or_else(|| SolveError::Settings("expected I/N, such as 2/8".into()))?;
        Self::new(index, count)
    }
}

/// The part of a front that a shard's result holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShardPart {
    /// Which part it is.
    pub shard: Shard,
    /// An objective's index, and its least and greatest value in the part. `None` if the run ended before it knew them.
    pub span: Option<(usize, f64, f64)>,
    /// Where the model was read from, so that a merge can tell whether it has changed since.
    pub source: Option<ModelSource>,
}

impl ShardPart {
    /// A part from its fields.
    pub fn new(shard: Shard, span: Option<(usize, f64, f64)>) -> Self {
        Self { shard, span, source: None }
    }
}

/// A model's file, and how it was read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModelSource {
    /// A relative path starts at the folder of the result's own file.
    pub file: PathBuf,
    /// The format's name, if it was not detected.
    pub format: Option<String>,
    /// The rows and variables that were made objectives.
    pub objectives: Vec<(String, Sense)>,
    /// The directions of all objectives, if they were overridden.
    pub senses: Vec<Sense>,
}
