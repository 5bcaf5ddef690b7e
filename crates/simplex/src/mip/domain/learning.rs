//! Conflict analysis: follows the reasons on the trail back from a failure, to a few bounds that explain it.
//!
//! Reference: T. Achterberg, "Conflict analysis in mixed integer programming", Discrete Optimization 4(1), 4–20, 2007.

use std::collections::BTreeSet;

use super::conflicts::{Bound, Conflict};
use super::{Domain, Empty, Failure, INTEGER_MARGIN, Reason, TOLERANT_MARGIN};

/// A longer conflict seldom applies again.
const MOST_BOUNDS: usize = 40;

/// An analysis gives up after so many steps back.
const MOST_STEPS: usize = 400;

/// What is still to be explained, as places on the trail, and what the explanation has rested on so far.
struct Analysis {
    open: BTreeSet<u32>,
    cutoff: f64,
    is_passing: bool,
}

impl Domain {
    /// After a propagation that failed. The changes from `since` on follow from the last branch.
    pub fn learn(&mut self, since: usize) -> Option<&Conflict> {
        let failure = self.failure.take().filter(|_| !self.conflicts.is_full())?;
        let mut analysis = Analysis { open: BTreeSet::new(), cutoff: f64::INFINITY, is_passing: false };
        match failure {
            Failure::Broken(reason) => self.explain(reason, None, self.trail.len() as u32, &mut analysis),
            Failure::Crossed(column) => analysis.open.extend(self.latest[2 * column..][..2].iter().flatten()),
        }
        let (mut bounds, mut steps) = (Vec::new(), 0);
        while let Some(place) = analysis.open.pop_last() {
            let (change, bound) = (self.trail[place as usize], self.bound_at(place));
            let is_last_of_branch = analysis.open.last().is_none_or(|&next| (next as usize) < since);
            if change.reason == Reason::Given || (self.is_integer(bound.column) && is_last_of_branch) {
                bounds.extend(bounds.iter().all(|known: &Bound| known.line() != bound.line()).then_some(bound));
            } else {
                self.explain(change.reason, Some(bound), place, &mut analysis);
                steps += 1;
            }
            (bounds.len() <= MOST_BOUNDS && steps <= MOST_STEPS).then_some(())?;
        }
        bounds.first()?;
        self.conflicts.learnt += 1;
        let Analysis { cutoff, is_passing, .. } = analysis;
        self.conflicts.add(Conflict { bounds, cutoff, is_passing, last_use: self.conflicts.learnt }, self.lower.len());
        self.conflicts.all.last()
    }

    fn bound_at(&self, place: u32) -> Bound {
        let change = self.trail[place as usize];
        Bound { column: change.column, is_upper: change.is_upper, value: change.new }
    }

    /// The changes to one bound before a place on the trail, from the latest.
    fn changes_before(&self, line: usize, place: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(self.latest[line], |&own| self.trail[own as usize].previous)
            .skip_while(move |&own| own >= place)
    }

    /// Adds the changes before `place` by which a reason implied a bound, or else failed.
    fn explain(&mut self, reason: Reason, implied: Option<Bound>, place: u32, analysis: &mut Analysis) {
        match reason {
            Reason::Given => {}
            Reason::Side(side) => {
                let (sides, side) = (self.sides.clone(), side as usize);
                analysis.is_passing |= sides.may_move[side / 2];
                let limit = self.limits[side] + sides.tolerances[side / 2];
                self.explain_row(sides.terms.line(side), limit, implied, place, analysis);
            }
            Reason::Costs(cutoff) => {
                (analysis.cutoff, analysis.is_passing) = (analysis.cutoff.min(cutoff), true);
                self.explain_row(&self.costs.clone(), cutoff, implied, place, analysis);
            }
            Reason::Conflict(index) => {
                self.conflicts.all[index as usize].last_use = self.conflicts.learnt;
                let conflict = &self.conflicts.all[index as usize];
                analysis.cutoff = analysis.cutoff.min(conflict.cutoff);
                analysis.is_passing |= conflict.is_passing;
                for &bound in
                    conflict.bounds.iter().filter(|bound| implied.is_none_or(|own| own.line() ^ 1 != bound.line()))
                {
                    let is_enough = |&own: &u32| {
                        let value = self.bound_at(own).value;
                        if bound.is_upper { value <= bound.value } else { value >= bound.value }
                    };
                    analysis.open.extend(self.changes_before(bound.line(), place).take_while(is_enough).last());
                }
            }
        }
    }

    /// The same for `terms <= limit`. It takes changes back, the smallest first, for as long as the rest would do.
    fn explain_row(
        &mut self,
        terms: &[(usize, f64)],
        limit: f64,
        implied: Option<Bound>,
        place: u32,
        analysis: &mut Analysis,
    ) {
        self.work += 4 * terms.len() as u64;
        let (mut least, mut magnitude, mut changes) = (0.0, limit.abs(), Vec::new());
        for &(column, value) in terms {
            let line = 2 * column + usize::from(value < 0.0);
            let bound = match implied.filter(|own| own.column == column) {
                Some(own) if self.is_integer(column) => own.value + (1.0 - 2.0 * INTEGER_MARGIN).copysign(value),
                Some(own) => own.value,
                None => {
                    let change = self.changes_before(line, place).next();
                    changes.extend(change.map(|own| (self.loss_of(own, value), own, value)));
                    let first = || self.changes_before(line, u32::MAX).last().map(|own| self.trail[own as usize].old);
                    let present = if value < 0.0 { self.upper[column] } else { self.lower[column] };
                    change.map(|own| self.bound_at(own).value).or_else(first).unwrap_or(present)
                }
            };
            least += value * bound;
            magnitude += (value * bound).abs();
        }
        let mut excess = least - limit - 2.0 * TOLERANT_MARGIN * magnitude;
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, latest, value) in changes {
            let mut change = Some(latest);
            while let Some(own) = change.filter(|&own| self.loss_of(own, value) < excess) {
                excess -= self.loss_of(own, value);
                change = self.trail[own as usize].previous;
            }
            analysis.open.extend(change);
        }
    }

    /// What a term's least value would lose without a change, and what that would add to the margin.
    fn loss_of(&self, place: u32, coefficient: f64) -> f64 {
        let change = self.trail[place as usize];
        (coefficient * (change.new - change.old)).abs() * (1.0 + 2.0 * TOLERANT_MARGIN)
    }

    /// Visits the conflicts that watch a bound which has narrowed. One with a single integer's bound left denies that.
    pub(super) fn visit_conflicts(&mut self, line: usize, cutoff: f64) -> Result<(), Empty> {
        let mut next = 0;
        while let Some(&index) = self.conflicts.watches.get(line).and_then(|watches| watches.get(next)) {
            next += 1;
            self.work += 4;
            let conflict = &mut self.conflicts.all[index as usize];
            let (bounds, holds) = (&mut conflict.bounds, |bound: &Bound| bound.holds(&self.lower, &self.upper));
            let own = usize::from(bounds[0].line() != line);
            if cutoff > conflict.cutoff || !holds(&bounds[own]) {
                continue;
            }
            self.work += bounds.len() as u64;
            if let Some(free) = bounds.iter().skip(2).position(|bound| !holds(bound)) {
                bounds.swap(own, free + 2);
                self.conflicts.watches[bounds[own].line()].push(index);
                next -= 1;
                self.conflicts.watches[line].swap_remove(next);
                continue;
            }
            let Some(Bound { column, is_upper, value }) = bounds.iter().take(2).copied().find(|bound| !holds(bound))
            else {
                return Err(self.fail(Failure::Broken(Reason::Conflict(index))));
            };
            if self.is_integer(column) {
                let (lower, upper) =
                    if is_upper { (value + 1.0, f64::INFINITY) } else { (f64::NEG_INFINITY, value - 1.0) };
                self.narrow_by(Reason::Conflict(index), column, lower, upper)?;
            }
        }
        Ok(())
    }
}
