//! Limits that no real file comes near. They stop a wrong or a hostile one from filling the memory.

use std::io::{self, Read};

use crate::error::Fault;

/// The most bytes of a model, packed or unpacked: 1 GiB.
pub const LARGEST_MODEL: u64 = 1 << 30;

/// The most bytes of a result: 16 GiB.
pub const LARGEST_RESULT: u64 = 16 << 30;

const LONGEST_LINE: usize = 128 << 20;

/// How many more rows and columns a file may declare than it has room to mention.
const MOST_UNMENTIONED: usize = 100_000;

/// A declared row or column takes memory, even if no line mentions it. A mention takes four bytes at least.
pub(crate) fn check_declared(count: usize, file_size: usize, line: usize) -> Result<(), Fault> {
    let most = MOST_UNMENTIONED + file_size / 4;
    if count > most {
        let cause =
            format!("it declares {count} rows and columns, and the limit for a file of {file_size} bytes is {most}");
        return Err(Fault::at(line, cause));
    }
    Ok(())
}

pub(crate) fn check_size(bytes: &[u8], limit: u64, verb: &str) -> Result<(), Fault> {
    if bytes.len() as u64 > limit {
        return Err(Fault::whole(too_large(limit, verb)));
    }
    Ok(())
}

fn too_large(limit: u64, verb: &str) -> String {
    format!("it {verb} more than the limit of {} GiB", limit >> 30)
}

/// A stream that fails once it has given more than a limit.
pub(crate) struct Limited<R> {
    stream: io::Take<R>,
    refusal: String,
}

impl<R: Read> Limited<R> {
    pub fn new(stream: R, limit: u64, verb: &str) -> Self {
        Self { stream: stream.take(limit + 1), refusal: too_large(limit, verb) }
    }
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        if self.stream.limit() == 0 { Err(io::Error::other(self.refusal.clone())) } else { Ok(count) }
    }
}

pub(crate) fn check_lines(text: &str) -> Result<(), Fault> {
    match (text.len() > LONGEST_LINE).then(|| text.lines().position(|line| line.len() > LONGEST_LINE)).flatten() {
        Some(index) => Err(Fault::at(index + 1, "the line is longer than the limit of 128 MiB")),
        None => Ok(()),
    }
}
