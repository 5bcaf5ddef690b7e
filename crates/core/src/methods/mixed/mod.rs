//! The polytope method: the exact front as convex pieces of the slices' faces.
//!
//! Problem class: MILPs with any number of objectives. With F_s the nondominated faces of slice s, and U_s its upper image,
//!
//! ```text
//! front = ⋃_s ( F_s less the points that some other U_t dominates )
//! ```
//!
//! It has the paper's three phases: collect the slices, carve out their overlaps, and take out what is dominated. The
//! paper's Lemma 1 is false, so each face loses just what the other slices' upper images hold.
//!
//! Reference: W. Pettersson and M. Ozlen, "Multi-objective mixed integer programming: an objective space algorithm",
//! manuscript of 15 December 2018.

mod cell;
mod faces;
mod front;
mod linear;
mod output;
mod proofs;
mod resolution;
mod search;
mod slices;

pub(crate) use front::whole_front;
