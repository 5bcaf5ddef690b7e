//! A linear model as JSON, for the scripts that time other solvers.

use nondom_core::Model;
use serde_json::json;

/// Every objective is minimised. An infinite bound becomes null.
pub fn as_arrays(model: &Model) -> String {
    let minimized = model.objectives.iter().map(|objective| {
        objective.terms.iter().map(|&(column, value)| (column, objective.sense.sign() * value)).collect::<Vec<_>>()
    });
    let fields = json!({
        "rows": model.constraints.iter().map(|row| &row.terms).collect::<Vec<_>>(),
        "row_bounds": model.constraints.iter().map(|row| [row.lower, row.upper]).collect::<Vec<_>>(),
        "column_bounds": model.variables.iter().map(|variable| [variable.lower, variable.upper]).collect::<Vec<_>>(),
        "integers": (0..model.variables.len()).filter(|&column| model.variables[column].integer).collect::<Vec<_>>(),
        "objectives": minimized.collect::<Vec<_>>(),
    });
    fields.to_string()
}
