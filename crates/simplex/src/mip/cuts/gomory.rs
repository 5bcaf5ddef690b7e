//! Gomory's mixed-integer cuts, as roundings of the tableau's rows.
//!
//! Only the weights of the rows come from the basis. The sum is made again from the rows themselves, so an error in
//! a weight makes a cut weaker and never wrong.
//!
//! Reference: W. Cook, S. Dash, R. Fukasawa and M. Goycoolea, "Numerically safe Gomory mixed-integer cuts", INFORMS
//! Journal on Computing 21(4), 641–649, 2009.

use super::Separator;
use super::aggregation::MOST_TERMS;
use super::knapsack::Knapsack;
use crate::lp::Lp;
use crate::options::Technique;

const MOST_ROWS: usize = 100;

/// Weights that differ by more, in the units of the linear program, come from a basis that is nearly singular.
const LARGEST_SPREAD: f64 = 1e6;

impl Separator<'_> {
    pub(super) fn gomory_cuts(&mut self, lp: &mut Lp) {
        let relaxed = self.relaxed;
        let mut columns: Vec<usize> = (0..relaxed.columns).filter(|&column| relaxed.is_fractional(column)).collect();
        // Short rows with a large fraction give the deepest cuts.
        let promise = |column: usize| {
            let fraction = relaxed.values[column] - relaxed.values[column].floor();
            fraction * (1.0 - fraction) / lp.state.weight[lp.variable(column)]
        };
        columns.sort_by(|&a, &b| promise(b).total_cmp(&promise(a)));
        let mut weights = Vec::new();
        for column in columns.into_iter().take(MOST_ROWS) {
            if self.is_spent() || !lp.state.basis.is_basic(lp.variable(column)) {
                continue;
            }
            lp.tableau_weights(lp.variable(column), &mut weights);
            self.work += relaxed.values.len() as u64;
            let sizes = weights.iter().map(|&(row, weight)| weight.abs() * relaxed.units[relaxed.columns + row]);
            let (least, greatest) = sizes.fold((f64::MAX, 0.0), |ends, size| (size.min(ends.0), size.max(ends.1)));
            if greatest > LARGEST_SPREAD * least || !weights.iter().all(|&(row, _)| relaxed.is_lasting(row)) {
                continue;
            }
            self.sum.clear();
            for &(row, weight) in &weights {
                relaxed.add_row(&mut self.sum, row, weight);
                self.work += relaxed.rows[row].terms.len() as u64;
            }
            if self.sum.terms().count() > 2 * MOST_TERMS {
                continue;
            }
            for sign in [1.0, -1.0] {
                self.work += 4 * self.sum.len() as u64;
                if self.knapsack.load(relaxed, &self.sum, sign, |term| Knapsack::nearest_bound(relaxed, term)) {
                    self.round_knapsack(Technique::GomoryCuts);
                }
            }
        }
    }
}
