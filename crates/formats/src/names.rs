//! Names that a format can hold.

use std::collections::HashSet;

use nondom_core::{Model, Rule};

use crate::error::quoted;
use crate::printable::is_control;

/// A copy of the model in which every name is legal and unique, and a note if any had to change.
/// `legal` returns a name that it has already made legal unchanged, also after `_2` is appended.
pub(crate) fn with_legal_names(model: &Model, legal: fn(&str) -> String) -> (Model, Vec<String>) {
    let mut model = model.clone();
    let mut changes = Vec::new();
    rename(model.variables.iter_mut().map(|variable| &mut variable.name).collect(), legal, &mut changes);
    let objectives = model.objectives.iter_mut().map(|objective| &mut objective.name);
    let rows = objectives.chain(model.constraints.iter_mut().map(|row| &mut row.name));
    // A file gives a semi-continuous variable no name but its own.
    let generals = model.general_constraints.iter_mut().filter(|own| !matches!(own.rule, Rule::SemiContinuous { .. }));
    rename(rows.chain(generals.map(|general| &mut general.name)).collect(), legal, &mut changes);
    let words = model.name.split(|c: char| c.is_whitespace() || is_control(c)).filter(|word| !word.is_empty());
    model.name = words.collect::<Vec<&str>>().join("_");
    let note = changes.first().map(|(old, new)| {
        format!(
            "{} of the names had to change for this format, such as {} to {}",
            changes.len(),
            quoted(old),
            quoted(new)
        )
    });
    (model, note.into_iter().collect())
}

/// The names in their order, each legal and unique.
pub(crate) fn legal_names(names: &[String], legal: fn(&str) -> String) -> Vec<String> {
    let mut names = names.to_vec();
    rename(names.iter_mut().collect(), legal, &mut Vec::new());
    names
}

fn rename(names: Vec<&mut String>, legal: fn(&str) -> String, changes: &mut Vec<(String, String)>) {
    // Names that can stay have the first claim.
    let mut taken = HashSet::new();
    let misfits: Vec<_> =
        names.into_iter().filter(|name| legal(name) != **name || !taken.insert(name.to_string())).collect();
    let mut suffix = 1;
    for name in misfits {
        let stem = legal(name);
        let mut new = stem.clone();
        while !taken.insert(new.clone()) {
            suffix += 1;
            new = format!("{stem}_{suffix}");
        }
        changes.push((std::mem::replace(name, new.clone()), new));
    }
}
