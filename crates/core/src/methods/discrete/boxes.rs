//! The whole front by a search of boxes: one MILP for each local upper bound, the widest box first.
//!
//! Problem class: any number of objectives, all discrete. For a local upper bound u, it solves
//!
//! ```text
//! min { z₁(v) : z_k(v) < u_k for k = 2, …, p, v feasible }
//! ```
//!
//! The optimum is a new point, or else a known one, which was its start; either way it proves that nothing in the box has
//! a smaller z₁. Threads take different boxes.
//!
//! Reference: S. Tamby and D. Vanderpooten, "Enumeration of the nondominated set of multiobjective discrete optimization
//! problems", INFORMS Journal on Computing 33(1), 72–85, 2021.

use crate::bounds::discrete::{DiscreteBounds, FREE, Lattice, LatticePoint, project};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Agenda, Next, WorkQueue};
use crate::geometry::dominance::DominanceIndex;
use crate::geometry::region::{Priority, Region};
use crate::settings::Kind;

struct OpenBoxes {
    result: DiscreteBounds,
    /// Other solutions in the region, as starts.
    pool: DominanceIndex<LatticePoint>,
    /// The bounds of the programs that are being solved.
    busy: Vec<Box<[i64]>>,
    proven: f64,
}

impl Agenda for OpenBoxes {
    fn has_tasks(&self) -> bool {
        self.result.region.bounds().len() > 0
    }
}

/// One program.
struct Task {
    /// On every objective.
    bounds: Box<[i64]>,
    /// Its best known solution, and whether that is new.
    start: Option<(LatticePoint, bool)>,
}

/// A search for the nondominated points of some of the objectives, in a region of those.
pub(super) struct BoxSearch<'a> {
    pub lattice: Lattice<'a>,
    objectives: Vec<usize>,
    /// A bound above every value of each objective, where the variables' bounds give one.
    tops: Vec<i64>,
    queue: WorkQueue<OpenBoxes>,
}

/// The volume of a box, apart from its first side. Each objective has its least value, and a bound above all.
fn width(spans: Vec<(i64, i64)>) -> Priority {
    Box::new(move |bound| {
        spans.iter().zip(bound).skip(1).map(|(&(least, top), &own)| own.min(top) as f64 - least as f64).product()
    })
}

impl<'a> BoxSearch<'a> {
    pub fn new(lattice: Lattice<'a>, objectives: Vec<usize>, mut region: Region, allowed_gap: f64) -> Self {
        let variables = &lattice.run.program.variables;
        let top = |objective: usize| {
            let terms = lattice.run.instance.objectives[objective].terms.iter();
            let highest = terms.map(|&(j, cost)| (cost * variables[j].lower).max(cost * variables[j].upper));
            lattice.bound_above(objective, highest.sum())
        };
        let tops: Vec<i64> = (0..lattice.count()).map(top).collect();
        region.order_by(width(objectives.iter().map(|&k| (lattice.ideal[k], tops[k])).collect()));
        let result = DiscreteBounds::new(&lattice, &objectives, region, allowed_gap);
        let mut pool = DominanceIndex::new(objectives.len());
        lattice.optima.iter().for_each(|outcome| pool.insert(&project(outcome, &objectives), outcome.clone()));
        let queue = WorkQueue::new(OpenBoxes { result, pool, busy: Vec::new(), proven: 0.0 });
        Self { lattice, objectives, tops, queue }
    }

    /// Searches boxes until none is left, or the solver's budget is spent.
    pub fn advance(&self, solver: &mut Solver<'_>) -> Result<(), Abort> {
        let budget = solver.budget();
        solver.with_helpers(|solver, _| {
            let explore = |Task { bounds, start }| {
                let result = self.explore(solver, &bounds, start);
                let busy = &mut self.queue.lock().busy;
                busy.iter().position(|own| *own == bounds).map(|index| busy.swap_remove(index));
                result
            };
            self.queue.work(&budget, |open_boxes| Ok(self.widest_box(open_boxes)), explore);
            if solver.is_unconfirmed() && !self.queue.has_ended_early() {
                solver
                    .ask_in_closing(|solver| self.lattice.confirm(solver))
                    .unwrap_or_else(|abort| self.queue.end(abort));
            }
        });
        self.queue.result()
    }

    pub fn outcomes(&self) -> Vec<LatticePoint> {
        let open_boxes = self.queue.lock();
        let all = open_boxes.result.outcomes.at_most(&vec![FREE; self.objectives.len()]);
        all.into_iter().map(|(outcome, _)| outcome.clone()).collect()
    }

    /// A search that has ended early gives the solutions that it has met, too.
    pub fn finish(self, end: Result<(), Abort>) -> (Lattice<'a>, DiscreteBounds, Option<Abort>) {
        end.unwrap_or_else(|abort| self.queue.end(abort));
        let (OpenBoxes { mut result, pool, .. }, abort) = self.queue.finish();
        for outcome in pool.into_items().filter(|_| abort.is_some()) {
            result.add(&self.lattice, outcome, false, &self.objectives);
        }
        (self.lattice, result, abort)
    }

    /// The widest box that no running program covers.
    fn widest_box(&self, open_boxes: &mut OpenBoxes) -> Next<Task> {
        let is_inside = |bound: &[i64], busy: &[i64]| {
            self.objectives.iter().zip(bound).skip(1).all(|(&objective, &own)| own <= busy[objective])
        };
        let is_free = |bound: &&[i64]| !open_boxes.busy.iter().any(|busy| is_inside(bound, busy));
        let Some(bound) = open_boxes.result.region.bounds().find(is_free) else { return Next::Wait };

        let mut bounds: Box<[i64]> = vec![FREE; self.lattice.count()].into();
        for (&objective, &own) in self.objectives.iter().zip(bound).skip(1) {
            bounds[objective] = own;
        }
        let greatest: Vec<i64> = self.objectives.iter().map(|&objective| bounds[objective] - 1).collect();
        let on_front = open_boxes.result.outcomes.at_most(&greatest).into_iter().map(|(outcome, _)| outcome);
        let known = on_front.chain(open_boxes.pool.at_most(&greatest));
        let start = known.min_by_key(|outcome| outcome.at[self.objectives[0]]);
        let start = start.map(|outcome| (outcome.clone(), outcome.at[self.objectives[0]] < bound[0]));
        open_boxes.busy.push(bounds.clone());
        Next::Task(Task { bounds, start })
    }

    fn explore(
        &self,
        solver: &mut Solver<'_>,
        bounds: &[i64],
        start: Option<(LatticePoint, bool)>,
    ) -> Result<(), Abort> {
        let lattice = &self.lattice;
        let first = self.objectives[0];
        let others = &self.objectives[1..];
        let mut query = lattice.below(bounds);
        // The others break ties, so that a new point is not one that the next program dominates. All together they are
        // worth less than a step. They also hide that step from the solver, so they are left out with nothing new in sight.
        let top = |k: usize| bounds[k].min(self.tops[k]);
        let sides = others.iter().map(|&k| lattice.cells[k].steps_between(lattice.ideal[k], top(k)));
        let breaks_ties =
            start.as_ref().is_none_or(|start| start.1) && !solver.instance.objectives[first].has_fine_step;
        let tie_break = if breaks_ties { 0.5 / sides.sum::<f64>().max(1.0) } else { 0.0 };
        others.iter().for_each(|&objective| {
            query.weights[objective] = if tie_break > f64::EPSILON { tie_break / lattice.step(objective) } else { 0.0 }
        });
        query.weights[first] = 1.0 / lattice.step(first);
        let best = lattice.minimize(solver, &query, bounds, start.as_ref().map(|start| &start.0))?;

        let mut met = Vec::new();
        for assignment in std::mem::take(&mut solver.pool) {
            let steps = lattice.steps_of(&assignment.integer_parts);
            let projected: Vec<i64> = self.objectives.iter().map(|&objective| steps[objective]).collect();
            if self.queue.lock().result.region.contains(&projected) {
                met.extend(
                    solver.minimize_slice(&assignment, &lattice.below(&[]))?.map(|point| lattice.outcome(point)),
                );
            }
        }
        let mut corner: Vec<i64> = self.objectives.iter().map(|&objective| bounds[objective]).collect();
        corner[0] = best.as_ref().map_or(FREE, |outcome| outcome.at[first]);
        let mut open_boxes = self.queue.lock();
        let OpenBoxes { result, pool, .. } = &mut *open_boxes;
        if best.iter().chain(&met).any(|outcome| result.region.denies(&project(outcome, &self.objectives))) {
            return Err(solver.changed_its_mind());
        }
        result.region.prove(&corner);
        met.into_iter().for_each(|outcome| pool.insert(&project(&outcome, &self.objectives), outcome));
        let is_proven = best
            .iter()
            .all(|outcome| others.iter().all(|&objective| lattice.resolves(outcome, &query.weights, objective)));
        let words =
            self.objectives.iter().map(|&objective| objective as u64).chain(corner.iter().map(|&value| value as u64));
        let point = best.iter().map(|outcome| &outcome.point);
        lattice.run.journal.write(Kind::Corner, [u64::from(is_proven)].into_iter().chain(words), point);
        if let Some(outcome) = best {
            pool.remove_at_least(&project(&outcome, &self.objectives));
            result.add(lattice, outcome, is_proven, &self.objectives);
        }
        self.report(&mut open_boxes);
        Ok(())
    }

    /// The share of the boxes so far that are done is only a guess at the share of the work.
    fn report(&self, open_boxes: &mut OpenBoxes) {
        let done = open_boxes.result.region.proofs().len() - self.objectives.len();
        let open = open_boxes.result.region.bounds().len();
        open_boxes.proven = open_boxes.proven.max(done as f64 / (done + 8 * open) as f64);
        self.lattice.run.report(open_boxes.proven, open_boxes.result.outcomes.len());
    }
}
