//! Integers that can rise together without end, and change no row and no objective. Every solution then has endless copies,
//! and branching never runs out of them.
//!
//! One copy is enough. So one integer of such a *cycle* keeps the values of one turn, and the others lose their bounds.
//! Afterwards, whole turns bring all back within those.

use nondom_simplex::{Lp, Outcome, Problem};

use super::Reducer;
use crate::oracle::Limits;
use crate::presolve::postsolve::{Member, Step};
use crate::presolve::report::Reduction;

/// A turn moves its first integer by at most this, and any other by at most the second number.
const LONGEST_TURN: u32 = 10_000;
const LARGEST_STEP: f64 = 1e6;

/// Each try is a linear program, so it gives up after so many in a row that find nothing.
const MOST_FAILURES: usize = 20;

impl Reducer<'_> {
    pub(super) fn break_cycles(&mut self, limits: &Limits) {
        let columns = self.endless_integers();
        if columns.len() < 2 {
            return;
        }
        let mut lp = Lp::new(&self.directions(&columns), limits.stop_check());
        let mut failures = 0;
        for (first, &column) in columns.iter().enumerate() {
            let (least, greatest) = self.directions_of(column);
            let sign = if greatest > 0.0 { 1.0 } else { -1.0 };
            lp.set_column_bounds(first, sign, sign);
            let direction = (lp.solve() == Ok(Outcome::Optimal)).then(|| (0..columns.len()).map(|own| lp.value(own)));
            let turn = direction.and_then(|steps| whole_turn(columns.iter().copied().zip(steps).collect()));
            if let Some(turn) = turn.filter(|turn| self.changes_nothing(turn)) {
                self.keep_one_turn(column, &turn);
                for (place, &own) in columns.iter().enumerate() {
                    let (least, greatest) = self.directions_of(own);
                    lp.set_column_bounds(place, least, greatest);
                }
                // A column that is now free has no direction to be dear in.
                lp.set_costs(&columns.iter().map(|&own| self.cost_of_direction(own)).collect::<Vec<f64>>());
                failures = 0;
            } else {
                lp.set_column_bounds(first, least, greatest);
                failures += 1;
            }
            if failures == MOST_FAILURES || limits.are_reached() {
                return;
            }
        }
    }

    /// The integers that lack a bound, less those that some row or objective has no other to offset.
    fn endless_integers(&self) -> Vec<usize> {
        let count = self.model.variables.len();
        let mut is_endless: Vec<bool> =
            (0..count).map(|column| self.is_integer(column) && self.directions_of(column) != (0.0, 0.0)).collect();
        if is_endless.contains(&true) {
            for terms in self.sums() {
                let own: Vec<(usize, f64)> = terms.into_iter().filter(|term| is_endless[term.0]).collect();
                let can_add = |sign: f64| {
                    let most = |&(column, value): &(usize, f64)| {
                        let (least, greatest) = self.directions_of(column);
                        (sign * value * least).max(sign * value * greatest)
                    };
                    own.iter().map(most).any(|most| most > 0.0)
                };
                if own.len() == 1 || !can_add(1.0) || !can_add(-1.0) {
                    own.iter().for_each(|term| is_endless[term.0] = false);
                }
            }
        }
        (0..count).filter(|&column| is_endless[column]).collect()
    }

    /// The terms of each row and each objective.
    fn sums(&self) -> impl Iterator<Item = Vec<(usize, f64)>> {
        let objectives =
            self.costs.iter().map(|costs| costs.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect());
        self.model.constraints.iter().map(|row| row.terms.clone()).chain(objectives)
    }

    /// How far a column can go on for ever, down and up.
    fn directions_of(&self, column: usize) -> (f64, f64) {
        let (lower, upper) = self.bounds(column);
        let endless = |bound: f64| if bound.is_infinite() { bound } else { 0.0 };
        (endless(lower), endless(upper))
    }

    fn cost_of_direction(&self, column: usize) -> f64 {
        let (least, greatest) = self.directions_of(column);
        f64::from(greatest > 0.0) - f64::from(least < 0.0)
    }

    /// Its solutions are the directions that change no sum, and the short ones cost least.
    fn directions(&self, columns: &[usize]) -> Problem {
        let mut problem = Problem::default();
        for &column in columns {
            let (least, greatest) = self.directions_of(column);
            problem.add_column(least, greatest, self.cost_of_direction(column), false);
        }
        for terms in self.sums() {
            let place = |(column, value): (usize, f64)| Some((columns.binary_search(&column).ok()?, value));
            let own: Vec<(usize, f64)> = terms.into_iter().filter_map(place).collect();
            if !own.is_empty() {
                problem.add_row(0.0, &own, 0.0);
            }
        }
        problem
    }

    /// By the numbers as they stand, so that no tolerance of the linear program decides.
    fn changes_nothing(&self, turn: &[(usize, f64)]) -> bool {
        let step_of = |column: usize| turn.binary_search_by_key(&column, |own| own.0).map_or(0.0, |at| turn[at].1);
        let is_open = |&(column, step): &(usize, f64)| {
            let (least, greatest) = self.directions_of(column);
            (least..=greatest).contains(&step)
        };
        let is_kept = |terms: Vec<(usize, f64)>| {
            let changes = terms.iter().map(|&(column, value)| value * step_of(column));
            changes.clone().sum::<f64>().abs() <= 2.0 * f64::EPSILON * changes.map(f64::abs).sum::<f64>()
        };
        turn.iter().all(is_open) && self.sums().all(is_kept)
    }

    fn keep_one_turn(&mut self, first: usize, turn: &[(usize, f64)]) {
        let member = |&(column, step): &(usize, f64)| {
            let (lower, upper) = self.bounds(column);
            Member { column, step, bound: if step > 0.0 { lower } else { upper } }
        };
        let mut members: Vec<Member> = turn.iter().map(member).collect();
        members.sort_by_key(|member| member.column != first);
        members.iter().for_each(|member| self.set_bounds(member.column, f64::NEG_INFINITY, f64::INFINITY));
        self.set_bounds(first, 0.0, members[0].step.abs() - 1.0);
        self.steps.push(Step::Cycle(members));
        self.report.count(Reduction::IntegerCycle);
    }
}

/// The least multiple of a direction whose steps are all whole, without the columns that stay.
fn whole_turn(direction: Vec<(usize, f64)>) -> Option<Vec<(usize, f64)>> {
    let is_whole = |times: &f64| direction.iter().all(|own| (times * own.1 - (times * own.1).round()).abs() < 1e-7);
    let times = (1..=LONGEST_TURN).map(f64::from).find(is_whole)?;
    let steps = direction.iter().map(|&(column, step)| (column, (times * step).round())).filter(|own| own.1 != 0.0);
    Some(steps.collect::<Vec<_>>()).filter(|turn| turn.iter().all(|own| own.1.abs() <= LARGEST_STEP))
}
