//! A sparse model with 50,000 rows and columns: reading and presolve, at two sizes, and a run to a time limit.

use anyhow::Result;

use super::figures::{Verdicts, median};
use crate::bench_args::Args;
use crate::measure::cost;
use crate::nondom::Nondom;

const TIME_LIMIT: f64 = 30.0;
const MOST_MEGABYTES: f64 = 1000.0;

/// Ten times the nonzeros may cost this many times as much.
const MOST_GROWTH: f64 = 15.0;

pub fn run(args: &Args) -> Result<Verdicts> {
    let nondom = Nondom::build()?;
    println!("| Rows | Nonzeros | Reading and presolve, s | Peak MB |\n|--:|--:|--:|--:|");
    let mut readings = Vec::new();
    for customers in [1400, 14_000] {
        let model = nondom.generate(&format!("facility --size 36 --customers {customers}"), 1..=1)?.remove(0);
        let read = || cost(nondom.command("info").arg(&model));
        let (seconds, megabytes) = (median(args.runs, || Ok(read()?.seconds))?, read()?.megabytes);
        println!("| {} | {} | {seconds:.2} | {megabytes:.0} |", 37 * customers, 108 * customers);
        readings.push((model, seconds, megabytes));
    }
    let result = nondom.scratch("front.json");
    let run = cost(nondom.command(&format!("solve -q --time-limit {TIME_LIMIT} -o")).arg(&result).arg(&readings[0].0))?;
    let front = nondom_formats::read_json(&std::fs::read(result)?, "front.json")?;
    let (pieces, gap) = (front.pieces.len(), front.gap.unwrap_or(0.0));
    println!(
        "\nWith --time-limit {TIME_LIMIT}: {:.1} s, {:.0} MB, {pieces} pieces, gap {gap:.4}",
        run.seconds, run.megabytes
    );
    let growth = f64::max(readings[1].1 / readings[0].1, readings[1].2 / readings[0].2);
    Ok(vec![
        (
            growth <= MOST_GROWTH,
            format!("ten times the nonzeros cost at most {MOST_GROWTH} times as much to read and presolve"),
        ),
        (run.megabytes < MOST_MEGABYTES, format!("the run needs under {MOST_MEGABYTES} MB")),
        (pieces >= 10 && gap <= 0.5, "its front has at least 10 pieces, and a gap of at most 0.5".into()),
    ])
}
