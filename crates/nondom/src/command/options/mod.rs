//! The options of a run. The command reads them from its flags with clap, and Python from its keywords with serde.
//!
//! A field's name is its Python keyword. An option that is left out has the default of [`Settings`](crate::Settings),
//! which also checks the range of each value.
#![allow(missing_docs, reason = "clap would show a struct's doc comment in place of its command's own")]

mod forms;
mod goals;
mod groups;
pub(super) mod parsers;

pub use forms::{Prices, Ranges, Weights};
pub use goals::{AlternativesGoal, ExtremeGoal, FrontGoal, Goal, NadirGoal, OptimizeGoal};
pub use groups::Options;
pub(super) use groups::{Effort, Solving};
