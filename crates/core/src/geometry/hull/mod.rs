//! The *upper image* of some points: their convex hull, with all that it dominates. It grows a point at a time.
//!
//! Its *generators* are the points and the directions of the axes. It keeps each true facet with the generators on it and
//! its neighbours, so its size does not grow with degeneracy. A new plane is a mix of the two that met at its ridge, so no
//! flat ridge can make it go wild, and no system of equations is solved.
//!
//! Reference: K. Fukuda and A. Prodon, "Double description method revisited", Combinatorics and Computer Science, LNCS 1120,
//! 91–111, 1996.

mod faces;
mod incidences;
mod insertion;
mod shape;
#[cfg(test)]
mod tests;

use crate::numerics::dot;
pub(crate) use shape::Shape;

/// The plane through the directions alone, which every point is above.
const AT_INFINITY: usize = 0;

/// The points `z` with `weights · z >= level`. No weight is negative, and they add up to 1.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub weights: Box<[f64]>,
    pub level: f64,
    /// The weighted sum of any point that may yet come is at least this.
    pub lower_bound: f64,
}

impl Plane {
    #[inline]
    pub fn slack(&self, z: &[f64]) -> f64 {
        dot(&self.weights, z) - self.level
    }

    /// How far under it a point may yet lie.
    pub fn gap(&self) -> f64 {
        self.level - self.lower_bound
    }

    /// The mix of two planes that passes through a point, given how far that is above the one and under the other.
    fn between(kept: &Self, above: f64, cut: &Self, under: f64) -> Self {
        let total = under * kept.weights.iter().sum::<f64>() + above;
        let mix = |of_kept: f64, of_cut: f64| under / total * of_kept + above / total * of_cut;
        let weights = kept.weights.iter().zip(&cut.weights).map(|(&a, &b)| mix(a, b)).collect();
        // The least weighted sum is concave in the weights.
        Self { weights, level: mix(kept.level, cut.level), lower_bound: mix(kept.lower_bound, cut.lower_bound) }
    }
}

/// Names a plane for as long as it is on the hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PlaneId {
    /// The number of points when it was made.
    birth: usize,
    slot: usize,
}

struct Slot {
    plane: Plane,
    birth: usize,
    is_live: bool,
    /// Rising: an axis, or `dimension` more than the index of a point.
    generators: Vec<u32>,
    /// The slots of the facets that may share a ridge with it.
    neighbours: Vec<u32>,
    /// The last walk over the facets that came here.
    last_look: u64,
}

impl Slot {
    fn new(plane: Plane, birth: usize, generators: Vec<u32>, neighbours: Vec<u32>) -> Self {
        Self { plane, birth, is_live: true, generators, neighbours, last_look: 0 }
    }
}

pub(crate) struct Hull {
    dimension: usize,
    /// A point this close to a plane is on it.
    noise: f64,
    /// See [`Hull::follow_values`].
    at_hand: Option<(Vec<f64>, f64)>,
    points: Vec<Box<[f64]>>,
    slots: Vec<Slot>,
    free_slots: Vec<usize>,
    /// The walks over the facets so far.
    looks: u64,
    /// The generators and neighbours of all facets.
    entries: usize,
    /// While the facets have no lists of neighbours: for how many cut facets in a row lists would have been cheaper.
    scans_without_lists: Option<usize>,
    /// Room for a number for each generator.
    bits: Vec<Option<u32>>,
}

impl Hull {
    /// The upper image of one point. `lower_bounds` has a lower bound on each coordinate, which may be negative infinity.
    pub fn new(point: &[f64], lower_bounds: &[f64], noise: f64) -> Self {
        let dimension = point.len();
        let unit = |axis: usize| (0..dimension).map(|k| f64::from(k == axis)).collect();
        let sides = (0..dimension).map(|k| Plane { weights: unit(k), level: point[k], lower_bound: lower_bounds[k] });
        let planes = [Plane { weights: unit(dimension), level: -1.0, lower_bound: 0.0 }].into_iter().chain(sides);
        // A simplex. The plane at infinity lacks only the point, and each side only its axis.
        let all_but = |missing: usize| (0..=dimension as u32).filter(|&own| own as usize != missing).collect();
        let slot = |(slot, plane)| Slot::new(plane, 1, all_but((slot + dimension) % (dimension + 1)), all_but(slot));
        Self {
            dimension,
            noise,
            at_hand: None,
            points: vec![point.into()],
            slots: planes.enumerate().map(slot).collect(),
            free_slots: Vec::new(),
            looks: 0,
            scans_without_lists: None,
            bits: Vec::new(),
            entries: 2 * dimension * (dimension + 1),
        }
    }

    /// The upper image of some points, and the index among them of each of its own. There is at least one.
    pub fn of<Z: AsRef<[f64]>>(points: &[Z], noise: f64) -> (Self, Vec<usize>) {
        Self::of_until(points, noise, &|| false)
    }

    /// The same for the points that it has taken when `must_stop` says so.
    pub fn of_until<Z: AsRef<[f64]>>(points: &[Z], noise: f64, must_stop: &dyn Fn() -> bool) -> (Self, Vec<usize>) {
        let mut hull = Self::new(points[0].as_ref(), points[0].as_ref(), noise);
        let mut taken = vec![0];
        for (index, point) in points.iter().map(Z::as_ref).enumerate().skip(1).take_while(|_| !must_stop()) {
            if let Some((_, id)) = hull.deepest(point).filter(|&(depth, _)| depth > noise) {
                taken.extend(hull.insert(point, id, must_stop).map(|_| index));
            }
        }
        (hull, taken)
    }

    /// Makes the noise smaller where the values are. Each coordinate's best value is 0, where its terms have the given
    /// size. The noise is then a share of `ratio` times the size of the terms at hand, where that is less than 1.
    pub fn follow_values(&mut self, sizes: &[f64], ratio: f64) {
        self.at_hand = sizes.iter().any(|size| size * ratio < 1.0).then(|| (sizes.into(), ratio));
    }

    /// The share of the usual noise and error that holds for a weighted sum, near this value of it.
    #[inline]
    pub fn fineness(&self, weights: &[f64], level: f64) -> f64 {
        self.at_hand.as_ref().map_or(1.0, |(sizes, ratio)| (ratio * (level.abs() + dot(weights, sizes))).min(1.0))
    }

    #[inline]
    fn noise_on(&self, slot: usize) -> f64 {
        let plane = &self.slots[slot].plane;
        self.noise * self.fineness(&plane.weights, plane.level)
    }

    pub fn planes(&self) -> impl Iterator<Item = (PlaneId, &Plane)> {
        let live = self.slots.iter().enumerate().skip(AT_INFINITY + 1).filter(|(_, own)| own.is_live);
        live.map(|(slot, own)| (PlaneId { birth: own.birth, slot }, &own.plane))
    }

    pub fn point(&self, index: usize) -> &[f64] {
        &self.points[index]
    }

    /// In the order in which it took them.
    pub fn points(&self) -> impl Iterator<Item = &[f64]> {
        self.points.iter().map(|point| &**point)
    }

    /// `None` if it has been cut away.
    pub fn plane(&self, id: PlaneId) -> Option<&Plane> {
        let slot = &self.slots[id.slot];
        (slot.birth == id.birth && slot.is_live).then_some(&slot.plane)
    }

    pub fn plane_mut(&mut self, id: PlaneId) -> Option<&mut Plane> {
        let slot = &mut self.slots[id.slot];
        (slot.birth == id.birth && slot.is_live).then_some(&mut slot.plane)
    }

    /// The plane that a point is furthest under, and how far.
    pub fn deepest(&self, z: &[f64]) -> Option<(f64, PlaneId)> {
        self.planes().map(|(id, plane)| (-plane.slack(z), id)).max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// The indices of the points on a plane, the newest first. There is at least one.
    pub fn points_on(&self, id: PlaneId) -> impl Iterator<Item = usize> + Clone {
        let generators = self.slots[id.slot].generators.iter().rev();
        generators.map_while(|&generator| (generator as usize).checked_sub(self.dimension))
    }

    /// Its facets, and its points.
    pub fn counts(&self) -> (usize, usize) {
        (self.slots.len() - self.free_slots.len() - 1, self.points.len())
    }

    /// The bytes that it takes, roughly.
    pub fn bytes(&self) -> usize {
        6 * self.entries + self.slots.len() * (size_of::<Slot>() + 8 * self.dimension)
    }
}
