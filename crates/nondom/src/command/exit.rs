//! The exit codes other than 0, each with its message.

use crate::{Error, Front, Sense, SolveError, Status, StopCause, WriteError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Failed = 1,
    BadInput = 2,
    Infeasible = 3,
    Unbounded = 4,
    Stopped = 5,
}

#[derive(Debug)]
pub struct Failure {
    pub code: Code,
    pub message: String,
}

impl Failure {
    pub fn failed(message: impl ToString) -> Self {
        Self { code: Code::Failed, message: message.to_string() }
    }

    pub fn bad_input(message: impl ToString) -> Self {
        Self { code: Code::BadInput, message: message.to_string() }
    }

    /// Why a result is not a complete front, if it is not.
    pub fn of(front: &Front) -> Option<Self> {
        let unbounded = front.unbounded_objective.and_then(|index| front.objectives.get(index));
        let (code, message) = match (front.status, &front.stop_cause, unbounded) {
            (Status::Complete, ..) | (Status::Partial, Some(StopCause::Gap | StopCause::Points), _) => return None,
            (Status::Infeasible, ..) => {
                (Code::Infeasible, "the model is infeasible: no solution meets every row and bound".into())
            }
            (_, _, Some(axis)) => {
                let verb = if axis.sense == Sense::Min { "fall" } else { "rise" };
                let is_quantity = front.content.is_near_optimal() && front.unbounded_objective != Some(0);
                let (kind, scope) = if is_quantity { ("quantity", " within the slack") } else { ("objective", "") };
                (
                    Code::Unbounded,
                    format!("the {kind} `{}` is unbounded{scope}: it can {verb} without limit", axis.name),
                )
            }
            (_, Some(cause), _) if remedy(cause).is_some() => {
                let what = if front.content.is_near_optimal() { "result" } else { "front" };
                (Code::Stopped, format!("{cause}, so the {what} is partial; {}", remedy(cause)?))
            }
            (_, cause, _) => (Code::Failed, cause.as_ref().map_or("the run failed".into(), ToString::to_string)),
        };
        Some(Self { code, message })
    }

    /// Logs the message, and returns the code.
    pub fn report(self) -> u8 {
        if self.code == Code::Stopped {
            tracing::warn!("{}", self.message);
        } else {
            tracing::error!("{}", self.message);
        }
        self.code as u8
    }
}

/// What gets a run further, if it was stopped and did not fail.
fn remedy(cause: &StopCause) -> Option<&'static str> {
    match cause {
        StopCause::TimeLimit => Some("raise --time-limit, or let runs go on from each other with --checkpoint FILE"),
        StopCause::Interrupted => Some("with --checkpoint FILE, a later run goes on from an interrupted one"),
        StopCause::SolverLimit => Some("raise that limit in --solver-option, or leave it out"),
        StopCause::Inexact => Some("leave out --algorithm for the whole front"),
        _ => None,
    }
}

/// The library knows no flags, so the messages that name one are made here.
impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Solve(error) => error.into(),
            Error::Write { .. } | Error::Format(WriteError::Io(_)) | Error::BackendUnusable { .. } => {
                Self::failed(error)
            }
            Error::UnknownExtension { .. } => Self::bad_input(format!("-o {error}")),
            Error::NotAResult(_) => Self::bad_input(format!("{error}; this needs the file that -o NAME.json writes")),
            Error::SenseCount { given, needed } => {
                Self::bad_input(format!("--sense needs one direction for each objective: {needed}, not {given}"))
            }
            _ => Self::bad_input(error),
        }
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Backend(_) => Self::failed(error),
            SolveError::Stopped(message) => Self { code: Code::Stopped, message },
            SolveError::TooFewObjectives(_) => Self::bad_input(format!(
                "{error}; make a row or a variable an objective with --objective NAME[:min|:max]"
            )),
            _ => Self::bad_input(error),
        }
    }
}
