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

use super::FREE;
use super::lattice::{Lattice, LatticePoint};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Agenda, Next, WorkQueue};
use crate::geometry::dominance::DominanceIndex;
use crate::geometry::region::{Priority, Region};
use crate::result::Stats;
use crate::settings::{Kind, Progress};

/// How a search ended. Its region has only the objectives searched, in their order.
pub(super) struct BoxResult {
    /// None dominates another. Each is marked if it is known to be nondominated.
    pub outcomes: DominanceIndex<(LatticePoint, bool)>,
    pub region: Region,
    /// A point also takes out of the region what is within this share of the ranges of it.
    allowed_gap: f64,
    /// The true ranges are at least these, in steps.
    pub ranges: Vec<i64>,
    /// The largest such share that has been used.
    pub used_gap: f64,
    pub abort: Option<Abort>,
}

struct OpenBoxes {
    result: BoxResult,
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

struct BoxSearch<'a> {
    lattice: &'a Lattice<'a>,
    objectives: &'a [usize],
    /// A bound above every value of each objective, where the variables' bounds give one.
    tops: Vec<i64>,
    queue: WorkQueue<'a, OpenBoxes>,
}

/// Finds the nondominated points of some of the objectives, in a region of those.
pub(super) fn search_boxes(
    lattice: &Lattice<'_>,
    solver: &mut Solver<'_>,
    objectives: &[usize],
    (mut region, allowed_gap): (Region, f64),
    stats: &mut Stats,
) -> BoxResult {
    for (axis, &objective) in objectives.iter().enumerate() {
        let mut corner = vec![FREE; objectives.len()];
        corner[axis] = lattice.ideal[objective];
        region.prove(&corner);
    }
    let variables = &lattice.run.program.variables;
    let top = |objective: usize| {
        let terms = lattice.run.instance.objectives[objective].terms.iter();
        lattice.bound_above(
            objective,
            terms.map(|&(j, cost)| (cost * variables[j].lower).max(cost * variables[j].upper)).sum(),
        )
    };
    let tops: Vec<i64> = (0..lattice.count()).map(top).collect();
    region.order_by(width(objectives.iter().map(|&objective| (lattice.ideal[objective], tops[objective])).collect()));
    let mut result = BoxResult {
        outcomes: DominanceIndex::new(objectives.len()),
        region,
        allowed_gap,
        ranges: vec![0; objectives.len()],
        used_gap: 0.0,
        abort: None,
    };
    result.resume(lattice, objectives);
    let mut pool = DominanceIndex::new(objectives.len());
    lattice.optima.iter().for_each(|outcome| pool.insert(&project(outcome, objectives), outcome.clone()));
    let open_boxes = OpenBoxes { result, pool, busy: Vec::new(), proven: 0.0 };
    let queue = WorkQueue::new(open_boxes, lattice.run.limits);
    let search = BoxSearch { lattice, objectives, tops, queue };
    solver.with_helpers(lattice.run, stats, |solver, is_helper| search.work(solver, is_helper));
    let (OpenBoxes { mut result, pool, .. }, abort) = search.queue.finish();
    if abort.is_some() {
        for outcome in pool.into_items() {
            result.add(lattice, outcome, false, objectives);
        }
    }
    result.abort = abort;
    result
}

fn project(outcome: &LatticePoint, objectives: &[usize]) -> Vec<i64> {
    objectives.iter().map(|&objective| outcome.at[objective]).collect()
}

/// The volume of a box, apart from its first side. Each objective has its least value, and a bound above all.
fn width(spans: Vec<(i64, i64)>) -> Priority {
    Box::new(move |bound| {
        spans.iter().zip(bound).skip(1).map(|(&(least, top), &own)| own.min(top) as f64 - least as f64).product()
    })
}

impl BoxResult {
    fn resume(&mut self, lattice: &Lattice<'_>, objectives: &[usize]) {
        for (record, mut points) in lattice.run.journal.recall(Kind::Corner, lattice.run.instance) {
            let words: Vec<i64> = record.words.iter().map(|&word| word as i64).collect();
            let proof = words.split_first().filter(|(_, rest)| rest.len() == 2 * objectives.len());
            let proof = proof
                .filter(|(_, rest)| objectives.iter().zip(*rest).all(|(&objective, &word)| objective as i64 == word));
            proof.inspect(|(_, rest)| self.region.prove(&rest[objectives.len()..]));
            if let Some(point) = points.pop() {
                self.add(
                    lattice,
                    lattice.outcome(point),
                    proof.is_some_and(|(&is_proven, _)| is_proven == 1),
                    objectives,
                );
            }
        }
    }

    fn add(&mut self, lattice: &Lattice<'_>, outcome: LatticePoint, is_proven: bool, objectives: &[usize]) {
        let mut at = project(&outcome, objectives);
        if self.region.contains(&at) {
            let ideal: Vec<i64> = objectives.iter().map(|&objective| lattice.ideal[objective]).collect();
            // A point stands for others only if it is given, or whatever dominates it is.
            let may_stand_for_others = self.region.is_asked(&ideal) || (is_proven && self.region.is_asked(&at));
            for ((value, range), &objective) in at.iter_mut().zip(&mut self.ranges).zip(objectives) {
                *range = if is_proven { (*value - lattice.ideal[objective]).max(*range) } else { *range };
                let reach = if may_stand_for_others { (self.allowed_gap * *range as f64) as i64 } else { 0 };
                self.used_gap = self.used_gap.max(reach as f64 / (*range).max(1) as f64);
                *value -= reach;
            }
            self.region.insert(&at);
            let own = project(&outcome, objectives);
            self.outcomes.remove_at_least(&own);
            self.outcomes.insert(&own, (outcome, is_proven));
        }
    }
}

impl BoxSearch<'_> {
    fn work(&self, solver: &mut Solver<'_>, is_helper: bool) {
        let has_worked = self.queue.work(
            |open_boxes| Ok(self.widest_box(open_boxes)),
            |Task { bounds, start }| self.explore(solver, &bounds, start),
        );
        if (has_worked || !is_helper) && !self.queue.has_ended_early() {
            self.lattice.confirm(solver).unwrap_or_else(|abort| self.queue.end(abort));
        }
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
        let lattice = self.lattice;
        let first = self.objectives[0];
        let others = &self.objectives[1..];
        let mut query = lattice.below(bounds);
        // The others break ties, so that a new point is not one that the next program dominates. All together they are
        // worth less than a step. They also hide that step from the solver, so they are left out where nothing new is in sight.
        let sides = others.iter().map(|&objective| {
            lattice.cells[objective]
                .steps_between(lattice.ideal[objective], bounds[objective].min(self.tops[objective]))
        });
        let tie_break =
            if start.as_ref().is_none_or(|start| start.1) && !lattice.run.instance.objectives[first].has_fine_step {
                0.5 / sides.sum::<f64>().max(1.0)
            } else {
                0.0
            };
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
        let OpenBoxes { result, pool, busy, .. } = &mut *open_boxes;
        if best.iter().chain(&met).any(|outcome| result.region.denies(&project(outcome, self.objectives))) {
            return Err(solver.changed_its_mind());
        }
        result.region.prove(&corner);
        busy.iter().position(|own| **own == *bounds).map(|index| busy.swap_remove(index));
        met.into_iter().for_each(|outcome| pool.insert(&project(&outcome, self.objectives), outcome));
        let is_proven = best
            .iter()
            .all(|outcome| others.iter().all(|&objective| lattice.resolves(outcome, &query.weights, objective)));
        let words =
            self.objectives.iter().map(|&objective| objective as u64).chain(corner.iter().map(|&value| value as u64));
        let point = best.iter().map(|outcome| &outcome.point);
        lattice.run.journal.write(Kind::Corner, [u64::from(is_proven)].into_iter().chain(words), point);
        if let Some(outcome) = best {
            pool.remove_at_least(&project(&outcome, self.objectives));
            result.add(lattice, outcome, is_proven, self.objectives);
        }
        self.report(&mut open_boxes);
        Ok(())
    }

    /// The share of the boxes so far that are done is only a guess at the share of the work.
    fn report(&self, open_boxes: &mut OpenBoxes) {
        let Some(observer) = &self.lattice.run.settings.observer else { return };
        let done = open_boxes.result.region.proofs().len() - self.objectives.len();
        let open = open_boxes.result.region.bounds().len();
        open_boxes.proven = open_boxes.proven.max(done as f64 / (done + 8 * open) as f64);
        observer(Progress { proven: open_boxes.proven, pieces: open_boxes.result.outcomes.len(), gap: None });
    }
}
