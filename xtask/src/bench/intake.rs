//! The time that the Python package takes to read a linopy model, beside linopy's own writer.

use std::process::Command;

use anyhow::{Context, Result};

use super::figures::Verdicts;
use crate::bench_args::Args;
use crate::shell::{self, root};

/// A year has about 180,000 rows.
const HOURS: [u32; 2] = [9000, 90_000];

/// Ten times the size may take this many times as long.
const MOST_GROWTH: f64 = 13.0;

pub fn linopy(args: &Args) -> Result<Verdicts> {
    let (python, mut times) = (crate::wheel::install("release")?, Vec::new());
    println!("| Rows | Taking it in, s | `to_file`, s | Ratio |\n|--:|--:|--:|--:|");
    for hours in HOURS {
        let mut command = Command::new(&python);
        command.arg(root().join("xtask/src/bench/intake.py")).args([hours.to_string(), args.runs.to_string()]);
        let numbers: Vec<f64> =
            shell::read(&mut command)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let [rows, own, other] = *numbers.first_chunk().context("the script printed too little")?;
        println!("| {rows} | {own:.3} | {other:.3} | {:.2} |", own / other);
        times.push([own, other]);
    }
    let growth = times[1][0] / times[0][0];
    Ok(vec![
        (times[0][0] < times[0][1], "taking in a linopy model costs less than its to_file".into()),
        (growth <= MOST_GROWTH, format!("ten times the size takes at most {MOST_GROWTH} times as long: {growth:.1}")),
    ])
}
