//! Models and results, to and from files.

mod atomic;
mod bytes;
mod models;
mod objectives;
mod occupants;
mod results;

pub(crate) use atomic::{check_writable, write_atomically};
pub(crate) use bytes::read_file;
pub use models::{ModelReader, read_model, save_model};
pub use objectives::{ObjectiveCandidate, make_row_objective, objective_candidates, set_quantities};
pub use results::{check_front_path, read_front, read_front_from, read_points, read_start, save_choice, save_front};
#[cfg(feature = "command")]
pub(crate) use {
    atomic::{folder_of, resolved},
    models::save_model_as,
    results::{check_choice_path, check_other_path, has_ending, write_front_for},
};
