//! The program in the forms that the search needs.

use std::sync::Arc;

use nondom_simplex::{Hessian, Problem, QuadraticProgram};

use crate::model::Product;

/// A row whose only integer is this one, such as `weight <= held`.
struct Link {
    coefficient: f64,
    others: Vec<(usize, f64)>,
    sides: [f64; 2],
}

pub(crate) struct Program {
    pub(super) whole: QuadraticProgram,
    /// `None` with no integers.
    pub(super) relaxed: Option<QuadraticProgram>,
    /// The integer columns, in the order of an assignment.
    pub(super) integers: Vec<usize>,
    /// The bounds of each of them.
    pub(super) bounds: Vec<(f64, f64)>,
    links: Vec<Vec<Link>>,
}

impl Program {
    /// The costs of the problem are x. The products of y are merged, and convex.
    pub fn new(problem: &Problem, gradient: &[f64], products: impl Iterator<Item = Product> + Clone) -> Self {
        let hessian = Arc::new(Hessian::of_products(gradient.len(), products));
        let whole = QuadraticProgram::new(problem, gradient, hessian.clone());
        let integers = problem.integer_columns();
        let mut program = Self { whole, relaxed: None, integers, bounds: Vec::new(), links: Vec::new() };
        if program.integers.is_empty() {
            return program;
        }
        let tightened = problem.tightened();
        program.relaxed = Some(QuadraticProgram::relaxed(&tightened, gradient, hessian));
        let bounds: Vec<(f64, f64)> = tightened.column_bounds().collect();
        program.bounds = program.integers.iter().map(|&column| bounds[column]).collect();
        program.links.resize_with(program.integers.len(), Vec::new);
        for (lower, mut others, upper) in tightened.into_rows() {
            let place = |column: usize| program.integers.binary_search(&column).ok();
            let own: Vec<(usize, f64)> = others.extract_if(.., |term| place(term.0).is_some()).collect();
            if let [(column, coefficient)] = own[..]
                && let Some(integer) = place(column)
            {
                program.links[integer].push(Link { coefficient, others, sides: [lower, upper] });
            }
        }
        program
    }

    /// The least and the greatest value that an integer's links allow beside the values of the other columns. With no
    /// link on a side, that is its own value.
    pub(super) fn room(&self, integer: usize, values: &[f64]) -> (f64, f64) {
        let (mut least, mut greatest) = (f64::NEG_INFINITY, f64::INFINITY);
        for Link { coefficient, others, sides } in &self.links[integer] {
            let rest: f64 = others.iter().map(|&(column, value)| value * values[column]).sum();
            let [a, b] = sides.map(|side| (side - rest) / coefficient);
            (least, greatest) = (least.max(a.min(b)), greatest.min(a.max(b)));
        }
        let or_own = |end: f64| if end.is_finite() { end } else { values[self.integers[integer]] };
        (or_own(least), or_own(greatest))
    }

    pub(super) fn assignment_near(&self, values: &[f64]) -> Vec<f64> {
        self.integers.iter().map(|&column| values[column].round() + 0.0).collect()
    }
}
