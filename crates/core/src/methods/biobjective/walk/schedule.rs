//! The walk of one slice: where it starts, and which sides walk next.

use std::sync::Arc;

use nondom_simplex::Walk;
use rayon::prelude::*;

use super::bases::Bases;
use super::first_basis::solve_first;
use super::side::{Heading, Side, blank};
use super::span::Span;
use super::trail::Trail;
use super::{Context, records};
use crate::bounds::plane::OpenSpan;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::front::{KeptBasis, Stats};
use crate::geometry::plane::UpperBoundSet;
use crate::instance::Point;
use crate::numerics::has_finite_end;
use crate::portfolio::{Method, Portfolio};
use crate::settings::Solutions;

/// The sides take turns in rounds of about this share of the work so far, within these bounds.
const ROUNDS: u64 = 200;
const ROUND_EFFORT: std::ops::RangeInclusive<u64> = 2_000_000..=40_000_000;

/// A walk gets more starting points after about a second, and whenever it has taken twice as long as those so far.
const SHORT_WALK: u64 = 400_000_000;
const WALK_PER_SOLVE: u64 = 2;

/// A front that takes less is as soon computed again, and its result needs no bases.
const NEGLIGIBLE_WALK: u64 = SHORT_WALK / 100;

/// A whole walk seldom takes more than this many times as long as its two ends.
const WALK_PER_ENDS: u64 = 10;

/// A span is not cut once it lies this close to its chord, as a share of the ranges.
const CLOSE_ENOUGH: f64 = 0.02;

/// The most cuts that are made to come near a range.
const MOST_APPROACHES: usize = 3;

/// The most cuts in the coarse approximation of one slice among several.
const MOST_CUTS_IN_AN_APPROXIMATION: usize = 3;

pub(super) struct Schedule<'a> {
    context: Context<'a>,
    /// What is left to walk, from left to right.
    spans: Vec<Span>,
    pub trail: Trail,
    /// For a linear program, unless every solution is to be kept.
    bases: Option<Bases>,
    pub ends: [Option<Arc<Point>>; 2],
    /// On their way to the left end and the right one, if a backend has had turns beside them.
    begun: Vec<Walk>,
    is_infeasible: bool,
    /// The effort that went into starting points, and into walking; and the latter at the last cut.
    solving: u64,
    walking: u64,
    walking_at_cut: u64,
    cuts: usize,
    pivots: u64,
    solves: u64,
}

/// A side that should walk, and the price at which it must stop.
type Turn<'s> = (&'s mut Side, f64);

fn turns_of<'s>(spans: &'s mut [Span], context: &Context<'_>) -> Vec<Turn<'s>> {
    spans.iter_mut().flat_map(|span| span.turns(context.ranges)).collect()
}

impl<'a> Schedule<'a> {
    /// One of so many slices.
    pub fn new(context: Context<'a>, slices: usize) -> Self {
        let Run { instance, settings, .. } = context.run;
        let keeps_all = settings.solutions == Some(Solutions::All) && settings.points.is_none();
        let keeps_bases = instance.integers.is_empty() && !keeps_all;
        Self {
            trail: Trail::new(context.run, slices),
            bases: keeps_bases.then(|| Bases::new(context.run)),
            context,
            spans: Vec::new(),
            ends: [None, None],
            begun: Vec::new(),
            is_infeasible: false,
            solving: 0,
            walking: 0,
            walking_at_cut: 0,
            cuts: 0,
            pivots: 0,
            solves: 0,
        }
    }

    pub fn is_infeasible(&self) -> bool {
        self.is_infeasible
    }

    pub fn is_open(&self) -> bool {
        !self.spans.is_empty()
    }

    pub fn add_work_to(&self, stats: &mut Stats) {
        stats.pivots += self.pivots;
        stats.lp_solves += self.solves;
    }

    /// Lets a backend help with the first basis of a large linear program.
    pub fn find_first_bases(&mut self, portfolio: &Portfolio, solver: &mut Solver<'_>) -> Result<(), Abort> {
        let run = self.context.run;
        if !portfolio.has(Method::FirstLp) || !run.instance.integers.is_empty() || run.journal.is_resumed() {
            return Ok(());
        }
        let headings = [Heading::Right, Heading::Left].into_iter().take(if run.is_large() { 2 } else { 1 });
        self.begun = headings.map(|heading| blank(&self.context, heading)).collect::<Result<_, _>>()?;
        solve_first(portfolio, solver, &mut self.begun)
    }

    /// Step 1: the left end, and the right one if it is wanted yet. Beside other slices, the coarse approximation too.
    pub fn approximate(&mut self, has_others: bool, known: Option<&UpperBoundSet>) -> Result<(), Abort> {
        let is_restricted = has_finite_end(self.context.ranges);
        match self.begin(self.context.run.is_large() || is_restricted) {
            Err(Abort::Infeasible) => self.is_infeasible = true,
            result => result?,
        }
        self.drop_closed_spans(known);
        while has_others && self.is_open() && self.cuts < MOST_CUTS_IN_AN_APPROXIMATION {
            self.cut_widest_span()?;
            self.drop_closed_spans(known);
        }
        Ok(())
    }

    /// Takes up a checkpoint, and finds the left end or both, unless it has them.
    pub fn begin(&mut self, wants_both: bool) -> Result<(), Abort> {
        (self.spans, self.ends) = records::resume(&self.context, &mut self.trail);
        match self.ends[0] {
            None => self.find_ends(wants_both),
            Some(_) if wants_both => self.find_right_end(),
            Some(_) => Ok(()),
        }
    }

    /// More starting points if they are due, and otherwise one round of walking.
    pub fn advance(&mut self, known: Option<&UpperBoundSet>) -> Result<(), Abort> {
        let is_far = self.context.run.is_large()
            && self.cuts < MOST_APPROACHES
            && self.spans.iter().all(|span| span.holds_strictly(self.context.ranges));
        let is_due = self.walking >= self.walking_at_cut + SHORT_WALK + WALK_PER_SOLVE * self.solving
            || (self.cuts == 0 && self.may_be_cut_short());
        let result = if is_far || is_due { self.cut_widest_span() } else { self.take_turns() };
        self.drop_closed_spans(known);
        result
    }

    /// Starting points between the ends slow a walk that finishes, and narrow the gap of one that does not.
    fn may_be_cut_short(&self) -> bool {
        let run = self.context.run;
        let seconds = (WALK_PER_ENDS * self.solving) as f64 / SHORT_WALK as f64;
        let is_short = run.settings.time_limit.is_some_and(|limit| limit.as_secs_f64() < seconds);
        run.is_large() && (is_short || run.settings.kernel_options().is_eager)
    }

    /// Those that have been walked, lie outside the ranges, or are dominated.
    pub fn drop_closed_spans(&mut self, known: Option<&UpperBoundSet>) {
        let is_dominated = |span: &Span| known.is_some_and(|known| span.is_dominated_by(known));
        self.spans.retain(|span| span.is_open(self.context.ranges) && !is_dominated(span));
    }

    fn find_ends(&mut self, wants_both: bool) -> Result<(), Abort> {
        let mut begun = std::mem::take(&mut self.begun).into_iter();
        let (left, right) = (begun.next(), begun.next());
        let end = |heading, begun| Side::at_end(&self.context, heading, begun);
        let (left, right) = rayon::join(|| end(Heading::Right, left), || wants_both.then(|| end(Heading::Left, right)));
        let mut left = left?;
        self.collect(&mut left, true)?;
        self.spans.push(Span { left, right: None });
        right.map_or(Ok(()), |right| self.add_right_end(right?))
    }

    fn find_right_end(&mut self) -> Result<(), Abort> {
        if self.ends[1].is_some() {
            return Ok(());
        }
        self.add_right_end(Side::at_end(&self.context, Heading::Left, None)?)
    }

    fn add_right_end(&mut self, mut right: Side) -> Result<(), Abort> {
        self.collect(&mut right, true)?;
        if let Some(last) = self.spans.last_mut() {
            last.right = Some(right);
        }
        Ok(())
    }

    /// Step 2: two more starting points, in the span that may lie furthest from its chord.
    fn cut_widest_span(&mut self) -> Result<(), Abort> {
        self.cuts += 1;
        self.walking_at_cut = self.walking;
        self.find_right_end()?;
        let Some(extent) = self.extent() else { return Ok(()) };
        let depths = self.spans.iter().map(|span| span.depth(extent)).enumerate();
        let Some((index, depth)) = depths.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(()) };
        let is_wanted = depth > CLOSE_ENOUGH || self.spans[index].holds_strictly(self.context.ranges);
        let mut others = std::mem::take(&mut self.spans);
        let widest = others.remove(index);
        let Some(jumps) = widest.jumps().filter(|_| is_wanted) else {
            others.insert(index, widest);
            self.spans = others;
            return Ok(());
        };
        // One jump can take twice as long as the other. In a long walk, the other spans fill that time.
        let mut turns = if self.walking > 0 { turns_of(&mut others, &self.context) } else { Vec::new() };
        let effort = self.solving / self.solves.max(1) / turns.len().max(1) as u64;
        let jump = |k: usize| jumps[k].0.jumped(&self.context, jumps[k].1);
        let (left, (right, walked)) =
            rayon::join(|| jump(0), || rayon::join(|| jump(1), || self.walk_sides(&mut turns, effort)));
        let mut stop = self.collect_turns(turns, walked);
        others.insert(index, widest);
        self.spans = others;
        // The right one goes first, so that the left one still lies in the span at this index.
        for side in [right, left] {
            match side {
                Ok(mut side) => {
                    self.collect(&mut side, true)?;
                    let right = self.spans[index].cut_at(side);
                    self.spans.insert(index + 1, right);
                }
                Err(abort) => stop = stop.and(Err(abort)),
            }
        }
        stop
    }

    /// Step 3: every side that has something to find walks for one round.
    fn take_turns(&mut self) -> Result<(), Abort> {
        let effort = ((self.solving + self.walking) / ROUNDS).clamp(*ROUND_EFFORT.start(), *ROUND_EFFORT.end());
        let mut spans = std::mem::take(&mut self.spans);
        let mut turns = turns_of(&mut spans, &self.context);
        let walked = self.walk_sides(&mut turns, effort);
        let result = self.collect_turns(turns, walked);
        self.spans = spans;
        result
    }

    fn walk_sides(&self, turns: &mut [Turn<'_>], effort: u64) -> Vec<Result<(), Abort>> {
        let (context, stride) = (&self.context, self.trail.stride());
        let turns = turns.par_iter_mut().with_max_len(1);
        turns.map(|(side, last_price)| side.walk(context, *last_price, effort, stride)).collect()
    }

    fn collect_turns(&mut self, turns: Vec<Turn<'_>>, results: Vec<Result<(), Abort>>) -> Result<(), Abort> {
        let collected = turns.into_iter().try_for_each(|(side, _)| self.collect(side, false));
        self.trail.thin();
        Abort::gravest([collected].into_iter().chain(results))
    }

    /// Takes over what a side has found and done.
    fn collect(&mut self, side: &mut Side, is_start: bool) -> Result<(), Abort> {
        let leg = side.take_leg();
        *if is_start { &mut self.solving } else { &mut self.walking } += leg.effort;
        self.pivots += leg.pivots;
        self.solves += u64::from(is_start);
        if let Some(name) = leg.points.iter().find_map(|(_, point)| point.violation(self.context.run.instance)) {
            return Err(Abort::violating(name));
        }
        for (end, price) in self.ends.iter_mut().zip([0.0, f64::INFINITY]).filter(|end| end.0.is_none()) {
            *end = (side.price == price).then(|| side.point.clone());
        }
        if let Some(bases) = &mut self.bases {
            side.place_after(if is_start { 0 } else { bases.spacing }).into_iter().for_each(|place| bases.add(place));
        }
        records::keep(&self.context, side, &leg);
        self.trail.extend(leg.points);
        Ok(())
    }

    /// Each objective's range, if it has one and both ends are known.
    fn extent(&self) -> Option<[f64; 2]> {
        let [Some(left), Some(right)] = &self.ends else { return None };
        Some([right.z[0] - left.z[0], left.z[1] - right.z[1]]).filter(|extent| extent.iter().all(|&range| range > 0.0))
    }

    pub fn into_bases(self) -> Vec<KeptBasis> {
        let run = self.context.run;
        let are_wanted = run.settings.points.is_some() || self.solving + self.walking > NEGLIGIBLE_WALK;
        self.bases.filter(|_| are_wanted).map_or(Vec::new(), |bases| bases.into_kept(run))
    }

    pub fn proven_share(&self) -> f64 {
        let left = match self.extent() {
            Some(extent) => self.spans.iter().map(|span| span.length(extent)).sum(),
            None => f64::from(self.is_open()),
        };
        (1.0 - left).clamp(0.0, 1.0)
    }

    pub fn open_spans(&self) -> Vec<OpenSpan> {
        if self.ends[0].is_none() {
            return vec![OpenSpan::EVERYTHING];
        }
        self.spans.iter().filter(|span| span.is_open(self.context.ranges)).flat_map(Span::open_spans).collect()
    }
}
