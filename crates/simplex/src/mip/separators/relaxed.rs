//! The relaxed solution that cuts are to cut off, and the bounds that it is nearest to.
//!
//! A *variable* here is a column, or after the columns a row's activity.

use super::sum::Sum;
use crate::lp::Lp;
use crate::mip::domain::LARGEST_IMPLIED;
use crate::mip::presolve::{Structure, VariableBound};
use crate::problem::Row;

/// An integer that is closer than this to a whole number is not worth a cut. Under a big M, a small fraction is much.
pub(super) const LEAST_FRACTION: f64 = 1e-6;

/// A bound that stands in for a variable, which is then that bound and a slack.
#[derive(Clone, Copy)]
pub(super) struct Substitute {
    /// Its slope is 0 for a simple bound.
    pub bound: VariableBound,
    pub is_upper: bool,
    /// The slack at the relaxed solution; infinite if there is no such bound.
    pub distance: f64,
}

pub(super) struct Relaxed<'a> {
    pub structure: &'a Structure,
    /// The model's, then the cuts in the linear program.
    pub rows: Vec<&'a Row>,
    pub columns: usize,
    pub values: Vec<f64>,
    pub units: Vec<f64>,
    /// For each variable, the nearest lower bound and the nearest upper one.
    pub nearest: Vec<[Substitute; 2]>,
    parametric_row: Option<usize>,
}

impl<'a> Relaxed<'a> {
    pub fn new(structure: &'a Structure, rows: Vec<&'a Row>, lp: &Lp) -> Self {
        let columns = structure.problem.columns.len();
        let variables =
            (0..columns).map(|column| lp.variable(column)).chain((0..rows.len()).map(|row| lp.logical(row)));
        let (values, units) = variables.map(|variable| (lp.raw_value(variable), lp.matrix.unit[variable])).unzip();
        let parametric_row = structure.problem.parametric_row();
        let mut relaxed = Self { structure, rows, columns, values, units, nearest: Vec::new(), parametric_row };
        relaxed.nearest = (0..relaxed.values.len())
            .map(|variable| [false, true].map(|side| relaxed.nearest_on(variable, side)))
            .collect();
        relaxed
    }

    /// A variable bound wins a tie, because it brings an integer into the cut.
    fn nearest_on(&self, variable: usize, is_upper: bool) -> Substitute {
        let simple = self.simple(variable, is_upper);
        let tie = 1e-9 * self.units[variable];
        let nearest = self.variable_bounds(variable, is_upper).min_by(|a, b| a.distance.total_cmp(&b.distance));
        nearest.filter(|nearest| nearest.distance <= simple.distance + tie).unwrap_or(simple)
    }

    pub fn simple(&self, variable: usize, is_upper: bool) -> Substitute {
        let (lower, upper) = self.bounds(variable);
        let constant = if is_upper { upper } else { lower };
        self.substitute(variable, is_upper, VariableBound { integer: 0, slope: 0.0, constant })
    }

    pub fn variable_bounds(&self, variable: usize, is_upper: bool) -> impl Iterator<Item = Substitute> {
        let bounds = if variable < self.columns { self.structure.variable_bounds.of(variable, is_upper) } else { &[] };
        bounds.iter().map(move |&bound| self.substitute(variable, is_upper, bound))
    }

    fn substitute(&self, variable: usize, is_upper: bool, bound: VariableBound) -> Substitute {
        let excess = self.values[variable] - bound.at(&self.values);
        let distance = match bound.constant.abs() <= LARGEST_IMPLIED {
            true => if is_upper { -excess } else { excess }.max(0.0),
            false => f64::INFINITY,
        };
        Substitute { bound, is_upper, distance }
    }

    /// Those that hold at every node, for every value of the parameter.
    #[inline]
    pub fn bounds(&self, variable: usize) -> (f64, f64) {
        match variable.checked_sub(self.columns) {
            Some(row) => (self.rows[row].lower, self.rows[row].upper),
            None => (self.structure.lower[variable], self.structure.upper[variable]),
        }
    }

    #[inline]
    pub fn is_integer(&self, variable: usize) -> bool {
        match variable.checked_sub(self.columns) {
            Some(row) => self.structure.is_whole.get(row) == Some(&true),
            None => self.structure.is_integer(variable),
        }
    }

    pub fn is_fractional(&self, variable: usize) -> bool {
        self.is_integer(variable) && (self.values[variable] - self.values[variable].round()).abs() > LEAST_FRACTION
    }

    /// How far a variable is from its nearest bound.
    #[inline]
    pub fn distance(&self, variable: usize) -> f64 {
        self.nearest[variable][0].distance.min(self.nearest[variable][1].distance)
    }

    /// Whether a cut may rest on a row: its bounds never change.
    pub fn is_lasting(&self, row: usize) -> bool {
        Some(row) != self.parametric_row && self.distance(self.columns + row).is_finite()
    }

    /// How far a solution that needs the feasibility tolerance may pass a variable's bounds.
    #[inline]
    pub fn tolerance(&self, variable: usize) -> f64 {
        match variable.checked_sub(self.columns) {
            Some(row) => self.rows[row].tolerance.unwrap_or(0.0),
            None if self.is_integer(variable) => 0.0,
            None => self.structure.tolerance,
        }
    }

    /// The magnitude by which an error in a variable's coefficient is multiplied. Far beyond its present value,
    /// such an error is no more than one in the last digit of the data.
    #[inline]
    pub fn reach(&self, variable: usize) -> f64 {
        let (lower, upper) = self.bounds(variable);
        lower.abs().max(upper.abs()).min(64.0 * (self.units[variable] + self.values[variable].abs()))
    }

    /// Adds a multiple of `terms - activity`, which is 0.
    pub fn add_row(&self, sum: &mut Sum, row: usize, weight: f64) {
        self.rows[row].terms.iter().for_each(|&(column, value)| sum.add(column, weight * value));
        sum.add(self.columns + row, -weight);
    }
}
