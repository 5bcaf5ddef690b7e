//! An objective as the algorithms see it: minimised, scaled, and without its constant.

use nondom_simplex::common_step;

use crate::model::{Objective, Product, Variable};

/// One objective. In the model's units its value is `factor * value + offset`.
pub(crate) struct ScaledObjective {
    pub terms: Vec<(usize, f64)>,
    /// The same, for every column.
    pub costs: Vec<f64>,
    pub products: Vec<Product>,
    /// The number whose multiples are its only values, if there is one.
    pub step: Option<f64>,
    /// Whether that step is too fine, beside the coefficients, for a linear program to resolve.
    pub has_fine_step: bool,
    /// A signed power of two, so that scaling loses no digit; for a fine step, that times the step.
    pub factor: f64,
    offset: f64,
    /// The sum of the magnitudes of the offset's terms.
    offset_size: f64,
}

/// A step below this share of the largest coefficient is fine.
const FINE_STEP: f64 = 1e-7;

impl ScaledObjective {
    /// The objective is normalised.
    pub fn new(objective: &Objective, variables: &[Variable]) -> Self {
        // Gurobi writes a constant as a fixed variable. Left in, a large one would swamp the other terms.
        let is_fixed = |&(column, _): &(usize, f64)| variables[column].lower == variables[column].upper;
        let (fixed, mut terms): (Vec<_>, Vec<_>) = objective.terms.iter().copied().partition(is_fixed);
        let fixed_terms = fixed.iter().map(|&(column, value)| value * variables[column].lower);
        let fixed_part: f64 = fixed_terms.clone().sum();

        let is_discrete = objective.products.is_empty() && terms.iter().all(|term| variables[term.0].integer);
        let mut step = common_step(terms.iter().map(|term| term.1)).filter(|_| is_discrete);
        let fine_step = step.filter(|&step| terms.iter().any(|term| step < FINE_STEP * term.1.abs()));
        if let Some(fine_step) = fine_step {
            // Counted in steps, every value is exact.
            for term in &mut terms {
                term.1 = (term.1 / fine_step).round();
            }
            step = Some(1.0);
        }

        let values = terms.iter().map(|term| term.1).chain(objective.products.iter().map(|product| product.2));
        let mean_log = values.clone().map(|value| value.abs().log2()).sum::<f64>() / values.count().max(1) as f64;
        let size = 2f64.powi(mean_log.round().max(-900.0) as i32);
        let factor = objective.sense.sign() * size;
        let mut costs = vec![0.0; variables.len()];
        for (column, value) in &mut terms {
            *value /= factor;
            costs[*column] = *value;
        }
        Self {
            terms,
            costs,
            products: objective
                .products
                .iter()
                .map(|&(first, second, value)| (first, second, value / factor))
                .collect(),
            step: step.map(|step| step / size),
            has_fine_step: fine_step.is_some(),
            factor: factor * fine_step.unwrap_or(1.0),
            offset: objective.constant + fixed_part,
            offset_size: objective.constant.abs() + fixed_terms.map(f64::abs).sum::<f64>(),
        }
    }

    /// The least and the greatest magnitude of its coefficients; 1 if it has none.
    pub fn coefficient_range(&self) -> (f64, f64) {
        let sizes = self.terms.iter().map(|term| (term.1.abs(), term.1.abs()));
        sizes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0))
    }

    /// The rounding error that the offset adds to a value, in scaled units.
    pub fn offset_error(&self) -> f64 {
        4.0 * f64::EPSILON * self.offset_size / self.factor.abs()
    }

    pub fn in_model_units(&self, value: f64) -> f64 {
        self.factor * value + self.offset
    }

    /// A value that is in the model's units.
    pub fn scaled(&self, value: f64) -> f64 {
        (value - self.offset) / self.factor
    }

    /// A range of its values, in the model's units.
    pub fn stated_range(&self, (lower, upper): (f64, f64)) -> (f64, f64) {
        let [a, b] = [lower, upper].map(|end| self.in_model_units(end));
        (a.min(b), a.max(b))
    }

    /// The least and greatest values within a range that is in the model's units.
    pub fn scaled_range(&self, (lower, upper): (f64, f64)) -> (f64, f64) {
        // Taking a large constant away leaves its rounding error, which must not exclude a point on the boundary.
        let slack = f64::EPSILON * self.offset.abs();
        let ends = [lower - slack, upper + slack].map(|end| self.scaled(end));
        if self.factor > 0.0 { (ends[0], ends[1]) } else { (ends[1], ends[0]) }
    }

    /// The greatest value that is worse than this one by no more than an amount in the model's units.
    pub fn last_value_within(&self, value: f64, amount: f64) -> f64 {
        let room = amount / self.factor.abs();
        value + self.step.map_or(room, |step| (room / step * (1.0 + crate::numerics::ROUNDING)).floor() * step)
    }
}
