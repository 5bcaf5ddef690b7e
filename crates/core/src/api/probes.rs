//! Short solves that look for a solution where a partial result says that there is none. They prove nothing.

use std::time::Duration;

use super::drive::{drive, with_all_solutions};
use super::prepared::{Job, answer};
use crate::analysis::Locator;
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Termination};
use crate::error::SolveError;
use crate::front::{Front, HalfSpace};
use crate::instance::ScaledObjective;
use crate::portfolio::Question;

/// Each solve stops this close to its optimum, as a share of the ranges.
const GAP: f64 = 1e-3;

/// The weight of an objective that a probe is not about, so that it is not left needlessly bad.
const TIE_BREAK: f64 = 1e-3;

/// A solve gets at most this share of the time that is left.
const MOST_OF_THE_TIME: u32 = 4;

/// The points that it finds before the job's time limit, none of them proven.
pub(super) fn probe(job: Job<'_>, result: &Locator<'_>) -> Result<Front, SolveError> {
    let settings = &with_all_solutions(job.settings);
    answer(Job { settings, ..job }, Question::Front, |prepared| {
        let asked = (Question::Front, prepared.algorithm);
        drive(prepared, &prepared.presolved.model, settings, asked, &mut |run, _, found| {
            let solver = &mut Solver::new(run).map_err(Abort::Unloaded)?;
            let aim = Aim::new(result, &run.instance.objectives);
            for query in aim.queries() {
                let time = run.limits.remaining().unwrap_or(Duration::ZERO) / MOST_OF_THE_TIME;
                match solver.within(&solver.budget().within(time), |own| own.estimate(&query, GAP * aim.unit, None)) {
                    Ok(estimate) => {
                        estimate.point.iter().for_each(|point| found.push_point(run.instance, point, false))
                    }
                    Err(Abort::Stopped) => {}
                    Err(abort) => return Err(abort),
                }
                if run.limits.are_reached() || run.spot_check.is_some_and(|own| own.is_spent()) {
                    break;
                }
            }
            Ok(Termination::Inexact)
        })
    })
}

struct Aim<'a> {
    result: &'a Locator<'a>,
    /// Each scaled objective's best value in the result, and its range there.
    extents: Vec<(f64, f64)>,
    /// What a whole range counts as. It keeps each weight at least 1, so that a solver's tolerances are no coarser.
    unit: f64,
}

impl<'a> Aim<'a> {
    fn new(result: &'a Locator<'a>, objectives: &[ScaledObjective]) -> Self {
        let extent = |(own, &(best, range)): (&ScaledObjective, &(f64, f64))| {
            ((best - own.in_model_units(0.0)) / own.factor, range / own.factor)
        };
        let extents: Vec<(f64, f64)> = objectives.iter().zip(&result.axes).map(extent).collect();
        Self { result, unit: extents.iter().map(|extent| extent.1).fold(1.0, f64::max), extents }
    }

    /// The sum of all objectives, each alone, and then the deepest point of each excluded region.
    fn queries(&self) -> impl Iterator<Item = Query> {
        let count = self.extents.len();
        let alone = (0..count).map(move |own| (0..count).map(|k| if k == own { 1.0 } else { TIE_BREAK }).collect());
        let sums = [vec![1.0; count]].into_iter().chain(alone).map(|shares| Query::new(&self.weights(&shares)));
        sums.chain(self.result.front.excluded.iter().filter_map(|region| self.deepest_in(region)))
    }

    /// `None` unless each half-space holds whatever dominates its points.
    fn deepest_in(&self, region: &[HalfSpace]) -> Option<Query> {
        let mut query = Query::new(&self.weights(&vec![TIE_BREAK; self.extents.len()]));
        query.excess_size = self.unit;
        for side in region.iter().map(|half| self.result.side(half)) {
            let shares: Vec<f64> = side.normal.iter().map(|value| 0.0 - value).collect();
            shares.iter().all(|&share| share >= 0.0).then_some(())?;
            let weights = self.weights(&shares);
            let at_best: f64 = weights.iter().zip(&self.extents).map(|(weight, extent)| weight * extent.0).sum();
            query.planes.push((weights, at_best - self.unit * side.level));
        }
        Some(query)
    }

    /// From those on shares of the ranges.
    fn weights(&self, shares: &[f64]) -> Vec<f64> {
        shares.iter().zip(&self.extents).map(|(share, extent)| self.unit * share / extent.1).collect()
    }
}
