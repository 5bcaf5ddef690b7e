//! The leftmost solution under a segment, apart from a list of excluded assignments.
//!
//! Where no such solution is known, the start escapes, at a price above any x.

use std::sync::Arc;

use super::exclusion::ExcludingOracle;
use super::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::geometry::plane::CutoffSegment;
use crate::instance::{Assignment, Point, Strictness, Tolerances};
use crate::model::Constraint;
use crate::numerics::RANGE_MARGIN;
use crate::oracle::Budget;

/// The most solutions that are kept as starts.
const POOL: usize = 256;

pub(crate) struct Candidate {
    pub assignment: Arc<Assignment>,
    /// No other solution that was allowed lies left of this.
    pub x: f64,
    /// The backend's own point, if it is flawless.
    pub point: Option<Arc<Point>>,
}

pub(crate) struct Tabu<'a> {
    run: &'a Run<'a>,
    tolerances: Tolerances,
    oracle: ExcludingOracle<'a>,
    /// Solutions that the backend has met on its way.
    pool: Vec<Arc<Point>>,
}

impl<'a> Tabu<'a> {
    /// Gives `work` an oracle of its own, which is checked afterwards.
    pub fn with(
        run: &'a Run<'a>,
        solver: &mut Solver<'_>,
        (ends, tolerances): ([Arc<Point>; 2], Tolerances),
        work: impl FnOnce(&mut Self, &mut Solver<'_>) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let oracle =
            ExcludingOracle::load(run, (&ends, tolerances), 2.0 * tolerances.range[0], &Budget::of(run.limits))?;
        let mut tabu = Self { run, tolerances, oracle, pool: vec![ends[1].clone()] };
        work(&mut tabu, solver).and_then(|()| tabu.oracle.confirm())
    }

    /// `None` if there is no solution. `before` is any point at or left of the segment's start, and inside the nadir point.
    ///
    /// A segment passes just under known solutions, which is where solvers go wrong. So it is raised clear of them, and
    /// a candidate may only tie with what is known.
    pub fn leftmost(
        &mut self,
        segment: CutoffSegment,
        excluded: &[Arc<Assignment>],
        before: &Point,
    ) -> Result<Option<Candidate>, Abort> {
        let found = self.ask(segment.widened(self.tolerances.clearance(self.run.backend)), excluded, before)?;
        Ok(found.filter(|found| found.x <= segment.to + 4.0 * self.tolerances.noise[0]))
    }

    /// The same without ties, for where they are many. The segment is lowered clear of them, and then asked for as it is:
    /// should that go wrong, what it loses is within the clearance of what is known.
    pub fn leftmost_without_ties(
        &mut self,
        segment: CutoffSegment,
        excluded: &[Arc<Assignment>],
        before: &Point,
    ) -> Result<Option<Candidate>, Abort> {
        let clearance = self.tolerances.clearance(self.run.backend);
        let clear = if clearance == [0.0; 2] {
            None
        } else {
            self.ask(segment.widened(clearance.map(|by| -by)), excluded, before)?
        };
        Ok(clear.into_iter().chain(self.ask(segment, excluded, before)?).min_by(|a, b| a.x.total_cmp(&b.x)))
    }

    fn ask(
        &mut self,
        segment: CutoffSegment,
        excluded: &[Arc<Assignment>],
        before: &Point,
    ) -> Result<Option<Candidate>, Abort> {
        let instance = self.run.instance;
        let excess = |point: &Point| point.z[1] - segment.height_at(point.z[0].max(segment.from));
        self.pool.drain(..self.pool.len().saturating_sub(POOL));
        self.pool.retain(|point| !excluded.contains(&point.assignment));
        let allowed = self.pool.iter().filter(|point| point.z[0] <= segment.to && excess(point) <= 0.0);
        let known = allowed.min_by(|a, b| a.z[0].total_cmp(&b.z[0]));
        let start = known.map_or_else(|| self.oracle.start(before, true), |point| self.oracle.start(point, false));

        let mut query = Query::new(&[1.0, 0.0, 1.0]);
        query.ranges[0] = (segment.from, segment.to + 2.0 * self.tolerances.noise[0]);
        let relief = if known.is_some() {
            query.ranges[2].1 = 0.0;
            0.0
        } else {
            excess(before).max(0.0)
                + RANGE_MARGIN * (self.tolerances.range[1] - segment.slope * self.tolerances.range[0])
        };
        let answer = self.oracle.solve(&query, &start, excluded, Some(self.under(segment, relief)))?;
        let escapes = |values: &[f64]| self.oracle.escapes(values);
        let others = answer.pool.iter().filter(|values| !escapes(values));
        self.pool.extend(others.filter_map(|values| Point::rounded(instance, values, Strictness::Exact)));
        Ok((!escapes(&answer.values)).then(|| Candidate {
            assignment: Assignment::rounded(instance, &answer.values),
            x: self.oracle.milp.value(&Query { weights: vec![1.0, 0.0, 0.0], ..query }, &answer.values),
            point: Point::rounded(instance, &answer.values, Strictness::Exact),
        }))
    }

    /// The row that keeps a solution under a segment, or within `relief` of it if it escapes.
    fn under(&self, segment: CutoffSegment, relief: f64) -> Constraint {
        let scale = (-segment.slope).max(1.0);
        let coefficients = self.oracle.milp.combine(&[-segment.slope / scale, 1.0 / scale]).into_iter().enumerate();
        let terms = coefficients.chain([(self.oracle.escape, -relief / scale)]).filter(|&(_, value)| value != 0.0);
        let upper = (segment.height_at(segment.from) - segment.slope * segment.from) / scale;
        Constraint::new("", f64::NEG_INFINITY, terms.collect(), upper)
    }
}
