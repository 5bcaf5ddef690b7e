//! The result files of a run.

use std::io;
use std::path::PathBuf;

use nondom_formats::write_json;

use crate::{Front, Status};

use crate::command::clashes::Files;
use crate::command::exit::{Code, Failure};
use crate::command::{earlier, output, summary};
use crate::files::has_ending;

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
        !self.outputs.iter().all(|path| has_ending(path, ".csv") || has_ending(path, ".svg"))
    }

    /// The first file that can be read back.
    pub fn stored(&self) -> Option<&PathBuf> {
        self.outputs.iter().find(|path| has_ending(path, ".json"))
    }

    /// Checks, before any work is done, that each file has a known kind, can be written, and is none of the `others`.
    pub fn prepare<'a>(&'a self, others: Files<'a>) -> Result<ResultFiles, Failure> {
        others.writing("a result", &self.outputs).check()?;
        for path in &self.outputs {
            crate::check_front_path(path)?;
        }
        Ok(ResultFiles(self.outputs.clone()))
    }
}

impl ResultFiles {
    /// For the result of a run. One that failed replaces no file, and one that was stopped loses none that is better.
    pub fn deliver_run(self, front: &Front, with_summary: bool) -> Result<(), Failure> {
        match Failure::of(front).map(|failure| failure.code) {
            None => self.deliver(front, with_summary),
            Some(Code::Stopped) => {
                earlier::keep_better(&self.0, front, false)?;
                self.write(front, with_summary)
            }
            Some(_) => self.beside_earlier(front).write(front, with_summary),
        }
    }

    /// For a result that is all that was asked for.
    pub fn deliver(self, front: &Front, with_summary: bool) -> Result<(), Failure> {
        earlier::keep_better(&self.0, front, true)?;
        self.write(front, with_summary)
    }

    /// Leaves out the files that exist. A partial front gets new names in their place.
    fn beside_earlier(self, front: &Front) -> Self {
        let (held, free): (Vec<&PathBuf>, Vec<&PathBuf>) = self.0.iter().partition(|path| path.is_file());
        if !held.is_empty() {
            let names = earlier::listed(&held);
            tracing::warn!("an earlier result is left as it was in {names}; do not take it for that of this run");
        }
        let mut paths: Vec<PathBuf> = free.into_iter().cloned().collect();
        if front.status == Status::Partial {
            paths.extend(earlier::free_names(&held, "partial", &self.0));
        }
        Self(paths)
    }

    /// Writes every file that it can, and then the summary if that is wanted.
    fn write(&self, front: &Front, with_summary: bool) -> Result<(), Failure> {
        let mut text = if with_summary { summary::summary(front) } else { String::new() };
        let mut first_failure = None;
        for path in &self.0 {
            if let Err(error) = crate::save_front(front, path) {
                first_failure = first_failure.or(Some(error.into()));
                continue;
            }
            text += &output::wrote(path);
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
