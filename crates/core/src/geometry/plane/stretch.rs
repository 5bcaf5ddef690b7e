//! A piece of a front, while it is still in the objectives' units.

use super::edge::{Edge, nearest};
use super::{Noise, Ranges};
use crate::numerics::{mixed, weights_at_zero};

/// The weights of a stretch's two ends in each of them.
const ENDS: [[f64; 2]; 2] = [[1.0, 0.0], [0.0, 1.0]];

#[derive(Clone, Copy, Debug)]
pub(crate) struct End<'a> {
    pub z: [f64; 2],
    pub open: bool,
    /// The edge that it lies on, up to noise.
    pub edge: &'a Edge,
}

impl<'a> End<'a> {
    pub fn closed(z: [f64; 2], edge: &'a Edge) -> Self {
        Self { z, open: false, edge }
    }

    /// Whether `z` lies on this end's edge.
    pub fn reaches(&self, z: [f64; 2], noise: &Noise) -> bool {
        nearest(self.edge.left, self.edge.right, z, noise.at(z)).1 <= 1.0
    }

    /// The weights of its edge's two solutions in this end's.
    pub fn weights(&self, noise: [f64; 2]) -> [f64; 2] {
        let is_at = |end: [f64; 2]| (0..2).all(|k| (self.z[k] - end[k]).abs() <= noise[k]);
        match (is_at(self.edge.left), is_at(self.edge.right)) {
            (true, _) => ENDS[0],
            (_, true) => ENDS[1],
            _ => nearest(self.edge.left, self.edge.right, self.z, noise).0,
        }
    }
}

/// A point or a segment whose ends have the same assignment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch<'a> {
    pub left: End<'a>,
    pub right: End<'a>,
    /// How far, in units of noise, the joints that were merged into it lie off it.
    pub bend: f64,
}

/// A stretch, and a part of it.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub stretch: Stretch<'a>,
    /// For each end of the part, the weights of the stretch's two ends.
    pub weights: [[f64; 2]; 2],
    pub z: [[f64; 2]; 2],
}

impl<'a> Stretch<'a> {
    pub fn is_point(&self) -> bool {
        self.left.z == self.right.z
    }

    /// The part inside the ranges, if there is any.
    pub fn clip(self, ranges: &Ranges, noise: &Noise) -> Option<Part<'a>> {
        let from = self.left.z;
        let to = self.right.z;
        let mut part = Part { stretch: self, weights: ENDS, z: [from, to] };
        for (k, &(lower, upper)) in ranges.iter().enumerate() {
            let least = part.z[k][k];
            let greatest = part.z[1 - k][k];
            let noise = |limit: f64| noise.at([limit; 2])[k];
            if least > upper + noise(upper) || greatest < lower - noise(lower) {
                return None;
            }
            // The end with the least x is the left one, and the end with the least y the right one.
            for (end, limit, outside) in
                [(k, lower, least < lower - noise(lower)), (1 - k, upper, greatest > upper + noise(upper))]
            {
                if !outside {
                    continue;
                }
                if (part.z[1 - end][k] - limit).abs() <= noise(limit) {
                    part.weights[end] = part.weights[1 - end];
                    part.z[end] = part.z[1 - end];
                } else {
                    part.weights[end] = weights_at_zero(from[k] - limit, to[k] - limit);
                    part.z[end][k] = limit;
                    part.z[end][1 - k] = mixed(from[1 - k], to[1 - k], part.weights[end]);
                }
            }
        }
        (!(part.is_point() && part.is_open(0))).then_some(part)
    }
}

impl Part<'_> {
    pub fn is_point(&self) -> bool {
        self.z[0] == self.z[1]
    }

    /// Whether its left (0) or right (1) end is open.
    pub fn is_open(&self, end: usize) -> bool {
        let [left, right] = self.weights[end];
        (right == 0.0 && self.stretch.left.open) || (left == 0.0 && self.stretch.right.open)
    }
}

/// The parts of a front inside the ranges. A joint on their boundary is given once.
pub(crate) fn clip_all<'a>(stretches: Vec<Stretch<'a>>, ranges: &Ranges, noise: &Noise) -> Vec<Part<'a>> {
    let mut parts: Vec<Part<'a>> = stretches.into_iter().filter_map(|stretch| stretch.clip(ranges, noise)).collect();
    parts.dedup_by(|later, kept| {
        let repeated = later.z[0] == kept.z[1] && (later.is_point() || kept.is_point());
        if repeated && kept.is_point() {
            *kept = *later;
        }
        repeated
    });
    parts
}
