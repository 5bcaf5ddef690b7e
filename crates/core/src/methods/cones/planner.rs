//! Which cone is solved next, to what gap and with what budget.

use std::sync::Arc;

use super::cone::{Cone, Units};
use super::knob;
use super::probe::{Facts, Probe};
use crate::bounds::space::{OpenCorner, SpaceBounds};
use crate::engine::Run;
use crate::instance::Point;
use crate::numerics::RANGE_MARGIN;

/// The steps of a tree at first, beside one for every 16 rows and columns.
const FIRST_STEPS: f64 = 300.0;

/// The gap of the first solves, and the share that one objective has more in those for the ends.
const FIRST_GAP: f64 = 0.03;
const LEANING: f64 = 0.98;

/// The shares of the greatest excess that a cone may have.
const SHARPNESSES: [f64; 5] = [0.0, 0.125, 0.25, 0.5, 1.0];

/// A task is for a corner that is at least this share as urgent as those of the running ones.
const LEAST_URGENCY: f64 = 0.6;

/// At most so many corners are looked at for one task.
const MOST_LOOKED_AT: usize = 400;

/// An apex lies this share of a step above a whole one.
const ABOVE_A_STEP: f64 = 0.02;

pub(super) struct Planner {
    /// The first tasks that have been given out, and whether the very first has ended.
    opened: usize,
    has_cuts: bool,
    /// For a corner's first tree.
    steps: f64,
    /// For each objective's range.
    ranges: Vec<RangeWork>,
    given: u64,
}

#[derive(Clone, Default)]
struct RangeWork {
    /// The tasks in a row that have neither raised its bound nor found a better point.
    failures: u32,
    /// The count of all tasks from which it may have another.
    due: u64,
}

#[derive(Clone)]
pub(super) enum Purpose {
    First,
    Corner(OpenCorner),
    /// To show that an objective is worse than `nadir` at whatever dominates a known point.
    Range { objective: usize, outlier: Vec<f64>, nadir: f64 },
}

pub(super) struct Task {
    pub purpose: Purpose,
    pub probe: Probe,
    /// Where it is on the front, in shares of the ranges that add up to 0.
    pub place: Vec<f64>,
}

impl Planner {
    pub fn new(run: &Run<'_>) -> Self {
        let ranges = vec![RangeWork::default(); run.instance.objectives.len()];
        Self { opened: 0, has_cuts: false, steps: knob("K_STEPS", 1.0) * (FIRST_STEPS + run.size() as f64 / 16.0), ranges, given: 0 }
    }

    /// A task that the running ones will not make needless, for a corner that is deeper than `least`.
    pub fn next(&mut self, bounds: &mut SpaceBounds<'_>, units: &Units, running: &[&Task], least: f64) -> Option<Task> {
        let task = match self.opened {
            // All others begin from the cuts of the first.
            1 if !self.has_cuts => None,
            opened if opened <= units.ranges.len() => Some(self.first_task(bounds, units)),
            _ => self.range_task(bounds, units, running).or_else(|| self.corner_task(bounds, units, running, least)),
        };
        self.given += u64::from(task.is_some());
        task
    }

    /// The middle of the front, and then each end.
    fn first_task(&mut self, bounds: &SpaceBounds<'_>, units: &Units) -> Task {
        let end = self.opened.checked_sub(1);
        self.opened += 1;
        let cone = Cone::half_space(&end.map_or(units.leaning_to(0, 0.0), |k| units.leaning_to(k, LEANING)), units);
        let place = centred((0..units.ranges.len()).map(|k| -f64::from(Some(k) == end)).collect());
        let starts = lowest(bounds, &cone);
        let probe = Probe { cone, starts, aim: f64::INFINITY, gap: FIRST_GAP, steps: Some(self.steps as u64) };
        Task { purpose: Purpose::First, probe, place }
    }

    fn range_task(&mut self, bounds: &SpaceBounds<'_>, units: &Units, running: &[&Task]) -> Option<Task> {
        let is_running = |k: usize| {
            running.iter().any(|task| matches!(task.purpose, Purpose::Range { objective, .. } if objective == k))
        };
        let mut due = (0..units.ranges.len()).filter(|&k| self.ranges[k].due <= self.given && !is_running(k));
        let (objective, (nadir, outlier)) = due.find_map(|k| Some((k, bounds.outlier(k)?)))?;
        let (direction, failures) = (bounds.direction(), self.ranges[objective].failures);
        let stride = knob("K_STRIDE", 0.6) * (outlier[objective] - nadir).min(2.0 * direction[objective]) / f64::from(1 + failures % 3);
        let mut apex: Vec<f64> = outlier.iter().zip(direction).map(|(value, range)| value + RANGE_MARGIN * range).collect();
        apex[objective] = nadir + stride;
        let cone = Cone::of_box(&apex, units);
        let steps = failures.checked_sub(1).map(|failures| (self.steps as u64) << (failures / 3).min(20));
        let probe = Probe { starts: lowest(bounds, &cone), cone, aim: 0.0, gap: 0.0, steps };
        let place = bounds.frame().place_of(outlier);
        Some(Task { purpose: Purpose::Range { objective, outlier: outlier.into(), nadir }, probe, place: centred(place) })
    }

    fn corner_task(&self, bounds: &mut SpaceBounds<'_>, units: &Units, running: &[&Task], least: f64) -> Option<Task> {
        // A corner that resists must not take all the work, or the rest of the picture would stay coarse.
        let patience = knob("K_PAT", 0.9);
        let urgency = |corner: &OpenCorner| corner.depth.min(f64::MAX) * patience.powi(corner.attempts.count.saturating_sub(1) as i32);
        let taken: Vec<(&OpenCorner, &Task)> = running.iter().filter_map(|task| Some((task.corner()?, *task))).collect();
        let least_urgency = taken.iter().map(|own| knob("K_URG", LEAST_URGENCY) * urgency(own.0)).fold(0.0, f64::max);
        let (frame, apart) = (bounds.frame(), knob("K_APART", 2.0));
        let mut best: Option<OpenCorner> = None;
        for corner in bounds.open_corners(least.max(least_urgency)).take(MOST_LOOKED_AT) {
            let to_beat = best.as_ref().map_or(least_urgency, urgency);
            if corner.depth <= to_beat {
                break;
            }
            let place = centred(frame.place_of(&corner.z));
            let is_near = |(own, task): &(&OpenCorner, &Task)| own.z == corner.z || distance(&place, &task.place) < apart * own.depth;
            if urgency(&corner) > to_beat && !taken.iter().any(is_near) {
                best = Some(corner);
            }
        }
        let corner = best?;
        let steps = corner.attempts.count.checked_sub(1).map(|trees| (self.steps as u64) << trees.min(30));
        let probe = probe_of(bounds, units, &corner, steps, least);
        Some(Task { place: centred(frame.place_of(&corner.z)), purpose: Purpose::Corner(corner), probe })
    }

    /// After the task's facts have been added.
    pub fn record(&mut self, bounds: &mut SpaceBounds<'_>, task: &Task, facts: &Facts) {
        match &task.purpose {
            Purpose::First => self.has_cuts = true,
            Purpose::Corner(corner) => {
                let is_met = facts.exclusions.iter().any(|own| own.holds(&task.probe.cone.apex));
                if let Some(attempts) = bounds.attempts_at(&corner.z) {
                    attempts.count += u32::from(!is_met);
                    attempts.normal = facts.normal.clone().or(attempts.normal.take());
                }
                if corner.attempts.count == 1 {
                    self.steps *= if facts.is_unfinished { knob("K_UP", 1.1) } else { knob("K_DOWN", 0.97) };
                    self.steps = self.steps.max(FIRST_STEPS);
                }
            }
            Purpose::Range { objective, outlier, nadir } => {
                let cone = &task.probe.cone;
                let is_dominated = facts.points.iter().any(|point| cone.height(&point.z) < 0.0);
                if is_dominated {
                    bounds.drop_outlier(outlier);
                }
                let has_risen = bounds.nadir(*objective) > f64::midpoint(*nadir, cone.apex[*objective]);
                let work = &mut self.ranges[*objective];
                work.failures = if has_risen || is_dominated { work.failures.saturating_sub(1) } else { work.failures + 1 };
                let wait = knob("K_WAIT", 2.0) * cone.apex.len() as f64 * 1.5f64.powi(work.failures as i32);
                work.due = self.given.saturating_add(wait as u64);
            }
        }
    }
}

impl Task {
    fn corner(&self) -> Option<&OpenCorner> {
        match &self.purpose {
            Purpose::Corner(corner) => Some(corner),
            _ => None,
        }
    }
}

/// The solve that brings a corner's depth down by a good share, though not far under `least`. With `steps` it has a tree.
pub(super) fn probe_of(bounds: &SpaceBounds<'_>, units: &Units, corner: &OpenCorner, steps: Option<u64>, least: f64) -> Probe {
    let direction = bounds.direction();
    let depth = (knob("K_AIM", 0.6) * corner.depth.min(1.0)).max(0.95 * least);
    let above = |((value, step), range): ((f64, f64), &f64)| value + (ABOVE_A_STEP * step).max(RANGE_MARGIN * depth * range);
    let apex: Vec<f64> = bounds.apex(&corner.z, depth).into_iter().zip(direction).map(above).collect();
    let finite = || (0..apex.len()).filter(|&k| apex[k].is_finite());
    // No known point is under the corner, so this is about their least height.
    let height = depth * finite().map(|k| direction[k] / units.ranges[k]).fold(f64::INFINITY, f64::min);
    if height.is_infinite() {
        let cone = Cone::half_space(&units.leaning_to(0, 0.0), units);
        return Probe { cone, starts: Vec::new(), aim: f64::INFINITY, gap: f64::MAX, steps };
    }
    let gap = knob("K_GAP", 0.5) * height;
    if steps.is_none() {
        let starts = bounds.slices_near(&apex, knob("K_SLICES", 2.0) as usize);
        return Probe { cone: Cone::of_box(&apex, units), starts, aim: 0.0, gap, steps };
    }
    let mut normal = vec![0.0; apex.len()];
    finite().for_each(|k| normal[k] = corner.attempts.normal.as_ref().map_or(1.0 / direction[k], |normal| normal[k]));
    let points = bounds.points();
    let known = || points.iter().map(|point| &*point.z).chain(bounds.steps().iter().map(|step| &step[..]));
    let clear = knob("K_CLEAR", 0.5) * height;
    let mut cones = SHARPNESSES.iter().map(|&sharpness| Cone::new(&apex, &normal, sharpness, units));
    let cone = cones.find(|cone| known().all(|z| cone.height(z) >= clear)).unwrap_or_else(|| Cone::of_box(&apex, units));
    Probe { starts: lowest(bounds, &cone), cone, aim: 0.0, gap, steps }
}

/// The known solution that is lowest in a cone, if there is any.
fn lowest(bounds: &SpaceBounds<'_>, cone: &Cone) -> Vec<Arc<Point>> {
    let heights = bounds.points().into_iter().map(|point| (cone.height(&point.z), point));
    heights.min_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1.clone()).into_iter().collect()
}

/// Points on one diagonal have one place.
fn centred(mut place: Vec<f64>) -> Vec<f64> {
    let mean = place.iter().sum::<f64>() / place.len() as f64;
    place.iter_mut().for_each(|value| *value -= mean);
    place
}

pub(super) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}
