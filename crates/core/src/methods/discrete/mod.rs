//! The methods for discrete objectives, in any number.

mod archive;
mod boxes;
mod decomposition;
mod dsa;
mod front;
mod jorge;
mod nadir;
mod optimum;
mod optimum_bounds;

pub(crate) use front::DiscreteSearch;
pub(crate) use nadir::Nadir;
pub(crate) use optimum::best_point;
