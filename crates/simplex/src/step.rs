//! The greatest common divisor of decimal numbers.

use crate::rounding::ROUNDING;

/// With more digits than this, a number cannot be told from one that is not a short decimal.
const LARGEST_SHIFTED: f64 = 1e12;
/// Amounts of money have few decimals, and may have more digits.
const FINEST_MONEY: f64 = 1e4;
const LARGEST_MONEY: f64 = 1e15;
/// Numbers that use every bit are rounded, and by chance a few of their last bits may be 0.
const MOST_BITS: f64 = 44.0;
const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;

/// The largest decimal of which every value is a multiple, up to rounding. The values are not zero.
pub fn common_step(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let largest = values.clone().map(f64::abs).reduce(f64::max)?;
    decimal_step(values.clone(), largest).or_else(|| binary_step(values, largest))
}

/// Whole numbers stay exact when they are scaled by a power of two, however long their decimals then are.
fn binary_step(values: impl Iterator<Item = f64>, largest: f64) -> Option<f64> {
    let unit = (largest.log2().ceil() - MOST_BITS).exp2();
    let mut multiples = values.map(|value| value.abs() / unit);
    let divisor =
        multiples.try_fold(0, |divisor, multiple| (multiple.fract() == 0.0).then(|| gcd(divisor, multiple as u64)))?;
    Some(divisor as f64 * unit)
}

fn decimal_step(values: impl Iterator<Item = f64> + Clone, largest: f64) -> Option<f64> {
    (0..=22).map(|digits| 10f64.powi(digits)).find_map(|shift| {
        let is_short = largest * shift <= if shift == 1.0 { LARGEST_WHOLE } else { LARGEST_SHIFTED };
        let is_money = shift <= FINEST_MONEY && largest * shift <= LARGEST_MONEY;
        if !is_short && !is_money {
            return None;
        }
        let divisor = values.clone().try_fold(0, |divisor, value| {
            let shifted = value.abs() * shift;
            let slack = ROUNDING * shifted.min(LARGEST_SHIFTED);
            // Beyond that slack, only the double nearest to a decimal stands for it.
            ((shifted - shifted.round()).abs() <= slack || shifted.round() / shift == value.abs())
                .then(|| gcd(divisor, shifted.round() as u64))
        })?;
        Some(divisor as f64 / shift)
    })
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::common_step;

    fn step(values: &[f64]) -> Option<f64> {
        common_step(values.iter().copied())
    }

    #[test]
    fn whole_and_decimal_values_have_a_step() {
        assert_eq!(step(&[6.0, -9.0, 15.0]), Some(3.0));
        assert_eq!(step(&[0.25, 1.5, -0.1]), Some(0.05));
        assert_eq!(step(&[3.0 * 1e-4, 7.0 * 1e-4]), Some(1e-4));
        assert_eq!(step(&[4e15, 6e15]), Some(2e15));
    }

    #[test]
    fn other_values_have_none() {
        assert_eq!(step(&[]), None);
        assert_eq!(step(&[1.0, 1.0 / 3.0]), None);
        assert_eq!(step(&[1.0, 1e-30]), None);
        assert_eq!(step(&[1e15 + 0.5, 1.0]), None);
    }
}
