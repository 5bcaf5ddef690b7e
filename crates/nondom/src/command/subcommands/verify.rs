//! `nondom verify`.

use std::path::PathBuf;
use std::time::Instant;

use nondom_formats::printable;

use crate::{BackendKind, Content, Error, Front, SolveError, Solver, Status, StopCause, Verification, VerifyOutcome};

use crate::command::exit::{Code, Failure};
use crate::command::input::{ModelArgs, load_result_within};
use crate::command::options::{Effort, parsers};
use crate::command::patience::Patience;
use crate::command::signals::interrupt_on_signals;
use crate::command::text::{aligned, counted, grouped};
use crate::command::{output, progress};

const MOST_LISTED: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// Its .json result
    #[arg(help_heading = "Arguments")]
    result: PathBuf,
    /// The most MILPs that look for missing points; `all` goes on until it has proven that there is none
    #[arg(long, value_name = "N|all", default_value = "200", value_parser = parse_checks, help_heading = "Solving")]
    checks: u64,
    /// The solver for them. Default: the strongest usable one that did not make the result
    #[arg(long, value_name = "NAME", value_parser = parsers::backend(), help_heading = "Solving")]
    backend: Option<BackendKind>,
    /// How far a solution may miss a row. Default: the result's own
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = "Solving")]
    feasibility_tolerance: Option<f64>,
    #[command(flatten)]
    effort: Effort,
}

fn parse_checks(text: &str) -> Result<u64, &'static str> {
    if text == "all" { Ok(u64::MAX) } else { text.parse().map_err(|_| "expected a whole number, or `all`") }
}

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let started = Instant::now();
    let mut settings = args.effort.settings()?;
    let patience = Patience::new(settings.time_limit);
    let model = args.model.load_within(&patience)?.model;
    let mut result = load_result_within(&args.result, &patience)?;
    result.feasibility_tolerance = args.feasibility_tolerance.unwrap_or(result.feasibility_tolerance);
    settings.time_limit = settings.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
    settings.interrupt = interrupt_on_signals()?;
    settings.observer = progress::observer(quiet, String::new());
    let mut solver = Solver::with_settings(settings);
    if let Some(kind) = args.backend {
        solver = solver.backend(kind);
    }
    let outcome = solver.verify(&model, &result, args.checks);
    // This clears the progress bar.
    drop(solver);
    let VerifyOutcome { verification, backend, is_independent } = outcome.map_err(|error| match error {
        Error::Solve(SolveError::Stored(cause)) => Failure::failed(format!("{}: {cause}", args.result.display())),
        other => other.into(),
    })?;
    output::print(findings(&result, &verification, backend, is_independent))?;
    match (verification.faults().count(), verification.stop_cause) {
        (0, None) => Ok(()),
        (0, Some(StopCause::Failed(cause))) => Err(Failure::failed(format!("the spot checks failed: {cause}"))),
        (0, Some(cause)) => Err(Failure { code: Code::Stopped, message: format!("{cause} during the spot checks") }),
        (faults, _) => Err(Failure::failed(format!("{} has {}", args.result.display(), counted(faults, "fault")))),
    }
}

fn findings(result: &Front, verification: &Verification, backend: &str, is_independent: bool) -> String {
    let passed = if verification.is_cut_short { "not finished" } else { "ok" };
    let row = |faults: &[String], what: String| vec![if faults.is_empty() { passed } else { "FAULT" }.into(), what];
    let whole = result.solutions.iter().filter(|solution| solution.is_whole()).count();
    let (solutions, pieces) = (counted(whole, "solution"), counted(result.pieces.len(), "piece"));
    let unkept = match result.solutions.len() - whole {
        0 => String::new(),
        count => format!("; {} not kept, against their slices solved again", grouped(count)),
    };
    let checks = counted(verification.spot_checks as usize, "MILP");
    let was_searched = verification.spot_checks > 0 || verification.is_exhaustive || !verification.missing.is_empty();
    let (undominated, consistent) = match result.may_be_uncarved() {
        true => ("no proven one", "no piece dominates a proven one"),
        false => ("none", "no piece dominates another"),
    };
    let table = [
        row(&verification.infeasible, format!("{solutions}: rows, bounds, integrality and objective values{unkept}")),
        row(&verification.inconsistent, format!("{pieces}: {undominated} dominated by another")),
        match was_searched {
            true if verification.spot_checks == 0 && verification.recomputed_slices > 0 => {
                row(&verification.missing, "missing points: against the whole front, solved again on builtin".into())
            }
            true => row(&verification.missing, format!("spot checks for missing points: {checks} on {backend}")),
            false => vec!["not run".into(), "spot checks for missing points".into()],
        },
    ];
    let faults: Vec<String> =
        verification.faults().take(MOST_LISTED).map(|fault| format!("Fault: {}", printable(fault))).collect();
    let tolerance = match &result.content {
        Content::ExtremePoints(hull) if hull.error > result.tolerance => {
            format!("its stated error, {:.2e} of each range", hull.error)
        }
        _ => format!("{:e} of each range", result.tolerance),
    };
    let conclusion = match (verification.is_exhaustive, result.status) {
        _ if !faults.is_empty() => faults.join("\n"),
        _ if verification.is_cut_short => "Nothing is proven.".into(),
        (true, Status::Partial) => format!("Proven: the pieces that are marked proven are nondominated, to {tolerance}.\nThe result is partial, so points may be missing."),
        (true, Status::Complete) => format!("Proven: nothing that the result should hold is missing or dominated, to {tolerance}."),
        (true, status) => format!("Proven: the model is {}.", status.name()),
        (false, Status::Partial) => format!("Proven: every solution is feasible, and {consistent}.\n\
                                     Not proven: its gap, or that the pieces marked proven are nondominated. --checks all tests both."),
        (false, _) => "Proven: every solution is feasible, and no piece dominates another.\n\
                       Not proven: that no point is missing, or that none is dominated by one that is. --checks all proves both."
            .into(),
    };
    let mut text = format!("{}\n\n{conclusion}\n", aligned(&table, 0..0));
    let telling =
        verification.missed_rows.iter().filter(|missed| missed.is_telling() && verification.infeasible.is_empty());
    for missed in telling.take(MOST_LISTED) {
        text += &format!(
            "Note: the row `{}` is missed by {:.1e}, within the feasibility tolerance of {:e}.\n",
            printable(&missed.row),
            missed.amount,
            result.feasibility_tolerance
        );
    }
    if verification.recomputed_slices > 0 && result.objectives.len() == 2 && faults.is_empty() {
        text += "The slices were solved again on builtin, as in `solve`, so that check is not independent of it.\n";
    }
    let has_spot_checks = was_searched && (verification.spot_checks > 0 || verification.recomputed_slices == 0);
    if has_spot_checks && faults.is_empty() && !is_independent {
        text += &format!(
            "The spot checks ran on {backend}, the same solver that made the result, so they are not independent of it.\n"
        );
        if !result.is_curved() {
            text += "Another --backend would be.\n";
        }
    }
    text
}
