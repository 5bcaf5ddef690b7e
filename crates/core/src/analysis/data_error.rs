//! What the last digits of the data can add to each objective. On a front that is one point, or nearly, it is more than
//! the tolerance.

use crate::front::{Front, Solution};
use crate::model::{Model, Objective, Rule, Variable};
use crate::numerics::{DATA, OPTIMALITY, ROUNDING, SUM_ERROR};

/// An error is followed through so many rows: to a variable, and from there to a total.
const LONGEST_CHAIN: usize = 2;

/// No variable is taken to move by more than this many times the feasibility tolerance.
const MOST_PLAY: f64 = 10.0;

/// Rows with a big M are looked at in so many solutions.
const SAMPLE: usize = 16;

/// A cost this many times the least is a penalty.
const ORDINARY_RATIO: f64 = 100.0;

/// For each objective, at the end of the result where it is less: the other may be at a penalty or a loose bound.
/// What a big M adds is small everywhere, and counts wherever it is.
pub(crate) fn error_in_solutions(model: &Model, result: &Front) -> Vec<f64> {
    let ends: Vec<&Solution> = result.solutions.first().into_iter().chain(result.solutions.last()).collect();
    let play = |solution, rounding| play_in_rows(model, solution, rounding, result.feasibility_tolerance);
    let of_all_terms: Vec<_> = ends.iter().map(|&end| play(end, |_| ROUNDING)).collect();
    let sample = result.solutions.iter().step_by(result.solutions.len().div_ceil(SAMPLE).max(1));
    let sample = sample.filter(|_| !result.integers.is_empty());
    let of_big_ms: Vec<_> = sample.map(|own| play(own, |term| if term.integer { SUM_ERROR } else { 0.0 })).collect();
    let error = |objective: &Objective| {
        let costs = objective.terms.iter().map(|term| (term.0, term.1.abs())).filter(|term| term.1 > 0.0);
        let moved = |play: &[f64], dearest: f64| {
            costs.clone().map(|(column, cost)| cost.min(dearest) * play[column]).fold(0.0, f64::max)
        };
        let at_ends = ends.iter().zip(&of_all_terms);
        let at_ends = at_ends.map(|(end, play)| error_in_values(model, objective, end).max(moved(play, f64::INFINITY)));
        let ordinary = ORDINARY_RATIO * costs.clone().map(|term| term.1).fold(f64::INFINITY, f64::min);
        of_big_ms.iter().map(|play| moved(play, ordinary)).fold(at_ends.reduce(f64::min).unwrap_or(0.0), f64::max)
    };
    model.objectives.iter().map(error).collect()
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
fn play_in_rows(model: &Model, solution: &Solution, rounding: fn(&Variable) -> f64, tolerance: f64) -> Vec<f64> {
    let mut values = vec![0.0; model.variables.len()];
    solution.nonzeros().for_each(|(column, value)| values[column] = value);
    let conditions = model.general_constraints.iter().filter_map(|general| match &general.rule {
        Rule::Indicator(own) => Some((own.lower, &own.terms, own.upper)),
        _ => None,
    });
    let rows = model.constraints.iter().map(|row| (row.lower, &row.terms, row.upper)).chain(conditions);
    let tight = rows.filter_map(|(lower, terms, upper)| {
        let activity: f64 = terms.iter().map(|&(column, value)| value * values[column]).sum();
        let errors = terms.iter().map(|&(j, value)| rounding(&model.variables[j]) * (value * values[j]).abs());
        ((activity - lower).min(upper - activity) <= tolerance).then(|| (terms, errors.sum::<f64>()))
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
