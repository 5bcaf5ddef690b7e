//! Many objectives, and large combinatorial models. Each result is checked against its reference.

use std::path::Path;

use anyhow::Result;
use nondom_core::Status;
use nondom_testkit::checks::fault;

use super::figures::{Verdicts, median};
use super::rival::{Rival, read};
use super::weak::solve;
use crate::bench_args::Args;
use crate::conformance::many::{DISCRETE, check_points, check_vertices, file_of, has_reference};
use crate::measure::{Cost, cost};
use crate::nondom::Nondom;
use crate::reference::rows;

/// With the seconds of Csirmaz's `inner` on a like machine.
const HULLS: [(&str, f64); 4] =
    [("22-22-88-a", 0.76), ("22-22-88-e", 0.92), ("19-376-1917-a", 3.8), ("10-338-3725-a", 17.5)];
/// A run that takes longer is not repeated.
const SHORT: f64 = 1.0;
const MOST_MEGABYTES: f64 = 100.0;

/// With whether the loop is to be beaten.
const COMBINATORIAL: [(&str, bool); 6] = [
    ("facility-p2-F53-56", true),
    ("assignment-p2-n100", true),
    ("knapsack-p2-near-equal", true),
    ("knapsack-p2-n375", false),
    ("partitioning-p2-nw18", false),
    ("packing-p2-n200", false),
];
const LEAST_LEAD_ON_THE_LOOP: f64 = 5.0;
const LONGEST: f64 = 100.0;

/// HiGHS solves for so many points, evenly spread over the list.
const SAMPLES: [usize; 2] = [3, 16];

/// The whole process on one thread, with CSV output.
pub fn timed(nondom: &Nondom, words: &str, model: &Path) -> Result<Cost> {
    cost(nondom.command(&format!("{words} -q --threads 1 -o")).arg(nondom.scratch("points.csv")).arg(model))
}

fn verdict(name: &str, checked: Result<String>) -> (bool, String) {
    (checked.is_ok(), format!("{name}: {}", checked.unwrap_or_else(|error| error.to_string())))
}

pub fn discrete(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Points | Seconds | Peer, s |\n|---|--:|--:|--:|");
    for (name, peer) in DISCRETE {
        let path = file_of(data, name, "lp.gz");
        let front = nondom.answer("solve", &path)?;
        let own = median(args.runs, || Ok(timed(&nondom, "solve", &path)?.seconds))?;
        let peer = peer.map_or(String::new(), |seconds| format!("({seconds})"));
        println!("| {name} | {} | {own:.4} | {peer} |", front.pieces.len());
        verdicts.push(verdict(name, check_points(&front, data, name)));
    }
    Ok(verdicts)
}

pub fn hulls(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Seconds | Peak MB | `inner`, s |\n|---|--:|--:|--:|");
    for (name, inner) in HULLS {
        let path = file_of(data, name, "vlp.gz");
        if !args.wants(&path) {
            continue;
        }
        let result = nondom.scratch("hull.json");
        let mut once = cost(nondom.command("extreme -q --threads 1 -o").arg(&result).arg(&path))?;
        if once.seconds < SHORT {
            once.seconds = median(args.runs, || Ok(timed(&nondom, "extreme", &path)?.seconds))?;
        }
        verdicts.push((once.megabytes < MOST_MEGABYTES, format!("{name} needs under {MOST_MEGABYTES} MB")));
        println!("| {name} | {:.2} | {:.0} | ({inner}) |", once.seconds, once.megabytes);
        let front = nondom_formats::read_json(&std::fs::read(result)?, "hull.json")?;
        verdicts.push(verdict(name, check_vertices(&front, data, name)));
    }
    Ok(verdicts)
}

pub fn combinatorial(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Points | Seconds | HiGHS for a point, s | Lead |\n|---|--:|--:|--:|--:|");
    for (name, has_target) in COMBINATORIAL {
        let path = file_of(data, name, "lp.gz");
        if !args.wants(&path) {
            continue;
        }
        let (model, (seconds, front)) = (read(&path)?, solve(&nondom, &path, "", LONGEST)?);
        verdicts.extend(fault(&model, &front).map(|fault| (false, format!("{name}: {fault}"))));
        let count = front.pieces.len();
        if front.status != Status::Complete {
            let listed = rows(&file_of(data, name, "front.csv")).unwrap_or_default();
            let found = front.pieces.iter().filter(|piece| listed.contains(&piece.vertices[0].z)).count();
            let gap = 100.0 * front.gap.unwrap_or(1.0);
            println!("| {name} | {found} of the {} listed, gap {gap:.0}% | > {LONGEST} | | |", listed.len());
            verdicts.push((false, format!("{name} is finished")));
            continue;
        }
        let (samples, second) = (SAMPLES[usize::from(has_target)], &model.objectives[1]);
        let cap = |sample: usize| {
            second.sense.sign()
                * (front.pieces[(2 * sample + 1) * count / (2 * samples)].vertices[0].z[1] - second.constant)
        };
        let (each, unfinished) =
            Rival::new(&nondom, &model)?.seconds_for_a_point(&(0..samples).map(cap).collect::<Vec<f64>>())?;
        let (lead, over) = (each * count as f64 / seconds, if unfinished > 0.0 { "> " } else { "" });
        println!("| {name} | {count} | {seconds:.2} | {over}{each:.3} | {over}{lead:.1} |");
        verdicts.extend(has_reference(data, name).then(|| verdict(name, check_points(&front, data, name))));
        let target = format!("{name} is {LEAST_LEAD_ON_THE_LOOP} times as fast as the loop over all its points");
        verdicts.extend(has_target.then_some((lead >= LEAST_LEAD_ON_THE_LOOP, target)));
    }
    Ok(verdicts)
}
