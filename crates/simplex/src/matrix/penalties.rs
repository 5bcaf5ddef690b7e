//! The units of a row that holds an objective with a penalty, such as `3 coal + 1e14 unmet <= t`.
//!
//! No units suit all its values. Where it is near 1e3, `unmet` must be counted in units of 1e-11 or less; where it is near
//! 1e16, the row must be counted in units of 1e14. So such a row has no say in the other units, and follows its cap.

use super::units::{Units, power_of_two};
use crate::problem::{Problem, Row, WIDE_RATIO, has_penalty};

/// A cap near 0 counts as this many times the row's smallest term, or times 1 if only penalties are left in it.
const LEAST_CAP: f64 = 1e3;

/// A row's unit is this share of its cap, at most.
const SHARE_OF_A_CAP: f64 = 1.0 / 256.0;

/// Units suit caps that are up to this many times apart.
const ALIKE: f64 = 8.0;

/// A column that a cap keeps under this share of its unit makes no difference to any row.
const NEGLIGIBLE: f64 = 1e-9;

/// Tiny units make tiny pivots, so on a second try a column keeps this share of its unit.
const MILD_SHARE: f64 = 1e-6;

/// Each row with a penalty, and its cap.
pub(crate) fn scaled_caps(problem: &Problem) -> Vec<(usize, f64)> {
    problem.rows.iter().enumerate().filter(|(_, row)| has_penalty(row)).map(|(index, row)| (index, row.upper)).collect()
}

/// Whether the same units suit two caps.
pub(crate) fn is_alike(cap: f64, other: f64) -> bool {
    cap == other || (1.0 / ALIKE..ALIKE).contains(&(cap / other).abs())
}

impl Units {
    /// Gives those rows their units, and shrinks those of the columns that their caps keep tiny.
    pub(super) fn fit_penalties(&mut self, problem: &Problem) {
        let rows: Vec<(usize, &Row)> = problem.rows.iter().enumerate().filter(|(_, row)| has_penalty(row)).collect();
        if rows.is_empty() {
            return;
        }
        // The parameter, a surplus or an excess is in none of the model's rows, and is counted like the row that it ends.
        let mut is_helper = vec![true; problem.columns.len()];
        let stated = problem.rows.iter().flat_map(|row| match row.tolerance {
            Some(_) => &row.terms[..],
            None => &row.terms[..row.terms.len().saturating_sub(1)],
        });
        stated.for_each(|term| is_helper[term.0] = false);
        let helper_of = |row: &Row| {
            let last = row.terms.last().filter(|term| is_helper[term.0] && term.1.abs() == 1.0);
            last.map(|term| term.0).filter(|&column| !problem.columns[column].integer)
        };
        let terms_of = |row: &'_ Row| row.terms[..row.terms.len() - usize::from(helper_of(row).is_some())].to_vec();

        self.enlarge_huge_variables(problem, rows.iter().map(|own| terms_of(own.1)));
        let natural = self.columns.clone();
        let least_share = if problem.is_second_try { MILD_SHARE } else { 0.0 };
        let mut caps = Vec::new();
        for &(index, row) in &rows {
            let terms = terms_of(row);
            let smallest = terms.iter().map(|&(j, value)| value.abs() * self.columns[j]).fold(f64::INFINITY, f64::min);
            let stated = if problem.parametric_row() == Some(index) { f64::INFINITY } else { row.upper.abs() };
            let size = problem.size_of(index).unwrap_or(stated);
            let least =
                |&(j, value): &(usize, f64)| (value * problem.columns[j].lower).min(value * problem.columns[j].upper);
            let room = size - terms.iter().map(least).filter(|&least| least < 0.0).sum::<f64>();
            let is_pinned = |term: &&(usize, f64)| {
                !problem.columns[term.0].integer
                    && least(term) == 0.0
                    && room < NEGLIGIBLE * natural[term.0] * term.1.abs()
            };
            self.pinned.extend(terms.iter().filter(is_pinned).map(|&(j, value)| (j, value > 0.0)));
            let cap = if problem.size_of(index).is_some() {
                size.max(smallest.min(1.0))
            } else {
                size.max(LEAST_CAP * smallest.min(1.0))
            };
            for (j, value) in terms.into_iter().filter(|term| cap.is_finite() && !problem.columns[term.0].integer) {
                let unit = (SHARE_OF_A_CAP * cap / value.abs()).max(least_share * natural[j]);
                self.columns[j] = self.columns[j].min(power_of_two(unit.log2()));
            }
            caps.push(cap);
        }
        let largest_term =
            |row: &Row| terms_of(row).into_iter().map(|(j, value)| value.abs() * self.columns[j]).fold(0.0, f64::max);
        let sizes: Vec<f64> = rows.iter().map(|own| largest_term(own.1)).collect();
        // An excess ends several rows. In the unit of one whose terms are all tiny, it would vanish from the others.
        let mut widest = vec![0.0; problem.columns.len()];
        for helper in problem.rows.iter().filter(|row| !has_penalty(row)).filter_map(helper_of) {
            widest[helper] = natural[helper];
        }
        for ((&(_, row), size), cap) in rows.iter().zip(&sizes).zip(&caps) {
            let unit = size.min(SHARE_OF_A_CAP * cap);
            helper_of(row).into_iter().for_each(|helper| widest[helper] = unit.max(widest[helper]));
        }
        for (((index, row), size), cap) in rows.into_iter().zip(sizes).zip(caps) {
            let size = size.max(helper_of(row).map_or(0.0, |helper| widest[helper]));
            self.rows[index] = power_of_two(size.min(SHARE_OF_A_CAP * cap).log2());
            helper_of(row).into_iter().for_each(|helper| self.columns[helper] = self.rows[index]);
        }
    }

    /// Such a row may instead have a tiny coefficient on a huge variable. If no other row gives that variable a unit, it
    /// gets the one that makes its term as large as the others.
    fn enlarge_huge_variables(&mut self, problem: &Problem, rows: impl Iterator<Item = Vec<(usize, f64)>>) {
        let mut has_unit: Vec<bool> = problem.columns.iter().map(|column| column.integer).collect();
        let others = problem.rows.iter().filter(|row| !has_penalty(row));
        others.flat_map(|row| &row.terms).for_each(|term| has_unit[term.0] = true);
        let extent = |j: usize| problem.columns[j].upper - problem.columns[j].lower;
        let is_huge = |j: usize| !has_unit[j] && (WIDE_RATIO..f64::INFINITY).contains(&extent(j));
        for terms in rows {
            let ordinary = terms.iter().filter(|term| !is_huge(term.0));
            let smallest = ordinary.map(|&(j, value)| value.abs() * self.columns[j]).fold(f64::INFINITY, f64::min);
            for &(j, value) in terms.iter().filter(|term| is_huge(term.0)) {
                let unit = extent(j).min(smallest / value.abs());
                self.columns[j] = self.columns[j].max(power_of_two(unit.log2()));
            }
        }
    }
}
