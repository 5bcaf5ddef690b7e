//! The best values that `within` counts from. On a hard model they are not proven, but only the best that a budget finds.

use std::sync::Arc;
use std::time::Duration;

use super::caps::Cap;
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Key, Run, Work};
use crate::front::{Front, Within};
use crate::instance::{Assignment, Point};
use crate::methods::benson::walked_optimum;
use crate::oracle::Budget;
use crate::portfolio::Portfolio;
use crate::settings::Kind;

/// The best values together get this share of the time that is left. With no limit, each gets so much work.
const SHARE_OF_A_LIMIT: f64 = 0.1;
const WORK: Work = 5.0;

/// Shards must agree, so each counts this work on the kernel, whatever its time limit.
const WORK_OF_A_SHARD: Work = 1.0;

/// A better solution is worth a new search if it moves the cap by this share of the allowance.
const TELLING_SHARE: f64 = 0.05;

/// What is known before the best values are looked for.
pub(super) struct BestValues<'a> {
    /// Each objective that has an allowance.
    pub asked: &'a [(usize, Within)],
    /// The caps of the last search, if there was one, and what it found.
    pub last: Option<(&'a [Cap], &'a Front)>,
    /// Whether only proven values will do.
    pub needs_proof: bool,
}

impl BestValues<'_> {
    /// A cap for each objective that has an allowance.
    pub fn caps(&self, run: &Run<'_>, portfolio: &Portfolio) -> Result<Vec<Cap>, Abort> {
        let is_counted = run.settings.shard.is_some() && !self.needs_proof;
        let solver = &mut Solver::new(&if is_counted { run.on_kernel() } else { *run }).map_err(Abort::Unloaded)?;
        let time = run.limits.remaining().map(|left| left.mul_f64(SHARE_OF_A_LIMIT / self.asked.len() as f64));
        let mut caps: Vec<Cap> = Vec::new();
        for (index, &(k, within)) in self.asked.iter().enumerate() {
            let kept = match self.last {
                Some((caps, _)) => Some(caps[index].clone()),
                None => recalled(run, (k, within)),
            };
            let rival = self.rival(solver, k, kept.as_ref())?;
            let is_passed = |cap: &Cap| {
                rival
                    .as_ref()
                    .is_some_and(|own| passes(run.instance.values_of(own)[k], cap, run.instance.objectives[k].factor))
            };
            // A cap that stays keeps the proofs that were made under it.
            if let Some(cap) = kept.as_ref().filter(|cap| (cap.is_proven || !self.needs_proof) && !is_passed(cap)) {
                caps.push(cap.clone());
                continue;
            }
            let known = caps.iter().chain(&kept).map(|cap| cap.point.clone()).chain(rival);
            let walked = if k == 0 && !is_counted { walked_optimum(portfolio, solver)? } else { None };
            let (walked, basis) = walked.unzip();
            let (point, is_proven) = match walked {
                Some(point) => (point, true),
                None => self.best(solver, k, least(known, k), time)?,
            };
            // The next run should not be held to a value that had less than its budget.
            if is_proven || !run.limits.are_reached() {
                run.journal.write(Kind::Answer, key(run, k).into_iter().chain([is_proven.into()]), [&point]);
            }
            caps.push(Cap { basis, ..Cap::new(run.instance, (k, within), point, is_proven) });
        }
        Ok(caps)
    }

    /// The best solution that a search has found under a cap.
    fn rival(&self, solver: &mut Solver<'_>, k: usize, cap: Option<&Cap>) -> Result<Option<Arc<Point>>, Abort> {
        let (run, instance) = (solver.run, solver.instance);
        let Some((_, front)) = self.last else {
            let is_free = cap.is_some_and(|cap| !cap.is_proven) && run.settings.shard.is_none();
            let kinds = [Kind::Edges, Kind::Corner, Kind::Slice].into_iter().filter(|_| is_free);
            return Ok(least(kinds.flat_map(|kind| run.journal.recall(kind, instance)).flat_map(|own| own.1), k));
        };
        let sign = front.objectives[k].sense.sign();
        let Some(best) = front.vertices().min_by(|a, b| (sign * a.z[k]).total_cmp(&(sign * b.z[k]))) else {
            return Ok(None);
        };
        // The result may keep only its integer values.
        let assignment = Assignment::rounded(instance, &instance.dense(front.solutions[best.solution].nonzeros()));
        solver.minimize_slice(&assignment, &Query::only(k, instance.objectives.len()))
    }

    /// The best solution that the budget finds, and whether it is proven. The budget doubles until there is one.
    fn best(
        &self,
        solver: &mut Solver<'_>,
        k: usize,
        known: Option<Arc<Point>>,
        time: Option<Duration>,
    ) -> Result<(Arc<Point>, bool), Abort> {
        let (run, query) = (solver.run, Query::only(k, solver.instance.objectives.len()));
        let mut bounded = solver.check_bounded(k);
        let mut times = 1.0;
        loop {
            let budget = self.budget(solver, time, times);
            let solve = |solver: &mut Solver<'_>| solver.minimize(&query, known.as_ref());
            match std::mem::replace(&mut bounded, Ok(())).and_then(|()| solver.within(&budget, solve)) {
                Err(Abort::Stopped) => {}
                optimum => return Ok((optimum?.ok_or(Abort::Infeasible)?, true)),
            }
            let is_over = run.limits.are_reached() || !budget.explains_a_stop();
            // Another shard would not have stopped at the same place.
            if self.needs_proof || (is_over && run.settings.shard.is_some()) {
                return Err(Abort::Stopped);
            }
            match least(solver.found.iter().chain(&known).cloned(), k) {
                Some(point) => return Ok((polished(solver, &query, point)?, false)),
                None if is_over => return Err(Abort::Stopped),
                None => times *= 2.0,
            }
        }
    }

    fn budget(&self, solver: &Solver<'_>, time: Option<Duration>, times: f64) -> Budget {
        let (run, whole) = (solver.run, solver.budget());
        let steps = |work: Work| whole.with_steps((times * work / run.step_work()).ceil() as u64);
        let seconds =
            |seconds: f64| whole.within(Duration::try_from_secs_f64(times * seconds).unwrap_or(Duration::MAX));
        match time {
            _ if self.needs_proof || run.instance.integers.is_empty() => whole.clone(),
            _ if run.settings.shard.is_some() => steps(WORK_OF_A_SHARD),
            Some(time) => seconds(time.as_secs_f64().max(1e-3)),
            None if run.is_on_kernel() => steps(WORK),
            None => seconds(WORK),
        }
    }
}

/// Whether a value is clearly better than the one that a cap counts from. `sign` is positive if less is better.
pub(super) fn passes(value: f64, cap: &Cap, sign: f64) -> bool {
    let telling = if cap.is_proven { 0.0 } else { TELLING_SHARE * (cap.worst - cap.best).abs() };
    sign.signum() * (cap.best - value) > telling + cap.noise
}

fn least(points: impl Iterator<Item = Arc<Point>>, k: usize) -> Option<Arc<Point>> {
    points.min_by(|a, b| a.z[k].total_cmp(&b.z[k]))
}

/// An incumbent need not be the best of its slice.
fn polished(solver: &mut Solver<'_>, query: &Query, point: Arc<Point>) -> Result<Arc<Point>, Abort> {
    match solver.minimize_slice(&point.assignment, query) {
        Err(Abort::Stopped) if solver.run.settings.shard.is_none() => Ok(point),
        solved => Ok(solved?.unwrap_or(point)),
    }
}

/// No query has so few numbers.
fn key(run: &Run<'_>, k: usize) -> Key {
    run.journal.key(Kind::Answer, [k as f64])
}

/// The cap of an earlier run.
fn recalled(run: &Run<'_>, (k, within): (usize, Within)) -> Option<Cap> {
    let is_proven = run.journal.find(key(run, k))?.words.last() == Some(&1);
    Some(Cap::new(run.instance, (k, within), run.journal.answer(key(run, k), run.instance)??, is_proven))
}
