//! The volume that some points dominate, with every objective minimised.
//!
//! References: L. While, L. Bradstreet and L. Barone, "A fast way of calculating exact hypervolumes", IEEE Transactions on
//! Evolutionary Computation 16(1), 86–95, 2012. N. Beume, C. M. Fonseca, M. López-Ibáñez, L. Paquete and J. Vahrenhold, "On
//! the complexity of computing the hypervolume indicator", the same journal, 13(5), 1075–1082, 2009.

use std::collections::BTreeMap;

use ordered_float::OrderedFloat;

use super::dominance::is_no_worse;

/// The volume of all that is at or above one of the points, and below the reference.
pub(crate) fn volume_of_points<'a>(points: impl Iterator<Item = &'a [f64]>, reference: &[f64]) -> f64 {
    volume(points.filter(|z| z.iter().zip(reference).all(|(value, end)| value < end)).collect(), reference)
}

/// Each point adds a slab from its last coordinate on, over the part of its box that no lower point has.
fn volume(mut points: Vec<&[f64]>, reference: &[f64]) -> f64 {
    let (top, base) = (reference[reference.len() - 1], &reference[..reference.len() - 1]);
    let last = base.len();
    points.sort_unstable_by(|a, b| a[last].total_cmp(&b[last]));
    let mut shadow = Shadow { reference: base, staircase: BTreeMap::new(), points: Vec::new(), limited: Vec::new() };
    points.iter().map(|z| (top - z[last]) * shadow.add(&z[..last])).sum()
}

/// What the points so far dominate, without their last coordinate.
struct Shadow<'a> {
    reference: &'a [f64],
    /// In two dimensions: y by x.
    staircase: BTreeMap<OrderedFloat<f64>, f64>,
    /// In any other number. None dominates another.
    points: Vec<&'a [f64]>,
    limited: Vec<f64>,
}

impl<'a> Shadow<'a> {
    /// Returns the volume that it gains.
    fn add(&mut self, z: &'a [f64]) -> f64 {
        if let [x, y] = *z {
            return self.add_step(x, y);
        }
        if self.points.iter().any(|other| is_no_worse(other, z)) {
            return 0.0;
        }
        let whole: f64 = z.iter().zip(self.reference).map(|(value, end)| end - value).product();
        self.limited.clear();
        self.limited.extend(self.points.iter().flat_map(|other| other.iter().zip(z).map(|(a, b)| a.max(*b))));
        let shared = match (z.len(), self.limited.first()) {
            (_, None) => 0.0,
            (1, Some(only)) => self.reference[0] - only,
            _ => volume(self.limited.chunks(z.len()).collect(), self.reference),
        };
        self.points.retain(|other| !is_no_worse(z, other));
        self.points.push(z);
        whole - shared
    }

    fn add_step(&mut self, x: f64, y: f64) -> f64 {
        let before = self.staircase.range(..=OrderedFloat(x)).next_back();
        let (mut left, mut height) = (x, before.map_or(self.reference[1], |step| *step.1));
        if height <= y {
            return 0.0;
        }
        let mut gain = 0.0;
        loop {
            let next = self.staircase.range(OrderedFloat(x)..).next().map(|(x, y)| (*x, *y));
            let right = next.map_or(self.reference[0], |step| step.0.0);
            gain += (right - left) * (height - y);
            let Some((covered, own_height)) = next.filter(|step| step.1 >= y) else { break };
            self.staircase.remove(&covered);
            (left, height) = (right, own_height);
        }
        self.staircase.insert(OrderedFloat(x), y);
        gain
    }
}
