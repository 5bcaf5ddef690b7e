//! Weighted sums in boxes of objective space, on any backend, with every answer checked.

mod checked;
mod chord;
mod confirm;
mod digits;
mod doubt;
mod ends;
mod estimate;
mod exclusion;
mod kernel;
mod optima;
mod oracles;
mod query;
mod recall;
mod scaled;
mod search;
mod second_opinion;
mod slices;
mod state;
mod tabu;

pub(crate) use chord::{ChordOracle, UnderChord};
pub(crate) use estimate::Estimate;
pub(crate) use query::{Query, Threshold};
pub(crate) use state::{LastFound, Solver};
pub(crate) use tabu::{Candidate, Tabu};
