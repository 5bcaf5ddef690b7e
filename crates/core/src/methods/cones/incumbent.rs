//! The solutions that the solves in one cone meet, as a level cutoff under the best.

use std::sync::Arc;

use nondom_simplex::{Cutoff, DualBound, Halt, Slice, Span};

use super::cone::Cone;
use crate::instance::{Assignment, Instance, Point};

pub(super) struct Incumbent<'a> {
    pub instance: &'a Instance,
    pub cone: &'a Cone,
    /// Aimed at that cone.
    pub slice: &'a mut Option<Slice>,
    pub goal: Goal,
    /// Every solution is of use somewhere on the front, so all are kept.
    pub points: &'a mut Vec<Arc<Point>>,
    /// The lowest of those that it has solved for, with its height.
    pub best: Option<(f64, Arc<Point>)>,
    pub solved: Vec<Arc<Assignment>>,
}

#[derive(Clone, Copy)]
pub(super) enum Goal {
    AnySolution,
    BetterSolution,
    /// That no solution is lower than `height`, or lower than the best by more than `gap`.
    Proof {
        height: f64,
        gap: f64,
    },
}

impl Incumbent<'_> {
    pub fn height(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.0)
    }

    /// On the kernel's objective.
    pub fn cutoff(&self) -> f64 {
        self.cone.level
            + match self.goal {
                Goal::AnySolution => f64::INFINITY,
                Goal::BetterSolution => self.height(),
                Goal::Proof { height, gap } => height.min(self.height() - gap),
            }
    }
}

impl Cutoff for Incumbent<'_> {
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span> {
        (self.headroom(dual_bound, span) > 0.0).then_some(span)
    }

    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64 {
        self.cutoff() - dual_bound.at(span.high)
    }

    fn highest(&self, _: Span) -> f64 {
        self.cutoff()
    }

    fn neighbour(&self, _: Span) -> Option<&[f64]> {
        self.best.as_ref().map(|best| &best.1.assignment.values[..])
    }

    fn offer(&mut self, values: &[f64]) -> Result<bool, Halt> {
        let instance = self.instance;
        if self.solved.iter().any(|solved| *solved.values == *values) {
            return Ok(false);
        }
        let continuous = match self.slice {
            Some(slice) => slice.solve(values)?,
            None => Some(&[][..]),
        };
        let Some(continuous) = continuous else { return Ok(false) };
        let own = continuous.iter().copied().filter(|&(column, _)| column < instance.program.variables.len());
        let point = Point::new(instance, &Assignment::new(instance, values), own, None);
        match point.violation(instance) {
            None => {}
            Some(_) if instance.continuous.is_empty() => return Ok(false),
            Some(_) => return Err(Halt::Numerical("a slice's optimum misses a row")),
        }
        let (height, cutoff) = (self.cone.height(&point.z), self.cutoff());
        if height < self.height() {
            self.best = Some((height, point.clone()));
        }
        self.solved.push(point.assignment.clone());
        self.points.push(point);
        Ok(self.cutoff() < cutoff)
    }
}
