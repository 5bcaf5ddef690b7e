//! `cargo xtask`: the project's own tasks.
//!
//! It is built without the solver's crates, which take minutes to compile. The tasks that need them are handed over to
//! a second build, with the feature `solver`.

#![cfg_attr(not(feature = "solver"), allow(dead_code, reason = "the build with every task finds what is unused"))]

#[cfg(feature = "solver")]
mod bench;
mod bench_args;
mod compare;
#[cfg(feature = "solver")]
mod conformance;
mod dist;
#[cfg(feature = "solver")]
mod fronts;
mod fuzz;
mod instances;
mod manylinux;
#[cfg(feature = "solver")]
mod measure;
mod nondom;
mod outside;
mod page;
mod readers;
mod reference;
mod release;
mod setup;
mod shell;
mod test;
mod wheel;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Sets up, tests, checks and measures nondom
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install what the backends need: Debian packages, HiGHS, and the vendors' free editions
    Setup {
        /// Default: all
        backends: Vec<setup::Backend>,
    },
    /// Install what is missing, then run the formatter, the linter, rustdoc and every test
    Test {
        /// For the edit loop: only the formatter and the tests that need nothing but Rust, less the slowest
        #[arg(long)]
        quick: bool,
    },
    /// Set up every backend, and compare them on the sets C20 to C320, in comparison.html and comparison.csv
    Compare {
        /// A folder with the published sets. Default: generated ones
        dir: Option<PathBuf>,
        /// More arguments for `nondom compare`
        #[arg(last = true)]
        arguments: Vec<String>,
    },
    /// Check fronts against published instances and results
    Conformance {
        /// The reference data
        dir: PathBuf,
    },
    /// Measure time and memory
    Bench(bench_args::Args),
    /// Build an archive with HiGHS compiled in, and try it outside the checkout
    Dist {
        /// Also try `cargo install --git` on the last commit
        #[arg(long)]
        install: bool,
    },
    /// Build the Python wheel with HiGHS compiled in, on Linux for glibc 2.28, and try it in a new environment
    Wheel {
        /// Also try `pip install git+file://` on the last commit, with and without HiGHS. It takes a quarter of an hour
        #[arg(long)]
        install: bool,
    },
    /// Write the licences of all that the wheel links, for a build by maturin itself
    Notices,
    /// Check the build for Windows and macOS, the least Rust, the hosted workflow, and the packages for the registry
    Release,
    /// Build the Python package for testing, and run pytest on the newest libraries; part of `test`
    Pytest,
    /// Run pytest and the tests of the gurobipy backend on the oldest libraries that are supported, and on the newest
    Versions,
    /// Build and run the docs' Rust blocks outside the checkout, with the crate nondom as their only dependency
    Outside,
    /// Check the types of the page's scripts, and test the page in Chromium; part of `test`
    Page {
        /// Also test it in Debian's Firefox
        #[arg(long)]
        firefox: bool,
    },
    /// Check that Gurobi, CPLEX and HiGHS read what `convert` writes as the same model
    Readers,
    /// Fuzz the readers of models, results and checkpoints
    Fuzz {
        #[arg(long, default_value_t = 300)]
        seconds: u32,
        /// Folders with more files to start from
        seeds: Vec<PathBuf>,
    },
    /// Write the generated sets in instances/, C320 included
    Instances,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Setup { backends } => setup::run(&backends),
        Task::Test { quick: true } => test::quick(),
        Task::Test { quick: false } => test::full(),
        Task::Compare { dir, arguments } => compare::run(dir, &arguments),
        #[cfg(feature = "solver")]
        Task::Conformance { dir } => conformance::run(&dir),
        #[cfg(feature = "solver")]
        Task::Bench(args) => bench::run(&args),
        #[cfg(not(feature = "solver"))]
        Task::Conformance { .. } | Task::Bench(_) => shell::hand_over(std::env::args_os().skip(1)),
        Task::Dist { install } => dist::run(install),
        Task::Wheel { install } => wheel::run(install),
        Task::Notices => wheel::write_notices(),
        Task::Release => release::run(),
        Task::Pytest => wheel::test(),
        Task::Versions => wheel::test_oldest_and_newest(),
        Task::Outside => outside::run(),
        Task::Page { firefox } => page::run(firefox),
        Task::Readers => readers::run(),
        Task::Fuzz { seconds, seeds } => fuzz::run(seconds, &seeds),
        Task::Instances => instances::write(),
    };
    result.map_err(|error| eprintln!("error: {error:#}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
