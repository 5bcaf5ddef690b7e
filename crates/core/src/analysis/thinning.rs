//! Drops the continuous values of a front's solutions, all or but for a few.

use crate::front::{Front, Solution};
use crate::numerics::spread;
use crate::settings::Solutions;

/// A front that keeps some solutions has at most this many, with at most so many values in all, or else two.
const MOST_KEPT: usize = 101;
const MOST_VALUES: usize = 2_000_000;

impl Front {
    /// Whether any vertex has only its integer values.
    pub fn lacks_solutions(&self) -> bool {
        self.solutions.iter().any(|solution| !solution.is_whole())
    }

    /// Keeps these solutions whole. A model with only integers loses nothing.
    pub(crate) fn keep_solutions(&mut self, choice: Option<Solutions>) {
        match choice {
            Some(Solutions::All) => {}
            Some(Solutions::Some) => self.thin_solutions(MOST_VALUES),
            Some(Solutions::None) => self.keep_only(&[]),
            None if self.integers.len() == self.variables.len() => {}
            None => {
                let values: usize = self.solutions.iter().map(Solution::count_of_nonzeros).sum();
                let bytes = values.saturating_mul(Solutions::bytes_per_value(self.variables.iter()));
                if self.lacks_solutions() || bytes > Solutions::LARGEST_DEFAULT {
                    self.thin_solutions(MOST_VALUES);
                    tracing::warn!(
                        "the solutions would take over 1 GB, so only some are kept; `pick --model` computes any other again, and `--solutions all` keeps them all"
                    );
                }
            }
        }
        if !self.lacks_solutions() {
            self.bases = Vec::new();
        }
    }

    /// Keeps a few solutions whole, evenly spread along the pieces, with about this many values in all.
    pub fn thin_solutions(&mut self, most_values: usize) {
        let candidates = self.whole_solutions_by_place();
        let sizes = candidates.iter().map(|&(_, solution)| self.solutions[solution].count_of_nonzeros());
        let count = (most_values / sizes.max().unwrap_or(0).max(1)).clamp(2, MOST_KEPT);
        let mut kept: Vec<usize> = candidates.iter().map(|candidate| candidate.1).collect();
        if let [(first, _), .., (last, _)] = candidates[..]
            && candidates.len() > count
        {
            let place = |index: usize| first + (last - first) * index as f64 / (count - 1) as f64;
            let next = |index: usize| candidates.partition_point(|candidate| candidate.0 < place(index));
            kept = (0..count).map(|index| candidates[next(index).min(candidates.len() - 1)].1).collect();
            kept[count - 1] = candidates[candidates.len() - 1].1;
        }
        kept.sort_unstable();
        self.keep_only(&kept);
    }

    /// Each with the length of the way to it from the first vertex, in shares of the objectives' ranges.
    fn whole_solutions_by_place(&self) -> Vec<(f64, usize)> {
        let vertices = self.vertices();
        let range = |k: usize| {
            let values = vertices.clone().filter_map(|vertex| vertex.z.get(k).copied());
            spread(values).max(f64::MIN_POSITIVE)
        };
        let ranges: Vec<f64> = (0..self.objectives.len()).map(range).collect();
        let mut places = Vec::new();
        let mut length = 0.0;
        for (vertex, before) in vertices.clone().zip(vertices.clone().take(1).chain(vertices.clone())) {
            length +=
                vertex.z.iter().zip(&before.z).zip(&ranges).map(|((a, b), range)| (a - b).abs() / range).sum::<f64>();
            if self.solutions.get(vertex.solution).is_some_and(Solution::is_whole) {
                places.push((length, vertex.solution));
            }
        }
        places.dedup_by_key(|place| place.1);
        places
    }

    /// `kept` rises.
    fn keep_only(&mut self, kept: &[usize]) {
        if self.integers.len() == self.variables.len() {
            return;
        }
        for (index, solution) in self.solutions.iter_mut().enumerate() {
            if solution.is_whole() && kept.binary_search(&index).is_err() {
                let integers = solution.nonzeros().filter(|(column, _)| self.integers.binary_search(column).is_ok());
                *solution = Solution::of_integers(integers).with_tracked(solution.tracked());
            }
        }
    }
}
