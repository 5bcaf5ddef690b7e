//! How good some points are, beside a front. Each indicator counts the front's segments and polygons, not only its vertices.

mod cells;
mod epsilon;
mod hypervolume;
mod sample;
mod score;

pub(super) use cells::cells;
pub use score::{Score, Scoring};
