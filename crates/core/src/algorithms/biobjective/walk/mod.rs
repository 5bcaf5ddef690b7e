//! The front of a linear program, or of a large model with few slices, by one walk along each slice.
//!
//! Problem class: bi-objective LPs. Each vertex is optimal for `x + price * y` over an interval of prices, and the
//! kernel's parametric primal simplex method goes from each interval to the next.
//!
//! A short walk goes from the left end to the right. A long one first solves for the other end and for a few prices between,
//! which gives a rough picture of the whole front. Each span between two of those is then walked from both sides, unless
//! another slice dominates it. Work is counted in the kernel's operations, never in seconds, so any number of threads gives
//! the same bits.
//!
//! Reference: S. Gass and T. Saaty, "The computational algorithm for the parametric objective function",
//! Naval Research Logistics Quarterly 2(1–2), 39–45, 1955.

mod assignments;
mod first_basis;
mod records;
mod schedule;
mod side;
mod span;
mod trail;

use std::sync::Arc;

use rayon::prelude::*;

use super::common::{Findings, Hole};
use crate::engine::{Abort, Run, threads};
use crate::geometry::plane::{Edge, Envelope, Ranges};
use crate::instance::{Assignment, Point, Tolerances};
use crate::numerics::ROUNDING;
use crate::result::Stats;
use crate::settings::Progress;
pub(super) use assignments::few_assignments;
use schedule::Schedule;

/// There are seldom more sides than this.
const MOST_THREADS: usize = 16;

/// So many slices are sketched at once. Each holds its bases until the others' sketches show what it can drop.
const SKETCHED_TOGETHER: usize = 4;

/// What every side of one slice reads.
struct Context<'a> {
    run: &'a Run<'a>,
    ranges: &'a Ranges,
    /// The slice's place among all of the model's.
    index: usize,
    assignment: &'a Arc<Assignment>,
}

/// What a walk has found.
pub(super) struct Walked {
    /// Each slice's vertices, from left to right.
    slices: Vec<Vec<Arc<Point>>>,
    holes: Vec<Hole>,
    pub ends: Option<[Arc<Point>; 2]>,
    pub abort: Option<Abort>,
}

impl Walked {
    pub fn whole_points(&self) -> Vec<Arc<Point>> {
        self.slices.iter().flatten().filter(|point| point.solution.is_whole()).cloned().collect()
    }

    pub fn findings(&self, tolerances: Tolerances) -> Findings {
        let mut findings = Findings::with_tolerances(tolerances, &[]);
        self.slices.iter().for_each(|points| insert_chain(&mut findings.envelope, points));
        Findings { holes: self.holes.clone(), abort: self.abort.clone(), ..findings }
    }
}

/// Across a span that was not walked it is a chord, which the slice reaches.
fn insert_chain(envelope: &mut Envelope, points: &[Arc<Point>]) {
    let first = points.first().map(Edge::point);
    for edge in first.into_iter().chain(points.windows(2).map(|pair| Edge::between(&pair[0], &pair[1]))) {
        envelope.insert(&edge);
    }
}

/// Walks the part of the front that lies in the ranges. The assignments are all that the model has.
pub(super) fn walk(
    run: &Run<'_>,
    assignments: &[Arc<Assignment>],
    ranges: &Ranges,
    stats: &mut Stats,
) -> Result<Walked, Abort> {
    let contexts = assignments.iter().enumerate().map(|(index, assignment)| Context { run, ranges, index, assignment });
    let mut tour = Tour {
        run,
        schedules: contexts.map(|context| Schedule::new(context, assignments.len())).collect(),
        known: None,
    };
    let result = threads::pool(run.settings.thread_count().min(MOST_THREADS))?.install(|| {
        tour.sketch()?;
        tour.walk()
    });
    tour.schedules.iter().for_each(|schedule| schedule.add_work_to(stats));
    match result {
        Ok(()) => Ok(tour.finish(None)),
        Err(Abort::Stopped) => Ok(tour.finish(Some(Abort::Stopped))),
        Err(abort) => Err(abort),
    }
}

/// Both ends of one slice's front, with no walk between them.
pub(super) fn slice_ends(
    run: &Run<'_>,
    assignment: &Arc<Assignment>,
    stats: &mut Stats,
) -> Result<[Arc<Point>; 2], Abort> {
    let ranges = &[(f64::NEG_INFINITY, f64::INFINITY); 2];
    let mut schedule = Schedule::new(Context { run, ranges, index: 0, assignment }, 1);
    let result = threads::pool(run.settings.thread_count().min(2))?.install(|| schedule.begin(true));
    schedule.add_work_to(stats);
    result?;
    let [left, right] = schedule.ends;
    left.zip(right).map(<[_; 2]>::from).ok_or_else(|| Abort::numerical("numerical trouble: a slice has only one end"))
}

/// The walks of all slices.
struct Tour<'a> {
    run: &'a Run<'a>,
    schedules: Vec<Schedule<'a>>,
    /// The best that the slices have reached, if there are several.
    known: Option<Envelope>,
}

impl Tour<'_> {
    /// Step 1: the ends of every slice, and the rough picture of each if there are several.
    fn sketch(&mut self) -> Result<(), Abort> {
        let count = self.schedules.len();
        for first in (0..count).step_by(SKETCHED_TOGETHER) {
            let batch = first..count.min(first + SKETCHED_TOGETHER);
            let results: Vec<Result<(), Abort>> = (self.schedules[batch.clone()].par_iter_mut().with_max_len(1))
                .map(|schedule| schedule.sketch(count > 1, self.known.as_ref()))
                .collect();
            batch.for_each(|index| self.learn_from(index));
            let mut abort = None;
            results.into_iter().filter_map(Result::err).for_each(|own| own.record_in(&mut abort));
            abort.map_or(Ok(()), Err)?;
            self.report(0.0, 0);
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
                self.report(proven, pieces + schedule.trail.len().saturating_sub(1));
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
        let Run { instance, settings, .. } = self.run;
        let noise = || Findings::around(instance, settings.tolerance, &points).tolerances.noise;
        insert_chain(self.known.get_or_insert_with(|| Envelope::new(noise())), &points);
        self.schedules.iter_mut().for_each(|schedule| schedule.drop_closed_spans(self.known.as_ref()));
    }

    fn report(&self, proven: f64, pieces: usize) {
        if let Some(observer) = &self.run.settings.observer {
            observer(Progress { proven, pieces, gap: None });
        }
    }

    fn finish(mut self, abort: Option<Abort>) -> Walked {
        self.schedules.retain(|schedule| !schedule.is_infeasible());
        let mut holes: Vec<Hole> = self.schedules.iter().flat_map(Schedule::holes).collect();
        holes.sort_by(|a, b| a.low.total_cmp(&b.low));
        let [left, right] = [0, 1].map(|k| {
            let ends: Option<Vec<Arc<Point>>> = self.schedules.iter().map(|own| own.ends[k].clone()).collect();
            best_end(self.run, &ends?, k)
        });
        let slices = self.schedules.iter().map(|schedule| schedule.trail.points()).collect();
        Walked { slices, holes, ends: left.zip(right).map(<[_; 2]>::from), abort }
    }
}

/// The best in objective `k`, and among those that tie but for rounding, in the other.
fn best_end(run: &Run<'_>, ends: &[Arc<Point>], k: usize) -> Option<Arc<Point>> {
    let best = ends.iter().min_by(|a, b| a.z[k].total_cmp(&b.z[k]))?;
    let tie = best.z[k] + ROUNDING * best.magnitude(&run.instance.objectives[k].costs);
    ends.iter().filter(|end| end.z[k] <= tie).min_by(|a, b| a.z[1 - k].total_cmp(&b.z[1 - k])).cloned()
}
