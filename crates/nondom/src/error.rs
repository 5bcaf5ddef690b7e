//! Why a request was refused.

use std::io;
use std::path::PathBuf;

use nondom_core::oracle::OracleError;
use nondom_core::{ModelError, SolveError};
use nondom_formats::{ReadError, WriteError};

use crate::backend_kind::BackendKind;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request was refused. Each message is whole: it includes that of its source.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a stream could not be read.
    #[error("cannot read {name}: {source}")]
    Read {
        /// The file's path, or the stream's name.
        name: String,
        /// What the system said.
        source: io::Error,
    },
    /// The text of a model or a result is faulty.
    #[error(transparent)]
    Parse(#[from] ReadError),
    /// What was given as a result is not JSON at all. It may be a CSV file, or a model.
    #[error(transparent)]
    NotAResult(ReadError),
    /// A result was read, but its parts do not fit together.
    #[error("{name}: {source}")]
    MalformedResult {
        /// The file's path, or the stream's name.
        name: String,
        /// What is wrong with it.
        source: SolveError,
    },
    /// A file could not be written. An earlier file of that name is as it was.
    #[error("cannot write {}: {source}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// A file holds a model, a result or a checkpoint, and something else was to be written there. It is as it was.
    #[error("writing {} would replace {occupant} in it; name another file, or remove that one", path.display())]
    Occupied {
        /// The file.
        path: PathBuf,
        /// What it holds, such as `the model`.
        occupant: &'static str,
    },
    /// A file's name does not say what to write.
    #[error("{}: the name must end in {}", path.display(), endings.join(" or "))]
    UnknownExtension {
        /// The file.
        path: PathBuf,
        /// The endings that would do, such as `.json`.
        endings: Vec<&'static str>,
    },
    /// The format cannot hold the model.
    #[error(transparent)]
    Format(#[from] WriteError),
    /// The model is malformed, or cannot take a change.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// An objective was asked for by a name that the model does not have, though it has some like it.
    #[error("the model has no row or variable named `{name}`; did you mean `{}`?", near.join("` or `"))]
    NearMatch {
        /// What was asked for.
        name: String,
        /// The model's names, the closest first.
        near: Vec<String>,
    },
    /// A row was to be an objective, but it defines a variable, which would be left without its meaning.
    #[error("the row `{row}` defines the variable `{variable}`, and would be lost; make `{variable}` the objective")]
    DefiningRow {
        /// The row's name.
        row: String,
        /// The variable's name.
        variable: String,
    },
    /// [`ModelReader::senses`](crate::ModelReader::senses) was given too many or too few.
    #[error("there must be one sense for each objective: {needed}, not {given}")]
    SenseCount {
        /// The number of senses.
        given: usize,
        /// The number of objectives.
        needed: usize,
    },
    /// A constraint or an objective has a [`Var`](crate::Var) from another builder.
    #[error("`{owner}` has a variable from another model builder")]
    ForeignVariable {
        /// The name of the constraint or the objective.
        owner: String,
    },
    /// A value was asked for with a [`Var`](crate::Var) that the front's model does not have.
    #[error("the variable is from another model than the result")]
    VariableNotInFront,
    /// The front has no variable of this name.
    #[error("the result has no variable `{0}`")]
    UnknownVariable(String),
    /// The front has no objective of this name.
    #[error("the result has no objective `{0}`")]
    UnknownObjective(String),
    /// A choice or a vertex does not fit the front that came with it.
    #[error("the point is from another result")]
    PointNotInFront,
    /// Values were asked for at the ideal or the nadir point.
    #[error("the result holds an ideal and a nadir point, which no solution reaches")]
    NoSolution,
    /// Values were asked for at a point whose solution was not kept.
    #[error("the result kept only the integer values of this point; its model is needed to compute the rest")]
    SolutionNotKept,
    /// No backend has this name.
    #[error("there is no backend `{0}`; choose from {names}", names = BackendKind::names().join(", "))]
    UnknownBackend(String),
    /// The backend that was asked for cannot solve here.
    #[error("the {backend} backend is not usable: {source}")]
    BackendUnusable {
        /// Which one.
        backend: BackendKind,
        /// Why not.
        source: Unusable,
    },
    /// A checkpoint file is damaged, or belongs to another run. It is left as it was.
    #[error("cannot go on from {}: {source}; remove it, or name another file", path.display())]
    Checkpoint {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        source: SolveError,
    },
    /// A run could not begin, or a question about a result has no answer.
    #[error(transparent)]
    Solve(SolveError),
}

/// A malformed model is always [`Error::Model`], whichever step finds it.
impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Model(error) => Self::Model(error),
            other => Self::Solve(other),
        }
    }
}

/// Why a backend cannot solve here. The message names the step that would mend it.
#[derive(Clone, Debug, thiserror::Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unusable {
    /// Its feature is off.
    #[error("not in this build; run `cargo xtask setup {0}`, then build with `--features {0}`")]
    NotInBuild(BackendKind),
    /// It is in the build, but its solver does not start, as when there is no licence.
    #[error(transparent)]
    Probe(OracleError),
}
