//! This program beside its first release, in turns, on one thread.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Args, Verdicts, middle};
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::{Published, files, name_of};
use crate::shell::root;

/// The models that the first release was fastest on may take this many times as long.
const MOST_FOR_THE_PAPERS_SETS: f64 = 1.1;

const THREE_OBJECTIVES: [&str; 3] = ["knapsack-p3-n50", "knapsack-p3-n100-2", "assignment-p3-n20"];

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let (programs, mut verdicts) = ([Nondom::build()?, Nondom::first_release()?], Vec::new());
    println!("| Models | Seconds | First release, s | Ratio |\n|---|--:|--:|--:|");
    for size in [160, 320] {
        let set = Published::all(data).filter(|instance| instance.size == size);
        let ratio = compare(
            &programs,
            &format!("C{size}"),
            &set.map(|own| own.file("dat.txt")).collect::<Vec<_>>(),
            args.runs,
        )?;
        verdicts.push((ratio <= MOST_FOR_THE_PAPERS_SETS, format!("C{size} loses no more than a tenth")));
    }
    for start in THREE_OBJECTIVES {
        let (folder, runs) = (data.join("integer"), if start.ends_with("n100-2") { 1 } else { args.runs });
        let ratio = compare(&programs, start, &files(&folder, start, ".lp")?, runs)?;
        verdicts.push((ratio <= 1.0, format!("{start} is no slower")));
    }
    for model in
        files(&root().join("instances/line-balancing"), "", ".lp")?.chunks(1).filter(|model| args.wants(&model[0]))
    {
        let name = name_of(&model[0]);
        let ratio = compare(&programs, &name, model, if name.starts_with('S') { args.runs } else { 1 })?;
        verdicts.push((ratio < 1.0, format!("line balancing {name} is faster")));
    }
    Ok(verdicts)
}

/// Prints a row with the sums over the models, and returns their ratio.
fn compare(programs: &[Nondom; 2], name: &str, models: &[PathBuf], runs: u8) -> Result<f64> {
    let mut sums = [0.0; 2];
    for model in models {
        let mut times = [Vec::new(), Vec::new()];
        for turn in 0..2 * usize::from(runs) {
            times[turn % 2].push(cost(programs[turn % 2].command("solve --threads 1").arg(model))?.seconds);
        }
        sums.iter_mut().zip(times).for_each(|(sum, times)| *sum += middle(times));
    }
    println!("| {name} | {:.2} | {:.2} | {:.2} |", sums[0], sums[1], sums[0] / sums[1]);
    Ok(sums[0] / sums[1])
}
