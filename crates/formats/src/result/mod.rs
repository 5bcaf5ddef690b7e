//! Result files. JSON is the stored format, which every later release must keep reading.

mod choice;
mod csv;
mod json_reader;
mod json_writer;
mod pamilo;

pub use choice::{write_choice, write_sol};
pub use csv::{csv_text, open_sides_text, write_csv};
pub use json_reader::read_json;
pub use json_writer::{stop_word, write_json};
pub use pamilo::write_pamilo;

const FORMAT: &str = "nondom-front";

/// Version 2 has solutions that hold only their integer values. Every other result is written as version 1.
const VERSION: u32 = 2;
