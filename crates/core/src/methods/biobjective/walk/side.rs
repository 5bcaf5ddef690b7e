//! One side of a span: a place on the front, and a basis that walks on from there.

use std::sync::Arc;

use nondom_simplex::{Basis, Outcome, Stride, Walk};

use super::Context;
use crate::engine::{Abort, Run};
use crate::geometry::plane::Ranges;
use crate::instance::{Assignment, Point};
use crate::numerics::SAME;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    /// Towards the least y, at rising prices.
    Right,
    Left,
}

impl Heading {
    /// The objective that falls on the way.
    fn falling(self) -> usize {
        usize::from(self == Self::Right)
    }

    /// Between the price of y and the price of the objective that falls, either way.
    fn own_price(self, price: f64) -> f64 {
        if self == Self::Right { price } else { 1.0 / price }
    }
}

/// A side's basis, with the objectives and the price at its place.
pub(super) struct Place {
    pub z: [f64; 2],
    pub price: f64,
    pub basis: Basis,
}

pub(super) struct Side {
    heading: Heading,
    /// It is optimal for `x + price * y`.
    pub point: Arc<Point>,
    pub price: f64,
    /// `None` for a place from a checkpoint, until it is asked to walk.
    walk: Option<Walk>,
    /// The vertices so far.
    count: usize,
    /// The effort that it has walked since its basis was last kept.
    unmarked: u64,
    leg: Leg,
}

/// What a side has found and done since it was last asked.
#[derive(Default)]
pub(super) struct Leg {
    /// Its place and its price before, unless it is new.
    pub from: Option<(Arc<Point>, f64)>,
    /// Each with its number on this side's way. That of an end, or of a starting point, is 0.
    pub points: Vec<(usize, Arc<Point>)>,
    pub effort: u64,
    pub pivots: u64,
}

impl Side {
    pub fn recalled(heading: Heading, point: Arc<Point>, price: f64) -> Self {
        Self { heading, point, price, walk: None, count: 0, unmarked: 0, leg: Leg::default() }
    }

    /// At the end of the front from which this heading leads along it. A walk may be on its way there.
    pub fn at_end(context: &Context<'_>, heading: Heading, begun: Option<Walk>) -> Result<Self, Abort> {
        let price = heading.own_price(0.0);
        let walk = solved(context, heading, price, begun)?;
        let (effort, pivots) = (walk.effort(), walk.pivots());
        Ok(Self::new(context, heading, walk, price, Leg { effort, pivots, ..Leg::default() }))
    }

    /// A new side at a price that lies ahead of this one. It heads right.
    pub fn jumped(&self, context: &Context<'_>, price: f64) -> Result<Self, Abort> {
        let (mut walk, before) = match &self.walk {
            Some(own) => (own.clone(), (own.effort(), own.pivots())),
            None => (solved(context, self.heading, price, None)?, (0, 0)),
        };
        match walk.jump(self.heading.own_price(price))? {
            Outcome::Optimal => {}
            _ => return Err(Abort::numerical("numerical trouble: a sum of two bounded objectives has no optimum")),
        }
        if self.heading == Heading::Left {
            walk.turn();
        }
        let leg = Leg { effort: walk.effort() - before.0, pivots: walk.pivots() - before.1, ..Leg::default() };
        Ok(Self::new(context, Heading::Right, walk, price, leg))
    }

    fn new(context: &Context<'_>, heading: Heading, walk: Walk, price: f64, mut leg: Leg) -> Self {
        let point = point_of(context, heading, &walk, true, None);
        leg.points.push((0, point.clone()));
        Self { heading, point, price, walk: Some(walk), count: 0, unmarked: 0, leg }
    }

    /// The same place, heading left.
    pub fn turned(&self) -> Self {
        let mut walk = self.walk.clone();
        walk.iter_mut().for_each(Walk::turn);
        Self { walk, ..Self::recalled(Heading::Left, self.point.clone(), self.price) }
    }

    pub fn take_leg(&mut self) -> Leg {
        std::mem::take(&mut self.leg)
    }

    /// Its basis, if it has walked for this much effort since it last gave one.
    pub fn place_after(&mut self, effort: u64) -> Option<Place> {
        let walk = self.walk.as_ref().filter(|_| self.unmarked >= effort)?;
        self.unmarked = 0;
        Some(Place { z: self.point.xy(), price: self.price, basis: walk.basis() })
    }

    /// Whether it has not come to the ranges yet.
    pub fn is_before(&self, ranges: &Ranges) -> bool {
        let (falling, z) = (self.heading.falling(), &self.point.z);
        z[falling] > ranges[falling].1 || z[1 - falling] < ranges[1 - falling].0
    }

    /// Whether it has left them behind.
    pub fn is_past(&self, ranges: &Ranges) -> bool {
        let (falling, z) = (self.heading.falling(), &self.point.z);
        z[falling] < ranges[falling].0 || z[1 - falling] > ranges[1 - falling].1
    }

    /// Walks for about this much effort, but not past a price. Every `stride`-th vertex keeps its solution; none with 0.
    pub fn walk(&mut self, context: &Context<'_>, last_price: f64, effort: u64, stride: usize) -> Result<(), Abort> {
        self.leg.from = Some((self.point.clone(), self.price));
        let mut walk = match self.walk.take() {
            Some(walk) => walk,
            None => {
                let walk = solved(context, self.heading, self.price, None)?;
                self.arrive(context, &walk, stride);
                walk
            }
        };
        let before = (walk.effort(), walk.pivots());
        let mut result = Ok(());
        let is_done = |side: &Self| {
            side.heading.own_price(side.price) >= side.heading.own_price(last_price) || side.is_past(context.ranges)
        };
        while result.is_ok() && !is_done(self) && walk.effort() - before.0 < effort {
            result = self.advance(context, &mut walk, stride);
        }
        // Vertices that keep no solution are checked by this sample, and by the kernel whenever it factorises.
        if result.is_ok() && !self.point.solution.is_whole() {
            let sample = point_of(context, self.heading, &walk, true, None);
            result = sample.violation(context.run.instance).map_or(Ok(()), |name| Err(Abort::violating(name)));
        }
        self.leg.effort += walk.effort() - before.0;
        self.unmarked += walk.effort() - before.0;
        self.leg.pivots += walk.pivots() - before.1;
        self.walk = Some(walk);
        result
    }

    fn advance(&mut self, context: &Context<'_>, walk: &mut Walk, stride: usize) -> Result<(), Abort> {
        match walk.advance()? {
            Stride::Unbounded => return Err(Abort::Unbounded(self.heading.falling())),
            Stride::Vertex => self.count += 1,
            Stride::End => self.count = 0,
        }
        self.price = self.heading.own_price(walk.price());
        self.arrive(context, walk, stride);
        Ok(())
    }

    fn arrive(&mut self, context: &Context<'_>, walk: &Walk, stride: usize) {
        let is_whole = self.count == 0 || (stride > 0 && self.count.is_multiple_of(stride));
        let was_before = self.is_before(context.ranges);
        self.point = point_of(context, self.heading, walk, is_whole, Some(&self.point));
        // Of the vertices before the ranges, only the last is the end of an edge that matters; or one that rounding may put
        // after it.
        if was_before && self.is_before(context.ranges) {
            let is_apart = |last: &Point| (0..2).any(|k| (last.z[k] - self.point.z[k]).abs() > SAME * last.z[k].abs());
            if let Some((1.., last)) = self.leg.points.last_mut().filter(|last| is_apart(&last.1)) {
                *last = last.without_solution(context.tracker());
            }
        } else {
            _ = self.point.violation(context.run.instance);
        }
        self.leg.points.push((self.count, self.point.clone()));
    }
}

/// With no basis.
pub(super) fn blank(context: &Context<'_>, heading: Heading) -> Result<Walk, Abort> {
    blank_of(context.run, context.assignment, heading)
}

pub(super) fn blank_of(run: &Run<'_>, assignment: &Assignment, heading: Heading) -> Result<Walk, Abort> {
    let Run { instance, limits, .. } = run;
    let objectives = [0, 1].map(|k| &instance.objectives[k].costs[..]);
    let blank = Walk::new(&instance.problem(0), &assignment.values, objectives, limits.stop_check());
    let mut walk = blank.ok_or(Abort::Infeasible)?;
    if heading == Heading::Left {
        walk.turn();
    }
    Ok(walk)
}

fn solved(context: &Context<'_>, heading: Heading, price: f64, begun: Option<Walk>) -> Result<Walk, Abort> {
    let mut walk = begun.map_or_else(|| blank(context, heading), Ok)?;
    match walk.solve(heading.own_price(price))? {
        Outcome::Optimal => Ok(walk),
        Outcome::Infeasible if heading == Heading::Right && price == 0.0 => Err(Abort::Infeasible),
        Outcome::Infeasible => Err(Abort::numerical("numerical trouble: a model with a solution seemed to have none")),
        Outcome::Unbounded if walk.is_second_unbounded() => Err(Abort::Unbounded(heading.falling())),
        Outcome::Unbounded => Err(Abort::Unbounded(1 - heading.falling())),
    }
}

fn point_of(
    context: &Context<'_>,
    heading: Heading,
    walk: &Walk,
    is_whole: bool,
    last: Option<&Arc<Point>>,
) -> Arc<Point> {
    let mut continuous = walk.objectives();
    if heading == Heading::Left {
        continuous.reverse();
    }
    let z = [0, 1].map(|k| context.assignment.integer_parts[k] + continuous[k]);
    if !is_whole {
        return Point::unsolved(context.assignment, &z, tracked_at(context, walk));
    }
    let values = walk.values().into_iter();
    Point::new(context.run.instance, context.assignment, values, last.map(Arc::as_ref)).at(&z)
}

/// It reads only the columns that they depend on.
fn tracked_at(context: &Context<'_>, walk: &Walk) -> Box<[f64]> {
    let Some(tracker) = context.tracker() else { return Box::default() };
    let value = |&column: &usize| walk.value(column, &context.assignment.values);
    tracker.values_at(tracker.columns().iter().map(value).collect())
}
