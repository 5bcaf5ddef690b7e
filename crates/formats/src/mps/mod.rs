//! The MPS format, free and fixed. Every `N` row is an objective.

mod bounds;
mod comments;
mod fields;
mod general;
mod general_writer;
mod header;
mod reader;
mod state;
mod writer;

pub(crate) use reader::read;
pub(crate) use writer::{legal, write};
