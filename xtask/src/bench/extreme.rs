//! `extreme` beside bensolve's dual algorithm. bensolve is under the GPL, and is only measured.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use nondom_formats::{Format, read_model, write_model};

use super::arrays::as_arrays;
use super::figures::{Verdicts, median};
use crate::bench_args::Args;
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::{files, name_of};
use crate::setup;

const LEAST_LEAD: f64 = 3.0;

pub fn run(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, python) = (Nondom::build()?, setup::bensolve()?);
    println!(
        "| Model | Vertices | LPs | Seconds | bensolve's vertices | bensolve, s | Lead |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    let (mut verdicts, mut totals) = (Vec::new(), [("ex10", 0.0, 0.0), ("the assignments, in sum", 0.0, 0.0)]);
    for path in [vec![data.join("vlp/ex10.vlp")], files(&data.join("integer"), "assignment-p3-", ".lp")?].concat() {
        let (name, relaxed, as_json) = (name_of(&path), nondom.scratch("relaxed.mps"), nondom.scratch("relaxed.json"));
        let mut model = read_model(&std::fs::read(&path)?, &name, None)?.model.normalized();
        model.variables.iter_mut().for_each(|variable| variable.integer = false);
        write_model(&model, Format::Mps, &mut File::create(&relaxed)?)?;
        std::fs::write(&as_json, as_arrays(&model))?;
        let front = nondom.answer("extreme --threads 1", &relaxed)?;
        let own = median(args.runs, || {
            Ok(cost(nondom.command("extreme --threads 1").arg(&relaxed).arg("-o").arg(nondom.scratch("points.csv")))?
                .seconds)
        })?;
        let mut vertices = 0;
        let rival = median(args.runs, || {
            let mut command = Command::new(&python);
            command.args(["-c", include_str!("bensolve.py")]).stdin(File::open(&as_json)?).stdout(Stdio::null());
            let log = String::from_utf8(command.output()?.stderr)?;
            let (seconds, count) =
                log.lines().last().and_then(|line| line.split_once(' ')).context("bensolve gave no time")?;
            vertices = count.parse().with_context(|| log.clone())?;
            Ok(seconds.parse()?)
        })?;
        let (points, solves) = (front.pieces.len(), front.stats.lp_solves);
        println!("| {name} | {points} | {solves} | {own:.4} | {vertices} | {rival:.4} | {:.1} |", rival / own);
        verdicts.push((points == vertices, format!("{name} has bensolve's number of vertices")));
        let total = &mut totals[usize::from(name.starts_with("assignment"))];
        (total.1, total.2) = (total.1 + own, total.2 + rival);
    }
    verdicts.extend(totals.map(|(set, own, rival)| {
        (rival >= LEAST_LEAD * own, format!("at least {LEAST_LEAD} times faster on {set}: {:.1}", rival / own))
    }));
    Ok(verdicts)
}
