//! The default beside the best of the papers' methods on the best other solver.
//!
//! A whole run of each pair would take days. So the pairs first race on one thin shard, and only the winner runs on.

use std::path::Path;

use anyhow::{Context, Result};

use super::figures::Verdicts;
use super::methods::{full_time, shown, time};
use crate::bench_args::Args;
use crate::nondom::Nondom;
use crate::reference::Published;

const LEAST_LEAD: f64 = 200.0;

const BACKENDS: [&str; 4] = ["cbc", "cplex", "gurobipy", "highs"];
const METHODS: [&str; 5] = ["padme", "padme-all", "segment-test", "triangle", "epsilon-tabu"];

const SHARD: &str = "100/200";
const LONGEST_HEAT: f64 = 120.0;

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let instance = Published::all(data).find(|instance| instance.size == 320).context("there is no C320")?;
    let (model, nondom) = ([instance.file("dat.txt")], Nondom::build_all_backends()?);
    println!("Seconds for shard {SHARD} of instance {}. A run is stopped once it has lost.\n", instance.number);
    println!("| Method | {} |\n|---|{}", BACKENDS.join(" | "), "--:|".repeat(BACKENDS.len()));
    let (mut best, mut winner) = (LONGEST_HEAT, None);
    for method in METHODS {
        let mut cells = Vec::new();
        for backend in BACKENDS {
            let flags = format!("--algorithm {method} --backend {backend}");
            let (seconds, finished) = time(&nondom, &model, &format!("{flags} --shard {SHARD}"), best)?;
            if finished && seconds < best {
                (best, winner) = (seconds, Some(flags));
            }
            cells.push(shown((seconds, finished)));
        }
        println!("| {method} | {} |", cells.join(" | "));
    }
    let winner = winner.context("no method finished the shard")?;
    let own = full_time(&Nondom::build()?, &model, "", args.runs)?;
    let rival = time(&nondom, &model, &winner, 2.0 * LEAST_LEAD * own)?;
    println!("\n| Default, s | `{winner}`, s | Lead |\n|--:|--:|--:|");
    println!("| {own:.2} | {} | {} |", shown(rival), shown((rival.0 / own, rival.1)));
    let target = format!("C320 is at least {LEAST_LEAD} times faster than by the best method of the papers");
    Ok(vec![(rival.0 >= LEAST_LEAD * own, target)])
}
