//! The parametric program of a sweep, loaded into the kernel.

use nondom_simplex::{BranchAndBound, Halt, Slice, Span, StopCheck};

use super::Sweep;
use super::window::Window;
use crate::engine::Run;
use crate::geometry::plane::Envelope;

/// In a debug build, every cut and reduction is checked against so many solutions of each window.
const WITNESSES: usize = 4;

/// The kernel's work, for the statistics.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    pub nodes: u64,
    pub pivots: u64,
    pub traces: u64,
}

/// min y subject to x <= t: the tree over the integers, and the linear program of a slice.
#[derive(Clone)]
pub(super) struct Kernel {
    tree: BranchAndBound,
    slice: Slice,
}

impl Kernel {
    pub fn load(run: &Run<'_>) -> Self {
        let mut problem = run.instance.problem(1);
        problem.options = run.settings.kernel_options();
        problem.add_parametric_row(&run.instance.objectives[0].terms);
        let mut tree = BranchAndBound::new(&problem, run.limits.stop_check());
        tree.release_memory();
        Self { tree, slice: Slice::new(&problem, run.limits.stop_check()) }
    }

    pub fn set_stop(&mut self, stop: &StopCheck) {
        self.tree.set_stop(stop.clone());
        self.slice.set_stop(stop.clone());
    }

    /// Lowers the envelope until no solution with t in the span is under its ceiling. The work counts even if it halts.
    /// Returns `false` if it has given up because the window is crowded.
    pub fn search(
        &mut self,
        sweep: &Sweep<'_>,
        span: Span,
        envelope: &mut Envelope,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        let nodes_before = self.tree.nodes();
        let pivots_before = self.pivots();
        let result = self.search_window(sweep, span, envelope, &mut work.traces);
        work.nodes += self.tree.nodes() - nodes_before;
        work.pivots += self.pivots() - pivots_before;
        // A solution that needs the feasibility tolerance may pass a bound that the rows as stated imply.
        if cfg!(debug_assertions) && !sweep.run.instance.has_tolerated() {
            let points = envelope.cells_between(span.low, span.high).flat_map(|(cell, _)| &cell.edge.points);
            self.tree.watch(points.take(WITNESSES).map(|point| sweep.run.instance.dense(point.nonzeros())).collect());
        }
        if span.low == span.high {
            // After a point of the sketch, its lane waits its turn and may be copied.
            self.tree.release_memory();
            self.slice.release_memory();
        }
        result
    }

    fn search_window(
        &mut self,
        sweep: &Sweep<'_>,
        span: Span,
        envelope: &mut Envelope,
        traces: &mut u64,
    ) -> Result<bool, Halt> {
        if self.slice.is_cold() {
            self.tree.relax(span.high)?;
            self.slice.resume(&self.tree.basis());
        }
        let mut window = Window::new(sweep, span, envelope, &mut self.slice);
        let result = window.extend_incumbent().and_then(|()| self.tree.run(span, &mut window));
        *traces += window.traces() as u64;
        match result {
            Err(Halt::Stopped) if window.is_crowded() => Ok(false),
            result => result.map(|()| true),
        }
    }

    fn pivots(&self) -> u64 {
        self.tree.pivots() + self.slice.pivots()
    }
}
