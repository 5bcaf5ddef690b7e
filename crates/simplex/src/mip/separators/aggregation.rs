//! Sums of a few rows, in which the continuous columns that are far from their bounds cancel. Each sum is tried for a
//! rounding, a flow cover and, if it is one row, a knapsack cover.

use super::flow_cover::flow_cover;
use super::knapsack::Knapsack;
use super::knapsack_cover::knapsack_cover;
use super::mir::round_knapsack;
use super::round::Round;
use super::sum::Term;
use crate::options::Technique;

const MOST_ROWS: usize = 8;

/// A sum with more terms gives a cut that would slow every pivot.
pub(super) const MOST_TERMS: usize = 600;

/// A row's weight is within this factor of the first row's, in the units of the linear program.
const LARGEST_WEIGHT: f64 = 1e4;

/// A column that is closer than this to a bound, in its unit, is at that bound.
pub(super) const AT_BOUND: f64 = 1e-6;

pub(super) fn aggregate_from(round: &mut Round<'_>, start: usize) {
    let relaxed = round.relaxed;
    let [lower, upper] = relaxed.nearest[relaxed.columns + start].map(|bound| bound.distance);
    let is_equality = relaxed.rows[start].lower == relaxed.rows[start].upper;
    begin_sum(round, start);
    for count in 1..=MOST_ROWS {
        let signs: &[f64] = match count == 1 && !is_equality {
            true if upper <= lower => &[1.0],
            true => &[-1.0],
            false => &[1.0, -1.0],
        };
        let mut has_cut = false;
        for &sign in signs {
            has_cut |= cut_from_sum(round, sign, count == 1);
        }
        let loss = |term: Term| term.coefficient.abs() * relaxed.distance(term.variable);
        if has_cut || !cancel_a_column(round, loss, false) {
            return;
        }
    }
}

fn cut_from_sum(round: &mut Round<'_>, sign: f64, is_one_row: bool) -> bool {
    let relaxed = round.relaxed;
    let mut has_cut = false;
    if is_one_row && round.uses(Technique::KnapsackCovers) {
        has_cut |= knapsack_cover(round, sign);
    }
    if round.uses(Technique::MirCuts) {
        round.work += 4 * round.sum.len() as u64;
        has_cut |= round.knapsack.load(relaxed, &round.sum, sign, |term| Knapsack::nearest_bound(relaxed, term))
            && round_knapsack(round, Technique::MirCuts);
    }
    if round.uses(Technique::FlowCovers) {
        has_cut |= flow_cover(round, sign);
    }
    has_cut
}

pub(super) fn begin_sum(round: &mut Round<'_>, row: usize) {
    round.sum.clear();
    round.summed_rows.clear();
    add_to_sum(round, row, 1.0 / round.relaxed.units[round.relaxed.columns + row]);
}

fn add_to_sum(round: &mut Round<'_>, row: usize, weight: f64) {
    round.relaxed.add_row(&mut round.sum, row, weight);
    round.summed_rows.push(row);
    round.work += round.relaxed.rows[row].terms.len() as u64;
}

/// Adds a row that cancels the continuous column with the largest `loss`, which is what that takes from a cut's
/// violation. Returns whether there was one.
pub(super) fn cancel_a_column(round: &mut Round<'_>, loss: impl Fn(Term) -> f64, needs_equality: bool) -> bool {
    let relaxed = round.relaxed;
    let mut best = (None, 0.0);
    round.work += round.sum.len() as u64;
    for term in round.sum.terms().filter(|term| term.variable < relaxed.columns && !relaxed.is_integer(term.variable)) {
        // A little chance lets each round take other paths.
        let loss = loss(term).min(f64::MAX / 4.0);
        let score = loss * (1.0 + 0.5 * round.random.f64());
        if score <= best.1 || loss <= AT_BOUND * term.coefficient.abs() * relaxed.units[term.variable] {
            continue;
        }
        let mut least = f64::INFINITY;
        let rows = relaxed.structure.by_column.line(term.variable);
        round.work += rows.len() as u64;
        for &(row, value) in rows {
            if !can_add(round, row) {
                continue;
            }
            let (activity, weight) = (relaxed.columns + row, -term.coefficient / value);
            let own_loss = weight.abs() * relaxed.distance(activity);
            let is_equality = relaxed.rows[row].lower == relaxed.rows[row].upper;
            let is_fit = (1.0 / LARGEST_WEIGHT..LARGEST_WEIGHT).contains(&(weight.abs() * relaxed.units[activity]));
            let length = relaxed.rows[row].terms.len() as f64 * (1.0 + round.random.f64());
            let cost = own_loss / loss + if is_equality { 1e-4 } else { 4e-4 } * length;
            if is_fit && own_loss < loss && cost < least && (is_equality || !needs_equality) {
                least = cost;
                best = (Some((row, weight)), score);
            }
        }
    }
    best.0.inspect(|&(row, weight)| add_to_sum(round, row, weight)).is_some()
}

fn can_add(round: &Round<'_>, row: usize) -> bool {
    let relaxed = round.relaxed;
    !relaxed.structure.variable_bounds.is_row(row)
        && relaxed.is_lasting(row)
        && round.sum.len() + relaxed.rows[row].terms.len() <= MOST_TERMS
        && !round.summed_rows.contains(&row)
}
