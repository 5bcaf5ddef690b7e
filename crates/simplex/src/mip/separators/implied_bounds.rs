//! The bounds that a binary implies, which presolve has found, as cuts.

use super::cut::LEAST_EFFICACY;
use super::round::{Round, Separator};
use crate::lp::Lp;
use crate::options::{Technique, Techniques};
use crate::rounding::ROUNDING;

pub(super) struct ImpliedBounds;

impl Separator for ImpliedBounds {
    fn techniques(&self) -> Techniques {
        Technique::ImpliedBounds.into()
    }

    fn shares(&self) -> u64 {
        1
    }

    fn separate(&self, round: &mut Round<'_>, _: &mut Lp) {
        let relaxed = round.relaxed;
        for (column, is_upper) in (0..relaxed.columns).flat_map(|column| [(column, false), (column, true)]) {
            for substitute in relaxed.variable_bounds(column, is_upper) {
                let bound = substitute.bound;
                let excess = (relaxed.values[column] - bound.at(&relaxed.values)) * if is_upper { 1.0 } else { -1.0 };
                round.work += 1;
                if excess > LEAST_EFFICACY * relaxed.units[column].hypot(bound.slope) {
                    round.draft.begin(0.0, ROUNDING * bound.slope.abs(), relaxed.tolerance(column));
                    round.draft.add_slack(relaxed, column, substitute, -1.0);
                    round.finish_draft(Technique::ImpliedBounds);
                }
            }
        }
    }
}
