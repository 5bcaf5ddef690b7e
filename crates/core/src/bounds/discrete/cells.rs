//! The whole number that stands for a value of a discrete objective.
//!
//! With a step, it counts steps. With none, values are sorted into cells as wide as the tolerance. Beside a penalty those
//! would be finer than the last digits of a large value, so far from 0 they grow with the values.

use crate::instance::ScaledObjective;
use crate::numerics::{DATA, RANGE_PER_VALUE, ROUNDING};

/// No cell is narrower than this share of its values.
const FINEST: f64 = 16.0 * ROUNDING;

#[derive(Clone, Copy)]
pub(crate) struct Cells {
    /// The step, or the width of the cells near 0.
    pub step: f64,
    /// How far past a multiple of it a value may lie, in steps.
    pub play: f64,
    /// The cells grow beyond so many.
    even: f64,
}

impl Cells {
    pub fn of(objective: &ScaledObjective, tolerance: f64) -> Self {
        if let Some(step) = objective.step {
            return Self { step, play: 0.0, even: f64::INFINITY };
        }
        let (smallest, largest) = objective.coefficient_range();
        let step = tolerance.max(DATA) * largest.min(RANGE_PER_VALUE * smallest);
        Self { step, play: 0.5, even: if step < FINEST * largest { 1.0 / FINEST } else { f64::INFINITY } }
    }

    /// The cell of a value: the last whose cap is below it.
    pub fn number_of(self, value: f64) -> i64 {
        let number = self.position(value).round() as i64;
        match value {
            _ if self.play == 0.0 => number,
            _ if value <= self.cap(number) => number.saturating_sub(1),
            _ => number.saturating_add((value > self.cap(number.saturating_add(1))).into()),
        }
    }

    /// The greatest value whose number is below a bound.
    pub fn cap(self, bound: i64) -> f64 {
        self.steps_to(bound as f64 - 1.0 + self.play) * self.step
    }

    /// The bound that admits values up to this one.
    pub fn bound_above(self, value: f64) -> i64 {
        let position = self.position(value);
        let rounding = (ROUNDING * position.abs().max(1.0)).min(0.25);
        ((position + self.play + rounding).floor() as i64).saturating_add(1)
    }

    /// How many steps lie between two cells.
    pub fn steps_between(self, from: i64, to: i64) -> f64 {
        self.steps_to(to as f64) - self.steps_to(from as f64)
    }

    fn position(self, value: f64) -> f64 {
        let steps = value / self.step;
        if steps.abs() <= self.even {
            steps
        } else {
            (self.even * (1.0 + (steps.abs() / self.even).ln())).copysign(steps)
        }
    }

    fn steps_to(self, position: f64) -> f64 {
        match position.abs() <= self.even {
            true => position,
            false => (self.even * (position.abs() / self.even - 1.0).exp()).copysign(position),
        }
    }
}
