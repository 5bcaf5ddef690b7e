//! Cutting planes. Every cut holds for all integer solutions, whatever the costs and the parameter.
//!
//! So none rests on the parametric row, on a row whose bounds may move, or on the bounds of a node.

mod aggregation;
mod cliques;
mod cut;
mod dicut;
mod draft;
mod flow_cover;
mod gomory;
mod implied_bounds;
mod knapsack;
mod knapsack_cover;
mod mir;
mod path;
mod pool;
mod relaxed;
mod round;
mod row_sums;
mod sum;
mod zero_half;

pub(super) use cut::Cut;
pub(super) use pool::Pool;

use super::presolve::Structure;
use crate::lp::Lp;
use crate::options::Techniques;
use crate::problem::Row;
use relaxed::Relaxed;
use round::{Round, Separator};

/// Every separator, in the order in which a round runs them.
const SEPARATORS: &[&dyn Separator] = &[
    &implied_bounds::ImpliedBounds,
    &cliques::Cliques,
    &dicut::Dicuts,
    &zero_half::ZeroHalf,
    &row_sums::RowSums,
    &gomory::Gomory,
];

/// The effort of a unit of work here, which is about one term taken through one step.
const TERM: f64 = 10.0;

/// Cuts of these kinds for the solution of `lp`, whose rows are `rows`, and the effort that they took.
pub(super) fn separate(
    structure: &Structure,
    rows: Vec<&Row>,
    lp: &mut Lp,
    (kinds, effort): (Techniques, f64),
    random: &mut fastrand::Rng,
) -> (Vec<Cut>, f64) {
    let relaxed = Relaxed::new(structure, rows, lp);
    let mut round = Round::new(&relaxed, kinds, random);
    let shares: u64 = SEPARATORS.iter().map(|separator| separator.shares()).sum();
    let share = (effort / TERM / shares as f64) as u64;
    for separator in SEPARATORS {
        if separator.is_assured() {
            round.most_work = round.most_work.max(round.work);
        }
        round.most_work += separator.shares() * share;
        if !kinds.is_disjoint(separator.techniques()) {
            separator.separate(&mut round, lp);
        }
    }
    (round.cuts, TERM * round.work as f64)
}
