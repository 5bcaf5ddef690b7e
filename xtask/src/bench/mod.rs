//! `cargo xtask bench`: every speed and memory target, each as a ratio within one run.

mod anytime;
mod arrays;
mod discrete;
mod extreme;
mod first_release;
mod intake;
mod large;
mod linear;
mod many;
mod methods;
mod papers;
mod polytope;
mod rival;
mod sweep;
mod threads;
mod weak;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::reference::name_of;
use crate::shell::root;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// The sweep on the published C20 to C320, beside Gurobi's time for a point
    Sweep,
    /// The same on generated models with other seeds, densities and general integers
    HeldOut,
    /// A generated C640, solved and verified
    C640,
    /// Two threads beside one, on a knapsack with three objectives
    Threads,
    /// The default beside the best of the papers' methods on another solver, on a C320. It takes several minutes
    Papers,
    /// auto beside each single method, on three families
    Auto,
    /// The default build beside the segment test on HiGHS, on the facility models
    Facility,
    /// Reading and solving a sparse model with 50,000 rows and columns
    Large,
    /// Taking in a linopy model from Python, beside linopy's own writer
    Linopy,
    /// Energy systems with no integers, beside a loop of ten points on HiGHS
    Energy,
    /// The same for a year of hours, with a plan picked from its result. It takes about a quarter of an hour
    Year,
    /// The Netlib programs beside that loop, checked against their probes
    Netlib,
    /// The first linear program of two degenerate models, beside HiGHS
    FirstLp,
    /// Lot sizing, networks and unit commitment, beside that loop. It takes about a quarter of an hour
    Weak,
    /// The first end of four such models, beside HiGHS
    FirstEnd,
    /// Such models with each technique of branch and cut turned off
    Techniques,
    /// The gap in the time of that loop, on builtin, with HiGHS, and in the first release. It takes about an hour
    Anytime,
    /// What a gap of 1% saves
    Gap,
    /// C160, C320, three discrete objectives and line balancing, beside the first release, which it builds from the history
    FirstRelease,
    /// Three discrete objectives: the default beside the same method on other solvers
    Discrete,
    /// The longest integer fronts, checked against their listings
    Long,
    /// Five to ten discrete objectives, beside the first release
    Many,
    /// Extreme points with ten to 22 objectives, and ex10, beside the first release
    Hulls,
    /// Large combinatorial models with two objectives, beside a loop over all their points on HiGHS
    Combinatorial,
    /// The three methods of `optimize`, and the effect of its gap
    Optimize,
    /// Extreme points of linear programs, beside bensolve
    Extreme,
    /// Mixed models with three objectives: time, pieces and memory against size
    Polytope,
}

#[derive(clap::Args)]
pub struct Args {
    /// The reference data. Default: ../shared/data
    dir: Option<PathBuf>,
    /// Default: all
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// Each short time is the median of this many runs
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// For weak, anytime, first-release, hulls and combinatorial: only the models whose names begin with one of these
    #[arg(long, value_delimiter = ',')]
    models: Vec<String>,
}

impl Args {
    fn wants(&self, model: &Path) -> bool {
        self.models.is_empty() || self.models.iter().any(|start| name_of(model).starts_with(start))
    }
}

/// Whether each target was met, and the target.
type Verdicts = Vec<(bool, String)>;

pub fn run(args: &Args) -> Result<()> {
    let data = args.dir.clone().unwrap_or_else(|| root().join("../shared/data"));
    ensure!(args.dir.is_none() || data.is_dir(), "{} is not a folder", data.display());
    let mut all_met = true;
    for &part in <Part as clap::ValueEnum>::value_variants() {
        let verdicts = match part {
            _ if !args.only.is_empty() && !args.only.contains(&part) => continue,
            Part::HeldOut => sweep::held_out(args)?,
            Part::C640 => sweep::largest()?,
            Part::Auto => methods::auto(args)?,
            Part::Facility => methods::facility(args, &data)?,
            Part::Linopy => intake::linopy(args)?,
            Part::Large => large::run(args)?,
            Part::Sweep
            | Part::Threads
            | Part::Papers
            | Part::Discrete
            | Part::Long
            | Part::Many
            | Part::Hulls
            | Part::Combinatorial
            | Part::Extreme
            | Part::Energy
            | Part::Year
            | Part::Netlib
            | Part::FirstLp
            | Part::Weak
            | Part::FirstEnd
            | Part::Techniques
            | Part::Anytime
            | Part::Gap
            | Part::FirstRelease
                if !data.is_dir() =>
            {
                println!("skipped: a part that needs the reference data, because {} does not exist", data.display());
                continue;
            }
            Part::Sweep => sweep::published(args, &data)?,
            Part::Energy => linear::energy(args, &data)?,
            Part::Year => linear::year(&data)?,
            Part::Netlib => linear::netlib(&data)?,
            Part::FirstLp => linear::first_programs(args, &data)?,
            Part::Weak => weak::fronts(args, &data)?,
            Part::FirstEnd => weak::first_ends(args, &data)?,
            Part::Techniques => weak::techniques(&data)?,
            Part::Anytime => anytime::against_the_loop(args, &data)?,
            Part::Gap => anytime::savings(&data)?,
            Part::FirstRelease => first_release::run(args, &data)?,
            Part::Threads => threads::knapsack(args, &data)?,
            Part::Papers => papers::run(args, &data)?,
            Part::Discrete => discrete::against_solvers(args, &data)?,
            Part::Long => discrete::long_fronts(&data)?,
            Part::Many => many::discrete(args, &data)?,
            Part::Hulls => many::hulls(args, &data)?,
            Part::Combinatorial => many::combinatorial(args, &data)?,
            Part::Polytope => polytope::run(&data)?,
            Part::Extreme => extreme::run(args, &data)?,
            Part::Optimize => discrete::optimize()?,
        };
        println!();
        for (met, target) in verdicts {
            println!("{}: {target}", if met { "met" } else { "MISSED" });
            all_met &= met;
        }
        println!();
    }
    ensure!(all_met, "a target was missed");
    Ok(())
}

/// The number before a noun in a summary, or 0. A child's peak memory starts from this process's size,
/// so this one must not load a large result.
fn count_in(summary: &str, noun: &str) -> u64 {
    let words: Vec<&str> = summary.split_whitespace().collect();
    let counts = words.windows(2).filter(|pair| pair[1].starts_with(noun));
    counts.into_iter().find_map(|pair| pair[0].replace(',', "").parse().ok()).unwrap_or(0)
}

fn median(runs: u8, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..runs).map(|_| measure()).collect::<Result<_>>().map(middle)
}

fn middle(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
