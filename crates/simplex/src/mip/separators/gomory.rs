//! Gomory's mixed-integer cuts, as roundings of the tableau's rows.
//!
//! Only the weights of the rows come from the basis. The sum is made again from the rows themselves, so an error in
//! a weight makes a cut weaker and never wrong.
//!
//! Reference: W. Cook, S. Dash, R. Fukasawa and M. Goycoolea, "Numerically safe Gomory mixed-integer cuts", INFORMS
//! Journal on Computing 21(4), 641–649, 2009.

use super::aggregation::MOST_TERMS;
use super::knapsack::Knapsack;
use super::mir::round_knapsack;
use super::round::{Round, Separator};
use crate::lp::Lp;
use crate::options::{Technique, Techniques};

const MOST_ROWS: usize = 100;

/// Weights that differ by more, in the units of the linear program, come from a basis that is nearly singular.
const LARGEST_SPREAD: f64 = 1e6;

pub(super) struct Gomory;

impl Separator for Gomory {
    fn techniques(&self) -> Techniques {
        Technique::GomoryCuts.into()
    }

    fn shares(&self) -> u64 {
        1
    }

    fn is_assured(&self) -> bool {
        true
    }

    fn separate(&self, round: &mut Round<'_>, lp: &mut Lp) {
        let relaxed = round.relaxed;
        let mut columns: Vec<usize> = (0..relaxed.columns).filter(|&column| relaxed.is_fractional(column)).collect();
        // Short rows with a large fraction give the deepest cuts.
        let promise = |column: usize| {
            let fraction = relaxed.values[column] - relaxed.values[column].floor();
            fraction * (1.0 - fraction) / lp.state.weight[lp.variable(column)]
        };
        columns.sort_by(|&a, &b| promise(b).total_cmp(&promise(a)));
        let mut weights = Vec::new();
        for column in columns.into_iter().take(MOST_ROWS) {
            if round.is_spent() || !lp.state.basis.is_basic(lp.variable(column)) {
                continue;
            }
            lp.tableau_weights(lp.variable(column), &mut weights);
            round.work += relaxed.values.len() as u64;
            let sizes = weights.iter().map(|&(row, weight)| weight.abs() * relaxed.units[relaxed.columns + row]);
            let (least, greatest) = sizes.fold((f64::MAX, 0.0), |ends, size| (size.min(ends.0), size.max(ends.1)));
            if greatest > LARGEST_SPREAD * least || !weights.iter().all(|&(row, _)| relaxed.is_lasting(row)) {
                continue;
            }
            round.sum.clear();
            for &(row, weight) in &weights {
                relaxed.add_row(&mut round.sum, row, weight);
                round.work += relaxed.rows[row].terms.len() as u64;
            }
            if round.sum.terms().count() > 2 * MOST_TERMS {
                continue;
            }
            for sign in [1.0, -1.0] {
                round.work += 4 * round.sum.len() as u64;
                if round.knapsack.load(relaxed, &round.sum, sign, |term| Knapsack::nearest_bound(relaxed, term)) {
                    round_knapsack(round, Technique::GomoryCuts);
                }
            }
        }
    }
}
