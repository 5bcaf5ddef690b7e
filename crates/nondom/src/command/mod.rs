//! The `nondom` command, for the program and for the Python package. It may change in any release.

mod advice;
mod clashes;
mod earlier;
mod exit;
mod input;
mod logging;
pub mod options;
mod output;
mod patience;
mod progress;
mod results;
mod signals;
mod subcommands;
mod summary;
mod text;

use std::ffi::OsString;
use std::time::Instant;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};
use nondom_formats::printable;

use options::{AlternativesGoal, FrontGoal, NadirGoal, OptimizeGoal};
use subcommands::{compare, convert, extreme, generate, info, merge, pick, report, score, solve, verify};

const EXIT_CODES: &str = "Exit codes: 0 complete; 1 a backend or the file system failed; 2 bad usage or input; \
                          3 infeasible; 4 unbounded; 5 stopped early, with the partial result written.";

/// The whole, exact Pareto front of a mixed-integer program
#[derive(Parser)]
#[command(name = "nondom", version, after_help = EXIT_CODES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Log more; twice for details
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "Logging")]
    verbose: u8,
    /// Log only errors, and show no progress
    #[arg(short, long, global = true, conflicts_with = "verbose", help_heading = "Logging")]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Compute the whole nondominated set, with a solution for every point
    #[command(after_help = EXIT_CODES)]
    Solve(solve::Args<FrontGoal>),
    /// Find the nondominated extreme points: those that are alone best for some weighted sum. Quadratic models too
    #[command(after_help = EXIT_CODES)]
    Extreme(extreme::Args),
    /// Find the nondominated point with the greatest weighted sum of the objectives, or the best in an order
    #[command(after_help = EXIT_CODES)]
    Optimize(solve::Args<OptimizeGoal>),
    /// Find the best and the worst value of each objective over the front: the ideal and nadir points
    #[command(after_help = EXIT_CODES)]
    Nadir(solve::Args<NadirGoal>),
    /// Find everything that can be built within a slack of the optimum: the hull of some quantities, or distinct plans
    ///
    /// The objective is the file's first, unless --objective names another one, a row or a variable.
    #[command(after_help = EXIT_CODES)]
    Alternatives(solve::Args<AlternativesGoal>),
    /// Run every backend and algorithm on some models, and say whether the fronts agree
    ///
    /// The time limit is for each run. The exit code is 1 if a run fails or two fronts differ.
    Compare(compare::Args),
    /// Check a saved result against its model
    ///
    /// The exit code is 1 if it finds a fault, and 5 if a limit or a signal ends the spot checks.
    Verify(verify::Args),
    /// Choose one solution off a saved front
    ///
    /// The exit code is 3 if no point of the front meets the bounds.
    Pick(pick::Args),
    /// Turn a saved result into a page, a figure, a table, or its rates of trade-off
    Report(report::Args),
    /// Measure how close some points come to a saved front: hypervolume, IGD, IGD+ and epsilon
    Score(score::Args),
    /// Join the results of shards
    Merge(merge::Args),
    /// List the solvers, and what each needs to be usable
    Backends,
    /// Describe a model
    Info(info::Args),
    /// Write a model in another format
    Convert(convert::Args),
    /// Write a random model of a benchmark family
    Generate(generate::Args),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

/// Runs a command line, which begins with the program's name, and returns its exit code. Call it once in a process.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let started = Instant::now();
    let cli = parse(arguments.into_iter().collect());
    logging::start(cli.verbose, cli.quiet);
    output::survive_size_limits();
    let session = solve::Session { started, quiet: cli.quiet };
    let result = match cli.command {
        Command::Solve(args) => solve::run(&args, session),
        Command::Extreme(args) => extreme::run(&args, session),
        Command::Optimize(args) => solve::run(&args, session),
        Command::Nadir(args) => solve::run(&args, session),
        Command::Alternatives(args) => solve::run(&args, session),
        Command::Compare(args) => compare::run(&args, cli.quiet),
        Command::Verify(args) => verify::run(&args, cli.quiet),
        Command::Pick(args) => pick::run(&args, cli.quiet),
        Command::Report(args) => report::run(&args, cli.quiet),
        Command::Score(args) => score::run(&args),
        Command::Merge(args) => merge::run(&args, cli.quiet),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "nondom", &mut script);
            output::print(String::from_utf8_lossy(&script))
        }
        Command::Backends => subcommands::backends::run(),
        Command::Info(args) => info::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Generate(args) => generate::run(&args),
    };
    result.map_or_else(exit::Failure::report, |()| 0)
}

/// A usage error quotes an argument, which may be any file's name. So the error is made from harmless ones.
fn parse(arguments: Vec<OsString>) -> Cli {
    Cli::try_parse_from(&arguments).unwrap_or_else(|error| {
        let harmless = arguments.iter().map(|argument| printable(&argument.to_string_lossy()));
        Cli::try_parse_from(harmless).err().unwrap_or(error).exit()
    })
}
