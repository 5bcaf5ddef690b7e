//! Result files.

mod choice;
mod csv;
mod json;
mod layout;
mod pamilo;
mod points;
mod score;
mod start;
mod values;

pub use choice::{write_choice, write_choice_with_duals, write_sol};
pub use csv::{csv_text, open_sides_text, write_csv, write_rates};
pub use json::{read_json, read_json_from, stop_word, write_json};
pub use pamilo::write_pamilo;
pub use points::read_points;
pub use score::write_score;
pub use start::read_start;
