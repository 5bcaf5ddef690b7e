//! Weighted sums of a model with quadratic terms, with every answer checked.

use std::sync::Arc;
use std::time::Instant;

use nondom_simplex::{Lp, Outcome};

use super::{Scale, WeightedSums};
use crate::engine::solver::Query;
use crate::engine::{Abort, Run};
use crate::instance::{Point, Strictness};
use crate::methods::quadratic::QuadraticOracle;
use crate::model::{Constraint, Product, merged_products};
use crate::numerics::{CURVED, dot};
use crate::oracle::{Answer, Bounds, Oracle, OracleError, Request, Verdict};

pub(super) struct QuadraticSums<'a> {
    run: &'a Run<'a>,
    oracle: Box<dyn Oracle>,
}

impl<'a> QuadraticSums<'a> {
    pub fn new(run: &'a Run<'a>) -> Result<Self, OracleError> {
        let mut program = run.program.clone();
        program.constraints.extend_from_slice(&run.instance.quadratic_rows);
        let oracle = run.backend.load(&program, run.solver_options)?;
        let is_kernel = run.backend.capabilities().is_kernel;
        Ok(Self { run, oracle: if is_kernel { Box::new(QuadraticOracle::new(&program)) } else { oracle } })
    }

    /// Finds the ideal point and the ranges.
    pub fn scale(&mut self) -> Result<Scale, Abort> {
        let run = self.run;
        let count = self.run.instance.objectives.len();
        let (any, _) = self.minimize(&vec![0.0; count], None)?;
        (0..count).try_for_each(|objective| check_linear_rays(run, objective, &any))?;
        let optimum = |objective: usize| self.minimize(&Query::only(objective, count).weights, Some(&any));
        let optima = (0..count).map(optimum).collect::<Result<_, _>>()?;
        let mut scale = Scale::new(run, self, optima)?;
        if !run.instance.continuous.is_empty() {
            scale.refutation = scale.refutation.max(100.0 * CURVED);
        }
        Ok(scale)
    }

    /// Loads a weighted sum, and returns the factor by which it is scaled.
    fn pose(&mut self, weights: &[f64]) -> Result<f64, OracleError> {
        let factor = 1.0 / weights.iter().copied().filter(|&weight| weight > 0.0).reduce(f64::max).unwrap_or(1.0);
        let mut costs = vec![0.0; self.run.program.variables.len()];
        let mut products = Vec::<Product>::new();
        for (objective, weight) in self.run.instance.objectives.iter().zip(weights) {
            objective.terms.iter().for_each(|&(column, value)| costs[column] += factor * weight * value);
            products.extend(objective.products.iter().map(|&(a, b, value)| (a, b, factor * weight * value)));
        }
        self.oracle.set_objective(&costs)?;
        self.oracle.set_products(&merged_products(&products))?;
        Ok(factor)
    }

    fn solve(&mut self, cautious: bool) -> Result<Answer, Abort> {
        if self.run.limits.are_reached() {
            return Err(Abort::Stopped);
        }
        let started = Instant::now();
        let answer = self.oracle.solve(&Request { cautious, limits: self.run.limits.clone(), ..Request::default() })?;
        self.run.stats.lock().count_solve(self.run.instance.integers.is_empty(), started.elapsed().as_secs_f64());
        if answer.verdict == Verdict::Stopped { Err(Abort::Stopped) } else { Ok(answer) }
    }

    /// The point of an optimum, if it meets the model. If rounding its integers spoils it, their slice is solved.
    fn point_of(&mut self, answer: &Answer) -> Result<Option<Arc<Point>>, Abort> {
        let point = self.checked(answer);
        let instance = self.run.instance;
        if point.is_some() || instance.integers.is_empty() || answer.values.len() != self.run.program.variables.len() {
            return Ok(point);
        }
        let variables = &self.run.program.variables;
        let whole =
            |&index: &usize| Bounds { index, lower: answer.values[index].round(), upper: answer.values[index].round() };
        let stated = |&index: &usize| Bounds { index, lower: variables[index].lower, upper: variables[index].upper };
        self.oracle.set_column_bounds(&Vec::from_iter(instance.integers.iter().map(whole)))?;
        let fixed = self.solve(true)?;
        self.oracle.set_column_bounds(&Vec::from_iter(instance.integers.iter().map(stated)))?;
        Ok(self.checked(&fixed))
    }

    fn checked(&self, answer: &Answer) -> Option<Arc<Point>> {
        let instance = self.run.instance;
        let values = &answer.values;
        let is_usable =
            values.len() == instance.program.variables.len() && values.iter().all(|value| value.is_finite());
        (answer.verdict == Verdict::Optimal && is_usable).then_some(())?;
        let point = Point::rounded(instance, values, Strictness::Sound)?;
        let values = instance.dense(point.nonzeros());
        instance.quadratic_rows.iter().all(|row| meets(row, &values, &instance.program.variables)).then_some(point)
    }
}

/// Ends the run if an objective falls without limit from a solution, with all its quadratic parts held still.
/// An interior point method reports that only as numerical trouble.
fn check_linear_rays(run: &Run<'_>, objective: usize, start: &Point) -> Result<(), Abort> {
    let instance = run.instance;
    if instance.is_boxed(objective) {
        return Ok(());
    }
    let mut lp = Lp::new(&instance.problem(objective), run.limits.stop_check());
    let in_rows = instance.quadratic_rows.iter().flat_map(|row| row.terms.iter().map(|term| term.0));
    let products =
        instance.quadratic_rows.iter().flat_map(|row| &row.products).chain(&instance.objectives[objective].products);
    for column in in_rows.chain(products.flat_map(|&(a, b, _)| [a, b])) {
        lp.set_column_bounds(column, start.solution.value(column), start.solution.value(column));
    }
    if lp.solve()? == Outcome::Unbounded { Err(Abort::Unbounded(objective)) } else { Ok(()) }
}

/// Whether values meet a quadratic row as closely as a result must.
pub(crate) fn meets(row: &Constraint, values: &[f64], variables: &[crate::model::Variable]) -> bool {
    let linear = row.terms.iter().map(|&(j, value)| (value, values[j], variables[j].integer));
    let quadratic = row
        .products
        .iter()
        .map(|&(a, b, value)| (value, values[a] * values[b], variables[a].integer && variables[b].integer));
    let mut sum = 0.0;
    let mut slack = 0.0;
    for (coefficient, value, is_whole) in linear.chain(quadratic) {
        sum += coefficient * value;
        slack +=
            coefficient.abs() * if is_whole { 4.0 * f64::EPSILON * value.abs() } else { CURVED * (1.0 + value.abs()) };
    }
    (row.lower - slack..=row.upper + slack).contains(&sum)
}

impl WeightedSums for QuadraticSums<'_> {
    fn minimize(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<(Arc<Point>, f64), Abort> {
        let factor = self.pose(weights)?;
        let mut verdict = Verdict::Unsure;
        for cautious in [false, true] {
            let answer = self.solve(cautious)?;
            verdict = answer.verdict;
            let Some(point) = self.point_of(&answer)? else { continue };
            let value = dot(weights, &point.z);
            let bound = answer.bound / factor;
            let sizes = self.run.instance.objectives.iter().zip(weights).zip(&point.z);
            let slack = 10.0
                * CURVED
                * sizes
                    .map(|((objective, weight), z)| weight * (1.0 + z.abs() + point.magnitude(&objective.costs)))
                    .sum::<f64>();
            if (value - bound).abs() <= slack + CURVED
                && known.is_none_or(|known| value <= dot(weights, &known.z) + slack)
            {
                // With only integers the value is exact, and the bound merely a solver's rounding of it.
                return Ok((point, if self.run.instance.continuous.is_empty() { value } else { bound.min(value) }));
            }
        }
        let mut objectives = weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0);
        Err(match (verdict, objectives.next(), objectives.next()) {
            (Verdict::Infeasible | Verdict::UnboundedIfFeasible, None, _) => Abort::Infeasible,
            (Verdict::UnboundedIfFeasible, Some((objective, _)), None) => Abort::Unbounded(objective),
            _ => Abort::failed(format!(
                "{} gave no sound answer to a quadratic program, even with its safest settings; \
                 bounds on every variable and coefficients of similar size may help",
                self.run.backend.name()
            )),
        })
    }
}
