//! What one objective pays for each unit of another, along a front: the abatement curve.

use crate::error::SolveError;
use crate::front::{Front, Vertex};
use crate::numerics::tidy;
use crate::settings::ObjectiveRange;

/// A segment of a front, or a jump between two of its pieces.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rate {
    /// The two objectives at the end where the second is worse.
    pub from: [f64; 2],
    /// The same at the other end.
    pub to: [f64; 2],
    /// The first's change for each unit by which the second improves. It is infinite if the second stays as it is.
    pub rate: f64,
    /// Whether no point between the two ends is on the front.
    pub is_jump: bool,
    /// Whether it is known to be a part of the whole front. In a partial front, a jump may hide points.
    pub proven: bool,
}

impl Front {
    /// A row for each segment and each jump, from the worst value of `second` to its best.
    ///
    /// With further objectives, they are those of the [projection](Front::projected) under the bounds.
    pub fn rates(&self, first: &str, second: &str, bounds: &[ObjectiveRange]) -> Result<Vec<Rate>, SolveError> {
        let plane = self.projected(first, second, bounds)?;
        let is_whole = plane.status == crate::front::Status::Complete && self.content == crate::front::Content::Front;
        let sign = plane.objectives[1].sense.sign();
        let rate = |from: &Vertex, to: &Vertex, is_jump: bool, proven: bool| {
            let [from, to] = [from, to].map(|vertex| [vertex.z[0], vertex.z[1]]);
            let rate = tidy((to[0] - from[0]) / (sign * (from[1] - to[1]) + 0.0)) + 0.0;
            (from != to).then_some(Rate { from, to, rate, is_jump, proven })
        };
        let mut rates = Vec::new();
        let mut last = None;
        for piece in &plane.pieces {
            let [start, end] = [&piece.vertices[0], &piece.vertices[piece.vertices.len() - 1]];
            rates.extend(last.replace(end).and_then(|last| rate(last, start, true, is_whole)));
            rates.extend(rate(start, end, false, piece.proven));
        }
        Ok(rates)
    }
}
