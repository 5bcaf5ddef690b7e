//! One method beside another. A rival is stopped once it has clearly lost, and its time is then a lower bound.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::figures::{Verdicts, median};
use crate::bench_args::Args;
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::{files, name_of};

const RIVALS: [&str; 7] = ["sweep", "chord-test", "segment-test", "padme", "padme-all", "triangle", "epsilon-tabu"];

/// Each with the number of seeds, and the backends. The facility models are too large for a free CPLEX.
const FAMILIES: [(&str, &str, u64, &[&str]); 3] = [
    ("C80", "md --size 80", 5, &["builtin", "highs", "cplex"]),
    ("facility", "facility --size 25", 3, &["builtin", "highs"]),
    ("line balancing", "line-balancing --size 5", 1, &["builtin", "highs", "cplex"]),
];

const MOST_FOR_AUTO: f64 = 1.5;
const LEAST_LEAD_ON_FACILITY: f64 = 10.0;

/// The seconds for all the models on one thread, and whether all were finished within `limit` seconds in sum.
pub fn time(nondom: &Nondom, models: &[PathBuf], flags: &str, limit: f64) -> Result<(f64, bool)> {
    let mut seconds = 0.0;
    for model in models {
        let words = format!("solve --threads 1 -q --time-limit {} {flags}", f64::max(limit - seconds, 0.0));
        let cost = cost(nondom.command(&words).arg(model))?;
        seconds += cost.seconds;
        if cost.was_stopped {
            return Ok((seconds, false));
        }
    }
    Ok((seconds, true))
}

/// The time of a method that must finish. A long run is made once.
pub fn full_time(nondom: &Nondom, models: &[PathBuf], flags: &str, runs: u8) -> Result<f64> {
    let once = || {
        let (seconds, finished) = time(nondom, models, flags, 3600.0)?;
        ensure!(finished, "`{flags}` did not finish in an hour");
        Ok(seconds)
    };
    once().and_then(|first| if first > 1.0 { Ok(first) } else { median(runs, once) })
}

pub fn shown((seconds, finished): (f64, bool)) -> String {
    format!("{}{seconds:.2}", if finished { "" } else { "> " })
}

pub fn auto(args: &Args) -> Result<Verdicts> {
    let nondom = Nondom::build_all_backends()?;
    println!("| Family | Backend | auto, s | {} | auto / best |", RIVALS.join(" | "));
    println!("|---|---|{}", "--:|".repeat(RIVALS.len() + 2));
    let mut verdicts = Vec::new();
    for (family, recipe, seeds, backends) in FAMILIES {
        let models = nondom.generate(recipe, 1..=seeds)?;
        for backend in backends {
            let auto = full_time(&nondom, &models, &format!("--backend {backend}"), args.runs)?;
            let rival =
                |name| time(&nondom, &models, &format!("--backend {backend} --algorithm {name}"), auto.max(0.5));
            let rivals = RIVALS.into_iter().map(rival).collect::<Result<Vec<_>>>()?;
            let ratio = auto / rivals.iter().map(|rival| rival.0).fold(f64::INFINITY, f64::min);
            let cells: Vec<String> = rivals.into_iter().map(shown).collect();
            println!("| {family} | {backend} | {auto:.2} | {} | {ratio:.2} |", cells.join(" | "));
            verdicts.push((
                ratio <= MOST_FOR_AUTO,
                format!("auto is within {MOST_FOR_AUTO} times the best on {family} with {backend}"),
            ));
        }
    }
    Ok(verdicts)
}

pub fn facility(args: &Args, data: &Path) -> Result<Verdicts> {
    let (default, full) = (Nondom::build()?, Nondom::build_all_backends()?);
    let models = match data.is_dir() {
        true => files(&data.join("facility"), "", ".lp")?,
        false => default.generate("facility --size 25", 1..=8)?,
    };
    println!("| Model | Default build, s | segment-test on HiGHS, s |\n|---|--:|--:|");
    let (mut ours, mut theirs) = (0.0, (0.0, true));
    for model in models.chunks(1) {
        let own = full_time(&default, model, "", args.runs)?;
        let limit = 2.0 * LEAST_LEAD_ON_FACILITY * own;
        let rival = time(&full, model, "--backend highs --algorithm segment-test", limit)?;
        println!("| {} | {own:.2} | {} |", name_of(&model[0]), shown(rival));
        (ours, theirs) = (ours + own, (theirs.0 + rival.0, theirs.1 && rival.1));
    }
    println!("| Sum | {ours:.2} | {} |", shown(theirs));
    let target = format!("the default build is at least {LEAST_LEAD_ON_FACILITY} times faster on the facility models");
    Ok(vec![(theirs.0 >= LEAST_LEAD_ON_FACILITY * ours, target)])
}
