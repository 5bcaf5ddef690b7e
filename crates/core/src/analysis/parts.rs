//! Results that hold only the part of a front that is close to some best values.

use crate::front::{Axis, Front, Status, Within};
use crate::numerics::{ALL_VALUES, DATA};

impl Front {
    /// Whether nothing else narrows it, so that its gap is a share of the ranges of all that it was to hold.
    pub(crate) fn is_whole_part(&self) -> bool {
        let is_whole = |axis: &Axis| match axis.within.and_then(|own| Some((own.best?, own))) {
            Some((best, within)) => {
                are_alike(axis.range, axis.as_good_as(best + axis.sense.sign() * within.room(best)))
            }
            None => axis.range == ALL_VALUES,
        };
        self.shard.is_none() && self.objectives.iter().all(is_whole)
    }
}

/// Gives shards the same best values, where theirs differ only in the last digits, or a shard ended before it had any.
pub(super) fn align_best_values(shards: &mut [(String, Front)]) {
    let has_best = |axis: &Axis| axis.within.is_some_and(|own| own.best.is_some());
    let Some((_, first)) = shards.iter().find(|(_, front)| front.objectives.iter().any(has_best)) else { return };
    let axes = first.objectives.clone();
    for (_, front) in shards {
        let has_nothing = front.status == Status::Partial && front.pieces.is_empty();
        for (own, axis) in front.objectives.iter_mut().zip(&axes) {
            let (Some(Within { amount, share, best, proven }), Some(other)) = (own.within, axis.within) else {
                continue;
            };
            let fits = best.map_or(has_nothing, |_| are_alike(own.range, axis.range) && proven == other.proven);
            if fits && (amount, share) == (other.amount, other.share) {
                (own.range, own.within) = (axis.range, axis.within);
            }
        }
    }
}

fn are_alike(a: (f64, f64), b: (f64, f64)) -> bool {
    [(a.0, b.0), (a.1, b.1)].into_iter().all(|(a, b)| a == b || (a - b).abs() <= DATA * a.abs().min(b.abs()))
}
