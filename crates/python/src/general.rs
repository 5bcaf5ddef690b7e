//! General constraints, from the plain tuples that Python makes of them.

use nondom::{Condition, Model, Rule};
use pyo3::prelude::*;

use crate::errors::InputError;

/// A name, a kind, variables and numbers. `General` in `_arrays.py` says what each kind has.
pub type Stated = (String, String, Vec<usize>, Vec<f64>);

pub fn add(model: &mut Model, (name, kind, variables, numbers): Stated) -> PyResult<()> {
    let pairs = |columns: &[usize], values: &[f64]| columns.iter().copied().zip(values.iter().copied()).collect();
    let rule = match (kind.as_str(), &variables[..], &numbers[..]) {
        ("sos1", ..) => Rule::ordered_set(1, pairs(&variables, &numbers)),
        ("sos2", ..) => Rule::ordered_set(2, pairs(&variables, &numbers)),
        ("indicator" | "only-if", [switch, columns @ ..], [value, lower, upper, factors @ ..]) => {
            let condition = Condition::new(*switch, *value == 1.0, *lower, pairs(columns, factors), *upper);
            Some(if kind == "indicator" { Rule::Indicator(condition) } else { Rule::OnlyIf(condition) })
        }
        ("max", &[result, ..], _) => {
            Some(Rule::Max { result, operands: variables[1..].into(), constant: numbers.first().copied() })
        }
        ("min", &[result, ..], _) => {
            Some(Rule::Min { result, operands: variables[1..].into(), constant: numbers.first().copied() })
        }
        ("abs", &[result, argument], []) => Some(Rule::Abs { result, argument }),
        ("piecewise", &[result, argument], _) => {
            let points = numbers.as_chunks().0.iter().map(|&[x, y]| (x, y)).collect();
            Some(Rule::Piecewise { result, argument, points })
        }
        ("and" | "or", &[result, ..], []) => {
            model.add_logical(name, result, variables[1..].into(), kind == "and");
            return Ok(());
        }
        ("semi-continuous", ..) => {
            variables.iter().for_each(|&column| model.make_semi_continuous(column));
            return Ok(());
        }
        _ => None,
    };
    let rule =
        rule.ok_or_else(|| InputError::new_err(format!("`{name}` is no {kind} constraint that nondom takes")))?;
    model.add_general(name, rule);
    Ok(())
}
