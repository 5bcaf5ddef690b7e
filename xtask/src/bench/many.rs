//! Many objectives, and large combinatorial models. Each result is checked against its reference.

use std::path::Path;

use anyhow::Result;
use nondom_core::Status;
use nondom_testkit::checks::fault;

use super::rival::{Rival, read};
use super::weak::solve;
use super::{Args, Verdicts, median, middle};
use crate::conformance::many::{DISCRETE, check_points, check_vertices, file_of, has_reference};
use crate::measure::{Cost, cost};
use crate::nondom::Nondom;
use crate::reference::rows;

const LEAST_LEAD_IF_DISCRETE: f64 = 100.0;

/// With the seconds of Csirmaz's `inner` on a like machine, and whether the first release is to be beaten.
const HULLS: [(&str, f64, bool); 4] = [
    ("22-22-88-a", 0.76, true),
    ("22-22-88-e", 0.92, true),
    ("19-376-1917-a", 3.8, false),
    ("10-338-3725-a", 17.5, false),
];
const LEAST_LEAD_ON_HULLS: f64 = 20.0;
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

/// The first release is stopped once it has taken this many times what the target asks.
const MARGIN: f64 = 1.25;

/// The whole process on one thread, with CSV output.
fn timed(nondom: &Nondom, words: &str, model: &Path) -> Result<Cost> {
    cost(nondom.command(&format!("{words} -q --threads 1 -o")).arg(nondom.scratch("points.csv")).arg(model))
}

/// The cells for the first release's seconds and our lead, and that lead.
fn lead_over(first: &Nondom, command: &str, model: &Path, own: f64, wanted: f64) -> Result<(String, f64)> {
    let limit = MARGIN * wanted * own;
    let old = timed(first, &format!("{command} --time-limit {limit}"), model)?;
    // It may take long to notice its limit.
    let (over, seconds) = if old.was_stopped { ("> ", limit) } else { ("", old.seconds) };
    Ok((format!("{over}{seconds:.2} | {over}{:.0}", seconds / own), seconds / own))
}

fn verdict(name: &str, checked: Result<String>) -> (bool, String) {
    (checked.is_ok(), format!("{name}: {}", checked.unwrap_or_else(|error| error.to_string())))
}

pub fn discrete(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, first, mut verdicts) = (Nondom::build()?, Nondom::first_release()?, Vec::new());
    println!("| Model | Points | Seconds | First release, s | Lead | Peer, s |\n|---|--:|--:|--:|--:|--:|");
    for (name, peer) in DISCRETE {
        let path = file_of(data, name, "lp.gz");
        let front = nondom.answer("solve", &path)?;
        let own = median(args.runs, || Ok(timed(&nondom, "solve", &path)?.seconds))?;
        let (cells, lead) = lead_over(&first, "solve", &path, own, LEAST_LEAD_IF_DISCRETE)?;
        let peer = peer.map_or(String::new(), |seconds| format!("({seconds})"));
        println!("| {name} | {} | {own:.4} | {cells} | {peer} |", front.pieces.len());
        verdicts.push(verdict(name, check_points(&front, data, name)));
        verdicts.push((lead >= LEAST_LEAD_IF_DISCRETE, format!("{name} is {LEAST_LEAD_IF_DISCRETE} times as fast")));
    }
    Ok(verdicts)
}

pub fn hulls(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, first, mut verdicts) = (Nondom::build()?, Nondom::first_release()?, Vec::new());
    println!("| Model | Seconds | Peak MB | First release, s | Lead | `inner`, s |\n|---|--:|--:|--:|--:|--:|");
    for (name, inner, has_target) in HULLS {
        let path = file_of(data, name, "vlp.gz");
        if !args.wants(&path) {
            continue;
        }
        let result = nondom.scratch("hull.json");
        let mut once = cost(nondom.command("extreme -q --threads 1 -o").arg(&result).arg(&path))?;
        let mut cells = " | ".to_string();
        if has_target {
            once.seconds = median(args.runs, || Ok(timed(&nondom, "extreme", &path)?.seconds))?;
            let lead;
            (cells, lead) = lead_over(&first, "extreme", &path, once.seconds, LEAST_LEAD_ON_HULLS)?;
            let target = format!("{name} is {LEAST_LEAD_ON_HULLS} times as fast, in under {MOST_MEGABYTES} MB");
            verdicts.push((lead >= LEAST_LEAD_ON_HULLS && once.megabytes < MOST_MEGABYTES, target));
        }
        println!("| {name} | {:.2} | {:.0} | {cells} | ({inner}) |", once.seconds, once.megabytes);
        let front = nondom_formats::read_json(&std::fs::read(result)?, "hull.json")?;
        verdicts.push(verdict(name, check_vertices(&front, data, name)));
    }
    let mut times = [Vec::new(), Vec::new()];
    for turn in 0..10 * usize::from(args.runs) {
        times[turn % 2].push(timed([&nondom, &first][turn % 2], "extreme", &data.join("vlp/ex10.vlp"))?.seconds);
    }
    let [own, old] = times.map(middle);
    println!("| ex10 | {own:.3} | | {old:.3} | {:.2} | |", old / own);
    verdicts.push((own <= old, "ex10 is no slower".into()));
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
