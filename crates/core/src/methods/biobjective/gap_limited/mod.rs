//! Gap-limited solves for two objectives. They bring the bound sets together where those are farthest apart, and prove no
//! piece of the front. The method is this project's own.

mod ends;
mod plan;
mod planner;
mod rounds;
mod weighted_sums;

pub(super) use rounds::Rounds;
pub(super) use weighted_sums::WeightedSums;
