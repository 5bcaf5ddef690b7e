//! One turn of the sweep: it cuts the open spans into lanes, searches those, and joins what they found.

use std::sync::mpsc::{self, Sender};

use rayon::ScopeFifo;
use rayon::iter::Either;
use rayon::prelude::*;

use super::lane::Lane;
use super::turn::Turn;
use super::{Allowance, Sweep, WarmStarts, audit};
use crate::bounds::plane::{BandBounds, Claim, ProgressMeter};
use crate::engine::{Abort, Run};
use crate::front::Stats;
use crate::geometry::plane::{Edge, UpperBoundSet};

/// Rounds of halving the lanes. They also approximate the whole front before any part of it is finished.
const ROUNDS: usize = 6;

/// A lane may cost as much as so many points. If that is over the budget, the largest lanes go first, as *pilots*. If one
/// of those finishes, each lane gets so many times the budget.
const POINTS_IN_A_LANE: u64 = 16;
const PILOTS: usize = 2;
const AFTER_PILOTS: u64 = 8;

/// Whether a claim about an end of the front was refuted.
type Audit = Result<bool, Abort>;

/// Proves as much of the open spans as the allowance is enough for. It runs in the caller's thread pool.
pub(crate) fn sweep(
    run: &Run<'_>,
    bounds: &mut BandBounds,
    meter: &ProgressMeter<'_>,
    (warm_starts, allowance): (&mut WarmStarts, &Allowance<'_>),
    stats: &mut Stats,
) -> Result<(), Abort> {
    warm_starts.scale_for(run, &bounds.tolerances);
    let turn = Turn { sweep: Sweep::new(run, bounds.tolerances), warm_starts, meter, allowance };
    let mut lanes = turn.cut_into_lanes(bounds);
    let audits = turn.search_lanes(&mut lanes, &bounds.claims);
    turn.join(&lanes, bounds);
    let result =
        turn.confirm_ends(bounds, audits).and(first_failure(lanes.iter().filter_map(|lane| lane.abort.clone())));
    lanes.iter().for_each(|lane| stats.add_run(&lane.work));
    warm_starts.add(lanes.into_iter().filter_map(Lane::into_warm_start).collect());
    result
}

impl Turn<'_> {
    /// Solves for points at halves, quarters and so on of each open span. Returns the lanes from left to right.
    fn cut_into_lanes(&self, bounds: &BandBounds) -> Vec<Lane> {
        let (done, lanes) = mpsc::channel();
        rayon::scope_fifo(|scope| {
            for &open_span in &bounds.open_spans {
                let nearby = bounds.upper_set.part(open_span.low, open_span.high + 2.0 * self.sweep.tolerances.gain[0]);
                self.approximate(Lane::new(open_span, nearby), ROUNDS, scope, &done);
            }
        });
        let mut lanes: Vec<Lane> = lanes.try_iter().collect();
        lanes.sort_by(Lane::left_to_right);
        let pivots: u64 = lanes.iter().map(|lane| lane.work.pivots).sum();
        tracing::debug!(lanes = lanes.len(), pivots, self.allowance.steps, "cut the front into lanes");
        lanes
    }

    /// Halves a lane, and its halves, for so many rounds. Wide lanes go first, but no round waits for the last.
    fn approximate<'s>(&'s self, lane: Lane, rounds: usize, scope: &ScopeFifo<'s>, done: &'s Sender<Lane>) {
        match rounds.checked_sub(1) {
            None => _ = done.send(lane),
            Some(rounds) => scope.spawn_fifo(move |scope| {
                lane.halve(self).into_iter().for_each(|half| self.approximate(half, rounds, scope, done));
            }),
        }
    }

    /// Finishes the lanes, unless the first show that the budget is too small. Returns the audit of each claim.
    fn search_lanes(&self, lanes: &mut [Lane], claims: &[Claim]) -> Vec<Audit> {
        let steps = self.allowance.steps;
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
        let mut audits = vec![Err(Abort::Stopped); claims.len()];
        if is_hopeless {
            largest_first.into_iter().for_each(Lane::put_off);
            return audits;
        }
        let jobs = largest_first.into_iter().map(Either::Left).chain(claims.iter().zip(&mut audits).map(Either::Right));
        jobs.par_bridge().for_each(|job| match job {
            Either::Left(lane) => lane.finish(self, steps.saturating_mul(AFTER_PILOTS)),
            Either::Right((&claim, audit)) => *audit = self.audit(claim),
        });
        audits
    }

    fn audit(&self, claim: Claim) -> Audit {
        let stop = self.budget_of(self.allowance.steps.saturating_mul(AFTER_PILOTS)).stop_check();
        audit::is_refuted(self.sweep.run, claim, &self.sweep.tolerances, stop).map_err(|halt| self.abort_for(halt))
    }

    /// Whole edges go into one upper bound set, so that the cuts between lanes leave no trace.
    fn join(&self, lanes: &[Lane], bounds: &mut BandBounds) {
        let mut upper_set = UpperBoundSet::new(self.sweep.tolerances.noise);
        for edge in lanes.iter().flat_map(Lane::edges).chain(bounds.upper_set.edges()) {
            upper_set.insert(edge);
        }
        bounds.open_spans = lanes.iter().filter_map(|lane| lane.open_span).collect();
        // Across an open span, two neighbours from one slice can at least be mixed.
        let mut bridges = Vec::new();
        for open_span in &bounds.open_spans {
            let edges: Vec<&Edge> =
                upper_set.cells_between(open_span.low, open_span.high).map(|(cell, _)| &cell.edge).collect();
            let pairs = edges.windows(2).filter(|pair| pair[0].assignment() == pair[1].assignment());
            bridges.extend(pairs.map(|pair| Edge::between(&pair[0].points[1], &pair[1].points[0])));
        }
        for bridge in &bridges {
            upper_set.insert(bridge);
        }
        bounds.upper_set = upper_set;
        lanes.iter().flat_map(|lane| lane.tangent).for_each(|segment| bounds.lower_bound.raise(segment));
    }

    /// The front is complete once the kernel has borne out every claim about its ends.
    fn confirm_ends(&self, bounds: &mut BandBounds, audits: Vec<Audit>) -> Result<(), Abort> {
        if audits.contains(&Ok(true)) {
            let name = self.sweep.run.backend.name();
            return Err(Abort::numerical(format!("{name} called an end of the front optimal, and the sweep beat it")));
        }
        let mut outcomes = audits.iter();
        bounds.claims.retain(|_| outcomes.next().is_some_and(Result::is_err));
        if bounds.open_spans.is_empty() && !bounds.claims.is_empty() {
            bounds.leave_unconfirmed();
        }
        first_failure(audits.into_iter().filter_map(Result::err))
    }
}

/// A stop is no failure: what it left is open for another turn.
fn first_failure(mut aborts: impl Iterator<Item = Abort>) -> Result<(), Abort> {
    aborts.find(|abort| *abort != Abort::Stopped).map_or(Ok(()), Err)
}
