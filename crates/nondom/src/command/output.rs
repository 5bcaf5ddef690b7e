//! Where output goes: standard output, without minding a reader that has left, or the file that a flag names.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nondom_formats::{printable, write_model};

use crate::solver::NOTE;
use crate::{Error, Format, Model};

use crate::command::exit::Failure;

/// Only tabs and line feeds get through as they are. JSON keeps its meaning, for the others are spelled its way.
pub fn print(text: impl AsRef<str>) -> Result<(), Failure> {
    let line = |line: &str| line.split('\t').map(printable).collect::<Vec<String>>().join("\t");
    let text = text.as_ref().split('\n').map(line).collect::<Vec<String>>().join("\n");
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Shows a table on standard error, ahead of the error that it explains.
pub fn explain(table: &str) {
    drop(writeln!(io::stderr(), "{table}"));
}

/// A summary's line for a file.
pub fn wrote(path: &Path) -> String {
    format!("Wrote {}\n", printable(&path.to_string_lossy()))
}

/// Makes a write beyond `ulimit -f` an error like any other. By default it kills the process.
pub fn survive_size_limits() {
    #[cfg(unix)]
    drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default()));
}

/// Where a command writes a model.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ModelOutput {
    /// The file to write; its name gives the format. Default: standard output, as lp
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format to write, whatever the file's name
    #[arg(long, value_name = "NAME", value_parser = crate::command::input::format_parser())]
    to: Option<Format>,
}

impl ModelOutput {
    /// The file, unless it is the standard output, and the format. `path` outranks the flag.
    pub fn destination<'a>(&'a self, path: Option<&'a Path>) -> Result<(Option<&'a Path>, Format), Failure> {
        let path = path.or(self.output.as_deref()).filter(|&path| path != Path::new("-"));
        let format = self.to.or(path.map_or(Some(Format::Lp), Format::from_path)).ok_or_else(|| {
            Failure::bad_input("the output's name gives no format: end it in .lp, .mps or dat.txt, or add --to NAME")
        })?;
        Ok((path, format))
    }

    pub fn write(&self, model: &Model, path: Option<&Path>) -> Result<(), Failure> {
        let (path, format) = self.destination(path)?;
        if let Some(path) = path {
            crate::files::save_model_as(model, path, format)?;
            return Ok(());
        }
        let mut text = Vec::new();
        for note in write_model(model, format, &mut text).map_err(Error::Format)? {
            tracing::info!(target: NOTE, "{note}");
        }
        print(String::from_utf8_lossy(&text))
    }
}
