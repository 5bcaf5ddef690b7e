//! Model files, and the changes to their objectives that a reader can make.

use std::io::{Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use nondom_core::{Model, Sense};
use nondom_formats::{Format, LARGEST_MODEL, ModelFile, write_model};

use super::atomic::write_atomically;
use super::bytes::{read_file, read_stream};
use super::objectives;
use super::occupants::{Kind, check_vacant};
use crate::error::{Error, Result};
use crate::solver::NOTE;

/// Reads a model in any [`Format`], plain or gzipped. [`ModelReader`] has the options.
pub fn read_model(path: impl AsRef<Path>) -> Result<Model> {
    Ok(ModelReader::new().read(path)?.model)
}

/// Reads a model, and changes its objectives as the flags `--objective` and `--sense` do.
///
/// ```
/// use nondom::{ModelReader, Sense};
///
/// let text = "Minimize\n cost: 3 n\nSubject To\n output: 2 n <= 1\nEnd";
/// let file = ModelReader::new().objective("output", Sense::Max).read_from(text.as_bytes(), "plant")?;
/// assert_eq!(file.model.objectives.len(), 2);
/// # Ok::<(), nondom::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ModelReader {
    format: Option<Format>,
    objectives: Vec<(String, Sense)>,
    senses: Vec<Sense>,
}

impl ModelReader {
    /// A reader that detects the format and changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the format, if detection gets it wrong.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Makes a row or a variable a further objective. A row stops being a constraint, and keeps its constant.
    ///
    /// A row that defines a variable is refused, unless the two have one name: then the variable is taken.
    /// If two or more are added, and the file's only objective is constant, that one is dropped.
    pub fn objective(mut self, name: impl Into<String>, sense: Sense) -> Self {
        self.objectives.push((name.into(), sense));
        self
    }

    /// Overrides the senses of all objectives, the added ones included. An empty list changes nothing.
    pub fn senses(mut self, senses: impl IntoIterator<Item = Sense>) -> Self {
        self.senses = senses.into_iter().collect();
        self
    }

    /// Reads a file. The [`notes`](ModelFile::notes) are also logged as warnings.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<ModelFile> {
        let path = path.as_ref();
        self.parse(&read_file(path, LARGEST_MODEL)?, &path.display().to_string())
    }

    /// Reads a stream to its end. Messages cite `name`.
    pub fn read_from(&self, stream: impl Read, name: &str) -> Result<ModelFile> {
        self.parse(&read_stream(stream, name)?, name)
    }

    fn parse(&self, bytes: &[u8], name: &str) -> Result<ModelFile> {
        let mut file = nondom_formats::read_model(bytes, name, self.format)?;
        let added = self.add_objectives(&mut file);
        for note in &file.notes {
            tracing::warn!("{name}: {note}");
        }
        added?;
        self.override_senses(&mut file.model)?;
        Ok(file)
    }

    fn add_objectives(&self, file: &mut ModelFile) -> Result<()> {
        if self.objectives.len() >= 2 && objectives::has_placeholder(&file.model) && !self.counts_placeholder(file) {
            file.model.objectives.clear();
        }
        self.objectives.iter().try_for_each(|(name, sense)| objectives::add(file, name, *sense))
    }

    /// An objective of fixed variables stays if the caller has given it a sense.
    fn counts_placeholder(&self, file: &ModelFile) -> bool {
        let has_terms = file.model.objectives.iter().flat_map(|only| &only.terms).any(|term| term.1 != 0.0);
        has_terms && self.senses.len() == self.objectives.len() + 1
    }

    fn override_senses(&self, model: &mut Model) -> Result<()> {
        let given = self.senses.len();
        let needed = model.objectives.len();
        if given != 0 && given != needed {
            return Err(Error::SenseCount { given, needed });
        }
        for (objective, &sense) in model.objectives.iter_mut().zip(&self.senses) {
            objective.sense = sense;
        }
        Ok(())
    }
}

/// Saves a model in the format that the file's name gives, gzipped if that ends in `.gz`.
/// It never replaces a result or a checkpoint.
///
/// Returns notes on what had to change, such as names that the format cannot hold. They are also logged.
pub fn save_model(model: &Model, path: impl AsRef<Path>) -> Result<Vec<String>> {
    let path = path.as_ref();
    let Some(format) = Format::from_path(path) else {
        return Err(Error::UnknownExtension { path: path.into(), endings: vec![".lp", ".mps", "dat.txt"] });
    };
    save_model_as(model, path, format)
}

/// As [`save_model`], whatever the file's name.
pub(crate) fn save_model_as(model: &Model, path: impl AsRef<Path>, format: Format) -> Result<Vec<String>> {
    let path = path.as_ref();
    check_vacant(path, Kind::Model)?;
    let mut text = Vec::new();
    let notes = write_model(model, format, &mut text)?;
    for note in &notes {
        tracing::info!(target: NOTE, "{note}");
    }
    let is_gzipped = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    write_atomically(path, |out| {
        if !is_gzipped {
            return out.write_all(&text);
        }
        let mut encoder = GzEncoder::new(out, Compression::default());
        encoder.write_all(&text)?;
        encoder.try_finish()
    })?;
    Ok(notes)
}
