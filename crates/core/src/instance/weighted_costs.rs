//! The costs of a weighted sum of the objectives, for the kernel.

use super::Instance;
use crate::numerics::ROUNDING;

pub(crate) struct WeightedCosts {
    objectives: Vec<Vec<f64>>,
    costs: Vec<f64>,
    sizes: Vec<f64>,
}

impl WeightedCosts {
    /// On the continuous columns, in their order.
    pub fn new(instance: &Instance) -> Self {
        Self::on(instance, &instance.continuous)
    }

    pub fn of_all_columns(instance: &Instance, weights: &[f64]) -> Vec<f64> {
        let columns: Vec<usize> = (0..instance.program.variables.len()).collect();
        Self::on(instance, &columns).of(weights).to_vec()
    }

    fn on(instance: &Instance, columns: &[usize]) -> Self {
        let objectives =
            instance.objectives.iter().map(|objective| columns.iter().map(|&column| objective.costs[column]).collect());
        let zeros = vec![0.0; columns.len()];
        Self { objectives: objectives.collect(), costs: zeros.clone(), sizes: zeros }
    }

    pub fn of(&mut self, weights: &[f64]) -> &[f64] {
        self.costs.fill(0.0);
        self.sizes.fill(0.0);
        for (objective, weight) in self.objectives.iter().zip(weights) {
            for ((cost, size), value) in self.costs.iter_mut().zip(&mut self.sizes).zip(objective) {
                *cost += weight * value;
                *size += (weight * value).abs();
            }
        }
        // The kernel would scale what is left of a cancelled cost up into a real one.
        for (cost, size) in self.costs.iter_mut().zip(&self.sizes) {
            *cost *= f64::from(cost.abs() > ROUNDING * size);
        }
        &self.costs
    }
}
