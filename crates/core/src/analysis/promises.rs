//! What a partial result says of the solutions that it lacks, held against some that were found.

use super::consistency::listed;
use super::contradiction::missing_point;
use super::{Locator, Resolution};
use crate::front::{Front, HalfSpace};
use crate::geometry::convex::Side;
use crate::numerics::{REFUTATION, dot, tidy};
use crate::oracle::limits::Grace;

/// A point of `found` that no piece of the result matches to within its absolute gap.
pub(crate) fn beyond_absolute_gap(
    result: &Front,
    found: &Front,
    resolutions: &[Resolution],
    grace: &Grace<'_>,
) -> Option<String> {
    let gaps = result.absolute_gap.as_ref()?;
    let axes = Locator::scaled_by(found, &[result, found])?.axes;
    let shifts: Vec<f64> =
        gaps.iter().zip(axes).map(|(gap, (_, range))| gap.copysign(range) + REFUTATION * range).collect();
    let mut worsened = found.with_pieces(found.pieces.clone());
    for piece in &mut worsened.pieces {
        piece.minus.clear();
        piece
            .vertices
            .iter_mut()
            .flat_map(|vertex| vertex.z.iter_mut().zip(&shifts))
            .for_each(|(z, shift)| *z += shift);
    }
    let unmatched = missing_point(result, &worsened, resolutions, grace)?;
    let z: Vec<f64> = unmatched.iter().zip(shifts).map(|(z, shift)| tidy(z - shift)).collect();
    Some(format!("the point {} lies beyond the absolute gap", listed(&z)))
}

/// A point of `found` that is clearly inside a region which the result excludes.
pub(crate) fn in_excluded_region(result: &Front, found: &Front, grace: &Grace<'_>) -> Option<String> {
    if result.excluded.is_empty() {
        return None;
    }
    let own = Locator::scaled_by(found, &[result, found])?;
    let narrowed = |half: &HalfSpace| {
        let side = own.side(half);
        Side { level: side.level + REFUTATION + own.margin(), strict: false, ..side }
    };
    result.excluded.iter().enumerate().take_while(|_| !grace.is_over()).find_map(|(index, region)| {
        let sides: Vec<Side> = region.iter().map(narrowed).collect();
        let mut near =
            own.images.iter().map(|(image, _)| image).filter(|image| {
                sides.iter().all(|side| image.points.iter().any(|z| dot(&side.normal, z) >= side.level))
            });
        let inside = near.find_map(|image| {
            let mut faces = image.shape.nondominated_faces().into_iter().map(|vertices| image.face(&vertices));
            faces.find_map(|face| sides.iter().try_fold(face, |part, side| part.clipped(side, own.noise)))
        })?;
        let z: Vec<f64> = own.unscaled(&inside.centre()).into_iter().map(tidy).collect();
        Some(format!("the point {} lies in region {index} of those that are said to hold no solution", listed(&z)))
    })
}
