//! A few points that stand for a front of any number of objectives: each next one is the farthest beyond those before.
//!
//! What no known point dominates is a union of boxes. With the ranges R, the solution that lies deepest under the corner u
//! of a box is the optimum of
//!
//! ```text
//! min { max_k (z_k(v) - u_k) / R_k : v feasible }
//! ```
//!
//! and the greatest of those depths is the gap. A box is solved only when its bound on that depth is the greatest.
//!
//! For a large linear program, a sample of the front stands in for most of those programs, and its planes bound the depths.

use std::collections::HashMap;
use std::sync::Arc;

use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::geometry::dominance::{from_ordinals, ordinals};
use crate::geometry::region::Region;
use crate::instance::{Point, ScaledObjective};
use crate::methods::benson::Sample;
use crate::numerics::{CLEARANCE, DATA, REFUTATION, UNSEEN_RANGE, dot, has_finite_end};
use crate::portfolio::Portfolio;
use crate::settings::Progress;

/// For each objective, so many boxes are solved before the deepest solution so far is taken.
const BOXES_FOR_A_POINT: usize = 4;

/// A sample has so many points for each that is asked for. One of them will do if it has this share of a box's depth.
const SAMPLE_FOR_A_POINT: usize = 8;
const DEEP_ENOUGH: f64 = 0.5;

struct Spread<'a> {
    run: &'a Run<'a>,
    sample: Option<&'a Sample>,
    /// The greatest value asked for in each objective.
    caps: Vec<f64>,
    ideal: Vec<f64>,
    /// Nondominated points that show the ranges, whether they are given or not.
    seen: Vec<Arc<Point>>,
    given: Vec<Arc<Point>>,
    region: Region,
    /// No solution is below any of these.
    proofs: Vec<Vec<f64>>,
    /// The deepest solution of each box that has been solved, if it has any.
    solved: HashMap<Box<[i64]>, Option<Arc<Point>>>,
}

/// For [`spread_points`], if the model has a quick way to one.
pub(crate) fn sample(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    count: usize,
) -> Result<Option<Sample>, Abort> {
    if has_finite_end(ranges) { Ok(None) } else { Sample::find(portfolio, solver, SAMPLE_FOR_A_POINT * count) }
}

/// Gives at most `count` points, which are complete if they seem to be the whole front. The ranges have no low ends.
pub(crate) fn spread_points(
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    count: usize,
    sample: Option<&Sample>,
    front: &mut Front,
) -> Result<Termination, Abort> {
    let run = &solver.run.clone();
    let mut spread = Spread {
        run,
        sample,
        caps: ranges.iter().map(|range| range.1).collect(),
        ideal: Vec::new(),
        seen: Vec::new(),
        given: Vec::new(),
        region: Region::below(&ordinals(vec![f64::INFINITY; ranges.len()])),
        proofs: Vec::new(),
        solved: HashMap::new(),
    };
    let result = solver.recalling(|solver| spread.search(solver, count));
    let is_sound = !matches!(result, Err(Abort::Failed(_)));
    if spread.given.is_empty() {
        spread.given.extend(spread.seen.iter().take(1).cloned());
    }
    spread.given.sort_by(|a, b| a.z.partial_cmp(&b.z).unwrap_or(std::cmp::Ordering::Equal));
    spread.given.iter().for_each(|point| front.push_point(run.instance, point, is_sound));
    front.gap = Some(spread.gap());
    front.absolute_gap = spread.absolute_gap();
    result
}

impl Spread<'_> {
    fn search(&mut self, solver: &mut Solver<'_>, count: usize) -> Result<Termination, Abort> {
        let objectives = self.caps.len();
        match self.sample {
            Some(sample) => (self.ideal, self.seen) = (sample.ideal.clone(), sample.ends.clone()),
            None => (0..objectives).try_for_each(|objective| solver.check_bounded(objective))?,
        }
        for objective in self.ideal.len()..objectives {
            let query = self.within_caps(Query::only(objective, objectives));
            let Some(best) = solver.minimize(&query, self.seen.last())? else { return Ok(Termination::Complete) };
            self.seen.push(solver.best_in_turn(&best, (0..objectives).filter(|&other| other != objective))?);
            self.ideal.push(best.z[objective]);
        }
        // The best points of single objectives would take up too much of a small number.
        if count >= 2 * objectives {
            self.seen.clone().into_iter().for_each(|point| self.give(point));
        } else if let Some((middle, _)) = self.deepest_sampled(&self.ideal, &self.working_ranges()) {
            self.give(middle);
        } else {
            let middle = solver.minimize(&self.within_caps(self.depth_under(&self.ideal)), self.seen.last())?;
            let middle = solver.best_in_turn(&middle.ok_or_else(|| solver.changed_its_mind())?, 0..objectives)?;
            self.give(middle);
        }
        while let Some(point) = self.farthest(solver)? {
            if self.given.len() >= count {
                return Ok(Termination::Points);
            }
            let is_sampled = self.sample.is_some_and(|sample| sample.points.iter().any(|own| Arc::ptr_eq(own, &point)));
            let point = if is_sampled { point } else { solver.best_in_turn(&point, 0..objectives)? };
            let before = self.given.len();
            self.give(point);
            if self.given.len() == before {
                return Err(solver.changed_its_mind());
            }
        }
        Ok(Termination::Complete)
    }

    fn give(&mut self, point: Arc<Point>) {
        let margins = self.margins();
        let covers = |own: &Arc<Point>| (0..margins.len()).all(|k| own.z[k] <= point.z[k] + margins[k] / 2.0);
        if !self.given.iter().any(covers) && self.region.insert(&ordinals(point.z.iter().copied())) {
            self.seen.push(point.clone());
            self.given.push(point);
        }
        if let Some(observer) = &self.run.settings.observer {
            let proven = self.given.len() as f64 / self.run.settings.points.unwrap_or(1) as f64;
            observer(Progress { proven, pieces: self.given.len(), gap: Some(self.gap()).filter(|&gap| gap < 1.0) });
        }
    }

    /// A solution that is about the farthest beyond the points given; `None` if there is none beyond them.
    fn farthest(&mut self, solver: &mut Solver<'_>) -> Result<Option<Arc<Point>>, Abort> {
        let ranges = self.working_ranges();
        for solves in 0.. {
            let open = self.region.bounds().filter(|bound| !matches!(self.solved.get(*bound), Some(None)));
            let has_solution = open.clone().any(|bound| self.solved.contains_key(bound));
            let is_enough = has_solution && solves >= BOXES_FOR_A_POINT * ranges.len();
            let candidates = open.filter(|bound| !is_enough || self.solved.contains_key(*bound));
            let depths = candidates.map(|bound| (self.depth(&from_ordinals(bound), &ranges), bound));
            let Some((_, bound)) = depths.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            if let Some(point) = self.solved.get(bound) {
                return Ok(point.clone());
            }
            let bound: Box<[i64]> = bound.into();
            let point = self.solve_box(solver, &from_ordinals(&bound), &ranges)?;
            self.solved.insert(bound, point);
        }
        Ok(None)
    }

    fn solve_box(
        &mut self,
        solver: &mut Solver<'_>,
        corner: &[f64],
        ranges: &[f64],
    ) -> Result<Option<Arc<Point>>, Abort> {
        if let Some((point, lead)) = self.deepest_sampled(corner, ranges) {
            let is_inside = self.margins().iter().enumerate().all(|(k, margin)| point.z[k] < corner[k] - margin);
            if is_inside && (lead >= DEEP_ENOUGH * self.depth(corner, ranges) || self.run.is_over()) {
                return Ok(Some(point));
            }
        }
        let inside: Vec<f64> = corner.iter().zip(self.margins()).map(|(value, margin)| value - margin).collect();
        let mut query = self.within_caps(self.depth_under(corner));
        query.ranges.iter_mut().zip(&inside).for_each(|(range, &cap)| range.1 = range.1.min(cap));
        let margins = self.margins();
        let is_empty = (0..ranges.len()).any(|k| query.ranges[k].1 < self.ideal[k] - margins[k] / 2.0);
        let point = if is_empty { None } else { solver.minimize(&query, None)? };
        solver.found.clear();
        // An objective with a step has no value between the cap and the corner.
        let objectives = &self.run.instance.objectives;
        let proof = |k: usize| {
            let cap = if objectives[k].step.is_some() { corner[k] } else { inside[k] };
            point
                .as_ref()
                .map_or(cap, |point| cap.min(corner[k] - (lead(point, corner, ranges) + REFUTATION) * ranges[k]))
        };
        self.proofs.push((0..ranges.len()).map(proof).collect());
        Ok(point)
    }

    /// The point of the sample that is deepest under a corner, and its depth.
    fn deepest_sampled(&self, corner: &[f64], ranges: &[f64]) -> Option<(Arc<Point>, f64)> {
        let leads = self.sample?.points.iter().map(|point| (point, lead(point, corner, ranges)));
        leads.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(point, lead)| (point.clone(), lead))
    }

    /// The program for the solution that is deepest under a corner.
    fn depth_under(&self, corner: &[f64]) -> Query {
        let ranges = self.working_ranges();
        let unit = ranges.iter().copied().fold(0.0, f64::max);
        let mut query = Query::new(&vec![0.0; ranges.len()]);
        for k in (0..ranges.len()).filter(|&k| corner[k].is_finite()) {
            let weights = (0..ranges.len()).map(|other| f64::from(other == k) * unit / ranges[k]).collect();
            query.planes.push((weights, unit * corner[k] / ranges[k]));
        }
        query
    }

    fn within_caps(&self, mut query: Query) -> Query {
        query.ranges.iter_mut().zip(&self.caps).for_each(|(range, &cap)| range.1 = cap);
        query
    }

    /// No solution is deeper under a corner than this.
    fn depth(&self, corner: &[f64], ranges: &[f64]) -> f64 {
        let share = |k: usize, least: f64| if corner[k] > least { (corner[k] - least) / ranges[k] } else { 0.0 };
        let by_ideal = (0..ranges.len()).map(|k| share(k, self.ideal[k]));
        let by_proofs =
            self.proofs.iter().map(|proof| (0..ranges.len()).map(|k| share(k, proof[k])).fold(0.0, f64::max));
        let by_planes = self.sample.iter().flat_map(|sample| &sample.planes).map(|(weights, least)| {
            let terms = weights.iter().zip(corner).filter(|term| *term.0 > 0.0);
            let excess = terms.map(|(weight, value)| weight * value).sum::<f64>() - least;
            if excess > 0.0 { excess / dot(weights, ranges) } else { 0.0 }
        });
        by_ideal.chain(by_proofs).chain(by_planes).fold(f64::INFINITY, f64::min)
    }

    /// The true ranges are at least these.
    fn ranges(&self) -> Vec<f64> {
        let range = |(k, least): (usize, &f64)| self.seen.iter().map(|point| point.z[k] - least).fold(0.0, f64::max);
        self.ideal.iter().enumerate().map(range).collect()
    }

    fn working_ranges(&self) -> Vec<f64> {
        let working = |(range, objective): (f64, &ScaledObjective)| {
            let size = self.seen.iter().map(|point| point.magnitude(&objective.costs)).fold(1.0, f64::max);
            if range > DATA * size { range } else { objective.step.unwrap_or(UNSEEN_RANGE * size) }
        };
        self.ranges().into_iter().zip(&self.run.instance.objectives).map(working).collect()
    }

    fn margins(&self) -> Vec<f64> {
        let objectives = self.run.instance.objectives.iter().zip(self.working_ranges());
        objectives.map(|(objective, range)| objective.step.unwrap_or(CLEARANCE * range)).collect()
    }

    fn gap(&self) -> f64 {
        self.greatest_depth(&self.ranges()).min(1.0)
    }

    fn absolute_gap(&self) -> Option<Vec<f64>> {
        let ranges = self.working_ranges();
        let depth = Some(self.greatest_depth(&ranges)).filter(|depth| depth.is_finite())?;
        Some(
            ranges
                .iter()
                .zip(&self.run.instance.objectives)
                .map(|(range, own)| depth * range * own.factor.abs())
                .collect(),
        )
    }

    fn greatest_depth(&self, ranges: &[f64]) -> f64 {
        if self.ideal.len() < self.caps.len() {
            return f64::INFINITY;
        }
        self.region.bounds().map(|bound| self.depth(&from_ordinals(bound), ranges)).fold(0.0, f64::max)
    }
}

/// How deep a point is under a corner.
fn lead(point: &Point, corner: &[f64], ranges: &[f64]) -> f64 {
    (0..ranges.len()).map(|k| (corner[k] - point.z[k]) / ranges[k]).fold(f64::INFINITY, f64::min)
}
