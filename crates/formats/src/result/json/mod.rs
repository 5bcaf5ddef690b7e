//! The stored format of a front, which every later release must keep reading.

mod reader;
mod schema;
mod solutions;
mod writer;

pub use reader::{read_json, read_json_from};
pub use writer::{stop_word, write_json};
