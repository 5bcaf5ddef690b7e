//! A known solution, as `pick` or a solver has saved it.

use std::collections::{BTreeMap, HashMap};

use nondom_core::{Model, Start};
use serde::Deserialize;

use super::choice::sol_names;
use crate::error::{Fault, ReadError, quoted};
use crate::number::parse;
use crate::text::{model_text, numbered_lines};

/// Reads a `.sol` file, whose lines each have a name and a value, or the JSON of a choice. Messages cite `name`.
pub fn read_start(bytes: &[u8], name: &str, model: &Model) -> Result<Start, ReadError> {
    let read = || {
        let text = model_text(bytes)?;
        let values = if text.trim_start().starts_with('{') { from_json(&text)? } else { from_lines(&text, model)? };
        Ok(Start::new(name, values))
    };
    read().map_err(|fault: Fault| fault.in_file(name))
}

fn from_json(text: &str) -> Result<Vec<(String, f64)>, Fault> {
    #[derive(Deserialize)]
    struct Picked {
        solution: BTreeMap<String, f64>,
    }
    let picked: Picked = serde_json::from_str(text)
        .map_err(|error| Fault::whole(format!("this is not one solution, as `pick` saves it: {error}")))?;
    Ok(picked.solution.into_iter().collect())
}

fn from_lines(text: &str, model: &Model) -> Result<Vec<(String, f64)>, Fault> {
    let names: Vec<String> = model.variables.iter().map(|variable| variable.name.clone()).collect();
    let columns: HashMap<String, usize> =
        sol_names(&names).into_iter().zip(0..).chain(names.iter().cloned().zip(0..)).collect();
    let mut values = BTreeMap::new();
    for (number, line) in numbered_lines(text).map(|(number, line)| (number, line.trim())) {
        let pair = line.rsplit_once(char::is_whitespace).map(|(name, value)| (name.trim_end(), value));
        match pair.and_then(|(name, value)| Some((*columns.get(name)?, value))) {
            Some((column, value)) if values.insert(column, parse(value, number)?).is_none() => {}
            Some((column, _)) => {
                return Err(Fault::at(number, format!("{} has a value already", quoted(&names[column]))));
            }
            // MIPLIB's files give the objective's value in a line of its own.
            None if line.is_empty() || line.starts_with('#') || line.starts_with("=obj=") => {}
            None => {
                let cause = format!("expected a variable of the model and its value, found {}", quoted(line));
                return Err(Fault::at(number, cause));
            }
        }
    }
    if values.is_empty() {
        return Err(Fault::whole("the file has no value of any variable"));
    }
    Ok(values.into_iter().map(|(column, value)| (names[column].clone(), value)).collect())
}
