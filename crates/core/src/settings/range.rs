//! Bounds on the objectives.

use crate::error::SolveError;
use crate::front::Axis;
use crate::numerics::ALL_VALUES;

/// Asks for only the part of the whole model's front where an objective lies between two values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ObjectiveRange {
    /// The objective's name.
    pub objective: String,
    /// May be negative infinity.
    pub lower: f64,
    /// May be infinity.
    pub upper: f64,
}

impl ObjectiveRange {
    /// The range from `lower` to `upper`, both included, in the model's units.
    pub fn new(objective: impl Into<String>, lower: f64, upper: f64) -> Self {
        Self { objective: objective.into(), lower, upper }
    }
}

pub(crate) fn objective_named(axes: &[Axis], name: &str) -> Result<usize, SolveError> {
    axes.iter().position(|axis| axis.name == name).ok_or_else(|| {
        let names: Vec<&str> = axes.iter().map(|axis| axis.name.as_str()).collect();
        SolveError::Settings(format!("there is no objective `{name}`; the objectives are {}", names.join(", ")))
    })
}

/// For each objective, the least and greatest value that every range allows.
pub(crate) fn allowed_values(axes: &[Axis], ranges: &[ObjectiveRange]) -> Result<Vec<(f64, f64)>, SolveError> {
    let mut allowed = vec![ALL_VALUES; axes.len()];
    for ObjectiveRange { objective, lower, upper } in ranges {
        let own = &mut allowed[objective_named(axes, objective)?];
        *own = (own.0.max(*lower), own.1.min(*upper));
        if lower.is_nan() || upper.is_nan() || own.0 > own.1 || own.0 == f64::INFINITY || own.1 == -f64::INFINITY {
            return Err(SolveError::Settings(format!(
                "the range of `{objective}` holds no value: its low end must come first"
            )));
        }
    }
    Ok(allowed)
}
