//! What dual Benson needs of a model.

use std::sync::Arc;

use crate::engine::Abort;
use crate::instance::Point;

/// A solution, and weights on the objectives for which it is best.
pub(crate) struct Optimum {
    pub weights: Vec<f64>,
    pub point: Arc<Point>,
}

pub(crate) trait WeightedSums {
    /// The optimum for weights on the objectives, and a bound under which there is no solution. The sum is bounded.
    fn minimize(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<(Arc<Point>, f64), Abort>;

    /// Other solutions that the last call met.
    fn others(&mut self) -> Result<Vec<Arc<Point>>, Abort> {
        Ok(Vec::new())
    }

    /// The optima of other weights that calls have passed since it was last asked, even those that were stopped.
    fn passed(&mut self) -> Vec<Optimum> {
        Vec::new()
    }
}
