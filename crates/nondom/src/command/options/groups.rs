//! The options of a run, in groups, because `verify` and `compare` take only some.

use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;

use super::goals::Goal;
use super::{forms, parsers};
use crate::{Algorithm, BackendKind, CheckpointFile, ObjectiveRange, Result, Settings, Shard, Solutions, Track};

#[derive(clap::Args, Deserialize)]
pub struct Options<G: Goal> {
    #[command(flatten)]
    #[serde(flatten)]
    pub goal: G,
    /// The solver. Default: the strongest that is compiled in and usable
    #[arg(long, value_name = "NAME", value_parser = parsers::backend())]
    #[serde(default, deserialize_with = "forms::named")]
    pub backend: Option<BackendKind>,
    /// The method. Default: auto
    #[arg(long, value_name = "NAME", value_parser = parsers::algorithm())]
    #[serde(default, deserialize_with = "forms::named")]
    algorithm: Option<Algorithm>,
    #[command(flatten)]
    #[serde(flatten)]
    solving: Solving,
    /// Save the progress in this file, and go on from it if it exists
    #[arg(long, value_name = "FILE", help_heading = "Long runs")]
    pub checkpoint: Option<PathBuf>,
    /// The time between two saves. Default: 10
    #[arg(long, value_name = "SECONDS", requires = "checkpoint", value_parser = parsers::seconds, help_heading = "Long runs")]
    #[serde(default, deserialize_with = "forms::seconds")]
    checkpoint_interval: Option<Duration>,
    /// For solve: only the I-th of N parts of the front, counted from 1; `merge` joins them
    #[arg(long, value_name = "I/N", help_heading = "Long runs")]
    #[serde(default, deserialize_with = "forms::shard")]
    shard: Option<Shard>,
    /// For solve, extreme and alternatives: which vertices keep their whole solution; each keeps its integer values. Default: all; for solve, up to 1 GB
    #[arg(long, value_name = "all|some|none", help_heading = "Long runs")]
    #[serde(default, deserialize_with = "forms::named")]
    solutions: Option<Solutions>,
    /// For solve, extreme and alternatives: every vertex keeps the values of these variables, such as 'p_nom*', whatever --solutions drops;
    /// repeatable
    #[arg(long, value_name = "PATTERN", value_parser = parsers::track, help_heading = "Long runs")]
    #[serde(default, deserialize_with = "forms::quantities")]
    track: Vec<Track>,
}

impl<G: Goal> Options<G> {
    /// The settings, checked.
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = self.solving.settings()?;
        settings.algorithm = self.algorithm.unwrap_or(settings.algorithm);
        settings.shard = self.shard;
        settings.solutions = self.solutions;
        settings.track.clone_from(&self.track);
        self.goal.apply(&mut settings);
        checked(settings)
    }

    /// Reads the checkpoint, if one is named.
    pub fn open_checkpoint(&self) -> Result<Option<CheckpointFile>> {
        let Some(path) = &self.checkpoint else { return Ok(None) };
        let mut file = CheckpointFile::open(path)?;
        if let Some(interval) = self.checkpoint_interval {
            file = file.interval(interval);
        }
        Ok(Some(file))
    }
}

// What `compare` takes too.
#[derive(clap::Args, Debug, Default, Deserialize)]
#[command(next_help_heading = "Solving")]
#[serde(default)]
pub struct Solving {
    #[command(flatten)]
    #[serde(flatten)]
    effort: Effort,
    /// No point is missed by more than this share of each objective's range; from 1e-10 to 0.1. Default: 1e-8
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::number")]
    tolerance: Option<f64>,
    /// Where rounded data leave no exact solution, a row may be missed by this much; from 0 to 0.01. Default: 1e-6
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::number")]
    feasibility_tolerance: Option<f64>,
    /// Only the part of the whole model's front in this range; either end may be empty
    #[arg(long, value_name = "NAME=LO:HI", value_parser = parsers::range)]
    #[serde(deserialize_with = "forms::ranges")]
    range: Vec<ObjectiveRange>,
    /// For padme-some, how much two extreme-inequalities must differ for both to be used. Default: 0.1
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::number")]
    eta: Option<f64>,
}

impl Solving {
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = self.effort.settings()?;
        settings.tolerance = self.tolerance.unwrap_or(settings.tolerance);
        settings.feasibility_tolerance = self.feasibility_tolerance.unwrap_or(settings.feasibility_tolerance);
        settings.eta = self.eta.unwrap_or(settings.eta);
        settings.ranges.clone_from(&self.range);
        checked(settings)
    }
}

// What changes no result, so that `verify` takes it too.
#[derive(clap::Args, Debug, Default, Deserialize)]
#[command(next_help_heading = "Solving")]
#[serde(default)]
pub struct Effort {
    /// Default: every core. The front does not depend on it
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "forms::count")]
    threads: Option<usize>,
    /// Stop then, and give what is known
    #[arg(long, value_name = "SECONDS", value_parser = parsers::seconds, allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::seconds")]
    time_limit: Option<Duration>,
    /// Remove no rows or variables before solving
    #[arg(long)]
    no_presolve: bool,
    /// Turn off techniques of branch and cut, such as cuts, heuristics or probing. The front does not depend on them
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    #[serde(deserialize_with = "forms::techniques")]
    without: Vec<String>,
    /// The memory that a decision diagram may take. With 0, auto tries neither that nor packing. Default: 2000
    #[arg(long, value_name = "MB", allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::count")]
    diagram_memory: Option<u64>,
    /// Passed to the backend
    #[arg(long = "solver-option", value_name = "KEY=VALUE", value_parser = parsers::solver_option)]
    #[serde(deserialize_with = "forms::solver_options")]
    solver_options: Vec<(String, String)>,
}

impl Effort {
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::default();
        settings.threads = self.threads;
        settings.time_limit = self.time_limit;
        settings.presolve = !self.no_presolve;
        settings.without.clone_from(&self.without);
        settings.diagram_memory = self.diagram_memory.unwrap_or(settings.diagram_memory);
        settings.solver_options.clone_from(&self.solver_options);
        checked(settings)
    }
}

fn checked(settings: Settings) -> Result<Settings> {
    settings.validate()?;
    Ok(settings)
}
