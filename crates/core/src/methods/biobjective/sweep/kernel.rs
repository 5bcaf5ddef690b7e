//! The parametric program of a sweep, loaded into the kernel.

use nondom_simplex::{BranchAndBound, DualBound, Halt, Slice, Span};

use super::Sweep;
use super::window::Window;
use crate::engine::Run;
use crate::front::Stats;
use crate::geometry::plane::UpperBoundSet;
use crate::numerics::DATA;
use crate::oracle::Budget;

/// In a debug build, every cut and reduction is checked against so many solutions of each window.
const WITNESSES: usize = 4;

/// min y subject to x <= t: the tree over the integers, and the linear program of a slice.
#[derive(Clone)]
pub(crate) struct Kernel {
    pub(super) tree: BranchAndBound,
    pub(super) slice: Slice,
    /// The mean width of the edges that it traced in its last task.
    pub(super) edge_width: Option<f64>,
}

impl Kernel {
    /// `size` is one that x stays under, if that is known.
    pub fn load(run: &Run<'_>, size: Option<f64>) -> Self {
        let mut problem = run.parametric_problem();
        problem.expect_size(size);
        let mut tree = BranchAndBound::new(&problem, run.limits.stop_check());
        tree.release_memory();
        Self { tree, slice: Slice::new(&problem, run.limits.stop_check()), edge_width: None }
    }

    /// For a kernel that waits for its next task, and may be copied.
    pub(super) fn rest(&mut self) {
        self.edge_width = self.slice.take_edge_width().or(self.edge_width);
        self.tree.release_memory();
        self.slice.release_memory();
    }

    /// Counts the nodes and pivots of `task`, even if it halts.
    pub(super) fn counting<T>(&mut self, work: &mut Stats, task: impl FnOnce(&mut Self, &mut u64) -> T) -> T {
        let (nodes, pivots) = (self.tree.nodes(), self.pivots());
        let result = task(self, &mut work.lp_solves);
        work.nodes += self.tree.nodes() - nodes;
        work.pivots += self.pivots() - pivots;
        result
    }

    /// Solves the root within the run's limits alone: a budget that ended there would gain nothing.
    pub(super) fn prepare(&mut self, run: &Run<'_>, t: f64) -> Result<Option<DualBound>, Halt> {
        self.tree.set_stop(run.limits.stop_check());
        let tangent = self.tree.tangent(t)?;
        if self.slice.is_cold() {
            self.slice.resume(&self.tree.basis());
        }
        Ok(tangent)
    }

    /// Lowers the upper bound set until no solution with t in the span is under its cutoff.
    /// Returns `false` if it has given up because the window is crowded.
    pub(super) fn search(
        &mut self,
        sweep: &Sweep<'_>,
        (span, budget): (Span, &Budget),
        upper_set: &mut UpperBoundSet,
        traces: &mut u64,
    ) -> Result<bool, Halt> {
        if self.slice.is_cold() {
            self.prepare(sweep.run, span.high)?;
        }
        self.tree.set_stop(budget.stop_check());
        let mut window = Window::new(sweep, span, upper_set, &mut self.slice);
        let result = match window.extend_incumbent().and_then(|()| self.tree.run(span, &mut window)) {
            Err(Halt::Stopped) if window.is_crowded() => Ok(false),
            result => result.map(|()| true),
        };
        *traces += window.traces() as u64;
        self.watch(sweep.run, span, upper_set);
        result
    }

    pub(super) fn watch(&mut self, run: &Run<'_>, span: Span, upper_set: &UpperBoundSet) {
        // A solution that needs the feasibility tolerance may pass a bound that the rows as stated imply.
        if cfg!(debug_assertions) && !run.instance.has_tolerated() {
            let points = upper_set.cells_between(span.low, span.high).flat_map(|(cell, _)| &cell.edge.points);
            let solutions = points.take(WITNESSES).map(|point| run.instance.dense(point.nonzeros()));
            self.tree.watch(solutions.filter(|values| meets_every_row(run, values)).collect());
        }
    }

    fn pivots(&self) -> u64 {
        self.tree.pivots() + self.slice.pivots()
    }
}

/// By the terms as they stand. The usual check allows for the error of a value, which a coefficient of 1e19 magnifies.
fn meets_every_row(run: &Run<'_>, values: &[f64]) -> bool {
    run.instance.program.constraints.iter().all(|row| {
        let terms = row.terms.iter().map(|&(column, value)| value * values[column]);
        let slack = DATA * terms.clone().map(f64::abs).sum::<f64>();
        (row.lower - slack..=row.upper + slack).contains(&terms.sum())
    })
}
