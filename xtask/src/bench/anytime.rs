//! The gap that is proven in the time of the loop on HiGHS, beside the loop's own; and what a gap saves.

use std::path::{Path, PathBuf};

use anyhow::Result;
use nondom_core::{Front, Status};
use nondom_testkit::checks::fault;
use nondom_testkit::shape::Shape;

use super::figures::Verdicts;
use super::rival::{Loop, Rival, read};
use super::weak::solve;
use crate::bench_args::Args;
use crate::nondom::Nondom;
use crate::reference::{Published, files, name_of, points, probes_of};

/// Three quarters of the models reach this gap.
const SMALL_GAP: f64 = 0.01;

/// On these the loop finds one point.
const LARGEST: [&str; 2] = ["grid-1008", "district-1008"];
const MOST_IF_LARGEST: f64 = 0.04;

const LEAST_SAVING: f64 = 3.0;

const BUILDS: [(&str, &str); 2] = [("builtin", "--backend builtin"), ("highs", "--backend highs")];

pub fn against_the_loop(args: &Args, data: &Path) -> Result<Verdicts> {
    crate::setup::run(&[crate::setup::Backend::Highs])?;
    let (nondom, mut verdicts) = (Nondom::build_with("--features highs")?, Vec::new());
    let mut paths = [files(&data.join("planning"), "", ".lp.gz")?, files(&data.join("miplib"), "", ".lp.gz")?].concat();
    paths.retain(|path| args.wants(path) && !name_of(path).contains("-lp-"));
    println!("| Model | Rows | Integers | Loop, s | Its gap | builtin | With HiGHS |");
    println!("|---|{}", "--:|".repeat(6));
    let mut small = [0; 2];
    for path in &paths {
        let (name, model) = (name_of(path).replace(".lp.gz", ""), read(path)?);
        let Loop { seconds: one_loop, gap: loops_gap, .. } = Rival::new(&nondom, &model)?.one_loop(None)?;
        let mut cells = Vec::new();
        for ((build, flags), small) in BUILDS.into_iter().zip(&mut small) {
            let (seconds, front) = solve(&nondom, path, flags, one_loop)?;
            let gap = front.gap.unwrap_or(0.0);
            cells.push(cell(seconds, &front));
            *small += usize::from(gap <= SMALL_GAP);
            verdicts.extend(
                (gap > loops_gap).then(|| (false, format!("{name} on {build} has no more than the loop's gap"))),
            );
            let is_largest = LARGEST.contains(&name.as_str());
            verdicts.extend(
                is_largest.then(|| (gap <= MOST_IF_LARGEST, format!("{name} on {build} has a gap of at most 4%"))),
            );
            verdicts.extend(fault(&model, &front).map(|fault| (false, format!("{name} on {build}: {fault}"))));
            if probes_of(path).exists() && gap < 1.0 {
                let (shape, probes) = (Shape::of(&front), points(&probes_of(path))?);
                let slack = shape.ranges().map(|range| (2.0 * gap + 1e-6) * range);
                let is_missed = probes.iter().any(|z| !shape.covers([z[0], z[1]], slack));
                verdicts.extend(is_missed.then(|| (false, format!("{name} on {build} covers its probes"))));
            }
        }
        let (rows, integers) = (model.constraints.len(), model.variables.iter().filter(|own| own.integer).count());
        println!(
            "| {name} | {rows} | {integers} | {one_loop:.1} | {:.1}% | {} |",
            100.0 * loops_gap,
            cells.join(" | ")
        );
    }
    for ((build, _), small) in BUILDS.into_iter().zip(small) {
        let target = format!("three quarters have a gap of at most 1% on {build}: {small} of {}", paths.len());
        verdicts.push((4 * small >= 3 * paths.len(), target));
    }
    Ok(verdicts)
}

fn cell(seconds: f64, front: &Front) -> String {
    match (front.gap, front.status) {
        (Some(gap), _) => format!("{:.1}%", 100.0 * gap),
        (None, Status::Complete) => format!("exact in {seconds:.1} s"),
        (None, status) => status.name().into(),
    }
}

pub fn savings(data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    let c320: Vec<PathBuf> =
        Published::all(data).filter(|own| own.size == 320).map(|own| own.file("dat.txt")).collect();
    println!("| Models | Exact, s | Pieces | `--gap 0.01`, s | Pieces | Saving |\n|---|--:|--:|--:|--:|--:|");
    let knapsack = vec![data.join("integer/knapsack-p3-n100-1.lp")];
    for (name, paths, method) in [
        ("C320", &c320, "auto"),
        ("knapsack-p3-n100-1", &knapsack, "auto"),
        ("The same by `boxes`", &knapsack, "boxes"),
    ] {
        let mut sums = [(0.0, 0); 2];
        for path in paths {
            for (flags, sum) in ["--solutions none", "--solutions none --gap 0.01"].into_iter().zip(&mut sums) {
                let (seconds, front) = solve(&nondom, path, &format!("{flags} --algorithm {method}"), 600.0)?;
                *sum = (sum.0 + seconds, sum.1 + front.pieces.len());
            }
        }
        let [(exact, all), (rough, few)] = sums;
        println!("| {name} | {exact:.2} | {all} | {rough:.2} | {few} | {:.1} |", exact / rough);
        verdicts
            .push((exact >= LEAST_SAVING * rough, format!("a gap of 1% makes {name} {LEAST_SAVING} times as fast")));
    }
    Ok(verdicts)
}
