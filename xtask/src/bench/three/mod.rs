//! Real models with three to five objectives: the gap in the time of a grid of ε-constraint solves, and in a minute.

mod larger;
mod loops;

use std::path::Path;

use anyhow::{Result, ensure};

use super::figures::Verdicts;
use crate::bench_args::Args;
use crate::nondom::Nondom;

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let folder = data.join("three-objectives");
    crate::setup::run(&[crate::setup::Backend::Highs])?;
    let builds = [("the default build", Nondom::build()?), ("HiGHS", Nondom::build_with("--features highs")?)];
    // These go first, because a child's peak memory starts from this process's size.
    let mut verdicts = larger::run(args, &folder.join("more"), &builds)?;
    verdicts.extend(loops::run(args, &folder, &builds)?);
    ensure!(!verdicts.is_empty(), "--models leaves no model");
    Ok(verdicts)
}
