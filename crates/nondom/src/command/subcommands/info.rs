//! `nondom info`.

use nondom_core::PresolveReport;

use crate::{Constraint, Model, ModelError, Objective, Variable};

use crate::command::exit::Failure;
use crate::command::input::ModelArgs;
use crate::command::output;
use crate::command::text::{aligned, counted, grouped, short};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let file = args.model.load()?;
    let model = file.model.normalized();
    let coefficients = || model.constraints.iter().flat_map(|row| &row.terms).map(|term| term.1);
    let mut table = vec![
        ("format", file.format.to_string()),
        ("variables", census(&model.variables, &["continuous", "binary", "general integer"], variable_kind)),
        ("rows", census(&model.constraints, &["inequality", "equality", "range"], row_kind)),
        ("nonzeros", grouped(coefficients().count()) + &magnitudes(coefficients())),
        ("objectives", model.objectives.len().to_string()),
    ];
    let presolve = match nondom_core::presolve(&model) {
        Err(error @ ModelError::NeedsBound { .. }) => format!("cannot begin: {error}"),
        report => presolved(&report.map_err(crate::Error::from)?),
    };
    table.insert(4, ("presolve", presolve));
    if !model.general_constraints.is_empty() {
        table.insert(3, ("general constraints", general_census(&model)));
    }
    let quadratic = model.constraints.iter().filter(|row| !row.products.is_empty()).count();
    if quadratic > 0 {
        table.insert(3, ("quadratic rows", grouped(quadratic)));
    }
    if !model.name.is_empty() {
        table.insert(0, ("name", model.name.clone()));
    }
    table.extend(model.objectives.iter().map(|objective| ("", describe(objective, &model))));
    let table: Vec<Vec<String>> = table.into_iter().map(|(label, text)| vec![label.into(), text]).collect();
    output::print(aligned(&table, 0..0) + "\n" + &candidates(&model))
}

fn presolved(report: &PresolveReport) -> String {
    if report.reductions.is_empty() {
        return "removes nothing".into();
    }
    let sizes = [(report.columns, "variable"), (report.rows, "row"), (report.nonzeros, "nonzero")];
    let kinds: Vec<String> =
        report.reductions.iter().map(|(kind, count)| format!("{kind}: {}", grouped(*count))).collect();
    format!("leaves {} ({})", sizes.map(|(count, noun)| counted(count, noun)).join(", "), kinds.join(", "))
}

/// Only for a model that lacks a second objective.
fn candidates(model: &Model) -> String {
    let candidates = if model.objectives.len() < 2 { crate::objective_candidates(model) } else { Vec::new() };
    if candidates.is_empty() {
        return String::new();
    }
    let table: Vec<Vec<String>> = candidates.into_iter().map(|own| vec![own.name, own.reason]).collect();
    format!(
        "\nThese look like further objectives; add one with --objective NAME[:min|:max]\n{}\n",
        aligned(&table, 0..0)
    )
}

fn variable_kind(variable: &Variable) -> usize {
    usize::from(variable.integer) + usize::from(variable.integer && !variable.is_binary())
}

fn row_kind(row: &Constraint) -> usize {
    if row.lower == row.upper { 1 } else { 2 * usize::from(row.lower.is_finite() && row.upper.is_finite()) }
}

/// The total, then the count of each kind that occurs.
fn census<T>(items: &[T], kinds: &[&str], kind_of: impl Fn(&T) -> usize) -> String {
    let counts =
        kinds.iter().enumerate().map(|(kind, name)| (items.iter().filter(|item| kind_of(item) == kind).count(), name));
    let parts: Vec<String> =
        counts.filter(|&(count, _)| count > 0).map(|(count, name)| format!("{} {name}", grouped(count))).collect();
    if parts.is_empty() { "0".into() } else { format!("{} ({})", grouped(items.len()), parts.join(", ")) }
}

fn general_census(model: &Model) -> String {
    let mut kinds: Vec<&str> = model.general_constraints.iter().map(|general| general.rule.kind()).collect();
    kinds.sort_unstable();
    kinds.dedup();
    census(&model.general_constraints, &kinds, |general| kinds.partition_point(|&kind| kind < general.rule.kind()))
}

fn magnitudes(values: impl Iterator<Item = f64>) -> String {
    let extremes = values.map(|value| (value.abs(), value.abs())).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    extremes.map_or(String::new(), |(least, greatest)| format!(", of size {} to {}", short(least), short(greatest)))
}

fn describe(objective: &Objective, model: &Model) -> String {
    let is_discrete = objective.terms.iter().all(|&(column, _)| model.variables[column].integer);
    let constant =
        if objective.constant == 0.0 { String::new() } else { format!(", constant {}", short(objective.constant)) };
    format!(
        "{} {}: {}, {}{}{constant}",
        objective.sense,
        objective.name,
        if !objective.products.is_empty() {
            "quadratic"
        } else if is_discrete {
            "discrete"
        } else {
            "continuous"
        },
        counted(objective.terms.len() + objective.products.len(), "term"),
        magnitudes(objective.terms.iter().map(|term| term.1).chain(objective.products.iter().map(|product| product.2)))
    )
}
