//! What is known of a front: what a method starts from, and what it ends with.

use std::sync::Arc;

use super::open_spans::OpenSpan;
use crate::engine::Run;
use crate::geometry::plane::{Edge, LowerBoundSet, Noise, Ranges, UpperBoundSet};
use crate::instance::{Point, Tolerances};

/// The backend's word that one objective is at least `least` wherever the other is at most `cap`.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub objective: usize,
    pub cap: f64,
    pub least: f64,
}

impl Claim {
    pub fn is_refuted_by(&self, upper_set: &UpperBoundSet, tolerances: &Tolerances) -> bool {
        let mut z = [self.cap; 2];
        z[self.objective] = self.least;
        upper_set.covers(z.map(|value| value.min(f64::MAX)), tolerances.refutation.map(|lead| -lead))
    }
}

#[derive(Clone)]
pub(crate) struct BandBounds {
    pub tolerances: Tolerances,
    /// That of the tolerances, or of each band.
    pub noise: Noise,
    pub upper_set: UpperBoundSet,
    /// What is left to search, from left to right.
    pub open_spans: Vec<OpenSpan>,
    /// A bound within the open spans, beside their own.
    pub lower_bound: LowerBoundSet,
    /// Why nothing beyond the ends is missing.
    pub claims: Vec<Claim>,
}

impl BandBounds {
    /// These points, with nothing proven.
    pub fn around(run: &Run<'_>, points: &[Arc<Point>]) -> Self {
        Self::with_tolerances(run.tolerances_around(points), points)
    }

    pub fn with_tolerances(tolerances: Tolerances, points: &[Arc<Point>]) -> Self {
        let mut upper_set = UpperBoundSet::new(tolerances.noise);
        for point in points {
            upper_set.insert(&Edge::point(point));
        }
        Self {
            tolerances,
            noise: Noise::uniform(tolerances.noise),
            upper_set,
            open_spans: vec![OpenSpan::EVERYTHING],
            lower_bound: LowerBoundSet::default(),
            claims: Vec::new(),
        }
    }

    /// The finished bands of one front, each with its ranges, as one upper bound set that has the noise of each.
    pub fn of_bands(run: &Run<'_>, ends: &[Arc<Point>; 2], bands: &[(Ranges, Self)]) -> Self {
        let noise = Noise::of_bands(bands.iter().map(|(ranges, band)| (*ranges, band.tolerances.noise)));
        let mut upper_set = UpperBoundSet::new(noise.finest());
        for ([x, y], band) in bands {
            // Elsewhere, its edges are only what its search came across.
            let is_near = |edge: &&Edge| {
                edge.left[0] <= x.1 + band.tolerances.gain[0] && edge.right[1] <= y.1 + band.tolerances.gain[1]
            };
            band.upper_set.edges().filter(is_near).for_each(|edge| _ = upper_set.insert(edge));
        }
        Self { noise, upper_set, open_spans: Vec::new(), ..Self::around(run, ends) }
    }

    /// Keeps what is proven, but stays partial even if that is everything.
    pub fn leave_unconfirmed(&mut self) {
        self.open_spans.push(OpenSpan::EMPTY);
    }

    /// A solver that has failed may have been wrong before.
    pub fn forget_proofs(&mut self) {
        (self.open_spans, self.lower_bound) = (vec![OpenSpan::EVERYTHING], LowerBoundSet::default());
    }

    /// Takes in what another subsolver has found and proven of the same band.
    pub fn merge(&mut self, other: &Self) {
        other.upper_set.edges().for_each(|edge| _ = self.upper_set.insert(edge));
        other.lower_bound.segments().for_each(|segment| self.lower_bound.raise(segment));
        let pairs = self.open_spans.iter().flat_map(|a| other.open_spans.iter().map(move |b| a.intersection(b)));
        let shared: Vec<OpenSpan> = pairs.filter(|span| span.low <= span.high).collect();
        let is_confirmed = self.open_spans.is_empty() || other.open_spans.is_empty();
        self.open_spans = if shared.is_empty() && !is_confirmed { vec![OpenSpan::EMPTY] } else { shared };
    }
}
