//! The optimality conditions of a slice, as the rows of a linear program with no costs.
//!
//! ```text
//! r = Hx + gradient + price * costs - A'y        s = Ax
//! ```
//!
//! The *primal* variables x and s have the *dual* variables r and y as their complements. A dual is at least 0 where its
//! primal is at its lower bound, at most 0 at the upper one, and otherwise 0. Fixed columns are left out, unless
//! the first basis has them.

use super::program::{QuadraticProgram, TurningPoint};
use crate::halt::StopCheck;
use crate::lp::Lp;
use crate::matrix::Units;
use crate::matrix::scaling::cost_unit;
use crate::options::BasisForm;
use crate::problem::{Problem, Row};
use crate::vector::Vector;

/// The conditions hold to this share of the size of their terms.
const ACCURACY: f64 = 1e-9;

/// A value this close to a bound is read as that bound.
const RESTING: f64 = 1e-11;

/// The inverse is dense for so few primals, and if the Hessian fills one entry in so many of the conditions.
const MOST_FOR_ANY_INVERSE: usize = 48;
const DENSE_ONE_IN: usize = 3;

/// Along a banded Hessian, pivots beside the diagonal would make the factors grow with every row.
const LEAST_PIVOT: f64 = 0.8;

/// Which variable of the conditions is which.
pub(super) struct Conditions {
    /// The free columns and their rows, in scaled units.
    scaled: Problem,
    /// For each of those columns, its index in the whole program.
    pub columns: Vec<usize>,
    /// For each primal, its variable in the slice's own linear program.
    pub sources: Vec<usize>,
    /// For each primal, what is taken from its value, and then its unit.
    offsets: Vec<f64>,
    units: Vec<f64>,
    /// The values of the whole program's columns, with 0 for the free ones.
    fixed: Vec<f64>,
    /// The Hessian times those.
    pull: Vec<f64>,
    pub objective_unit: f64,
    pub price_unit: f64,
    /// The primal and the dual variable of each column, and then of each row.
    pub pairs: Vec<[usize; 2]>,
    pub price: usize,
}

impl Conditions {
    /// `linear` has the slice `problem` loaded, with its true bounds.
    pub fn new(program: &QuadraticProgram, assignment: &[f64], problem: &Problem, linear: &Lp) -> Self {
        let mut fixed = vec![0.0; program.costs.len()];
        program.integers.iter().zip(assignment).for_each(|(&column, &value)| fixed[column] = value);
        let (mut scaled, mut columns, mut sources) = (Problem::default(), Vec::new(), Vec::new());
        let mut places = vec![None; problem.columns.len()];
        for (own, &column) in program.parts.columns().iter().enumerate() {
            let (lower, upper) = linear.bounds(linear.variable(own));
            if lower < upper || linear.state.basis.is_basic(linear.variable(own)) {
                // The scaling then brings the diagonal near 1.
                places[own] = Some(scaled.add_column(lower, upper, program.hessian.diagonal()[column].sqrt(), false));
                columns.push(column);
                sources.push(linear.variable(own));
            } else {
                fixed[column] = lower;
            }
        }
        let mut offsets = vec![0.0; columns.len()];
        for (index, row) in problem.rows.iter().enumerate() {
            let terms: Vec<_> = row.terms.iter().filter_map(|&(own, value)| Some((places[own]?, value))).collect();
            let offset: f64 = row.terms.iter().map(|&(own, value)| value * fixed[program.parts.columns()[own]]).sum();
            let source = linear.matrix.width + index;
            let (lower, upper) = linear.bounds(source);
            if !terms.is_empty() {
                scaled.add_row_within(lower - offset, &terms, upper - offset, Some(0.0));
                sources.push(source);
                offsets.push(offset);
            }
        }
        let Units { columns: mut units, rows: row_units, .. } = Units::of(&scaled);
        for (row, unit) in scaled.rows.iter_mut().zip(&row_units) {
            row.terms.iter_mut().for_each(|term| term.1 *= units[term.0] / unit);
        }
        let in_units = |of: &dyn Fn(usize, f64) -> f64| -> Vec<f64> {
            columns.iter().zip(&units).map(|(&column, &unit)| unit * of(column, unit)).collect()
        };
        let objective_unit = cost_unit(&in_units(&|column, unit| {
            program.gradient[column].abs() + program.hessian.diagonal()[column] * unit
        }));
        let price_unit = objective_unit / cost_unit(&in_units(&|column, _| program.costs[column]));
        units.extend(row_units);
        Self {
            scaled,
            columns,
            sources,
            offsets,
            units,
            pull: program.hessian.times(&fixed),
            fixed,
            objective_unit,
            price_unit,
            pairs: Vec::new(),
            price: 0,
        }
    }

    /// The conditions as rows, with no bounds yet.
    pub fn load(&mut self, program: &QuadraticProgram, stop: StopCheck) -> Lp {
        let (width, size) = (self.columns.len(), self.units.len());
        let (price, one) = (size, size + 1);
        let mut places = vec![None; self.fixed.len()];
        self.columns.iter().enumerate().for_each(|(own, &column)| places[column] = Some(own));
        let mut rows: Vec<Vec<(usize, f64)>> = Vec::with_capacity(size);
        for (&column, unit) in self.columns.iter().zip(&self.units) {
            let (factor, entries) = (unit / self.objective_unit, program.hessian.column(column));
            let mut terms = Vec::with_capacity(entries.len() + 4);
            terms.extend(
                entries.filter_map(|(row, value)| places[row].map(|own| (own, value * factor * self.units[own]))),
            );
            let ends =
                [(price, program.costs[column] * self.price_unit), (one, program.gradient[column] + self.pull[column])];
            terms.extend(ends.into_iter().filter(|term| term.1 != 0.0).map(|(own, value)| (own, value * factor)));
            rows.push(terms);
        }
        let is_full = rows.iter().map(Vec::len).sum::<usize>() * DENSE_ONE_IN >= size * size;
        for (dual, row) in (width..).zip(&self.scaled.rows) {
            row.terms.iter().for_each(|&(own, value)| rows[own].push((dual, -value)));
            rows.push(row.terms.clone());
        }

        let mut problem = Problem::default();
        problem.options.basis_form =
            if is_full || size <= MOST_FOR_ANY_INVERSE { BasisForm::DenseInverse } else { BasisForm::SparseFactors };
        (0..=one).for_each(|_| _ = problem.add_column(0.0, 0.0, 0.0, false));
        problem.rows =
            rows.into_iter().map(|terms| Row { lower: 0.0, upper: 0.0, terms, tolerance: Some(0.0) }).collect();
        let mut lp = Lp::unscaled(&problem, LEAST_PIVOT, stop);
        let pair = |own: usize| [lp.variable(own), lp.matrix.width + own];
        self.pairs = (0..width).map(pair).chain((width..size).map(pair).map(|[dual, primal]| [primal, dual])).collect();
        self.price = lp.variable(price);
        let one = lp.variable(one);
        lp.set_bounds(one, 1.0, 1.0);
        lp.state.value[one] = 1.0;
        lp
    }

    /// A value or a bound of a primal, in its own unit.
    pub fn scale(&self, pair: usize, value: f64) -> f64 {
        (value - self.offsets[pair]) / self.units[pair]
    }

    /// The values of the whole program's columns.
    pub fn values(&self, lp: &Lp) -> Vec<f64> {
        let mut values = self.fixed.clone();
        for ((&column, &[primal, _]), unit) in self.columns.iter().zip(&self.pairs).zip(&self.units) {
            let (lower, upper) = lp.bounds(primal);
            let value = lp.state.value[primal].max(lower).min(upper);
            let resting = [lower, upper, 0.0].into_iter().find(|level| (value - level).abs() <= RESTING);
            values[column] = resting.unwrap_or(value) * unit;
        }
        values
    }

    /// The solution of the basis. Its gradient is computed afresh, from the Hessian's place in the conditions.
    pub fn point(&self, program: &QuadraticProgram, lp: &Lp) -> TurningPoint {
        let (values, mut products) = (self.values(lp), Vector::zeros(lp.matrix.height));
        let free = || self.columns.iter().zip(&self.units);
        let scaled = free().zip(&self.pairs).map(|((&column, unit), pair)| (pair[0], [values[column] / unit]));
        lp.matrix.add_columns([&mut products], scaled, &mut Vec::new());
        let mut curvature = self.pull.clone();
        free()
            .zip(products.iter())
            .for_each(|((&column, unit), own)| curvature[column] += own * self.objective_unit / unit);
        let (mut z, mut sizes) = ([0.0; 2], [0.0; 2]);
        for (column, &value) in values.iter().enumerate().filter(|own| *own.1 != 0.0) {
            // A free column also counts what it adds to the gradient of the fixed ones.
            let curve = curvature[column] * value + self.pull[column] * (value - self.fixed[column]);
            let [cost, slope] = [program.costs[column] * value, program.gradient[column] * value];
            z = [z[0] + cost, z[1] + slope + curve / 2.0];
            let square = program.hessian.diagonal()[column] * value * value;
            sizes = [sizes[0] + cost.abs(), sizes[1] + slope.abs() + curve.abs().max(square) / 2.0];
        }
        TurningPoint { values, z, sizes, price: lp.state.value[self.price].max(0.0) * self.price_unit, curvature }
    }

    /// Whether a point is feasible and optimal, by its gradient and the row duals alone.
    pub fn certify(&self, program: &QuadraticProgram, lp: &Lp, point: &TurningPoint) -> bool {
        let values: Vec<f64> = self.columns.iter().zip(&self.units).map(|(&j, unit)| point.values[j] / unit).collect();
        let largest = values.iter().fold(1.0, |largest, value| value.abs().max(largest));
        let reduced_cost = |(&column, unit): (&usize, &f64)| {
            let terms = [point.curvature[column], program.gradient[column], point.price * program.costs[column]];
            let terms = terms.map(|term| term * unit / self.objective_unit);
            (terms.iter().sum::<f64>(), terms.iter().map(|term| term.abs()).sum::<f64>() + largest)
        };
        let mut reduced_costs: Vec<(f64, f64)> = self.columns.iter().zip(&self.units).map(reduced_cost).collect();
        // The part of a dual that its primal allows.
        let allowed = |dual: f64, value: f64, miss: f64, (lower, upper): (f64, f64)| {
            let is_allowed = if dual > 0.0 { value <= lower + miss } else { value >= upper - miss };
            if is_allowed { dual } else { 0.0 }
        };
        for (row, &[primal, dual]) in self.scaled.rows.iter().zip(&self.pairs[values.len()..]) {
            let terms = row.terms.iter().map(|&(own, value)| value * values[own]);
            let (activity, size) = terms.fold((0.0, 1.0), |(sum, size), term| (sum + term, size + term.abs()));
            let (lower, upper) = lp.bounds(primal);
            if (lower - activity).max(activity - upper) > ACCURACY * size {
                return false;
            }
            let dual = allowed(lp.state.value[dual], activity, ACCURACY * size, (lower, upper));
            for &(own, value) in row.terms.iter().filter(|_| dual != 0.0) {
                reduced_costs[own] = (reduced_costs[own].0 - dual * value, reduced_costs[own].1 + (dual * value).abs());
            }
        }
        reduced_costs.into_iter().zip(values).zip(&self.pairs).all(|(((cost, size), value), &[primal, _])| {
            (cost - allowed(cost, value, ACCURACY, lp.bounds(primal))).abs() <= ACCURACY * size
        })
    }
}
