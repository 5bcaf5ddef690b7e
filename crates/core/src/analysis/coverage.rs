//! Whether a front covers the points that another run found, to the resolution at which that run searched.

use super::Resolution;
use super::clipping::Window;
use crate::front::{Front, Piece};
use crate::geometry::dominance::{DominanceIndex, ordinals};
use crate::numerics::spread;

/// It works with every objective minimised.
pub(super) struct Judge<'a> {
    signs: Vec<f64>,
    resolutions: &'a [Resolution],
    tolerance: f64,
    ranges: Vec<f64>,
}

/// A piece in the plane, from left to right.
type Segment = [[f64; 2]; 2];

impl<'a> Judge<'a> {
    /// For a front, and the pieces that a run with these resolutions has found.
    pub fn new(front: &Front, pieces: &[Piece], resolutions: &'a [Resolution]) -> Self {
        let vertices = front.pieces.iter().chain(pieces).flat_map(|piece| &piece.vertices);
        let ranges = (0..front.objectives.len()).map(|k| spread(vertices.clone().map(|vertex| vertex.z[k]))).collect();
        let signs = front.objectives.iter().map(|axis| axis.sense.sign()).collect();
        Self { signs, resolutions, tolerance: front.tolerance, ranges }
    }

    /// A point of the pieces, in the model's units, that beats all of a front by more than the resolution there.
    /// The front has two objectives, or both have only points.
    pub fn uncovered_point(&self, front: &Front, pieces: &[Piece]) -> Option<Vec<f64>> {
        let found = match self.signs.len() {
            2 => self.in_the_plane(front, pieces),
            _ => self.among_points(front, pieces),
        };
        found.map(|z| self.signed(&z))
    }

    /// Whether a point in the model's units beats all of any front by so many times the resolution there.
    pub fn is_beyond(&self, front: &Front, z: &[f64], factor: f64) -> bool {
        let axes = front.objectives.iter().zip(z).zip(self.slack(&self.signed(z)));
        let bounds: Vec<_> =
            axes.map(|((axis, z), slack)| axis.as_good_as(z + axis.sense.sign() * factor * slack)).collect();
        let window = Window::exact(front, &bounds);
        (0..front.pieces.len()).all(|piece| window.closure_of(piece).is_empty())
    }

    fn signed(&self, z: &[f64]) -> Vec<f64> {
        z.iter().zip(&self.signs).map(|(value, sign)| value * sign).collect()
    }

    /// The coarsest of the resolutions that hold near a point, and the last digits of the values as they are written.
    fn slack(&self, z: &[f64]) -> Vec<f64> {
        let stated = self.signed(z);
        let is_near = |own: &&Resolution| {
            let mut sides = own.ranges.iter().zip(&own.slack).zip(&stated);
            sides.all(|((range, slack), value)| (range.0 - slack..=range.1 + slack).contains(value))
        };
        let greatest = |k: usize, among: &dyn Fn(&&Resolution) -> bool| {
            self.resolutions
                .iter()
                .filter(among)
                .map(|own| own.slack_at(k, stated[k], self.tolerance, self.ranges[k]))
                .reduce(f64::max)
        };
        let slack = |k: usize| {
            greatest(k, &is_near)
                .unwrap_or_else(|| (self.tolerance * self.ranges[k]).max(greatest(k, &|_| true).unwrap_or(0.0)))
        };
        (0..z.len()).map(|k| slack(k) + 4.0 * f64::EPSILON * z[k].abs()).collect()
    }

    fn among_points(&self, front: &Front, pieces: &[Piece]) -> Option<Vec<f64>> {
        let mut known = DominanceIndex::new(self.signs.len());
        front.pieces.iter().for_each(|piece| known.insert(&ordinals(self.signed(&piece.vertices[0].z)), ()));
        let is_covered = |z: &[f64]| known.has_at_most(&ordinals(z.iter().zip(self.slack(z)).map(|(a, b)| a + b)));
        pieces.iter().map(|piece| self.signed(&piece.vertices[0].z)).find(|z| !is_covered(z))
    }

    /// Both fronts are piecewise linear, so one lies furthest beyond the other at a corner of either.
    fn in_the_plane(&self, front: &Front, pieces: &[Piece]) -> Option<Vec<f64>> {
        let mut known: Vec<Segment> = front.pieces.iter().map(|piece| segment(piece, &self.signs)).collect();
        known.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
        let is_uncovered = |z: &[f64; 2]| {
            let slack = self.slack(z);
            let reach = z[0] + slack[0];
            let last = known[..known.partition_point(|own| own[0][0] <= reach)].last();
            last.is_none_or(|own| height(own, reach) > z[1] + slack[1])
        };
        pieces.iter().find_map(|piece| {
            let own = segment(piece, &self.signs);
            let [left, right] = own;
            let first = known.partition_point(|own| own[1][0] < left[0]);
            let beyond = known.partition_point(|own| own[0][0] <= right[0]);
            let corners = known[first..known.len().min(beyond + 1).max(first)].iter().flatten();
            // Just left of a corner, the front has not yet made its jump.
            let beside = corners.map(|corner| (corner[0] - 1.5 * self.slack(corner)[0]).clamp(left[0], right[0]));
            let mut probes = own.into_iter().chain(beside.map(|x| [x, height(&own, x)]));
            probes.find(is_uncovered).map(Vec::from)
        })
    }
}

/// The least y of a segment at or left of x, measured from the nearer end.
fn height([left, right]: &Segment, x: f64) -> f64 {
    if x >= right[0] {
        return right[1];
    }
    let slope = (right[1] - left[1]) / (right[0] - left[0]);
    let from = if x - left[0] < right[0] - x { left } else { right };
    from[1] + slope * (x - from[0])
}

fn segment(piece: &Piece, signs: &[f64]) -> Segment {
    let ends = [0, piece.vertices.len() - 1].map(|end| [0, 1].map(|k| signs[k] * piece.vertices[end].z[k]));
    if ends[0][0] <= ends[1][0] { ends } else { [ends[1], ends[0]] }
}
