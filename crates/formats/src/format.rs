//! The model formats, and how a file's is found.

use std::io::Write;
use std::path::Path;
use std::str::FromStr;

use nondom_core::Model;
use strum::{Display, IntoStaticStr, VariantArray};

use crate::builder::Parsed;
use crate::error::{Fault, ReadError, WriteError, quoted};
use crate::general::with_plain_conditions;
use crate::limits::check_lines;
use crate::text::{model_text, numbered_lines};
use crate::{aira, lp, md, mof, mps, vlp};

/// A format for models.
#[derive(Clone, Copy, Debug, Display, IntoStaticStr, PartialEq, Eq, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// CPLEX and Gurobi LP.
    Lp,
    /// Free or fixed MPS, in which every `N` row is an objective.
    Mps,
    /// The `Ndat.txt` files of the Mavrotas–Diakoulaki sets.
    Md,
    /// MathOptFormat, as JuMP writes it. It is only read.
    Mof,
    /// An LP file whose last rows are the objectives, as moip_aira takes it. It is only read, and never guessed.
    Aira,
    /// The files of bensolve, with the standard cone. They are only read.
    Vlp,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The format that a file's name suggests, whether or not it ends in `.gz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        match name.rsplit_once('.')?.1 {
            "lp" | "rlp" => Some(Self::Lp),
            "mps" | "mop" | "rew" => Some(Self::Mps),
            "mof" => Some(Self::Mof),
            "vlp" => Some(Self::Vlp),
            _ if name.ends_with(".mof.json") => Some(Self::Mof),
            _ => name.ends_with("dat.txt").then_some(Self::Md),
        }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|format| format.name()).collect();
            format!("there is no format `{name}`; choose from {}", names.join(", "))
        })
    }
}

/// A model that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModelFile {
    /// It is valid.
    pub model: Model,
    /// The format that it was read as.
    pub format: Format,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
    /// The rows, by rising index, that the file states with a constant among their terms, and that constant.
    /// The model has it in the row's bounds.
    pub row_constants: Vec<(usize, f64)>,
}

impl ModelFile {
    /// Whether it was read as `lp`, and has the marks of [`Format::Aira`].
    pub fn looks_like_aira(&self) -> bool {
        self.format == Format::Lp && aira::objective_count(&self.model).is_some_and(|count| count >= 2)
    }
}

/// Reads a model, plain or gzipped, in UTF-8, UTF-16 with a byte order mark, or a legacy encoding such as Latin-1.
///
/// Without a `format`, the content decides, and failing that the extension of `name`, which errors also cite.
pub fn read_model(bytes: &[u8], name: &str, format: Option<Format>) -> Result<ModelFile, ReadError> {
    let read = || {
        let text = model_text(bytes)?;
        let format = format.map_or_else(|| detect(&text, name), Ok)?;
        // JSON is often written as one line.
        if format != Format::Mof {
            check_lines(&text)?;
        }
        let Parsed { model, notes, row_constants } = match format {
            Format::Lp => lp::read(&text),
            Format::Mps => mps::read(&text),
            Format::Md => md::read(&text),
            Format::Mof => mof::read(&text),
            Format::Aira => aira::read(&text),
            Format::Vlp => vlp::read(&text),
        }?;
        model.validate().map_err(|error| Fault::whole(error.to_string()))?;
        Ok(ModelFile { model, format, notes, row_constants })
    };
    read().map_err(|fault: Fault| fault.in_file(name))
}

fn detect(text: &str, name: &str) -> Result<Format, Fault> {
    let mut lines = numbered_lines(text).filter(|(_, line)| !line.trim_start().starts_with(['\\', '*', '$']));
    let Some((line, word)) = lines.find_map(|(number, line)| Some((number, line.split_whitespace().next()?))) else {
        return Err(Fault::at(1, "the file holds no model"));
    };
    let by_content = if lp::sense_of(word.split([':', '\\']).next().unwrap_or(word)).is_some() {
        Some(Format::Lp)
    } else if ["NAME", "ROWS", "OBJSENSE"].iter().any(|section| section.eq_ignore_ascii_case(word)) {
        Some(Format::Mps)
    } else if word.eq_ignore_ascii_case("p") || word.eq_ignore_ascii_case("c") {
        Some(Format::Vlp)
    } else {
        word.starts_with('{').then_some(Format::Mof)
    };
    let by_number = word.parse::<f64>().is_ok().then_some(Format::Md);
    // The LP reader knows lp_solve's files, which may start with a comment as in C.
    let by_comment = (word.starts_with("/*") || word.starts_with("//")).then_some(Format::Lp);
    by_content.or(Format::from_path(Path::new(name))).or(by_number).or(by_comment).ok_or_else(|| {
        let expected =
            "lp starts with Minimize or Maximize, mps with NAME or ROWS, mof with a brace, vlp with p, and md with a number";
        Fault::at(line, format!("no known format starts with {}: {expected}", quoted(word)))
    })
}

/// Writes a model. Returns notes on what had to change, such as names that the format cannot hold.
///
/// For a file that other solvers will read, pass the model through [`portable`](crate::portable()) first.
pub fn write_model(model: &Model, format: Format, out: &mut dyn Write) -> Result<Vec<String>, WriteError> {
    model.validate().map_err(|error| WriteError::Unfit(error.to_string()))?;
    let mut model = model.normalized();
    with_plain_conditions(&mut model).map_err(WriteError::Unfit)?;
    match format {
        Format::Lp => Ok(lp::write(&model, out)?),
        Format::Mps => mps::write(&model, out),
        Format::Md if !model.general_constraints.is_empty() => {
            Err(WriteError::Unfit("md cannot hold general constraints; use lp or mps".into()))
        }
        Format::Md => md::write(&model, out).map(|()| Vec::new()),
        Format::Mof | Format::Aira | Format::Vlp => {
            Err(WriteError::Unfit(format!("{format} can be read but not written; use lp or mps")))
        }
    }
}
