//! The values that every vertex keeps, whatever becomes of its solution.

use std::collections::HashMap;

use crate::error::SolveError;
use crate::model::{Model, Quantity};

/// Every vertex has each of them, so that more would be a copy of the solutions.
const MOST_TRACKED: usize = 10_000;

/// Asks every vertex to keep some values. A text becomes a [`Track::Pattern`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Track {
    /// Those of [`Model::quantities`].
    Pattern(String),
    /// That of one sum.
    Quantity(Quantity),
}

impl From<&str> for Track {
    fn from(pattern: &str) -> Self {
        Self::Pattern(pattern.into())
    }
}

impl From<Quantity> for Track {
    fn from(quantity: Quantity) -> Self {
        Self::Quantity(quantity)
    }
}

/// Each once, and under a name that no objective has.
pub(crate) fn tracked_quantities(model: &Model, tracks: &[Track]) -> Result<Vec<Quantity>, SolveError> {
    let mut quantities: Vec<Quantity> = Vec::new();
    let mut places = HashMap::new();
    for track in tracks {
        let found = match track {
            Track::Pattern(pattern) => model.quantities(pattern)?,
            Track::Quantity(quantity) => vec![quantity.clone()],
        };
        for mut quantity in found {
            quantity.validate(model.variables.len())?;
            if model.objectives.iter().any(|objective| objective.name == quantity.name) {
                quantity.name += " (tracked)";
            }
            let place = *places.entry(quantity.name.clone()).or_insert(quantities.len());
            match quantities.get(place) {
                None => quantities.push(quantity),
                Some(known) if *known == quantity => {}
                Some(known) => {
                    return Err(SolveError::Settings(format!("two tracked values are named `{}`", known.name)));
                }
            }
        }
    }
    if quantities.len() > MOST_TRACKED {
        return Err(SolveError::Settings(format!(
            "{} values are to be tracked, and the limit is {MOST_TRACKED}; track their sums, or keep all solutions",
            quantities.len()
        )));
    }
    Ok(quantities)
}
