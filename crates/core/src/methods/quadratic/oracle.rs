//! One convex quadratic objective, minimised on the kernel.

use std::time::Duration;

use nondom_simplex::Problem;

use super::program::Program;
use super::search::{Context, Search};
use super::window::{Aim, Window};
use crate::engine::{Abort, Journal};
use crate::front::{Solution, Stats};
use crate::model::{Constraint, Model, Product};
use crate::numerics::DEFAULT_TOLERANCE;
use crate::oracle::builtin::KernelOracle;
use crate::oracle::{Answer, Bounds, Limits, Oracle, OracleError, Request, Verdict};

/// The best solution that a search has found, with its value.
pub(crate) struct Minimum {
    pub best: Option<(Solution, f64)>,
    pub end: Result<(), Abort>,
    pub stats: Stats,
}

/// The problem's own costs are passed over. The products are merged. Unless it needs a proof, any solution will do.
pub(crate) fn minimize(
    mut problem: Problem,
    (gradient, products): (&[f64], &[Product]),
    (starts, needs_proof): (&[Solution], bool),
    limits: &Limits,
) -> Minimum {
    problem.set_costs(&vec![0.0; gradient.len()]);
    let (program, journal) = (&Program::new(&problem, gradient, products.iter().copied()), &Journal::default());
    let context = Context { limits, journal, tolerance: DEFAULT_TOLERANCE, observer: None, spot_check: None };
    let mut search = Search::new(program, context, Window::ALL);
    let end = starts.iter().try_for_each(|start| search.add_slice_of(start).map(drop));
    let end = end.and_then(|()| search.run_for(Aim::Right, Window::ALL, (!needs_proof).then_some(Duration::ZERO)));
    let best = search.upper.cells().last().map(|(cell, _)| (cell.source[1].clone(), cell.piece.to[1]));
    let end = end.and_then(|_| if best.is_some() { Ok(()) } else { Err(Abort::Infeasible) });
    Minimum { best, end, stats: search.stats }
}

/// The kernel's oracle, with quadratic terms in its objective.
pub(crate) struct QuadraticOracle {
    linear: KernelOracle,
    products: Vec<Product>,
    /// The last optimum, whose slice the next search begins with.
    last: Option<Solution>,
}

impl QuadraticOracle {
    pub fn new(program: &Model) -> Self {
        Self { linear: KernelOracle::new(program), products: Vec::new(), last: None }
    }
}

impl Oracle for QuadraticOracle {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.linear.set_objective(costs)
    }

    fn set_products(&mut self, products: &[Product]) -> Result<(), OracleError> {
        self.products = products.into();
        Ok(())
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.linear.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.linear.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.linear.add_row(row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.linear.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        if self.products.is_empty() {
            return self.linear.solve(request);
        }
        let costs = &self.linear.program.costs;
        let Minimum { best, end, stats } =
            minimize(self.linear.problem(), (costs, &self.products), (self.last.as_slice(), true), &request.limits);
        let mut answer = Answer::new(match &end {
            Ok(()) => Verdict::Optimal,
            Err(Abort::Infeasible) => Verdict::Infeasible,
            Err(Abort::Unbounded(_)) => Verdict::UnboundedIfFeasible,
            Err(Abort::Stopped) => Verdict::Stopped,
            Err(_) => Verdict::Unsure,
        });
        (answer.nodes, answer.pivots) = (stats.nodes, stats.pivots);
        if let Some((solution, value)) = best.filter(|_| end.is_ok()) {
            (answer.values, answer.bound) = ((0..costs.len()).map(|column| solution.value(column)).collect(), value);
            self.last = Some(solution);
        }
        Ok(answer)
    }
}
