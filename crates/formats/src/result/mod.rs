//! Result files.

mod choice;
mod csv;
mod json;
mod layout;
mod pamilo;
mod start;
mod values;

pub use choice::{write_choice, write_sol};
pub use csv::{csv_text, open_sides_text, write_csv};
pub use json::{read_json, read_json_from, stop_word, write_json};
pub use pamilo::write_pamilo;
pub use start::read_start;
