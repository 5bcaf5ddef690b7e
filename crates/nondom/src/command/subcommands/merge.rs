//! `nondom merge`.

use std::path::{Path, PathBuf};

use crate::{Front, ModelSource};

use crate::command::clashes::Files;
use crate::command::earlier::listed;
use crate::command::exit::{Code, Failure};
use crate::command::input::{Reading, load_result};
use crate::command::results::OutputArgs;
use crate::files::folder_of;

#[derive(clap::Args)]
pub struct Args {
    /// The .json result of each shard, in any order
    #[arg(required = true, value_name = "RESULT")]
    results: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    /// The model that the shards must be of, with the same flags as in `solve`. Default: the file that they name
    #[arg(long, value_name = "MODEL", help_heading = "Model")]
    model: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let inputs = Files::default().reading("a shard", &args.results).reading("the model", &args.model);
    let files = args.output.prepare(inputs)?;
    let model = args.reading.load_if_named(args.model.as_deref())?;
    let shards: Vec<Front> = args.results.iter().map(|path| load_result(path)).collect::<Result<_, _>>()?;
    let with_paths = || args.results.iter().zip(&shards);
    let is_stopped = |shard: &Front| Failure::of(shard).is_some();
    let stopped: Vec<&PathBuf> = with_paths().filter(|pair| is_stopped(pair.1)).map(|pair| pair.0).collect();
    let sources: Vec<ModelSource> = with_paths().filter_map(|(path, shard)| source_of(path, shard)).collect();

    let results = args.results.iter().map(|path| path.display().to_string()).zip(shards).collect();
    let front = match &model {
        Some(model) => crate::merge_for(model, results)?,
        None => crate::merge(results)?,
    };
    if model.is_none() {
        check_current(&front, &sources)?;
    }
    files.deliver_run(&front, !quiet || args.output.outputs.is_empty())?;
    match Failure::of(&front) {
        Some(Failure { code: Code::Stopped, .. }) => {
            let (verb, shards) = if stopped.len() == 1 { ("is", "that shard") } else { ("are", "those shards") };
            let names = listed(stopped);
            let message = format!("{names} {verb} partial, so the front is partial; finish {shards}, and merge again");
            Err(Failure { code: Code::Stopped, message })
        }
        failure => failure.map_or(Ok(()), Err),
    }
}

/// The model that a shard names, if its file is there.
fn source_of(path: &Path, shard: &Front) -> Option<ModelSource> {
    let mut source = shard.shard.as_ref()?.source.clone()?;
    source.file = folder_of(path).join(&source.file);
    source.file.is_file().then_some(source)
}

/// Shards that are all left over from an earlier model agree with each other, so only the model can expose them.
fn check_current(front: &Front, sources: &[ModelSource]) -> Result<(), Failure> {
    if sources.is_empty() {
        tracing::warn!("the shards' model was not found; add --model MODEL to check that it has not changed since");
    }
    for (index, source) in sources.iter().enumerate() {
        if sources[..index].contains(source) {
            continue;
        }
        let cause = match Reading::of(source).and_then(|reading| reading.load(&source.file)) {
            Ok(file) if file.model.fingerprint() == front.fingerprint => continue,
            Ok(_) => String::new(),
            Err(failure) => format!(" ({})", failure.message),
        };
        return Err(Failure::bad_input(format!(
            "{} has changed since the shards were solved{cause}; solve them again, or name their model with --model",
            source.file.display()
        )));
    }
    Ok(())
}
