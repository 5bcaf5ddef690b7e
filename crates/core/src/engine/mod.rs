//! What every algorithm works with: its context, a checked solver, threads and their work queue, and the journal.

mod abort;
mod journal;
mod queue;
mod run;
pub(crate) mod solver;
pub(crate) mod threads;
mod trust;

pub(crate) use abort::Abort;
pub(crate) use journal::{Journal, Key};
pub(crate) use queue::{Agenda, Next, WorkQueue};
pub(crate) use run::{Bands, Levels, Run};
pub(crate) use trust::Trust;
