//! Pseudo-costs: what branches on each integer have gained so far.

use std::sync::Arc;

use crate::mip::node::Branch;
use crate::problem::Problem;

/// Gains over shorter distances say more about rounding than about the variable.
const LEAST_TELLING_DISTANCE: f64 = 1e-3;

/// A side with so many samples needs no strong branching.
const RELIABLE: f64 = 2.0;

/// A column with so many times the mean number of entries, such as a site that serves many customers, is tried early.
const LONG_COLUMN: f32 = 3.0;

#[derive(Clone, Copy, Default)]
struct Mean {
    value: f64,
    weight: f64,
}

impl Mean {
    /// Old samples fade, because the parameter moves on.
    fn add(&mut self, sample: f64, memory: f64) {
        self.weight = (self.weight + 1.0).min(memory);
        self.value += (sample - self.value) / self.weight;
    }
}

/// The mean rise of the bound for each unit that a branch moved a variable, down and up.
#[derive(Clone)]
pub(in crate::mip) struct PseudoCosts {
    each: Vec<[Mean; 2]>,
    overall: [Mean; 2],
    /// What an integer with no samples is taken to be worth, as a multiple of the mean: the more rows, the more.
    priors: Arc<[f32]>,
}

impl PseudoCosts {
    pub fn new(problem: &Problem) -> Self {
        let mut lengths = vec![1.0; problem.columns.len()];
        problem.rows.iter().flat_map(|row| &row.terms).for_each(|term| lengths[term.0] += 1.0);
        let lengths: Vec<f32> = problem.integer_columns().into_iter().map(|column| lengths[column]).collect();
        let mean = lengths.iter().sum::<f32>() / lengths.len() as f32;
        let priors =
            lengths.iter().map(|length| if length / mean > LONG_COLUMN { length / mean } else { 1.0 }).collect();
        Self { each: vec![Default::default(); lengths.len()], overall: Default::default(), priors }
    }

    /// For some of the integers.
    pub fn part(&self, integers: &[usize]) -> Self {
        let priors = integers.iter().map(|&integer| self.priors[integer]).collect();
        Self { each: integers.iter().map(|&integer| self.each[integer]).collect(), overall: self.overall, priors }
    }

    pub fn learn_from(&mut self, part: &Self, integers: &[usize]) {
        integers.iter().zip(&part.each).for_each(|(&integer, &own)| self.each[integer] = own);
        self.overall = part.overall;
    }

    pub fn record(&mut self, branch: Branch, gain: f64) {
        if gain.is_finite() && branch.distance() > LEAST_TELLING_DISTANCE {
            let side = usize::from(branch.up);
            let sample = gain.max(0.0) / branch.distance();
            self.each[branch.integer][side].add(sample, 8.0);
            self.overall[side].add(sample, 256.0);
        }
    }

    /// Whether both sides have enough samples.
    pub fn is_reliable(&self, integer: usize) -> bool {
        self.each[integer].iter().all(|mean| mean.weight >= RELIABLE)
    }

    fn typical_rate(&self, branch: Branch) -> f64 {
        let overall = self.overall[usize::from(branch.up)];
        if overall.value > 0.0 { overall.value } else { 1.0 }
    }

    fn expected_gain(&self, branch: Branch) -> f64 {
        let own = self.each[branch.integer][usize::from(branch.up)];
        let guess = || f64::from(self.priors[branch.integer]) * self.typical_rate(branch);
        branch.distance() * if own.weight > 0.0 { own.value } else { guess() }
    }

    /// The more promising side of a split, and the split's score.
    #[inline]
    pub fn score(&self, branch: Branch) -> (Branch, f64) {
        self.score_of_gains(branch, [branch, branch.sibling()].map(|side| self.expected_gain(side)))
    }

    /// The same from the gains of a branch and of its sibling.
    #[inline]
    pub fn score_of_gains(&self, branch: Branch, [own, other]: [f64; 2]) -> (Branch, f64) {
        let least = |side: Branch| 1e-6 * self.typical_rate(side) * side.distance();
        let (own, other) = (own.max(least(branch)), other.max(least(branch.sibling())));
        (if other < own { branch.sibling() } else { branch }, own * other)
    }

    /// The more promising side of the best split.
    pub fn choose(&self, splits: impl Iterator<Item = Branch>) -> Option<Branch> {
        let scored = splits.map(|down| self.score(down));
        scored.reduce(|best, other| if other.1 > best.1 { other } else { best }).map(|best| best.0)
    }
}
