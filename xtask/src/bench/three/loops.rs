//! The models with three objectives, each in the time of its loop.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use nondom_core::{Front, Solution, Status, StopCause};
use nondom_testkit::checks::fault;

use crate::bench::figures::{Verdicts, cell, gap_of, geometric_mean, percentage};
use crate::bench::rival::{Rival, read};
use crate::bench::weak::solve_on;
use crate::bench_args::Args;
use crate::nondom::Nondom;
use crate::reference::{files, name_of};

const SECONDS_FOR_A_MILP: f64 = 1.5;
const LEAST_SECONDS: f64 = 1.0;

/// The most by which a point of the loop may lie beyond the result, as a share of the ranges of both.
const MOST_LEAD: f64 = 0.05;
const GAP_OF_AN_LP: f64 = 0.01;

/// Shares of the MILPs, each with the gap that so many must reach.
const QUANTILES: [(&str, f64, f64); 2] = [("Median", 0.5, 0.05), ("Three quarters", 0.75, 0.10)];

/// The models that are solved on two threads too. Their loops are short.
const ON_TWO_THREADS: [&str; 6] =
    ["dams3-amazon", "forest3-300", "grid-lp3-1008", "lots3-6x15", "set1ch-3", "suite3-flex"];
const LEAST_SPEED_UP: f64 = 1.6;

/// Both are asked for this many times the gap of one loop, which one thread surely reaches, or for the least.
const EASING: f64 = 1.25;
const LEAST_GAP: f64 = 1e-3;

/// A model, with its time limit and the default build's gap in that time.
struct Solved {
    name: String,
    path: PathBuf,
    limit: f64,
    gap: f64,
}

pub fn run(args: &Args, folder: &Path, builds: &[(&str, Nondom); 2]) -> Result<Verdicts> {
    let mut paths = files(folder, "", ".lp.gz")?;
    paths.retain(|path| args.wants(path));
    let (mut verdicts, mut solved, mut milp_gaps) = (Vec::new(), Vec::new(), [Vec::new(), Vec::new()]);
    if paths.is_empty() {
        return Ok(verdicts);
    }
    println!("| Model | Loop, s | Its gap | Default (pieces) | Loop's lead | With HiGHS (pieces) | Loop's lead |");
    println!("|---|{}", "--:|".repeat(6));
    for path in paths {
        let (name, model) = (name_of(&path).replace(".lp.gz", ""), read(&path)?);
        let grid = Rival::new(&builds[0].1, &model)?.one_grid(&model, SECONDS_FOR_A_MILP)?;
        let (limit, is_milp) = (grid.seconds.max(LEAST_SECONDS), model.variables.iter().any(|own| own.integer));
        let mut line = format!(
            "| {name}{} | {:.1} | {} |",
            if is_milp { "" } else { " (an LP)" },
            grid.seconds,
            percentage(gap_of(&grid.front))
        );
        let mut gaps = Vec::new();
        for ((build, nondom), milp_gaps) in builds.iter().zip(&mut milp_gaps) {
            let (seconds, front) = solve_on(1, nondom, &path, "", limit)?;
            let (gap, lead) = (gap_of(&front), grid.front.lead_over(&front).context("a front is malformed")?);
            let shown = if lead.is_finite() { format!("{:.1}%", 100.0 * lead) } else { "no point".into() };
            line += &format!(" {} | {shown} |", cell(seconds, &front));
            let mut judge =
                |is_met: bool, target: &str| verdicts.push((is_met, format!("{name}, with {build}: {target}")));
            if let Some(fault) = front.solutions.iter().all(Solution::is_whole).then(|| fault(&model, &front)).flatten()
            {
                judge(false, &fault);
            }
            judge(gap <= gap_of(&grid.front), "the gap is no wider than the loop's");
            judge(lead <= MOST_LEAD, &format!("no point of the loop leads by over {}", percentage(MOST_LEAD)));
            if is_milp {
                milp_gaps.push(gap);
            } else {
                judge(gap <= GAP_OF_AN_LP, &format!("the gap is at most {}", percentage(GAP_OF_AN_LP)));
            }
            gaps.push(gap);
        }
        println!("{line}");
        solved.push(Solved { name, path, limit, gap: gaps[0] });
    }
    for (label, share, most) in QUANTILES.into_iter().filter(|_| !milp_gaps[0].is_empty()) {
        let gaps = milp_gaps.each_ref().map(|gaps| quantile(gaps, share));
        println!("| {label} of the MILPs | | | {} | | {} | |", percentage(gaps[0]), percentage(gaps[1]));
        let target = |build: &str| format!("{label} of the MILPs, with {build}: at most {}", percentage(most));
        verdicts.extend(builds.iter().zip(gaps).map(|((build, _), gap)| (gap <= most, target(build))));
    }
    solved.retain(|own| ON_TWO_THREADS.contains(&own.name.as_str()));
    if !solved.is_empty() {
        verdicts.extend(two_threads(&builds[0].1, &solved)?);
    }
    Ok(verdicts)
}

/// The least value that this share of them do not exceed. A median of an even number is the mean of the middle two.
fn quantile(values: &[f64], share: f64) -> f64 {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    let count = (share * values.len() as f64).ceil() as usize;
    if 2 * count == values.len() { values[count - 1].midpoint(values[count]) } else { values[count - 1] }
}

fn two_threads(nondom: &Nondom, models: &[Solved]) -> Result<Verdicts> {
    println!("\n| Model | Gap | 1 thread, s | 2 threads, s | Speed-up |\n|---|--:|--:|--:|--:|");
    let (mut verdicts, mut speed_ups) = (Vec::new(), Vec::new());
    let has_reached = |front: &Front| front.status == Status::Complete || front.stop_cause == Some(StopCause::Gap);
    for Solved { name, path, limit, gap } in models {
        let gap = (EASING * gap).max(LEAST_GAP);
        let solve = |threads| solve_on(threads, nondom, path, &format!("--gap {gap}"), 2.0 * limit);
        match if gap < 1.0 { Some([solve(1)?, solve(2)?]) } else { None } {
            Some([(one, first), (two, second)]) if has_reached(&first) && has_reached(&second) => {
                println!("| {name} | {} | {one:.2} | {two:.2} | {:.2} |", percentage(gap), one / two);
                speed_ups.push(one / two);
            }
            _ => {
                println!("| {name} | {} | | | |", percentage(gap));
                verdicts.push((false, format!("{name} reaches a given gap on one thread and on two")));
            }
        }
    }
    if !speed_ups.is_empty() {
        let mean = geometric_mean(&speed_ups);
        println!("| Geometric mean | | | | {mean:.2} |");
        let target = format!("two threads reach a gap {LEAST_SPEED_UP} times as fast as one, in the geometric mean");
        verdicts.push((mean >= LEAST_SPEED_UP, target));
    }
    Ok(verdicts)
}
