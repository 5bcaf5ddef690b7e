//! A convex set, by its corners, that can be cut by half-spaces. Any of its sides may be open.

use crate::geometry::hull::Plane;
use crate::numerics::dot;

/// A corner within this many times the noise of a line counts as on it, which at worst adds a needless corner.
const STRAIGHT: f64 = 1e4;

/// The points with `normal · z >= level`, or `>` if it is strict.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub normal: Box<[f64]>,
    pub level: f64,
    pub strict: bool,
}

impl Side {
    pub fn above(plane: &Plane, strict: bool) -> Self {
        Self { normal: plane.weights.clone(), level: plane.level, strict }
    }

    /// The points at which `sign` times a coordinate is at least `sign` times a value.
    pub fn bound(dimension: usize, axis: usize, sign: f64, value: f64) -> Self {
        Self {
            normal: (0..dimension).map(|k| if k == axis { sign } else { 0.0 }).collect(),
            level: sign * value,
            strict: false,
        }
    }

    /// All other points.
    pub fn complement(&self) -> Self {
        Self { normal: self.normal.iter().map(|value| -value).collect(), level: -self.level, strict: !self.strict }
    }

    /// The direction in which a polytope with this [basis](basis_of) leaves it.
    pub fn outwards_within(&self, basis: &[Vec<f64>]) -> Vec<f64> {
        let along = |k: usize| -basis.iter().map(|direction| dot(direction, &self.normal) * direction[k]).sum::<f64>();
        (0..self.normal.len()).map(along).collect()
    }

    pub fn slack(&self, corner: &Corner) -> f64 {
        corner.slack(&self.normal, self.level)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Corner {
    /// For a ray, its direction, which is that of an axis.
    pub z: Box<[f64]>,
    pub is_ray: bool,
    /// Its share of each corner of the polytope that it was cut from, if that is kept.
    pub mix: Box<[f64]>,
    /// The numbers of the sides that it is on, rising. Side 0 is at infinity.
    pub(super) on: Vec<usize>,
}

impl Corner {
    #[inline]
    pub fn slack(&self, normal: &[f64], level: f64) -> f64 {
        dot(normal, &self.z) - if self.is_ray { 0.0 } else { level }
    }

    /// Where the edge to a corner with slack of the other sign crosses 0. This one is no ray.
    fn crossing(&self, own: f64, other: &Self, others: f64, on: Vec<usize>) -> Self {
        let share = if other.is_ray { -own / others } else { own / (own - others) };
        let along = |from: &[f64], to: &[f64]| {
            from.iter().zip(to).map(|(a, b)| a + share * if other.is_ray { *b } else { b - a }).collect()
        };
        Self { z: along(&self.z, &other.z), is_ray: false, mix: along(&self.mix, &other.mix), on }
    }

    /// Whether this lies on the line from a point to another corner.
    fn is_in_line(&self, from: &Self, to: &Self, noise: f64) -> bool {
        let along = |k: usize| to.z[k] - if to.is_ray { 0.0 } else { from.z[k] };
        let axes = || 0..self.z.len();
        let longest = axes().max_by(|&a, &b| along(a).abs().total_cmp(&along(b).abs())).unwrap_or(0);
        let share = (self.z[longest] - from.z[longest]) / along(longest);
        !self.is_ray && axes().all(|k| (from.z[k] + share * along(k) - self.z[k]).abs() <= STRAIGHT * noise)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Polytope {
    pub corners: Vec<Corner>,
    /// The strict sides that touch it.
    pub open_sides: Vec<Side>,
    /// The sides that have been numbered.
    pub(super) sides: usize,
}

impl Polytope {
    /// All that is at or above 0.
    pub fn orthant(dimension: usize) -> Self {
        let corner = |axis: usize| Corner {
            z: (0..dimension).map(|k| f64::from(k + 1 == axis)).collect(),
            is_ray: axis > 0,
            mix: Box::default(),
            on: (0..=dimension).filter(|&side| side != axis).collect(),
        };
        Self { corners: (0..=dimension).map(corner).collect(), open_sides: Vec::new(), sides: dimension + 1 }
    }

    pub fn points(&self) -> impl Iterator<Item = &Corner> + Clone {
        self.corners.iter().filter(|corner| !corner.is_ray)
    }

    /// The least and the greatest slack of its corners.
    #[inline]
    pub fn slacks(&self, normal: &[f64], level: f64) -> (f64, f64) {
        let slacks = self.corners.iter().map(|corner| corner.slack(normal, level));
        slacks.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, greatest), slack| {
            (least.min(slack), greatest.max(slack))
        })
    }

    /// The greatest value of a sum with no negative weight; infinity along a ray.
    pub fn reach(&self, weights: &[f64]) -> f64 {
        let value = |corner: &Corner| match dot(weights, &corner.z) {
            sum if corner.is_ray && sum > 0.0 => f64::INFINITY,
            _ if corner.is_ray => f64::NEG_INFINITY,
            sum => sum,
        };
        self.corners.iter().map(value).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The least and the greatest value of a coordinate.
    pub fn span(&self, axis: usize) -> (f64, f64) {
        let values = || self.points().map(|corner| corner.z[axis]);
        let is_endless = self.corners.iter().any(|corner| corner.is_ray && corner.z[axis] > 0.0);
        (
            values().fold(f64::INFINITY, f64::min),
            if is_endless { f64::INFINITY } else { values().fold(f64::NEG_INFINITY, f64::max) },
        )
    }

    /// The mean of its points, which for a bounded one is in its relative interior.
    pub fn centre(&self) -> Vec<f64> {
        mean(self.points().map(|corner| &*corner.z))
    }

    /// The least comes first, and a polygon's go around it. It is bounded, with this [basis](basis_of).
    pub fn put_corners_in_order(&mut self, basis: &[Vec<f64>]) {
        self.corners.sort_by(|a, b| a.z.partial_cmp(&b.z).unwrap_or(std::cmp::Ordering::Equal));
        if let [across, up] = basis {
            let centre = self.centre();
            let angle =
                |corner: &Corner| corner.slack(up, dot(up, &centre)).atan2(corner.slack(across, dot(across, &centre)));
            let first = angle(&self.corners[0]);
            let turn = |corner: &Corner| (angle(corner) - first).rem_euclid(std::f64::consts::TAU);
            self.corners.sort_by(|a, b| turn(a).total_cmp(&turn(b)));
        }
    }

    /// Whether a point of its closure is on one of its open sides.
    pub fn excludes(&self, z: &[f64], noise: f64) -> bool {
        self.open_sides.iter().any(|side| dot(&side.normal, z) - side.level <= noise)
    }

    /// The part on a side, if there is any.
    pub fn clipped(&self, side: &Side, noise: f64) -> Option<Self> {
        let slacks: Vec<f64> = self.corners.iter().map(|corner| side.slack(corner)).collect();
        let with_slack = || self.corners.iter().zip(slacks.iter().copied());
        let mut corners: Vec<Corner> = Vec::new();
        for (corner, slack) in with_slack().filter(|pair| pair.1 >= -noise) {
            let on = corner.on.iter().copied().chain((slack <= noise).then_some(self.sides)).collect();
            corners.push(Corner { z: corner.z.clone(), is_ray: corner.is_ray, mix: corner.mix.clone(), on });
        }
        let mut crossings = Vec::new();
        for inside in with_slack().filter(|pair| pair.1 > noise) {
            for outside in with_slack().filter(|pair| pair.1 < -noise) {
                // A crossing keeps the digits of the nearer corner.
                let is_turned = inside.0.is_ray || (!outside.0.is_ray && inside.1 > -outside.1);
                let ((from, own), (to, others)) = if is_turned { (outside, inside) } else { (inside, outside) };
                if let Some(mut on) = self.edge(from, to, noise) {
                    on.push(self.sides);
                    crossings.push(from.crossing(own, to, others, on));
                }
            }
        }
        if crossings.len() > self.corners.len() {
            crossings = without_needless(crossings, noise);
        }
        crossings.into_iter().for_each(|crossing| merge_into(&mut corners, crossing, noise));
        let mut part = Self { corners, open_sides: Vec::new(), sides: self.sides + 1 };
        for open in self.open_sides.iter().chain(side.strict.then_some(side)) {
            match part.slacks(&open.normal, open.level) {
                (_, greatest) if greatest <= noise => return None,
                (least, _) if least <= noise => part.open_sides.push(open.clone()),
                _ => {}
            }
        }
        part.corners.iter().any(|corner| !corner.is_ray).then_some(part)
    }

    /// The sides that two corners share, if they are the ends of an edge: no other corner off their line is on all of those.
    fn edge(&self, from: &Corner, to: &Corner, noise: f64) -> Option<Vec<usize>> {
        let shared: Vec<usize> = from.on.iter().copied().filter(|side| to.on.contains(side)).collect();
        let mut others = self.corners.iter().filter(|&other| !std::ptr::eq(other, from) && !std::ptr::eq(other, to));
        let is_across =
            others.any(|other| shared.iter().all(|side| other.on.contains(side)) && !other.is_in_line(from, to, noise));
        (!from.is_ray && !is_across).then_some(shared)
    }
}

/// In a sliver, every pair of corners passes for an edge, and their number would square with each cut. A crossing adds
/// nothing beside a close one that is on all its sides.
fn without_needless(mut crossings: Vec<Corner>, noise: f64) -> Vec<Corner> {
    crossings.sort_by_key(|corner| std::cmp::Reverse(corner.on.len()));
    let mut kept: Vec<Corner> = Vec::new();
    for corner in crossings {
        let stands_for_it = |other: &Corner| {
            corner.on.iter().all(|side| other.on.contains(side))
                && corner.z.iter().zip(&other.z).all(|(a, b)| (a - b).abs() <= 2.0 * STRAIGHT * noise)
        };
        if !kept.iter().any(stands_for_it) {
            kept.push(corner);
        }
    }
    kept
}

fn merge_into(corners: &mut Vec<Corner>, new: Corner, noise: f64) {
    match corners.iter_mut().find(|old| !old.is_ray && old.z.iter().zip(&new.z).all(|(a, b)| (a - b).abs() <= noise)) {
        Some(old) => {
            old.on.extend(new.on);
            old.on.sort_unstable();
            old.on.dedup();
        }
        None => corners.push(new),
    }
}

/// There is at least one point.
pub(crate) fn mean<'a>(points: impl Iterator<Item = &'a [f64]> + Clone) -> Vec<f64> {
    let count = points.clone().count() as f64;
    let dimension = points.clone().next().map_or(0, <[f64]>::len);
    (0..dimension).map(|k| points.clone().map(|z| z[k]).sum::<f64>() / count).collect()
}

/// Orthonormal directions that span a bounded polytope, one for each of its dimensions.
pub(crate) fn basis_of(polytope: &Polytope, noise: f64) -> Vec<Vec<f64>> {
    let origin = &polytope.corners[0].z;
    let mut offsets: Vec<Vec<f64>> =
        polytope.points().map(|corner| corner.z.iter().zip(origin).map(|(a, b)| a - b).collect()).collect();
    let mut basis = Vec::new();
    while let Some(longest) = offsets.iter().max_by(|a, b| dot(a, a).total_cmp(&dot(b, b))) {
        let length = dot(longest, longest).sqrt();
        if length <= noise * if basis.is_empty() { 0.0 } else { 16.0 } || basis.len() + 1 == origin.len() {
            break;
        }
        let direction: Vec<f64> = longest.iter().map(|value| value / length).collect();
        for offset in &mut offsets {
            let along = dot(offset, &direction);
            offset.iter_mut().zip(&direction).for_each(|(value, unit)| *value -= along * unit);
        }
        basis.push(direction);
    }
    basis
}
