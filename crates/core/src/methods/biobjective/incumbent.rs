//! The best front known, which the methods on a backend improve slice by slice and prove segment by segment.
//! Several threads can share it.

use std::sync::Arc;

use parking_lot::Mutex;

use super::slice_front::{SliceFront, Triangle};
use crate::bounds::plane::{BandBounds, OpenSpan, ProgressMeter, keep_edges, keep_proof};
use crate::engine::solver::{Query, Solver, Threshold};
use crate::engine::{Abort, Run};
use crate::geometry::plane::{CutoffSegment, Edge, UpperBoundSet, lay_cutoff};
use crate::instance::{Assignment, Point, Tolerances};
use crate::numerics::{FLAT, ROUNDING};

/// The spans of x that are not proven, each from its least x to its greatest.
pub(crate) type Spans = Vec<(f64, f64)>;

/// Lowers the upper bound set to a slice.
type AddSlice<'f> = dyn FnMut(&mut Solver<'_>, &Arc<Assignment>) -> Result<(), Abort> + 'f;

pub(crate) struct Incumbent<'a> {
    pub run: &'a Run<'a>,
    pub tolerances: Tolerances,
    /// How far a backend needs a bound on x to be from a known solution.
    pub clearance: f64,
    /// The leftmost point and the lowest.
    pub ends: [Arc<Point>; 2],
    open_spans: Vec<OpenSpan>,
    meter: &'a ProgressMeter<'a>,
    known: Mutex<Known>,
}

struct Known {
    /// A thread that traces a slice reads its own snapshot.
    upper_set: Arc<UpperBoundSet>,
    traced: Vec<Arc<Assignment>>,
    proven: Vec<CutoffSegment>,
    /// What a method has passed over on purpose.
    skipped: Vec<Triangle>,
}

impl<'a> Incumbent<'a> {
    /// Runs a method on the open spans, and checks its proofs. The method leaves in the spans what it did not prove.
    pub fn improve(
        run: &'a Run<'a>,
        bounds: &mut BandBounds,
        meter: &'a ProgressMeter<'a>,
        solver: &mut Solver<'_>,
        method: impl FnOnce(&Self, &mut Solver<'_>, &mut Spans) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let (Some(ends), tolerances) = (bounds.upper_set.ends(), bounds.tolerances) else { return Ok(()) };
        let open_spans = std::mem::take(&mut bounds.open_spans);
        let mut spans: Spans = open_spans.iter().map(|span| (span.low, span.high)).collect();
        let upper_set = Arc::new(std::mem::replace(&mut bounds.upper_set, UpperBoundSet::new(tolerances.noise)));
        let known = Known { upper_set, traced: Vec::new(), proven: Vec::new(), skipped: Vec::new() };
        let clearance = tolerances.clearance(run.backend)[0];
        let incumbent = Self { run, tolerances, clearance, ends, open_spans, meter, known: Mutex::new(known) };
        let result = if spans.is_empty() { Ok(()) } else { method(&incumbent, solver, &mut spans) };
        let result = result.and_then(|()| solver.confirm(&incumbent.ends));
        bounds.open_spans = incumbent.open_spans_in(&spans);
        let Known { upper_set, proven, .. } = incumbent.known.into_inner();
        let [left, down] = tolerances.refutation;
        let is_refuted = bounds.claims.iter().any(|claim| claim.is_refuted_by(&upper_set, &tolerances))
            || proven.iter().any(|segment| {
                [segment.from, segment.to].iter().any(|&x| upper_set.y_at(x - left) < segment.height_at(x) - down)
            });
        bounds.upper_set = Arc::unwrap_or_clone(upper_set);
        let result = match result {
            Ok(()) | Err(Abort::Stopped) if is_refuted => Err(solver.changed_its_mind()),
            result => result,
        };
        result.inspect_err(|abort| match abort {
            Abort::Stopped => bounds.leave_unconfirmed(),
            _ => bounds.forget_proofs(),
        })
    }

    /// No missing point is lower than a proven segment to its right.
    fn open_spans_in(&self, spans: &Spans) -> Vec<OpenSpan> {
        let known = self.known.lock();
        let lower_bound = |high: f64| {
            let earlier = self.open_spans.iter().filter(|span| span.high >= high).map(|span| span.lower_bound);
            let proven = known.proven.iter().filter(|segment| segment.from >= high);
            earlier.chain(proven.map(|segment| segment.height_at(segment.from))).fold(self.ends[1].z[1], f64::max)
        };
        let skipped = known.skipped.iter().filter(|triangle| !triangle.is_dominated_by(&known.upper_set));
        let sides = skipped.flat_map(|triangle| triangle.0.windows(2));
        let mut open_spans: Vec<OpenSpan> =
            sides.map(|side| OpenSpan { low: side[0][0], high: side[1][0], lower_bound: side[1][1] }).collect();
        // Spans that a method has joined are cut again, so that each keeps its lower bound.
        for &(mut low, high) in spans {
            let mut cuts: Vec<f64> =
                self.open_spans.iter().map(|span| span.high).filter(|&x| low < x && x < high).collect();
            cuts.sort_by(f64::total_cmp);
            for high in cuts.into_iter().chain([high]) {
                open_spans.push(OpenSpan { low, high, lower_bound: lower_bound(high) });
                low = high;
            }
        }
        open_spans.sort_by(|a, b| a.low.total_cmp(&b.low));
        open_spans
    }

    pub fn upper_set(&self) -> Arc<UpperBoundSet> {
        self.known.lock().upper_set.clone()
    }

    /// The edge that is best at `x`, or the first one.
    pub fn edge_at(&self, x: f64) -> Edge {
        self.upper_set().cell_at(x).map_or_else(|| Edge::point(&self.ends[0]), |cell| cell.edge.clone())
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
    pub fn cutoff_at(&self, x: f64) -> f64 {
        self.upper_set().y_at(x + self.tolerances.gain[0]) - self.tolerances.gain[1]
    }

    /// The cutoff over a span, without the slivers that rounding makes. There is at least one segment.
    pub fn segments(&self, span: (f64, f64)) -> Vec<CutoffSegment> {
        let mut segments = Vec::new();
        lay_cutoff(&mut segments, &self.upper_set(), span, self.tolerances.gain);
        segments.retain(|segment| {
            segment.to - segment.from > ROUNDING / 16.0 * (segment.to.abs() + self.tolerances.gain[0])
        });
        if segments.is_empty() { vec![CutoffSegment::level(span.0, span.1, self.cutoff_at(span.0))] } else { segments }
    }

    /// How far beside a span a solution can matter to its tests.
    pub fn reach(&self) -> f64 {
        2.0 * (self.tolerances.gain[0] + self.clearance)
    }

    /// The least and greatest x that can matter to the spans that are searched.
    pub fn concerned_span(&self) -> (f64, f64) {
        let widen = |(low, high): (f64, f64), span: &OpenSpan| (low.min(span.low), high.max(span.high));
        let (low, high) = self.open_spans.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        (low - self.reach(), high + self.reach())
    }

    /// Whether part of a slice can matter to the spans that are searched.
    pub fn concerns(&self, Triangle([left, _, right]): Triangle) -> bool {
        let reach = self.reach();
        self.open_spans.iter().any(|span| right[0] >= span.low - reach && left[0] <= span.high + reach)
    }

    /// Finds as much of a slice's front as may be better than what is known.
    pub fn refine(&self, solver: &mut Solver<'_>, front: &mut SliceFront) -> Result<(), Abort> {
        solver.counts.slice_fronts += 1;
        let known = self.upper_set();
        front.refine(solver, |triangle| self.concerns(triangle) && !triangle.is_dominated_by(&known))
    }

    pub fn insert(&self, front: &SliceFront) {
        self.insert_edges(front.chords().map(|(edge, _)| edge).collect());
    }

    pub fn insert_edges(&self, mut edges: Vec<Edge>) {
        let mut known = self.known.lock();
        let upper_set = Arc::make_mut(&mut known.upper_set);
        edges.retain(|edge| upper_set.insert(edge));
        keep_edges(self.run, &edges);
    }

    /// Adds a slice, unless it has been added before. Returns whether it was new.
    pub fn add_slice(&self, solver: &mut Solver<'_>, assignment: &Arc<Assignment>) -> Result<bool, Abort> {
        if self.known.lock().traced.contains(assignment) {
            return Ok(false);
        }
        if let Some(mut front) = SliceFront::new(solver, assignment, self.tolerances)? {
            let result = self.refine(solver, &mut front);
            self.insert(&front);
            result?;
        }
        self.known.lock().traced.push(assignment.clone());
        Ok(true)
    }

    /// Adds the slices that are best at the ends of some spans.
    pub fn add_slices_at_ends(&self, solver: &mut Solver<'_>, spans: &Spans) -> Result<(), Abort> {
        let mut ends = spans.iter().flat_map(|&span| <[f64; 2]>::from(span));
        ends.try_for_each(|x| self.add_slice(solver, self.edge_at(x).assignment()).map(drop))
    }

    /// Proves that nothing is under a segment, and returns `true`; or else adds the slice of the deepest point under it.
    pub fn test(&self, solver: &mut Solver<'_>, segment: CutoffSegment) -> Result<bool, Abort> {
        self.test_with(solver, segment, &mut |solver, assignment| self.add_slice(solver, assignment).map(drop))
    }

    /// The same, with another way to add a slice.
    ///
    /// A segment ends just short of a known solution, which is where solvers go wrong. So the program reaches clear past
    /// that end. Where the cutoff falls away there, it stops clear before it, and a second program takes the rest: should
    /// that one go wrong, what it loses is within the clearance of a known point.
    pub fn test_with(
        &self,
        solver: &mut Solver<'_>,
        segment: CutoffSegment,
        add: &mut AddSlice<'_>,
    ) -> Result<bool, Abort> {
        solver.counts.segment_tests += 1;
        let [short, long] = [-1.0, 1.0].map(|sign| segment.to + sign * self.clearance);
        let is_above = |next: &CutoffSegment| {
            [next.from, next.to].iter().all(|&x| next.height_at(x) >= segment.height_at(x) - self.tolerances.noise[1])
        };
        if self.clearance == 0.0 || self.segments((segment.to, long)).iter().all(is_above) {
            return self.is_clear_under(solver, segment.until(long), add);
        }
        let is_clear = short <= segment.from || self.is_clear_under(solver, segment.until(short), add)?;
        Ok(is_clear && self.is_clear_under(solver, segment.since(short.max(segment.from)), add)?)
    }

    fn is_clear_under(
        &self,
        solver: &mut Solver<'_>,
        segment: CutoffSegment,
        add: &mut AddSlice<'_>,
    ) -> Result<bool, Abort> {
        let Tolerances { noise, gain, .. } = self.tolerances;
        let mut query = Query::new(&[-segment.slope, 1.0]);
        // A steep edge can start above the upper bound set on its left, by a step to the right that is only noise.
        query.ranges[0] = (segment.from + 2.0 * noise[0], segment.to + 2.0 * noise[0]);
        query.leeway[0] = gain[0] / 4.0;
        let threshold =
            Threshold { height: segment.height_at(segment.from) - segment.slope * segment.from, grace: gain[1] / 2.0 };
        let Some(point) = solver.find_under(&query, threshold, Some(&self.point_at(segment.to)))? else {
            return Ok(true);
        };
        add(solver, &point.assignment)?;
        self.add_point(&point, solver)?;
        let x = point.z[0].clamp(query.ranges[0].0, query.ranges[0].1);
        if self.cutoff_at(x) >= segment.height_at(x) {
            // The same test would come again for ever.
            return Err(Abort::numerical(
                "numerical trouble: a new point did not improve the front; a larger --tolerance may help",
            ));
        }
        std::mem::take(&mut solver.pool).iter().try_for_each(|assignment| add(solver, assignment))?;
        Ok(false)
    }

    /// Adds a point of a slice that has been added. Its front may have missed the point, but only by a solver's tolerance.
    pub fn add_point(&self, point: &Arc<Point>, solver: &Solver<'_>) -> Result<(), Abort> {
        let mut known = self.known.lock();
        if known.upper_set.covers(point.xy(), self.tolerances.gain.map(|gain| gain / 4.0)) {
            return Ok(());
        }
        // A chord to a vertex at 1e12 can pass over a near one, whose gain no weighted sum shows.
        let chord = known.upper_set.cell_at(point.z[0]).map(|cell| cell.edge.clone());
        let chord = chord.filter(|edge| *edge.assignment() == point.assignment);
        let ends = chord.iter().flat_map(|edge| &edge.points);
        let error =
            |k: usize| ends.clone().map(|end| FLAT * end.z[k].abs()).fold(self.tolerances.refutation[k], f64::max);
        let is_close =
            known.upper_set.covers(point.xy(), [0, 1].map(error)) || !self.concerns(Triangle([point.xy(); 3]));
        let upper_set = Arc::make_mut(&mut known.upper_set);
        let is_new = upper_set.insert(&Edge::point(point));
        ends.for_each(|end| _ = upper_set.insert(&Edge::between(end, point)));
        if is_close && is_new { Ok(()) } else { Err(solver.changed_its_mind()) }
    }

    /// Records that nothing is missing under a segment.
    pub fn prove(&self, segment: CutoffSegment, pieces: usize) {
        self.prove_all(&[segment], (segment.from, segment.to), pieces);
    }

    /// The same for the segments over a span.
    pub fn prove_all(&self, segments: &[CutoffSegment], (low, high): (f64, f64), pieces: usize) {
        let noise = self.tolerances.noise[0];
        self.known.lock().proven.extend(segments.iter().map(|segment| segment.widened([-2.0 * noise, 0.0])));
        let lower_bound = segments[0].height_at(low);
        keep_proof(self.run, &self.upper_set(), &self.tolerances, OpenSpan { low, high: high + noise, lower_bound });
        self.meter.advance(high - low, pieces);
    }

    /// Reports a span as done, for a method that proves no segments.
    pub fn pass(&self, (low, high): (f64, f64)) {
        let upper_set = self.upper_set();
        if self.run.settings.algorithm.is_exact() && low < high {
            keep_proof(self.run, &upper_set, &self.tolerances, OpenSpan { low, high, lower_bound: f64::NEG_INFINITY });
        }
        let pieces = upper_set.cells_between(low, high).count();
        self.meter.advance(high - low, pieces.saturating_sub(1));
    }

    /// Records parts of a slice that were never looked at.
    pub fn skip(&self, triangles: impl Iterator<Item = Triangle>) {
        self.known.lock().skipped.extend(triangles);
    }
}
