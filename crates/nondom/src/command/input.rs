//! What a command works on: a saved result, or a model with the flags that change its objectives.

use std::convert::Infallible;
use std::io;
use std::path::{Path, PathBuf};

use crate::{Error, Format, Front, Model, ModelFile, ModelReader, ModelSource, Sense, set_quantities};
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
    objectives: Vec<(String, Option<Sense>)>,
    /// Override the directions of all objectives
    #[arg(long = "sense", value_name = "min,max,…", value_delimiter = ',', value_parser = parse_sense)]
    senses: Vec<Sense>,
    /// For alternatives, the names of the quantities.
    #[arg(skip)]
    over: Option<Vec<String>>,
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

fn parse_objective(flag: &str) -> Result<(String, Option<Sense>), Infallible> {
    let with_sense = flag.rsplit_once(':').and_then(|(name, sense)| Some((name, Some(parse_sense(sense).ok()?))));
    let (name, sense) = with_sense.unwrap_or((flag, None));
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
        source.objectives = self.reading.added_objectives().collect();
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
        let objectives = source.objectives.iter().map(|(name, sense)| (name.clone(), Some(*sense))).collect();
        Ok(Self { format, objectives, senses: source.senses.clone(), over: None })
    }

    /// With quantities, it leaves the model those and one objective.
    pub fn over(&self, quantities: Option<&[String]>) -> Self {
        Self { over: quantities.map(Vec::from), ..self.clone() }
    }

    /// A result with alternatives names its objective and its quantities, so the flags need not be repeated.
    pub fn for_result(&self, result: &Front) -> Self {
        match &result.objectives[..] {
            [objective, quantities @ ..] if result.content.is_near_optimal() => Self {
                format: self.format,
                objectives: vec![(objective.name.clone(), Some(objective.sense))],
                senses: Vec::new(),
                over: Some(quantities.iter().map(|axis| axis.name.clone()).collect()),
            },
            _ => self.clone(),
        }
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
        let mut file = result.map_err(|error| match error {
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
        if let Some(over) = &self.over {
            if self.objectives.len() > 1 || self.senses.len() > 1 {
                return Err(Failure::bad_input(
                    "alternatives have one objective, with one sense; --over names the quantities",
                ));
            }
            let objective = self.objectives.first();
            let sense = self.senses.first().copied().or(objective.and_then(|own| own.1));
            set_quantities(&mut file, objective.map(|own| own.0.as_str()), sense, over)?;
        }
        Ok(file)
    }

    fn added_objectives(&self) -> impl Iterator<Item = (String, Sense)> {
        self.objectives.iter().map(|(name, sense)| (name.clone(), sense.unwrap_or(Sense::Min)))
    }

    fn reader(&self) -> ModelReader {
        let mut reader = self.format.into_iter().fold(ModelReader::new(), ModelReader::format);
        if self.over.is_some() {
            return reader;
        }
        for (name, sense) in self.added_objectives() {
            reader = reader.objective(name, sense);
        }
        reader.senses(self.senses.clone())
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
