//! The result files of a run.

use std::io;
use std::path::{Path, PathBuf};

use crate::formats::write_json;
use crate::{Front, Status};

use crate::command::exit::{Code, Failure};
use crate::command::{output, summary};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write the result: .json with a solution for every point, .csv for the front alone, .html to explore it, or .svg
    #[arg(short, long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
}

pub struct ResultFiles(Vec<PathBuf>);

impl OutputArgs {
    /// Whether any file has room for solutions.
    pub fn holds_solutions(&self) -> bool {
        let is_bare = |path: &PathBuf| {
            path.extension().is_some_and(|own| ["csv", "svg"].iter().any(|kind| own.eq_ignore_ascii_case(kind)))
        };
        !self.outputs.iter().all(is_bare)
    }

    /// Checks, before any work is done, that each file has a known kind and can be written.
    pub fn prepare(&self) -> Result<ResultFiles, Failure> {
        for path in &self.outputs {
            crate::check_front_path(path)?;
        }
        Ok(ResultFiles(self.outputs.clone()))
    }
}

impl ResultFiles {
    /// A run that failed replaces no earlier result. One that was stopped with nothing leaves a copy of it.
    pub fn spare_earlier(&mut self, front: &Front) {
        if Failure::of(front).is_none_or(|failure| failure.code == Code::Stopped) {
            if front.status == Status::Partial && front.pieces.is_empty() {
                for path in &self.0 {
                    keep_copy(path);
                }
            }
            return;
        }
        self.0.retain_mut(|path| {
            if !path.is_file() {
                return true;
            }
            tracing::warn!("{} holds an earlier result, and is left as it was", path.display());
            *path = beside(path, "partial");
            front.status == Status::Partial
        });
    }

    /// Writes every file that it can, and then the summary if that is wanted.
    pub fn deliver(&self, front: &Front, with_summary: bool) -> Result<(), Failure> {
        let mut text = if with_summary { summary::summary(front) } else { String::new() };
        let mut first_failure = None;
        for path in &self.0 {
            if let Err(error) = crate::save_front(front, path) {
                first_failure = first_failure.or(Some(error.into()));
                continue;
            }
            text += &format!("Wrote {}\n", path.display());
        }
        let printed = if with_summary { output::print(text) } else { Ok(()) };
        first_failure.map_or(printed, Err)
    }
}

/// Saves a result that could not be written where it was asked for, and adds the place to the message.
pub fn rescue(front: &Front, mut failure: Failure) -> Failure {
    let attempt = || {
        let mut file = io::BufWriter::new(tempfile::Builder::new().prefix("nondom-").suffix(".json").tempfile()?);
        write_json(front, &mut file)?;
        io::Result::Ok(file.into_inner()?.keep()?.1)
    };
    if let Ok(path) = attempt() {
        failure.message += &format!("; the result is saved in {}, which `nondom report` can convert", path.display());
    }
    failure
}

/// A smaller file does not replace the copy: it may be from another run that found nothing.
fn keep_copy(path: &Path) {
    let size =
        |path: &Path| path.metadata().ok().filter(|metadata| metadata.is_file()).map_or(0, |metadata| metadata.len());
    let copy = beside(path, "earlier");
    if size(path) > size(&copy) {
        match std::fs::copy(path, &copy) {
            Ok(_) => tracing::warn!("this run found no point; the earlier result is kept in {}", copy.display()),
            Err(error) => tracing::warn!("cannot keep the earlier result in {}: {error}", copy.display()),
        }
    }
}

/// `front.partial.json` for `front.json`, and the like.
fn beside(path: &Path, word: &str) -> PathBuf {
    path.with_extension(format!("{word}.{}", path.extension().unwrap_or_default().to_string_lossy()))
}
