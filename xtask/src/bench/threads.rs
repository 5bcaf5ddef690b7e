//! Two threads beside one.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::figures::{Verdicts, middle};
use crate::bench_args::Args;
use crate::measure::{Cost, cost};
use crate::nondom::Nondom;

const LEAST_SPEED_UP: f64 = 1.7;

/// Seconds for the whole process, with CSV output.
#[derive(Clone, Copy, Default)]
pub struct Speeds {
    pub one_thread: f64,
    pub two_threads: f64,
}

impl Speeds {
    /// Adds a model's times. All runs must give the same file.
    /// They alternate with each other and with `rival`, so that a slow spell of the machine hits all alike.
    /// Returns the last run on one thread.
    pub fn add(
        &mut self,
        nondom: &Nondom,
        model: &Path,
        runs: u8,
        mut rival: impl FnMut() -> Result<()>,
    ) -> Result<Cost> {
        let mut on_one_thread = None;
        let (result, mut first, mut seconds) = (nondom.scratch("front.csv"), None, [Vec::new(), Vec::new()]);
        for threads in (0..runs).flat_map(|_| [1, 2]) {
            if threads == 1 {
                rival()?;
            }
            let words = format!("solve --threads {threads} -o");
            let run = cost(nondom.command(&words).arg(&result).arg(model))?;
            seconds[threads - 1].push(run.seconds);
            on_one_thread = if threads == 1 { Some(run) } else { on_one_thread };
            let front = std::fs::read(&result)?;
            ensure!(*first.get_or_insert_with(|| front.clone()) == front, "the fronts of {} differ", model.display());
        }
        let [one, two] = seconds.map(middle);
        (self.one_thread, self.two_threads) = (self.one_thread + one, self.two_threads + two);
        on_one_thread.context("there was no run")
    }

    pub fn speed_up(self) -> f64 {
        self.one_thread / self.two_threads
    }

    pub fn verdict(self, name: &str) -> (bool, String) {
        let target = format!("two threads are at least {LEAST_SPEED_UP} times faster on {name}, with the same front");
        (self.speed_up() >= LEAST_SPEED_UP, target)
    }
}

pub fn knapsack(args: &Args, data: &Path) -> Result<Verdicts> {
    const NAME: &str = "knapsack-p3-n100-2";
    let mut speeds = Speeds::default();
    speeds.add(&Nondom::build()?, &data.join(format!("integer/{NAME}.lp")), args.runs, || Ok(()))?;
    println!("| Model | 1 thread, s | 2 threads, s | Speed-up |\n|---|--:|--:|--:|");
    println!("| {NAME} | {:.2} | {:.2} | {:.2} |", speeds.one_thread, speeds.two_threads, speeds.speed_up());
    Ok(vec![speeds.verdict(NAME)])
}
