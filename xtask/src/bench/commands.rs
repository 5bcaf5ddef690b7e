//! Every command on linear programs, in units of the whole front.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::figures::Verdicts;
use crate::bench_args::Args;
use crate::measure::{Cost, cost};
use crate::nondom::Nondom;
use crate::reference::name_of;

const LARGE: [&str; 3] = ["planning/grid-lp-1008.lp.gz", "planning/grid-lp-2184.lp.gz", "large-lp/germany-2920.lp.gz"];

/// Its arguments, where a capital word stands for a file; the row of its unit; and the most units that it may take.
type Row = (&'static str, usize, Option<f64>);

const BARE: usize = 0;
const FULL: usize = 1;

/// A command that gives no solutions is held against a front without them.
const ROWS: [Row; 14] = [
    ("solve MODEL --solutions none -o BARE.json", BARE, None),
    ("solve MODEL -o FULL.json", FULL, None),
    ("solve MODEL --points 10 -o other.json", FULL, Some(1.0)),
    ("extreme MODEL --time-limit 3600 -o other.csv", BARE, Some(1.2)),
    ("nadir MODEL -o other.json", BARE, None),
    ("optimize MODEL --weights=-1,-100 -o other.json", BARE, None),
    ("verify MODEL BARE.json", BARE, Some(3.0)),
    ("verify MODEL FULL.json", FULL, Some(3.0)),
    ("pick BARE.json --model MODEL -o plan.sol", BARE, Some(0.1)),
    ("pick FULL.json --model MODEL -o plan.sol", FULL, None),
    ("report FULL.json -o other.csv", FULL, None),
    ("report FULL.json -o other.html", FULL, None),
    ("info MODEL", BARE, None),
    ("convert MODEL -o other.mps", BARE, None),
];

/// The row that does nothing but read a result.
const READING: usize = 10;

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    let small = nondom.generate("energy --size 200", 1..=1)?;
    let models: Vec<PathBuf> = small.iter().cloned().chain(LARGE.map(|name| data.join(name))).collect();
    println!("| Model | Command | Seconds | Fronts | Peak MB |\n|---|---|--:|--:|--:|");
    for model in models.iter().filter(|model| args.wants(model)) {
        let (name, is_large) = (name_of(model), !small.contains(model));
        let mut costs: Vec<Cost> = Vec::new();
        for (words, unit, most) in ROWS {
            costs.push(measure(&nondom, words, model)?);
            let Cost { seconds, megabytes, .. } = costs[costs.len() - 1];
            let fronts = seconds / costs[unit].seconds;
            println!("| {name} | {words} | {seconds:.2} | {fronts:.2} | {megabytes:.0} |");
            let verdict = |most: f64| (fronts <= most, format!("`{words}` takes at most {most} fronts on {name}"));
            verdicts.extend(most.filter(|_| is_large).map(verdict));
        }
        let file = std::fs::metadata(nondom.scratch("FULL.json"))?.len() as f64 / 1e6;
        let target = format!("reading the result of {name} takes no more memory than its {file:.0} MB");
        verdicts.extend(is_large.then(|| (costs[READING].megabytes <= file, target)));
    }
    Ok(verdicts)
}

fn measure(nondom: &Nondom, words: &str, model: &Path) -> Result<Cost> {
    let mut command = nondom.command("--quiet");
    for word in words.split(' ') {
        match word {
            "MODEL" => command.arg(model),
            _ if word.contains('.') => command.arg(nondom.scratch(word)),
            _ => command.arg(word),
        };
    }
    let output = words.rsplit_once("-o ").map(|(_, name)| nondom.scratch(name));
    // A command would compare its result with the one that it replaces.
    output.iter().for_each(|path| drop(std::fs::remove_file(path)));
    let has_threads = !["report", "info", "convert"].iter().any(|name| words.starts_with(name));
    cost(command.args(has_threads.then_some("--threads=1")))
}
