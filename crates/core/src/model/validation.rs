//! What makes a model valid.

use std::collections::HashSet;

use super::{GeneralConstraint, Model, Product, Rule};
use crate::error::ModelError;

impl Model {
    /// Checks names, indices and numbers. Bounds that cross are valid: such a model is infeasible.
    pub fn validate(&self) -> Result<(), ModelError> {
        check_unique("variable", self.variables.iter().map(|variable| &variable.name))?;
        check_unique("objective", self.objectives.iter().map(|objective| &objective.name))?;
        for variable in &self.variables {
            check_bounds(&variable.name, variable.lower, variable.upper)?;
        }
        for row in &self.constraints {
            check_bounds(&row.name, row.lower, row.upper)?;
            self.check_terms(&row.name, &row.terms, &row.products)?;
        }
        for objective in &self.objectives {
            check_coefficient(&objective.name, objective.constant)?;
            self.check_terms(&objective.name, &objective.terms, &objective.products)?;
        }
        self.general_constraints.iter().try_for_each(|general| self.check_general(general))
    }

    fn check_general(&self, GeneralConstraint { name, rule }: &GeneralConstraint) -> Result<(), ModelError> {
        if let Some(index) = rule.variables().into_iter().find(|&index| index >= self.variables.len()) {
            return Err(ModelError::UnknownVariable { owner: name.clone(), index });
        }
        let refuse = |cause: String| Err(ModelError::BadGeneralConstraint { owner: name.clone(), cause });
        match rule {
            Rule::SemiContinuous { lower, upper, .. } => check_bounds(name, *lower, *upper),
            Rule::Indicator(own) | Rule::OnlyIf(own) => {
                let switch = &self.variables[own.switch];
                if !switch.integer || switch.lower < 0.0 || switch.upper > 1.0 {
                    return refuse(format!("has the switch `{}`, which is not binary", switch.name));
                }
                self.check_terms(name, &own.terms, &[])?;
                let is_whole = |&(column, value): &(usize, f64)| self.variables[column].integer && value.fract() == 0.0;
                let fraction = own.terms.iter().find(|term| term.1 != 0.0 && !is_whole(term));
                if let Some(term) = fraction.filter(|_| matches!(rule, Rule::OnlyIf(_))) {
                    return refuse(format!(
                        "needs its row to fail while the switch is off, and with the term of `{}` that is a strict \
                         inequality; state the other case as an indicator of its own, with a margin",
                        self.variables[term.0].name
                    ));
                }
                check_bounds(name, own.lower, own.upper)
            }
            Rule::Max { operands, constant: None, .. } | Rule::Min { operands, constant: None, .. }
                if operands.is_empty() =>
            {
                refuse("has no operand".into())
            }
            Rule::Piecewise { points, .. } if points.len() < 2 => refuse("needs two points or more".into()),
            Rule::Piecewise { points, .. } if points.windows(2).any(|pair| pair[0].0 > pair[1].0) => {
                refuse("has points that are not in rising order".into())
            }
            _ => rule.numbers().into_iter().try_for_each(|value| check_coefficient(name, value)),
        }
    }

    fn check_terms(&self, owner: &str, terms: &[(usize, f64)], products: &[Product]) -> Result<(), ModelError> {
        let factors = products.iter().map(|&(first, second, value)| (first.max(second), value));
        terms.iter().copied().chain(factors).try_for_each(|(index, value)| {
            if index >= self.variables.len() {
                return Err(ModelError::UnknownVariable { owner: owner.into(), index });
            }
            check_coefficient(owner, value)
        })
    }
}

fn check_unique<'a>(kind: &'static str, mut names: impl Iterator<Item = &'a String>) -> Result<(), ModelError> {
    let mut seen = HashSet::new();
    match names.find(|&name| !seen.insert(name)) {
        Some(name) => Err(ModelError::DuplicateName { kind, name: name.clone() }),
        None => Ok(()),
    }
}

fn check_bounds(owner: &str, lower: f64, upper: f64) -> Result<(), ModelError> {
    if lower < Model::INFINITE && upper > -Model::INFINITE {
        Ok(())
    } else {
        Err(ModelError::BadBounds { owner: owner.into(), lower, upper })
    }
}

fn check_coefficient(owner: &str, value: f64) -> Result<(), ModelError> {
    if value.abs() < Model::INFINITE { Ok(()) } else { Err(ModelError::BadCoefficient { owner: owner.into(), value }) }
}
