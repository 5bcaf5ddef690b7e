//! Which subsolvers work on a model, and how they share the work.

mod auto;
mod pace;
mod programs;
mod recovery;
mod scheduler;
mod sharing;
mod subsolver;

pub(crate) use auto::{Case, Method, Portfolio, Question, default_algorithm};
pub(crate) use pace::pace_of_cones;
pub(crate) use programs::{Programs, run_programs};
pub(crate) use recovery::{Care, Circumstances, Remedy, passes_to_the_next, remedy};
pub(crate) use scheduler::schedule;
pub(crate) use subsolver::{Report, Search, State, Subsolver};
