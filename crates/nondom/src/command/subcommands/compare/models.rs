//! The models that a list of files and folders names.

use std::io;
use std::path::{Path, PathBuf};

use crate::Format;

use crate::command::exit::Failure;

/// A folder gives every model in and below it, with C20 before C160.
pub fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut models = Vec::new();
    for path in paths {
        let before = models.len();
        if path.is_dir() {
            search(path, &mut models)
                .map_err(|error| Failure::bad_input(format!("cannot search {}: {error}", path.display())))?;
        } else {
            models.push(path.clone());
        }
        if models.len() == before {
            return Err(Failure::bad_input(format!("{} holds no file that is named like a model", path.display())));
        }
    }
    Ok(models)
}

fn search(folder: &Path, models: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut entries = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_cached_key(|entry| natural_key(&entry.file_name().to_string_lossy()));
    for entry in entries {
        // A link to a folder is not followed, for it may lead in a circle.
        if entry.file_type()?.is_dir() {
            search(&entry.path(), models)?;
        } else if Format::from_path(&entry.path()).is_some() {
            models.push(entry.path());
        }
    }
    Ok(())
}

/// Runs of digits compare by their length first, and so as numbers.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}
