//! The deepest solution under a chord, apart from a list of excluded assignments.
//!
//! The start is the deepest known solution, and its escape costs what lifts it just over the chord. So the start's value is
//! the solver's cutoff, on any backend.

use std::sync::Arc;

use super::exclusion::ExcludingOracle;
use super::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::geometry::plane::CutoffSegment;
use crate::instance::{Assignment, Point, Strictness, Tolerances};

pub(crate) struct ChordOracle<'a>(ExcludingOracle<'a>);

pub(crate) struct UnderChord {
    pub assignment: Arc<Assignment>,
    /// The objectives at the solver's own values.
    pub z: [f64; 2],
    /// That point, if it is flawless.
    pub point: Option<Arc<Point>>,
    /// The other assignments that the solver met on its way.
    pub pool: Vec<Arc<Assignment>>,
}

impl<'a> ChordOracle<'a> {
    pub fn load(
        run: &'a Run<'a>,
        solver: &Solver<'_>,
        ends: &[Arc<Point>; 2],
        tolerances: Tolerances,
    ) -> Result<Self, Abort> {
        ExcludingOracle::load(run, (ends, tolerances), tolerances.range[1], &solver.budget()).map(Self)
    }

    /// `None` if every solution under the chord is excluded. `known` is the deepest that is.
    pub fn deepest(
        &mut self,
        solver: &Solver<'_>,
        chord: CutoffSegment,
        known: &Point,
        excluded: &[Arc<Assignment>],
    ) -> Result<Option<UnderChord>, Abort> {
        let oracle = &mut self.0;
        let Tolerances { noise, gain, range, .. } = oracle.tolerances;
        let mut query = Query::new(&[-chord.slope, 1.0, 0.0]);
        // As in the segment test, a step to the right that is only noise keeps clear of the cutoff on the left.
        query.ranges[0] = (chord.from + 2.0 * noise[0], chord.to + 2.0 * noise[0]);
        let height = chord.height_at(chord.from) - chord.slope * chord.from;
        let price = height + gain[1] - chord.slope * gain[0] - query.value(known);
        query.weights[2] = price.max(0.0) / range[1];

        oracle.milp.budget = solver.budget();
        let answer = oracle.solve(&query, &oracle.start(known, true), excluded, None)?;
        // The kernel can be wrong too, and the slice of the backend's solution shows whether it is.
        let overruled = oracle.milp.overruled.take();
        let is_under = |values: &&Vec<f64>| oracle.milp.value(&query, values) < height;
        let Some(values) = [&answer.values].into_iter().chain(&overruled).find(is_under) else { return Ok(None) };
        let (instance, z) = (oracle.run.instance, oracle.milp.objectives_at(values));
        Ok(Some(UnderChord {
            assignment: Assignment::rounded(instance, values),
            z: [z[0], z[1]],
            point: Point::rounded(instance, values, Strictness::Exact),
            pool: answer.pool.iter().map(|values| Assignment::rounded(instance, values)).collect(),
        }))
    }

    pub fn has_answered(&self) -> bool {
        self.0.milp.finished > 0
    }

    /// Asks a closing question, whose answer is known.
    pub fn confirm(&mut self, solver: &Solver<'_>) -> Result<(), Abort> {
        self.0.milp.budget = solver.budget();
        self.0.confirm()
    }
}
