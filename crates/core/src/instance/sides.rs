//! The number that a side stands for, where it was computed.
//!
//! A modelling library turns `64.38 b + 72795.85 <= 72860.23` into `64.38 b <= 64.3799999999901`. Such a side has the
//! rounding error of the constants, which is far more than its own last digit. Reading it again changes nothing.

use nondom_simplex::common_step;

use crate::model::{Constraint, Variable};
use crate::numerics::{DATA, SUM_ERROR};

/// A number with up to this many significant digits is taken as typed.
const TYPED_DIGITS: usize = 11;

/// A computed side this close to a whole number of steps means that number: in its own units, and as a share of a step.
const HAIR: f64 = 1e-6;
const HAIR_OF_A_STEP: f64 = 1e-3;

/// No rounding explains a tenth of a cent.
const COARSEST_ERROR: f64 = 1e-3;

/// A constant this many times a row's smallest coefficient is large.
const LARGE: f64 = 1e4;

/// Decimals this many times as far apart as a side's error are seldom that close to it by chance.
const DECIMALS_APART: f64 = 500.0;

/// Moves each side of a normalised row to what it stands for. An inequality only widens.
pub(crate) fn settle_sides(row: &mut Constraint, variables: &[Variable], tolerance: f64) {
    let is_equality = row.lower == row.upper;
    let sizes = row.terms.iter().map(|term| term.1.abs());
    let is_of_integers = !row.terms.is_empty() && row.terms.iter().all(|term| variables[term.0].integer);
    let meant = |side: f64, outwards: f64| {
        if !side.is_finite() || (side.fract() == 0.0 && !is_of_integers) {
            return side;
        }
        let hair = HAIR * sizes.clone().fold(1.0, f64::min);
        match is_of_integers.then(|| common_step(sizes.clone())) {
            Some(Some(step)) => whole_steps(side, step),
            // The last factor spends the spare bits, so that the side is not widened twice.
            Some(None) if has_cancelled(side) && error_of(side) <= hair => {
                (side + outwards * error_of(side)) * (1.0 + f64::EPSILON)
            }
            _ if is_residue_of_zero(side) && side.abs() <= hair.min(tolerance) / 2.0 => 0.0,
            // Data in single precision agree with each other as they stand.
            _ if is_equality && sizes.clone().chain([side]).all(|number| f64::from(number as f32) == number) => side,
            _ if has_cancelled(side) => short_decimal(side, error_of(side).min(tolerance / 2.0)),
            _ => side,
        }
    };
    let (lower, upper) = (meant(row.lower, -1.0), meant(row.upper, 1.0));
    (row.lower, row.upper) = if is_equality { (lower, upper) } else { (lower.min(row.lower), upper.max(row.upper)) };
}

/// Takes each large constant that a fixed variable holds to the sides. A solver would count it among the row's terms, and
/// allow the row an error to match. Returns whether it has.
pub(super) fn fold_constants(row: &mut Constraint, variables: &[Variable], tolerance: f64) -> bool {
    let is_fixed = |column: usize| !variables[column].integer && variables[column].lower == variables[column].upper;
    let others = row.terms.iter().filter(|term| !is_fixed(term.0));
    let Some(smallest) = others.map(|term| term.1.abs()).reduce(f64::min) else { return false };
    let is_large =
        |term: &(usize, f64)| is_fixed(term.0) && (term.1 * variables[term.0].lower).abs() > LARGE * smallest;
    if !row.terms.iter().any(is_large) {
        return false;
    }
    let (constants, terms): (Vec<_>, Vec<_>) = row.terms.iter().copied().partition(is_large);
    let mut folded = Constraint { terms, ..row.clone() };
    let is_exact = folded.terms.iter().all(|term| variables[term.0].integer);
    let outwards = if row.lower == row.upper && !is_exact { 0.0 } else { 1.0 };
    for constant in constants.into_iter().map(|(column, value)| value * variables[column].lower) {
        folded.lower = side_less(folded.lower, constant, -outwards);
        folded.upper = side_less(folded.upper, constant, outwards);
    }
    // A row of integers alone has no tolerance, so one that may need it stays as it is.
    let keeps_its_solutions = !widen_if_exact(&mut folded.clone(), variables, |_| tolerance);
    if keeps_its_solutions {
        *row = folded;
    }
    keeps_its_solutions
}

/// Moves each side of a row of integers alone out by its `miss`, where that could admit a solution. Returns whether it did.
pub(crate) fn widen_if_exact(row: &mut Constraint, variables: &[Variable], miss: impl Fn(f64) -> f64) -> bool {
    if !row.terms.iter().all(|term| variables[term.0].integer) {
        return false;
    }
    let step = common_step(row.terms.iter().map(|term| term.1));
    let mut has_changed = false;
    for (side, sign) in [(&mut row.lower, -1.0), (&mut row.upper, 1.0)] {
        let moved = *side + sign * miss(*side);
        let steps = |side: f64, step: f64| (sign * side / step + SUM_ERROR * (side / step).abs()).floor();
        let passes_a_step = step.is_none_or(|step| steps(moved, step) > steps(*side, step));
        if side.is_finite() && moved != *side && passes_a_step {
            *side = moved;
            has_changed = true;
        }
    }
    has_changed
}

/// The nearest multiple of a step if a number is a hair from it, and otherwise the number.
pub(super) fn whole_steps(number: f64, step: f64) -> f64 {
    let multiple = (number / step).round() * step + 0.0;
    let distance = (number - multiple).abs();
    if distance <= 2.0 * f64::EPSILON * number.abs() || distance >= COARSEST_ERROR || distance.is_nan() {
        return number;
    }
    let is_last_digit = distance <= DATA * (100.0 * step).min(1.0);
    let is_cancellation = distance <= error_of(number).min(step / 16.0) && error_of(number) < COARSEST_ERROR;
    // `3 - 1e-7` is how a strict inequality is written.
    let is_margin = (distance - 10f64.powf(distance.log10().round())).abs() <= 2.0 * f64::EPSILON * number.abs();
    let is_hair = distance <= HAIR.max(DATA * number.abs()).min(HAIR_OF_A_STEP * step);
    let is_computed = || !is_typed(number) && !is_margin;
    if is_last_digit || is_cancellation || (is_hair && is_computed()) { multiple } else { number }
}

/// `side - constant`, and no tighter than the difference of the decimals that they stand for.
/// `outwards` is 1 for an upper side, -1 for a lower one, and 0 for an equality.
pub(crate) fn side_less(side: f64, constant: f64, outwards: f64) -> f64 {
    let difference = side - constant;
    if !difference.is_finite() || constant == 0.0 || (side.fract() == 0.0 && constant.fract() == 0.0) {
        return difference;
    }
    let error = 2.0 * f64::EPSILON * side.abs().max(constant.abs());
    nearest_decimal(difference, error).unwrap_or(difference + outwards * error)
}

fn short_decimal(number: f64, error: f64) -> f64 {
    nearest_decimal(number, error).unwrap_or(number)
}

fn nearest_decimal(number: f64, error: f64) -> Option<f64> {
    let shift = 10f64.powi((-(DECIMALS_APART * error).log10().ceil()).clamp(0.0, 22.0) as i32);
    Some((number * shift).round() / shift + 0.0).filter(|decimal| (decimal - number).abs() <= error)
}

/// The difference of two doubles is a multiple of their last bit. So its own lowest bit bounds their rounding errors.
fn error_of(number: f64) -> f64 {
    let last_bit = number.abs().next_up() - number.abs();
    2.0 * last_bit * f64::from(spare_bits(number)).exp2()
}

/// The zeros at the end of its 53 bits.
fn spare_bits(number: f64) -> u32 {
    number.to_bits().trailing_zeros().min(f64::MANTISSA_DIGITS - 1)
}

/// Whether it may have lost more digits than any sum does.
fn has_cancelled(number: f64) -> bool {
    error_of(number) > SUM_ERROR * number.abs()
}

/// Whether it has no more than three bits, as all that is left of a difference has.
pub(super) fn is_residue_of_zero(number: f64) -> bool {
    spare_bits(number) + 3 >= f64::MANTISSA_DIGITS
}

/// Whether it is a short decimal, but for its last bits.
pub(crate) fn is_typed(number: f64) -> bool {
    let short = format!("{number:.*e}", TYPED_DIGITS - 1).parse().unwrap_or(number);
    (short - number).abs() <= 2.0 * f64::EPSILON * number.abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn upper_side(coefficient: f64, side: f64, is_integer: bool) -> f64 {
        let variable = Variable { integer: is_integer, ..Variable::continuous("x", 0.0, 9.0) };
        let mut row = Constraint::new("", f64::NEG_INFINITY, vec![(0, coefficient)], side);
        settle_sides(&mut row, std::slice::from_ref(&variable), 1e-6);
        let once = row.upper;
        settle_sides(&mut row, &[variable], 1e-6);
        assert_eq!(row.upper, once);
        once
    }

    #[test]
    fn a_constant_of_any_size_leaves_the_side_that_was_meant() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let top = 10u64.pow(random.u32(3..=13));
            let (price, constant) = (random.u64(1..100_000), random.u64(0..top));
            let [price, total, constant] = [price, price + constant, constant].map(|cents| cents as f64 / 100.0);
            let side = total - constant;
            // With constants this large, a few sides look like short binary fractions.
            if spare_bits(side) < 40 || constant < 1e9 {
                assert!(upper_side(price, side, true) >= price * (1.0 - SUM_ERROR), "{total} - {constant}");
            }
            assert!(upper_side(price, total - 0.01 - constant, true) < price - 0.009, "{total} - {constant}");
            assert!(side_less(total, constant, 1.0) >= price && side_less(total, constant, -1.0) <= price);
        }
        assert_eq!(upper_side(1.0, 72_860.23 - 72_795.85, false), 64.38);
    }

    #[test]
    fn a_typed_side_stays_as_it_is() {
        for (coefficient, side) in [(2e7, 39_999_999.99), (1.0, 3.0 - 1e-7), (0.333_333_34, 1.0), (2.5001, 2.5)] {
            assert_eq!(upper_side(coefficient, side, true), side);
        }
        assert_eq!(upper_side(1.0, -(2f64.powi(-13)), false), -(2f64.powi(-13)));
    }
}
