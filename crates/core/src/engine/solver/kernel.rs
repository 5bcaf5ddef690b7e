//! Weighted sums over a slice, straight on the kernel. Only the costs change, so each takes a few pivots and little else.

use std::sync::Arc;

use nondom_simplex::{Halt, Slice};

use crate::engine::Run;
use crate::instance::{Assignment, Instance, Point};
use crate::numerics::{ROUNDING, dot};

pub(super) struct KernelSums<'a> {
    instance: &'a Instance,
    slice: Slice,
    loaded: Option<Arc<Assignment>>,
    /// Each objective's costs on the continuous columns.
    objectives: Vec<Vec<f64>>,
    costs: Vec<f64>,
    sizes: Vec<f64>,
}

impl<'a> KernelSums<'a> {
    /// Every objective is bounded.
    pub fn new(run: &Run<'a>) -> Self {
        let instance = run.instance;
        let objectives = instance
            .objectives
            .iter()
            .map(|objective| instance.continuous.iter().map(|&column| objective.costs[column]).collect());
        let slice = Slice::new(&instance.problem(instance.objectives.len() - 1), run.limits.stop_check());
        let zeros = vec![0.0; instance.continuous.len()];
        Self { instance, slice, loaded: None, objectives: objectives.collect(), costs: zeros.clone(), sizes: zeros }
    }

    pub fn pivots(&self) -> u64 {
        self.slice.pivots()
    }

    /// The optimum, which is `known` if that is as good as any. `None` if it found no sound point.
    pub fn minimize(
        &mut self,
        assignment: &Arc<Assignment>,
        weights: &[f64],
        known: Option<&Arc<Point>>,
    ) -> Result<Option<Arc<Point>>, Halt> {
        if self.loaded.take().as_ref() != Some(assignment) && self.slice.solve(&assignment.values)?.is_none() {
            return Ok(None);
        }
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
        let least = self.slice.change_costs(&self.costs)? + dot(weights, &assignment.integer_parts);
        self.loaded = Some(assignment.clone());
        let size =
            |point: &Point| weights.iter().zip(&point.z).map(|(weight, value)| (weight * value).abs()).sum::<f64>();
        if let Some(known) = known.filter(|known| dot(weights, &known.z) <= least + ROUNDING * size(known)) {
            return Ok(Some(known.clone()));
        }
        let point = Point::new(self.instance, assignment, self.slice.values().iter().copied(), None);
        Ok(point.violation(self.instance).is_none().then_some(point))
    }
}
