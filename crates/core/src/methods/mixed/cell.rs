//! A convex part of the boundary of all that the known slices dominate, and the program that looks under it.

use crate::engine::Run;
use crate::engine::solver::Query;
use crate::geometry::convex::Polytope;
use crate::geometry::hull::{Hull, Plane};
use crate::methods::benson::Scale;

pub(super) struct Cell {
    pub polytope: Polytope,
    /// The slice whose facet it is part of; `None` where no slice is known yet.
    pub slice: Option<usize>,
    /// The number of slices that have been taken out of it.
    pub seen: usize,
    /// No solution is further under it than this.
    pub gap: f64,
}

impl Cell {
    /// `supports` hold for every solution.
    pub fn new(polytope: Polytope, slice: Option<usize>, seen: usize, supports: &[Plane]) -> Self {
        let gap = supports.iter().map(|plane| polytope.reach(&plane.weights) - plane.lower_bound).fold(1.0, f64::min);
        Self { polytope, slice, seen, gap }
    }

    /// All of objective space, with a gap that is known.
    pub fn everything(dimension: usize, gap: f64) -> Self {
        Self { polytope: Polytope::orthant(dimension), slice: None, seen: 0, gap }
    }

    /// The program for the solution furthest under the cell. Its value is that depth, negated, times [`unit`].
    ///
    /// An objective with a step gets a bound one step under the cell, and under the gap that is allowed.
    /// If no other objective is left, it minimises the `upright` one.
    pub fn query(&self, run: &Run<'_>, scale: &Scale, upright: usize) -> Query {
        let objectives = &run.instance.objectives;
        let mut query = Query::new(&vec![0.0; scale.ideal.len()]);
        let mut axes = Vec::new();
        for k in 0..objectives.len() {
            let top = self.polytope.span(k).1;
            match scale.step(run, k) {
                _ if top.is_infinite() => {}
                Some(step) => {
                    let within_gap = (run.gap * scale.range[k] / step).floor();
                    query.ranges[k].1 = ((scale.unscaled(k, top) / step).round() - 1.0 - within_gap) * step;
                }
                None => axes.push(k),
            }
        }
        if axes.is_empty() {
            query.weights[upright] = 1.0;
            return query;
        }
        query.excess_size = unit(scale);
        // All that is under the cell is the upper image of its mirror image.
        let mirrored: Vec<Vec<f64>> =
            self.polytope.points().map(|corner| axes.iter().map(|&k| -corner.z[k]).collect()).collect();
        for (_, plane) in Hull::of(&mirrored, scale.noise).0.planes() {
            let mut weights = vec![0.0; objectives.len()];
            axes.iter().zip(&plane.weights).for_each(|(&k, weight)| weights[k] = unit(scale) * weight);
            query.planes.push((scale.on_objectives(&weights), -unit(scale) * plane.level - scale.level(&weights, 0.0)));
        }
        query
    }
}

/// Keeps each weight at least what it is in the scaled plane, so that a solver's absolute tolerances are no coarser.
pub(super) fn unit(scale: &Scale) -> f64 {
    scale.range.iter().copied().fold(16.0, f64::max)
}
