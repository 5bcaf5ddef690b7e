//! The result of a run, in the model's own units and directions.

mod bases;
mod content;
mod curves;
mod duals;
mod open_sides;
mod packed;
mod pieces;
mod shard;
mod solution;
mod stats;
mod within;

pub use bases::KeptBasis;
pub use content::{Content, ConvexHull, DistinctPlans, HalfSpace, Level, Optimum, Space, Support};
pub use duals::{DualSide, Duals};
pub(crate) use packed::{push_number, take_number};
pub use pieces::{Axis, Front, MissedRow, Piece, Status, StopCause, Vertex};
pub use shard::{ModelSource, Shard, ShardPart};
pub use solution::Solution;
pub use stats::Stats;
pub use within::Within;
