//! Chooses the integer to branch on.

mod pseudo_costs;
mod reliability;

pub(super) use pseudo_costs::PseudoCosts;
pub(super) use reliability::{Choice, StrongBranching};
