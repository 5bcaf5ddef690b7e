//! A backend's oracle behind a change of units, in which coefficients and values are near 1.
//!
//! Solvers' tolerances are absolute. On a row whose terms are 1e8, no double can meet 1e-9, and a solver then calls the
//! program infeasible. Units are powers of two, so no digit is lost.

use crate::model::{Constraint, Model};
use crate::oracle::{Answer, Backend, Bounds, Oracle, OracleError, Request};

const PASSES: usize = 8;

/// The geometric mean of the scaled costs, and the largest of them.
const MEAN_COST: f64 = 1024.0;
const LARGEST_COST: f64 = 1e9;

pub(super) struct ScaledOracle {
    inner: Box<dyn Oracle>,
    /// The size of one scaled unit of each column, each row, and the objective.
    columns: Vec<f64>,
    rows: Vec<f64>,
    cost_unit: f64,
}

impl ScaledOracle {
    /// The program is linear.
    pub fn load(backend: &dyn Backend, program: &Model, options: &[(String, String)]) -> Result<Self, OracleError> {
        let columns = column_units(program);
        let mut scaled = Model {
            variables: program.variables.clone(),
            general_constraints: program.general_constraints.clone(),
            ..Model::default()
        };
        for (variable, unit) in scaled.variables.iter_mut().zip(&columns) {
            variable.lower /= unit;
            variable.upper /= unit;
        }
        let rows: Vec<f64>;
        (scaled.constraints, rows) = program.constraints.iter().map(|row| scaled_row(row, &columns)).unzip();
        Ok(Self { inner: backend.load(&scaled, options)?, columns, rows, cost_unit: 1.0 })
    }

    /// A list of the wrong length is left for the caller to refuse.
    fn unscale(&self, values: &mut [f64]) {
        for (value, unit) in values.iter_mut().zip(&self.columns) {
            *value *= unit;
        }
    }
}

/// The power of two nearest to the geometric mean of the nonzero sizes.
fn mean_unit(sizes: impl Iterator<Item = f64>) -> Option<f64> {
    let logs = sizes.filter(|size| size.is_normal()).map(|size| size.abs().log2());
    let (sum, count) = logs.fold((0.0, 0.0), |(sum, count), log| (sum + log, count + 1.0));
    (count > 0.0).then(|| (sum / count).round().exp2())
}

/// Makes the terms of each row alike in size, and like its bounds. An integer's unit stays 1.
fn column_units(program: &Model) -> Vec<f64> {
    let mut units = vec![1.0; program.variables.len()];
    for _ in 0..PASSES {
        let mut suggestions = vec![Vec::new(); units.len()];
        for row in program.constraints.iter().filter(|row| row.lower.is_finite() || row.upper.is_finite()) {
            // A bound that excludes 0 says how large the terms are. Any other may be loose.
            let forced = row.lower.max(-row.upper);
            let terms = row.terms.iter().map(|&(column, value)| value * units[column]);
            let size = if forced > 0.0 { Some(forced) } else { mean_unit(terms) };
            for &(column, value) in &row.terms {
                suggestions[column].extend(size.map(|size| size / value.abs()));
            }
        }
        for ((unit, variable), suggested) in units.iter_mut().zip(&program.variables).zip(suggestions) {
            let extent = variable.lower.abs().max(variable.upper.abs());
            let within_bounds = suggested.into_iter().map(|size| if extent > 0.0 { size.min(extent) } else { size });
            *unit = mean_unit(within_bounds).filter(|_| !variable.integer).unwrap_or(1.0);
        }
    }
    units
}

/// A row in the new units, and its own unit.
fn scaled_row(row: &Constraint, columns: &[f64]) -> (Constraint, f64) {
    let unit = mean_unit(row.terms.iter().map(|&(column, value)| value * columns[column])).unwrap_or(1.0);
    let terms = row.terms.iter().map(|&(column, value)| (column, value * columns[column] / unit)).collect();
    (Constraint::new("", row.lower / unit, terms, row.upper / unit), unit)
}

fn scaled_bounds(bounds: &[Bounds], units: &[f64]) -> Vec<Bounds> {
    let scaled =
        |&Bounds { index, lower, upper }| Bounds { index, lower: lower / units[index], upper: upper / units[index] };
    bounds.iter().map(scaled).collect()
}

impl Oracle for ScaledOracle {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        let costs = costs.iter().zip(&self.columns).map(|(cost, unit)| cost * unit);
        let largest =
            mean_unit(costs.clone().map(f64::abs).reduce(f64::max).into_iter().map(|cost| cost / LARGEST_COST));
        self.cost_unit = mean_unit(costs.clone()).map_or(1.0, |mean| mean / MEAN_COST).max(largest.unwrap_or(0.0));
        self.inner.set_objective(&costs.map(|cost| cost / self.cost_unit).collect::<Vec<f64>>())
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.inner.set_column_bounds(&scaled_bounds(bounds, &self.columns))
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.inner.set_row_bounds(&scaled_bounds(bounds, &self.rows))
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        let (row, unit) = scaled_row(row, &self.columns);
        self.rows.push(unit);
        self.inner.add_row(&row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.rows.truncate(count);
        self.inner.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        let start: Option<Vec<f64>> =
            request.start.map(|start| start.iter().zip(&self.columns).map(|(value, unit)| value / unit).collect());
        let cutoff = request.cutoff.map(|cutoff| cutoff / self.cost_unit);
        let gap = request.gap / self.cost_unit;
        let mut answer = self.inner.solve(&Request { start: start.as_deref(), cutoff, gap, ..request.clone() })?;
        self.unscale(&mut answer.values);
        for values in &mut answer.pool {
            self.unscale(values);
        }
        for (dual, unit) in answer.duals.iter_mut().zip(&self.rows) {
            *dual *= self.cost_unit / unit;
        }
        answer.bound *= self.cost_unit;
        Ok(answer)
    }
}
