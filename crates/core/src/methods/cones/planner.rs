//! Which corner or range is worked on next, and with what budget.

use super::cone::{Cone, Units};
use super::posing::{lowest, probe_of};
use super::probe::{Facts, Probe};
use crate::bounds::space::{OpenCorner, Place, SpaceBounds};
use crate::engine::Run;
use crate::numerics::RANGE_MARGIN;

/// The steps of a corner's first tree: at least, and the factors after one that ran out of them and one that did not.
/// Each later tree at that corner has twice as many as the last.
const LEAST_STEPS: f64 = 300.0;
const AFTER_UNFINISHED: f64 = 1.1;
const AFTER_FINISHED: f64 = 0.97;

/// The gap of the first solves, and the share that one objective has more in those for the ends.
const FIRST_GAP: f64 = 0.03;
const LEANING: f64 = 0.98;

/// Each tree that leaves a corner makes it this much less urgent, or the rest of the picture would wait for it.
const PATIENCE: f64 = 0.9;

/// Beside running tasks, a corner must be this share as urgent as theirs, and so many of their depths away.
const LEAST_URGENCY: f64 = 0.6;
const APART: f64 = 3.0;

/// At most so many corners are looked at for one task.
const MOST_LOOKED_AT: usize = 400;

/// A task for a range aims at this share of the way to a known point, or at a half or a third of that after failures.
const STRIDE: f64 = 0.6;

/// Between two tasks for a range come so many others for each objective, times the second number for each failure.
const WAIT: f64 = 2.0;
const LONGER_WAIT: f64 = 1.5;

pub(super) struct Planner {
    /// The tasks that it has given out, and whether any has ended.
    given: u64,
    has_cuts: bool,
    steps: f64,
    /// For each objective.
    ranges: Vec<RangeWork>,
}

#[derive(Clone, Default)]
struct RangeWork {
    /// The tasks lately that have neither raised its bound nor found a better point.
    failures: u32,
    /// The count of all tasks from which it may have another.
    due: u64,
}

pub(super) struct Task {
    purpose: Purpose,
    pub probe: Probe,
    pub place: Place,
}

enum Purpose {
    First,
    Corner(OpenCorner),
    /// To show that an objective is worse than `nadir` at whatever dominates a known point.
    Range {
        objective: usize,
        outlier: Vec<f64>,
        nadir: f64,
    },
}

impl Planner {
    /// A tree is of no use with fewer steps than a linear program takes.
    pub fn new(run: &Run<'_>, steps_of_an_lp: u64) -> Self {
        let ranges = vec![RangeWork::default(); run.instance.objectives.len()];
        Self { given: 0, has_cuts: false, steps: LEAST_STEPS + steps_of_an_lp as f64, ranges }
    }

    /// A task that the running ones will not make needless. No depth under `least` is wanted.
    pub fn next(&mut self, bounds: &mut SpaceBounds<'_>, units: &Units, running: &[&Task], least: f64) -> Option<Task> {
        let task = match self.given as usize {
            // All others begin from the cuts of the first.
            1 if !self.has_cuts => None,
            given if given <= self.ranges.len() => Some(self.first_task(bounds, units, given.checked_sub(1))),
            _ => self.range_task(bounds, units, running).or_else(|| self.corner_task(bounds, units, running, least)),
        };
        self.given += u64::from(task.is_some());
        task
    }

    /// For the end where an objective is best, or else for the middle of the front.
    fn first_task(&self, bounds: &SpaceBounds<'_>, units: &Units, end: Option<usize>) -> Task {
        let cone = Cone::half_space(&end.map_or(units.leaning_to(0, 0.0), |k| units.leaning_to(k, LEANING)), units);
        let place = Place::new((0..self.ranges.len()).map(|k| f64::from(Some(k) != end)).collect());
        let (starts, steps) = (lowest(bounds, &cone), Some(self.steps as u64));
        Task {
            purpose: Purpose::First,
            probe: Probe { cone, starts, height: f64::INFINITY, gap: FIRST_GAP, steps },
            place,
        }
    }

    fn range_task(&self, bounds: &SpaceBounds<'_>, units: &Units, running: &[&Task]) -> Option<Task> {
        let is_running = |k: usize| {
            running.iter().any(|task| matches!(task.purpose, Purpose::Range { objective, .. } if objective == k))
        };
        let mut due = (0..self.ranges.len()).filter(|&k| self.ranges[k].due <= self.given && !is_running(k));
        let (objective, (nadir, outlier)) = due.find_map(|k| Some((k, bounds.outlier(k)?)))?;
        let (direction, failures) = (bounds.direction(), self.ranges[objective].failures);
        let way = (outlier[objective] - nadir).min(2.0 * direction[objective]);
        let mut apex: Vec<f64> =
            outlier.iter().zip(direction).map(|(value, range)| value + RANGE_MARGIN * range).collect();
        apex[objective] = nadir + STRIDE * way / f64::from(1 + failures % 3);
        let cone = Cone::of_box(&apex, units);
        let steps = (failures > 0).then(|| doubled(self.steps, failures / 3));
        let probe = Probe { starts: lowest(bounds, &cone), cone, height: 0.0, gap: 0.0, steps };
        let place = bounds.frame().place_of(outlier);
        Some(Task { purpose: Purpose::Range { objective, outlier: outlier.into(), nadir }, probe, place })
    }

    fn corner_task(&self, bounds: &mut SpaceBounds<'_>, units: &Units, running: &[&Task], least: f64) -> Option<Task> {
        let taken: Vec<(&OpenCorner, &Place)> =
            running.iter().filter_map(|task| Some((task.corner()?, &task.place))).collect();
        let least_urgency = taken.iter().map(|own| LEAST_URGENCY * urgency(own.0)).fold(0.0, f64::max);
        let (frame, mut best) = (bounds.frame(), None);
        for corner in bounds.open_corners(least.max(least_urgency)).take(MOST_LOOKED_AT) {
            let to_beat = best.as_ref().map_or(least_urgency, urgency);
            if corner.depth <= to_beat {
                break;
            }
            let place = frame.place_of(&corner.z);
            let is_near = |&(other, at): &(&OpenCorner, &Place)| place.distance(at) <= APART * other.depth;
            if urgency(&corner) > to_beat && !taken.iter().any(is_near) {
                best = Some(corner);
            }
        }
        let corner = best?;
        let steps = corner.attempts.unfinished.checked_sub(1).map(|trees| doubled(self.steps, trees));
        let probe = probe_of(bounds, units, &corner, steps, least);
        Some(Task { place: frame.place_of(&corner.z), purpose: Purpose::Corner(corner), probe })
    }

    /// After the task's facts have been added.
    pub fn record(&mut self, bounds: &mut SpaceBounds<'_>, task: &Task, facts: &Facts) {
        let cone = &task.probe.cone;
        match &task.purpose {
            Purpose::First => self.has_cuts = true,
            Purpose::Corner(corner) => {
                let has_failed = !facts.exclusions.iter().any(|exclusion| exclusion.holds(&cone.apex));
                if let Some(attempts) = bounds.attempts_at(&corner.z) {
                    *if facts.is_finished { &mut attempts.too_coarse } else { &mut attempts.unfinished } +=
                        u32::from(has_failed);
                    attempts.normal = facts.normal.clone().or(attempts.normal.take());
                }
                if corner.attempts.unfinished == 1 {
                    self.steps =
                        LEAST_STEPS.max(self.steps * if facts.is_finished { AFTER_FINISHED } else { AFTER_UNFINISHED });
                }
            }
            Purpose::Range { objective, outlier, nadir } => {
                let is_dominated = facts.points.iter().any(|point| cone.height(&point.z) < 0.0);
                if is_dominated {
                    bounds.drop_outlier(outlier);
                }
                let has_risen = bounds.nadir(*objective) > f64::midpoint(*nadir, cone.apex[*objective]);
                let work = &mut self.ranges[*objective];
                work.failures =
                    if has_risen || is_dominated { work.failures.saturating_sub(1) } else { work.failures + 1 };
                let wait = WAIT * cone.apex.len() as f64 * LONGER_WAIT.powi(work.failures as i32);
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

fn urgency(OpenCorner { depth, attempts, .. }: &OpenCorner) -> f64 {
    depth.min(f64::MAX) * PATIENCE.powi((attempts.unfinished.saturating_sub(1) + attempts.too_coarse).min(1000) as i32)
}

fn doubled(steps: f64, times: u32) -> u64 {
    (steps * f64::from(times).exp2()).min(1e15) as u64
}
