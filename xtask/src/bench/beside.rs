//! This build beside another nondom program, in turns, on one thread.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::args::Args;
use super::figures::{Verdicts, geometric_mean, middle};
use super::many::timed;
use super::{linear, weak};
use crate::conformance::many::{DISCRETE, file_of};
use crate::nondom::Nondom;
use crate::reference::{Published, name_of};

/// A set may take this many times as long, in its geometric mean.
const MOST_IN_THE_MEAN: f64 = 1.05;

/// A run of milliseconds is mostly noise, so a model is run again until this build has spent so many seconds on it.
const LEAST_SECONDS: f64 = 1.0;

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let other = Nondom::copy_of(args.beside.as_deref().context("the part beside needs --beside PROGRAM")?)?;
    let own = Nondom::build()?;
    let published = |size| Published::all(data).filter(|own| own.size == size).map(|own| own.file("dat.txt")).collect();
    let sets: [(&str, Vec<PathBuf>); 5] = [
        ("C160", published(160)),
        ("C320", published(320)),
        ("energy", linear::energy_models(&own, data)?),
        ("weak", weak::finishing_models(&own, data)?),
        ("many", DISCRETE.map(|(name, _)| file_of(data, name, "lp.gz")).into()),
    ];
    println!("| Set | Model | Seconds | The other, s | Ratio |\n|---|---|--:|--:|--:|");
    let mut verdicts = Vec::new();
    for (set, models) in sets {
        let mut ratios = Vec::new();
        for model in models.iter().filter(|model| args.wants(model)) {
            let (ours, theirs) = in_turns(&own, &other, model, args.runs)?;
            println!("| {set} | {} | {ours:.4} | {theirs:.4} | {:.3} |", name_of(model), ours / theirs);
            ratios.push(ours / theirs);
        }
        if !ratios.is_empty() {
            let mean = geometric_mean(&ratios);
            println!("| {set} | Geometric mean | | | {mean:.3} |");
            verdicts.push((mean <= MOST_IN_THE_MEAN, format!("{set} takes at most {MOST_IN_THE_MEAN} times as long")));
        }
    }
    ensure!(!verdicts.is_empty(), "--models leaves no model");
    Ok(verdicts)
}

/// The median seconds of each program.
fn in_turns(own: &Nondom, other: &Nondom, model: &Path, runs: u8) -> Result<(f64, f64)> {
    let seconds = |program: &Nondom| {
        let cost = timed(program, "solve", model)?;
        ensure!(!cost.was_stopped, "the front of {} is partial, so its time says nothing", model.display());
        Ok(cost.seconds)
    };
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    while ours.len() < usize::from(runs) || ours.iter().sum::<f64>() < LEAST_SECONDS {
        ours.push(seconds(own)?);
        theirs.push(seconds(other)?);
    }
    Ok((middle(ours), middle(theirs)))
}
