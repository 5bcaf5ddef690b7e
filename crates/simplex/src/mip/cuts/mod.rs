//! Cutting planes. Every cut holds for all integer solutions, whatever the costs and the parameter.
//!
//! So none rests on the parametric row, on a row whose bounds may move, or on the bounds of a node.

mod aggregation;
mod draft;
mod flow_cover;
mod gomory;
mod implications;
mod knapsack;
mod knapsack_cover;
mod mir;
mod path;
mod pool;
mod relaxed;
mod sum;

pub(super) use pool::{Cut, Pool};

use super::presolve::Structure;
use crate::lp::Lp;
use crate::options::{Technique, Techniques};
use crate::problem::Row;
use draft::Draft;
use knapsack::Knapsack;
use relaxed::Relaxed;
use sum::Sum;

/// A row with more slack than this, in its unit, starts no sum.
const LARGEST_SLACK: f64 = 0.1;

/// The effort of a unit of work here, which is about one term taken through one step.
const TERM: f64 = 10.0;

/// One round of separation.
struct Separator<'a> {
    relaxed: &'a Relaxed<'a>,
    kinds: Techniques,
    random: &'a mut fastrand::Rng,
    sum: Sum,
    summed_rows: Vec<usize>,
    knapsack: Knapsack,
    draft: Draft,
    cuts: Vec<Cut>,
    /// Terms visited so far, and the most that may be.
    work: u64,
    most_work: u64,
}

/// Cuts of these kinds for the solution of `lp`, whose rows are `rows`, and the effort that they took.
pub(super) fn separate(
    structure: &Structure,
    rows: Vec<&Row>,
    lp: &mut Lp,
    (kinds, effort): (Techniques, f64),
    random: &mut fastrand::Rng,
) -> (Vec<Cut>, f64) {
    let relaxed = Relaxed::new(structure, rows, lp);
    let variables = relaxed.values.len();
    let mut separator = Separator {
        relaxed: &relaxed,
        kinds,
        random,
        sum: Sum::new(variables),
        summed_rows: Vec::new(),
        knapsack: Knapsack::new(variables),
        draft: Draft::new(relaxed.columns),
        cuts: Vec::new(),
        work: 8 * variables as u64,
        most_work: 0,
    };
    // Each step may use what those before it left.
    let share = (effort / TERM / 4.0) as u64;
    separator.most_work = separator.work + share;
    if separator.uses(Technique::ImpliedBounds) {
        separator.implied_bound_cuts();
    }
    if separator.uses(Technique::CliqueCuts) {
        separator.clique_cuts();
    }
    separator.most_work += 2 * share;
    separator.cuts_from_rows();
    separator.most_work = separator.most_work.max(separator.work) + share;
    if separator.uses(Technique::GomoryCuts) {
        separator.gomory_cuts(lp);
    }
    (separator.cuts, TERM * separator.work as f64)
}

impl Separator<'_> {
    fn uses(&self, kind: Technique) -> bool {
        self.kinds.contains(kind)
    }

    fn is_spent(&self) -> bool {
        self.work > self.most_work
    }

    fn finish_draft(&mut self, kind: Technique) -> bool {
        let cut = self.draft.finish(self.relaxed, kind);
        self.work += 50 + cut.as_ref().map_or(0, |cut| 16 * cut.row.terms.len() as u64);
        cut.map(|cut| self.cuts.push(cut)).is_some()
    }

    /// Starts from each tight row that has a fractional integer, or a column that one bounds.
    fn cuts_from_rows(&mut self) {
        let (relaxed, structure) = (self.relaxed, self.relaxed.structure);
        let mut starts = Vec::new();
        for column in 0..relaxed.columns {
            let bounds = [false, true].into_iter().flat_map(|is_upper| structure.variable_bounds.of(column, is_upper));
            if bounds.map(|bound| bound.integer).chain([column]).any(|integer| relaxed.is_fractional(integer)) {
                starts.extend(structure.by_column.line(column).iter().map(|entry| entry.0));
            }
        }
        self.work += starts.len() as u64;
        starts.sort_unstable();
        starts.dedup();
        starts.retain(|&row| {
            let activity = relaxed.columns + row;
            relaxed.is_lasting(row)
                && !structure.variable_bounds.is_row(row)
                && relaxed.distance(activity) <= LARGEST_SLACK * relaxed.units[activity]
        });
        self.random.shuffle(&mut starts);
        let aggregates =
            [Technique::MirCuts, Technique::FlowCovers, Technique::KnapsackCovers].map(|kind| self.uses(kind));
        for row in starts {
            if self.is_spent() {
                return;
            }
            if aggregates.contains(&true) {
                self.aggregate_from(row);
            }
            let is_balance = relaxed.rows[row].lower == relaxed.rows[row].upper
                && relaxed.rows[row].terms.len() <= aggregation::MOST_TERMS;
            if self.uses(Technique::PathCuts) && is_balance {
                self.follow_paths_from(row);
            }
        }
    }
}
