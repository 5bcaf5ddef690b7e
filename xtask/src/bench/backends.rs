//! The chord test on each backend and each published set, beside the segment test.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::figures::Verdicts;
use super::methods::{shown, time};
use crate::bench_args::Args;
use crate::conformance::probes;
use crate::nondom::Nondom;
use crate::reference::{Published, SIZES};

/// The segment test gets as long as the chord test took. On this backend and set, it gets so many times as long.
const LEAD: (&str, usize, f64) = ("gurobipy", 160, 8.0);

/// A smaller set is timed to its end, and need show no lead.
const SMALLEST_WITH_A_LIMIT: usize = 80;
const SMALLEST_WITH_A_LEAD: usize = 40;

const AN_HOUR: f64 = 3600.0;

#[derive(Default)]
struct Totals {
    seconds: Vec<f64>,
    programs: u64,
    faults: Vec<String>,
}

pub fn chords(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build_all_backends()?, Vec::new());
    println!("| Backend | Set | MILPs | chord-test, s | segment-test, s |\n|---|---|--:|--:|--:|");
    for (backend, size) in args.backends.iter().flat_map(|backend| SIZES.map(|size| (backend.as_str(), size))) {
        let set: Vec<Published> = Published::all(data).filter(|instance| instance.size == size).collect();
        let totals = Totals::measure(&nondom, &set, &format!("--backend {backend} --threads 1"));
        // On the largest set, one instance shows the loser.
        let raced = if size == SIZES[SIZES.len() - 1] { 1 } else { set.len() };
        let models: Vec<PathBuf> = set[..raced].iter().map(|instance| instance.file("dat.txt")).collect();
        let lead = if (backend, size) == (LEAD.0, LEAD.1) { LEAD.2 } else { 1.0 };
        let least = lead * totals.seconds.iter().take(raced).sum::<f64>();
        let limit = if size < SMALLEST_WITH_A_LIMIT { AN_HOUR } else { least };
        let rival = time(&nondom, &models, &format!("--backend {backend} --algorithm segment-test"), limit)?;
        let note = if raced < set.len() { " for the first" } else { "" };
        println!("| {backend} | C{size} | {} | {:.2} | {}{note} |", totals.programs, totals.sum(), shown(rival));
        verdicts.push(totals.agreement(&format!("C{size} on {backend}")));
        if size >= SMALLEST_WITH_A_LEAD {
            let target = format!("segment-test takes over {lead} times as long on C{size} on {backend}");
            verdicts.push((!rival.1 || rival.0 > least, target));
        }
    }
    Ok(verdicts)
}

pub fn hour(data: &Path) -> Result<Verdicts> {
    let all: Vec<Published> = Published::all(data).collect();
    let totals = Totals::measure(&Nondom::build_all_backends()?, &all, "--backend gurobipy --threads 2");
    println!("The 25 instances take {} MILPs and {:.0} s on gurobipy, on two threads.", totals.programs, totals.sum());
    Ok(vec![totals.agreement("every set on gurobipy"), (totals.sum() <= AN_HOUR, "they take at most an hour".into())])
}

impl Totals {
    fn measure(nondom: &Nondom, instances: &[Published], flags: &str) -> Self {
        let mut totals = Self::default();
        for instance in instances {
            let words = format!("solve --algorithm chord-test --solutions none {flags}");
            let checked = nondom.answer(&words, &instance.file("dat.txt")).and_then(|front| {
                totals.seconds.push(front.stats.seconds);
                totals.programs += front.stats.milp_solves;
                probes(&front, &instance.file("probes.csv"))
            });
            totals.faults.extend(checked.err().map(|error| format!("; instance {}: {error:#}", instance.number)));
        }
        totals
    }

    fn sum(&self) -> f64 {
        self.seconds.iter().sum()
    }

    fn agreement(&self, name: &str) -> (bool, String) {
        (self.faults.is_empty(), format!("{name} is complete, and agrees with its probes{}", self.faults.concat()))
    }
}
