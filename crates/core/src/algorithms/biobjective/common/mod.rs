//! What every method for two objectives shares. The first objective is *x*, and the second *y*.
//!
//! A method starts from a [`Proof`]'s frame, adds edges to the envelope, and says which [`Hole`]s it left unproven.

mod bands;
mod findings;
mod frame;
mod holes;
mod incumbent;
mod meter;
mod output;
mod proof;
mod resume;
mod slice_front;

pub(crate) use bands::bands;
pub(crate) use findings::{Claim, Findings};
pub(crate) use frame::{Ends, warn_of_blurred_ends};
pub(crate) use holes::{Hole, LowerBound};
pub(crate) use incumbent::{Incumbent, Spans};
pub(crate) use meter::ProgressMeter;
pub(crate) use output::{envelope_of, given_within, point_on, write_bound, write_front};
pub(crate) use proof::{Proof, add_between_ends};
pub(crate) use resume::{keep_edges, keep_proof, recalled_edges, resume};
pub(crate) use slice_front::{SliceFront, Triangle};
