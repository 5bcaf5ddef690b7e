//! Gap-limited solves for two objectives. They bring the bound sets together where those are farthest apart, and prove no
//! piece of the front. The method is this project's own.

mod hull_gap;
mod plan;
mod planner;
mod rounds;
mod selection;
mod slice_outline;
mod sum;
mod support;
mod supports;
mod weighted_sums;
mod windows;

pub(super) use rounds::Rounds;
pub(super) use weighted_sums::WeightedSums;
