//! Complemented mixed-integer rounding of a mixed knapsack.
//!
//! For a divisor d, let r = d ceil(b / d) - b be what the capacity b lacks of a multiple. With q = floor(a / d), a weight
//! a becomes max(r q, r (q + 1) + a - d (q + 1)), and b becomes r floor(b / d). In this scale nothing is divided by a
//! fraction, so the errors of the knapsack do not grow.
//!
//! Reference: H. Marchand and L. A. Wolsey, "Aggregation and mixed integer rounding to solve MIPs", Operations
//! Research 49(3), 363–371, 2001.

use super::cut::LEAST_EFFICACY;
use super::knapsack::Knapsack;
use super::relaxed::LEAST_FRACTION;
use super::round::Round;
use crate::options::Technique;
use crate::rounding::ROUNDING;

const MOST_DIVISORS: usize = 8;
const MOST_COMPLEMENTS: usize = 12;

/// The remainder is at least this many times what errors and tolerances could change.
const LEAST_CERTAINTY: f64 = 1000.0;

/// With a larger share of the divisor, the cut is all but the knapsack itself.
const LARGEST_REMAINDER: f64 = 0.999;

/// A capacity of more multiples than this has lost the digits of its remainder.
const MOST_MULTIPLES: f64 = 1e6;

#[derive(Clone, Copy)]
struct Rounding {
    divisor: f64,
    remainder: f64,
    limit: f64,
    efficacy: f64,
}

impl Rounding {
    fn of(knapsack: &Knapsack, divisor: f64) -> Option<Self> {
        let multiples = floor(knapsack.capacity / divisor);
        let remainder = divisor * (multiples + 1.0) - knapsack.capacity;
        let is_safe = remainder > LEAST_CERTAINTY * (knapsack.error + knapsack.doubt)
            && remainder < LARGEST_REMAINDER * divisor
            && multiples.abs() < MOST_MULTIPLES;
        if !is_safe {
            return None;
        }
        let mut rounding = Self { divisor, remainder, limit: remainder * multiples, efficacy: 0.0 };
        let (mut activity, mut squares) = (-knapsack.slack_value, knapsack.slack_squares);
        for item in &knapsack.items {
            let coefficient = rounding.coefficient(item.weight);
            activity += coefficient * item.value;
            squares += coefficient * coefficient;
        }
        rounding.efficacy = (activity - rounding.limit) / squares.sqrt();
        rounding.efficacy.is_finite().then_some(rounding)
    }

    #[inline]
    fn coefficient(&self, weight: f64) -> f64 {
        let multiples = floor(weight / self.divisor);
        let next = multiples + 1.0;
        (self.remainder * multiples).max(self.remainder * next + (weight - self.divisor * next))
    }

    fn or_better(self, other: Option<Self>) -> Self {
        other.filter(|other| other.efficacy > self.efficacy + 1e-9).unwrap_or(self)
    }
}

/// With no call into the maths library.
#[inline]
fn floor(value: f64) -> f64 {
    if value.abs() > 1e15 {
        return value;
    }
    let truncated = value as i64 as f64;
    truncated - f64::from(truncated > value)
}

/// Rounds the loaded knapsack with the best divisor and complements that it finds. Returns whether that gave a cut.
pub(super) fn round_knapsack(round: &mut Round<'_>, kind: Technique) -> bool {
    let knapsack = &mut round.knapsack;
    let mut inner: Vec<usize> =
        (0..knapsack.items.len()).filter(|&index| knapsack.items[index].value > LEAST_FRACTION).collect();
    let fraction = |index: usize| (knapsack.items[index].value - floor(knapsack.items[index].value) - 0.5).abs();
    inner.sort_by(|&a, &b| fraction(a).total_cmp(&fraction(b)));
    let mut divisors: Vec<f64> = Vec::new();
    for weight in inner.iter().map(|&index| knapsack.items[index].weight.abs()) {
        if divisors.len() < MOST_DIVISORS && divisors.iter().all(|known| (known - weight).abs() > 1e-9 * weight) {
            divisors.push(weight);
        }
    }
    let largest = knapsack.items.iter().map(|item| item.weight.abs()).fold(0.0, f64::max);
    divisors.extend(Some(largest).filter(|largest| !divisors.contains(largest)));
    round.work += (divisors.len() * (4 + knapsack.items.len())) as u64;
    let roundings = divisors.into_iter().filter_map(|divisor| Rounding::of(knapsack, divisor));
    let Some(mut best) = roundings.max_by(|a, b| a.efficacy.total_cmp(&b.efficacy)) else { return false };
    if best.efficacy < 0.0 {
        return false;
    }
    let divisor = best.divisor;
    for parts in [2.0, 4.0, 8.0] {
        best = best.or_better(Rounding::of(knapsack, divisor / parts));
    }
    inner.retain(|&index| knapsack.items[index].range <= MOST_MULTIPLES);
    for &index in inner.iter().take(MOST_COMPLEMENTS) {
        let before = (knapsack.items[index], knapsack.capacity, knapsack.error);
        knapsack.complement(index);
        let other = best.or_better(Rounding::of(knapsack, best.divisor));
        if other.efficacy == best.efficacy {
            (knapsack.items[index], knapsack.capacity, knapsack.error) = before;
        }
        best = other;
    }
    round.work += ((3 + inner.len().min(MOST_COMPLEMENTS)) * (4 + knapsack.items.len())) as u64;
    if best.efficacy < LEAST_EFFICACY {
        return false;
    }
    let error = 2.0 * knapsack.error + ROUNDING * knapsack.capacity.abs();
    round.draft.begin(best.limit, error, knapsack.doubt);
    knapsack.write(round.relaxed, &mut round.draft, |_, item| best.coefficient(item.weight));
    round.finish_draft(kind)
}
