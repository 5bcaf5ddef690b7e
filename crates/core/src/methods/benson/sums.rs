//! What dual Benson needs of a model.

use std::sync::Arc;

use crate::engine::Abort;
use crate::instance::Point;

pub(crate) trait WeightedSums {
    /// The optimum for weights on the objectives, and a bound under which there is no solution. The sum is bounded.
    fn minimize(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<(Arc<Point>, f64), Abort>;

    /// Other solutions that the last call met.
    fn others(&mut self) -> Result<Vec<Arc<Point>>, Abort> {
        Ok(Vec::new())
    }
}
