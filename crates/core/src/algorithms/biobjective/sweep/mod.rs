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
mod budget;
mod kernel;
mod lane;
mod window;

use std::sync::mpsc::{self, Sender};

use rayon::ScopeFifo;
use rayon::iter::Either;
use rayon::prelude::*;

use crate::algorithms::biobjective::common::{Claim, Findings, ProgressMeter};
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Edge, Envelope};
use crate::instance::Tolerances;
use crate::result::Stats;
pub(super) use budget::Budget;
use budget::spend;
use kernel::Kernel;
use lane::Lane;

/// Rounds of halving the lanes. They also sketch the whole front before any part of it is finished.
const ROUNDS: usize = 6;
const ROUNDS_IF_LARGE: usize = 10;

/// Each thread holds copies of the program, so the threads times the rows and columns are at most this, or two threads.
const MOST_IN_THREADS: usize = 500_000;

/// Whether a claim about an end of the front was refuted.
type Audit = Result<bool, Abort>;

/// What every lane reads.
struct Sweep<'a> {
    run: &'a Run<'a>,
    /// Loaded once, and copied for each use.
    kernel: Kernel,
    tolerances: Tolerances,
    /// That of x, if it has one that the tolerances resolve.
    step: Option<f64>,
    meter: &'a ProgressMeter<'a>,
    budget: Option<&'a Budget>,
}

/// With a budget, the holes that it leaves for another method come with [`Abort::OverBudget`].
pub(super) fn sweep(
    run: &Run<'_>,
    mut findings: Findings,
    meter: &ProgressMeter<'_>,
    budget: Option<&Budget>,
    stats: &mut Stats,
) -> Findings {
    let threads = run.settings.thread_count().min((MOST_IN_THREADS / run.size()).clamp(2, 1 << ROUNDS));
    let pool = match crate::engine::threads::pool(threads) {
        Ok(pool) => pool,
        Err(abort) => return findings.ended_by(abort),
    };
    let tolerances = findings.tolerances;
    let step = run.instance.objectives[0].step.filter(|&step| tolerances.resolves(step, 0));
    let sweep = Sweep { run, kernel: Kernel::load(run), tolerances, step, meter, budget };
    let mut lanes = pool.install(|| sweep.cut_into_lanes(&findings));
    let audits = pool.install(|| sweep.search_lanes(&mut lanes, &findings.claims));
    for lane in &lanes {
        lane.add_work_to(stats);
    }
    sweep.join(&lanes, &mut findings);
    drop(lanes);
    if findings.abort.is_some() { findings } else { sweep.confirm_ends(findings, audits) }
}

impl Sweep<'_> {
    /// Step 1: solves for points at halves, quarters and so on of each hole. Returns the lanes from left to right.
    fn cut_into_lanes(&self, findings: &Findings) -> Vec<Lane> {
        let rounds = if self.run.is_large() { ROUNDS_IF_LARGE } else { ROUNDS };
        let (done, lanes) = mpsc::channel();
        rayon::scope_fifo(|scope| {
            for &hole in &findings.holes {
                let nearby = findings.envelope.part(hole.low, hole.high + 2.0 * self.tolerances.gain[0]);
                self.sketch(Lane::new(hole, nearby), rounds, scope, &done);
            }
        });
        let mut lanes: Vec<Lane> = lanes.try_iter().collect();
        lanes.sort_by(Lane::left_to_right);
        tracing::debug!(lanes = lanes.len(), "sketched the front");
        lanes
    }

    /// Step 2: finishes every lane. Returns the audit of each claim, if it has been made.
    fn search_lanes(&self, lanes: &mut [Lane], claims: &[Claim]) -> Vec<Option<Audit>> {
        // The largest go first and the audits last, so that the threads end together. A budget is for the lanes first.
        let mut largest_first: Vec<&mut Lane> = lanes.iter_mut().collect();
        largest_first.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let mut audits = vec![None; claims.len()];
        let claims = claims.iter().zip(&mut audits).filter(|_| self.budget.is_none());
        let jobs = largest_first.into_iter().map(Either::Left).chain(claims.map(Either::Right));
        jobs.par_bridge().for_each(|job| match job {
            Either::Left(lane) => lane.finish(self),
            Either::Right((&claim, audit)) => *audit = Some(self.audit(claim)),
        });
        audits
    }

    /// The least t that admits the same solutions. Where x has a step, the relaxation is tighter there.
    #[inline]
    fn round_down(&self, t: f64) -> f64 {
        let noise = self.tolerances.noise[0];
        self.step.map_or(t, |step| t.min(((t + noise) / step).floor() * step + noise))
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

    fn audit(&self, claim: Claim) -> Audit {
        spend(self.budget, self.run.limits, |stop| audit::is_refuted(self.run, claim, &self.tolerances, stop))
    }

    /// Step 3: whole edges go into one envelope, so that the cuts between lanes leave no trace.
    fn join(&self, lanes: &[Lane], findings: &mut Findings) {
        let mut envelope = Envelope::new(self.tolerances.noise);
        for edge in lanes.iter().flat_map(Lane::edges).chain(findings.envelope.cells().map(|(cell, _)| &cell.edge)) {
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
        let aborts = lanes.iter().filter_map(|lane| lane.abort.clone());
        findings.abort = aborts.min_by_key(|abort| (*abort == Abort::OverBudget, *abort == Abort::Stopped));
    }

    /// Step 4: the front is complete once the kernel has borne out every claim about its ends.
    fn confirm_ends(&self, findings: Findings, audits: Vec<Option<Audit>>) -> Findings {
        for (claim, audit) in findings.claims.clone().into_iter().zip(audits) {
            match audit.unwrap_or_else(|| self.audit(claim)) {
                Ok(false) => {}
                Ok(true) => {
                    let name = self.run.backend.name();
                    let cause = format!("{name} called an end of the front optimal, and the sweep beat it");
                    return findings.ended_by(Abort::numerical(cause));
                }
                Err(Abort::OverBudget) => return Findings { abort: Some(Abort::OverBudget), ..findings },
                Err(Abort::Stopped) => return findings.unconfirmed(Abort::Stopped),
                Err(abort) => return findings.ended_by(abort),
            }
        }
        findings
    }
}
