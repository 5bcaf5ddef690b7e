//! Chooses the integer to branch on.

mod exclusive_pairs;
mod ordered_sets;
mod pseudo_costs;
mod reliability;

pub(super) use exclusive_pairs::ExclusivePairs;
pub(super) use ordered_sets::OrderedSets;
pub(super) use pseudo_costs::PseudoCosts;
pub(super) use reliability::{Choice, StrongBranching};
