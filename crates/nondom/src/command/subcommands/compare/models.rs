//! The models of a comparison: those that a list of files and folders names, and generated ones.

use std::io;
use std::path::{Path, PathBuf};

use nondom_families::MavrotasDiakoulaki;

use crate::{Format, Model};

use crate::command::exit::Failure;
use crate::command::input::Reading;
use crate::command::patience::Patience;

/// As in the published sets.
const MODELS_IN_A_SET: u64 = 5;

pub struct Entry {
    /// The models of one folder are a set.
    pub folder: PathBuf,
    pub name: String,
    source: Source,
}

enum Source {
    File(PathBuf),
    Generated { size: usize, seed: u64 },
}

impl Entry {
    pub fn of_file(path: PathBuf) -> Self {
        let folder = std::path::absolute(&path).ok().and_then(|path| path.parent()?.canonicalize().ok());
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        Self { folder: folder.unwrap_or_default(), name, source: Source::File(path) }
    }

    /// The models of the Mavrotas–Diakoulaki family that have this size, from the first seeds.
    pub fn generated(size: usize) -> impl Iterator<Item = Self> {
        (1..=MODELS_IN_A_SET).map(move |seed| Self {
            folder: format!("C{size}").into(),
            name: format!("C{size}-{seed}"),
            source: Source::Generated { size, seed },
        })
    }

    pub fn load(&self, reading: &Reading, patience: &Patience) -> Result<Model, Failure> {
        match self.source {
            Source::File(ref path) => Ok(reading.load_within(path, patience)?.model),
            Source::Generated { size, seed } => {
                Ok(MavrotasDiakoulaki::generate(size, MavrotasDiakoulaki::PUBLISHED_DENSITY, seed).to_model())
            }
        }
    }
}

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
