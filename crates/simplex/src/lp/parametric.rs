//! Moves the parameter: a basis stays dual feasible for all its values, and optimal between two breakpoints.

use super::Lp;
use super::dual::Exit;
use super::thresholds::{FAR_BOUND, HARRIS_SHARE, INFEASIBILITY, NOISE, RESTING};
use crate::halt::Halt;
use crate::simd;

/// A lower bound on the objective that holds for every value of the parameter.
#[derive(Clone, Copy, Debug, Default)]
pub struct DualBound {
    parameter: f64,
    value: f64,
    slope: f64,
}

impl DualBound {
    /// The bound at this value of the parameter.
    #[inline]
    pub fn at(self, parameter: f64) -> f64 {
        self.value + self.slope * (parameter - self.parameter)
    }

    #[inline]
    pub(crate) fn raised(self, amount: f64) -> Self {
        Self { value: self.value + amount, ..self }
    }
}

/// Where the basis stops being feasible as the parameter moves.
#[derive(Clone, Copy)]
pub(crate) struct Breakpoint {
    /// How far the parameter can move; not negative.
    pub distance: f64,
    /// The same, but a hair negative if rounding has already carried the variable past its bound.
    pub exact_distance: f64,
    variable: usize,
    side: f64,
}

impl Lp {
    /// The bound that the basis gives, if it is dual feasible.
    #[inline]
    pub(crate) fn dual_bound(&self) -> Option<DualBound> {
        let slope = self.parameter.map_or(0.0, |parameter| self.reduced_cost(parameter));
        self.state.health.dual_feasible.then(|| DualBound {
            parameter: self.parameter(),
            value: self.objective(),
            slope,
        })
    }

    /// Whether the objective depends on the parameter here.
    pub(crate) fn is_sloping(&self) -> bool {
        self.parameter.is_some_and(|parameter| self.state.reduced_cost[parameter].abs() > self.dual_tolerance())
    }

    #[inline]
    pub(crate) fn parameter(&self) -> f64 {
        self.parameter.map_or(0.0, |parameter| self.raw_value(parameter))
    }

    /// Sets the parameter, and moves the basic variables with it.
    pub(crate) fn move_parameter(&mut self, to: f64) -> Result<(), Halt> {
        let Some(parameter) = self.parameter else { return Ok(()) };
        let state = &mut self.state;
        let to = to / self.matrix.unit[parameter];
        let step = to - state.value[parameter];
        state.value[parameter] = to;
        state.lower[parameter] = to;
        state.upper[parameter] = to;
        if step == 0.0 || !state.health.dual_feasible {
            return Ok(());
        }
        simd::add_multiple(&mut state.value, step, &state.rate);
        self.violated.forget();
        state.objective += step * state.reduced_cost[parameter];
        state.health.age = state.health.age.max(1);
        state.health.drift += step.abs() * state.health.rate_drift;
        if self.has_drifted() { self.refresh() } else { Ok(()) }
    }

    /// The change in a variable for a unit rise in the parameter.
    #[inline]
    pub(crate) fn rate(&self, variable: usize) -> f64 {
        let unit = &self.matrix.unit;
        self.parameter.map_or(0.0, |parameter| self.state.rate[variable] * unit[variable] / unit[parameter])
    }

    /// Whether a column is 0, at its lower bound, and stays so as the parameter moves.
    #[inline]
    pub(crate) fn rests_at_zero(&self, column: usize) -> bool {
        let state = &self.state;
        let variable = self.variable(column);
        state.value[variable].abs() + state.rate[variable].abs() + state.lower[variable].abs() == 0.0
    }

    /// A column's value if the parameter rose by `ahead`, within its bounds and free of noise at them.
    #[inline]
    pub(crate) fn value_ahead(&self, column: usize, ahead: f64) -> f64 {
        let variable = self.variable(column);
        if self.state.basis.is_basic(variable) {
            self.basic_value_ahead(variable, ahead)
        } else {
            self.raw_value(variable)
        }
    }

    fn basic_value_ahead(&self, variable: usize, ahead: f64) -> f64 {
        let (lower, upper) = self.bounds(variable);
        let value = self.raw_value(variable) + ahead * self.rate(variable);
        let noise = RESTING * self.matrix.unit[variable];
        [lower, upper, 0.0]
            .into_iter()
            .find(|round| (value - round).abs() <= noise)
            .unwrap_or(value)
            .max(lower)
            .min(upper)
    }

    /// The next breakpoint as the parameter rises (`sign` 1) or falls (-1), from rates that hold that far.
    pub(crate) fn breakpoint(&mut self, sign: f64) -> Result<Option<Breakpoint>, Halt> {
        let found = self.nearest_breakpoint(sign);
        let health = self.state.health;
        let unit = self.parameter.map_or(1.0, |parameter| self.matrix.unit[parameter]);
        let error = found.map_or(f64::INFINITY, |found| health.drift + found.distance / unit * health.rate_drift);
        if health.age == 0 || error <= self.largest_drift() {
            return Ok(found);
        }
        self.refresh()?;
        Ok(self.nearest_breakpoint(sign))
    }

    fn nearest_breakpoint(&mut self, sign: f64) -> Option<Breakpoint> {
        let unit = self.matrix.unit[self.parameter?];
        let limits = (self.state.health.rate_drift.min(INFEASIBILITY), HARRIS_SHARE * self.primal_tolerance());
        let state = &self.state;
        let work = &mut self.work;
        let variable = simd::blocking_variable(state.bounded(), (&state.rate, sign), limits, &mut work.candidates)?;
        let rate = sign * state.rate[variable];
        let signed = (state.bound_towards(variable, rate) - state.value[variable]) / rate * unit;
        // A slow variable that is within its tolerance would put the breakpoint far behind.
        let exact_distance = if signed < -self.least_move() { 0.0 } else { signed };
        Some(Breakpoint { distance: signed.max(0.0), exact_distance, variable, side: rate.signum() })
    }

    /// Pivots through the breakpoint that a falling parameter has reached.
    /// Returns `false` if the program is infeasible beyond it.
    pub(crate) fn cross(&mut self, breakpoint: Breakpoint) -> Result<bool, Halt> {
        self.check_stop()?;
        let Breakpoint { variable, side, .. } = breakpoint;
        let Some(parameter) = self.parameter else { return Ok(false) };
        let still_blocks = self.state.health.dual_feasible && self.state.basis.is_basic(variable);
        if !still_blocks || self.push_out(variable, side, false)? != Exit::Trapped {
            return Ok(true);
        }
        // The fresh row says whether the variable really moves with the parameter, or its rate was noise.
        self.state.rate[variable] = self.work.row[parameter];
        Ok(self.work.row[parameter] * side >= 0.0)
    }

    /// Whether a move of the parameter ends so near 0 that most digits of the values cancel.
    pub(crate) fn loses_digits(&self, step: f64) -> bool {
        let unit = self.parameter.map_or(0.0, |parameter| self.matrix.unit[parameter]);
        step.abs() > FAR_BOUND * ((self.parameter() + step).abs() + unit)
    }

    /// A move of the parameter that is just large enough to leave a breakpoint behind.
    pub(crate) fn least_move(&self) -> f64 {
        let unit = self.parameter.map_or(0.0, |parameter| self.matrix.unit[parameter]);
        INFEASIBILITY * unit + NOISE * self.parameter().abs()
    }
}
