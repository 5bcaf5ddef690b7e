//! Models from the field, in the time of the loop: their gaps, and whether HiGHS and a second thread help and never harm.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use nondom_core::Front;
use nondom_testkit::checks::fault;

use super::figures::{Verdicts, cell, gap_of, geometric_mean, middle, percentage};
use super::rival::{Rival, read};
use super::weak::solve_on;
use crate::bench_args::Args;
use crate::nondom::Nondom;
use crate::reference::{files, name_of};

const SECONDS_FOR_A_MILP: f64 = 3.0;

/// A smaller gap counts as this, since one exact front would make a geometric mean 0.
const LEAST_GAP: f64 = 1e-3;

/// A gap falls in steps, so two like runs differ. One that is within this factor and this sum of another is no wider.
const NOISE_FACTOR: f64 = 1.1;
const NOISE_SUM: f64 = 0.005;

/// The default build's gaps are to be within the first in their median, and within the second on three quarters.
const MEDIAN_GAP: f64 = 0.03;
const USUAL_GAP: f64 = 0.1;

/// Each is turned off in its turn, in runs of so many seconds.
const WEIGHED: [&str; 6] =
    ["weighted-sums", "large-neighbourhoods", "feasibility-jump", "conflicts", "zero-half-cuts,dicuts", "probing"];
const SECONDS_FOR_WEIGHING: f64 = 6.0;

fn models(args: &Args, data: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = files(&data.join("field"), "", ".lp.gz")?;
    paths.retain(|path| args.wants(path));
    ensure!(!paths.is_empty(), "no model is left in {}", data.join("field").display());
    Ok(paths)
}

pub fn techniques(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, paths) = (Nondom::build()?, models(args, data)?);
    let names: Vec<String> = paths.iter().map(|path| name_of(path).replace(".lp.gz", "")).collect();
    println!("| Without | {} | Geometric mean |\n|---|{}", names.join(" | "), "--:|".repeat(names.len() + 1));
    for technique in [None].into_iter().chain(WEIGHED.map(Some)) {
        let flags = technique.map_or_else(String::new, |name| format!("--without {name}"));
        let solve = |path: &PathBuf| solve_on(1, &nondom, path, &flags, SECONDS_FOR_WEIGHING);
        let runs: Vec<(f64, Front)> = paths.iter().map(solve).collect::<Result<_>>()?;
        let cells: Vec<String> = runs.iter().map(|(seconds, front)| cell(*seconds, front)).collect();
        let mean = geometric_mean(&runs.iter().map(|run| gap_of(&run.1).max(LEAST_GAP)).collect::<Vec<f64>>());
        println!("| {} | {} | {} |", technique.unwrap_or("Nothing"), cells.join(" | "), percentage(mean));
    }
    Ok(Vec::new())
}

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let paths = models(args, data)?;
    crate::setup::run(&[crate::setup::Backend::Highs])?;
    let (default, with_highs) = (Nondom::build()?, Nondom::build_with("--features highs")?);
    println!("| Model | Loop, s | Its gap (points) | Default (pieces) | With HiGHS | On two threads |");
    println!("|---|{}", "--:|".repeat(5));
    let (mut verdicts, mut unproven) = (Vec::new(), Vec::new());
    let mut gaps = [Vec::new(), Vec::new(), Vec::new()];
    for path in &paths {
        let (name, model) = (name_of(path).replace(".lp.gz", ""), read(path)?);
        let rival = Rival::new(&default, &model)?.one_loop(Some(SECONDS_FOR_A_MILP))?;
        let solve = |threads, nondom| solve_on(threads, nondom, path, "", rival.seconds);
        let runs = [solve(1, &default)?, solve(1, &with_highs)?, solve(2, &with_highs)?];
        let cells = runs.each_ref().map(|(seconds, front)| cell(*seconds, front)).join(" | ");
        println!("| {name} | {:.1} | {} ({}) | {cells} |", rival.seconds, percentage(rival.gap), rival.points);

        let fronts = runs.map(|(_, front)| front);
        for (front, gaps) in fronts.iter().zip(&mut gaps) {
            verdicts.extend(fault(&model, front).map(|fault| (false, format!("{name}: {fault}"))));
            gaps.push(gap_of(front).max(LEAST_GAP));
        }
        let [alone, on_one, on_two] = &fronts;
        if gap_of(alone) == 1.0 {
            unproven.push(format!("{name}: {:.0?}, and the loop {:.0?}", alone.absolute_gap, rival.absolute_gap));
        }
        let is_ahead = !alone.pieces.is_empty() && gap_of(alone) <= rival.gap;
        verdicts.push((is_ahead, format!("{name} has a solution, and no wider a gap than the loop")));
        if rival.points > 0 {
            verdicts.push((!on_one.pieces.is_empty(), format!("{name} has a point with HiGHS, as the loop has")));
        }
        let is_as_good = is_as_good(on_two, alone) && is_as_good(on_two, on_one);
        verdicts.push((is_as_good, format!("{name} is as good on two threads as the better build on one")));
    }
    let medians = gaps.clone().map(middle);
    println!("| Median | | | {} |", medians.map(percentage).join(" | "));
    verdicts.push((medians[0] <= MEDIAN_GAP, format!("the median gap is at most {}", percentage(MEDIAN_GAP))));
    let usual = gaps[0].iter().filter(|&&gap| gap <= USUAL_GAP).count();
    verdicts.push((4 * usual >= 3 * paths.len(), format!("three quarters are within {}", percentage(USUAL_GAP))));
    let means = gaps.map(|gaps| geometric_mean(&gaps));
    println!("| Geometric mean | | | {} |", means.map(percentage).join(" | "));
    unproven.iter().for_each(|line| println!("The absolute gap on {line}"));
    verdicts.push((means[1] <= means[0], "the gaps with HiGHS are no wider in their geometric mean".into()));
    Ok(verdicts)
}

fn is_as_good(front: &Front, other: &Front) -> bool {
    let lacks_a_point = front.pieces.is_empty() && !other.pieces.is_empty();
    !lacks_a_point && gap_of(front) <= NOISE_FACTOR * gap_of(other) + NOISE_SUM
}
