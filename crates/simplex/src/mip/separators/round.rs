//! One round of separation: what every separator is given, and what it must do.

use super::cut::Cut;
use super::draft::Draft;
use super::knapsack::Knapsack;
use super::relaxed::Relaxed;
use super::sum::Sum;
use crate::lp::Lp;
use crate::options::{Technique, Techniques};

/// A way to find cuts. It writes each into the round's draft, and counts its work there.
pub(super) trait Separator {
    /// It runs if any of these is in use.
    fn techniques(&self) -> Techniques;

    /// Its shares of a round's work. It may also use what the separators before it have left.
    fn shares(&self) -> u64;

    /// Whether it gets its shares even if those before it have overspent.
    fn is_assured(&self) -> bool {
        false
    }

    /// It should return soon after [`Round::is_spent`]. `lp` is for the tableau, and its state must stay as it is.
    fn separate(&self, round: &mut Round<'_>, lp: &mut Lp);
}

pub(super) struct Round<'a> {
    pub relaxed: &'a Relaxed<'a>,
    kinds: Techniques,
    pub random: &'a mut fastrand::Rng,
    /// Room for a sum of rows, for the knapsack that it gives, and for the cut.
    pub sum: Sum,
    pub summed_rows: Vec<usize>,
    pub knapsack: Knapsack,
    pub draft: Draft,
    pub cuts: Vec<Cut>,
    /// Terms visited so far, and the most that may be.
    pub work: u64,
    pub most_work: u64,
}

impl<'a> Round<'a> {
    pub fn new(relaxed: &'a Relaxed<'a>, kinds: Techniques, random: &'a mut fastrand::Rng) -> Self {
        let variables = relaxed.values.len();
        let work = 8 * variables as u64;
        Self {
            relaxed,
            kinds,
            random,
            sum: Sum::new(variables),
            summed_rows: Vec::new(),
            knapsack: Knapsack::new(variables),
            draft: Draft::new(relaxed.columns),
            cuts: Vec::new(),
            work,
            most_work: work,
        }
    }

    pub fn uses(&self, kind: Technique) -> bool {
        self.kinds.contains(kind)
    }

    pub fn is_spent(&self) -> bool {
        self.work > self.most_work
    }

    /// Returns whether the draft has made a cut.
    pub fn finish_draft(&mut self, kind: Technique) -> bool {
        let cut = self.draft.finish(self.relaxed, kind);
        self.work += 50 + cut.as_ref().map_or(0, |cut| 16 * cut.row.terms.len() as u64);
        cut.map(|cut| self.cuts.push(cut)).is_some()
    }
}
