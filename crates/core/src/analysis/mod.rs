//! What can be done with a finished result. It may come from a file, so nothing here trusts its form.

mod absolute_gap;
mod alternatives;
mod approximation;
mod arcs;
mod carving;
mod clipping;
mod consistency;
mod contradiction;
mod coverage;
mod data_error;
mod depth;
mod distance;
mod evaluation;
pub(crate) mod feasibility;
mod indicators;
mod locate;
mod merge;
mod parts;
mod pick;
mod pick_bound;
mod projection;
mod promises;
mod rates;
mod resolution;
mod rules;
mod scales;
mod thinning;

pub(crate) use arcs::{contradiction_of_arcs, unmatched};
pub(crate) use consistency::listed;
pub(crate) use contradiction::{contradiction, missing_point};
pub(crate) use data_error::error_in_solutions;
pub(crate) use depth::{Deepest, Depths};
pub use indicators::{Score, Scoring};
pub use locate::{Locator, Place};
pub use merge::merge;
pub(crate) use pick::check_weights;
pub use pick::{Choice, Preference};
pub(crate) use promises::{beyond_absolute_gap, in_excluded_region};
pub use rates::Rate;
pub(crate) use resolution::Resolution;

use crate::error::SolveError;
use crate::front::{Content, Front, Solution};

pub(crate) fn malformed() -> SolveError {
    SolveError::Stored(
        "the result is malformed: it lacks an objective, or a piece lacks a vertex, a value or a solution".into(),
    )
}

pub(crate) fn no_front() -> SolveError {
    SolveError::Unsupported("this needs a Pareto front, and the result holds alternatives".into())
}

impl Front {
    /// Checks that it has enough objectives, a value for each at every vertex, and no index out of bounds.
    pub fn validate(&self) -> Result<(), SolveError> {
        let mut vertices = self.vertices();
        let mut values = Solution::stored_values(&self.solutions);
        let has_tracked_values = |solution: &Solution| solution.tracked().len() == self.tracked.len();
        let is_whole = self.is_well_formed()
            && self.has_sound_content()
            && self.has_sound_bounds()
            && vertices.all(|vertex| self.solutions.get(vertex.solution).is_some_and(has_tracked_values))
            && values.all(|(column, value)| column < self.variables.len() && value.is_finite())
            && self.integers.iter().all(|&column| column < self.variables.len())
            && self.shard.iter().flat_map(|part| part.span).all(|span| span.0 < self.objectives.len());
        if is_whole { Ok(()) } else { Err(malformed()) }
    }

    /// The index of an objective. The error lists those that there are.
    pub fn objective_named(&self, name: &str) -> Result<usize, SolveError> {
        crate::settings::objective_named(&self.objectives, name)
    }

    /// [Validates](Front::validate) it, and checks that solutions reach its pieces.
    pub(crate) fn check_reached(&self) -> Result<(), SolveError> {
        self.validate()?;
        match self.content {
            Content::IdealAndNadir => {
                Err(SolveError::Stored("the result holds an ideal and a nadir point, which no solution reaches".into()))
            }
            _ => Ok(()),
        }
    }

    /// The same, and that its pieces are points of a front.
    pub(crate) fn check_is_front(&self) -> Result<(), SolveError> {
        self.check_reached()?;
        self.check_is_not_near_optimal()
    }

    pub(crate) fn check_is_not_near_optimal(&self) -> Result<(), SolveError> {
        if self.content.is_near_optimal() { Err(no_front()) } else { Ok(()) }
    }

    fn has_sound_content(&self) -> bool {
        match &self.content {
            Content::Alternatives(space) => {
                space.ranges.len() + 1 == self.objectives.len()
                    && !space.ranges.is_empty()
                    && space.facets.iter().all(|facet| facet.a.len() == self.objectives.len())
            }
            Content::DistinctPlans(plans) => plans.distances.len() == self.pieces.len(),
            _ => true,
        }
    }
}
