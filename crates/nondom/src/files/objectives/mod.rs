//! Makes rows and variables objectives or quantities, and finds those that may be meant as one.

mod additions;
mod candidates;
mod definitions;
mod near_matches;
mod quantities;

pub use additions::make_row_objective;
pub(super) use additions::{add, has_placeholder};
pub use candidates::{ObjectiveCandidate, objective_candidates};
pub use quantities::set_quantities;
