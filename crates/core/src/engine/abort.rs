//! The ways in which a search ends.

use nondom_simplex::Halt;

use crate::error::SolveError;
use crate::oracle::OracleError;

/// How a search reached its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Termination {
    Complete,
    /// A method that lists integer solutions has the whole front, whatever the question was.
    Enumerated,
    /// It has the gap that was asked for.
    Gap,
    /// It has the number of points that was asked for.
    Points,
    /// The method may have lost points by design.
    Inexact,
}

/// What cut a search short.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Abort {
    Infeasible,
    /// The objective with this index is unbounded.
    Unbounded(usize),
    /// A limit was reached, or a budget was spent.
    Stopped,
    Failed(Failure),
    /// The range asked for is too small a part of the whole front, which its ends must therefore cut off.
    NeedsCaps,
    /// The backend could not take the model.
    Unloaded(OracleError),
    /// The method does not fit the model.
    Unsupported(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Failure {
    pub message: String,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The numbers are to blame, so more care may help.
    Numerical,
    /// The backend will not solve, as at a licence's size limit.
    Refusal,
    Other,
}

impl Abort {
    pub fn failed(message: impl Into<String>) -> Self {
        Self::Failed(Failure { message: message.into(), cause: Cause::Other })
    }

    /// For an answer that proved wrong, or arithmetic that was not enough.
    pub fn numerical(message: impl Into<String>) -> Self {
        Self::Failed(Failure { message: message.into(), cause: Cause::Numerical })
    }

    pub fn is_numerical(&self) -> bool {
        matches!(self, Self::Failed(Failure { cause: Cause::Numerical, .. }))
    }

    /// For a solution that misses the variable or row of this name.
    pub fn violating(name: &str) -> Self {
        Self::numerical(format!(
            "numerical trouble: a solution violated `{name}` and was left out; \
             tighter bounds and coefficients of similar size may help"
        ))
    }

    /// For a question that only caps can restrict.
    pub fn good_side_of_range(question: &str, objective: &str) -> Self {
        Self::Unsupported(format!("with {question}, a range can bound only the bad side of `{objective}`"))
    }

    /// Of the ways in which several threads end, the first that is more than a stop counts.
    pub fn record_in(self, first: &mut Option<Self>) {
        *first = first.take().filter(|earlier| *earlier != Self::Stopped).or(Some(self));
    }

    /// The same for a list of results, which is read to its end.
    pub fn gravest(results: impl IntoIterator<Item = Result<(), Self>>) -> Result<(), Self> {
        let mut first = None;
        results.into_iter().filter_map(Result::err).for_each(|own| own.record_in(&mut first));
        first.map_or(Ok(()), Err)
    }
}

impl From<Halt> for Abort {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped => Self::Stopped,
            Halt::Numerical(_) => Self::numerical(halt.to_string()),
            _ => Self::failed(halt.to_string()),
        }
    }
}

/// For a run within a run, which could not begin.
impl From<SolveError> for Abort {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Unsupported(message) => Self::Unsupported(message),
            SolveError::Settings(message) => Self::Unloaded(OracleError::BadOption(message)),
            error => Self::Unloaded(OracleError::Failed(error.to_string())),
        }
    }
}

impl From<OracleError> for Abort {
    fn from(error: OracleError) -> Self {
        match error {
            OracleError::Stopped => Self::Stopped,
            OracleError::SizeLimit(message) | OracleError::Unavailable(message) => {
                Self::Failed(Failure { message, cause: Cause::Refusal })
            }
            error => Self::failed(error.to_string()),
        }
    }
}
