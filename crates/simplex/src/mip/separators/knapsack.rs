//! A sum of rows as a mixed knapsack: `sum(weight * item) - sum(size * slack) <= capacity`, with whole items and
//! continuous slacks, none of them negative.

use super::draft::Draft;
use super::relaxed::{LEAST_FRACTION, Relaxed, Substitute};
use super::sum::{Sum, Term};
use crate::rounding::ROUNDING;

/// An integer, counted from one of its bounds.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub variable: usize,
    pub weight: f64,
    pub value: f64,
    pub range: f64,
    pub is_from_upper: bool,
}

#[derive(Clone, Copy)]
struct Slack {
    variable: usize,
    substitute: Substitute,
    size: f64,
}

#[derive(Default)]
pub(super) struct Knapsack {
    pub items: Vec<Item>,
    pub capacity: f64,
    /// The slacks' part at the relaxed solution, and their squared length in the units of the linear program.
    pub slack_value: f64,
    pub slack_squares: f64,
    /// A bound on the rounding error, and on what the rows' tolerances allow.
    pub error: f64,
    pub doubt: f64,
    slacks: Vec<Slack>,
    integers: Sum,
}

impl Knapsack {
    pub fn new(variables: usize) -> Self {
        Self { integers: Sum::new(variables), ..Self::default() }
    }

    /// The nearer bound of a continuous term. In a tie, the one whose slack can be left out.
    pub fn nearest_bound(relaxed: &Relaxed<'_>, term: Term) -> Substitute {
        let [lower, upper] = relaxed.nearest[term.variable];
        let tie = 1e-9 * relaxed.units[term.variable];
        let is_upper = upper.distance < lower.distance - tie.copysign(term.coefficient);
        if is_upper { upper } else { lower }
    }

    /// Loads `sign * sum <= 0`. Returns whether every variable has a bound, and some item is fractional.
    pub fn load(&mut self, relaxed: &Relaxed<'_>, sum: &Sum, sign: f64, choose: impl Fn(Term) -> Substitute) -> bool {
        self.integers.clear();
        self.items.clear();
        self.slacks.clear();
        (self.capacity, self.slack_value, self.slack_squares, self.error, self.doubt) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for term in sum.terms().map(|term| Term { coefficient: sign * term.coefficient, ..term }) {
            let Term { variable, coefficient, size } = term;
            let (lower, upper) = relaxed.bounds(variable);
            self.error += ROUNDING * size * relaxed.reach(variable);
            self.doubt += coefficient.abs() * relaxed.tolerance(variable);
            if lower == upper {
                self.capacity -= coefficient * lower;
            } else if relaxed.is_integer(variable) {
                self.integers.add(variable, coefficient);
            } else if !self.add_continuous(relaxed, term, choose(term)) {
                return false;
            }
        }
        let mut is_fractional = false;
        for Term { variable, coefficient, size } in self.integers.terms() {
            let (lower, upper) = relaxed.bounds(variable);
            let is_from_upper = upper - relaxed.values[variable] < relaxed.values[variable] - lower;
            let Substitute { bound, distance: value, .. } = relaxed.simple(variable, is_from_upper);
            if value.is_infinite() || bound.constant.fract() != 0.0 {
                return false;
            }
            self.capacity -= coefficient * bound.constant;
            self.error += ROUNDING * size * relaxed.reach(variable);
            is_fractional |= (value - value.round()).abs() > LEAST_FRACTION;
            let weight = if is_from_upper { -coefficient } else { coefficient };
            if lower < upper {
                self.items.push(Item { variable, weight, value, range: upper - lower, is_from_upper });
            }
        }
        is_fractional
    }

    fn add_continuous(&mut self, relaxed: &Relaxed<'_>, term: Term, substitute: Substitute) -> bool {
        let Substitute { bound, is_upper, distance } = substitute;
        self.capacity -= term.coefficient * bound.constant;
        self.error += ROUNDING * (term.size * bound.constant).abs();
        self.integers.add(bound.integer, term.coefficient * bound.slope);
        let size = if is_upper { term.coefficient } else { -term.coefficient };
        if size > 0.0 {
            self.slacks.push(Slack { variable: term.variable, substitute, size });
            self.slack_value += size * distance;
            self.slack_squares += (size * relaxed.units[term.variable]).powi(2);
        }
        distance.is_finite()
    }

    /// Counts an item from its other bound. Twice restores it, up to an error that is counted.
    pub fn complement(&mut self, index: usize) {
        let item = &mut self.items[index];
        self.capacity -= item.weight * item.range;
        self.error += ROUNDING * (item.weight * item.range).abs();
        *item =
            Item { weight: -item.weight, value: item.range - item.value, is_from_upper: !item.is_from_upper, ..*item };
    }

    /// Adds the items with these coefficients, and the slacks as they are.
    pub fn write(&self, relaxed: &Relaxed<'_>, draft: &mut Draft, coefficient: impl Fn(usize, &Item) -> f64) {
        for (index, item) in self.items.iter().enumerate() {
            let bound = relaxed.simple(item.variable, item.is_from_upper);
            draft.add_slack(relaxed, item.variable, bound, coefficient(index, item));
        }
        for slack in &self.slacks {
            draft.add_slack(relaxed, slack.variable, slack.substitute, -slack.size);
        }
    }
}
