//! This build beside another nondom program, in turns, on one thread.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::figures::{Verdicts, geometric_mean, middle};
use super::many::timed;
use super::{linear, polytope, weak};
use crate::bench_args::Args;
use crate::conformance::many::{DISCRETE, file_of};
use crate::nondom::Nondom;
use crate::reference::{Published, files, name_of};

/// A set may take this many times as long, in its geometric mean.
const MOST_IN_THE_MEAN: f64 = 1.05;

/// The same for the sets with three or more objectives whose exact search shares its time with the one for a gap.
const MOST_IN_SPACE: f64 = 1.10;

/// How the names begin of Kirlik and Sayın's models that take from milliseconds to seconds.
const KIRLIK_SAYIN: [&str; 9] = [
    "knapsack-p3-n30-",
    "knapsack-p3-n50-",
    "knapsack-p3-n100-1",
    "knapsack-p4-n20-",
    "knapsack-p4-n30-",
    "knapsack-p5-n20-",
    "assignment-p3-n10-",
    "assignment-p3-n15-",
    "assignment-p3-n20-",
];

/// A larger generated model with three objectives takes most of a minute.
const LARGEST_MIXED: usize = 40;

/// A run of milliseconds is mostly noise, so a model is run again until this build has spent so many seconds on it.
const LEAST_SECONDS: f64 = 1.0;

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let other = Nondom::copy_of(args.beside.as_deref().context("the part beside needs --beside PROGRAM")?)?;
    let own = Nondom::build()?;
    let published = |size| Published::all(data).filter(|own| own.size == size).map(|own| own.file("dat.txt")).collect();
    let integer = KIRLIK_SAYIN.into_iter().map(|start| files(&data.join("integer"), start, ".lp"));
    let sets: [(&str, Vec<PathBuf>, f64); 7] = [
        ("C160", published(160), MOST_IN_THE_MEAN),
        ("C320", published(320), MOST_IN_THE_MEAN),
        ("energy", linear::energy_models(&own, data)?, MOST_IN_THE_MEAN),
        ("weak", weak::finishing_models(&own, data)?, MOST_IN_THE_MEAN),
        ("many", DISCRETE.map(|(name, _)| file_of(data, name, "lp.gz")).into(), MOST_IN_THE_MEAN),
        ("Kirlik–Sayın", integer.collect::<Result<Vec<_>>>()?.concat(), MOST_IN_SPACE),
        ("polytope", polytope::models(&own, data, LARGEST_MIXED)?, MOST_IN_SPACE),
    ];
    println!("| Set | Model | Seconds | The other, s | Ratio |\n|---|---|--:|--:|--:|");
    let mut verdicts = Vec::new();
    for (set, models, most) in sets {
        let mut ratios = Vec::new();
        for model in models.iter().filter(|model| args.wants(model)) {
            let (ours, theirs) = in_turns(&own, &other, model, args.runs)?;
            println!("| {set} | {} | {ours:.4} | {theirs:.4} | {:.3} |", name_of(model), ours / theirs);
            ratios.push(ours / theirs);
        }
        if !ratios.is_empty() {
            let mean = geometric_mean(&ratios);
            println!("| {set} | Geometric mean | | | {mean:.3} |");
            verdicts.push((mean <= most, format!("{set} takes at most {most} times as long")));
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
