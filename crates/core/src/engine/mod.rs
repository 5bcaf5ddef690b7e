//! What every algorithm works with: its context, a checked solver, threads and their work queue, and the journal.

mod abort;
mod helpers;
mod journal;
mod queue;
mod run;
pub(crate) mod solver;
mod spot_check;
mod threads;
mod trust;

pub(crate) use abort::{Abort, Cause, Failure, Termination};
pub(crate) use helpers::{RaisedOnDrop, with_helpers};
pub(crate) use journal::{Journal, Key};
pub(crate) use queue::{Agenda, Next, WorkQueue};
pub(crate) use run::{Bands, Levels, Run, Work};
pub(crate) use spot_check::SpotCheck;
pub(crate) use threads::Threads;
pub(crate) use trust::Trust;
