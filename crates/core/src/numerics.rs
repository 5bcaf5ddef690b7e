//! The thresholds and the small arithmetic that every layer shares.

/// The share of each objective's range to which a front is exact, unless another is asked for.
pub(crate) const DEFAULT_TOLERANCE: f64 = 1e-8;

/// How far a solution may miss a row, unless another amount is asked for. Gurobi and CPLEX have the same default.
pub(crate) const DEFAULT_FEASIBILITY_TOLERANCE: f64 = 1e-6;

/// An objective is resolved to the tolerance times its range, or times this many times the values at hand if that is less.
pub(crate) const RANGE_PER_VALUE: f64 = 1e3;

/// Values this close, as a share of an objective's range, are the same value.
pub(crate) const SAME: f64 = 1e-10;

/// The relative error that rounding leaves in a sum of computed values.
pub(crate) const ROUNDING: f64 = 1e-13;

/// The relative error of a sum of exact terms.
pub(crate) const SUM_ERROR: f64 = 16.0 * f64::EPSILON;

/// In more dimensions, a point this close to a plane, as a share of the ranges, is on it.
pub(crate) const FLAT: f64 = 1e-11;

/// An interior point method meets a quadratic row, or an optimum, to this share of the size of its terms.
pub(crate) const CURVED: f64 = 1e-6;

/// A solver's optimum may differ from the checked one by this share of the size of its terms.
pub(crate) const OPTIMALITY: f64 = 1e-7;

/// A working solver misses a row by less than this share of the size of its terms.
pub(crate) const PLAUSIBLE: f64 = 1e-4;

/// A point that is better than a proven bound by this share of the ranges shows that the proof was wrong.
pub(crate) const REFUTATION: f64 = 1e-6;

/// A solver sees a change in its objective of this share of the size of the terms.
pub(crate) const WEIGHTED_DIGITS: f64 = 1e-9;

/// The relative error of data. A bound of 2.9999999999 on an integer means 3.
pub(crate) const DATA: f64 = 1e-9;

/// The share of each objective's range by which a search goes past a requested range,
/// to see what dominates the points on its boundary.
pub(crate) const RANGE_MARGIN: f64 = 1e-4;

/// A bound that misses a solution by this share of the range is clear of it for any solver.
/// The digits keep such a bound off round numbers.
pub(crate) const CLEARANCE: f64 = 1.37e-5;

/// While no range has been seen, this share of an objective's size stands for it.
pub(crate) const UNSEEN_RANGE: f64 = 1e-2;

/// The range that leaves out no value.
pub(crate) const ALL_VALUES: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

pub(crate) fn has_finite_end(ranges: &[(f64, f64)]) -> bool {
    ranges.iter().any(|range| range.0.is_finite() || range.1.is_finite())
}

/// Whether each value is in its range.
pub(crate) fn is_within(values: &[f64], ranges: &[(f64, f64)]) -> bool {
    values.iter().zip(ranges).all(|(value, range)| (range.0..=range.1).contains(value))
}

/// Prefers 4 to 3.9999999999999996: a short decimal, where one lies within the last digits.
pub(crate) fn tidy(value: f64) -> f64 {
    const SHIFT: f64 = 1e8;
    // Adding this rounds to a whole number, with no call into the maths library.
    const ROUNDER: f64 = 1.5 / f64::EPSILON;
    let short = (value * SHIFT + ROUNDER - ROUNDER) / SHIFT;
    if (short - value).abs() <= 16.0 * f64::EPSILON * value.abs() && value.abs() < 1e7 { short } else { value }
}

#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The greatest value less the least. It is negative if there is none.
pub(crate) fn spread(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}

/// The place of the greatest weight. A mix is computed from there, or a far vertex at 1e15 would take its digits.
pub(crate) fn heaviest(weights: impl Iterator<Item = f64>) -> usize {
    weights.enumerate().reduce(|best, own| if own.1 > best.1 { own } else { best }).map_or(0, |best| best.0)
}

/// The weights of the two ends of a line at which a straight function is 0, from its values at them.
/// Each has all its digits, which `1 - share` would not.
#[inline]
pub(crate) fn weights_at_zero(from: f64, to: f64) -> [f64; 2] {
    [to / (to - from), from / (from - to)]
}

/// The mix of two values, computed from the nearer.
#[inline]
pub(crate) fn mixed(from: f64, to: f64, weights: [f64; 2]) -> f64 {
    if weights[0] < weights[1] { to + weights[0] * (from - to) } else { from + weights[1] * (to - from) }
}

/// A mix of at least one list, with weights that add up to 1. It is as long as the shortest.
pub(crate) fn mixed_values(parts: &[(&[f64], f64)]) -> Vec<f64> {
    let nearest = parts[heaviest(parts.iter().map(|part| part.1))].0;
    let value = |k: usize| nearest[k] + parts.iter().map(|(own, weight)| weight * (own[k] - nearest[k])).sum::<f64>();
    (0..parts.iter().map(|part| part.0.len()).min().unwrap_or(0)).map(|k| tidy(value(k))).collect()
}
