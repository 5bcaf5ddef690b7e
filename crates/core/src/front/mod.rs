//! The result of a run, in the model's own units and directions.

mod content;
mod open_sides;
mod pieces;
mod shard;
mod solution;
mod stats;
mod within;

pub use content::{Content, ConvexHull, HalfSpace, Level, Optimum, Support};
pub use pieces::{Axis, Front, MissedRow, Piece, Status, StopCause, Vertex};
pub use shard::{ModelSource, Shard, ShardPart};
pub use solution::Solution;
pub use stats::Stats;
pub use within::Within;
