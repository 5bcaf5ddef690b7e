//! Powers of two that bring coefficients, values and costs near 1, so that absolute tolerances suit any units.

use super::units::{Units, power_of_two};
use crate::problem::{Problem, has_penalty};

const PASSES: usize = 6;

impl Units {
    /// Makes the geometric mean of each row and column about 1, then the median bound about 1.
    /// Means and medians, unlike extremes, are little moved by a few big-M entries.
    pub fn of(problem: &Problem) -> Self {
        // The costs count as a last row: a column that is cheap in every row may still be dear.
        let costs: Vec<(usize, f64)> =
            problem.columns.iter().map(|column| column.cost).enumerate().filter(|term| term.1 != 0.0).collect();
        let (mut rows, columns) = balance(problem, &costs);
        rows.pop();
        let column_bounds = problem.columns.iter().map(|column| [column.lower, column.upper]).zip(&columns);
        let stated_rows = problem.rows.iter().zip(&rows).filter(|(row, _)| !has_penalty(row));
        let row_bounds = stated_rows.map(|(row, unit)| ([row.lower, row.upper], unit));
        let mut sizes: Vec<f64> = (column_bounds.chain(row_bounds))
            .flat_map(|(bounds, unit)| bounds.map(|bound| bound.abs().log2() - unit))
            .filter(|size| (LEAST_SIZE..f64::INFINITY).contains(size))
            .collect();
        sizes.sort_by(f64::total_cmp);
        // A loose bound says little about the size of a value, and too large a unit hides violations:
        // take the lower quartile, and never enlarge the units by much.
        let shift = sizes.get(sizes.len() / 4).map_or(0.0, |size| size.min(LARGEST_SHIFT));
        let shift = shift.max(forced_size(problem, &rows, &columns) - LARGEST_SHIFT);
        // For the same reason no unit is far larger than its column's whole range, or than an integer's step.
        let columns = problem.columns.iter().zip(columns).map(|(column, log)| {
            let extent = if column.integer { 1.0 } else { column.upper - column.lower };
            power_of_two((log + shift).min(if extent > 0.0 {
                extent.log2() + LARGEST_SHIFT / 2.0
            } else {
                f64::INFINITY
            }))
        });
        let columns: Vec<f64> = columns.collect();
        // Nor is a row's unit larger than its largest term's.
        let rows = problem.rows.iter().zip(rows).map(|(row, log)| {
            let largest = row.terms.iter().map(|&(j, value)| value.abs() * columns[j]).reduce(f64::max);
            power_of_two(largest.map_or(log + shift, |largest| largest.log2().min(log + shift)))
        });
        let mut units = Self { rows: rows.collect(), columns, pinned: Vec::new() };
        units.fit_penalties(problem);
        units
    }
}

/// The logarithm of a size that values are sure to reach, because nearly all the bounds that exclude 0 are that large.
fn forced_size(problem: &Problem, row_units: &[f64], column_units: &[f64]) -> f64 {
    // A column that is in no row forces no other.
    let mut is_linked = vec![false; problem.columns.len()];
    problem.rows.iter().flat_map(|row| &row.terms).for_each(|term| is_linked[term.0] = true);
    let columns = problem.columns.iter().zip(column_units).zip(is_linked);
    let columns = columns.filter_map(|(own, is_linked)| (is_linked && !own.0.integer).then_some(own));
    let is_continuous = |column: usize| !problem.columns[column].integer && Some(column) != problem.parameter;
    let rows = problem.rows.iter().zip(row_units).filter(|(row, _)| row.terms.iter().all(|term| is_continuous(term.0)));
    let rows = rows.filter(|(row, _)| !has_penalty(row));
    let columns = columns.map(|(column, unit)| (column.lower.max(-column.upper), unit));
    let rows = rows.map(|(row, unit)| (row.lower.max(-row.upper), unit));
    let forced = columns.chain(rows).filter(|&(distance, _)| distance > 0.0);
    let mut sizes: Vec<f64> = forced.map(|(distance, unit)| distance.log2() - unit).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 10).copied().unwrap_or(f64::NEG_INFINITY)
}

const LARGEST_SHIFT: f64 = 6.0;

/// A bound with a smaller logarithm is what rounding left of 0.
const LEAST_SIZE: f64 = -40.0;

/// The unit that makes the geometric mean of these costs about 1.
pub(crate) fn cost_unit(costs: &[f64]) -> f64 {
    // A double's bits are its logarithm to within a tenth, and cost nothing.
    const ONE: f64 = 1023.0;
    let logs = costs.iter().filter(|&&cost| cost != 0.0).map(|cost| cost.abs().to_bits() >> 44);
    let (sum, count) = logs.fold((0, 0), |(sum, count), log| (sum + log, count + 1));
    if count == 0 { 1.0 } else { power_of_two(sum as f64 / f64::from(count) / 256.0 - ONE) }
}

/// The logarithms of units for the rows, the costs and the columns, under which each has a geometric mean of about 1.
fn balance(problem: &Problem, costs: &[(usize, f64)]) -> (Vec<f64>, Vec<f64>) {
    let lines: Vec<&[(usize, f64)]> =
        problem.rows.iter().map(|row| if has_penalty(row) { &[][..] } else { &row.terms[..] }).chain([costs]).collect();
    let lines = || lines.iter().copied();
    // The sum of the logarithms of a row's or a column's entries, and their count. The parameter shapes no row.
    let mut row_logs = vec![(0.0, 0.0); problem.rows.len() + 1];
    let mut column_logs = vec![(0.0, 0.0); problem.columns.len()];
    for (terms, row) in lines().zip(&mut row_logs) {
        for &(j, value) in terms {
            let log = value.abs().log2();
            let column = &mut column_logs[j];
            *column = (column.0 + log, column.1 + 1.0);
            if Some(j) != problem.parameter {
                *row = (row.0 + log, row.1 + 1.0);
            }
        }
    }
    let mut rows = vec![0.0; row_logs.len()];
    let mut columns = vec![0.0; column_logs.len()];
    for _ in 0..PASSES {
        problem.parameter.inspect(|&parameter| columns[parameter] = 0.0);
        let mut sums = vec![0.0; columns.len()];
        for ((terms, row), &(logs, count)) in lines().zip(&mut rows).zip(&row_logs) {
            *row = (logs + terms.iter().map(|&(j, _)| columns[j]).sum::<f64>()) / f64::max(count, 1.0);
            terms.iter().for_each(|&(j, _)| sums[j] += *row);
        }
        columns =
            sums.iter().zip(&column_logs).map(|(sum, &(logs, count))| (sum - logs) / f64::max(count, 1.0)).collect();
    }
    (rows, columns)
}

/// The unit of a row that comes after its columns have theirs, from the sizes of its terms in those.
pub(crate) fn row_unit(sizes: impl Iterator<Item = f64>) -> f64 {
    sizes.reduce(f64::max).map_or(1.0, |largest| power_of_two(largest.log2() - 1.0))
}
