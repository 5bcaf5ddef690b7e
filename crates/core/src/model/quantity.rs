//! A linear function of the variables that is reported, and not optimised.

use super::Model;
use crate::error::{ModelError, SolveError};

/// A named sum of a model's variables, such as a capacity or a year's output.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quantity {
    /// The heading of its column in a table.
    pub name: String,
    /// Pairs of a variable's index and its coefficient. Repeated variables add up.
    pub terms: Vec<(usize, f64)>,
    /// Added to the terms.
    pub constant: f64,
}

impl Quantity {
    /// A quantity from its parts.
    pub fn new(name: impl Into<String>, terms: Vec<(usize, f64)>, constant: f64) -> Self {
        Self { name: name.into(), terms, constant }
    }

    /// One for each variable whose name fits a pattern, in which `*` stands for any text and `?` for any character.
    /// A variable that has the very name of the pattern is taken alone.
    pub fn of_variables<'a>(names: impl Iterator<Item = &'a String> + Clone, pattern: &str) -> Vec<Self> {
        let variable = |(column, name): (usize, &String)| Self::new(name, vec![(column, 1.0)], 0.0);
        fitting(names, pattern).into_iter().map(variable).collect()
    }

    /// Checks it against a model of so many variables.
    pub(crate) fn validate(&self, variables: usize) -> Result<(), ModelError> {
        let owner = || self.name.clone();
        if let Some(&(index, _)) = self.terms.iter().find(|term| term.0 >= variables) {
            return Err(ModelError::UnknownVariable { owner: owner(), index });
        }
        let mut numbers = self.terms.iter().map(|term| term.1).chain([self.constant]);
        let bad = numbers.find(|value| !(0.0..Model::INFINITE).contains(&value.abs()));
        bad.map_or(Ok(()), |value| Err(ModelError::BadCoefficient { owner: owner(), value }))
    }
}

impl Model {
    /// The [variables](Quantity::of_variables) that fit a pattern; or if there are none, the left side of each linear row
    /// that does.
    pub fn quantities(&self, pattern: &str) -> Result<Vec<Quantity>, SolveError> {
        let names = self.variables.iter().map(|variable| &variable.name);
        let mut found = Quantity::of_variables(names.clone(), pattern);
        if found.is_empty() {
            let rows = fitting(self.constraints.iter().map(|row| &row.name), pattern).into_iter();
            let linear = rows.map(|(index, _)| &self.constraints[index]).filter(|row| row.products.is_empty());
            found.extend(linear.map(|row| Quantity::new(&row.name, row.terms.clone(), 0.0)));
        }
        if !found.is_empty() {
            return Ok(found);
        }
        let wider = format!("*{}*", pattern.trim_matches('*'));
        let hint = fitting(names, &wider).first().map(|(_, name)| format!("; `{wider}` would fit `{name}`"));
        Err(SolveError::Settings(format!("no variable or row has a name like `{pattern}`{}", hint.unwrap_or_default())))
    }
}

fn fitting<'a>(names: impl Iterator<Item = &'a String> + Clone, pattern: &str) -> Vec<(usize, &'a String)> {
    if let Some(same) = names.clone().enumerate().find(|(_, name)| *name == pattern) {
        return vec![same];
    }
    let pattern = wildmatch::WildMatch::new(pattern);
    names.enumerate().filter(|(_, name)| pattern.matches(name)).collect()
}
