//! Rows that choose one of many binaries in order, each of which only switches continuous columns on: an ordered set, or the
//! pieces of a function. A branch on one binary hardly moves the relaxation, so a branch cuts the row in two.
//!
//! Reference: E. M. L. Beale and J. A. Tomlin, "Special facilities in a general mathematical programming system for
//! non-convex problems using ordered sets of variables", Proceedings of the Fifth IFORS Conference, 447–454, 1970.

use std::ops::Range;

use crate::mip::node::Branch;
use crate::options::Technique;
use crate::problem::{Problem, Row};

const FEWEST_MEMBERS: usize = 6;

/// A switch has a continuous column, and the binaries of at most two pieces.
const LONGEST_SWITCH: usize = 3;

/// A member with a smaller value is not chosen.
const CHOSEN: f64 = 1e-7;

/// Each set is a run of neighbours among the integers, in their order.
#[derive(Default)]
pub(in crate::mip) struct OrderedSets(Vec<Range<usize>>);

impl OrderedSets {
    pub fn of(problem: &Problem) -> Self {
        if !problem.options.uses(Technique::SetBranching) {
            return Self::default();
        }
        let integer_columns = problem.integer_columns();
        let run_of = |row: &Row| {
            let is_member = |&(column, value): &(usize, f64)| {
                let own = &problem.columns[column];
                own.integer && own.lower >= 0.0 && value == 1.0
            };
            let is_choice = (row.lower, row.upper) == (1.0, 1.0) && row.terms.len() >= FEWEST_MEMBERS;
            (is_choice && row.terms.iter().all(is_member)).then_some(())?;
            let first = integer_columns.binary_search(&row.terms[0].0).ok()?;
            let is_run = row.terms.iter().map(|term| &term.0).eq(integer_columns[first..].iter().take(row.terms.len()));
            is_run.then_some(first..first + row.terms.len())
        };
        let mut sets: Vec<Range<usize>> = problem.rows.iter().filter_map(run_of).collect();
        if !sets.is_empty() {
            // For each column, its rows that are no switch.
            let mut others = vec![0; problem.columns.len()];
            for row in problem.rows.iter().filter(|row| row.tolerance.is_some()) {
                let has_continuous = row.terms.iter().any(|term| !problem.columns[term.0].integer);
                let is_switch = has_continuous && row.terms.len() <= LONGEST_SWITCH;
                row.terms.iter().for_each(|term| others[term.0] += usize::from(!is_switch));
            }
            sets.retain(|set| integer_columns[set.clone()].iter().all(|&column| others[column] <= 1));
            sets.sort_by_key(|set| set.start);
        }
        Self(sets)
    }

    /// The same splits, with one at the centre of a set's values in place of those on its members. Both lists rise.
    pub fn merged(&self, singles: impl Iterator<Item = Branch>) -> impl Iterator<Item = Branch> {
        let (kept, merged) =
            if self.0.is_empty() { (Some(singles), Vec::new()) } else { (None, self.merge(singles.collect())) };
        kept.into_iter().flatten().chain(merged)
    }

    fn merge(&self, singles: Vec<Branch>) -> Vec<Branch> {
        let set_of = |split: &Branch| {
            self.0[..self.0.partition_point(|set| set.start <= split.integer)]
                .last()
                .filter(|set| set.contains(&split.integer))
        };
        let mut splits = Vec::new();
        for members in singles.chunk_by(|a, b| set_of(a).is_some() && set_of(a) == set_of(b)) {
            match set_of(&members[0]).and_then(|set| split_of(set, members)) {
                Some(split) => splits.push(split),
                None => splits.extend(members),
            }
        }
        splits
    }
}

/// The lower side of a split that leaves some of the set's value on either side.
fn split_of(set: &Range<usize>, members: &[Branch]) -> Option<Branch> {
    let chosen = members.iter().filter(|member| member.value > CHOSEN);
    let (first, last) = (chosen.clone().next()?.integer, chosen.clone().next_back()?.integer);
    let centre: f64 = chosen.clone().map(|member| member.value * (member.integer - first) as f64).sum();
    let middle = (first + centre as usize + 1).min(last);
    let value: f64 = chosen.filter(|member| member.integer >= middle).map(|member| member.value).sum();
    let cut = Some([middle, set.end].map(|integer| integer as u32));
    (first < last && value < 1.0).then_some(Branch { integer: set.start, floor: 0.0, up: false, value, cut })
}
