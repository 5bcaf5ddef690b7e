//! Chooses the variable to branch on, by pseudo-costs.

use std::sync::Arc;

use crate::lp::Lp;
use crate::problem::Problem;

/// A value this close to a whole number is worth trying as one. The slice decides whether it is.
const NEARLY_WHOLE: f64 = 1e-9;

/// Gains over shorter distances say more about rounding than about the variable.
const LEAST_TELLING_DISTANCE: f64 = 1e-3;

/// A side with so many samples needs no strong branching.
const RELIABLE: f64 = 2.0;

/// A column with so many times the mean number of entries, such as a site that serves many customers, is tried early.
const LONG_COLUMN: f32 = 3.0;

/// One side of a split: `integer <= floor`, or `integer > floor`.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    /// An index among the integer columns.
    pub integer: usize,
    pub floor: f64,
    pub up: bool,
    /// The variable's value in the parent.
    pub value: f64,
}

impl Branch {
    pub fn sibling(self) -> Self {
        Self { up: !self.up, ..self }
    }

    /// The bounds that it sets.
    pub fn bounds(self) -> (f64, f64) {
        if self.up { (self.floor + 1.0, f64::INFINITY) } else { (f64::NEG_INFINITY, self.floor) }
    }

    pub fn distance(self) -> f64 {
        if self.up { self.floor + 1.0 - self.value } else { self.value - self.floor }
    }
}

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
pub(super) struct PseudoCosts {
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

    /// The more promising side of the best split, or `None` if every integer is nearly whole.
    pub fn choose(&self, lp: &Lp, integers: &[usize]) -> Option<Branch> {
        let scored = fractional(lp, integers).map(|down| self.score(down));
        scored.reduce(|best, other| if other.1 > best.1 { other } else { best }).map(|best| best.0)
    }
}

/// The lower side of a split on each integer that is not nearly whole.
pub(super) fn fractional(lp: &Lp, integers: &[usize]) -> impl Iterator<Item = Branch> {
    let basics = integers.iter().enumerate().filter(|&(_, &variable)| lp.state.basis.is_basic(variable));
    basics.filter_map(|(integer, &variable)| {
        let value = lp.raw_value(variable);
        let (lower, upper) = lp.bounds(variable);
        let down = Branch { integer, floor: value.floor(), up: false, value };
        ((lower..=upper).contains(&value) && down.distance().min(down.sibling().distance()) > NEARLY_WHOLE)
            .then_some(down)
    })
}

/// A split for a node whose integers are all nearly whole: on the unfixed one that slips most from its whole value,
/// or would if the parameter fell by `ahead`. Returns it with the slip, or `None` if all are fixed.
pub(super) fn split_on_slip(lp: &Lp, integers: &[usize], ahead: f64) -> Option<(Branch, f64)> {
    let splits = integers.iter().enumerate().filter_map(|(integer, &variable)| {
        let value = lp.raw_value(variable);
        let (lower, upper) = lp.bounds(variable);
        let whole = value.round();
        let slip = (value - ahead * lp.rate(variable)).max(lower).min(upper) - whole;
        let floor = if slip < 0.0 { whole - 1.0 } else { whole }.min(upper - 1.0).max(lower);
        (lower < upper).then_some((Branch { integer, floor, up: whole > floor, value }, slip.abs()))
    });
    splits.max_by(|a, b| a.1.total_cmp(&b.1))
}
