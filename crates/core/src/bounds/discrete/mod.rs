//! The bound sets for discrete objectives, in any number. Their values are counted in whole steps.

mod cells;
mod lattice;
mod sets;

pub(crate) use cells::Cells;
pub(crate) use lattice::{FREE, Lattice, LatticePoint};
pub(crate) use sets::{DiscreteBounds, project};
