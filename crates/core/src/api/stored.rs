//! A stored result, held against the model that it is said to be of.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::error::SolveError;
use crate::front::{Front, Solution};
use crate::model::Model;

/// The same result, with its solutions indexed by the model's variables.
pub(super) fn in_terms_of<'r>(model: &Model, result: &'r Front) -> Result<Cow<'r, Front>, SolveError> {
    let own = model.objectives.iter().map(|objective| (&objective.name, objective.sense));
    let stated = result.objectives.iter().map(|axis| (&axis.name, axis.sense));
    if !own.clone().eq(stated.clone()) {
        let name = |(name, sense)| format!("{sense} {name}");
        let [own, stated] =
            [own.map(name).collect::<Vec<_>>(), stated.map(name).collect()].map(|names| names.join(", "));
        return Err(SolveError::Stored(format!(
            "the result has other objectives ({stated}) than the model ({own}); repeat any --sense and --objective of the solve"
        )));
    }
    if !result.fingerprint.is_empty() && result.fingerprint != model.fingerprint() {
        return Err(SolveError::Stored("the result is of another model: its fingerprint differs".into()));
    }
    let integers: Vec<usize> = (0..model.variables.len()).filter(|&column| model.variables[column].integer).collect();
    if integers == result.integers && model.variables.iter().map(|variable| &variable.name).eq(&result.variables) {
        return Ok(Cow::Borrowed(result));
    }
    let columns: HashMap<&String, usize> = model.variables.iter().map(|variable| &variable.name).zip(0..).collect();
    let column = |name: &String| {
        columns.get(name).copied().ok_or_else(|| SolveError::Stored(format!("the model has no variable `{name}`")))
    };
    let columns = result.variables.iter().map(column).collect::<Result<Vec<usize>, _>>()?;
    let mut result = result.clone();
    if !columns.iter().copied().eq(0..columns.len()) {
        for solution in &mut result.solutions {
            let values = solution.nonzeros().map(|(index, value)| (columns[index], value));
            *solution = solution.with_values(Solution::new(values));
        }
    }
    result.integers = integers;
    Ok(Cow::Owned(result))
}

/// The same for some solutions that are indexed by the result's variables.
pub(super) fn solutions_in_terms_of(
    model: &Model,
    result: &Front,
    solutions: Vec<Solution>,
) -> Result<Vec<Solution>, SolveError> {
    let mut alone = Front { solutions, ..result.with_pieces(Vec::new()) };
    (alone.variables, alone.integers) = (result.variables.clone(), result.integers.clone());
    alone.fingerprint.clone_from(&result.fingerprint);
    alone.validate()?;
    Ok(in_terms_of(model, &alone)?.solutions.clone())
}
