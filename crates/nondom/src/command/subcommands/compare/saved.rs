//! The results of finished runs, from which a stopped comparison goes on. Each is an ordinary result file.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use crate::{Backend, Front, Model, Settings};

use super::models::Entry;
use crate::command::exit::Failure;
use crate::command::options::Solving;
use crate::files::check_writable;

/// So many characters of a model's name go into that of its file.
const LONGEST_NAME: usize = 40;

pub struct SavedRuns {
    folder: Option<PathBuf>,
    /// Whether the folder is only there to go on from.
    is_temporary: bool,
    /// The options that all runs share.
    options: String,
    used: Vec<PathBuf>,
}

impl SavedRuns {
    /// With no folder named and no output, nothing is saved.
    pub fn open(named: Option<&Path>, output: Option<&PathBuf>, options: &Solving) -> Result<Self, Failure> {
        let beside = |output: &PathBuf| {
            let mut name = output.as_os_str().to_owned();
            name.push(".runs");
            PathBuf::from(name)
        };
        let folder = named.map(Path::to_owned).or(output.map(beside));
        if let Some(folder) = &folder {
            let refusal = |error| Failure::bad_input(format!("cannot keep the runs in {}: {error}", folder.display()));
            fs::create_dir_all(folder).map_err(refusal)?;
            check_writable(folder.join("run.json"))?;
        }
        Ok(Self { folder, is_temporary: named.is_none(), options: format!("{options:?}"), used: Vec::new() })
    }

    pub fn has_folder(&self) -> bool {
        self.folder.is_some()
    }

    /// Its name depends on all that a run's time does, so a run with anything changed is made again.
    pub fn file_of(&self, entry: &Entry, model: &Model, backend: &dyn Backend, settings: &Settings) -> Option<PathBuf> {
        let folder = self.folder.as_ref()?;
        let mut hasher = DefaultHasher::new();
        let versions = (env!("CARGO_PKG_VERSION"), backend.version());
        (model.fingerprint(), versions, &self.options, settings.diagram_memory).hash(&mut hasher);
        let name: String = entry.name.chars().take(LONGEST_NAME).collect();
        Some(folder.join(format!("{name}-{}-{}-{:016x}.json", backend.name(), settings.algorithm, hasher.finish())))
    }

    /// `new` is the result, unless it came from this file.
    pub fn keep(&mut self, file: PathBuf, new: Option<&Front>) -> Result<(), Failure> {
        new.map_or(Ok(()), |front| crate::save_front(front, &file))?;
        self.used.push(file);
        Ok(())
    }

    /// Ends a comparison that has all its rows. The runs of another, which was stopped, stay.
    pub fn close(self) {
        if let Some(folder) = self.folder.filter(|_| self.is_temporary) {
            self.used.iter().for_each(|file| drop(fs::remove_file(file)));
            drop(fs::remove_dir(folder));
        }
    }
}

/// A damaged file only costs its run again.
pub fn recall(file: &Path) -> Option<Front> {
    let result = file.exists().then(|| crate::read_front(file))?;
    result.inspect_err(|error| tracing::warn!("{error}; that run is made again")).ok()
}
