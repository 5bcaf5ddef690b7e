//! The models with four and five objectives, which have no loop.

use std::path::Path;

use anyhow::Result;
use nondom_formats::read_json;

use crate::bench::figures::{Verdicts, cell, gap_of, median, percentage};
use crate::bench::many::timed;
use crate::bench_args::Args;
use crate::fronts::check_listed;
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::rows;

/// Each with the gap that it must reach in that time, and the megabytes that it may take.
const LIMITED: [(&str, f64, Option<f64>); 2] = [("forest4-lp-29666", 0.02, Some(2000.0)), ("dams5-amazon", 0.15, None)];
const SECONDS: f64 = 60.0;

/// It must give its published front in this share of the time of the program that `--beside` names.
const EXACT: (&str, f64) = ("mosaic4-paris-30", 0.25);

pub fn run(args: &Args, folder: &Path, builds: &[(&str, Nondom); 2]) -> Result<Verdicts> {
    let (mut verdicts, mut lines) = (Vec::new(), Vec::new());
    let wanted = |name: &str| Some(folder.join(format!("{name}.lp.gz"))).filter(|path| args.wants(path));
    for (name, gap, megabytes) in LIMITED {
        let Some(path) = wanted(name) else { continue };
        let (words, file) = (format!("solve -q --threads 1 --time-limit {SECONDS} -o"), format!("{name}.json"));
        let solve = |(_, nondom): &(&str, Nondom)| cost(nondom.command(&words).arg(nondom.scratch(&file)).arg(&path));
        for ((build, nondom), cost) in builds.iter().zip([solve(&builds[0])?, solve(&builds[1])?]) {
            let front = read_json(&std::fs::read(nondom.scratch(&file))?, &file)?;
            let result = cell(cost.seconds, &front);
            lines.push(format!("| {name} | {build} | {result} | {:.1} | {:.0} |", cost.seconds, cost.megabytes));
            let target = format!("{name} is within {} in {SECONDS} s, with {build}", percentage(gap));
            verdicts.push((gap_of(&front) <= gap, target));
            let fits = |most: f64| (cost.megabytes <= most, format!("{name} needs at most {most} MB, with {build}"));
            verdicts.extend(megabytes.map(fits));
        }
    }
    let (name, share) = EXACT;
    if let Some(path) = wanted(name) {
        let other =
            args.beside.as_deref().map(|program| timed(&Nondom::copy_of(program)?, "solve", &path)).transpose()?;
        for (build, nondom) in builds {
            let front = nondom.answer("solve --threads 1", &path)?;
            let seconds = median(args.runs, || Ok(timed(nondom, "solve", &path)?.seconds))?;
            lines.push(format!("| {name} | {build} | {} | {seconds:.1} | |", cell(seconds, &front)));
            let is_exact = check_listed(&front, rows(&folder.join(format!("{name}.front.csv")))?).is_ok();
            verdicts.push((is_exact, format!("{name} has its published points, with {build}")));
            let target = format!("{name} takes at most {share} of the other program's time, with {build}");
            verdicts.extend(other.as_ref().map(|other| (seconds <= share * other.seconds, target)));
        }
        match other {
            Some(other) => lines.push(format!("| {name} | the other program | | {:.1} | |", other.seconds)),
            None => println!("skipped: the time of {name} beside an earlier release, which needs --beside PROGRAM\n"),
        }
    }
    if !lines.is_empty() {
        println!("| Model | With | Gap (pieces) | Seconds | Peak MB |\n|---|---|--:|--:|--:|\n{}\n", lines.join("\n"));
    }
    Ok(verdicts)
}
