//! The exact check of a row whose variables are all integers.

use crate::rounding::{BOUND_SLACK, ROUNDING};
use crate::step::common_step;

/// A bound that is this close to 0, in steps, is what rounding left of 0.
const RESIDUE: f64 = 1e-13;

/// A lower side, terms and an upper side.
pub type RowInSteps = (i128, Vec<(usize, i64)>, i128);

/// A row over integers. With decimal coefficients it is counted in whole steps, so that no sum is rounded.
#[derive(Clone, Debug)]
pub struct IntegerRow(Form);

#[derive(Clone, Debug)]
enum Form {
    Whole {
        lower: i128,
        terms: Vec<(usize, i64)>,
        upper: i128,
    },
    /// The coefficients use every digit of a double, so they are rounded already.
    Rounded {
        lower: f64,
        terms: Vec<(usize, f64)>,
        upper: f64,
    },
}

impl IntegerRow {
    /// A row as its author stated it. No coefficient is zero.
    pub fn new(lower: f64, terms: &[(usize, f64)], upper: f64) -> Self {
        Self::with_slack(lower, terms, upper, RESIDUE, ROUNDING)
    }

    /// A row whose bounds are the results of longer computations.
    pub(crate) fn computed(lower: f64, terms: &[(usize, f64)], upper: f64) -> Self {
        Self::with_slack(lower, terms, upper, BOUND_SLACK, 16.0 * ROUNDING)
    }

    fn with_slack(lower: f64, terms: &[(usize, f64)], upper: f64, absolute: f64, relative: f64) -> Self {
        let Some(step) = common_step(terms.iter().map(|term| term.1)) else {
            let smallest = terms.iter().map(|term| term.1.abs()).reduce(f64::min).unwrap_or(1.0);
            let slack = absolute * smallest;
            return Self(Form::Rounded { lower: lower - slack, terms: terms.into(), upper: upper + slack });
        };
        let steps_within = |bound: f64| {
            let steps = bound / step;
            (steps + (absolute + relative * steps.abs()).min(0.25)).floor() as i128
        };
        let terms = terms.iter().map(|&(index, value)| (index, (value / step).round() as i64)).collect();
        Self(Form::Whole { lower: steps_within(-lower).saturating_neg(), terms, upper: steps_within(upper) })
    }

    /// Its lower side, its terms and its upper side in whole steps, if it has a step.
    pub fn into_steps(self) -> Option<RowInSteps> {
        match self.0 {
            Form::Whole { lower, terms, upper } => Some((lower, terms, upper)),
            Form::Rounded { .. } => None,
        }
    }

    /// Whether whole values, which the terms index, meet it.
    pub fn holds(&self, values: &[f64]) -> bool {
        match &self.0 {
            Form::Whole { lower, terms, upper } => {
                let products = terms.iter().map(|&(index, steps)| i128::from(steps) * i128::from(values[index] as i64));
                (*lower..=*upper).contains(&products.fold(0, i128::saturating_add))
            }
            Form::Rounded { lower, terms, upper } => {
                let products = terms.iter().map(|&(index, value)| value * values[index]);
                let slack = ROUNDING * products.clone().map(f64::abs).sum::<f64>();
                (lower - slack..=upper + slack).contains(&products.sum())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cent_counts_at_any_size_and_a_rounded_sum_does_not() {
        for top in [1e2, 2e7, 3e9, 4e12] {
            let terms = [(0, format!("{top:.0}.01").parse().unwrap()), (1, top), (2, top)];
            let budget = IntegerRow::new(f64::NEG_INFINITY, &terms, 2.0 * top);
            assert!(!budget.holds(&[1.0, 1.0, 0.0]) && budget.holds(&[0.0, 1.0, 1.0]), "{top}");
        }
        assert!(IntegerRow::new(0.3, &[(0, 0.1), (1, 0.2)], 0.3).holds(&[1.0, 1.0]));
        assert!(IntegerRow::new(1.0, &[(0, 1.0 / 3.0)], 1.0).holds(&[3.0]));
        assert!(!IntegerRow::new(0.0, &[(0, 2e7)], 39_999_999.99).holds(&[2.0]));
    }
}
