//! The whole front by a search of boxes, as bound sets that any number of subsolvers can work on.

use std::sync::OnceLock;

use super::boxes::BoxSearch;
use crate::bounds::discrete::Lattice;
use crate::engine::solver::{LastFound, Solver};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::geometry::region::Region;
use crate::portfolio::{Method, Programs, Search, Subsolver};

pub(crate) struct DiscreteSearch<'a> {
    run: &'a Run<'a>,
    /// The least and greatest value asked for in each objective.
    ranges: &'a [(f64, f64)],
    /// It begins once the ideal point is known. Until then, there is only the last solution that was met.
    boxes: OnceLock<BoxSearch<'a>>,
    last_found: LastFound,
}

impl<'a> DiscreteSearch<'a> {
    pub fn new(run: &'a Run<'a>, ranges: &'a [(f64, f64)]) -> Self {
        Self { run, ranges, boxes: OnceLock::new(), last_found: LastFound::default() }
    }

    fn advance(&self, solver: &mut Solver<'_>) -> Result<(), Abort> {
        if let Some(boxes) = self.boxes.get() {
            return boxes.advance(solver);
        }
        let lattice = Lattice::new(self.run, solver, self.ranges.len())
            .inspect_err(|abort| self.last_found.keep(solver, abort, self.ranges))?;
        tracing::info!("found the ideal point");
        // What dominates a point under the upper ends is under them too.
        let [least, bound] = lattice.box_of(self.ranges);
        let (objectives, region) = ((0..self.ranges.len()).collect(), Region::between(&least, &bound));
        self.boxes.get_or_init(|| BoxSearch::new(lattice, objectives, region, self.run.gap)).advance(solver)
    }
}

impl Search for DiscreteSearch<'_> {
    fn subsolver(&self, method: Method) -> Option<Box<dyn Subsolver + '_>> {
        (method == Method::Programs).then(|| Programs::of(|solver| self.advance(solver)))
    }

    fn write(self, end: Result<(), Abort>, front: &mut Front) -> Result<Termination, Abort> {
        let Some(boxes) = self.boxes.into_inner() else {
            self.last_found.write(self.run.instance, front);
            return Err(end.err().unwrap_or(Abort::Stopped));
        };
        let (lattice, bounds, abort) = boxes.finish(end);
        bounds.write(&lattice, &lattice.box_of(self.ranges)[0], abort, front)
    }
}
