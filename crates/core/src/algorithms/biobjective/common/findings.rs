//! What is known of a front: what a method starts from, and what it ends with.

use std::sync::Arc;

use super::holes::Hole;
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Edge, Envelope, Floor, Noise, Ranges};
use crate::instance::{Extent, Instance, Point, Tolerances};

/// The backend's word that one objective is at least `least` wherever the other is at most `cap`.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub objective: usize,
    pub cap: f64,
    pub least: f64,
}

impl Claim {
    pub fn is_refuted_by(&self, envelope: &Envelope, tolerances: &Tolerances) -> bool {
        let mut z = [self.cap; 2];
        z[self.objective] = self.least;
        envelope.covers(z.map(|value| value.min(f64::MAX)), tolerances.refutation.map(|lead| -lead))
    }
}

#[derive(Clone)]
pub(crate) struct Findings {
    pub tolerances: Tolerances,
    /// That of the tolerances, or of each band.
    pub noise: Noise,
    pub envelope: Envelope,
    /// What is left to search, from left to right.
    pub holes: Vec<Hole>,
    /// A bound within the holes, beside their own.
    pub floor: Floor,
    /// Why nothing beyond the ends is missing.
    pub claims: Vec<Claim>,
    /// Why there are holes.
    pub abort: Option<Abort>,
}

impl Findings {
    /// These points, with nothing proven.
    pub fn around(instance: &Instance, tolerance: f64, points: &[Arc<Point>]) -> Self {
        let extents = [0, 1].map(|k| Extent::of(points, k, instance));
        Self::with_tolerances(Tolerances::new(tolerance, &instance.objectives, extents), points)
    }

    /// For a run that ended before it had both ends. The ranges of its points are no bound on the front's, and give no gap.
    pub fn without_ends(run: &Run<'_>, points: &[Arc<Point>], abort: Abort) -> Self {
        let points = if matches!(abort, Abort::Stopped | Abort::Failed(_)) { points } else { &[] };
        let mut findings = Self::around(run.instance, run.settings.tolerance, points).ended_by(abort);
        findings.tolerances.range = [0.0; 2];
        findings
    }

    pub fn with_tolerances(tolerances: Tolerances, points: &[Arc<Point>]) -> Self {
        let mut envelope = Envelope::new(tolerances.noise);
        for point in points {
            envelope.insert(&Edge::point(point));
        }
        Self {
            tolerances,
            noise: Noise::uniform(tolerances.noise),
            envelope,
            holes: vec![Hole::EVERYTHING],
            floor: Floor::default(),
            claims: Vec::new(),
            abort: None,
        }
    }

    /// The finished bands of one front, each with its ranges, as one envelope that has the noise of each.
    pub fn of_bands(run: &Run<'_>, ends: &[Arc<Point>; 2], bands: &[(Ranges, Self)]) -> Self {
        let noise = Noise::of_bands(bands.iter().map(|(ranges, band)| (*ranges, band.tolerances.noise)));
        let mut envelope = Envelope::new(noise.finest());
        for ([x, y], band) in bands {
            // Elsewhere, its edges are only what its search came across.
            let is_near = |edge: &&Edge| {
                edge.left[0] <= x.1 + band.tolerances.gain[0] && edge.right[1] <= y.1 + band.tolerances.gain[1]
            };
            band.envelope.edges().filter(is_near).for_each(|edge| _ = envelope.insert(edge));
        }
        Self { noise, envelope, holes: Vec::new(), ..Self::around(run.instance, run.settings.tolerance, ends) }
    }

    /// With what is proven, but partial even if that is everything.
    pub fn unconfirmed(mut self, abort: Abort) -> Self {
        self.holes.push(Hole::EMPTY);
        Self { abort: Some(abort), ..self }
    }

    /// With nothing proven any more: a backend that has failed may have been wrong before.
    pub fn ended_by(self, abort: Abort) -> Self {
        Self { holes: vec![Hole::EVERYTHING], floor: Floor::default(), abort: Some(abort), ..self }
    }
}
