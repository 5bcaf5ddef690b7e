//! `nondom report`.

use std::path::PathBuf;

use crate::command::clashes::Files;
use crate::command::exit::Failure;
use crate::command::input::load_result;
use crate::command::results::OutputArgs;

#[derive(clap::Args)]
pub struct Args {
    /// A .json result
    result: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let files = args.output.prepare(Files::default().reading("the result that is read", [&args.result]))?;
    files.deliver(&load_result(&args.result)?, !quiet || args.output.outputs.is_empty())
}
