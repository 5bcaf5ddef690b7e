//! Convex sets in objective space, in any dimension, with each objective minimised and scaled to a range near 1.
//!
//! Points come from solvers, so two slices that share a face differ in their last digits. Exact predicates would take
//! that for a crossing. Every test here is filtered instead: within the *noise* of a plane, a point is on it.

mod carve;
mod image;
mod index;
mod polytope;
mod simplices;

pub(crate) use carve::{Cover, Overlap, Tie, remainder};
pub(crate) use image::{Image, is_among};
pub(crate) use index::Index;
pub(crate) use polytope::{Corner, Polytope, Side, basis_of, mean};
pub(crate) use simplices::size_of_simplex;
