//! `nondom pick`.

use std::path::PathBuf;
use std::time::Instant;

use nondom_formats::{printable, write_choice};

use crate::{BackendKind, Choice, Content, ExactPick, Front, ObjectiveRange, Preference, Solver, Status, StopCause};

use crate::command::clashes::Files;
use crate::command::exit::{Code, Failure};
use crate::command::input::{Reading, load_result_within};
use crate::command::options::{Effort, parsers};
use crate::command::patience::Patience;
use crate::command::signals::interrupt_on_signals;
use crate::command::text::short;
use crate::command::{output, summary};

#[derive(clap::Args)]
pub struct Args {
    /// A .json result
    result: PathBuf,
    /// A bound on an objective, with <=, >= or =; repeatable
    #[arg(long = "where", value_name = "NAME<=VALUE", value_parser = parse_bound)]
    bounds: Vec<ObjectiveRange>,
    /// Take the best value of this objective
    #[arg(long, value_name = "NAME", group = "preference")]
    best: Option<String>,
    /// Take the greatest sum of the objectives' values times these
    #[arg(long, value_name = "W,W,…", value_delimiter = ',', allow_hyphen_values = true, group = "preference")]
    weights: Option<Vec<f64>>,
    /// Take the point where the front bulges most towards the ideal point. This is the default
    #[arg(long, group = "preference")]
    knee: bool,
    /// Write the solution, as .json or .sol
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Compute the solution again if the result did not keep it. Give it the same flags as in `solve`
    #[arg(long, value_name = "MODEL", help_heading = "Model")]
    model: Option<PathBuf>,
    /// Solve for this one point to optimality, starting from the front's
    #[arg(long, requires = "model", help_heading = "Solving")]
    exact: bool,
    /// The solver. Default: the strongest that is compiled in and usable
    #[arg(long, value_name = "NAME", value_parser = parsers::backend(), requires = "model", help_heading = "Solving")]
    backend: Option<BackendKind>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    effort: Effort,
}

fn parse_bound(text: &str) -> Result<ObjectiveRange, String> {
    let (left, value) =
        text.rsplit_once('=').ok_or("expected NAME<=VALUE, NAME>=VALUE or NAME=VALUE; quote it for the shell")?;
    let value = value
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|value| value.is_finite())
        .ok_or(format!("`{value}` is not a number"))?;
    Ok(match (left.strip_suffix('<'), left.strip_suffix('>')) {
        (Some(name), _) => ObjectiveRange::new(name.trim(), f64::NEG_INFINITY, value),
        (_, Some(name)) => ObjectiveRange::new(name.trim(), value, f64::INFINITY),
        _ => ObjectiveRange::new(left.strip_suffix('=').unwrap_or(left).trim(), value, value),
    })
}

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let started = Instant::now();
    let inputs = Files::default().reading("the whole front", [&args.result]).reading("the model", &args.model);
    inputs.writing("one point", &args.outputs).check()?;
    for path in &args.outputs {
        crate::files::check_choice_path(path)?;
    }
    let mut settings = args.effort.settings()?;
    let patience = Patience::new(settings.time_limit);
    let model = match &args.model {
        Some(path) => Some(args.reading.load_within(path, &patience)?.model),
        None => args.reading.load_if_named(None)?,
    };
    let front = load_result_within(&args.result, &patience)?;
    let preference = args.best.clone().map(Preference::Best).or(args.weights.clone().map(Preference::Weights));
    let preference = preference.unwrap_or(Preference::Knee);
    settings.time_limit = settings.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
    if args.exact {
        settings.interrupt = interrupt_on_signals()?;
    }
    let solver = args.backend.into_iter().fold(Solver::with_settings(settings), Solver::backend);
    if let Some(model) = model.as_ref().filter(|_| args.exact) {
        let ExactPick { choice, stop_cause, .. } = solver.pick_exactly(model, &front, &args.bounds, &preference)?;
        let Some(choice) = choice else {
            return Err(stop_cause.map_or_else(|| no_point(&front), |cause| stopped(cause, "there is no point")));
        };
        let headline = match stop_cause {
            None => "Solved to optimality",
            Some(_) if choice.proven => "The best point so far",
            Some(_) => "The best point so far, which may be dominated",
        };
        deliver(args, &front, &choice, format!("{headline}, from piece {}.", choice.piece), quiet)?;
        return stop_cause.map_or(Ok(()), |cause| Err(stopped(cause, "the point may not be the best")));
    }
    let choice = front.pick(&args.bounds, &preference)?.ok_or_else(|| no_point(&front))?;
    let choice = match &model {
        Some(model) => solver.recompute(model, &front, &choice)?,
        None if choice.solution.is_whole() => choice,
        None => return Err(needs_model(&front, &choice)),
    };
    if let Some(doubt) = doubt(&front, &choice) {
        tracing::warn!("{doubt}");
    }
    let is_vertex = front.pieces[choice.piece].vertices.iter().any(|vertex| vertex.z == choice.z);
    let mix = if is_vertex { "" } else { ", mixed from the solutions at its vertices" };
    deliver(args, &front, &choice, format!("Piece {}{mix}.", choice.piece), quiet)
}

fn deliver(args: &Args, front: &Front, choice: &Choice, headline: String, quiet: bool) -> Result<(), Failure> {
    let mut lines = vec![headline];
    lines.extend((!choice.attained).then(|| summary::NOT_ATTAINED.into()));
    if let (Some(name), Some(bound)) = (&args.best, choice.bound) {
        lines.push(format!(
            "No solution that meets the bounds has a better {} than {}.",
            printable(name),
            short(bound)
        ));
    }
    let tables = [summary::by_objective(front, &[("value", &choice.z)]), summary::by_variable(front, &choice.solution)];
    let mut text = format!("{}\n\n{}\n", lines.join("\n"), tables.join("\n\n"));
    for path in &args.outputs {
        crate::save_choice(front, choice, path)?;
        text += &output::wrote(path);
    }
    if args.json {
        let mut json = Vec::new();
        write_choice(front, choice, &mut json).map_err(Failure::failed)?;
        return output::print(String::from_utf8_lossy(&json));
    }
    if quiet && !args.outputs.is_empty() { Ok(()) } else { output::print(text) }
}

fn stopped(cause: StopCause, outcome: &str) -> Failure {
    let code = if matches!(cause, StopCause::Failed(_)) { Code::Failed } else { Code::Stopped };
    Failure { code, message: format!("{cause}, so {outcome}") }
}

/// Why another result could give a better point.
fn doubt(front: &Front, choice: &Choice) -> Option<String> {
    let partial = (front.status == Status::Partial).then(|| {
        let proof = if choice.proven { "is nondominated" } else { "may be dominated" };
        let gap = summary::gap(front).or_else(|| summary::absolute_gap(front));
        let gap = gap.map_or("no known gap".into(), |gap| format!("a gap of {gap}"));
        format!("the front is partial, with {gap}; this point {proof}")
    });
    let remedy = match (&partial, &front.shard) {
        (_, Some(_)) => "merge the shards first, for the whole front may have a better point",
        (Some(_), _) => {
            "add --model MODEL --exact, or solve on with --range around the point, to see if there is a better one"
        }
        _ => "solve for the whole front, which may have a better point",
    };
    let part = extent_of(front).map(|part| format!("the result holds only {part}"));
    let doubts: Vec<String> = partial.into_iter().chain(part).collect();
    (!doubts.is_empty()).then(|| format!("{}; {remedy}", doubts.join("; ")))
}

fn needs_model(front: &Front, choice: &Choice) -> Failure {
    output::explain(&summary::by_objective(front, &[("value", &choice.z)]));
    Failure::bad_input(
        "the result did not keep the solution of this point; add --model MODEL, which is needed to compute it again",
    )
}

/// What a result holds, if that is less than the front.
fn extent_of(front: &Front) -> Option<String> {
    match (&front.content, &front.shard) {
        (Content::ExtremePoints(_), _) => Some("the extreme points".into()),
        (Content::Lexicographic(_), _) => Some("the best point for an order".into()),
        (Content::Optimum(_), _) => Some("the best point for some weights".into()),
        (_, Some(part)) => Some(format!("shard {} of the front", part.shard)),
        _ => summary::is_restricted(front).then(|| "the range that was asked for".into()),
    }
}

fn no_point(front: &Front) -> Failure {
    let message = match front.pieces.len() {
        0 if front.status == Status::Complete => {
            format!("no point lies in {}", extent_of(front).unwrap_or("the result".into()))
        }
        0 => format!("the result holds no point: it is {}", front.status.name()),
        _ => {
            output::explain(&summary::extent(front));
            "no point of the front meets the bounds".into()
        }
    };
    Failure { code: Code::Infeasible, message }
}
