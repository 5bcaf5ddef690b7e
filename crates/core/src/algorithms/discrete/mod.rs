//! Models whose objectives are all discrete, in any number. Their values are counted in whole steps.

mod archive;
mod boxes;
mod cells;
mod decomposition;
pub(crate) mod direct;
mod dsa;
mod jorge;
mod lattice;
mod nadir;
mod optimum;
mod output;

pub(crate) use nadir::ideal_and_nadir;
pub(crate) use optimum::best_point;
pub(crate) use output::whole_front;

/// No bound.
const FREE: i64 = i64::MAX;
