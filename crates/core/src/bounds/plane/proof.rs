//! The way to an exact front: the two ends, and then each band between them. It goes on from where a turn left it.

use std::sync::Arc;

use super::bands::{Band, bands};
use super::ends::{Ends, band_to_search};
use super::resume::resume;
use super::{BandBounds, OpenSpan, ProgressMeter};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Ranges, UpperBoundSet};
use crate::instance::Point;

/// A turn works on a copy, and gives it back as a fact.
#[derive(Clone)]
pub(crate) struct Proof<'a> {
    run: &'a Run<'a>,
    ranges: Ranges,
    pub meter: ProgressMeter<'a>,
    pub ends: Ends,
    /// From left to right; none until both ends are known.
    parts: Vec<Part<'a>>,
    /// The copies that have been given back.
    pub(super) revision: u64,
}

#[derive(Clone)]
struct Part<'a> {
    band: Band,
    /// Its meter comes with its span of x.
    meter: Option<ProgressMeter<'a>>,
    bounds: BandBounds,
}

impl<'a> Proof<'a> {
    pub fn new(run: &'a Run<'a>, ranges: &Ranges) -> Self {
        let meter = ProgressMeter::new(run.settings);
        Self { run, ranges: *ranges, meter, ends: Ends::default(), parts: Vec::new(), revision: 0 }
    }

    /// Finds what it lacks of the ends. The upper bound set gives their programs a start.
    pub fn find_ends(&mut self, solver: &mut Solver<'_>, known: &UpperBoundSet) -> Result<(), Abort> {
        if !self.parts.is_empty() {
            return Ok(());
        }
        let ends = solver.recalling(|solver| self.ends.find(solver, known.ends()))?;
        tracing::info!("found both ends of the front");
        let part = |band: Band| {
            band.state_resolution(self.run);
            let [x, y] = band.ranges;
            let open_span = OpenSpan { low: ends[0].z[0].max(x.0), high: x.1, lower_bound: ends[1].z[1].max(y.0) };
            let bounds = BandBounds::with_tolerances(band.tolerances, &ends);
            Part { band, meter: None, bounds: BandBounds { open_spans: vec![open_span], ..bounds } }
        };
        self.parts = bands(self.run, &ends, &self.ranges).into_iter().map(part).collect();
        Ok(())
    }

    /// Gives a method each band that has open spans, with the edges that are `known`.
    /// The coarsest goes first, because it is nearly all of the range.
    pub fn fill(
        &mut self,
        solver: &mut Solver<'_>,
        known: &UpperBoundSet,
        mut method: impl FnMut(&mut BandBounds, &ProgressMeter<'_>, &mut Solver<'_>) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let ends = self.ends.both().ok_or(Abort::Stopped)?;
        let share = 1.0 / self.parts.len() as f64;
        let area = |part: &Part<'_>| part.band.tolerances.range.iter().product::<f64>();
        let mut open: Vec<&mut Part<'a>> =
            self.parts.iter_mut().filter(|part| !part.bounds.open_spans.is_empty()).collect();
        open.sort_by(|a, b| area(b).total_cmp(&area(a)));
        let fill = |part: &mut Part<'a>| {
            if part.meter.is_none() {
                part.bounds =
                    solver.recalling(|solver| band_to_search(solver, &ends, &part.band, self.ends.claims.clone()))?;
                let meter = part.meter.insert(self.meter.part(&part.bounds.open_spans, share));
                resume(self.run, &mut part.bounds, meter);
            }
            part.bounds.open_spans.retain(|span| span.low < f64::INFINITY);
            // They are known only to the whole front's noise.
            if share == 1.0 {
                add_between_ends(&mut part.bounds, known, &ends);
            }
            method(&mut part.bounds, part.meter.as_ref().unwrap_or(&self.meter), solver)
        };
        Abort::gravest(open.into_iter().map(fill))
    }

    pub fn has_ends(&self) -> bool {
        !self.parts.is_empty()
    }

    pub fn is_complete(&self) -> bool {
        self.has_ends() && self.parts.iter().all(|part| part.bounds.open_spans.is_empty())
    }

    /// Takes a copy back. Another subsolver may have given back its own meanwhile.
    pub(super) fn merge(&mut self, mut copy: Self) {
        let revision = self.revision + 1;
        let is_same =
            |(own, other): ([Arc<Point>; 2], [Arc<Point>; 2])| (0..2).all(|k| Arc::ptr_eq(&own[k], &other[k]));
        let has_same_bands = self.ends.both().zip(copy.ends.both()).is_some_and(is_same);
        if copy.revision == self.revision || copy.is_complete() || copy.ends.steps() > self.ends.steps() {
            *self = copy;
        } else if has_same_bands {
            for (own, other) in self.parts.iter_mut().zip(copy.parts).filter(|(_, other)| other.meter.is_some()) {
                if own.meter.is_some() { own.bounds.merge(&other.bounds) } else { *own = other }
            }
        } else if copy.has_ends() {
            // Each has found the ends by itself, so their bands may differ. Only the solutions of the other can be kept.
            if copy.open_width() < self.open_width() {
                std::mem::swap(self, &mut copy);
            }
            if let (Some(ends), Some(other), [only]) = (self.ends.both(), copy.joined(), &mut self.parts[..]) {
                add_between_ends(&mut only.bounds, &other.upper_set, &ends);
            }
        }
        self.revision = revision;
    }

    fn open_width(&self) -> f64 {
        let spans = self.parts.iter().flat_map(|part| &part.bounds.open_spans);
        spans.filter(|span| span.low < span.high).map(|span| span.high - span.low).sum()
    }

    /// As one upper bound set, so that each band's points count towards the others' gaps. `None` until both ends are known.
    pub(super) fn joined(&self) -> Option<BandBounds> {
        let mut whole = BandBounds::around(self.run, &self.ends.both()?);
        whole.open_spans.clear();
        for Part { bounds, .. } in &self.parts {
            bounds.upper_set.edges().for_each(|edge| _ = whole.upper_set.insert(edge));
            bounds.lower_bound.segments().for_each(|segment| whole.lower_bound.raise(segment));
            whole.open_spans.extend(&bounds.open_spans);
        }
        Some(whole)
    }

    /// The exact front, if it is complete.
    pub(super) fn take_front(&mut self) -> Option<BandBounds> {
        let ends = self.ends.both().filter(|_| self.is_complete())?;
        let mut bands: Vec<_> = self.parts.drain(..).map(|part| (part.band.ranges, part.bounds)).collect();
        if bands.len() > 1 {
            return Some(BandBounds::of_bands(self.run, &ends, &bands));
        }
        let (_, mut bounds) = bands.pop()?;
        // A gap is a share of the whole front's ranges.
        bounds.tolerances.range = self.run.tolerances_around(&ends).range;
        Some(bounds)
    }
}

/// A point that passes a proven end by a solver's error would make a false piece, and is left out.
pub(crate) fn add_between_ends(bounds: &mut BandBounds, known: &UpperBoundSet, [left, right]: &[Arc<Point>; 2]) {
    let noise = bounds.tolerances.noise;
    let passes = |z: [f64; 2], end: &Point, k: usize| {
        z[k] < end.z[k] - noise[k] || (z[k] < end.z[k] && z[1 - k] > end.z[1 - k] + noise[1 - k])
    };
    for edge in known.edges().filter(|edge| !passes(edge.left, left, 0) && !passes(edge.right, right, 1)) {
        bounds.upper_set.insert(edge);
    }
}
