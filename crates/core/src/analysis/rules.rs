//! Holds a solution against the general constraints as they are stated, and not as they are reformulated.

use crate::front::Solution;
use crate::model::{Condition, GeneralConstraint, Model, Rule};

/// The first that it misses by more than this share of the values in it.
pub(super) fn violated<'a>(model: &'a Model, solution: &Solution, tolerance: f64) -> Option<&'a GeneralConstraint> {
    let value = |column: usize| solution.value(column);
    model.general_constraints.iter().find(|general| {
        let size = general.rule.variables().into_iter().map(|column| value(column).abs()).fold(1.0, f64::max);
        miss(&general.rule, value) > tolerance * size
    })
}

fn miss(rule: &Rule, value: impl Fn(usize) -> f64) -> f64 {
    let outside = |lower: f64, sum: f64, upper: f64| (lower - sum).max(sum - upper);
    let row_miss = |own: &Condition| {
        let largest = own.terms.iter().map(|term| term.1.abs()).fold(1.0, f64::max);
        outside(own.lower, own.terms.iter().map(|&(column, factor)| factor * value(column)).sum(), own.upper) / largest
    };
    let is_on = |own: &Condition| (value(own.switch) > 0.5) == own.value;
    let values = |columns: &[usize]| columns.iter().map(|&column| value(column)).collect::<Vec<f64>>();
    match *rule {
        Rule::Sos1(ref members) => outside_a_run(&values(members), 1),
        Rule::Sos2(ref members) => outside_a_run(&values(members), 2),
        Rule::SemiContinuous { variable, lower, upper } => {
            outside(lower, value(variable), upper).min(value(variable).abs())
        }
        Rule::Indicator(ref own) if is_on(own) => row_miss(own),
        Rule::OnlyIf(ref own) if !is_on(own) && row_miss(own) <= 0.0 => f64::INFINITY,
        Rule::Indicator(_) | Rule::OnlyIf(_) => 0.0,
        Rule::Max { result, ref operands, constant } => {
            (values(operands).into_iter().chain(constant).fold(f64::MIN, f64::max) - value(result)).abs()
        }
        Rule::Min { result, ref operands, constant } => {
            (values(operands).into_iter().chain(constant).fold(f64::MAX, f64::min) - value(result)).abs()
        }
        Rule::Abs { result, argument } => (value(argument).abs() - value(result)).abs(),
        Rule::Piecewise { result, argument, ref points } => distance((value(argument), value(result)), points),
    }
}

/// The sum of the magnitudes, but for the greatest that so many neighbours have.
fn outside_a_run(values: &[f64], width: usize) -> f64 {
    let size = |values: &[f64]| values.iter().map(|value| value.abs()).sum::<f64>();
    values.windows(width).map(size).reduce(f64::max).map_or(0.0, |greatest| size(values) - greatest)
}

fn distance((x, y): (f64, f64), points: &[(f64, f64)]) -> f64 {
    let to_piece = |(index, pair): (usize, &[(f64, f64)])| {
        let (run, rise) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        let least = if index == 0 && run > 0.0 { f64::MIN } else { 0.0 };
        let greatest = if index + 2 == points.len() && run > 0.0 { f64::MAX } else { 1.0 };
        let share = ((x - pair[0].0) * run + (y - pair[0].1) * rise) / (run * run + rise * rise);
        // A piece of no length has no share, and `max` then gives its start.
        let share = share.max(least).min(greatest);
        // A jump has only its ends.
        let share = if run == 0.0 { share.round() } else { share };
        (pair[0].0 + share * run - x).hypot(pair[0].1 + share * rise - y)
    };
    points.windows(2).enumerate().map(to_piece).fold(f64::INFINITY, f64::min)
}
