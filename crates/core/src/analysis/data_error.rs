//! What the last digits of the data can add to each objective. On a front that is one point, or nearly, it is more than
//! the tolerance.

use crate::model::{Model, Objective, Rule, Variable};
use crate::numerics::{DATA, OPTIMALITY, ROUNDING, SUM_ERROR};
use crate::result::{Front, Solution};

/// An error is followed through so many rows: to a variable, and from there to a total.
const LONGEST_CHAIN: usize = 2;

/// No variable is taken to move by more than this many times the feasibility tolerance.
const MOST_PLAY: f64 = 10.0;

/// For each objective, at the end of the result where it is less.
pub(crate) fn error_in_solutions(model: &Model, result: &Front) -> Vec<f64> {
    let ends = result.solutions.first().into_iter().chain(result.solutions.last());
    let ends: Vec<_> = ends.map(|end| (end, play_in_rows(model, end, result.feasibility_tolerance))).collect();
    let least = |objective: &Objective| {
        let errors = ends.iter().map(|(solution, play)| {
            let largest_play = objective.terms.iter().map(|term| term.1.abs() * play[term.0]).fold(0.0, f64::max);
            error_in_values(model, objective, solution).max(largest_play)
        });
        errors.reduce(f64::min).unwrap_or(0.0)
    };
    model.objectives.iter().map(least).collect()
}

/// From the last digits of each value, and of the largest.
fn error_in_values(model: &Model, objective: &Objective, solution: &Solution) -> f64 {
    let is_continuous = |column: usize| can_move(&model.variables[column]);
    let largest =
        solution.nonzeros().filter(|pair| is_continuous(pair.0)).fold(0.0, |most, pair| pair.1.abs().max(most));
    let terms = objective.terms.iter().filter(|term| is_continuous(term.0) && solution.value(term.0) != 0.0);
    let error = |size: f64| (SUM_ERROR * largest).min(OPTIMALITY * size).max(10.0 * DATA * size.min(1.0));
    terms.map(|term| term.1.abs() * error(solution.value(term.0).abs())).sum()
}

/// How far the rounding of the tight rows lets each variable move. A small coefficient beside large terms magnifies it.
fn play_in_rows(model: &Model, solution: &Solution, tolerance: f64) -> Vec<f64> {
    let mut values = vec![0.0; model.variables.len()];
    solution.nonzeros().for_each(|(column, value)| values[column] = value);
    let conditions = model.general_constraints.iter().filter_map(|general| match &general.rule {
        Rule::Indicator(own) => Some((own.lower, &own.terms, own.upper)),
        _ => None,
    });
    let rows = model.constraints.iter().map(|row| (row.lower, &row.terms, row.upper)).chain(conditions);
    let tight = rows.filter_map(|(lower, terms, upper)| {
        let parts = terms.iter().map(|&(column, value)| value * values[column]);
        let (activity, size): (f64, f64) = (parts.clone().sum(), parts.map(f64::abs).sum());
        ((activity - lower).min(upper - activity) <= tolerance).then_some((terms, ROUNDING * size))
    });
    let tight: Vec<_> = tight.collect();

    let mut play = vec![0.0; values.len()];
    for _ in 0..LONGEST_CHAIN {
        let before = play.clone();
        for &(terms, rounding) in &tight {
            let error = rounding + terms.iter().map(|term| term.1.abs() * before[term.0]).sum::<f64>();
            for &(column, value) in terms.iter().filter(|term| term.1 != 0.0 && can_move(&model.variables[term.0])) {
                play[column] = f64::max(play[column], (error / value.abs()).min(MOST_PLAY * tolerance));
            }
        }
    }
    // A penalty that is not paid, or only just, must not excuse a missing point.
    play.iter().zip(values).map(|(play, value)| play.min(tolerance * value.abs())).collect()
}

fn can_move(variable: &Variable) -> bool {
    !variable.integer && variable.lower < variable.upper
}
