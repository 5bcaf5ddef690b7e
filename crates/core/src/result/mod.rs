//! The result of a run, in the model's own units and directions.

mod content;
mod front;
mod open_sides;
mod shard;
mod solution;
mod stats;

pub use content::{Content, ConvexHull, Level, Optimum, Support};
pub use front::{Axis, Front, HalfSpace, MissedRow, Piece, Status, StopCause, Vertex};
pub use shard::{ModelSource, Shard, ShardPart};
pub use solution::Solution;
pub use stats::Stats;
