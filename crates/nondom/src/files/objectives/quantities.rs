//! The one objective and the quantities of a question about alternatives.

use nondom_core::{Objective, Sense, SolveError};
use nondom_formats::ModelFile;

use super::additions::{add, has_placeholder, unknown_name};
use super::definitions::Definitions;
use crate::error::Result;

/// Leaves a model the objectives that [`Solver::alternatives`](crate::Solver::alternatives) takes, as the flags
/// `--objective` and `--over` of that command do.
///
/// The `objective` is one of the file's, a row or a variable; by default the file's first. Each name in `over` gives one
/// quantity: one of the file's objectives, a variable, a row, or the sum of all that fit a pattern. Such a row stays a
/// constraint. If there is no name, the file's other objectives are the quantities.
pub fn set_quantities(
    file: &mut ModelFile,
    objective: Option<&str>,
    sense: Option<Sense>,
    over: &[String],
) -> Result<()> {
    let place_of = |file: &ModelFile, name: &str| file.model.objectives.iter().position(|own| own.name == name);
    if let Some(name) = objective.filter(|name| place_of(file, name).is_none()) {
        if has_placeholder(&file.model) {
            file.model.objectives.clear();
        }
        let known = file.notes.len();
        add(file, name, Sense::Min)?;
        file.notes[known..].iter().for_each(|note| tracing::warn!("{note}"));
    }
    if file.model.objectives.is_empty() {
        return Err(SolveError::Unsupported("alternatives need an objective, and the model has none".into()).into());
    }
    let mut first = file.model.objectives.remove(objective.and_then(|name| place_of(file, name)).unwrap_or(0));
    first.sense = sense.unwrap_or(first.sense);
    if over.contains(&first.name) {
        let cause = format!("`{}` is the objective that has the slack, so it cannot be a quantity too", first.name);
        return Err(SolveError::Settings(cause).into());
    }
    if !over.is_empty() {
        file.model.objectives = over.iter().map(|name| quantity(file, name)).collect::<Result<_>>()?;
    }
    file.model.objectives.insert(0, first);
    Ok(())
}

fn quantity(file: &ModelFile, name: &str) -> Result<Objective> {
    let model = &file.model;
    if let Some(stated) = model.objectives.iter().find(|own| own.name == name) {
        return Ok(stated.clone());
    }
    let mut sum = Objective::new(name, Sense::Min, Vec::new());
    let is_variable = model.variables.iter().any(|variable| variable.name == name);
    match model.constraints.iter().enumerate().find(|(_, row)| row.name == name && !is_variable) {
        Some((index, row)) => {
            if let Some(column) = Definitions::of(model).sure(row) {
                let variable = &model.variables[column].name;
                let cause = format!("the row `{name}` defines the variable `{variable}`; name that as the quantity");
                return Err(SolveError::Settings(cause).into());
            }
            (sum.terms, sum.products) = (row.terms.clone(), row.products.clone());
            sum.constant = file.row_constants.iter().find(|own| own.0 == index).map_or(0.0, |own| own.1);
        }
        None if is_variable || name.contains(['*', '?']) => {
            sum.terms = model.quantities(name)?.into_iter().flat_map(|own| own.terms).collect();
        }
        None => return Err(unknown_name(model, name)),
    }
    Ok(sum)
}
