//! The ways in which a run ends before its front is whole.

use nondom_simplex::Halt;

use crate::oracle::OracleError;
use crate::result::StopCause;

/// Why an algorithm ended without a complete front.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Abort {
    Infeasible,
    /// The objective with this index is unbounded.
    Unbounded(usize),
    /// The [`Limits`] were reached.
    Stopped,
    Failed(Failure),
    /// The range asked for is too small a part of the whole front, which its ends must therefore cut off.
    NeedsCaps,
    /// The backend could not take the model.
    Unloaded(OracleError),
    /// The method does not fit the model.
    Unsupported(String),
    /// The method may have lost points by design.
    Inexact,
    /// It has the gap or the points that were asked for.
    Satisfied(StopCause),
    /// The method has had its share of the time, and another must go on.
    OverBudget,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Failure {
    pub message: String,
    /// Whether the numbers are to blame, so that more care may help.
    pub is_numerical: bool,
}

impl Abort {
    pub fn failed(message: impl Into<String>) -> Self {
        Self::Failed(Failure { message: message.into(), is_numerical: false })
    }

    /// For an answer that proved wrong, or arithmetic that was not enough.
    pub fn numerical(message: impl Into<String>) -> Self {
        Self::Failed(Failure { message: message.into(), is_numerical: true })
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

impl From<OracleError> for Abort {
    fn from(error: OracleError) -> Self {
        if error == OracleError::Stopped { Self::Stopped } else { Self::failed(error.to_string()) }
    }
}
