//! The way to an exact front: the two ends, and then each band between them. It goes on from where a turn left it.

use std::sync::Arc;

use super::bands::{Band, bands};
use super::frame::{Ends, frame};
use super::{Findings, Hole, ProgressMeter, resume};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Envelope, Ranges};
use crate::instance::Point;

pub(crate) struct Proof<'a> {
    run: &'a Run<'a>,
    ranges: Ranges,
    pub meter: ProgressMeter<'a>,
    pub ends: Ends,
    /// From left to right; none until both ends are known.
    parts: Vec<Part<'a>>,
}

struct Part<'a> {
    band: Band,
    /// Its meter comes with its frame.
    meter: Option<ProgressMeter<'a>>,
    findings: Findings,
}

impl<'a> Proof<'a> {
    pub fn new(run: &'a Run<'a>, ranges: &Ranges) -> Self {
        Self { run, ranges: *ranges, meter: ProgressMeter::new(run.settings), ends: Ends::default(), parts: Vec::new() }
    }

    /// Finds what it lacks of the ends. The envelope gives their programs a start.
    pub fn find_ends(&mut self, solver: &mut Solver<'_>, known: &Envelope) -> Result<(), Abort> {
        if !self.parts.is_empty() {
            return Ok(());
        }
        let ends = solver.recalling(|solver| self.ends.find(self.run, solver, known.ends()))?;
        tracing::info!("found both ends of the front");
        let part = |band: Band| {
            band.state_resolution(self.run);
            let [x, y] = band.ranges;
            let hole = Hole { low: ends[0].z[0].max(x.0), high: x.1, floor: ends[1].z[1].max(y.0) };
            let findings = Findings::with_tolerances(band.tolerances, &ends);
            Part {
                band,
                meter: None,
                findings: Findings { holes: vec![hole], abort: Some(Abort::Stopped), ..findings },
            }
        };
        self.parts = bands(self.run, &ends, &self.ranges).into_iter().map(part).collect();
        Ok(())
    }

    /// Gives a method each band that a limit or a budget has left unfinished, with the edges that are `known`.
    /// The coarsest goes first, because it is nearly all of the range.
    pub fn fill(
        &mut self,
        solver: &mut Solver<'_>,
        known: &Envelope,
        mut method: impl FnMut(Findings, &ProgressMeter<'_>, &mut Solver<'_>) -> Findings,
    ) {
        let Some(ends) = self.ends.both() else { return };
        let share = 1.0 / self.parts.len() as f64;
        let area = |part: &Part<'_>| part.band.tolerances.range.iter().product::<f64>();
        let mut open: Vec<&mut Part<'a>> = self.parts.iter_mut().filter(|part| part.is_open()).collect();
        open.sort_by(|a, b| area(b).total_cmp(&area(a)));
        for part in open {
            if part.meter.is_none() {
                match solver.recalling(|solver| frame(solver, &ends, &part.band, self.ends.claims.clone())) {
                    Ok(frame) => part.findings = frame,
                    Err(Abort::Stopped) => continue,
                    Err(abort) => {
                        part.findings = part.take().ended_by(abort);
                        continue;
                    }
                }
                let meter = part.meter.insert(self.meter.part(&part.findings.holes, share));
                resume(self.run, &mut part.findings, meter);
            }
            let mut findings = part.take();
            findings.holes.retain(|hole| hole.low < f64::INFINITY);
            findings.abort = None;
            // They are known only to the whole front's noise.
            if share == 1.0 {
                add_between_ends(&mut findings, known, &ends);
            }
            part.findings = method(findings, part.meter.as_ref().unwrap_or(&self.meter), solver);
        }
    }

    /// Whether it lacks an end of the front or of a band.
    pub fn lacks_frames(&self) -> bool {
        self.parts.is_empty() || self.parts.iter().any(|part| part.meter.is_none())
    }

    /// Whether another turn can add to it.
    pub fn is_open(&self) -> bool {
        let is_unfinished = |part: &&Part<'_>| part.findings.abort.is_some();
        self.parts.is_empty()
            || self.parts.iter().filter(is_unfinished).map(Part::is_open).reduce(|a, b| a && b) == Some(true)
    }

    /// As one envelope, so that each band's points count towards the others' gaps. `None` until both ends are known.
    pub fn joined(&self) -> Option<Findings> {
        let mut whole = Findings::around(self.run.instance, self.run.settings.tolerance, &self.ends.both()?);
        whole.holes.clear();
        for Part { findings, .. } in &self.parts {
            findings.envelope.edges().for_each(|edge| _ = whole.envelope.insert(edge));
            findings.floor.segments().for_each(|segment| whole.floor.raise(segment));
            whole.holes.extend(&findings.holes);
            let abort =
                findings.abort.clone().map(|abort| if abort == Abort::OverBudget { Abort::Stopped } else { abort });
            abort.into_iter().for_each(|abort| abort.record_in(&mut whole.abort));
        }
        Some(whole)
    }

    /// `None` until both ends are known.
    pub fn into_findings(mut self) -> Option<Findings> {
        let is_finished = self.parts.iter().all(|part| part.findings.abort.is_none());
        match self.parts.len() {
            1 => {
                let mut findings = self.parts.remove(0).findings;
                // The gap is a share of the whole front's ranges.
                let whole = Findings::around(self.run.instance, self.run.settings.tolerance, &self.ends.both()?);
                findings.tolerances.range = whole.tolerances.range;
                Some(findings)
            }
            2.. if is_finished => {
                let bands: Vec<_> = self.parts.into_iter().map(|part| (part.band.ranges, part.findings)).collect();
                Some(Findings::of_bands(self.run, &self.ends.both()?, &bands))
            }
            _ => self.joined(),
        }
    }
}

impl Part<'_> {
    fn is_open(&self) -> bool {
        matches!(self.findings.abort, Some(Abort::Stopped | Abort::OverBudget))
    }

    fn take(&mut self) -> Findings {
        std::mem::replace(&mut self.findings, Findings::with_tolerances(self.band.tolerances, &[]))
    }
}

/// A point that passes a proven end by a solver's error would make a false piece, and is left out.
pub(crate) fn add_between_ends(findings: &mut Findings, known: &Envelope, [left, right]: &[Arc<Point>; 2]) {
    let noise = findings.tolerances.noise;
    let passes = |z: [f64; 2], end: &Point, k: usize| {
        z[k] < end.z[k] - noise[k] || (z[k] < end.z[k] && z[1 - k] > end.z[1 - k] + noise[1 - k])
    };
    for edge in known.edges().filter(|edge| !passes(edge.left, left, 0) && !passes(edge.right, right, 1)) {
        findings.envelope.insert(edge);
    }
}
