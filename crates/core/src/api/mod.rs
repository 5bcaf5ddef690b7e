//! The questions that can be asked of a model. Each chooses an algorithm and runs it.

mod attempt;
mod backends;
mod bands;
mod best_point;
mod best_values;
mod caps;
mod choice;
mod drive;
mod ending;
mod exact_pick;
mod extreme;
mod nadir;
mod optimize;
mod order;
mod prepared;
mod probes;
mod recompute;
mod solve;
mod starts;
mod stored;
mod unkept;
mod verify;
mod within;

pub use backends::Backends;
pub use exact_pick::{ExactPick, pick_exactly};
pub use extreme::extreme;
pub use nadir::nadir;
pub use optimize::optimize;
pub use order::optimize_in_order;
pub use recompute::recompute;
pub use solve::solve;
pub use verify::{Verification, verify};
