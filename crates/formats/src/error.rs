//! What can go wrong with a file.

use std::{fmt, io};

use thiserror::Error;

use crate::printable::is_control;

/// A file that cannot be understood. It prints as `name:line: cause`.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The name that the caller gave.
    pub file: String,
    /// Counted from 1; `None` if the fault is in no one line.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

/// A [`ReadError`] before the file's name is added.
#[derive(Debug)]
pub(crate) struct Fault {
    pub line: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    pub fn whole(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    pub fn unsupported(line: usize, construct: &str) -> Self {
        Self::at(line, format!("{construct} are not supported"))
    }

    pub fn in_file(self, file: &str) -> ReadError {
        ReadError { file: file.into(), line: self.line, cause: self.cause }
    }
}

/// Text from a file, for a message: in backquotes, short, and harmless to a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible =
        |c: char| if is_control(c) { format!("<control character U+{:04X}>", u32::from(c)) } else { c.into() };
    let shown: String = text.chars().take(LONGEST).map(visible).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// Why a model was not written.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The format cannot hold this model.
    #[error("{0}")]
    Unfit(String),
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}
