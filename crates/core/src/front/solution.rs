//! The values of a model's variables. Neighbours on a front differ in few of them, so long solutions share the rest.

use std::fmt;
use std::sync::Arc;

use crate::model::merged_terms;
use crate::numerics::{heaviest, mixed_values, tidy};

/// A shorter solution is always stored whole.
const LEAST_SHARED: usize = 256;

/// The values of a model's variables.
#[derive(Clone, Default)]
pub struct Solution {
    /// By rising index, as are the changes to it.
    base: Arc<[(usize, f64)]>,
    changes: Box<[(usize, f64)]>,
    has_only_integers: bool,
    tracked: Box<[f64]>,
}

impl Solution {
    /// Takes pairs of a variable's index and its value, in any order. Variables left out are 0.
    pub fn new(values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self::beside(None, values)
    }

    /// The values of the integer variables, for a vertex that keeps no others.
    pub fn of_integers(values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { has_only_integers: true, ..Self::new(values) }
    }

    /// False if it has only the integer values: see [`Solutions`](crate::Solutions). The others then read as 0.
    pub fn is_whole(&self) -> bool {
        !self.has_only_integers
    }

    /// One for each name in [`Front::tracked`](crate::Front::tracked), even if it is not whole.
    pub fn tracked(&self) -> &[f64] {
        &self.tracked
    }

    /// The same with these tracked values.
    #[must_use]
    pub fn with_tracked(self, values: impl Into<Box<[f64]>>) -> Self {
        Self { tracked: values.into(), ..self }
    }

    /// Other values of the variables. It is whole if this one is, and has the same tracked values.
    #[doc(hidden)]
    #[must_use]
    pub fn with_values(&self, values: Self) -> Self {
        Self { has_only_integers: self.has_only_integers, tracked: self.tracked.clone(), ..values }
    }

    /// Like [`Solution::new`], but stored as changes to a neighbour if they are few.
    pub fn beside(neighbour: Option<&Self>, values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut nonzeros: Vec<(usize, f64)> = values.into_iter().collect();
        nonzeros.retain(|&(_, value)| value != 0.0);
        nonzeros.sort_by_key(|&(index, _)| index);
        if let Some(Self { base, .. }) = neighbour.filter(|_| nonzeros.len() >= LEAST_SHARED) {
            let differing = merged(base, &nonzeros).filter(|(_, old, new)| old != new);
            // The changes grow with each neighbour. Starting again at this many takes about the least memory in all.
            let most = 6 * nonzeros.len().isqrt();
            let changes: Box<[_]> = differing.map(|(index, _, new)| (index, new.unwrap_or(0.0))).take(most).collect();
            if changes.len() < most {
                return Self { base: base.clone(), changes, ..Self::default() };
            }
        }
        Self { base: nonzeros.into(), ..Self::default() }
    }

    /// Gives each variable `j` the index `columns[j]`, which are all different. What the solutions share stays shared.
    #[doc(hidden)]
    pub fn renumber(solutions: &mut [Self], columns: &[usize]) {
        let renumbered = |values: &[(usize, f64)]| {
            let mut values: Vec<(usize, f64)> = values.iter().map(|&(index, value)| (columns[index], value)).collect();
            values.sort_by_key(|&(index, _)| index);
            values
        };
        for sharing in solutions.chunk_by_mut(|a, b| Arc::ptr_eq(&a.base, &b.base)) {
            let base: Arc<[_]> = renumbered(&sharing[0].base).into();
            for solution in sharing {
                (solution.base, solution.changes) = (base.clone(), renumbered(&solution.changes).into());
            }
        }
    }

    /// The index and own value of each variable in which it differs from another, by rising index.
    pub fn changes_since(&self, earlier: &Self) -> Vec<(usize, f64)> {
        let [old, new] = [earlier, self].map(|solution| solution.nonzeros().collect::<Vec<_>>());
        let differing = merged(&old, &new).filter(|(_, old, new)| old != new);
        differing.map(|(index, _, new)| (index, new.unwrap_or(0.0))).collect()
    }

    pub(crate) fn changed(&self, changes: &[(usize, f64)]) -> Self {
        if changes.is_empty() {
            return self.clone();
        }
        let old: Vec<_> = self.nonzeros().collect();
        Self::beside(Some(self), merged(&old, changes).filter_map(|(index, old, new)| Some((index, new.or(old)?))))
    }

    /// A mix of at least one solution, with weights that add up to 1. Values that they share stay exactly as they are.
    pub(crate) fn mix(parts: &[(&Self, f64)]) -> Self {
        let tracked = mixed_values(&parts.iter().map(|part| (part.0.tracked(), part.1)).collect::<Vec<_>>());
        if let Some((lacking, _)) = parts.iter().find(|part| !part.0.is_whole()) {
            return (*lacking).clone().with_tracked(tracked);
        }
        let first = parts[heaviest(parts.iter().map(|part| part.1))].0;
        let steps = parts.iter().flat_map(|&(other, weight)| {
            let changes = other.changes_since(first).into_iter();
            changes.map(move |(index, value)| (index, weight * (value - first.value(index))))
        });
        let steps = merged_terms(&steps.collect::<Vec<_>>()).into_iter();
        let changes: Vec<_> = steps.map(|(index, step)| (index, tidy(first.value(index) + step))).collect();
        first.changed(&changes).with_tracked(tracked)
    }

    /// Every index and value that some solutions hold. What neighbours share comes once.
    pub(crate) fn stored_values(solutions: &[Self]) -> impl Iterator<Item = (usize, f64)> {
        let groups = solutions.chunk_by(|a, b| Arc::ptr_eq(&a.base, &b.base));
        groups.flat_map(|group| group[0].base.iter().chain(group.iter().flat_map(|own| &own.changes))).copied()
    }

    /// The same as counting [`Solution::nonzeros`], in the time of its changes alone.
    pub(crate) fn count_of_nonzeros(&self) -> usize {
        let is_in_base = |index: usize| self.base.binary_search_by_key(&index, |pair| pair.0).is_ok();
        let added = self.changes.iter().filter(|&&(index, _)| !is_in_base(index)).count();
        self.base.len() + added - self.changes.iter().filter(|pair| pair.1 == 0.0).count()
    }

    /// The value of the variable with this index in [`Front::variables`](crate::Front::variables).
    pub fn value(&self, variable: usize) -> f64 {
        let find = |list: &[(usize, f64)]| Some(list[list.binary_search_by_key(&variable, |pair| pair.0).ok()?].1);
        find(&self.changes).or_else(|| find(&self.base)).unwrap_or(0.0)
    }

    /// The index and value of each nonzero variable, by rising index.
    pub fn nonzeros(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let changed = if self.changes.is_empty() { 0 } else { self.base.len() };
        let (changed, unchanged) = self.base.split_at(changed);
        let values = merged(changed, &self.changes).filter_map(|(index, old, new)| Some((index, new.or(old)?)));
        values.filter(|&(_, value)| value != 0.0).chain(unchanged.iter().copied())
    }
}

/// Each index in either of two rising lists, with its value in each.
fn merged<'a>(
    mut first: &'a [(usize, f64)],
    mut second: &'a [(usize, f64)],
) -> impl Iterator<Item = (usize, Option<f64>, Option<f64>)> + Clone + 'a {
    std::iter::from_fn(move || {
        let index = first.first().into_iter().chain(second.first()).map(|pair| pair.0).min()?;
        let take = |list: &mut &[(usize, f64)]| {
            let (&(_, value), rest) = list.split_first().filter(|(pair, _)| pair.0 == index)?;
            *list = rest;
            Some(value)
        };
        Some((index, take(&mut first), take(&mut second)))
    })
}

impl PartialEq for Solution {
    fn eq(&self, other: &Self) -> bool {
        let is_copy = Arc::ptr_eq(&self.base, &other.base) && self.changes == other.changes;
        (self.is_whole(), &self.tracked) == (other.is_whole(), &other.tracked)
            && (is_copy || self.nonzeros().eq(other.nonzeros()))
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.nonzeros()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_neighbours_keeps_every_value_in_far_less_memory() {
        let random = &mut fastrand::Rng::with_seed(1);
        let mut values: Vec<f64> = (0..4000).map(|_| f64::from(random.u8(..3))).collect();
        let mut last = Solution::default();
        let mut stored = 0;
        for _ in 0..500 {
            (0..5).for_each(|_| values[random.usize(..4000)] = f64::from(random.u8(..3)));
            last = Solution::beside(Some(&last), values.iter().copied().enumerate());
            assert!(last.nonzeros().eq(values.iter().copied().enumerate().filter(|pair| pair.1 != 0.0)));
            assert!(values.iter().enumerate().all(|(index, &value)| last.value(index) == value));
            assert_eq!(last.count_of_nonzeros(), last.nonzeros().count());
            stored += if last.changes.is_empty() { last.base.len() } else { last.changes.len() };
        }
        assert!(stored < 500 * 250, "{stored}");
    }
}
