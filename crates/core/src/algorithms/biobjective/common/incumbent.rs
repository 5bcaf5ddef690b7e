//! The best front known, which the methods on a backend improve slice by slice and prove segment by segment.
//! Several threads can share it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::resume::{keep_edges, keep_proof};
use super::{Findings, Hole, ProgressMeter, SliceFront, Triangle};
use crate::engine::solver::{Query, Solver, Threshold};
use crate::engine::{Abort, Run};
use crate::geometry::plane::{CeilingSegment, Edge, Envelope, lay_ceiling};
use crate::instance::{Assignment, Point, Tolerances};
use crate::numerics::{FLAT, ROUNDING};

/// The spans of x that are not proven, each from its least x to its greatest.
pub(crate) type Spans = Vec<(f64, f64)>;

pub(crate) struct Incumbent<'a> {
    pub run: &'a Run<'a>,
    pub tolerances: Tolerances,
    clearance: f64,
    /// The leftmost point and the lowest.
    pub ends: [Arc<Point>; 2],
    holes: Vec<Hole>,
    meter: &'a ProgressMeter<'a>,
    known: Mutex<Known>,
}

struct Known {
    /// A thread that traces a slice reads its own snapshot.
    envelope: Arc<Envelope>,
    traced: Vec<Arc<Assignment>>,
    proven: Vec<CeilingSegment>,
    /// What a method has passed over on purpose.
    skipped: Vec<Triangle>,
}

impl<'a> Incumbent<'a> {
    /// Runs a method on the holes, and checks its proofs. The method leaves in the spans what it did not prove.
    pub fn improve(
        run: &'a Run<'a>,
        findings: Findings,
        meter: &'a ProgressMeter<'a>,
        solver: &mut Solver<'_>,
        method: impl FnOnce(&Self, &mut Solver<'_>, &mut Spans) -> Result<(), Abort>,
    ) -> Findings {
        let Some(ends) = findings.envelope.ends() else { return findings };
        let Findings { tolerances, noise, envelope, holes, floor, claims, .. } = findings;
        let mut spans: Spans = holes.iter().map(|hole| (hole.low, hole.high)).collect();
        let known = Known { envelope: Arc::new(envelope), traced: Vec::new(), proven: Vec::new(), skipped: Vec::new() };
        let clearance = tolerances.clearance(run.backend)[0];
        let incumbent = Self { run, tolerances, clearance, ends, holes, meter, known: Mutex::new(known) };
        let mut abort = if spans.is_empty() { None } else { method(&incumbent, solver, &mut spans).err() };
        if matches!(abort, None | Some(Abort::OverBudget)) {
            abort = solver.confirm(&incumbent.ends).err().or(abort);
        }
        let holes = incumbent.holes_in(&spans);
        let Known { envelope, proven, .. } = incumbent.known.into_inner().unwrap_or_else(PoisonError::into_inner);
        let [left, down] = tolerances.refutation;
        let is_refuted = claims.iter().any(|claim| claim.is_refuted_by(&envelope, &tolerances))
            || proven.iter().any(|segment| {
                [segment.from, segment.to].iter().any(|&x| envelope.y_at(x - left) < segment.height_at(x) - down)
            });
        let findings =
            Findings { tolerances, noise, envelope: Arc::unwrap_or_clone(envelope), holes, floor, claims, abort };
        match findings.abort.clone() {
            Some(abort @ (Abort::Failed(_) | Abort::Unsupported(_))) => findings.ended_by(abort),
            _ if is_refuted => findings.ended_by(solver.changed_its_mind()),
            Some(Abort::Stopped) => findings.unconfirmed(Abort::Stopped),
            _ => findings,
        }
    }

    /// No missing point is lower than a proven segment to its right.
    fn holes_in(&self, spans: &Spans) -> Vec<Hole> {
        let known = self.lock();
        let floor = |high: f64| {
            let earlier = self.holes.iter().filter(|hole| hole.high >= high).map(|hole| hole.floor);
            let proven = known
                .proven
                .iter()
                .filter(|segment| segment.from >= high)
                .map(|segment| segment.height_at(segment.from));
            earlier.chain(proven).fold(self.ends[1].z[1], f64::max)
        };
        let skipped = known.skipped.iter().filter(|triangle| !triangle.is_dominated_by(&known.envelope));
        let sides = skipped.flat_map(|triangle| triangle.0.windows(2));
        let mut holes: Vec<Hole> =
            sides.map(|side| Hole { low: side[0][0], high: side[1][0], floor: side[1][1] }).collect();
        // Holes that a method has joined are cut again, so that each keeps its floor.
        for &(mut low, high) in spans {
            let mut cuts: Vec<f64> = self.holes.iter().map(|hole| hole.high).filter(|&x| low < x && x < high).collect();
            cuts.sort_by(f64::total_cmp);
            for high in cuts.into_iter().chain([high]) {
                holes.push(Hole { low: std::mem::replace(&mut low, high), high, floor: floor(high) });
            }
        }
        holes.sort_by(|a, b| a.low.total_cmp(&b.low));
        holes
    }

    pub fn envelope(&self) -> Arc<Envelope> {
        self.lock().envelope.clone()
    }

    /// The edge that is best at `x`, or the first one.
    pub fn edge_at(&self, x: f64) -> Edge {
        self.envelope().cell_at(x).map_or_else(|| Edge::point(&self.ends[0]), |cell| cell.edge.clone())
    }

    /// The lowest solution known at or left of `x`.
    pub fn point_at(&self, x: f64) -> Arc<Point> {
        self.edge_at(x).solution_at(x, self.run.instance)
    }

    /// The best solution at or left of `x`, for a walk along the front that does not begin at its left end.
    pub fn anchor(&self, solver: &mut Solver<'_>, x: f64) -> Result<Arc<Point>, Abort> {
        let known = self.point_at(x);
        // A resumed walk begins a hair before a known solution, which a solver would bend to fit the cap.
        if x > self.ends[0].z[0] && !self.run.journal.is_resumed() {
            solver.improve(&Query::capped(1, x), &known)
        } else {
            Ok(known)
        }
    }

    /// What a new point at `x` has to be under.
    pub fn ceiling_at(&self, x: f64) -> f64 {
        self.envelope().y_at(x + self.tolerances.gain[0]) - self.tolerances.gain[1]
    }

    /// The ceiling over a span, without the slivers that rounding makes. There is at least one segment.
    pub fn segments(&self, span: (f64, f64)) -> Vec<CeilingSegment> {
        let mut segments = Vec::new();
        lay_ceiling(&mut segments, &self.envelope(), span, self.tolerances.gain);
        segments.retain(|segment| {
            segment.to - segment.from > ROUNDING / 16.0 * (segment.to.abs() + self.tolerances.gain[0])
        });
        if segments.is_empty() {
            vec![CeilingSegment::level(span.0, span.1, self.ceiling_at(span.0))]
        } else {
            segments
        }
    }

    /// Whether part of a slice can matter to the spans that are searched.
    pub fn concerns(&self, Triangle([left, _, right]): Triangle) -> bool {
        let reach = 2.0 * (self.tolerances.gain[0] + self.clearance);
        self.holes.iter().any(|hole| right[0] >= hole.low - reach && left[0] <= hole.high + reach)
    }

    /// Finds as much of a slice's front as may be better than what is known.
    pub fn refine(&self, solver: &mut Solver<'_>, front: &mut SliceFront) -> Result<(), Abort> {
        solver.counts.slice_fronts += 1;
        let known = self.envelope();
        front.refine(solver, |triangle| self.concerns(triangle) && !triangle.is_dominated_by(&known))
    }

    pub fn insert(&self, front: &SliceFront) {
        let mut known = self.lock();
        let envelope = Arc::make_mut(&mut known.envelope);
        let edges: Vec<Edge> = front.chords().map(|(edge, _)| edge).filter(|edge| envelope.insert(edge)).collect();
        keep_edges(self.run, &edges);
    }

    /// Adds a slice, unless it has been added before. Returns whether it was new.
    pub fn add_slice(&self, solver: &mut Solver<'_>, assignment: &Arc<Assignment>) -> Result<bool, Abort> {
        if self.lock().traced.contains(assignment) {
            return Ok(false);
        }
        if let Some(mut front) = SliceFront::new(solver, assignment, self.tolerances)? {
            let result = self.refine(solver, &mut front);
            self.insert(&front);
            result?;
        }
        self.lock().traced.push(assignment.clone());
        Ok(true)
    }

    /// Proves that nothing is under a segment, and returns `true`; or else adds the slice of the deepest point under it.
    ///
    /// A segment ends just short of a known solution, which is where solvers go wrong. So the program reaches clear past that
    /// end. Where the ceiling falls away there, it stops clear before it, and a second program takes the rest: should
    /// that one go wrong, what it loses is within the clearance of a known point.
    pub fn test(&self, solver: &mut Solver<'_>, segment: CeilingSegment) -> Result<bool, Abort> {
        solver.counts.segment_tests += 1;
        let [short, long] = [-1.0, 1.0].map(|sign| segment.to + sign * self.clearance);
        let is_above = |next: &CeilingSegment| {
            [next.from, next.to].iter().all(|&x| next.height_at(x) >= segment.height_at(x) - self.tolerances.noise[1])
        };
        if self.clearance == 0.0 || self.segments((segment.to, long)).iter().all(is_above) {
            return self.is_clear_under(solver, segment.until(long));
        }
        let is_clear = short <= segment.from || self.is_clear_under(solver, segment.until(short))?;
        Ok(is_clear && self.is_clear_under(solver, segment.since(short.max(segment.from)))?)
    }

    fn is_clear_under(&self, solver: &mut Solver<'_>, segment: CeilingSegment) -> Result<bool, Abort> {
        let Tolerances { noise, gain, .. } = self.tolerances;
        let query = Query {
            excess_size: 0.0,
            weights: vec![-segment.slope, 1.0],
            // A steep edge can start above the envelope on its left, by a step to the right that is only noise.
            ranges: vec![
                (segment.from + 2.0 * noise[0], segment.to + 2.0 * noise[0]),
                (f64::NEG_INFINITY, f64::INFINITY),
            ],
            leeway: vec![gain[0] / 4.0, 0.0],
            planes: Vec::new(),
        };
        let threshold =
            Threshold { height: segment.height_at(segment.from) - segment.slope * segment.from, grace: gain[1] / 2.0 };
        let Some(point) = solver.find_under(&query, threshold, Some(&self.point_at(segment.to)))? else {
            return Ok(true);
        };
        self.add_slice(solver, &point.assignment)?;
        self.add_point(&point, solver)?;
        let x = point.z[0].clamp(query.ranges[0].0, query.ranges[0].1);
        if self.ceiling_at(x) >= segment.height_at(x) {
            // The same test would come again for ever.
            return Err(Abort::numerical(
                "numerical trouble: a new point did not improve the front; a larger --tolerance may help",
            ));
        }
        std::mem::take(&mut solver.pool)
            .iter()
            .try_for_each(|assignment| self.add_slice(solver, assignment).map(drop))?;
        Ok(false)
    }

    /// Adds a point of a slice that has been added. Its front may have missed the point, but only by a solver's tolerance.
    pub fn add_point(&self, point: &Arc<Point>, solver: &Solver<'_>) -> Result<(), Abort> {
        let mut known = self.lock();
        if known.envelope.covers(point.xy(), self.tolerances.gain.map(|gain| gain / 4.0)) {
            return Ok(());
        }
        // A chord to a vertex at 1e12 can pass over a near one, whose gain no weighted sum shows.
        let chord = known.envelope.cell_at(point.z[0]).map(|cell| cell.edge.clone());
        let chord = chord.filter(|edge| *edge.assignment() == point.assignment);
        let ends = chord.iter().flat_map(|edge| &edge.points);
        let error =
            |k: usize| ends.clone().map(|end| FLAT * end.z[k].abs()).fold(self.tolerances.refutation[k], f64::max);
        let is_close =
            known.envelope.covers(point.xy(), [0, 1].map(error)) || !self.concerns(Triangle([point.xy(); 3]));
        let envelope = Arc::make_mut(&mut known.envelope);
        let is_new = envelope.insert(&Edge::point(point));
        ends.for_each(|end| _ = envelope.insert(&Edge::between(end, point)));
        if is_close && is_new { Ok(()) } else { Err(solver.changed_its_mind()) }
    }

    /// Records that nothing is missing under a segment.
    pub fn prove(&self, segment: CeilingSegment, pieces: usize) {
        self.lock().proven.push(segment.widened([-2.0 * self.tolerances.noise[0], 0.0]));
        let span = Hole {
            low: segment.from,
            high: segment.to + self.tolerances.noise[0],
            floor: segment.height_at(segment.from),
        };
        keep_proof(self.run, &self.envelope(), &self.tolerances, span);
        self.meter.advance(segment.to - segment.from, pieces);
    }

    /// Reports a span as done, for a method that proves no segments.
    pub fn pass(&self, (low, high): (f64, f64)) {
        let envelope = self.envelope();
        if self.run.settings.algorithm.is_exact() && low < high {
            keep_proof(self.run, &envelope, &self.tolerances, Hole { low, high, floor: f64::NEG_INFINITY });
        }
        let pieces = envelope.cells_between(low, high).count();
        self.meter.advance(high - low, pieces.saturating_sub(1));
    }

    /// Records parts of a slice that were never looked at.
    pub fn skip(&self, triangles: impl Iterator<Item = Triangle>) {
        self.lock().skipped.extend(triangles);
    }

    fn lock(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
