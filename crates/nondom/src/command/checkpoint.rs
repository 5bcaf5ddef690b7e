//! The flags that name a checkpoint.

use std::path::PathBuf;
use std::time::Duration;

use crate::CheckpointFile;

use crate::command::exit::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Long runs")]
pub struct CheckpointArgs {
    /// Save the progress in this file, and go on from it if it exists
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// The time between two saves
    #[arg(long, value_name = "SECONDS", default_value = "10", requires = "checkpoint", value_parser = crate::command::solving::parse_seconds)]
    checkpoint_interval: Duration,
}

impl CheckpointArgs {
    pub fn open(&self) -> Result<Option<CheckpointFile>, Failure> {
        let Some(path) = self.checkpoint.as_deref() else { return Ok(None) };
        Ok(Some(CheckpointFile::open(path)?.interval(self.checkpoint_interval)))
    }
}
