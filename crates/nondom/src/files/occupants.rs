//! Keeps a file of one kind from being replaced by one of another, as a slip in a name would have it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use nondom_formats::{Format, LARGEST_MODEL};

use super::atomic::resolved;
use super::bytes::read_file;
use crate::error::{Error, Result};

/// A result names its format within so many bytes.
const HEAD: u64 = 1024;

/// What a file is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Model,
    Front,
    /// A picked solution, a table or a log.
    Other,
}

/// Refuses a file that holds a checkpoint, or a model or a result where something else is to be written.
pub(crate) fn check_vacant(path: &Path, new: Kind) -> Result<()> {
    let mut head = Vec::new();
    // Opening a pipe would wait for its writer.
    let is_read = path.is_file() && File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).is_ok();
    let occupant = if !is_read || head.is_empty() {
        None
    } else if head.starts_with(b"nondom-checkpoint\n") {
        Some("the checkpoint")
    } else if String::from_utf8_lossy(&head).contains("\"nondom-front\"") {
        (new != Kind::Front).then_some("the whole front")
    } else {
        (new != Kind::Model && holds_a_model(path)).then_some("the model")
    };
    occupant.map_or(Ok(()), |occupant| Err(Error::Occupied { path: path.into(), occupant }))
}

/// The name counts too, for a model with a fault in it is still somebody's work.
fn holds_a_model(path: &Path) -> bool {
    Format::from_path(&resolved(path)).is_some()
        || read_file(path, LARGEST_MODEL).is_ok_and(|bytes| nondom_formats::read_model(&bytes, "", None).is_ok())
}
