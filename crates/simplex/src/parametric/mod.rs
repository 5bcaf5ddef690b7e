//! The linear program that is left when the integers are fixed.
//!
//! It has only the continuous columns, with the rows as the problem states them and a scaling of its own.
//! No integer is a variable here, so no big-M coefficient can magnify a slip in one.

mod parts;
mod warm_starts;

use std::sync::Arc;

use crate::halt::{Halt, StopCheck};
use crate::lp::{Basis, Lp, Outcome};
use crate::problem::Problem;
pub(crate) use parts::Parts;
use warm_starts::WarmStarts;

/// Solves and traces the slices of one problem, each from the basis of the last.
///
/// An *assignment* holds a value for each of [`Problem::integer_columns`].
#[derive(Clone)]
pub struct Slice {
    parts: Arc<Parts>,
    /// Made for the first assignment, whose row bounds guide the scaling.
    lp: Option<Lp>,
    /// The basis for that first assignment.
    start: Option<Basis>,
    stop: StopCheck,
    values: Vec<(usize, f64)>,
    warm_starts: WarmStarts,
    /// Those of programs that have been dropped.
    earlier_pivots: u64,
    /// A trace passes over breakpoints that are within this of the last that it visited.
    pub spacing: f64,
    /// The sloping edges that traces have passed, and their width in all.
    edges: (f64, f64),
}

impl Slice {
    /// Prepares the slices of a problem.
    pub fn new(problem: &Problem, stop: StopCheck) -> Self {
        Self {
            parts: Arc::new(Parts::new(problem)),
            lp: None,
            start: None,
            stop,
            values: Vec::new(),
            warm_starts: WarmStarts::default(),
            earlier_pivots: 0,
            spacing: 0.0,
            edges: (0.0, 0.0),
        }
    }

    /// The pivots made so far.
    pub fn pivots(&self) -> u64 {
        self.earlier_pivots + self.lp.as_ref().map_or(0, Lp::pivots)
    }

    /// The mean width of the sloping edges that it has traced since it was last asked, if there were any.
    pub fn take_edge_width(&mut self) -> Option<f64> {
        let (count, width) = std::mem::take(&mut self.edges);
        (count > 0.0).then(|| width / count)
    }

    /// Replaces the check that can stop a solve.
    pub fn set_stop(&mut self, stop: StopCheck) {
        self.lp.iter_mut().for_each(|lp| lp.set_stop(stop.clone()));
        self.stop = stop;
    }

    /// Sets the cost of every column, and the bounds of some rows that have continuous terms. It keeps its basis.
    pub fn change(&mut self, costs: &[f64], rows: impl Iterator<Item = (usize, f64, f64)>) {
        let costs = Arc::make_mut(&mut self.parts).change(costs, rows);
        self.lp.iter_mut().for_each(|lp| lp.set_costs(&costs));
    }

    /// Whether it has no basis of its own.
    pub fn is_cold(&self) -> bool {
        self.lp.is_none()
    }

    /// Makes a cold slice begin near a basis of the whole problem.
    pub fn resume(&mut self, start: &Basis) {
        self.start = Some(self.parts.restrict(start));
    }

    /// Drops a large program, and so becomes cold.
    pub fn release_memory(&mut self) {
        self.earlier_pivots += self.lp.take_if(|lp| lp.is_large()).map_or(0, |lp| lp.pivots());
        (self.values, self.warm_starts) = Default::default();
    }

    /// The columns and values of the nonzero continuous variables at a slice's optimum, or `None` if it is empty.
    pub fn solve(&mut self, assignment: &[f64]) -> Result<Option<&[(usize, f64)]>, Halt> {
        let is_feasible = self.optimize(assignment, 0.0)?;
        Ok(self.lp.as_ref().filter(|_| is_feasible).map(|lp| self.parts.read(lp, 0.0, &mut self.values)))
    }

    /// Goes on with a [`Slice::solve`] of the same assignment that was stopped, and was the last call.
    pub(crate) fn solve_on(&mut self, assignment: &[f64]) -> Result<Option<&[(usize, f64)]>, Halt> {
        let Some(lp) = &mut self.lp else { return self.solve(assignment) };
        lp.finish_factorization()?;
        match lp.solve_on()? {
            Some(outcome) => Ok(has_optimum(outcome)?.then(|| self.values())),
            None => self.solve(assignment),
        }
    }

    /// After [`Slice::solve`] has found an optimum, finds that for other costs on the continuous columns, in their order.
    /// Returns the objective, without the integers' part. The costs stay.
    pub fn change_costs(&mut self, costs: &[f64]) -> Result<f64, Halt> {
        let lp = self.lp.as_mut().ok_or(Halt::Numerical("a slice has not been solved"))?;
        match lp.change_costs(costs)? {
            Outcome::Optimal => Ok(lp.objective()),
            _ => Err(Halt::Numerical("a slice lost its optimum when its costs changed")),
        }
    }

    /// The columns and values of the nonzero continuous variables at the last optimum.
    pub fn values(&mut self) -> &[(usize, f64)] {
        self.lp.as_ref().map_or(&[], |lp| self.parts.read(lp, 0.0, &mut self.values))
    }

    /// Returns whether the slice has any solution.
    fn optimize(&mut self, assignment: &[f64], parameter: f64) -> Result<bool, Halt> {
        if !self.parts.admits(assignment) {
            return Ok(false);
        }
        let lp = self.lp.get_or_insert_with(|| Lp::new(&self.parts.problem(assignment), self.stop.clone()));
        lp.forget_interruption();
        self.parts.set_bounds(lp, assignment);
        self.start.take().map_or(Ok(()), |start| lp.resume(&start))?;
        lp.move_parameter(parameter)?;
        has_optimum(lp.solve()?)
    }

    fn recall(&mut self, assignment: &[f64], from: f64) {
        self.lp.iter_mut().for_each(|lp| self.warm_starts.load_nearest(lp, assignment, from));
    }

    /// Follows a slice's optimum as the parameter falls from `from` to `to`, or until the slice ends.
    ///
    /// `visit` gets the nonzero continuous variables at each breakpoint; between two, the optimum is their mix.
    /// The first and last may lie outside the span, so that every stretch is whole.
    pub fn trace(
        &mut self,
        assignment: &[f64],
        from: f64,
        to: f64,
        mut visit: impl FnMut(&[(usize, f64)]),
    ) -> Result<(), Halt> {
        self.recall(assignment, from);
        let offset = self.parts.parameter_offset(assignment);
        let to = to - offset;
        let is_feasible = self.optimize(assignment, from - offset)?;
        let Self { parts, lp, values, warm_starts, spacing, edges, .. } = self;
        let Some(lp) = lp.as_mut().filter(|_| is_feasible) else { return Ok(()) };
        warm_starts.set_start(lp, from);
        let above = if lp.is_sloping() { lp.breakpoint(1.0)? } else { None };
        let ahead = above.map_or(0.0, |breakpoint| breakpoint.distance);
        if lp.is_sloping() {
            let distance = above.map_or(0.0, |breakpoint| breakpoint.exact_distance);
            visit(parts.read(
                lp,
                if lp.loses_digits(distance) { MOST_OF_THE_WAY * distance } else { distance },
                values,
            ));
        }
        // Whether the solution at the parameter's present value has been visited.
        let mut visited = lp.is_sloping() && ahead == 0.0;
        let mut stalled = 0;
        // A breakpoint right of this may be passed over.
        let mut next_visit = if lp.is_sloping() { lp.parameter() + ahead - *spacing } else { f64::INFINITY };
        while stalled < lp.pivot_budget() {
            let breakpoint = lp.breakpoint(-1.0)?.ok_or(Halt::Numerical("a slice has no end"))?;
            if lp.loses_digits(-breakpoint.distance) {
                lp.move_parameter(lp.parameter() - MOST_OF_THE_WAY * breakpoint.distance)?;
                lp.refresh()?;
                (stalled, visited) = (stalled + 1, false);
                continue;
            }
            let (sloping, reached) = (lp.is_sloping(), lp.parameter() - breakpoint.distance);
            let is_new = breakpoint.distance > 0.0 || !visited;
            if sloping && breakpoint.distance > 0.0 {
                *edges = (edges.0 + 1.0, edges.1 + breakpoint.distance);
            }
            // Read before the move: on a steep edge the parameter's last digit is a long way in the variables.
            if is_new {
                visited = *spacing == 0.0 || reached <= next_visit;
            }
            if is_new && visited {
                visit(parts.read(lp, -breakpoint.exact_distance, values));
                next_visit = reached - *spacing;
            }
            lp.move_parameter(reached)?;
            if (sloping && lp.parameter() <= to) || !lp.cross(breakpoint)? {
                if !visited {
                    // The parameter was rounded, so the breakpoint is still a hair away.
                    let here = lp.breakpoint(-1.0)?.filter(|breakpoint| breakpoint.distance <= lp.least_move());
                    visit(parts.read(lp, -here.map_or(0.0, |breakpoint| breakpoint.exact_distance), values));
                }
                warm_starts.add_end(lp, assignment);
                return Ok(());
            }
            stalled = if breakpoint.distance > lp.least_move() { 0 } else { stalled + 1 };
            let cycling = stalled % LONGEST_STALL == LONGEST_STALL - 1;
            if cycling {
                // A penalty magnifies the rounding of the values, so the first step may be too short.
                let step = lp.least_move() * STEP_GROWTH.powi((stalled / LONGEST_STALL).min(MOST_GROWTHS) as i32);
                lp.move_parameter(lp.parameter() - step)?;
                visited = false;
            }
            if (cycling || lp.dual_bound().is_none()) && lp.solve()? != Outcome::Optimal {
                return Ok(());
            }
        }
        Err(Halt::Numerical("a slice could not be traced past a breakpoint"))
    }
}

fn has_optimum(outcome: Outcome) -> Result<bool, Halt> {
    match outcome {
        Outcome::Unbounded => Err(Halt::Numerical("a slice is unbounded though the relaxation is not")),
        outcome => Ok(outcome == Outcome::Optimal),
    }
}

/// After this many pivots at one breakpoint the trace steps just past it, where a full solve can break the ties.
const LONGEST_STALL: usize = 500;

/// Each further step past the same breakpoint is this many times as long, up to about 1e-9 of the parameter.
const STEP_GROWTH: f64 = 4.0;
const MOST_GROWTHS: usize = 8;

/// A vertex near 0 is not read from 1e12 away. The trace goes so much of the way, and looks again.
const MOST_OF_THE_WAY: f64 = 0.999;
