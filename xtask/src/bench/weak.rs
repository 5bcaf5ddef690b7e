//! Mixed-integer models with weak relaxations: beside the loop on HiGHS, and with each technique turned off.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use nondom_core::{Front, Status};
use nondom_formats::read_json;
use nondom_testkit::checks::fault;

use super::figures::{Verdicts, geometric_mean, median, middle};
use super::rival::{Rival, read};
use crate::bench_args::Args;
use crate::conformance::probes;
use crate::nondom::Nondom;
use crate::reference::{name_of, probes_of};

/// Each takes one loop at most, and their geometric mean a quarter.
const QUICK: [&str; 6] = [
    "planning/lots-3x12",
    "miplib/gen",
    "planning/grid-24",
    "planning/district-24",
    "planning/chain-4x10x40",
    "miplib/dcmulti",
];
const MOST_IN_THE_MEAN: f64 = 0.25;

const HARD: [&str; 2] = ["planning/lots-6x15", "miplib/bent-1000"];
const MOST_IF_HARD: f64 = 20.0;

/// These have no target, and are stopped after so many seconds.
const FINISHED: [&str; 1] = ["miplib/sp150x300d"];
const UNFINISHED: [&str; 3] = ["miplib/beavma", "miplib/blend2", "miplib/rand-5000"];
const GENERATED: [&str; 3] = ["lot-sizing --size 4", "network --size 40", "energy --size 48 --commitment"];
const LONGEST: f64 = 60.0;

const FIRST_ENDS: [&str; 4] = ["planning/lots-6x15", "miplib/sp150x300d", "miplib/beavma", "miplib/exp-1-500-5-5"];
const MOST_FOR_A_FIRST_END: f64 = 5.0;

/// The techniques are weighed on these and on a line with five stations, each stopped after so many seconds.
const WEIGHED: [&str; 5] =
    ["planning/lots-3x12", "miplib/sp150x300d", "planning/grid-24", "miplib/gen", "miplib/bent-1000"];
const LONGEST_WEIGHING: f64 = 10.0;

const TECHNIQUES: &str = "all cuts mir-cuts flow-covers path-cuts dicuts knapsack-covers clique-cuts implied-bounds \
                          gomory-cuts zero-half-cuts probing propagation conflicts reliability-branching best-bound \
                          heuristics rounding diving feasibility-jump neighbourhood-search local-search \
                          large-neighbourhoods";

fn path_of(data: &Path, name: &str) -> PathBuf {
    data.join(format!("{name}.lp.gz"))
}

fn generated(nondom: &Nondom) -> Result<Vec<PathBuf>> {
    let models: Result<Vec<_>> = GENERATED.iter().map(|recipe| nondom.generate(recipe, 7001..=7001)).collect();
    Ok(models?.concat())
}

/// The models of [`fronts`] whose exact front is found.
pub fn finishing_models(nondom: &Nondom, data: &Path) -> Result<Vec<PathBuf>> {
    let named = QUICK.iter().chain(&HARD).chain(&FINISHED).map(|name| path_of(data, name));
    Ok(named.chain(generated(nondom)?).collect())
}

/// The seconds of the whole process on one thread, and its front, which may be partial.
pub(super) fn solve(nondom: &Nondom, path: &Path, flags: &str, limit: f64) -> Result<(f64, Front)> {
    solve_on(1, nondom, path, flags, limit)
}

pub(super) fn solve_on(threads: usize, nondom: &Nondom, path: &Path, flags: &str, limit: f64) -> Result<(f64, Front)> {
    let result = nondom.scratch("front.json");
    // A stopped run would take the time to read the last result, and to keep a copy of it.
    if result.exists() {
        std::fs::remove_file(&result)?;
    }
    let mut command = nondom.command(&format!("solve --threads {threads} --time-limit {limit} {flags} -o"));
    let started = Instant::now();
    let output = command.arg(&result).arg(path).output()?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(matches!(output.status.code(), Some(0 | 5)), "{}", String::from_utf8_lossy(&output.stderr));
    Ok((seconds, read_json(&std::fs::read(result)?, "front.json")?))
}

pub fn fronts(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Pieces | Nodes | Seconds | Loop, s | Loops |\n|---|--:|--:|--:|--:|--:|");
    let mut quick = Vec::new();
    for name in QUICK {
        quick.push(against_the_loop(&nondom, &path_of(data, name), args.runs, Some(1.0), &mut verdicts)?);
    }
    let mean = geometric_mean(&quick);
    verdicts.push((
        mean <= MOST_IN_THE_MEAN,
        format!("those take {MOST_IN_THE_MEAN} loops in their geometric mean: {mean:.2}"),
    ));
    for name in HARD.into_iter().filter(|name| args.wants(&path_of(data, name))) {
        against_the_loop(&nondom, &path_of(data, name), 1, Some(MOST_IF_HARD), &mut verdicts)?;
    }
    let mut others: Vec<PathBuf> = FINISHED.iter().chain(&UNFINISHED).map(|name| path_of(data, name)).collect();
    others.extend(generated(&nondom)?);
    for path in others.into_iter().filter(|path| args.wants(path)) {
        against_the_loop(&nondom, &path, 1, None, &mut verdicts)?;
    }
    Ok(verdicts)
}

/// Prints a row, and returns the loops.
fn against_the_loop(nondom: &Nondom, path: &Path, runs: u8, most: Option<f64>, verdicts: &mut Verdicts) -> Result<f64> {
    let (name, model) = (name_of(path), read(path)?);
    let rival = Rival::new(nondom, &model)?;
    let (mut loops, mut times, mut last) = (Vec::new(), Vec::new(), None);
    for _ in 0..runs {
        loops.push(rival.seconds("loop")?);
        let (seconds, front) = solve(nondom, path, "", most.map_or(LONGEST, |most| 2.0 * most * loops[0]))?;
        times.push(seconds);
        last = Some(front);
    }
    let (one_loop, seconds, front) = (middle(loops), middle(times), last.context("there was no run")?);
    let is_complete = front.status == Status::Complete;
    let (over, gap) = if is_complete {
        ("", String::new())
    } else {
        ("> ", format!(", gap {:.1}%", 100.0 * front.gap.unwrap_or(1.0)))
    };
    let (pieces, nodes, ratio) = (front.pieces.len(), front.stats.nodes, seconds / one_loop);
    println!("| {name} | {pieces}{gap} | {nodes} | {over}{seconds:.2} | {one_loop:.2} | {over}{ratio:.2} |");
    verdicts.extend(most.map(|most| (is_complete && ratio <= most, format!("{name} takes at most {most} loops"))));
    verdicts.extend(fault(&model, &front).map(|fault| (false, format!("{name}: {fault}"))));
    if is_complete && probes_of(path).exists() {
        let agreed = probes(&front, &probes_of(path));
        verdicts.push((agreed.is_ok(), format!("{name}: {}", agreed.unwrap_or_else(|error| error.to_string()))));
    }
    Ok(ratio)
}

/// The least value of the first objective. Both times are for the solve alone, and HiGHS stops at its usual gap of 1e-4.
pub fn first_ends(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Seconds | HiGHS, s | Ratio |\n|---|--:|--:|--:|");
    for path in FIRST_ENDS.map(|name| path_of(data, name)) {
        let (name, rival) = (name_of(&path), Rival::new(&nondom, &read(&path)?)?);
        let own = median(args.runs, || first_milp(&nondom, &path))?;
        let other = median(args.runs, || rival.seconds("first"))?;
        println!("| {name} | {own:.3} | {other:.3} | {:.2} |", own / other);
        let target = format!("the first end of {name} takes at most {MOST_FOR_A_FIRST_END} times HiGHS's time");
        verdicts.push((own <= MOST_FOR_A_FIRST_END * other, target));
    }
    Ok(verdicts)
}

/// A method on the backend begins with that program.
fn first_milp(nondom: &Nondom, path: &Path) -> Result<f64> {
    let mut command =
        nondom.command(&format!("solve --algorithm segment-test --threads 1 --time-limit {LONGEST} -vvv"));
    let mut child = command.arg(path).stdout(Stdio::null()).stderr(Stdio::piped()).spawn()?;
    let log = BufReader::new(child.stderr.take().context("it has no log")?);
    let first =
        log.lines().map_while(Result::ok).find(|line| line.contains("solved") && line.contains("relaxed=false"));
    child.kill()?;
    child.wait()?;
    let seconds = first.as_ref().filter(|line| line.contains("Optimal")).and_then(|line| line.rsplit_once("seconds="));
    Ok(seconds.context("the first end was not proven")?.1.parse()?)
}

/// Pivots, unlike times, are the same in every run.
pub fn techniques(data: &Path) -> Result<Verdicts> {
    let nondom = Nondom::build()?;
    let mut models: Vec<PathBuf> = WEIGHED.map(|name| path_of(data, name)).into();
    models.extend(nondom.generate("line-balancing --size 5", 1..=1)?);
    let names: Vec<String> = models.iter().map(|path| name_of(path)).collect();
    println!("| Without | {} |\n|---|{}", names.join(" | "), "--:|".repeat(names.len()));
    for technique in [""].into_iter().chain(TECHNIQUES.split_whitespace()) {
        let flags = if technique.is_empty() { String::new() } else { format!("--without {technique}") };
        let cell = |path: &PathBuf| -> Result<String> {
            let (seconds, front) = solve(&nondom, path, &flags, LONGEST_WEIGHING)?;
            Ok(match front.status {
                Status::Complete => format!("{seconds:.1} ({})", front.stats.pivots / 1000),
                _ => format!("> {LONGEST_WEIGHING}"),
            })
        };
        let cells: Vec<String> = models.iter().map(cell).collect::<Result<_>>()?;
        println!("| {} | {} |", if technique.is_empty() { "Nothing" } else { technique }, cells.join(" | "));
    }
    Ok(Vec::new())
}
