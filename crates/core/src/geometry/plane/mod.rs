//! Fronts of two objectives. The first is *x*, and the second *y*.

mod chain;
mod cutoff;
mod diagonals;
mod edge;
mod lower_set;
mod noise;
mod stretch;
mod upper_set;

pub(crate) use chain::stretches;
pub(crate) use cutoff::{CutoffSegment, lay_cutoff};
pub(crate) use diagonals::{Diagonals, Lead};
pub(crate) use edge::Edge;
pub(crate) use lower_set::{LowerBoundSet, Segment, under};
pub(crate) use noise::Noise;
pub(crate) use stretch::{End, Part, clip_all};
pub(crate) use upper_set::UpperBoundSet;

/// The least and greatest value asked for in each objective.
pub(crate) type Ranges = [(f64, f64); 2];
