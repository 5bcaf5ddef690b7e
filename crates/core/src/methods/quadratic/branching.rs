//! The choice of an integer to branch on, and dives to a solution.
//!
//! An integer that costs nothing, such as "this asset is held", has an arbitrary value in a relaxation. So its distance
//! from a whole number is measured by the continuous columns that it is linked to.

use nondom_simplex::{Halt, Place, TurningPoint};

use super::node::Narrowing;
use super::program::Program;
use super::relaxation::Relaxation;

/// A value this close to a whole number is one.
const WHOLE: f64 = 1e-9;

/// A branch that moves no linked column is taken to go so far.
const LEAST_DISTANCE: f64 = 1e-3;

/// So many of the most promising integers are tried at a node, until each has been tried so often.
const MOST_TRIALS: usize = 8;
const RELIABLE: f64 = 4.0;

/// A branch that gains nothing counts as gaining this share of what the other gains.
const LEAST_SHARE: f64 = 0.01;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    integer: usize,
    /// The branch down, and the branch up.
    pub branches: [Narrowing; 2],
    distances: [f64; 2],
}

impl Candidate {
    /// The branch down ends at `floor`.
    fn new(program: &Program, integer: usize, floor: f64, values: &[f64]) -> Self {
        let (column, (least, greatest)) = (program.integers[integer], program.room(integer, values));
        let branches = [(column, f64::NEG_INFINITY, floor), (column, floor + 1.0, f64::INFINITY)];
        Self {
            integer,
            branches,
            distances: [least - floor, floor + 1.0 - greatest].map(|own| own.max(LEAST_DISTANCE)),
        }
    }
}

pub(super) fn fractional(program: &Program, values: &[f64]) -> Vec<Candidate> {
    let own = program.integers.iter().map(|&column| values[column]).enumerate();
    let fractional = own.filter(|(_, value)| (value - value.round()).abs() > WHOLE);
    fractional.map(|(integer, value)| Candidate::new(program, integer, value.floor(), values)).collect()
}

/// For a relaxation that is whole and yet beats its slice: a big coefficient has magnified a slip in some integer.
pub(super) fn least_whole(program: &Program, bounds: &[Narrowing], values: &[f64]) -> Option<Candidate> {
    let candidate = |(integer, &column): (usize, &usize)| {
        let own = bounds.iter().filter(|bound| bound.0 == column);
        let (lower, upper) = own.fold(program.bounds[integer], |(a, b), bound| (a.max(bound.1), b.min(bound.2)));
        let value = values[column];
        (lower < upper).then(|| (integer, value.floor().min(upper - 1.0).max(lower), (value - value.round()).abs()))
    };
    let free = program.integers.iter().enumerate().filter_map(candidate);
    free.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(integer, floor, _)| Candidate::new(program, integer, floor, values))
}

/// For each integer and branch, the sum of the gains for a unit of distance, and their number.
pub(super) struct PseudoCosts {
    gains: Vec<[(f64, f64); 2]>,
    overall: [(f64, f64); 2],
}

impl PseudoCosts {
    pub fn new(program: &Program) -> Self {
        Self { gains: vec![[(0.0, 0.0); 2]; program.integers.len()], overall: [(0.0, 0.0); 2] }
    }

    /// The relaxation has settled at `here`. `scale` is the weighted sum's change for a unit of depth.
    pub fn choose(
        &mut self,
        mut candidates: Vec<Candidate>,
        relaxation: &mut Relaxation,
        (here, scale): (&TurningPoint, f64),
    ) -> Result<Candidate, Halt> {
        candidates.sort_by(|a, b| score(self.expected(b)).total_cmp(&score(self.expected(a))));
        let mut best = (f64::NEG_INFINITY, candidates[0]);
        for &candidate in candidates.iter().take(MOST_TRIALS).filter(|_| candidates.len() > 1) {
            let mut gains = self.expected(&candidate);
            for (side, expected) in gains.iter_mut().enumerate() {
                if self.gains[candidate.integer][side].1 < RELIABLE {
                    let sum = |point: &TurningPoint| point.z[1] + here.price * point.z[0];
                    let gain = relaxation.trial(candidate.branches[side])?.map(|own| (sum(&own) - sum(here)) / scale);
                    gain.inspect(|gain| self.record(&candidate, side, gain.max(0.0)));
                    *expected = gain.unwrap_or(1.0);
                }
            }
            if score(gains) > best.0 {
                best = (score(gains), candidate);
            }
        }
        Ok(best.1)
    }

    fn record(&mut self, candidate: &Candidate, side: usize, gain: f64) {
        for (sum, count) in [&mut self.gains[candidate.integer][side], &mut self.overall[side]] {
            (*sum, *count) = (*sum + gain / candidate.distances[side], *count + 1.0);
        }
    }

    fn expected(&self, candidate: &Candidate) -> [f64; 2] {
        [0, 1].map(|side| {
            let known = [self.gains[candidate.integer][side], self.overall[side]].into_iter().find(|own| own.1 > 0.0);
            candidate.distances[side] * known.map_or(1.0, |(sum, count)| sum / count)
        })
    }
}

fn score([down, up]: [f64; 2]) -> f64 {
    let least = LEAST_SHARE * down.max(up);
    down.max(least) * up.max(least)
}

/// Rounds up one integer after another, from where the relaxation has settled, for as long as that `is_promising`.
pub(super) fn dive(
    program: &Program,
    relaxation: &mut Relaxation,
    start: &TurningPoint,
    is_promising: impl Fn(&TurningPoint) -> bool,
) -> Result<Option<Vec<f64>>, Halt> {
    relaxation.go_back();
    let (mut values, before) = (start.values.clone(), &mut Place::default());
    for _ in 0..=2 * program.integers.len() {
        let candidates = fractional(program, &values).into_iter();
        let Some(Candidate { branches: [down, up], .. }) =
            candidates.max_by(|a, b| a.distances[0].total_cmp(&b.distances[0]))
        else {
            return Ok(Some(program.assignment_near(&values)));
        };
        match relaxation.further_either([up, down], before)?.filter(&is_promising) {
            Some(point) => values = point.values,
            None => break,
        }
    }
    Ok(None)
}
