//! Collects the slices that matter, and proves that no other does.
//!
//! One objective is called *upright*. The ray from a missing point in that objective's bad direction meets a facet of a
//! known slice's upper image, or none at all. So the *cells* are those facets, and the region that no slice lies over, less
//! what other slices hide. A MILP looks under each cell: it proves the cell, or finds a new slice.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use ordered_float::OrderedFloat;
use parking_lot::{Mutex, RwLock, RwLockReadGuard};

use super::cell::{Cell, unit};
use super::faces::carving_time;
use super::proofs::Proofs;
use super::slices::{Slice, SliceSet};
use crate::engine::solver::{Solver, Threshold};
use crate::engine::{Abort, Agenda, Next, Run, Termination, WorkQueue};
use crate::geometry::convex::{Cover, Polytope, Side, Tie, remainder};
use crate::geometry::hull::Plane;
use crate::instance::Point;
use crate::methods::benson::{ModelSums, Scale};
use crate::numerics::{RANGE_MARGIN, is_within};
use crate::settings::Kind;

/// Later slices make a slice's faces harder to carve, and the pieces must then be checked and written.
const FINISHING_FACTOR: u32 = 3;

/// How far past the time limit the result may be finished.
const SPARE_TIME: Duration = Duration::from_millis(300);

pub(super) struct CellSearch<'a> {
    run: &'a Run<'a>,
    scale: &'a Scale,
    upright: usize,
    /// Planes whose lower bounds hold for every solution.
    supports: Vec<Plane>,
    /// The values of each objective that are asked for, and a margin.
    ranges: Vec<(f64, f64)>,
    proofs: Proofs,
    slices: RwLock<SliceSet>,
    /// Solutions whose slices are traced before any cell is searched, the last first.
    seeds: Mutex<Vec<Arc<Point>>>,
    queue: WorkQueue<OpenCells>,
}

#[derive(Default)]
struct OpenCells {
    /// By their gaps, and then by the order in which they came.
    cells: BTreeMap<(OrderedFloat<f64>, u64), Cell>,
    added: u64,
    proven: usize,
    share: f64,
    /// About how long it would take one thread to turn the slices so far into a result.
    time_to_finish: Duration,
}

impl OpenCells {
    fn extend(&mut self, cells: impl IntoIterator<Item = Cell>) {
        for cell in cells {
            self.added += 1;
            self.cells.insert((cell.gap.into(), self.added), cell);
        }
    }
}

impl Agenda for OpenCells {
    fn has_tasks(&self) -> bool {
        !self.cells.is_empty()
    }
}

/// How a search ended.
pub(super) struct CellResult {
    pub slices: Vec<Arc<Slice>>,
    pub upright: usize,
    /// Every missing point is under one of these.
    pub open: Vec<Cell>,
    pub end: Result<Termination, Abort>,
}

impl<'a> CellSearch<'a> {
    pub fn new(run: &'a Run<'a>, scale: &'a Scale, mut supports: Vec<Plane>, ranges: &[(f64, f64)]) -> Self {
        let objectives = &run.instance.objectives;
        let count = ranges.len();
        supports.extend((0..count).map(|axis| Plane {
            weights: (0..count).map(|k| f64::from(k == axis)).collect(),
            level: 0.0,
            lower_bound: 0.0,
        }));
        // Cells across a discrete objective's steps are fewer than those along them. In the plane, spans are along x.
        let is_continuous = |k: &usize| objectives[*k].step.is_none() && !objectives[*k].terms.is_empty();
        let upright = (0..objectives.len()).rfind(is_continuous).filter(|_| count > 2).unwrap_or(count - 1);
        let margins = (0..count).map(|k| (RANGE_MARGIN * scale.range[k]).max(2.0 * scale.step(run, k).unwrap_or(0.0)));
        let ranges = ranges.iter().zip(margins).map(|(asked, margin)| (asked.0 - margin, asked.1 + margin)).collect();
        let everything = Cell::new(Polytope::orthant(count), None, 0, &supports);
        let mut open = OpenCells::default();
        open.extend([everything]);
        Self {
            run,
            scale,
            upright,
            supports,
            ranges,
            proofs: Proofs::recall(run),
            slices: RwLock::new(SliceSet::new(count)),
            seeds: Mutex::default(),
            queue: WorkQueue::new(open),
        }
    }

    /// With the solutions of earlier runs, and those of the hull's that are in the ranges.
    pub fn seeded(self, recalled: Vec<Arc<Point>>, of_hull: Vec<Arc<Point>>) -> Self {
        let asked = of_hull.into_iter().filter(|point| is_within(&point.z, &self.ranges));
        Self { seeds: Mutex::new(recalled.into_iter().chain(asked).rev().collect()), ..self }
    }

    /// Takes cells until none is left, or the solver's budget is spent.
    pub fn advance(&self, solver: &mut Solver<'_>) -> Result<(), Abort> {
        let next_seed = || self.seeds.lock().pop();
        while let Some(seed) = next_seed() {
            self.add_slice(solver, &seed).inspect_err(|_| self.seeds.lock().push(seed))?;
        }
        solver.with_helpers(|solver, _| {
            if self.work(solver) {
                ModelSums::confirm(solver, self.scale).unwrap_or_else(|abort| self.end(abort));
            }
        });
        self.queue.result()
    }

    /// Returns whether it took any.
    fn work(&self, solver: &mut Solver<'_>) -> bool {
        let take = |open: &mut OpenCells| {
            // The result must be written within the time limit too.
            if open.time_to_finish.checked_sub(SPARE_TIME).is_some_and(|time| self.run.limits.leave_only(time)) {
                return Err(Abort::Stopped);
            }
            Ok(open.cells.pop_last().map_or(Next::Wait, |(_, cell)| Next::Task(cell)))
        };
        self.queue.work(&solver.budget(), take, |cell| {
            match self.deal_with(solver, &cell) {
                Ok(Some(parts)) => self.queue.lock().extend(parts),
                Ok(None) => self.count_proof(),
                Err(abort) => {
                    self.queue.lock().extend([cell]);
                    return Err(abort);
                }
            }
            Ok(())
        })
    }

    pub fn end(&self, abort: Abort) {
        self.queue.end(abort);
    }

    /// Also returns the seeds that are left.
    pub fn finish(self) -> (CellResult, Vec<Arc<Point>>) {
        let (open, abort) = self.queue.finish();
        let slices = self.slices.into_inner().all;
        let (mut open, gap) = (Vec::from_iter(open.cells.into_values()), self.run.gap);
        // With a gap, a closed cell is only known to be that close.
        open.extend((gap > 0.0).then(|| Cell::everything(self.ranges.len(), gap)));
        let end = abort.map_or(Ok(if gap > 0.0 { Termination::Gap } else { Termination::Complete }), Err);
        (CellResult { slices, upright: self.upright, open, end }, self.seeds.into_inner())
    }

    /// Returns the cells that take its place, or `None` if it is proven.
    fn deal_with(&self, solver: &mut Solver<'_>, cell: &Cell) -> Result<Option<Vec<Cell>>, Abort> {
        if self.is_needless(cell) {
            return Ok(None);
        }
        let cells = self.visible_parts(cell);
        // A cell that is cut waits its turn again: its parts may have smaller gaps.
        let [whole] = &cells[..] else { return Ok(Some(cells)) };
        let Some(point) = self.look_under(solver, whole)? else { return Ok(None) };
        if self.known().place_of(&point.assignment).is_some_and(|place| place < whole.seen) {
            return Err(Abort::numerical(
                "numerical trouble: a point lies beyond its own slice; a larger --tolerance may help",
            ));
        }
        self.add_slice(solver, &point)?;
        Ok(Some(cells))
    }

    /// Whether nothing that is asked for can be under a cell. What dominates such a point is under the same cells.
    fn is_needless(&self, cell: &Cell) -> bool {
        let scale = self.scale;
        let upright = self.upright;
        let is_outside = self.ranges.iter().enumerate().any(|(k, asked)| {
            let (low, high) = cell.polytope.span(k);
            scale.unscaled(k, high) < asked.0 || (k != upright && scale.unscaled(k, low) > asked.1)
        });
        let cap = (self.ranges[upright].1 - scale.ideal[upright]) / scale.range[upright];
        let is_out_of_reach = |plane: &Plane| {
            let mut level = plane.weights.clone();
            std::mem::take(&mut level[upright]) * cap + cell.polytope.reach(&level) < plane.lower_bound
        };
        is_outside
            || cell.gap <= (2.0 * scale.noise).max(self.run.gap)
            || (cap.is_finite() && self.supports.iter().any(is_out_of_reach))
    }

    /// What the slices that it has not seen leave of a cell, above the low ends of the ranges.
    fn visible_parts(&self, cell: &Cell) -> Vec<Cell> {
        let (rivals, seen) = {
            let known = self.known();
            let places = known.index.meeting(&cell.polytope, self.scale.noise).into_iter();
            let places = places.filter(|&place| place >= cell.seen && Some(place) != cell.slice);
            (places.map(|place| (place, known.all[place].clone())).collect::<Vec<_>>(), known.all.len())
        };
        let covers = rivals.iter().map(|(place, slice)| Cover {
            image: &slice.image,
            tie: if cell.slice.is_none_or(|own| *place < own) { Tie::Taken } else { Tie::Kept },
            is_solid: true,
            without: cell.slice.is_none().then_some(self.upright),
        });
        let lower_bounds = self.scale.of(&self.ranges.iter().map(|asked| asked.0).collect::<Vec<f64>>());
        let mut sides = (0..lower_bounds.len())
            .filter(|&k| lower_bounds[k] > 0.0)
            .map(|k| Side::bound(lower_bounds.len(), k, 1.0, lower_bounds[k]));
        let asked = sides.try_fold(cell.polytope.clone(), |part, side| part.clipped(&side, self.scale.noise));
        let parts = asked.map_or_else(Vec::new, |part| remainder(part, covers.collect(), self.scale.noise));
        parts.into_iter().map(|part| Cell::new(part, cell.slice, seen, &self.supports)).collect()
    }

    fn look_under(&self, solver: &mut Solver<'_>, cell: &Cell) -> Result<Option<Arc<Point>>, Abort> {
        let mut query = cell.query(self.run, self.scale, self.upright);
        query.ranges.iter_mut().zip(&self.ranges).for_each(|(range, asked)| range.1 = range.1.min(asked.1));
        let own = cell.slice.map(|place| self.known().all[place].clone());
        let sample = own.as_ref().map(|slice| &slice.points[0]);
        if self.proofs.hold(cell, &query, sample, self.scale) {
            return Ok(None);
        }
        solver.counts.segment_tests += 1;
        let inside = own.iter().flat_map(|slice| &slice.points).filter(|point| query.holds(point, self.run.instance));
        let known = inside.min_by(|a, b| query.value(a).total_cmp(&query.value(b)));
        let gain = unit(self.scale) * self.scale.gain;
        let height = -(0.75 * gain).max(0.9 * unit(self.scale) * self.run.gap);
        let found = match query.planes.is_empty() {
            true => solver.minimize(&query, known),
            false => solver.find_under(&query, Threshold { height, grace: 0.25 * gain }, known),
        };
        solver.found.clear();
        let found = found?;
        match &found {
            Some(point) => self.run.journal.write(Kind::Slice, [], [point]),
            None if self.run.gap == 0.0 => Proofs::keep(self.run, &query, sample),
            None => {}
        }
        Ok(found)
    }

    /// Traces the slice of a solution, unless it is known, and makes cells of its facets.
    fn add_slice(&self, solver: &mut Solver<'_>, point: &Arc<Point>) -> Result<(), Abort> {
        if self.known().place_of(&point.assignment).is_some() {
            return Ok(());
        }
        let (slice, abort) = Slice::trace(self.run, solver, self.scale, &self.ranges, point);
        // In a later turn it is traced again, from its beginning.
        if abort == Some(Abort::Stopped) && !self.run.limits.are_reached() {
            return Err(Abort::Stopped);
        }
        let slice = Arc::new(slice);
        let Some(place) = self.slices.write().add(slice.clone()) else {
            return abort.map_or(Ok(()), Err);
        };
        let facets = slice.image.planes().enumerate().filter(|(_, plane)| plane.weights[self.upright] > 0.0);
        let cells: Vec<Cell> =
            facets.map(|(facet, _)| Cell::new(slice.image.facet(facet), Some(place), 0, &self.supports)).collect();
        self.queue.lock().extend(cells);
        if self.run.limits.remaining().is_some() {
            let time = carving_time(&self.known(), place, self.scale.noise);
            self.queue.lock().time_to_finish += time * FINISHING_FACTOR;
        }
        let refutes =
            |z: &Vec<f64>| self.supports.iter().any(|plane| plane.slack(z) < -plane.gap() - self.scale.refutation);
        if slice.image.points.iter().any(refutes) { Err(solver.changed_its_mind()) } else { abort.map_or(Ok(()), Err) }
    }

    /// The share of the cells so far that are done is only a guess at the share of the work.
    fn count_proof(&self) {
        let (mut open, running) = self.queue.lock_and_count();
        open.proven += 1;
        let left = open.cells.len() + running - 1;
        open.share = open.share.max(open.proven as f64 / (open.proven + 2 * left) as f64);
        self.run.report(open.share, open.proven);
    }

    fn known(&self) -> RwLockReadGuard<'_, SliceSet> {
        self.slices.read()
    }
}
