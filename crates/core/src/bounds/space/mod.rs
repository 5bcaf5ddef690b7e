//! The bound sets for three or more objectives, of any kind.
//!
//! Above are points, and the hulls of the points that share a slice. Below are *exclusions*: convex regions with no
//! solution in them. Their distance is measured at the corners of a staircase that rests on the upper bound set.

mod exclusion;
mod place;
mod ranges;
mod sets;
mod staircase;
mod upper_set;

pub(crate) use exclusion::Exclusion;
pub(crate) use place::Place;
pub(crate) use sets::SpaceBounds;
pub(crate) use staircase::OpenCorner;
