//! Fronts of two objectives. The first is *x*, and the second *y*.

mod ceiling;
mod chain;
mod diagonals;
mod edge;
mod envelope;
mod floor;
mod noise;
mod stretch;

pub(crate) use ceiling::{CeilingSegment, lay_ceiling};
pub(crate) use chain::stretches;
pub(crate) use diagonals::{Diagonals, Lead};
pub(crate) use edge::Edge;
pub(crate) use envelope::Envelope;
pub(crate) use floor::{Floor, Segment, under};
pub(crate) use noise::Noise;
pub(crate) use stretch::{Part, clip_all};

/// The least and greatest value asked for in each objective.
pub(crate) type Ranges = [(f64, f64); 2];
