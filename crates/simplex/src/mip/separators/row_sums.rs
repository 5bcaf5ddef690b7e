//! Cuts from sums of the model's rows: roundings, flow covers, knapsack covers and flow paths. They share their sums.

use super::aggregation::{self, aggregate_from};
use super::path::follow_paths_from;
use super::round::{Round, Separator};
use crate::lp::Lp;
use crate::options::{Technique, Techniques};

/// A row with more slack than this, in its unit, starts no sum.
const LARGEST_SLACK: f64 = 0.1;

/// Starts from each tight row that has a fractional integer, or a column that one bounds.
pub(super) struct RowSums;

impl Separator for RowSums {
    fn techniques(&self) -> Techniques {
        Technique::MirCuts | Technique::FlowCovers | Technique::KnapsackCovers | Technique::PathCuts
    }

    fn shares(&self) -> u64 {
        2
    }

    fn separate(&self, round: &mut Round<'_>, _: &mut Lp) {
        let (relaxed, structure) = (round.relaxed, round.relaxed.structure);
        let mut starts = Vec::new();
        for column in 0..relaxed.columns {
            let bounds = [false, true].into_iter().flat_map(|is_upper| structure.variable_bounds.of(column, is_upper));
            if bounds.map(|bound| bound.integer).chain([column]).any(|integer| relaxed.is_fractional(integer)) {
                starts.extend(structure.by_column.line(column).iter().map(|entry| entry.0));
            }
        }
        round.work += starts.len() as u64;
        starts.sort_unstable();
        starts.dedup();
        starts.retain(|&row| {
            let activity = relaxed.columns + row;
            relaxed.is_lasting(row)
                && !structure.variable_bounds.is_row(row)
                && relaxed.distance(activity) <= LARGEST_SLACK * relaxed.units[activity]
        });
        round.random.shuffle(&mut starts);
        let aggregates =
            [Technique::MirCuts, Technique::FlowCovers, Technique::KnapsackCovers].map(|kind| round.uses(kind));
        for row in starts {
            if round.is_spent() {
                return;
            }
            if aggregates.contains(&true) {
                aggregate_from(round, row);
            }
            let is_balance = relaxed.rows[row].lower == relaxed.rows[row].upper
                && relaxed.rows[row].terms.len() <= aggregation::MOST_TERMS;
            if round.uses(Technique::PathCuts) && is_balance {
                follow_paths_from(round, row);
            }
        }
    }
}
