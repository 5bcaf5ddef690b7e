//! Answers questions about a model, on a backend that is named or chosen.

mod after;
mod options;
mod run;
mod verify;

pub use options::Solver;
pub(crate) use run::NOTE;
pub use run::{Outcome, Question};
pub use verify::VerifyOutcome;
