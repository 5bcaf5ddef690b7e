//! The sweep's time and memory, beside Gurobi's time for single points of the same fronts.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::figures::{Verdicts, count_in, middle};
use super::threads::Speeds;
use crate::bench_args::Args;
use crate::measure::cost;
use crate::nondom::Nondom;
use crate::reference::{Published, SIZES};
use crate::setup::python;
use crate::shell;

/// The most Gurobi points that a front of each size may cost.
const MOST_POINTS: [(usize, f64); 2] = [(160, 2.0), (320, 6.0)];
const MOST_MEGABYTES: f64 = 300.0;

/// Nothing is tuned on these. Three of each kind keep the run short.
const HELD_OUT_SEEDS: RangeInclusive<u64> = 7001..=7003;
const HELD_OUT_KINDS: [&str; 4] = ["", "--density 0.1", "--density 1", "--integer-bound 3"];

const HEADER: &str = "\
| Set | Segments | Pivots per segment | 1 thread, s | 2 threads, s | Speed-up | Gurobi point, s | Points per front | Peak MB |
|---|--:|--:|--:|--:|--:|--:|--:|--:|";

/// Sums over a set; for memory, the greatest.
#[derive(Default)]
struct Totals {
    segments: u64,
    pivots: u64,
    speeds: Speeds,
    point: f64,
    megabytes: f64,
}

pub fn published(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("{HEADER}");
    for size in SIZES {
        let set = Published::all(data).filter(|instance| instance.size == size);
        let models: Vec<PathBuf> = set.map(|instance| instance.file("dat.txt")).collect();
        let totals = Totals::measure(&nondom, &models, args.runs)?;
        totals.print(&format!("C{size}"));
        for (_, most) in MOST_POINTS.into_iter().filter(|limit| limit.0 == size) {
            verdicts.push((totals.points() <= most, format!("a C{size} front costs at most {most} Gurobi points")));
        }
        if size == 320 {
            verdicts.push(totals.speeds.verdict("C320"));
            verdicts.push((totals.megabytes < MOST_MEGABYTES, format!("C320 needs under {MOST_MEGABYTES} MB")));
        }
    }
    Ok(verdicts)
}

pub fn held_out(args: &Args) -> Result<Verdicts> {
    let nondom = Nondom::build()?;
    println!("{HEADER}");
    for (size, kind) in [80, 160, 320].into_iter().flat_map(|size| HELD_OUT_KINDS.map(|kind| (size, kind))) {
        let models = nondom.generate(&format!("md --size {size} {kind}"), HELD_OUT_SEEDS)?;
        Totals::measure(&nondom, &models, args.runs)?.print(format!("C{size} {kind}").trim());
    }
    Ok(Vec::new())
}

pub fn largest() -> Result<Verdicts> {
    let (nondom, seed) = (Nondom::build()?, *HELD_OUT_SEEDS.start());
    let models = nondom.generate("md --size 640", seed..=seed)?;
    println!("{HEADER}");
    Totals::measure(&nondom, &models, 1)?.print("C640");
    let check = nondom.command("verify").args(&models).arg(nondom.scratch("front.json")).output()?;
    println!("\n{}{}", String::from_utf8_lossy(&check.stdout), String::from_utf8_lossy(&check.stderr));
    Ok(vec![(check.status.success(), "a generated C640 is solved, and passes verify".into())])
}

impl Totals {
    /// The last model's result stays in the scratch file `front.json`.
    fn measure(nondom: &Nondom, models: &[PathBuf], runs: u8) -> Result<Self> {
        let (python, mut totals) = (python::with_packages(&[python::GUROBIPY])?, Self::default());
        for model in models {
            let (as_lp, mut points) = (nondom.scratch("point.lp"), Vec::new());
            shell::read(nondom.command("convert").arg(model).arg("-o").arg(&as_lp))?;
            totals.speeds.add(nondom, model, runs, || {
                let output = shell::read(Command::new(&python).args(["-c", include_str!("point.py")]).arg(&as_lp))?;
                points.push(output.lines().last().context("the baseline printed nothing")?.parse()?);
                Ok(())
            })?;
            totals.point += middle(points);
            let stored = cost(nondom.command("solve").arg(model).arg("-o").arg(nondom.scratch("front.json")))?;
            totals.megabytes = totals.megabytes.max(stored.megabytes);
            totals.segments += count_in(&stored.output, "segment");
            totals.pivots += count_in(&stored.output, "pivot");
        }
        Ok(totals)
    }

    fn points(&self) -> f64 {
        self.speeds.one_thread / self.point
    }

    fn print(&self, name: &str) {
        let Self { segments, pivots, speeds, point, megabytes } = *self;
        let (per_segment, points) = (pivots as f64 / segments as f64, self.points());
        let times = format!("{:.3} | {:.3} | {:.2}", speeds.one_thread, speeds.two_threads, speeds.speed_up());
        println!("| {name} | {segments} | {per_segment:.1} | {times} | {point:.3} | {points:.1} | {megabytes:.0} |");
    }
}
