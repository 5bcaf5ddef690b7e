//! The bound sets for two objectives. The first objective is *x*, and the second *y*.
//!
//! An exact method starts from the [`BandBounds`] of a band, adds edges to its upper bound set, and leaves the [`OpenSpan`]s
//! that it has not proven.

mod band_bounds;
mod bands;
mod ends;
mod meter;
mod open_spans;
mod output;
mod proof;
mod resume;
mod sets;
mod survey;

pub(crate) use band_bounds::{BandBounds, Claim};
pub(crate) use bands::bands;
pub(crate) use ends::{Ends, warn_of_blurred_ends};
pub(crate) use meter::ProgressMeter;
pub(crate) use open_spans::{LowerBound, OpenSpan};
pub(crate) use output::{point_on, upper_set_of, write_bound, write_front};
pub(crate) use proof::Proof;
pub(crate) use resume::{keep_edges, keep_proof};
pub(crate) use sets::{Fact, PlaneBounds, Source};
pub(crate) use survey::Survey;
