//! The stored format of a front, which every later release must keep reading.

mod reader;
mod schema;
mod writer;

pub use reader::read_json;
pub use writer::{stop_word, write_json};
