//! What a partial front proves of the best value of one objective, among all solutions that meet some bounds.
//!
//! Whatever dominates a solution meets the bad ends of its bounds too, so only those count here. Every objective is minimised.

use super::clipping::Window;
use crate::front::{Content, Front, HalfSpace, Status, StopCause};
use crate::numerics::{ROUNDING, tidy};

impl Front {
    /// No solution within the ranges has a better value of the objective. `reached` is that of one that is within them.
    pub(super) fn bound_on(&self, objective: usize, ranges: &[(f64, f64)], reached: f64) -> Option<f64> {
        let has_failed = matches!(self.stop_cause, Some(StopCause::Failed(_)));
        (self.status == Status::Partial && self.content == Content::Front && !has_failed).then_some(())?;
        let axis = &self.objectives[objective];
        let mut caps: Vec<f64> =
            self.objectives.iter().zip(ranges).map(|(own, &range)| own.minimised(range).1).collect();
        caps[objective] = axis.sense.sign() * reached;
        let mut bounds: Vec<f64> = self.excluded.iter().map(|region| self.end_of(region, objective, &caps)).collect();
        if self.answers_for(&caps) {
            bounds.extend(self.by_lower_bound(objective, &caps));
            bounds.extend(self.by_absolute_gap(objective, &caps));
        }
        let bound = bounds.into_iter().fold(axis.minimised(ranges[objective]).0, f64::max).min(caps[objective]);
        bound.is_finite().then(|| tidy(axis.sense.sign() * bound) + 0.0)
    }

    /// Whether all that is under the caps was asked for. A gap says nothing of what lies outside a range or a shard.
    fn answers_for(&self, caps: &[f64]) -> bool {
        let ranges = self.objectives.iter().map(|axis| axis.range).enumerate();
        let span = self.shard.iter().flat_map(|part| part.span).map(|(k, lower, upper)| (k, (lower, upper)));
        ranges.chain(span).all(|(k, range)| {
            let (best, worst) = self.objectives[k].minimised(range);
            best == f64::NEG_INFINITY && caps[k] <= worst + ROUNDING * worst.abs()
        })
    }

    /// The value up to which a region holds all that is under the other caps.
    fn end_of(&self, region: &[HalfSpace], objective: usize, caps: &[f64]) -> f64 {
        let end = |side: &HalfSpace| {
            // The points with `weights · z < -b`.
            let weights: Vec<f64> =
                side.a.iter().zip(&self.objectives).map(|(a, axis)| -a * axis.sense.sign()).collect();
            let others = (0..caps.len()).filter(|&k| k != objective && weights[k] != 0.0);
            let room = -side.b - others.map(|k| weights[k] * caps[k]).sum::<f64>();
            match weights[objective] {
                _ if weights.iter().any(|&weight| weight < 0.0) => f64::NEG_INFINITY,
                weight if weight > 0.0 => room / weight,
                _ if room > 0.0 => f64::INFINITY,
                _ => f64::NEG_INFINITY,
            }
        };
        region.iter().map(end).reduce(f64::min).unwrap_or(f64::NEG_INFINITY)
    }

    /// Each solution is dominated by a piece, or by a point of the lower bound.
    fn by_lower_bound(&self, objective: usize, caps: &[f64]) -> Option<f64> {
        (self.objectives.len() == 2 && !self.lower_bound.is_empty()).then_some(())?;
        let other = 1 - objective;
        let cap = caps[other] + ROUNDING * caps[other].abs();
        let place = |z: &Vec<f64>| [objective, other].map(|k| self.objectives[k].sense.sign() * z[k]);
        let corners = self.lower_bound.iter().flatten().map(place).filter(|z| z[1] <= cap).map(|z| z[0]);
        let segments = self.lower_bound.iter().flat_map(|line| line.windows(2));
        let crossings = segments.map(|pair| [place(&pair[0]), place(&pair[1])]).filter_map(|[from, to]| {
            let crosses = (from[1] <= cap) != (to[1] <= cap);
            crosses.then(|| from[0] + (to[0] - from[0]) * (cap - from[1]) / (to[1] - from[1]))
        });
        Some(corners.chain(crossings).fold(self.least_under(objective, caps), f64::min))
    }

    /// Each solution is matched by a piece that passes the caps by no more than the gap.
    pub(super) fn by_absolute_gap(&self, objective: usize, caps: &[f64]) -> Option<f64> {
        let gap = self.absolute_gap.as_ref()?;
        let wider: Vec<f64> = caps.iter().zip(gap).map(|(cap, gap)| cap + gap).collect();
        Some(self.least_under(objective, &wider) - gap[objective])
    }

    /// The least value on the pieces, or its own cap if that is less.
    fn least_under(&self, objective: usize, caps: &[f64]) -> f64 {
        let axes = self.objectives.iter().zip(caps);
        let window =
            Window::new(self, &axes.map(|(axis, cap)| axis.as_good_as(axis.sense.sign() * cap)).collect::<Vec<_>>());
        let spots = (0..self.pieces.len()).flat_map(|piece| window.closure_of(piece)).flatten();
        spots.map(|spot| self.objectives[objective].sense.sign() * spot.z[objective]).fold(caps[objective], f64::min)
    }
}
