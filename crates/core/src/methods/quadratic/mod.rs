//! The front of a linear objective x and a convex quadratic objective y, over linear rows.
//!
//! Problem class: two such objectives, with or without integers. A slice's front is its critical line, whose pieces are
//! parabolas. With integers, the upper bound set is the lower envelope of the slices so far, and a node's lower bound set
//! is the critical line of its relaxation. A node is *open* over the span of x where that lies under the envelope, and
//! it branches where it lies deepest. The node that is deepest goes first, so its depth is the gap.
//!
//! With no linear objective, the same search minimises one quadratic function.
//!
//! Reference, for one point at a time: D. Bienstock, "Computational study of a family of mixed-integer quadratic
//! programming problems", Mathematical Programming 74(2), 121–140, 1996.

mod bounds;
mod branching;
mod curve;
mod node;
mod oracle;
mod program;
mod relaxation;
mod search;
mod slices;
mod window;

pub(crate) use bounds::{Gap, Source};
pub(crate) use oracle::{QuadraticOracle, minimize};
pub(crate) use program::Program;
pub(crate) use search::{Context, Search};
pub(crate) use window::{Aim, Window};
