//! What can be had near the optimum of one objective.

mod best_plan;
mod decisions;
mod differences;
mod distinct;
mod optimum;
mod request;
mod space;

pub(super) use best_plan::best_plan;
pub use distinct::distinct_plans;
pub use space::alternatives;
