//! The two bound sets between which the front lies, and the gap that they prove.

use std::borrow::Cow;

use super::output::given_within;
use super::proof::add_between_ends;
use super::resume::recalled_edges;
use super::{BandBounds, LowerBound, OpenSpan, Proof, keep_edges};
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Edge, LowerBoundSet, Ranges, Segment, UpperBoundSet};
use crate::instance::Tolerances;
use crate::numerics::ALL_VALUES;
use crate::settings::Kind;

/// What a subsolver has learnt.
pub(crate) enum Fact<'f, 'a> {
    /// Solutions, and the mixes of two from one slice.
    Edges(Vec<&'f Edge>),
    /// No solution is under any of these.
    Bounds(&'f [Segment]),
    Proof(Box<Proof<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Kernel,
    Backend,
}

pub(crate) struct PlaneBounds<'a> {
    run: &'a Run<'a>,
    ranges: Ranges,
    pub upper_set: UpperBoundSet,
    pub lower_bound: LowerBoundSet,
    /// The same without the backend's bounds, until a solution has shown one of those to be wrong.
    kernel_lower_bound: Option<LowerBoundSet>,
    pub proof: Proof<'a>,
    /// Those of all its bands.
    open_spans: Vec<OpenSpan>,
    /// They follow the upper bound set's ends until the front's are known.
    pub tolerances: Tolerances,
    pub has_ends: bool,
    /// Whether a solution has turned up under the kernel's own bounds, which are then of no use.
    pub is_refuted: bool,
    gap: f64,
}

impl<'a> PlaneBounds<'a> {
    pub fn new(run: &'a Run<'a>, ranges: &Ranges) -> Self {
        let tolerances = run.tolerances_around(&[]);
        Self {
            run,
            ranges: *ranges,
            upper_set: UpperBoundSet::new(tolerances.noise),
            lower_bound: LowerBoundSet::default(),
            kernel_lower_bound: Some(LowerBoundSet::default()),
            proof: Proof::new(run, ranges),
            open_spans: vec![OpenSpan::EVERYTHING],
            tolerances,
            has_ends: false,
            is_refuted: false,
            gap: 1.0,
        }
    }

    /// Adds the facts of earlier runs.
    pub fn recall(&mut self) {
        recalled_edges(self.run).iter().for_each(|edge| _ = self.upper_set.insert(edge));
        for (record, _) in self.run.journal.recall(Kind::Bound, self.run.instance) {
            record.numbers().as_chunks().0.iter().for_each(|&[a, b, c, d]| self.lower_bound.raise([[a, b], [c, d]]));
        }
        self.measure();
    }

    /// 1 if it is more, or unknown.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// Whether the front is exact, or has the gap that was asked for.
    pub fn is_enough(&self) -> bool {
        // With nothing left between the bounds the exact front is near, so exact solves get one turn.
        let may_stop = self.gap > 0.0 || self.proof.revision > 0;
        self.proof.is_complete() || (self.run.gap > 0.0 && self.gap <= self.run.gap && may_stop)
    }

    /// The journal keeps what is new. [`PlaneBounds::measure`] must follow.
    pub fn add(&mut self, fact: Fact<'_, 'a>, source: Source) {
        match fact {
            Fact::Edges(edges) => {
                let instance = self.run.instance;
                let is_sound = |edge: &&Edge| edge.points.iter().all(|point| point.violation(instance).is_none());
                let new: Vec<Edge> =
                    edges.into_iter().filter(is_sound).filter(|edge| self.upper_set.insert(edge)).cloned().collect();
                keep_edges(self.run, &new);
            }
            Fact::Bounds(bounds) => self.raise(bounds, source),
            Fact::Proof(copy) => self.proof.merge(*copy),
        }
    }

    fn raise(&mut self, bounds: &[Segment], source: Source) {
        if bounds.is_empty() || self.is_refuted || (source == Source::Backend && self.kernel_lower_bound.is_none()) {
            return;
        }
        self.follow_ends();
        let bounds: Vec<Segment> = bounds.iter().map(|&segment| self.rounded(segment)).collect();
        let kernel_lower_bound = self.kernel_lower_bound.as_mut().filter(|_| source == Source::Kernel);
        for lower_bound in kernel_lower_bound.into_iter().chain([&mut self.lower_bound]) {
            bounds.iter().for_each(|&segment| lower_bound.raise(segment));
        }
        let words = bounds.as_flattened().as_flattened().iter().map(|value| value.to_bits());
        self.run.journal.write(Kind::Bound, words, []);
    }

    /// Moves a bound right and up to where the objectives' steps allow the next solution.
    fn rounded(&self, segment: Segment) -> Segment {
        let ([left, right], steps) = (segment, self.tolerances.steps(self.run.instance));
        // A bound on y comes from linear programs, and one on x from the ends of a window.
        let Tolerances { noise, gain, .. } = self.tolerances;
        let up = |k: usize| {
            let error = |step: f64| if k == 0 { noise[0] / 2.0 } else { (step - gain[1]).max(step / 64.0) };
            steps[k].map_or(right[k], |step| right[k].max(((right[k] - error(step)) / step).ceil() * step - noise[k]))
        };
        if steps == [None; 2] || left[1] > right[1] { segment } else { [[up(0), up(1)]; 2] }
    }

    /// Draws the bounds that follow from a proof which is not complete.
    pub fn follow_proof(&mut self, source: Source) {
        let walls = self.proof.ends.claims.iter().filter(|claim| claim.cap == f64::INFINITY);
        let walls: Vec<Segment> = walls.map(|claim| LowerBoundSet::wall(claim.objective, claim.least)).collect();
        self.raise(&walls, source);
        if let Some((mut bounds, ends)) = self.proof.joined().zip(self.proof.ends.both()) {
            self.raise(&bounds.lower_bound.segments().collect::<Vec<Segment>>(), Source::Kernel);
            add_between_ends(&mut bounds, &self.upper_set, &ends);
            (self.upper_set, self.open_spans, self.tolerances) =
                (bounds.upper_set, bounds.open_spans, bounds.tolerances);
            self.has_ends = true;
        }
    }

    /// Holds the bounds against each other, and finds the gap.
    pub fn measure(&mut self) {
        self.follow_ends();
        if self.contradicts(&self.lower_bound) {
            tracing::info!("a solution is under a bound, so the bounds are found again");
            let own = self.kernel_lower_bound.take().filter(|lower_bound| !self.contradicts(lower_bound));
            self.is_refuted = own.is_none();
            self.lower_bound = own.unwrap_or_default();
        }
        self.gap = self.lower_bound().map_or(1.0, |bound| bound.gap(&self.given(), self.proven_ranges()));
    }

    /// The share of the span between the ends that is in no open span.
    pub fn proven_share(&self) -> f64 {
        let Some([left, right]) = self.upper_set.ends().filter(|_| self.has_ends) else { return 0.0 };
        let widths = self.open_spans.iter().map(|span| (span.high.min(right.z[0]) - span.low.max(left.z[0])).max(0.0));
        (1.0 - widths.sum::<f64>() / (right.z[0] - left.z[0])).max(0.0)
    }

    /// The noise is a share of the ranges, so the upper bound set is made again with it.
    fn follow_ends(&mut self) {
        if let Some(ends) = self.upper_set.ends().filter(|_| !self.has_ends) {
            let tolerances = self.run.tolerances_around(&ends);
            if tolerances.noise != self.tolerances.noise {
                let mut upper_set = UpperBoundSet::new(tolerances.noise);
                self.upper_set.edges().for_each(|edge| _ = upper_set.insert(edge));
                self.upper_set = upper_set;
            }
            self.tolerances = tolerances;
        }
    }

    fn contradicts(&self, lower_bound: &LowerBoundSet) -> bool {
        let [across, down] = self.tolerances.refutation;
        let is_under = |[x, y]: [f64; 2]| x + across < lower_bound.least[0] || y + down < lower_bound.y_at(x + across);
        self.upper_set.edges().any(|edge| is_under(edge.left) || is_under(edge.right))
    }

    pub fn lower_bound(&self) -> Option<LowerBound> {
        LowerBound::new(&self.open_spans, &self.lower_bound, &self.upper_set, &self.tolerances, &self.ranges)
    }

    /// What a result would give of the upper bound set.
    pub fn given(&self) -> Cow<'_, UpperBoundSet> {
        if self.ranges.iter().all(|&range| range == ALL_VALUES) {
            Cow::Borrowed(&self.upper_set)
        } else {
            Cow::Owned(given_within(&self.upper_set, &self.ranges, self.tolerances.noise))
        }
    }

    /// By how much a value must exceed another to be clearly greater.
    pub fn slack(&self, objective: usize) -> f64 {
        self.tolerances.slack(self.run.instance.objectives[objective].step, objective)
    }

    /// The true ranges are at least these: each end is as good as the best point known, and not under the lower bound.
    pub fn proven_ranges(&self) -> [f64; 2] {
        let Some([left, right]) = self.upper_set.ends().filter(|_| !self.has_ends) else {
            return if self.has_ends { self.tolerances.range } else { [0.0; 2] };
        };
        let worst =
            [self.lower_bound.x_at(right.z[1] + self.slack(1)), self.lower_bound.y_at(left.z[0] + self.slack(0))];
        let ranges = [worst[0] - left.z[0], worst[1] - right.z[1]];
        [0, 1].map(|k| ranges[k].clamp(0.0, self.tolerances.range[k]))
    }

    /// What a result gives of a search that ended so.
    pub fn into_bounds(mut self, abort: Option<&Abort>) -> BandBounds {
        let is_sound = matches!(abort, None | Some(Abort::Stopped));
        if let Some(front) = is_sound.then(|| self.proof.take_front()).flatten() {
            return front;
        }
        let mut bounds =
            BandBounds::with_tolerances(Tolerances { range: self.proven_ranges(), ..self.tolerances }, &[]);
        if is_sound {
            (bounds.open_spans, bounds.lower_bound) = (self.open_spans, self.lower_bound);
            bounds.leave_unconfirmed();
        }
        if is_sound || matches!(abort, Some(Abort::Failed(_))) {
            bounds.upper_set = self.upper_set;
        }
        bounds
    }
}
