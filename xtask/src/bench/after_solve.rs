//! From a front to the figures of a paper, beside the loop on HiGHS.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::figures::Verdicts;
use super::rival::{Rival, read};
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::Published;
use crate::shell::{self, root};

const MOST_LOOPS: f64 = 0.7;
const MOST_FOR_TRACKING: f64 = 0.05;
const MOST_FOR_A_HYPERVOLUME: f64 = 0.1;

pub fn run(data: &Path) -> Result<Verdicts> {
    let (python, nondom) = (crate::wheel::install("release")?, Nondom::build()?);
    let arguments = [root().join("examples/energy_figures.py"), data.join("networks/model-energy.nc").canonicalize()?];
    let in_python = || {
        let mut command = Command::new(&python);
        command.current_dir(nondom.scratch(""));
        command
    };
    // That file is the example's model.
    let one_loop = Rival::new(&nondom, &read(&data.join("large-lp/germany-2920.lp.gz"))?)?.seconds("loop")?;
    let whole = cost(in_python().args(&arguments))?.seconds;
    let largest =
        Published::all(data).last().context("there is no published instance")?.file("dat.txt").canonicalize()?;
    let printed =
        shell::read(in_python().arg(root().join("xtask/src/bench/after_solve.py")).args(&arguments).arg(largest))?;
    let numbers: Vec<f64> = printed.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let [plain, tracking, duals, volume] = *numbers.first_chunk().context("the script printed too little")?;
    println!(
        "| Step | Seconds |\n|---|--:|\n| The loop | {one_loop:.1} |\n| The example, on every core | {whole:.1} |\n\
         | Its solve on one thread | {tracking:.1} |\n| The same with nothing tracked | {plain:.1} |\n\
         | A plan with its prices | {duals:.1} |\n| The hypervolume of a C320 | {volume:.4} |"
    );
    Ok(vec![
        (whole <= MOST_LOOPS * one_loop, format!("the example takes at most {MOST_LOOPS} loops")),
        (
            tracking <= (1.0 + MOST_FOR_TRACKING) * plain,
            format!("tracking adds at most {MOST_FOR_TRACKING} of the solve"),
        ),
        (volume <= MOST_FOR_A_HYPERVOLUME, format!("the hypervolume takes at most {MOST_FOR_A_HYPERVOLUME} s")),
    ])
}
