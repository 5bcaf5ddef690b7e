//! `nondom pick`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use nondom_formats::{printable, write_choice, write_choice_with_duals};

use crate::{
    BackendKind, Choice, Content, Duals, ExactPick, Front, Model, ObjectiveRange, Preference, Solver, Status, StopCause,
};

use crate::command::clashes::Files;
use crate::command::exit::{Code, Failure};
use crate::command::input::{Reading, load_result_within};
use crate::command::options::{Effort, parsers};
use crate::command::patience::Patience;
use crate::command::signals::interrupt_on_signals;
use crate::command::text::short;
use crate::command::{output, progress, summary};
use crate::files::{has_ending, write_atomically};

#[derive(clap::Args)]
pub struct Args {
    /// A .json result
    result: PathBuf,
    /// A bound on an objective or a quantity, with <=, >= or =; repeatable
    #[arg(long = "where", value_name = "NAME<=VALUE", value_parser = parsers::bound)]
    bounds: Vec<ObjectiveRange>,
    /// Take the best value of this objective
    #[arg(long, value_name = "NAME", group = "preference")]
    best: Option<String>,
    /// Take the greatest sum of the objectives' values times these
    #[arg(long, value_name = "W,W,…", value_delimiter = ',', allow_hyphen_values = true, group = "preference")]
    weights: Option<Vec<f64>>,
    /// Take the best first objective, once this one is charged at this price in its own direction; repeatable
    #[arg(long, value_name = "NAME=PRICE", value_delimiter = ',', value_parser = parse_price, group = "preference")]
    price: Vec<(String, f64)>,
    /// Take the middle of this piece, counted from 0
    #[arg(long, value_name = "N", group = "preference", conflicts_with = "exact")]
    piece: Option<usize>,
    /// Take the point where the front bulges most towards the ideal point. This is the default
    #[arg(long, group = "preference")]
    knee: bool,
    /// Write the solution, as .json or .sol
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Compute the solution again if the result did not keep it. Give it the same flags as in `solve`. In a near-optimal
    /// space, solve for the best plan that meets the bounds
    #[arg(long, value_name = "MODEL", help_heading = "Model")]
    model: Option<PathBuf>,
    /// Solve for this one point to optimality, starting from the front's
    #[arg(long, requires = "model", help_heading = "Solving")]
    exact: bool,
    /// Also give the rows' duals: for the objective of --best, or else the first, with the others capped at the point and
    /// the integers fixed
    #[arg(long, requires = "model", help_heading = "Solving")]
    duals: bool,
    /// The solver. Default: the strongest that is compiled in and usable
    #[arg(long, value_name = "NAME", value_parser = parsers::backend(), requires = "model", help_heading = "Solving")]
    backend: Option<BackendKind>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    effort: Effort,
}

fn parse_price(text: &str) -> Result<(String, f64), String> {
    let (name, price) = text.rsplit_once('=').ok_or("expected NAME=PRICE, such as co2=100")?;
    Ok((name.trim().into(), parsers::finite(price)?))
}

impl Args {
    fn preference(&self) -> Preference {
        let price = (!self.price.is_empty()).then(|| Preference::Price(self.price.clone()));
        let named = self.best.clone().map(Preference::Best).or(self.weights.clone().map(Preference::Weights));
        named.or(price).or(self.piece.map(Preference::Piece)).unwrap_or(Preference::Knee)
    }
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
    let front = load_result_within(&args.result, &patience)?;
    let model = match &args.model {
        Some(path) => Some(args.reading.for_result(&front).load_within(path, &patience)?.model),
        None => args.reading.load_if_named(None)?,
    };
    let is_space = matches!(front.content, Content::Alternatives(_));
    if is_space && model.is_none() && args.piece.is_none() {
        let remedy = "add --model MODEL to solve for the best plan there, or take a vertex with --piece N";
        return Err(Failure::bad_input(format!("the result holds a near-optimal space; {remedy}")));
    }
    let is_listed =
        |piece: usize| front.pieces.get(piece).is_none_or(|own| front.solutions[own.vertices[0].solution].is_whole());
    let is_exact = args.exact || (is_space && !args.piece.is_some_and(is_listed));
    settings.time_limit = settings.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
    if is_exact {
        settings.interrupt = interrupt_on_signals()?;
    }
    let solver = args.backend.into_iter().fold(Solver::with_settings(settings), Solver::backend);
    let spinner = progress::spinner(quiet || model.is_none(), "solving for the point");
    let (choice, headline, stop_cause) = match model.as_ref().filter(|_| is_exact) {
        Some(model) => solved(args, &front, model, &solver)?,
        None => chosen(args, &front, model.as_ref(), &solver)?,
    };
    // A stopped solve has left no time for them.
    let duals = model.as_ref().filter(|_| args.duals && stop_cause.is_none()).map(|model| {
        spinner.set_message("solving for the duals");
        let objective = args.best.as_ref().unwrap_or(&front.objectives[0].name);
        solver.duals(model, &front, &choice, objective).map(|duals| (model, duals))
    });
    drop(spinner);
    deliver(args, &front, &choice, duals.transpose()?, (headline, quiet))?;
    stop_cause.map_or(Ok(()), |cause| Err(stopped(cause, "the point may not be the best")))
}

/// A point, the first line about it, and what ended its solve early.
type Found = (Choice, String, Option<StopCause>);

fn solved(args: &Args, front: &Front, model: &Model, solver: &Solver) -> Result<Found, Failure> {
    let ExactPick { choice, stop_cause, .. } = solver.pick_exactly(model, front, &args.bounds, &args.preference())?;
    let Some(choice) = choice else {
        return Err(stop_cause.map_or_else(|| no_point(front), |cause| stopped(cause, "there is no point")));
    };
    let outcome = match stop_cause {
        None => "Solved to optimality",
        Some(_) if front.content.is_near_optimal() => "The best plan so far",
        Some(_) if choice.proven => "The best point so far",
        Some(_) => "The best point so far, which may be dominated",
    };
    let place = if front.content.is_near_optimal() { "nearest to" } else { "from" };
    let headline = format!("{outcome}, {place} piece {}.", choice.piece);
    Ok((choice, headline, stop_cause))
}

fn chosen(args: &Args, front: &Front, model: Option<&Model>, solver: &Solver) -> Result<Found, Failure> {
    let choice = front.pick(&args.bounds, &args.preference())?.ok_or_else(|| no_point(front))?;
    let choice = match model.filter(|_| !front.content.is_near_optimal()) {
        Some(model) => solver.recompute(model, front, &choice)?,
        None if choice.solution.is_whole() => choice,
        None => return Err(needs_model(front, &choice)),
    };
    if let Some(doubt) = doubt(front, &choice).filter(|_| !front.content.is_near_optimal()) {
        tracing::warn!("{doubt}");
    }
    let is_vertex = front.pieces[choice.piece].vertices.iter().any(|vertex| vertex.z == choice.z);
    let mix = if is_vertex { "" } else { ", mixed from the solutions at its vertices" };
    let headline = format!("Piece {}{mix}.", choice.piece);
    Ok((choice, headline, None))
}

fn deliver(
    args: &Args,
    front: &Front,
    choice: &Choice,
    duals: Option<(&Model, Duals)>,
    (headline, quiet): (String, bool),
) -> Result<(), Failure> {
    let write_json = |out: &mut dyn Write| match &duals {
        Some((model, duals)) => write_choice_with_duals(front, choice, (model, duals), out),
        None => write_choice(front, choice, out),
    };
    let mut lines = vec![headline];
    lines.extend((!choice.attained).then(|| summary::NOT_ATTAINED.into()));
    if let (Some(name), Some(bound)) = (&args.best, choice.bound) {
        lines.push(format!(
            "No solution that meets the bounds has a better {} than {}.",
            printable(name),
            short(bound)
        ));
    }
    let mut tables =
        vec![summary::by_objective(front, &[("value", &choice.z)]), summary::by_variable(front, &choice.solution)];
    tables.extend(duals.iter().map(|(model, duals)| summary::by_row(model, duals)));
    let mut text = format!("{}\n\n{}\n", lines.join("\n"), tables.join("\n\n"));
    for path in &args.outputs {
        match has_ending(path, ".json") {
            true => write_atomically(path, write_json)?,
            false => crate::save_choice(front, choice, path)?,
        }
        text += &output::wrote(path);
    }
    if args.json {
        let mut json = Vec::new();
        write_json(&mut json).map_err(Failure::failed)?;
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
        _ if matches!(front.content, Content::DistinctPlans(_)) => "none of the plans meets the bounds".into(),
        _ if front.content.is_near_optimal() => {
            output::explain(&summary::ranges(front));
            "no plan within the slack meets the bounds".into()
        }
        _ => {
            output::explain(&summary::extent(front));
            "no point of the front meets the bounds".into()
        }
    };
    Failure { code: Code::Infeasible, message }
}
