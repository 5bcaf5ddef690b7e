//! The sweep: one parametric branch and bound for the whole front.
//!
//! Problem class: bi-objective MILPs, with integers of any range. It computes the value function
//!
//! ```text
//! f(t) = min { y(v) : x(v) <= t, v feasible }
//! ```
//!
//! for all t at once; the front is where f falls. Each dual feasible basis of a node gives a bound `a + b t` on the
//! node, and the node is kept only for those t at which that is under the best known f.
//!
//! The range of t is cut into [`Lane`]s, and each lane is searched from right to left, a window at a time. Lanes share
//! nothing once they are cut, and the cuts depend only on the model, so any number of threads gives the same bits.
//!
//! The method is this project's own. For other branch and bound methods on this class, see N. Adelgren and A. Gupte,
//! "Branch-and-bound for biobjective mixed-integer linear programming", INFORMS Journal on Computing 34(2), 909–933, 2022.

mod audit;
mod kernel;
mod lane;
mod rough;
mod stations;
mod window;

use std::sync::mpsc::{self, Sender};

use nondom_simplex::Halt;
use rayon::iter::Either;
use rayon::prelude::*;
use rayon::{ScopeFifo, ThreadPool};

use crate::algorithms::biobjective::common::{Claim, Findings, ProgressMeter};
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Edge, Envelope};
use crate::instance::Tolerances;
use crate::oracle::Limits;
use crate::result::Stats;
pub(super) use kernel::{Kernel, Work};
use lane::Lane;
pub(super) use rough::{Sighting, Task};
pub(super) use stations::Stations;

/// Rounds of halving the lanes. They also sketch the whole front before any part of it is finished.
const ROUNDS: usize = 6;

/// A lane may cost as much as so many points. If that is over the budget, the largest lanes go first, as *pilots*. If one
/// of those finishes, each lane gets so many times the budget.
const POINTS_IN_A_LANE: u64 = 16;
const PILOTS: usize = 2;
const AFTER_PILOTS: u64 = 8;

/// Each thread holds copies of the program, so the threads times the rows and columns are at most this, or two threads.
const MOST_IN_THREADS: usize = 500_000;
const MOST_THREADS: usize = 64;

/// Whether a claim about an end of the front was refuted.
type Audit = Result<bool, Abort>;

/// How finely windows are searched.
#[derive(Clone, Copy)]
pub(super) struct Sweep<'a> {
    pub run: &'a Run<'a>,
    tolerances: Tolerances,
    /// That of each objective, if it has one that the tolerances resolve.
    steps: [Option<f64>; 2],
    /// Traces pass over vertices that are this close in x. It is 0 unless the search is rough.
    spacing: f64,
}

/// What a turn of the sweep may spend.
pub(super) struct Budget<'a> {
    pub limits: &'a Limits,
    /// For each point of the sketch, and at least for each pilot, which may also take as many as the whole sketch.
    pub steps: u64,
}

/// What every lane reads.
struct Turn<'a> {
    sweep: Sweep<'a>,
    stations: &'a Stations,
    meter: &'a ProgressMeter<'a>,
    budget: &'a Budget<'a>,
}

pub(super) fn thread_pool(run: &Run<'_>) -> Result<ThreadPool, Abort> {
    crate::engine::threads::pool(run.settings.thread_count().min((MOST_IN_THREADS / run.size()).clamp(2, MOST_THREADS)))
}

/// Proves the holes. What the budget leaves of them comes with [`Abort::OverBudget`]. It runs in the caller's thread pool.
pub(super) fn sweep(
    run: &Run<'_>,
    mut findings: Findings,
    meter: &ProgressMeter<'_>,
    (stations, budget): (&mut Stations, &Budget<'_>),
    stats: &mut Stats,
) -> Findings {
    stations.scale_for(run, &findings.tolerances);
    let turn = Turn { sweep: Sweep::new(run, findings.tolerances), stations, meter, budget };
    let mut lanes = turn.cut_into_lanes(&findings);
    let audits = turn.search_lanes(&mut lanes, &findings.claims);
    turn.join(&lanes, &mut findings);
    let findings = turn.confirm_ends(findings, audits);
    lanes.iter().for_each(|lane| lane.work.add_to(stats));
    stations.add(lanes.into_iter().filter_map(Lane::into_station).collect());
    findings
}

impl<'a> Sweep<'a> {
    pub fn new(run: &'a Run<'a>, tolerances: Tolerances) -> Self {
        let steps = [0, 1].map(|k| run.instance.objectives[k].step.filter(|&step| tolerances.resolves(step, k)));
        Self { run, tolerances, steps, spacing: 0.0 }
    }

    /// The least t that admits the same solutions. Where x has a step, the relaxation is tighter there.
    #[inline]
    fn round_down(&self, t: f64) -> f64 {
        let noise = self.tolerances.noise[0];
        self.steps[0].map_or(t, |step| t.min(((t + noise) / step).floor() * step + noise))
    }
}

impl Turn<'_> {
    /// Solves for points at halves, quarters and so on of each hole. Returns the lanes from left to right.
    fn cut_into_lanes(&self, findings: &Findings) -> Vec<Lane> {
        let (done, lanes) = mpsc::channel();
        rayon::scope_fifo(|scope| {
            for &hole in &findings.holes {
                let nearby = findings.envelope.part(hole.low, hole.high + 2.0 * self.sweep.tolerances.gain[0]);
                self.sketch(Lane::new(hole, nearby), ROUNDS, scope, &done);
            }
        });
        let mut lanes: Vec<Lane> = lanes.try_iter().collect();
        lanes.sort_by(Lane::left_to_right);
        let pivots: u64 = lanes.iter().map(|lane| lane.work.pivots).sum();
        tracing::debug!(lanes = lanes.len(), pivots, self.budget.steps, "sketched the front");
        lanes
    }

    /// Halves a lane, and its halves, for so many rounds. Wide lanes go first, but no round waits for the last.
    fn sketch<'s>(&'s self, lane: Lane, rounds: usize, scope: &ScopeFifo<'s>, done: &'s Sender<Lane>) {
        match rounds.checked_sub(1) {
            None => _ = done.send(lane),
            Some(rounds) => scope.spawn_fifo(move |scope| {
                lane.halve(self).into_iter().for_each(|half| self.sketch(half, rounds, scope, done));
            }),
        }
    }

    /// Finishes the lanes, unless the first show that the budget is too small. Returns the audit of each claim.
    fn search_lanes(&self, lanes: &mut [Lane], claims: &[Claim]) -> Vec<Audit> {
        let steps = self.budget.steps;
        let is_doubtful = lanes.iter().any(|lane| lane.work.pivots > steps / POINTS_IN_A_LANE);
        let steps = steps.max(lanes.iter().map(|lane| lane.work.pivots).sum());
        let mut is_hopeless = false;
        // The largest go first and the audits last, so that the threads end together.
        let mut largest_first: Vec<&mut Lane> = lanes.iter_mut().collect();
        largest_first.sort_by(|a, b| b.area().total_cmp(&a.area()));
        if is_doubtful {
            let pilots = largest_first.par_iter_mut().take(PILOTS);
            pilots.for_each(|lane| lane.finish(self, steps));
            is_hopeless = largest_first.iter().take(PILOTS).all(|lane| lane.abort.is_some());
        }
        let mut audits = vec![Err(Abort::OverBudget); claims.len()];
        if is_hopeless {
            largest_first.into_iter().for_each(Lane::put_off);
            return audits;
        }
        let jobs = largest_first.into_iter().map(Either::Left).chain(claims.iter().zip(&mut audits).map(Either::Right));
        jobs.par_bridge().for_each(|job| match job {
            Either::Left(lane) => {
                lane.finish(self, steps.saturating_mul(AFTER_PILOTS));
            }
            Either::Right((&claim, audit)) => *audit = self.audit(claim),
        });
        audits
    }

    fn audit(&self, claim: Claim) -> Audit {
        let stop = self.budget.limits.with_steps(self.budget.steps.saturating_mul(AFTER_PILOTS)).stop_check();
        audit::is_refuted(self.sweep.run, claim, &self.sweep.tolerances, stop).map_err(|halt| self.abort_for(halt))
    }

    /// All that the kernel cannot do is over budget if there is a backend to do it.
    fn abort_for(&self, halt: Halt) -> Abort {
        let run = self.sweep.run;
        match halt {
            _ if run.limits.are_reached() => Abort::Stopped,
            Halt::Stopped => Abort::OverBudget,
            _ if run.may_hand_over() => Abort::OverBudget,
            halt => halt.into(),
        }
    }

    /// Whole edges go into one envelope, so that the cuts between lanes leave no trace.
    fn join(&self, lanes: &[Lane], findings: &mut Findings) {
        let mut envelope = Envelope::new(self.sweep.tolerances.noise);
        for edge in lanes.iter().flat_map(Lane::edges).chain(findings.envelope.edges()) {
            envelope.insert(edge);
        }
        findings.holes = lanes.iter().filter_map(|lane| lane.hole).collect();
        // Across a hole, two neighbours from one slice can at least be mixed.
        let mut bridges = Vec::new();
        for hole in &findings.holes {
            let edges: Vec<&Edge> = envelope.cells_between(hole.low, hole.high).map(|(cell, _)| &cell.edge).collect();
            let pairs = edges.windows(2).filter(|pair| pair[0].assignment() == pair[1].assignment());
            bridges.extend(pairs.map(|pair| Edge::between(&pair[0].points[1], &pair[1].points[0])));
        }
        for bridge in &bridges {
            envelope.insert(bridge);
        }
        findings.envelope = envelope;
        lanes.iter().flat_map(|lane| lane.tangent).for_each(|segment| findings.floor.raise(segment));
        let aborts = lanes.iter().filter_map(|lane| lane.abort.clone());
        findings.abort = aborts.min_by_key(|abort| (*abort == Abort::OverBudget, *abort == Abort::Stopped));
    }

    /// The front is complete once the kernel has borne out every claim about its ends.
    fn confirm_ends(&self, mut findings: Findings, audits: Vec<Audit>) -> Findings {
        if audits.contains(&Ok(true)) {
            let name = self.sweep.run.backend.name();
            return findings.ended_by(Abort::numerical(format!(
                "{name} called an end of the front optimal, and the sweep beat it"
            )));
        }
        let mut outcomes = audits.iter();
        findings.claims.retain(|_| outcomes.next().is_some_and(Result::is_err));
        let aborts = audits.into_iter().filter_map(Result::err);
        match aborts.min_by_key(|abort| (*abort == Abort::OverBudget, *abort == Abort::Stopped)) {
            Some(abort @ (Abort::Stopped | Abort::OverBudget)) if findings.abort.is_none() => {
                findings.unconfirmed(abort)
            }
            None | Some(Abort::Stopped | Abort::OverBudget) => findings,
            Some(abort) => findings.ended_by(abort),
        }
    }
}
