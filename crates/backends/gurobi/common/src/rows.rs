//! Rows with two bounds, on Gurobi's rows, which have one.
//!
//! A row gets a twin for its lower bound when it first has two different ones, so that no row is wasted
//! against a licence's size limit.

use nondom_core::Constraint;
use nondom_core::oracle::Bounds;

use crate::transport::Change;

/// Gurobi's infinity.
pub(crate) const INFINITE: f64 = 1e100;

struct Row {
    terms: Vec<(usize, f64)>,
    own: usize,
    twin: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Rows {
    rows: Vec<Row>,
    /// Gurobi's count.
    count: usize,
}

impl Rows {
    pub fn add(&mut self, row: &Constraint, changes: &mut Vec<Change>) {
        let own = append(&row.terms, &mut self.count, changes);
        self.rows.push(Row { terms: row.terms.clone(), own, twin: None });
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn set_bounds(&mut self, bounds: &[Bounds], changes: &mut Vec<Change>) {
        let mut settings = Vec::new();
        for &Bounds { index, lower, upper } in bounds {
            let row = &mut self.rows[index];
            let is_range = lower != upper && lower.is_finite() && upper.is_finite();
            if is_range && row.twin.is_none() {
                row.twin = Some(append(&row.terms, &mut self.count, changes));
            }
            settings.push(match (lower == upper, upper.is_finite() || lower.is_infinite()) {
                (true, _) => (row.own, '=', lower),
                (false, true) => (row.own, '<', upper.min(INFINITE)),
                (false, false) => (row.own, '>', lower),
            });
            settings.extend(row.twin.map(|twin| (twin, '>', if is_range { lower } else { -INFINITE })));
        }
        let (rows, senses, sides) = settings.into_iter().collect();
        changes.push(Change::SetRows { rows, senses, sides });
    }

    pub fn truncate(&mut self, count: usize, changes: &mut Vec<Change>) {
        let dropped = self.rows.drain(count.min(self.rows.len())..);
        let mut removed: Vec<usize> = dropped.flat_map(|row| [Some(row.own), row.twin]).flatten().collect();
        removed.sort_unstable();
        for index in self.rows.iter_mut().flat_map(|row| [Some(&mut row.own), row.twin.as_mut()]).flatten() {
            *index -= removed.partition_point(|gone| gone < index);
        }
        self.count -= removed.len();
        changes.push(Change::RemoveRows { rows: removed });
    }

    /// Each row's dual, from Gurobi's. Empty if those are.
    pub fn duals(&self, duals: &[f64]) -> Vec<f64> {
        let rows = self.rows.iter().filter(|_| duals.len() == self.count);
        rows.map(|row| duals[row.own] + row.twin.map_or(0.0, |twin| duals[twin])).collect()
    }
}

fn append(terms: &[(usize, f64)], count: &mut usize, changes: &mut Vec<Change>) -> usize {
    let (columns, values) = terms.iter().copied().unzip();
    changes.push(Change::AddRow { columns, values });
    *count += 1;
    *count - 1
}
