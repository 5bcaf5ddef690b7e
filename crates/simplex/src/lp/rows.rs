//! Adds rows to a loaded program, and removes slack ones, with no loss of its basis.

use std::sync::Arc;

use super::stated_row::StatedRow;
use super::{Lp, State};
use crate::factor::{Factorization, Work};
use crate::halt::Halt;
use crate::matrix::scaling::row_unit;
use crate::problem::Row;
use crate::vector::Vector;

impl Lp {
    /// The number of rows.
    pub(crate) fn rows(&self) -> usize {
        self.stated_rows.len()
    }

    /// The variable whose value is a row's activity.
    pub(crate) fn logical(&self, row: usize) -> usize {
        self.matrix.width + row
    }

    /// Whether the objective would fall without a row.
    pub(crate) fn is_binding(&self, row: usize) -> bool {
        self.state.reduced_cost[self.logical(row)].abs() > self.dual_tolerance()
    }

    /// Makes these its rows. The first are its present rows `kept`, in that order; the rest are new.
    /// The logical of a row that goes must be basic, also in `other`, which is a saved state that changes likewise.
    pub(crate) fn replace_rows(
        &mut self,
        rows: &[&Row],
        kept: &[usize],
        other: Option<&mut State>,
    ) -> Result<(), Halt> {
        let old = self.matrix.clone();
        let added = &rows[kept.len()..];
        let size_of = |&(column, value): &(usize, f64)| value.abs() * old.unit[old.variable_of[column]];
        let units = (kept.iter().map(|&row| old.unit[old.width + row]))
            .chain(added.iter().map(|row| row_unit(row.terms.iter().map(size_of))));
        self.matrix = Arc::new(old.with_rows(rows, units));
        self.work = Work::new(&self.matrix);
        self.stated_rows = kept.iter().map(|&row| self.stated_rows[row]).collect();
        self.stated_rows.extend(added.iter().map(|row| StatedRow {
            lower: row.lower,
            upper: row.upper,
            tolerance: row.tolerance,
        }));
        if let Some(other) = other {
            std::mem::swap(&mut self.state, other);
            let result = self.renumber_state(kept);
            std::mem::swap(&mut self.state, other);
            // Only the loaded state can go on after a stop.
            self.forget_interruption();
            return result.and(self.renumber_state(kept));
        }
        self.renumber_state(kept)
    }

    /// The state fits the matrix afterwards, even if this is stopped.
    fn renumber_state(&mut self, kept: &[usize]) -> Result<(), Halt> {
        let (width, size) = (self.matrix.width, self.matrix.size());
        let sources = || (0..width).chain(kept.iter().map(|row| width + row));
        let state = &mut self.state;
        let mut basic = vec![true; size];
        basic.iter_mut().zip(sources()).for_each(|(basic, source)| *basic = state.basis.is_basic(source));
        let vectors = [&mut state.value, &mut state.lower, &mut state.upper, &mut state.reduced_cost, &mut state.rate];
        for (vector, filler) in vectors.into_iter().map(|vector| (vector, 0.0)).chain([(&mut state.weight, 1.0)]) {
            let mut moved = Vector::filled(size, filler);
            moved.iter_mut().zip(sources()).for_each(|(slot, source)| *slot = vector[source]);
            *vector = moved;
        }
        for row in kept.len()..self.rows() {
            self.set_bounds(width + row, self.stated_rows[row].lower, self.stated_rows[row].upper);
        }
        match &mut self.state.basis {
            Factorization::Dense(inverse) => {
                inverse.renumber(size, |logical| width + kept.partition_point(|&row| width + row < logical));
            }
            Factorization::Sparse(_) => {
                self.state.basis = Factorization::new(&self.matrix);
                self.rebuild_basis(&basic)?;
            }
        }
        self.state.health.dual_feasible = false;
        self.stalled = 0;
        self.refresh()
    }
}
