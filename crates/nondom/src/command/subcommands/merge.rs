//! `nondom merge`.

use std::path::PathBuf;

use crate::command::exit::Failure;
use crate::command::input::{Reading, load_result};
use crate::command::results::OutputArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The .json result of each shard, in any order
    #[arg(required = true, value_name = "RESULT")]
    results: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    /// Refuse shards that are not of this model. Give it the same flags as in `solve`
    #[arg(long, value_name = "MODEL", help_heading = "Model")]
    model: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let mut files = args.output.prepare()?;
    let model = args.reading.load_if_named(args.model.as_deref(), &args.output.outputs)?;
    let load = |path: &PathBuf| {
        let front = load_result(path)?;
        if front.status == crate::Status::Partial {
            tracing::warn!("{} is partial", path.display());
        }
        Ok((path.display().to_string(), front))
    };
    let results = args.results.iter().map(load).collect::<Result<_, Failure>>()?;
    let front = match &model {
        Some(model) => crate::merge_for(model, results)?,
        None => crate::merge(results)?,
    };
    files.spare_earlier(&front);
    files.deliver(&front, !quiet || args.output.outputs.is_empty())?;
    Failure::of(&front).map_or(Ok(()), Err)
}
