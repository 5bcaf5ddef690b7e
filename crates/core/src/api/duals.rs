//! The duals at a point of a front. They are those of the model's own rows, so nothing is presolved; the point's solution
//! gives the first basis.

use nondom_simplex::{Halt, Lp, Outcome};

use super::recompute::recompute;
use super::slices::with_integers_fixed;
use super::stored::solutions_in_terms_of;
use crate::analysis::Choice;
use crate::error::SolveError;
use crate::front::{DualSide, Duals, Front};
use crate::instance::Instance;
use crate::model::{Constraint, Model};
use crate::numerics::{DATA, OPTIMALITY, SAME, UNSEEN_RANGE, spread, tidy};
use crate::oracle::{Builtin, Limits};
use crate::reformulation::rows_of_cases;
use crate::settings::{Settings, objective_named};

/// The prices beside a vertex are read at most this share of each range away, and so much nearer at each further try.
const STEP: f64 = 1e-5;
const SHORTENINGS: [f64; 3] = [1.0, 1.0 / 32.0, 1.0 / 1024.0];

/// The duals of the best value of `objective`, with the other objectives capped at a choice and its integers fixed.
///
/// The model is the result's own. Each general constraint stays in the case that the choice has it in. Of the settings,
/// only those on how to run count.
pub fn duals(
    model: &Model,
    result: &Front,
    choice: &Choice,
    objective: &str,
    settings: &Settings,
) -> Result<Duals, SolveError> {
    model.validate()?;
    result.check_is_not_near_optimal()?;
    if let Some(name) = model.quadratic_part() {
        return Err(SolveError::Unsupported(format!("`{name}` has quadratic terms, and duals need a linear model")));
    }
    let limits = Limits::new(settings.time_limit, settings.interrupt.clone());
    let best = objective_named(&result.objectives, objective)?;
    let choice = recompute(model, result, choice, &Builtin, settings)?;
    let solution = solutions_in_terms_of(model, result, vec![choice.solution.clone()])?.remove(0);
    let mut slice = with_integers_fixed(model, &solution);
    slice.variables.iter_mut().for_each(|variable| variable.integer = false);
    slice.general_constraints.clear();
    slice.constraints.extend(rows_of_cases(model, &solution));
    let first_cap = slice.constraints.len();
    for (k, own) in model.objectives.iter().enumerate() {
        let terms: Vec<(usize, f64)> =
            own.terms.iter().map(|&(column, value)| (column, own.sense.sign() * value)).collect();
        let reached = terms.iter().map(|&(column, value)| value * solution.value(column)).sum();
        let cap = if k == best { f64::INFINITY } else { reached };
        slice.constraints.push(Constraint::new("", f64::NEG_INFINITY, if k == best { Vec::new() } else { terms }, cap));
    }

    let instance = Instance::new(&slice, result.feasibility_tolerance);
    let problem = instance.problem(best);
    let mut program = Capped { lp: Lp::new(&problem, limits.stop_check()), instance: &instance, first_cap, best };
    let found =
        program.lp.solve_near(&problem, &instance.dense(solution.nonzeros())).and_then(|outcome| match outcome {
            Outcome::Optimal => program.prices(steps_at_a_vertex(result, &choice, best).as_deref()),
            _ => Err(Halt::Numerical("the program of the point has no optimum")),
        });
    tracing::debug!(pivots = program.lp.pivots(), "solved for the duals");
    let (prices, side) = found.map_err(|halt| match halt {
        Halt::Stopped => SolveError::Stopped(format!("{} before the duals were found", limits.cause())),
        halt => SolveError::Backend(format!("the duals were not found: {halt}")),
    })?;

    let mut reduced_costs = vec![0.0; model.variables.len()];
    model.objectives[best].terms.iter().for_each(|&(column, value)| reduced_costs[column] += value);
    let mut sizes: Vec<f64> = reduced_costs.iter().map(|cost| cost.abs()).collect();
    for (row, dual) in slice.constraints.iter().zip(&prices.duals) {
        for &(column, value) in &row.terms {
            reduced_costs[column] -= dual * value;
            sizes[column] += (dual * value).abs();
        }
    }
    let cleaned = |(cost, size): (f64, f64)| if cost.abs() <= DATA * size { 0.0 } else { tidy(cost) };
    let caps = model.objectives.iter().zip(&prices.duals[first_cap..]).map(|(own, dual)| own.sense.sign() * dual + 0.0);
    Ok(Duals {
        objective: best,
        rows: prices.duals[..model.constraints.len()].into(),
        caps: caps.collect(),
        reduced_costs: reduced_costs.into_iter().zip(sizes).map(cleaned).collect(),
        side,
    })
}

/// How far each cap is moved to look beside the choice. `None` inside a segment, where both sides are alike.
fn steps_at_a_vertex(result: &Front, choice: &Choice, best: usize) -> Option<Vec<f64>> {
    let ranges: Vec<f64> = (0..choice.z.len())
        .map(|k| {
            Some(spread(result.values_in(k)))
                .filter(|&range| range > 0.0)
                .unwrap_or(UNSEEN_RANGE * choice.z[k].abs().max(1.0))
        })
        .collect();
    let distances = |k: usize| result.values_in(k).map(move |value| (value - choice.z[k]).abs());
    let is_inside = result.pieces.get(choice.piece).is_some_and(|piece| {
        let sides = piece.vertices.iter().map(|vertex| (vertex.z[0] - choice.z[0]) / ranges[0]);
        choice.z.len() == 2
            && piece.proven
            && sides.clone().any(|own| own > SAME)
            && sides.clone().any(|own| own < -SAME)
    });
    let step = |k: usize| {
        let to_next_vertex = distances(k).filter(|&distance| distance > DATA * ranges[k]).fold(f64::MAX, f64::min);
        if k == best { 0.0 } else { (STEP * ranges[k]).min(to_next_vertex / 2.0) }
    };
    (!is_inside).then(|| (0..choice.z.len()).map(step).collect())
}

/// An optimum with a dual for each row, in the model's units.
struct Prices {
    value: f64,
    duals: Vec<f64>,
}

/// The program, with a row for each objective at its end.
struct Capped<'a> {
    lp: Lp,
    instance: &'a Instance,
    first_cap: usize,
    best: usize,
}

impl Capped<'_> {
    fn read(&self) -> Prices {
        let factor = self.instance.objectives[self.best].factor;
        let duals = (0..self.instance.program.constraints.len()).map(|row| tidy(factor * self.lp.dual(row)) + 0.0);
        Prices { value: factor * self.lp.objective(), duals: duals.collect() }
    }

    /// The change in the optimum that some prices give for these rises in the caps.
    fn change(&self, prices: &Prices, rises: &[f64]) -> f64 {
        crate::numerics::dot(&prices.duals[self.first_cap..], rises)
    }

    /// After the solve at the point itself.
    fn prices(&mut self, steps: Option<&[f64]>) -> Result<(Prices, Option<DualSide>), Halt> {
        let here = self.read();
        let Some(steps) = steps else { return Ok((here, None)) };
        let looser = self.beside(&here, steps, 1.0)?;
        Ok(match (self.beside(&here, steps, -1.0)?, looser) {
            (Some(tighter), Some(looser)) => {
                let [a, b] = [&tighter, &looser].map(|own| self.change(own, steps));
                (tighter, ((a - b).abs() > DATA * a.abs()).then_some(DualSide::Tighter))
            }
            (Some(tighter), None) => (tighter, Some(DualSide::Tighter)),
            (None, Some(looser)) => (looser, Some(DualSide::Looser)),
            (None, None) => (here, None),
        })
    }

    /// Prices that hold from the point to where the caps have moved by a share of the steps, in the direction of `sign`.
    fn beside(&mut self, here: &Prices, steps: &[f64], sign: f64) -> Result<Option<Prices>, Halt> {
        for shortening in SHORTENINGS {
            let rises: Vec<f64> = steps.iter().map(|step| sign * shortening * step).collect();
            for (row, rise) in (self.first_cap..).zip(&rises) {
                self.lp.set_row_bounds(row, f64::NEG_INFINITY, self.instance.program.constraints[row].upper + rise);
            }
            // Where rounded data let a row give way, a shorter step would pass for one that can be taken.
            if self.lp.solve()? != Outcome::Optimal {
                return Ok(None);
            }
            let there = self.read();
            let expected = self.change(&there, &rises);
            let noise = 10.0 * OPTIMALITY * expected.abs() + 100.0 * crate::numerics::ROUNDING * here.value.abs();
            if (there.value - here.value - expected).abs() <= noise {
                return Ok(Some(there));
            }
        }
        Ok(None)
    }
}
