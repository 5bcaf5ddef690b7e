//! What can be wrong with a model or a request.

use thiserror::Error;

/// A model that makes no sense, or a change that it cannot take.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ModelError {
    #[error("two {kind}s are named `{name}`")]
    DuplicateName { kind: &'static str, name: String },
    #[error("the model has no row or variable named `{0}`")]
    UnknownName(String),
    #[error("`{0}` is already an objective")]
    AlreadyObjective(String),
    #[error("`{owner}` refers to variable number {index}, which does not exist")]
    UnknownVariable { owner: String, index: usize },
    #[error("`{owner}` has the coefficient {value:e}; a coefficient must be a number below 1e20 in magnitude")]
    BadCoefficient { owner: String, value: f64 },
    #[error("`{owner}` has the bounds {lower:e} and {upper:e}, which no finite value can meet")]
    BadBounds { owner: String, lower: f64, upper: f64 },
    #[error("`{owner}` {cause}")]
    BadGeneralConstraint { owner: String, cause: String },
    #[error(
        "the {kind} constraint `{owner}` needs {side} bound on `{variable}`, and none follows from the model; give it one"
    )]
    NeedsBound { kind: &'static str, owner: String, side: &'static str, variable: String },
}

/// Why a request is refused, or a run could not begin. A run that begins always returns a [`Front`](crate::Front).
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum SolveError {
    /// The model is malformed.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// The model has this many objectives, and a front needs two.
    #[error("a front needs at least two objectives, and the model has {0}")]
    TooFewObjectives(usize),
    /// The algorithm does not fit the model.
    #[error("{0}")]
    Unsupported(String),
    /// A setting is out of range, or names something that does not exist.
    #[error("{0}")]
    Settings(String),
    /// The backend, or the threads, could not start.
    #[error("{0}")]
    Backend(String),
    /// The checkpoint is damaged, or belongs to another run.
    #[error("{0}")]
    Checkpoint(String),
    /// A time limit or an interrupt came before the answer to a question about a result.
    #[error("{0}")]
    Stopped(String),
    /// A stored result is malformed, or belongs to another model.
    #[error("{0}")]
    Stored(String),
}
