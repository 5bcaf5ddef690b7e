//! Large linear programs beside the loop on HiGHS.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nondom_core::{Front, Model, Objective, Piece, Solution, Status, Vertex};
use nondom_testkit::checks::fault;

use super::figures::{Verdicts, count_in, geometric_mean, median, middle};
use super::rival::{Rival, read};
use super::threads::Speeds;
use crate::bench_args::Args;
use crate::conformance::probes;
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::{files, name_of, probes_of};

const LEAST_SPEED_UP: f64 = 1.3;
const MOST_LOOPS: f64 = 0.5;
const MOST_MEGABYTES: f64 = 2000.0;

/// A shorter loop is mostly the start of a process, and does not count in the mean.
const SHORTEST_LOOP: f64 = 0.1;

/// A first linear program may take this many times HiGHS's time.
const MOST_FOR_A_FIRST_LP: f64 = 3.0;

const HEADER: &str = "\
| Model | Segments | 1 thread, s | 2 threads, s | Speed-up | Loop, s | Loops | Peak MB |
|---|--:|--:|--:|--:|--:|--:|--:|";

pub fn energy_models(nondom: &Nondom, data: &Path) -> Result<Vec<PathBuf>> {
    let mut models: Vec<PathBuf> =
        [1008, 2184].map(|hours| data.join(format!("planning/grid-lp-{hours}.lp.gz"))).into();
    models.extend(nondom.generate("energy --size 2184", 1..=1)?);
    models.push(data.join("large-lp/germany-2920.lp.gz"));
    Ok(models)
}

pub fn energy(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("{HEADER}");
    for model in &energy_models(&nondom, data)? {
        verdicts.extend(against_the_loop(&nondom, model, args.runs)?);
    }
    Ok(verdicts)
}

pub fn year(data: &Path) -> Result<Verdicts> {
    let (nondom, path) = (Nondom::build()?, data.join("planning/grid-lp-8760.lp.gz"));
    println!("{HEADER}");
    let mut verdicts = against_the_loop(&nondom, &path, 1)?;
    let (result, page) = (nondom.scratch("front.json"), nondom.scratch("front.html"));
    let stored = cost(nondom.command("solve -o").arg(&result).arg("-o").arg(&page).arg(&path))?;
    let picked = cost(nondom.command("pick --json --model").arg(&path).arg(&result))?;
    let megabytes = |path: &Path| std::fs::metadata(path).map(|file| file.len() as f64 / 1e6);
    println!(
        "\nWith a JSON result of {:.0} MB and a page of {:.0} MB: {:.0} s, {:.0} MB. `pick --model`: {:.0} s",
        megabytes(&result)?,
        megabytes(&page)?,
        stored.seconds,
        stored.megabytes,
        picked.seconds
    );
    let fault = fault_in_plan(&read(&path)?, &picked.output)?;
    verdicts.push((fault.is_none(), format!("`pick` gives a feasible plan {}", fault.unwrap_or_default())));
    Ok(verdicts)
}

fn against_the_loop(nondom: &Nondom, path: &Path, runs: u8) -> Result<Verdicts> {
    let (name, rival) = (name_of(path), Rival::new(nondom, &read(path)?)?);
    let (mut speeds, mut loops) = (Speeds::default(), Vec::new());
    let run = speeds.add(nondom, path, runs, || rival.seconds("loop").map(|seconds| loops.push(seconds)))?;
    let (one_loop, Speeds { one_thread, two_threads }) = (middle(loops), speeds);
    println!(
        "| {name} | {} | {one_thread:.2} | {two_threads:.2} | {:.2} | {one_loop:.2} | {:.2} | {:.0} |",
        count_in(&run.output, "segment"),
        speeds.speed_up(),
        one_thread / one_loop,
        run.megabytes
    );
    Ok(vec![
        (one_thread <= MOST_LOOPS * one_loop, format!("{name} takes at most {MOST_LOOPS} loops")),
        (run.megabytes <= MOST_MEGABYTES, format!("{name} takes at most {MOST_MEGABYTES} MB")),
        (speeds.speed_up() >= LEAST_SPEED_UP, format!("two threads are {LEAST_SPEED_UP} times faster on {name}")),
    ])
}

/// `text` is what `pick --json` printed.
fn fault_in_plan(model: &Model, text: &str) -> Result<Option<String>> {
    let choice: serde_json::Value = serde_json::from_str(text)?;
    let values: HashMap<String, f64> = serde_json::from_value(choice["solution"].clone())?;
    let value_of = |objective: &Objective| choice["objectives"][&objective.name].as_f64().context("it has no value");
    let z = model.objectives.iter().map(value_of).collect::<Result<_>>()?;
    let axes = model.objectives.iter().map(|objective| nondom_core::Axis::new(&objective.name, objective.sense));
    let mut plan = Front::new(Status::Complete, axes.collect());
    plan.pieces.push(Piece::new(vec![Vertex::new(z, false, 0)], true));
    let columns = model.variables.iter().enumerate();
    plan.solutions.push(Solution::new(columns.filter_map(|(column, own)| Some((column, *values.get(&own.name)?)))));
    Ok(fault(model, &plan))
}

pub fn netlib(data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts, mut ratios) = (Nondom::build()?, Vec::new(), Vec::new());
    let models = files(&data.join("netlib"), "", ".lp.gz")?;
    println!("| Model | Segments | Seconds | Loop, s | Loops |\n|---|--:|--:|--:|--:|");
    for path in &models {
        let (name, one_loop) = (name_of(path), Rival::new(&nondom, &read(path)?)?.seconds("loop")?);
        let run = cost(nondom.command("solve --threads 1 -o").arg(nondom.scratch("front.csv")).arg(path))?;
        let (segments, ratio) = (count_in(&run.output, "segment"), run.seconds / one_loop);
        println!("| {name} | {segments} | {:.3} | {one_loop:.3} | {ratio:.2} |", run.seconds);
        ratios.extend((one_loop > SHORTEST_LOOP).then_some(ratio));
        let front = nondom.answer("solve --solutions none", path);
        if let Err(error) = front.and_then(|front| probes(&front, &probes_of(path))) {
            verdicts.push((false, format!("{name}: {error:#}")));
        }
    }
    ensure!(!ratios.is_empty(), "no loop took over {SHORTEST_LOOP} s");
    let mean = geometric_mean(&ratios);
    verdicts.push((verdicts.is_empty(), format!("all {} fronts agree with their probes", models.len())));
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    let target = format!("each of the {} with a loop over {SHORTEST_LOOP} s takes at most one loop", ratios.len());
    verdicts.push((worst <= 1.0, format!("{target}: {worst:.2} at worst, and {mean:.2} in the geometric mean")));
    Ok(verdicts)
}

/// The least value of the first objective, which `extreme` asks for first. Both times are for the solve alone.
pub fn first_programs(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Seconds | HiGHS, s | Ratio |\n|---|--:|--:|--:|");
    for name in ["19-376-1917-a", "10-338-3725-a"] {
        let path = data.join(format!("many-objectives/{name}.vlp.gz"));
        let rival = Rival::new(&nondom, &read(&path)?)?;
        let own = median(args.runs, || {
            let log = nondom.command("extreme --threads 1 --time-limit 5 -vvv").arg(&path).output()?.stderr;
            let log = String::from_utf8(log)?;
            let first = log.lines().find(|line| line.contains("solved")).filter(|line| line.contains("Optimal"));
            Ok(first.and_then(|line| line.rsplit_once("seconds=")).context("no program was solved")?.1.parse()?)
        })?;
        let other = median(args.runs, || rival.seconds("first"))?;
        println!("| {name} | {own:.3} | {other:.3} | {:.2} |", own / other);
        let target = format!("the first LP of {name} takes at most {MOST_FOR_A_FIRST_LP} times HiGHS's time");
        verdicts.push((own <= MOST_FOR_A_FIRST_LP * other, target));
    }
    Ok(verdicts)
}
