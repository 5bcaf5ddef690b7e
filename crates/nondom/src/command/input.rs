//! What a command works on: a saved result, or a model with the flags that change its objectives.

use std::convert::Infallible;
use std::io;
use std::path::{Path, PathBuf};

use crate::{Error, Format, Front, Model, ModelFile, ModelReader, ModelSource, Sense};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::command::exit::Failure;
use crate::command::patience::Patience;
use crate::files::folder_of;

/// What messages call the standard input.
const STDIN: &str = "<stdin>";

#[derive(clap::Args)]
pub struct ModelArgs {
    /// The model's file, plain or gzipped; `-` is standard input
    #[arg(help_heading = None::<&str>)]
    pub model: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Model")]
pub struct Reading {
    /// The model's format, if detection gets it wrong
    #[arg(long, value_name = "NAME", value_parser = format_parser())]
    format: Option<Format>,
    /// Make a row or a variable a further objective, minimised unless `:max` follows; a row stops being a constraint
    #[arg(long = "objective", value_name = "NAME[:min|:max]", value_parser = parse_objective)]
    objectives: Vec<(String, Sense)>,
    /// Override the directions of all objectives
    #[arg(long = "sense", value_name = "min,max,…", value_delimiter = ',', value_parser = parse_sense)]
    senses: Vec<Sense>,
}

pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>())
}

fn parse_sense(word: &str) -> Result<Sense, &'static str> {
    match word.trim().to_lowercase().as_str() {
        "min" | "minimize" | "minimise" => Ok(Sense::Min),
        "max" | "maximize" | "maximise" => Ok(Sense::Max),
        _ => Err("expected `min` or `max`"),
    }
}

fn parse_objective(flag: &str) -> Result<(String, Sense), Infallible> {
    let with_sense = flag.rsplit_once(':').and_then(|(name, sense)| Some((name, parse_sense(sense).ok()?)));
    let (name, sense) = with_sense.unwrap_or((flag, Sense::Min));
    Ok((name.into(), sense))
}

impl ModelArgs {
    /// How to read the model again, for a result in this file. `None` if it came from a stream.
    pub fn source(&self, result: &Path) -> Option<ModelSource> {
        let path = &self.model;
        // Every process has its own /dev/stdin and /dev/fd.
        (!is_stdin(path) && path.is_file() && !path.starts_with("/dev")).then_some(())?;
        // A link keeps its own name, for the model changes too if it is pointed elsewhere.
        let file = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?);
        let mut source = ModelSource::default();
        source.file = pathdiff::diff_paths(&file, folder_of(result)).unwrap_or(file);
        source.format = self.reading.format.map(|format| format.name().into());
        source.objectives.clone_from(&self.reading.objectives);
        source.senses.clone_from(&self.reading.senses);
        Some(source)
    }

    pub fn load(&self) -> Result<ModelFile, Failure> {
        self.reading.load(&self.model)
    }

    pub fn load_within(&self, patience: &Patience) -> Result<ModelFile, Failure> {
        self.reading.load_within(&self.model, patience)
    }
}

impl Reading {
    pub fn of(source: &ModelSource) -> Result<Self, Failure> {
        let format = source.format.as_deref().map(str::parse).transpose().map_err(Failure::bad_input)?;
        Ok(Self { format, objectives: source.objectives.clone(), senses: source.senses.clone() })
    }

    /// For a command whose `--model` may be left out.
    pub fn load_if_named(&self, path: Option<&Path>) -> Result<Option<Model>, Failure> {
        let Some(path) = path else {
            if self.format.is_some() || !self.objectives.is_empty() || !self.senses.is_empty() {
                return Err(Failure::bad_input("--format, --objective and --sense need --model MODEL"));
            }
            return Ok(None);
        };
        Ok(Some(self.load(path)?.model))
    }

    pub fn load_within(&self, path: &Path, patience: &Patience) -> Result<ModelFile, Failure> {
        let reading = self.clone();
        let own_path = path.to_owned();
        patience.read(&name_of(path), move || reading.load(&own_path))
    }

    pub fn load(&self, path: &Path) -> Result<ModelFile, Failure> {
        let reader = self.reader();
        let result = if is_stdin(path) { reader.read_from(io::stdin(), STDIN) } else { reader.read(path) };
        let file = result.map_err(|error| match error {
            // A fault in the file itself is a parse error.
            Error::Model(_) | Error::NearMatch { .. } | Error::DefiningRow { .. } => {
                Failure::bad_input(format!("--objective: {error}"))
            }
            other => other.into(),
        })?;
        if file.looks_like_aira() && self.format.is_none() {
            let name = name_of(path);
            tracing::warn!("{name} has no objective; if its last rows are the objectives, add --format aira");
        }
        Ok(file)
    }

    fn reader(&self) -> ModelReader {
        let mut reader = ModelReader::new().senses(self.senses.clone());
        if let Some(format) = self.format {
            reader = reader.format(format);
        }
        for (name, sense) in &self.objectives {
            reader = reader.objective(name, *sense);
        }
        reader
    }
}

pub fn load_result(path: &Path) -> Result<Front, Failure> {
    let result = if is_stdin(path) { crate::read_front_from(io::stdin(), STDIN) } else { crate::read_front(path) };
    Ok(result?)
}

pub fn load_result_within(path: &Path, patience: &Patience) -> Result<Front, Failure> {
    let own_path = path.to_owned();
    patience.read(&name_of(path), move || load_result(&own_path))
}

fn name_of(path: &Path) -> String {
    if is_stdin(path) { STDIN.into() } else { path.display().to_string() }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}
