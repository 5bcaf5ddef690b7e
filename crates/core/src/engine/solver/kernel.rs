//! Weighted sums over a slice, straight on the kernel. Only the costs change, so each takes a few pivots and little else.

use std::sync::Arc;

use nondom_simplex::{Halt, Slice};

use crate::engine::Run;
use crate::instance::{Assignment, Instance, Point, WeightedCosts};
use crate::numerics::dot;

pub(super) struct KernelSums<'a> {
    instance: &'a Instance,
    slice: Slice,
    loaded: Option<Arc<Assignment>>,
    costs: WeightedCosts,
}

impl<'a> KernelSums<'a> {
    /// Every objective is bounded.
    pub fn new(run: &Run<'a>) -> Self {
        let instance = run.instance;
        let slice = Slice::new(&instance.problem(instance.objectives.len() - 1), run.limits.stop_check());
        Self { instance, slice, loaded: None, costs: WeightedCosts::new(instance) }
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
        let least = self.slice.change_costs(self.costs.of(weights))? + dot(weights, &assignment.integer_parts);
        self.loaded = Some(assignment.clone());
        if let Some(known) = known.filter(|known| known.attains(weights, least)) {
            return Ok(Some(known.clone()));
        }
        let point = Point::new(self.instance, assignment, self.slice.values().iter().copied(), None);
        Ok(point.violation(self.instance).is_none().then_some(point))
    }
}
