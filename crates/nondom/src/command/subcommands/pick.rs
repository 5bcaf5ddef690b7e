//! `nondom pick`.

use std::path::PathBuf;

use nondom_formats::write_choice;

use crate::{Choice, Content, Front, ObjectiveRange, Preference, Solver, Status};

use crate::command::clashes::Files;
use crate::command::exit::{Code, Failure};
use crate::command::input::{Reading, load_result};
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
    #[command(flatten)]
    reading: Reading,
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
    let inputs = Files::default().reading("the whole front", [&args.result]).reading("the model", &args.model);
    inputs.writing("one point", &args.outputs).check()?;
    for path in &args.outputs {
        crate::files::check_choice_path(path)?;
    }
    let model = args.reading.load_if_named(args.model.as_deref())?;
    let front = load_result(&args.result)?;
    let preference = args.best.clone().map(Preference::Best).or(args.weights.clone().map(Preference::Weights));
    let choice = front.pick(&args.bounds, &preference.unwrap_or(Preference::Knee))?.ok_or_else(|| no_point(&front))?;
    let choice = match &model {
        Some(model) => Solver::new().recompute(model, &front, &choice)?,
        None if choice.solution.is_whole() => choice,
        None => return Err(needs_model(&front, &choice)),
    };
    if let Some(doubt) = doubt(&front, &choice) {
        tracing::warn!("{doubt}");
    }
    let mut text = table(&front, &choice);
    for path in &args.outputs {
        crate::save_choice(&front, &choice, path)?;
        text += &output::wrote(path);
    }
    if args.json {
        let mut json = Vec::new();
        write_choice(&front, &choice, &mut json).map_err(Failure::failed)?;
        return output::print(String::from_utf8_lossy(&json));
    }
    if quiet && !args.outputs.is_empty() { Ok(()) } else { output::print(text) }
}

/// Why another result could give a better point.
fn doubt(front: &Front, choice: &Choice) -> Option<String> {
    let partial = (front.status == Status::Partial).then(|| {
        let proof = if front.pieces[choice.piece].proven { "is nondominated" } else { "may be dominated" };
        let gap = summary::gap(front).map_or("no known gap".into(), |gap| format!("a gap of {gap}"));
        format!("the front is partial, with {gap}; this point {proof}")
    });
    let remedy = match (&partial, &front.shard) {
        (_, Some(_)) => "merge the shards first, for the whole front may have a better point",
        (Some(_), _) => "solve on, with --range around the point, to see if there is a better one",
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

fn table(front: &Front, choice: &Choice) -> String {
    let is_vertex = front.pieces[choice.piece].vertices.iter().any(|vertex| vertex.z == choice.z);
    let mut lines = vec![format!(
        "Piece {}{}.",
        choice.piece,
        if is_vertex { "" } else { ", mixed from the solutions at its vertices" }
    )];
    lines.extend((!choice.attained).then(|| summary::NOT_ATTAINED.into()));
    let tables = [summary::by_objective(front, &[("value", &choice.z)]), summary::by_variable(front, &choice.solution)];
    format!("{}\n\n{}\n", lines.join("\n"), tables.join("\n\n"))
}
