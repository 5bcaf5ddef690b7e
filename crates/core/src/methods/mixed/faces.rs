//! The nondominated part of each slice's faces, as convex fragments. A point that two slices share stays in the first.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::slices::{Slice, SliceSet};
use crate::geometry::convex::{Cover, Polytope, Side, Tie, basis_of, is_among, remainder};
use crate::oracle::limits::Grace;

pub(super) struct Fragment {
    pub slice: usize,
    /// The vertices of the face that it was cut from.
    pub face: Vec<usize>,
    pub polytope: Polytope,
    pub basis: Vec<Vec<f64>>,
    /// If not, it is a whole face, which other slices may dominate.
    pub is_carved: bool,
}

/// In an order that does not depend on how they were found. An image that holds another comes before it.
pub(super) fn best_first(mut found: Vec<Arc<Slice>>, dimension: usize, noise: f64) -> SliceSet {
    let mut slices = SliceSet::new(dimension);
    let values = |slice: &Slice| slice.assignment().values.iter().map(|&value| value as i64).collect::<Vec<i64>>();
    found.sort_by_cached_key(|slice| {
        ((slices.index.extent_of(&slice.image).iter().sum::<f64>() / (1e3 * noise)).round() as i64, values(slice))
    });
    found.into_iter().for_each(|slice| _ = slices.add(slice));
    slices
}

/// The time that carving all of a slice's faces would take now, from a sample of them.
pub(super) fn carving_time(slices: &SliceSet, place: usize, noise: f64) -> Duration {
    const SAMPLE: usize = 16;
    let started = Instant::now();
    let faces = slices.all[place].image.shape.nondominated_faces();
    let listed = started.elapsed();
    let stride = faces.len().div_ceil(SAMPLE).max(1);
    for face in faces.into_iter().step_by(stride) {
        of_face(slices, place, face, &[], noise, true);
    }
    listed + (started.elapsed() - listed) * stride as u32
}

/// Only what is inside all of `bounds`. Faces that come after the grace is over are left uncarved.
pub(super) fn fragments(slices: &SliceSet, bounds: &[Side], noise: f64, grace: &Grace<'_>) -> Vec<Fragment> {
    let of_slice = |place: usize| {
        let faces = slices.all[place].image.shape.nondominated_faces().into_par_iter();
        // One slice has nothing to lose to others.
        let has_time = || slices.all.len() == 1 || !grace.is_over();
        let all: Vec<Fragment> =
            faces.flat_map_iter(|face| of_face(slices, place, face, bounds, noise, has_time())).collect();
        let is_repeat = |index: usize| all[index].is_carved && is_in_a_neighbour(&all, index, noise);
        let is_repeat: Vec<bool> = (0..all.len()).map(is_repeat).collect();
        all.into_iter().zip(is_repeat).filter(|pair| !pair.1).map(|pair| pair.0)
    };
    (0..slices.all.len()).into_par_iter().flat_map_iter(of_slice).collect()
}

pub(super) fn of_face(
    slices: &SliceSet,
    slice: usize,
    face: Vec<usize>,
    bounds: &[Side],
    noise: f64,
    is_carved: bool,
) -> Vec<Fragment> {
    let (image, has_rivals) = (&slices.all[slice].image, is_carved && slices.all.len() > 1);
    let fragment =
        |polytope| Fragment { slice, face: face.clone(), basis: basis_of(&polytope, noise), polytope, is_carved };
    let is_inside = |whole: &Polytope| bounds.iter().all(|side| whole.slacks(&side.normal, side.level).0 >= -noise);
    if let Some(whole) = (!has_rivals).then(|| image.face_without_sides(&face)).filter(is_inside) {
        return vec![fragment(whole)];
    }
    let whole = bounds.iter().try_fold(image.face(&face), |part, side| part.clipped(side, noise));
    let Some(whole) = whole else { return Vec::new() };
    if !has_rivals {
        return vec![fragment(whole)];
    }
    let rivals = slices.index.meeting(&whole, noise).into_iter().filter(|&rival| rival != slice);
    let covers = rivals.map(|rival| Cover {
        image: &slices.all[rival].image,
        tie: if rival < slice { Tie::Taken } else { Tie::Kept },
        is_solid: false,
        without: None,
    });
    let covers = covers.collect();
    remainder(whole, covers, noise).into_iter().map(fragment).collect()
}

/// Whether all that is left of a face is a part of its boundary, which another face of the slice has too.
fn is_in_a_neighbour(all: &[Fragment], index: usize, noise: f64) -> bool {
    let own = &all[index];
    let used = |at: &usize| own.polytope.corners.iter().any(|corner| corner.mix[*at] > noise);
    let carrier: Vec<usize> = (0..own.face.len()).filter(used).map(|at| own.face[at]).collect();
    if carrier.len() == own.face.len() {
        return false;
    }
    // Each face that holds the fragment has all of its points. The one with the widest fragment there keeps them.
    let centre = own.polytope.centre();
    let holds = |other: &Fragment| {
        let points: Vec<Vec<f64>> = other.polytope.points().map(|corner| corner.z.to_vec()).collect();
        own.polytope.points().all(|corner| is_among(&corner.z, &points, noise, noise))
    };
    all.iter().enumerate().any(|(at, other)| {
        (other.basis.len(), index) > (own.basis.len(), at)
            && other.face != own.face
            && carrier.iter().all(|vertex| other.face.contains(vertex))
            && !other.polytope.excludes(&centre, noise)
            && holds(other)
    })
}
