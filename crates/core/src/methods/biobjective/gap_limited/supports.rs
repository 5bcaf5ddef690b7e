//! Batches of weighted sums on the kernel, where the bound sets are farthest apart.
//!
//! A weighted sum is as easy as the model with one objective, and a cap on x is often far harder. Its bound also holds along
//! the whole front. So free sums do all that a convex bound can, and caps are left with the notches.

use nondom_simplex::Halt;
use rayon::prelude::*;

use super::hull_gap::HullGap;
use super::plan::{Plan, Probe};
use super::planner::Planner;
use super::selection::{Choice, Selection};
use super::sum::Sum;
use super::support::{Findings, Support, Turn};
use crate::bounds::plane::{Fact, PlaneBounds, Source};
use crate::engine::solver::{Estimate, Query};
use crate::engine::{Abort, Run};
use crate::front::Stats;
use crate::methods::biobjective::shared::{Shared, Workspace};
use crate::numerics::{DATA, OPTIMALITY, dot};
use crate::oracle::Budget;
use crate::oracle::builtin::verdict_of;

/// A new tree is taken to cost so many first turns, or the second number in a large model, where its dives cost most.
const TURNS_TO_BEGIN: u64 = 4;
const TURNS_TO_BEGIN_IF_LARGE: u64 = 50;

/// A range of which nothing is proven gets this share of the steps.
const SHARE_FOR_A_RANGE: f64 = 0.3;

/// A tree that has a batch to itself is cut into so many parts.
const PARTS: usize = 2;

/// Sums serve only for the ends if the relaxation's front is within this share of the ranges of its ideal point.
/// Weak big-M rows can let it reach the best value of both objectives at once, and a weighted sum then gives no bound.
const LEAST_TRADE_OFF: f64 = 0.005;
const GROWTH_BETWEEN_QUESTIONS: u64 = 6;

/// Beyond so many trees, or the second number in a large model, or so many bytes of open nodes, the least worked of those
/// that have waited long goes. Its bound stays.
const MOST_KEPT: usize = 24;
const MOST_KEPT_IF_LARGE: usize = 8;
const MOST_BYTES: usize = 512 << 20;

#[derive(Default)]
pub(super) struct Supports {
    /// The last to have had a turn comes last.
    kept: Vec<Support>,
    /// Those of all their turns, and those for the ranges among them.
    pub steps: u64,
    range_steps: u64,
    has_trade_off: Option<bool>,
    /// The pivots from which that may be asked again.
    next_question: u64,
    /// Whether the bounds have come as close as the error of a sum allows.
    pub are_spent: bool,
}

/// What a batch works on and reports to.
pub(super) struct Context<'c, 'a> {
    pub shared: &'c Shared<'a>,
    pub workspace: &'c mut Workspace,
    pub planner: &'c mut Planner,
    pub budget: &'c Budget,
}

impl Supports {
    /// Whether the relaxation knows that the objectives conflict. With big-M rows it may not, and then only caps give bounds.
    /// The answer is no for as long as finding out would take more than the `pivots` so far.
    pub fn has_trade_off(&mut self, run: &Run<'_>, gap: &HullGap<'_>, pivots: u64, work: &mut Stats) -> bool {
        if self.has_trade_off.is_none() && pivots >= self.next_question {
            let steps = pivots.max(TURNS_TO_BEGIN * Planner::first_steps(run));
            let (ranges, budget) = (gap.survey.ranges, Budget::of(run.limits).with_steps(steps));
            let even = Sum::free([ranges[1], ranges[0]].map(|own| own / ranges[0].max(ranges[1])));
            let relax = |sum| Support::new(run, sum, 0.0, nearest(&self.kept, sum, gap)).relaxed(&budget, work);
            if let [Some(x), Some(y), Some(middle)] = [Sum::ENDS[0], Sum::ENDS[1], even].map(relax) {
                self.has_trade_off =
                    Some(middle - dot(&even.weights, &[x, y]) > gap.in_units_of(even, LEAST_TRADE_OFF));
            }
            self.next_question = GROWTH_BETWEEN_QUESTIONS * steps;
        }
        self.has_trade_off == Some(true)
    }

    /// A turn for the ends of a plan. Returns whether all have finished.
    pub fn solve_ends(&mut self, plan: &Plan, context: Context<'_, '_>) -> Result<bool, Abort> {
        let mut batch = Vec::new();
        for (probe, sum) in plan.ends.iter().zip(Sum::ENDS).filter_map(|end| Some((end.0.as_ref()?, end.1))) {
            let mut support = self.take(sum).unwrap_or_else(|| Support::new(context.shared.run, sum, probe.gap, None));
            if support.is_finished() || probe.gap < support.gap / 2.0 {
                support.aim_at(probe.gap);
            }
            batch.push(support);
        }
        let steps = context.planner.steps;
        self.run(batch, (None, steps), context)
    }

    /// The next batch. With `has_caps`, notches and ranges get sums too.
    pub fn choose(&mut self, run: &Run<'_>, gap: &HullGap<'_>, has_caps: bool) -> Vec<Support> {
        let (is_large, least_steps) = (run.is_large(), Planner::first_steps(run));
        let kept = self.kept.iter().map(|support| (support.sum, support.steps)).collect();
        let first_steps = least_steps * if is_large { TURNS_TO_BEGIN_IF_LARGE } else { TURNS_TO_BEGIN };
        let selection = Selection { gap, kept, first_steps, is_large };
        let mut batch = Vec::new();
        selection.for_leads(has_caps).into_iter().for_each(|choice| self.add(run, choice, gap, &mut batch));
        self.are_spent = batch.first().is_none_or(|first| first.gap <= gap.error_of(first.sum));
        for (lack, choice) in selection.for_ranges().filter(|_| has_caps) {
            let is_due = (self.range_steps as f64) < SHARE_FOR_A_RANGE * lack * self.steps as f64;
            if is_due && batch.iter().all(|support| support.sum != choice.sum) {
                self.add(run, choice, gap, &mut batch);
                let steps = |own: &Support| if own.steps == 0 { first_steps } else { own.next_steps(least_steps) };
                self.range_steps += batch.last().map_or(0, steps);
            }
        }
        if let [only] = &mut batch[..] {
            only.split(PARTS);
        }
        batch
    }

    fn add(&mut self, run: &Run<'_>, Choice { sum, gap: aim }: Choice, gap: &HullGap<'_>, batch: &mut Vec<Support>) {
        let kept = self.take(sum);
        let mut support =
            kept.unwrap_or_else(|| Support::new(run, sum, aim, nearest(self.kept.iter().chain(&*batch), sum, gap)));
        if support.is_finished() || support.gap.is_infinite() {
            support.aim_at(aim.min(support.gap / 2.0));
        }
        batch.push(support);
    }

    fn take(&mut self, sum: Sum) -> Option<Support> {
        self.kept.iter().position(|support| support.sum == sum).map(|index| self.kept.remove(index))
    }

    /// With the ranges of the survey for which it was chosen.
    pub fn narrow(&mut self, batch: Vec<Support>, ranges: [f64; 2], context: Context<'_, '_>) -> Result<(), Abort> {
        self.run(batch, (Some(ranges), Planner::first_steps(context.shared.run)), context).map(drop)
    }

    /// Returns whether all have finished.
    fn run(
        &mut self,
        mut batch: Vec<Support>,
        (ranges, least_steps): (Option<[f64; 2]>, u64),
        Context { shared, workspace, planner, budget }: Context<'_, '_>,
    ) -> Result<bool, Abort> {
        let (run, bounds) = (shared.run, shared.bounds.lock());
        let (upper_set, lower_set) = (&bounds.upper_set.clone(), &bounds.lower_bound.clone());
        drop(bounds);
        let turn = Turn { run, upper_set, lower_set, ranges, budget, least_steps };
        let results: Vec<_> = run.threads.install(|| batch.par_iter_mut().map(|own| own.take_turn(turn)).collect())?;
        let (mut bounds, mut are_finished) = (shared.bounds.lock(), true);
        let known = upper_set.ends().map(|[left, _]| left);
        for (support, (findings, work)) in batch.into_iter().zip(results) {
            workspace.count(run, &work);
            self.steps += work.pivots.max(least_steps / 2);
            let is_sound = findings.as_ref().err().is_none_or(|halt| *halt == Halt::Stopped);
            let mut probe = Probe { query: Query::new(&support.sum.weights), gap: support.gap, known: known.clone() };
            let estimate = findings.map(|findings| take_in(support.sum, findings, &mut probe.query, &mut bounds));
            are_finished &= planner.take_in(&probe, estimate.map_err(Abort::from), &mut bounds, Source::Kernel)?;
            self.kept.extend(is_sound.then_some(support));
        }
        self.make_room(if run.is_large() { MOST_KEPT_IF_LARGE } else { MOST_KEPT });
        Ok(are_finished)
    }

    fn make_room(&mut self, most: usize) {
        while self.kept.len() > most || self.kept.iter().map(Support::bytes).sum::<usize>() > MOST_BYTES {
            let least = (0..self.kept.len() / 2).min_by_key(|&index| self.kept[index].steps);
            self.kept.remove(least.unwrap_or(0));
        }
    }
}

fn nearest<'s>(all: impl IntoIterator<Item = &'s Support>, sum: Sum, gap: &HullGap<'_>) -> Option<&'s Support> {
    all.into_iter().min_by(|a, b| gap.angle([a.sum, sum]).total_cmp(&gap.angle([b.sum, sum])))
}

/// Adds the edges, and gives the query the span of x over which the bound is to be drawn.
fn take_in(sum: Sum, findings: Findings, query: &mut Query, bounds: &mut PlaneBounds<'_>) -> Estimate {
    let (Findings { end, mut bound, best, edges }, least) = (findings, bounds.lower_bound.least);
    bounds.add(Fact::Edges(edges.iter().collect()), Source::Kernel);
    bound -= DATA * bound.abs();
    query.ranges[0].1 = sum.cap;
    if !sum.weights.contains(&0.0) {
        // The two objectives may cancel.
        bound -= OPTIMALITY * dot(&sum.weights, &bounds.tolerances.magnitude);
        query.ranges[0] = (least[0], ((bound - sum.weights[1] * least[1]) / sum.weights[0]).max(least[0]));
    }
    Estimate { verdict: verdict_of(end), bound, point: best, pool: Vec::new() }
}
