//! Harris's ratio tests: of the variables whose ratio lets no other overshoot by more than a tolerance, the one with the
//! largest pivot. On a dense tableau they are vector code; on a sparse one they follow its list of entries.
//!
//! There the dual test also flips bounds. A boxed variable whose reduced cost passes 0 goes to its other bound, and the
//! step goes on for as long as the leaving variable stays violated.
//!
//! Reference: A. Koberstein, "The dual simplex method, techniques for a fast and stable implementation", 2005.

use super::Lp;
use super::candidate::{Candidate, largest_within};
use crate::simd;

/// A longer step is given up for a pivot that is larger by more than this factor.
const STABILITY: f64 = 10.0;

/// Ratios are gathered up to a limit, which grows by this factor until the violation is used up.
const REACH: f64 = 8.0;

impl Lp {
    /// The variable to enter as that of the loaded row moves by `sign`. Entries up to `noise` count as zero.
    /// It lists flips that together take up less than `violation`.
    pub(super) fn entering_variable(&mut self, sign: f64, noise: f64, violation: f64) -> Option<usize> {
        let tolerance = self.harris_share() * self.dual_tolerance();
        let (state, work) = (&self.state, &mut self.work);
        self.flips.clear();
        if !self.matrix.is_sparse {
            let (row, limits) = ((&work.row[..], sign), (noise, tolerance));
            return simd::entering_variable(state.bounded(), row, &state.reduced_cost, limits, &mut work.candidates);
        }
        // The vector test breaks ties for the first variable. A degenerate sparse model takes fewer pivots with the last.
        if work.is_row_dense() {
            work.list_row();
        }
        let (value, lower, upper, costs) =
            (&state.value[..], &state.lower[..], &state.upper[..], &state.reduced_cost[..]);
        let mut limit = f64::MAX;
        let mut count = 0;
        self.candidates.resize(work.row_entries.len(), Candidate { variable: 0, entry: 0.0, slack: 0.0 });
        for &(variable, entry) in &work.row_entries {
            let direction = 1f64.copysign(entry * sign);
            let bound = if direction > 0.0 { upper } else { lower }[variable];
            let is_eligible = (value[variable] != bound) & (entry.abs() > noise);
            let slack = direction * costs[variable];
            self.candidates[count] = Candidate { variable, entry, slack: if slack > 0.0 { slack } else { 0.0 } };
            count += usize::from(is_eligible);
        }
        self.candidates.truncate(count);
        for candidate in &self.candidates {
            if candidate.is_within(limit) {
                limit = limit.min(candidate.limit(tolerance));
            }
        }
        let first = largest_within(&self.candidates, limit)?;
        if !self.options.bound_flipping || self.room_of(&first, sign).abs() * first.entry.abs() >= violation {
            return Some(first.variable);
        }
        Some(self.flip_past(limit, sign, violation, tolerance).unwrap_or(first.variable))
    }

    /// The step to a candidate's other bound.
    #[inline]
    fn room_of(&self, candidate: &Candidate, sign: f64) -> f64 {
        self.state.bound_towards(candidate.variable, candidate.entry * sign) - self.state.value[candidate.variable]
    }

    /// Passes over groups of candidates, each as Harris's test would form it, while the violation lasts.
    fn flip_past(&mut self, first_limit: f64, sign: f64, violation: f64, tolerance: f64) -> Option<usize> {
        let mut candidates = std::mem::take(&mut self.candidates);
        let relief = |candidate: &Candidate| (self.room_of(candidate, sign) * candidate.entry).abs();
        let (mut gathered, mut total, mut limit) = (0, 0.0, first_limit);
        while total < violation && gathered < candidates.len() {
            limit *= REACH;
            let mut next = f64::MAX;
            let first = gathered;
            for index in first..candidates.len() {
                if candidates[index].is_within(limit) {
                    total += relief(&candidates[index]);
                    candidates.swap(gathered, index);
                    gathered += 1;
                } else if candidates[index].is_within(next) {
                    next = candidates[index].limit(tolerance);
                }
            }
            limit = limit.max(next / REACH * 2.0);
        }
        candidates[..gathered].sort_unstable_by(|a, b| (a.slack / a.entry.abs()).total_cmp(&(b.slack / b.entry.abs())));

        // Each group's start, and its largest pivot.
        let mut groups: Vec<(usize, Candidate)> = Vec::new();
        let (mut start, mut left) = (0, violation);
        while start < gathered && left > 0.0 {
            let (mut end, mut limit) = (start, f64::MAX);
            while end < gathered && candidates[end].is_within(limit) {
                limit = limit.min(candidates[end].limit(tolerance));
                left -= relief(&candidates[end]);
                end += 1;
            }
            groups.extend(largest_within(&candidates[start..end], limit).map(|best| (start, best)));
            start = end.max(start + 1);
        }
        let largest = groups.iter().map(|group| group.1.entry.abs()).fold(0.0, f64::max);
        let &(start, chosen) =
            groups.iter().rfind(|group| STABILITY * group.1.entry.abs() >= largest.min(STABILITY))?;
        let flips = candidates[..start].iter().map(|candidate| (candidate.variable, self.room_of(candidate, sign)));
        self.flips = flips.collect();
        self.candidates = candidates;
        Some(chosen.variable)
    }

    /// The variable that first meets a bound along `sign` times the loaded column, and its entry.
    pub(crate) fn blocking_variable(&mut self, sign: f64, noise: f64, tolerance: f64) -> Option<(usize, f64)> {
        let (state, work) = (&self.state, &mut self.work);
        if !self.matrix.is_sparse {
            let (column, limits) = ((&work.column[..], sign), (noise, tolerance));
            let variable = simd::blocking_variable(state.bounded(), column, limits, &mut work.candidates)?;
            return Some((variable, work.column[variable]));
        }
        // With one length, there is one check of an index.
        let [value, lower, upper] = [&state.value, &state.lower, &state.upper].map(|own| &own[..state.value.len()]);
        let mut limit = f64::MAX;
        self.candidates.clear();
        for &(variable, entry) in &work.column_entries {
            let bound = if entry * sign > 0.0 { upper } else { lower }[variable];
            let slack = (bound - value[variable]) * 1f64.copysign(entry * sign);
            if slack <= limit * entry.abs() && slack < f64::INFINITY && entry.abs() > noise {
                let candidate = Candidate { variable, entry, slack: slack.max(0.0) };
                limit = limit.min(candidate.limit(tolerance));
                self.candidates.push(candidate);
            }
        }
        largest_within(&self.candidates, limit).map(|best| (best.variable, best.entry))
    }
}
