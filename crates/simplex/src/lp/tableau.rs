//! One row and one column of the tableau, and the pivot on their crossing.

use super::Lp;
use super::thresholds::{BAD_RESIDUAL, CANCELLATION, NOISE, PIVOT_MISMATCH, SMALL_PIVOT, SMALL_SPARSE_PIVOT};
use crate::factor::{Accuracy, add_entries};
use crate::halt::Halt;
use crate::simd;

impl Accuracy {
    pub(super) fn is_bad(self) -> bool {
        self.residual > BAD_RESIDUAL * self.norm
    }
}

impl Lp {
    pub(super) fn load_row(&mut self, leaving: usize) {
        self.state.basis.load_row(&self.matrix, &mut self.work, leaving);
    }

    /// With `with_products`, the pivot row must be loaded.
    pub(super) fn load_column(&mut self, entering: usize, with_products: bool) {
        self.state.basis.load_column(&self.matrix, &mut self.work, entering, with_products);
    }

    pub(super) fn is_small_pivot(&self, pivot: f64, line: Accuracy) -> bool {
        pivot.abs() < if self.matrix.is_sparse { SMALL_SPARSE_PIVOT } else { SMALL_PIVOT } * line.norm
    }

    /// The row and the column each give the pivot. Their difference stands for the column's residual.
    pub(super) fn pivots_agree(&mut self, from_row: f64, from_column: f64) -> bool {
        self.work.column_accuracy.residual = (from_row - from_column).abs();
        self.work.column_accuracy.residual <= PIVOT_MISMATCH * from_row.abs()
    }

    /// The change in an objective along the loaded column, and the size of its terms.
    pub(crate) fn cost_of_column(&self, costs: &[f64]) -> (f64, f64) {
        let add = |(sum, size): (f64, f64), term: f64| (sum + term, size + term.abs());
        if self.matrix.is_sparse {
            let entries = self.work.column_entries.iter();
            entries.filter_map(|&(variable, entry)| Some(costs.get(variable)? * entry)).fold((0.0, 0.0), add)
        } else {
            costs.iter().zip(self.work.column.iter()).map(|(cost, entry)| cost * entry).fold((0.0, 0.0), add)
        }
    }

    /// Zeroes the entries of the loaded row that are only rounding noise. It is slow, and for doubtful pivots.
    pub(super) fn denoise_row(&mut self, leaving: usize) {
        let matrix = &*self.matrix;
        let work = &mut self.work;
        let floor = NOISE * work.row_accuracy.norm + work.row_accuracy.residual;
        let (structurals, logicals) = work.row.split_at_mut(matrix.width);
        for (j, entry) in structurals.iter_mut().enumerate().filter(|(_, entry)| **entry != 0.0) {
            let weight = |i: usize| if matrix.width + i == leaving { 1.0 } else { logicals[i].abs() };
            let terms = matrix.column(j).filter(|&(i, _)| weight(i) != 0.0);
            let noise: f64 = terms.map(|(i, value)| value.abs() * (CANCELLATION * weight(i) + floor)).sum();
            zero_within(entry, noise);
        }
        logicals.iter_mut().for_each(|entry| zero_within(entry, floor));
        work.row_entries.retain(|entry| work.row[entry.0] != 0.0);
    }

    /// The same for the loaded column.
    pub(super) fn denoise_column(&mut self) {
        let matrix = &*self.matrix;
        let work = &mut self.work;
        let floor = NOISE * work.column_accuracy.norm + work.column_accuracy.residual;
        for &(variable, entry) in &work.column_entries {
            work.column[variable] = entry;
        }
        let (structurals, logicals) = work.column.split_at_mut(matrix.width);
        let noise = &mut work.sizes[..matrix.height];
        noise.fill(0.0);
        for (j, entry) in structurals.iter_mut().enumerate().filter(|(_, entry)| **entry != 0.0) {
            matrix.column(j).for_each(|(i, value)| noise[i] += value.abs() * (CANCELLATION * entry.abs() + floor));
            if self.state.basis.is_basic(j) {
                zero_within(entry, floor);
            }
        }
        for (i, entry) in logicals.iter_mut().enumerate() {
            if self.state.basis.is_basic(matrix.width + i) {
                zero_within(entry, noise[i]);
            }
        }
        work.column_entries.retain(|entry| std::mem::take(&mut work.column[entry.0]) != 0.0);
    }

    pub(super) fn move_along_column(&mut self, step: f64) {
        match self.matrix.is_sparse {
            true => add_entries(&mut self.state.value, step, &self.work.column_entries),
            false => simd::add_multiple(&mut self.state.value, step, &self.work.column),
        }
    }

    /// Takes a nonbasic variable to the bound that it is outside of, and the basics with it.
    pub(super) fn move_into_bounds(&mut self, variable: usize) {
        if !self.state.health.dual_feasible {
            return;
        }
        let value = self.state.value[variable];
        let bound = value.max(self.state.lower[variable]).min(self.state.upper[variable]);
        self.load_column(variable, false);
        self.move_along_column(bound - value);
        let state = &mut self.state;
        state.value[variable] = bound;
        state.objective += (bound - value) * state.reduced_cost[variable];
        state.health.age += 1;
        state.health.drift += (bound - value).abs() * self.work.column_accuracy.error();
    }

    /// The weights of the rows whose sum gives a basic variable in terms of the nonbasic ones.
    pub(crate) fn tableau_weights(&mut self, variable: usize, weights: &mut Vec<(usize, f64)>) {
        self.load_row(variable);
        let (width, unit) = (self.matrix.width, &self.matrix.unit);
        let noise = CANCELLATION * self.work.row_accuracy.norm;
        let entries = self.work.row[width..].iter().enumerate().filter(|(_, entry)| entry.abs() > noise);
        weights.clear();
        weights.extend(entries.map(|(row, entry)| (row, entry * unit[variable] / unit[width + row])));
    }

    /// All that a pivot changes along a sparse column: the values, the rates, and the steepest-edge weights.
    fn follow_sparse_column(&mut self, primal_step: f64, rate_step: f64, pivot: f64) {
        let (state, work) = (&mut self.state, &self.work);
        add_entries(&mut state.rate, -rate_step, &work.column_entries);
        if work.packed_products.is_empty() {
            return add_entries(&mut state.value, primal_step, &work.column_entries);
        }
        let (values, weights) = (&mut state.value[..], &mut state.weight[..]);
        let (lower, upper) = (&state.lower[..], &state.upper[..]);
        let inverse = 1.0 / pivot;
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        for (&(variable, entry), &product) in work.column_entries.iter().zip(&work.packed_products) {
            let ratio = entry * inverse;
            let value = values[variable] + primal_step * entry;
            let weight =
                larger(weights[variable] + ratio * (ratio * work.row_weight - 2.0 * product), simd::LEAST_WEIGHT);
            values[variable] = value;
            weights[variable] = weight;
            let violation = larger(larger(lower[variable] - value, value - upper[variable]), 0.0);
            self.violated.raise(variable, violation * violation / weight);
        }
    }

    /// Exchanges two variables whose row and column are loaded. The leaving one ends at `bound`.
    pub(super) fn pivot(&mut self, entering: usize, leaving: usize, bound: f64) -> Result<(), Halt> {
        let state = &mut self.state;
        let pivot = self.work.row[entering];
        let primal_step = (bound - state.value[leaving]) / pivot;
        let dual_step = state.reduced_cost[entering] / pivot;
        let rate_step = state.rate[leaving] / pivot;
        if !(primal_step + dual_step + rate_step).is_finite() {
            return Err(Halt::Numerical("a pivot overflowed"));
        }
        state.objective += primal_step * state.reduced_cost[entering];

        if self.matrix.is_sparse {
            self.work.add_row_to(&mut state.reduced_cost, -dual_step);
            self.follow_sparse_column(primal_step, rate_step, pivot);
            let entries = self.work.row_length + self.work.column_entries.len();
            self.mean_entries += (entries as f64 - self.mean_entries) / 64.0;
        } else {
            let targets = [&mut state.value[..], &mut state.rate[..], &mut state.weight[..]];
            let sources = [&self.work.column[..], &self.work.products[..]];
            simd::follow_column(targets, sources, [primal_step, -rate_step, pivot, self.work.row_weight]);
            if dual_step != 0.0 {
                simd::add_multiple(&mut state.reduced_cost, -dual_step, &self.work.row);
            }
        }
        let (state, work) = (&mut self.state, &mut self.work);
        state.value[leaving] = bound;
        state.rate[leaving] = 0.0;
        state.reduced_cost[entering] = 0.0;
        state.reduced_cost[leaving] = dual_step;
        state.weight[entering] = work.row_weight / (pivot * pivot);
        state.basis.exchange(work, entering, leaving, pivot);
        self.violated.raise(entering, state.violation(entering).max(0.0).powi(2) / state.weight[entering]);

        let row = work.row_accuracy;
        let column = work.column_accuracy;
        let health = &mut state.health;
        health.age += 1;
        health.drift += primal_step.abs() * column.error() + dual_step.abs() * row.error();
        health.dual_drift += dual_step.abs() * row.error();
        health.rate_drift += rate_step.abs() * column.error();
        health.residual = health.residual.max(row.residual / row.norm).max(column.residual / column.norm);
        self.pivots += 1;
        Ok(())
    }
}

fn zero_within(entry: &mut f64, noise: f64) {
    if entry.abs() <= noise {
        *entry = 0.0;
    }
}
