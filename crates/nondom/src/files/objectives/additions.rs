//! Makes rows and variables objectives.

use nondom_core::{Model, ModelError, Objective, Sense};
use nondom_formats::ModelFile;

use super::definitions::{Definitions, has_lone_sign};
use super::near_matches::near_matches;
use crate::error::{Error, Result};

/// Formats demand an objective, so a file that keeps all of them in rows has a constant one.
/// PuLP and Pyomo write it with a variable that is fixed.
pub(in crate::files) fn has_placeholder(model: &Model) -> bool {
    let [only] = &model.objectives[..] else { return false };
    let is_constant = |&(column, coefficient): &(usize, f64)| {
        coefficient == 0.0 || model.variables.get(column).is_some_and(|variable| variable.lower == variable.upper)
    };
    only.products.is_empty() && only.terms.iter().all(is_constant)
}

/// Makes the row or the variable of this name an objective. Where that may not be what was meant, it adds a note.
pub(in crate::files) fn add(file: &mut ModelFile, name: &str, sense: Sense) -> Result<()> {
    let model = &file.model;
    if model.objectives.iter().any(|objective| objective.name == name) {
        return Err(ModelError::AlreadyObjective(name.into()).into());
    }
    let row = model.constraints.iter().position(|row| row.name == name);
    let column = model.variables.iter().position(|variable| variable.name == name);
    match (row, column) {
        (None, None) => return Err(unknown_name(model, name)),
        (None, Some(column)) => add_variable(file, column, sense),
        (Some(row), Some(column)) if is_defined_by(model, row, column) => {
            let note = format!("`{name}` is a variable and the row that defines it; the variable is the objective");
            file.notes.push(note);
            add_variable(file, column, sense);
        }
        (Some(row), _) => {
            file.notes.extend(check_equality(model, row)?);
            if column.is_some() {
                let note =
                    format!("`{name}` is a row and a variable; the row is the objective, and no longer a constraint");
                file.notes.push(note);
            }
            add_row(file, row, sense)?;
        }
    }
    Ok(())
}

pub(super) fn unknown_name(model: &Model, name: &str) -> Error {
    let near = near_matches(model, name);
    if near.is_empty() {
        ModelError::UnknownName(name.into()).into()
    } else {
        Error::NearMatch { name: name.into(), near }
    }
}

/// For a row and a variable of one name: `co2 - 3 coal = 0` or `co2 - 3 coal >= 0`, but not `co2 + leak <= 9`.
fn is_defined_by(model: &Model, row: usize, column: usize) -> bool {
    let row = &model.constraints[row];
    let has_variable = row.terms.iter().any(|term| term.0 == column);
    let has_others = !row.products.is_empty() || row.terms.iter().any(|term| term.0 != column);
    has_variable && has_others && (row.lower == row.upper || has_lone_sign(row, column))
}

/// The terms of an equality have one value, so they vary only because the row is dropped. That is seldom meant.
fn check_equality(model: &Model, index: usize) -> Result<Option<String>> {
    let row = &model.constraints[index];
    if row.lower != row.upper {
        return Ok(None);
    }
    let definitions = Definitions::of(model);
    if let Some(column) = definitions.sure(row) {
        return Err(Error::DefiningRow { row: row.name.clone(), variable: model.variables[column].name.clone() });
    }
    let mut note = format!("the equality `{}` no longer holds, because its terms are an objective", row.name);
    if let Some(column) = definitions.likely(row) {
        note += &format!("; if it defines `{}`, name that variable instead", model.variables[column].name);
    }
    Ok(Some(note))
}

/// Gives an objective the terms of a row, which is left with none. The other rows keep their places.
///
/// # Panics
///
/// If the model has no such row or objective.
pub fn make_row_objective(model: &mut Model, row: usize, objective: usize) -> Result<()> {
    check_equality(model, row)?.inspect(|note| tracing::warn!("{note}"));
    let row = &mut model.constraints[row];
    model.objectives[objective].terms = std::mem::take(&mut row.terms);
    (row.lower, row.upper) = (f64::NEG_INFINITY, f64::INFINITY);
    Ok(())
}

fn add_variable(file: &mut ModelFile, column: usize, sense: Sense) {
    let name = file.model.variables[column].name.clone();
    file.model.objectives.push(Objective::new(name, sense, vec![(column, 1.0)]));
}

fn add_row(file: &mut ModelFile, index: usize, sense: Sense) -> Result<()> {
    let name = file.model.constraints[index].name.clone();
    file.model.add_objective_from(&name, sense)?;
    if file.model.constraints.iter().any(|row| row.name == name) {
        file.notes.push(format!("several rows are named `{name}`; the first is the objective, and the others stay. Rename one to choose another"));
    }
    let constant = file.row_constants.iter().find(|entry| entry.0 == index).map_or(0.0, |entry| entry.1);
    if let Some(objective) = file.model.objectives.last_mut() {
        objective.constant = constant;
    }
    file.row_constants.retain(|entry| entry.0 != index);
    for (row, _) in &mut file.row_constants {
        *row -= usize::from(*row > index);
    }
    Ok(())
}
