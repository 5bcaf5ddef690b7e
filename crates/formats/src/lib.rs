//! Model files and result files.
#![forbid(unsafe_code)]

mod aira;
mod builder;
mod error;
mod format;
mod general;
mod limits;
mod lp;
mod md;
mod mof;
mod mps;
mod names;
mod notes;
mod number;
mod portable;
mod printable;
mod result;
mod text;
mod vlp;
mod writing;

pub use error::{ReadError, WriteError};
pub use format::{Format, ModelFile, read_model, write_model};
pub use limits::{LARGEST_MODEL, LARGEST_RESULT};
pub use portable::portable;
pub use printable::printable;
pub use result::{
    csv_text, open_sides_text, read_json, read_json_from, read_points, read_start, stop_word, write_choice,
    write_choice_with_duals, write_csv, write_json, write_pamilo, write_rates, write_score, write_sol,
};
#[doc(hidden)]
pub use text::is_gzip;
