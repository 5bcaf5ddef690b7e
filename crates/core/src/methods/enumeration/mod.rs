//! Methods that list the solutions of a pure integer model, in whole numbers and with no solver: a decision diagram, and a
//! branch and bound for packings.

mod diagram;
mod filter;
mod listing;
mod output;
mod packing;
mod program;
mod subsolvers;
mod workers;

pub(crate) use subsolvers::beside;
