//! The two bounds between which the front lies, and the gap that they prove.

use std::borrow::Cow;
use std::sync::Arc;

use super::solvers::Side;
use crate::algorithms::biobjective::common::{
    Findings, Hole, LowerBound, Proof, add_between_ends, given_within, keep_edges, recalled_edges,
};
use crate::algorithms::biobjective::sweep::Sweep;
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Edge, Envelope, Floor, Ranges, Segment};
use crate::instance::{Point, Tolerances};
use crate::settings::Kind;

pub(super) struct Bracket<'a> {
    run: &'a Run<'a>,
    ranges: Ranges,
    pub envelope: Envelope,
    pub floor: Floor,
    /// The same without the backend's bounds, until a solution has shown one of those to be wrong.
    kernel_floor: Option<Floor>,
    holes: Vec<Hole>,
    /// They follow the envelope's ends until the front's are known.
    pub tolerances: Tolerances,
    pub has_ends: bool,
    /// Whether a solution has turned up under the kernel's own bounds, which are then of no use.
    pub is_refuted: bool,
    gap: f64,
}

impl<'a> Bracket<'a> {
    /// With what earlier runs found.
    pub fn recalled(run: &'a Run<'a>, ranges: &Ranges) -> Self {
        let Findings { envelope, floor, holes, tolerances, .. } =
            Findings::around(run.instance, run.settings.tolerance, &[]);
        let kernel_floor = Some(floor.clone());
        let mut bracket = Self {
            run,
            ranges: *ranges,
            envelope,
            floor,
            kernel_floor,
            holes,
            tolerances,
            has_ends: false,
            is_refuted: false,
            gap: 1.0,
        };
        recalled_edges(run).iter().for_each(|edge| _ = bracket.envelope.insert(edge));
        for (record, _) in run.journal.recall(Kind::Bound, run.instance) {
            record.numbers().as_chunks().0.iter().for_each(|&[a, b, c, d]| bracket.floor.raise([[a, b], [c, d]]));
        }
        bracket.measure();
        bracket
    }

    /// 1 if it is more, or unknown.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// Adds edges and bounds. [`Bracket::measure`] must follow.
    pub fn add<'e>(&mut self, edges: impl Iterator<Item = &'e Edge>, bounds: &[Segment], source: Side) {
        let instance = self.run.instance;
        let is_sound = |edge: &&Edge| edge.points.iter().all(|point| point.violation(instance).is_none());
        let new: Vec<Edge> = edges.filter(is_sound).filter(|edge| self.envelope.insert(edge)).cloned().collect();
        keep_edges(self.run, &new);
        if bounds.is_empty() || self.is_refuted || (source == Side::Backend && self.kernel_floor.is_none()) {
            return;
        }
        self.follow_ends();
        let sweep = Sweep::new(self.run, self.tolerances);
        let bounds: Vec<Segment> = bounds.iter().map(|&segment| sweep.rounded(segment)).collect();
        let kernel_floor = self.kernel_floor.as_mut().filter(|_| source == Side::Kernel);
        for floor in kernel_floor.into_iter().chain([&mut self.floor]) {
            bounds.iter().for_each(|&segment| floor.raise(segment));
        }
        self.run.journal.write(
            Kind::Bound,
            bounds.as_flattened().as_flattened().iter().map(|value| value.to_bits()),
            [],
        );
    }

    /// Takes in what a turn of exact solves has found and proven.
    pub fn learn(&mut self, proof: &Proof<'_>, points: Vec<Arc<Point>>) {
        let walls = proof.ends.claims.iter().filter(|claim| claim.cap == f64::INFINITY);
        let walls: Vec<Segment> = walls.map(|claim| Floor::wall(claim.objective, claim.least)).collect();
        self.add(points.iter().map(Edge::point).collect::<Vec<Edge>>().iter(), &walls, Side::Kernel);
        if let Some((mut findings, ends)) = proof.joined().zip(proof.ends.both()) {
            self.add([].iter(), &findings.floor.segments().collect::<Vec<Segment>>(), Side::Kernel);
            add_between_ends(&mut findings, &self.envelope, &ends);
            (self.envelope, self.holes, self.tolerances) = (findings.envelope, findings.holes, findings.tolerances);
            self.has_ends = true;
        }
        self.measure();
    }

    /// Holds the bounds against each other, and finds the gap.
    pub fn measure(&mut self) {
        self.follow_ends();
        if self.contradicts(&self.floor) {
            tracing::info!("a solution is under a bound, so the bounds are found again");
            let own = self.kernel_floor.take().filter(|floor| !self.contradicts(floor));
            self.is_refuted = own.is_none();
            self.floor = own.unwrap_or_default();
        }
        self.gap = self.lower_bound().map_or(1.0, |bound| bound.gap(&self.given(), self.proven_ranges()));
    }

    /// The noise is a share of the ranges, so the envelope is made again with it.
    fn follow_ends(&mut self) {
        if let Some(ends) = self.envelope.ends().filter(|_| !self.has_ends) {
            let tolerances = Findings::around(self.run.instance, self.run.settings.tolerance, &ends).tolerances;
            if tolerances.noise != self.tolerances.noise {
                let mut envelope = Envelope::new(tolerances.noise);
                self.envelope.edges().for_each(|edge| _ = envelope.insert(edge));
                self.envelope = envelope;
            }
            self.tolerances = tolerances;
        }
    }

    fn contradicts(&self, floor: &Floor) -> bool {
        let [across, down] = self.tolerances.refutation;
        let is_under = |[x, y]: [f64; 2]| x + across < floor.least[0] || y + down < floor.y_at(x + across);
        self.envelope.edges().any(|edge| is_under(edge.left) || is_under(edge.right))
    }

    pub fn lower_bound(&self) -> Option<LowerBound> {
        LowerBound::new(&self.holes, &self.floor, &self.envelope, &self.tolerances, &self.ranges)
    }

    /// What a result would give of the envelope.
    pub fn given(&self) -> Cow<'_, Envelope> {
        if self.ranges.iter().all(|&range| range == (f64::NEG_INFINITY, f64::INFINITY)) {
            Cow::Borrowed(&self.envelope)
        } else {
            Cow::Owned(given_within(&self.envelope, &self.ranges, self.tolerances.noise))
        }
    }

    /// By how much a value must exceed another to be clearly greater.
    pub fn slack(&self, objective: usize) -> f64 {
        self.tolerances.slack(self.run.instance.objectives[objective].step, objective)
    }

    /// The true ranges are at least these: each end of the front is as good as the best point known, and on the floor or above it.
    pub fn proven_ranges(&self) -> [f64; 2] {
        let Some([left, right]) = self.envelope.ends().filter(|_| !self.has_ends) else {
            return if self.has_ends { self.tolerances.range } else { [0.0; 2] };
        };
        let worst = [self.floor.x_at(right.z[1] + self.slack(1)), self.floor.y_at(left.z[0] + self.slack(0))];
        let ranges = [worst[0] - left.z[0], worst[1] - right.z[1]];
        [0, 1].map(|k| ranges[k].clamp(0.0, self.tolerances.range[k]))
    }

    pub fn into_findings(self, abort: Abort) -> Findings {
        let tolerances = Tolerances { range: self.proven_ranges(), ..self.tolerances };
        let Self { run, envelope, floor, mut holes, .. } = self;
        holes.push(Hole::EMPTY);
        let findings = Findings { envelope, holes, floor, ..Findings::with_tolerances(tolerances, &[]) };
        match abort {
            Abort::Stopped | Abort::Satisfied(_) => Findings { abort: Some(abort), ..findings },
            Abort::Failed(_) => findings.ended_by(abort),
            abort => Findings::without_ends(run, &[], abort),
        }
    }
}
