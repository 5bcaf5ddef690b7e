//! What can be done with a finished result. It may come from a file, so nothing here trusts its form.

mod absolute_gap;
mod carving;
mod clipping;
mod consistency;
mod contradiction;
mod coverage;
mod data_error;
mod distance;
pub(crate) mod feasibility;
mod locate;
mod merge;
mod parts;
mod pick;
mod pick_bound;
mod promises;
mod resolution;
mod rules;
mod thinning;

pub(crate) use consistency::listed;
pub(crate) use contradiction::{contradiction, missing_point};
pub(crate) use data_error::error_in_solutions;
pub use locate::{Locator, Place};
pub use merge::merge;
pub(crate) use pick::check_weights;
pub use pick::{Choice, Preference};
pub(crate) use promises::{beyond_absolute_gap, in_excluded_region};
pub(crate) use resolution::Resolution;

use crate::error::SolveError;
use crate::front::{Front, Solution};

pub(crate) fn malformed() -> SolveError {
    SolveError::Stored(
        "the result is malformed: it lacks an objective, or a piece lacks a vertex, a value or a solution".into(),
    )
}

impl Front {
    /// Checks that it has two or more objectives, a value for each at every vertex, and no index out of bounds.
    pub fn validate(&self) -> Result<(), SolveError> {
        let mut vertices = self.vertices();
        let mut values = Solution::stored_values(&self.solutions);
        let is_whole = self.is_well_formed()
            && self.has_sound_bounds()
            && vertices.all(|vertex| vertex.solution < self.solutions.len())
            && values.all(|(column, value)| column < self.variables.len() && value.is_finite())
            && self.integers.iter().all(|&column| column < self.variables.len())
            && self.shard.iter().flat_map(|part| part.span).all(|span| span.0 < self.objectives.len());
        if is_whole { Ok(()) } else { Err(malformed()) }
    }
}
