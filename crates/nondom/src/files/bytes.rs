//! Reads a whole file or stream, up to a limit on its size.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use nondom_formats::LARGEST_MODEL;

use crate::error::{Error, Result};

/// With its size, which is 0 for a pipe.
pub(crate) fn open_file(path: &Path, limit: u64) -> Result<(File, u64)> {
    let attempt = || match fs::metadata(path)?.len() {
        size if size > limit => Err(too_large(limit)),
        size => Ok((File::open(path)?, size)),
    };
    attempt().map_err(|source| Error::Read { name: path.display().to_string(), source })
}

pub(crate) fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let (file, size) = open_file(path, limit)?;
    read_all(file, size).map_err(|source| Error::Read { name: path.display().to_string(), source })
}

pub(crate) fn read_stream(stream: impl Read, name: &str) -> Result<Vec<u8>> {
    read_all(stream, 0).map_err(|source| Error::Read { name: name.into(), source })
}

fn read_all(source: impl Read, known_size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(known_size as usize)?;
    // A stream or a pipe has no size, so it gets a model's limit.
    let most = known_size.max(LARGEST_MODEL);
    source.take(most + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most {
        return Err(too_large(LARGEST_MODEL));
    }
    Ok(bytes)
}

fn too_large(limit: u64) -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, format!("it holds more than the limit of {} GiB", limit >> 30))
}
