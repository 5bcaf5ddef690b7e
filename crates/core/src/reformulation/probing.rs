//! Bounds that hold in every case of a choice, though no row implies them.
//!
//! In `x = up - down`, with only one of the two above 0, each is bounded if `x` is.

use std::collections::BTreeMap;

use super::propagation::{Interval, Propagator, hull};
use crate::model::Rule;
use crate::oracle::Limits;

/// What a case implies is followed through so many terms.
const TERMS_FOR_A_CASE: usize = 5000;

/// The members of a set that must be 0 if the one at this place is not.
pub(super) fn rivals(members: &[usize], width: usize, place: usize) -> impl Iterator<Item = usize> {
    let is_far = move |other: usize| other.abs_diff(place) >= width;
    let is_listed_once = members.iter().filter(|&&other| other == members[place]).count() == 1;
    (0..members.len()).filter(move |&other| is_listed_once && is_far(other)).map(|other| members[other])
}

impl Propagator<'_> {
    pub(super) fn is_bounded(&self, column: usize) -> bool {
        self.bounds[column].0.is_finite() && self.bounds[column].1.is_finite()
    }

    /// Tries the cases of each constraint that has a variable with no bound.
    pub(super) fn probe(&mut self, limits: &Limits) {
        let model = self.model;
        let mut is_switch = vec![false; model.variables.len()];
        for general in model.general_constraints.iter().take_while(|_| !limits.are_reached()) {
            if let Some((members, width)) = general.rule.as_set() {
                self.probe_set(members, width);
            } else if let Rule::Indicator(own) = &general.rule
                && !own.terms.iter().all(|term| self.is_bounded(term.0))
                && !std::mem::replace(&mut is_switch[own.switch], true)
            {
                self.keep_what_all_imply([0.0, 1.0].map(|value| (own.switch, value)));
            }
        }
        for row in model.constraints.iter().filter(|row| row.products.is_empty()).take_while(|_| !limits.are_reached())
        {
            // Such a row sets at least one of its binaries.
            let misses_zero = row.lower >= 0.5 || row.upper <= -0.5;
            let is_binary = |term: &(usize, f64)| model.variables[term.0].is_binary();
            if misses_zero && row.terms.iter().all(is_binary) && row.terms.iter().any(|term| is_switch[term.0]) {
                self.keep_what_all_imply(row.terms.iter().map(|term| (term.0, 1.0)));
            }
        }
    }

    fn probe_set(&mut self, members: &[usize], width: usize) {
        for (place, &member) in members.iter().enumerate() {
            if !self.is_bounded(member) {
                let implied = self.implied_by(rivals(members, width, place).map(|rival| (rival, 0.0)));
                let own = implied.map_or((0.0, 0.0), |implied| *implied.get(&member).unwrap_or(&self.bounds[member]));
                self.tighten(member, hull(own, (0.0, 0.0)));
                self.run(TERMS_FOR_A_CASE);
            }
        }
    }

    /// In every solution, one of these variables has the value beside it.
    fn keep_what_all_imply(&mut self, cases: impl IntoIterator<Item = (usize, f64)>) {
        let common = cases.into_iter().filter_map(|case| self.implied_by([case])).reduce(|before, own| {
            before.into_iter().filter_map(|(column, bounds)| Some((column, hull(bounds, *own.get(&column)?)))).collect()
        });
        common.into_iter().flatten().for_each(|(column, bounds)| self.tighten(column, bounds));
        self.run(TERMS_FOR_A_CASE);
    }

    /// The bounds that change if variables take these values, or `None` if they cannot.
    fn implied_by(&mut self, values: impl IntoIterator<Item = (usize, f64)>) -> Option<BTreeMap<usize, Interval>> {
        self.trail.clear();
        self.has_conflict = false;
        values.into_iter().for_each(|(column, value)| self.tighten(column, (value, value)));
        self.run(TERMS_FOR_A_CASE);
        let implied = self.trail.iter().map(|&(column, _)| (column, self.bounds[column])).collect();
        while let Some((column, before)) = self.trail.pop() {
            self.bounds[column] = before;
        }
        (!self.has_conflict).then_some(implied)
    }
}
