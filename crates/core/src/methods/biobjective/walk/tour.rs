//! The walks of all slices, and what they have found.

use std::sync::Arc;

use rayon::prelude::*;

use super::Context;
use super::schedule::Schedule;
use crate::bounds::plane::{BandBounds, OpenSpan};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::front::KeptBasis;
use crate::geometry::plane::{Edge, Ranges, UpperBoundSet};
use crate::instance::{Assignment, Point, Tolerances};
use crate::numerics::{ALL_VALUES, ROUNDING};
use crate::portfolio::Portfolio;

/// So many slices are approximated at once. Each holds its bases until the others' approximations show what it can drop.
const APPROXIMATED_TOGETHER: usize = 4;

/// What a walk has found.
pub(crate) struct Walked {
    /// Each slice's vertices, from left to right.
    slices: Vec<Vec<Arc<Point>>>,
    open_spans: Vec<OpenSpan>,
    pub ends: Option<[Arc<Point>; 2]>,
    pub is_whole: bool,
    pub bases: Vec<KeptBasis>,
}

impl Walked {
    pub fn whole_points(&self) -> Vec<Arc<Point>> {
        self.slices.iter().flatten().filter(|point| point.solution.is_whole()).cloned().collect()
    }

    pub fn band_bounds(&self, tolerances: Tolerances) -> BandBounds {
        let mut band_bounds = BandBounds::with_tolerances(tolerances, &[]);
        self.slices.iter().for_each(|points| insert_chain(&mut band_bounds.upper_set, points));
        BandBounds { open_spans: self.open_spans.clone(), ..band_bounds }
    }
}

/// Across a span that was not walked it is a chord, which the slice reaches.
fn insert_chain(upper_set: &mut UpperBoundSet, points: &[Arc<Point>]) {
    let first = points.first().map(Edge::point);
    for edge in first.into_iter().chain(points.windows(2).map(|pair| Edge::between(&pair[0], &pair[1]))) {
        upper_set.insert(&edge);
    }
}

/// Walks the part of the front that lies in the ranges. The assignments are all that the model has.
pub(crate) fn walk(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    assignments: &[Arc<Assignment>],
    ranges: &Ranges,
) -> Result<Walked, Abort> {
    let run = &solver.run.clone();
    let contexts = assignments.iter().enumerate().map(|(index, assignment)| Context { run, ranges, index, assignment });
    let schedules = contexts.map(|context| Schedule::new(context, assignments.len())).collect();
    let mut tour = Tour { run, schedules, known: None };
    let result = tour.schedules[0].find_first_bases(portfolio, solver).and_then(|()| {
        run.threads.install(|| {
            tour.approximate()?;
            tour.walk()
        })?
    });
    tour.schedules.iter().for_each(|schedule| schedule.add_work_to(&mut run.stats.lock()));
    match result {
        Ok(()) | Err(Abort::Stopped) => Ok(tour.finish(result.is_ok())),
        Err(abort) => Err(abort),
    }
}

/// Both ends of one slice's front, with no walk between them.
pub(crate) fn slice_ends(run: &Run<'_>, assignment: &Arc<Assignment>) -> Result<[Arc<Point>; 2], Abort> {
    let ranges = &[ALL_VALUES; 2];
    let mut schedule = Schedule::new(Context { run, ranges, index: 0, assignment }, 1);
    let result = run.threads.install(|| schedule.begin(true))?;
    schedule.add_work_to(&mut run.stats.lock());
    result?;
    let [left, right] = schedule.ends;
    left.zip(right).map(<[_; 2]>::from).ok_or_else(|| Abort::numerical("numerical trouble: a slice has only one end"))
}

/// The walks of all slices.
struct Tour<'a> {
    run: &'a Run<'a>,
    schedules: Vec<Schedule<'a>>,
    /// The best that the slices have reached, if there are several.
    known: Option<UpperBoundSet>,
}

impl Tour<'_> {
    /// Step 1: the ends of every slice, and the coarse approximation of each if there are several.
    fn approximate(&mut self) -> Result<(), Abort> {
        let count = self.schedules.len();
        for first in (0..count).step_by(APPROXIMATED_TOGETHER) {
            let batch = first..count.min(first + APPROXIMATED_TOGETHER);
            let results: Vec<Result<(), Abort>> = (self.schedules[batch.clone()].par_iter_mut().with_max_len(1))
                .map(|schedule| schedule.approximate(count > 1, self.known.as_ref()))
                .collect();
            batch.for_each(|index| self.learn_from(index));
            Abort::gravest(results)?;
            self.run.report(0.0, 0);
        }
        if self.schedules.iter().all(Schedule::is_infeasible) { Err(Abort::Infeasible) } else { Ok(()) }
    }

    /// Step 2: what is left of each slice, in turn.
    fn walk(&mut self) -> Result<(), Abort> {
        let open: Vec<usize> = (0..self.schedules.len()).filter(|&index| self.schedules[index].is_open()).collect();
        let (mut bytes, mut pieces) = (0, 0);
        for (done, &index) in open.iter().enumerate() {
            self.schedules[index].trail.leave_room_for(bytes);
            loop {
                let schedule = &self.schedules[index];
                let proven = (done as f64 + schedule.proven_share()) / open.len() as f64;
                self.run.report(proven, pieces + schedule.trail.len().saturating_sub(1));
                if !schedule.is_open() {
                    break;
                }
                self.schedules[index].advance(self.known.as_ref())?;
            }
            self.learn_from(index);
            bytes += self.schedules[index].trail.bytes();
            pieces += self.schedules[index].trail.len().saturating_sub(1);
        }
        Ok(())
    }

    /// Drops the spans of other slices that this one dominates.
    fn learn_from(&mut self, index: usize) {
        if self.schedules.len() == 1 || self.schedules[index].trail.len() == 0 {
            return;
        }
        let points = self.schedules[index].trail.points();
        let noise = || self.run.tolerances_around(&points).noise;
        insert_chain(self.known.get_or_insert_with(|| UpperBoundSet::new(noise())), &points);
        self.schedules.iter_mut().for_each(|schedule| schedule.drop_closed_spans(self.known.as_ref()));
    }

    fn finish(mut self, is_whole: bool) -> Walked {
        self.schedules.retain(|schedule| !schedule.is_infeasible());
        let mut open_spans: Vec<OpenSpan> = self.schedules.iter().flat_map(Schedule::open_spans).collect();
        open_spans.sort_by(|a, b| a.low.total_cmp(&b.low));
        let [left, right] = [0, 1].map(|k| {
            let ends: Option<Vec<Arc<Point>>> = self.schedules.iter().map(|own| own.ends[k].clone()).collect();
            best_end(self.run, &ends?, k)
        });
        let slices = self.schedules.iter().map(|schedule| schedule.trail.points()).collect();
        let bases = self.schedules.pop().map_or(Vec::new(), Schedule::into_bases);
        Walked { slices, open_spans, ends: left.zip(right).map(<[_; 2]>::from), is_whole, bases }
    }
}

/// The best in objective `k`, and among those that tie but for rounding, in the other.
fn best_end(run: &Run<'_>, ends: &[Arc<Point>], k: usize) -> Option<Arc<Point>> {
    let best = ends.iter().min_by(|a, b| a.z[k].total_cmp(&b.z[k]))?;
    let tie = best.z[k] + ROUNDING * best.magnitude(&run.instance.objectives[k].costs);
    ends.iter().filter(|end| end.z[k] <= tie).min_by(|a, b| a.z[1 - k].total_cmp(&b.z[1 - k])).cloned()
}
