//! Rough solves of weighted sums: those at the ends, on either solver, and the backend's in the windows.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use nondom_simplex::Span;

use super::Search;
use super::plan::{Plan, Probe, Survey, Window};
use super::solvers::Side;
use crate::algorithms::biobjective::sweep::{Sighting, Sweep, Work};
use crate::engine::Abort;
use crate::engine::solver::Estimate;
use crate::geometry::plane::Edge;
use crate::instance::Assignment;
use crate::oracle::Verdict;

/// One solve may take a turn's time, divided by the solves that are planned, or by this if they are more.
const MOST_SHARES: usize = 3;

const MOST_SPLITS: u32 = 16;

/// Beside the best, so many of the solutions of a solve are traced.
const MOST_POOLED: usize = 2;

impl Search<'_, '_, '_> {
    /// Adds what a solve found. Returns whether it finished.
    pub(super) fn take_in(
        &mut self,
        probe: &Probe,
        estimate: Result<Estimate, Abort>,
        side: Side,
    ) -> Result<bool, Abort> {
        let estimate = match estimate {
            Err(Abort::Failed(failure)) if failure.is_numerical || side == Side::Kernel => {
                self.narrowing.failures += 1;
                return Ok(false);
            }
            estimate => estimate?,
        };
        tracing::debug!(?side, ?probe.query.weights, probe.gap, ?estimate.verdict, estimate.bound, "estimated");
        for (is_solved, &weight) in self.narrowing.solved_ends.iter_mut().zip(&probe.query.weights) {
            *is_solved |= weight > 0.0 && estimate.point.is_some();
        }
        let edge = estimate.point.as_ref().map(Edge::point);
        let bound = estimate.bound.is_finite().then(|| probe.segment(estimate.bound));
        self.bracket.add(edge.iter(), bound.as_slice(), side);
        match estimate.verdict {
            Verdict::Optimal | Verdict::Stopped => {}
            // Exact solves have the checks to tell what is the matter.
            _ if probe.known.is_none() => self.narrowing.give_up(),
            _ => self.narrowing.failures += u32::from(side == Side::Kernel),
        }
        Ok(estimate.verdict == Verdict::Optimal)
    }

    /// The ends go first, and then the windows with the largest gaps, until the turn is over.
    pub(super) fn narrow_on_backend(&mut self, plan: &Plan, turn: Duration) -> Result<(), Abort> {
        let run = self.run;
        let mut windows: Vec<Window> =
            plan.windows.iter().flat_map(|window| window.split(self.narrowing.splits)).collect();
        windows.sort_by(|a, b| b.gap.total_cmp(&a.gap));
        let chords: Vec<Probe> =
            windows.iter().map(|&window| Probe::under_chord(&self.bracket, window, run.instance)).collect();
        let ends = plan.ends.iter().flatten().map(|probe| (probe, None));
        let tasks: Vec<(&Probe, Option<Window>)> =
            ends.chain(chords.iter().zip(windows.into_iter().map(Some))).collect();
        let (time, whole) = (turn / tasks.len().clamp(1, MOST_SHARES) as u32, run.limits.within(turn));
        let mut left = tasks.len();
        let (open, done) = (Mutex::new(tasks.into_iter()), Mutex::new(Vec::new()));
        self.solvers.within(Side::Backend, run.limits, |solver| {
            solver.with_helpers(run, self.stats, |solver, _| {
                let next =
                    || open.lock().unwrap_or_else(PoisonError::into_inner).next().filter(|_| !whole.are_reached());
                while let Some((probe, window)) = next() {
                    let limits = run.limits.within(time);
                    let estimate =
                        solver.within(&limits, |solver| solver.estimate(&probe.query, probe.gap, probe.known.as_ref()));
                    done.lock().unwrap_or_else(PoisonError::into_inner).push((probe, window, estimate));
                }
            });
        });
        let mut result = Ok(());
        for (probe, window, estimate) in done.into_inner().unwrap_or_else(PoisonError::into_inner) {
            let found = estimate.iter().flat_map(|own| {
                own.point.iter().map(|point| &point.assignment).chain(own.pool.iter().rev().take(MOST_POOLED))
            });
            let assignments: Vec<_> = found.cloned().collect();
            result =
                result.and(self.take_in(probe, estimate, Side::Backend).map(|is_done| left -= usize::from(is_done)));
            window.inspect(|&window| self.trace(window, &assignments));
        }
        self.bracket.measure();
        // One line cannot follow a front that is not convex. Where short ones cannot either, only exact solves are left.
        if left == 0
            && Survey::of(&self.bracket).is_none_or(|survey| survey.gap > f64::midpoint(plan.gap, plan.threshold))
        {
            self.narrowing.failures += u32::from(self.narrowing.splits == MOST_SPLITS);
            self.narrowing.splits = MOST_SPLITS.min(2 * self.narrowing.splits);
        } else if left == 0 {
            self.narrowing.splits = self.narrowing.splits.div_ceil(2);
        }
        result
    }

    /// Over a window and as much on either side. A slice that fails is only left out.
    fn trace(&mut self, Window { span: Span { low, high }, gain, .. }: Window, assignments: &[Arc<Assignment>]) {
        let span = Span { low: 2.0 * low - high, high: 2.0 * high - low + gain[0] };
        let sweep = Sweep::new(self.run, self.bracket.tolerances).rough(gain);
        let envelope = self.bracket.envelope.part(span.low, span.high);
        let mut sighting = Sighting { envelope, bounds: Vec::new(), work: Work::default() };
        _ = self.stations.nearest(high).clone().trace(&sweep, span, assignments, &mut sighting);
        self.bracket.add(sighting.envelope.edges(), &[], Side::Kernel);
        sighting.work.add_to(self.stats);
    }
}
