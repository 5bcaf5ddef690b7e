//! Mixed models with three objectives.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::figures::{Verdicts, count_in};
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::{files, name_of};

/// Their authors' shortest time for the B1 models of 40 variables. It is from another machine, so it is only a guide.
const PUBLISHED_SECONDS: f64 = 35.0;

const SIZES: [usize; 5] = [10, 20, 30, 40, 60];

/// The published ones with 40 variables, and generated ones up to a size.
pub fn models(nondom: &Nondom, data: &Path, largest: usize) -> Result<Vec<PathBuf>> {
    let mut models = files(&data.join("three-objective-mixed"), "", ".lp").unwrap_or_default();
    models.retain(|model| name_of(model).contains("-40-"));
    for size in SIZES.into_iter().filter(|&size| size <= largest) {
        models.extend(nondom.generate(&format!("md --objectives 3 --size {size}"), 1..=1)?);
    }
    Ok(models)
}

/// On one thread.
pub fn run(data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Pieces | Slices traced | MILPs | Seconds | Peak MB |\n|---|--:|--:|--:|--:|--:|");
    for model in models(&nondom, data, usize::MAX)? {
        let cost = cost(nondom.command("solve --threads 1").arg(&model).arg("-o").arg(nondom.scratch("front.json")))?;
        let (name, summary) = (name_of(&model), &cost.output);
        let pieces: u64 = ["polygon", "segment", "point"].into_iter().map(|noun| count_in(summary, noun)).sum();
        let [slices, solves] = ["slice", "MILP"].map(|noun| count_in(summary, noun));
        println!("| {name} | {pieces} | {slices} | {solves} | {:.2} | {:.0} |", cost.seconds, cost.megabytes);
        if name.starts_with("B1") {
            verdicts.push((
                10.0 * cost.seconds <= PUBLISHED_SECONDS,
                format!("{name} takes under a tenth of its published time"),
            ));
        }
    }
    Ok(verdicts)
}
