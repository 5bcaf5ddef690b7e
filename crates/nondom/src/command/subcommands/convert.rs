//! `nondom convert`.

use std::path::PathBuf;

use crate::command::clashes::Files;
use crate::command::exit::Failure;
use crate::command::input::ModelArgs;
use crate::command::output::ModelOutput;
use crate::solver::NOTE;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The same as -o FILE
    #[arg(conflicts_with = "output", help_heading = "Arguments")]
    file: Option<PathBuf>,
    #[command(flatten)]
    output: ModelOutput,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let (path, format) = args.output.destination(args.file.as_deref())?;
    let path = path.map(PathBuf::from);
    Files::default().reading("the model", [&args.model.model]).writing("the converted file", &path).check()?;
    let model = args.model.load()?.model;
    let (model, notes) = nondom_formats::portable(&model, format);
    for note in notes {
        tracing::info!(target: NOTE, "{note}");
    }
    args.output.write(&model, args.file.as_deref())
}
