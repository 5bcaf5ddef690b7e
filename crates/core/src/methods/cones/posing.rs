//! The solve for a corner: its apex, its cone, its starts and its gap.

use std::sync::Arc;

use super::cone::{Cone, Units};
use super::probe::Probe;
use crate::bounds::space::{OpenCorner, SpaceBounds};
use crate::instance::Point;
use crate::numerics::RANGE_MARGIN;

/// A solve aims at this share of the corner's depth. Where a gap is asked for, it aims at least at the second share of that.
const AIM: f64 = 0.7;
const JUST_UNDER: f64 = 0.95;

/// As shares of the corner's height over the apex: a solve's gap, and the least height of a known point in its cone.
const GAP: f64 = 0.5;
const CLEARANCE: f64 = 0.25;

/// The shares of the greatest excess that a cone may have.
const SHARPNESSES: [f64; 4] = [0.0, 0.125, 0.25, 0.5];

/// So many known slices are tried before a dive.
const NEAR_SLICES: usize = 2;

/// An apex lies this share of a step above a whole one, so that a proof there takes that in.
const ABOVE_A_STEP: f64 = 0.02;

/// No depth under `least` is wanted. With `steps` the solve has a tree.
pub(super) fn probe_of(
    bounds: &SpaceBounds<'_>,
    units: &Units,
    corner: &OpenCorner,
    steps: Option<u64>,
    least: f64,
) -> Probe {
    let (direction, depth) = (bounds.direction(), (AIM * corner.depth.min(1.0)).max(JUST_UNDER * least));
    let above =
        |((value, step), range): ((f64, f64), &f64)| value + (ABOVE_A_STEP * step).max(RANGE_MARGIN * depth * range);
    let apex: Vec<f64> = bounds.apex(&corner.z, depth).into_iter().zip(direction).map(above).collect();
    let finite = || (0..apex.len()).filter(|&k| apex[k].is_finite());
    let height = depth * finite().map(|k| direction[k] / units.ranges[k]).fold(f64::INFINITY, f64::min);
    if height.is_infinite() {
        // No solution is known, and any will do.
        let cone = Cone::half_space(&units.leaning_to(0, 0.0), units);
        return Probe { cone, starts: Vec::new(), height, gap: 1.0, steps };
    }
    let gap = GAP * height / 4f64.powi(corner.attempts.too_coarse.min(20) as i32);
    if steps.is_none() {
        let starts = bounds.slices_near(&apex, NEAR_SLICES);
        return Probe { cone: Cone::of_box(&apex, units), starts, height: 0.0, gap, steps };
    }
    let mut normal = vec![0.0; apex.len()];
    finite().for_each(|k| normal[k] = corner.attempts.normal.as_ref().map_or(1.0 / direction[k], |normal| normal[k]));
    let points = bounds.points();
    let known = || points.iter().map(|point| &*point.z).chain(bounds.steps().iter().map(|step| &step[..]));
    let mut cones = SHARPNESSES.iter().map(|&sharpness| Cone::new(&apex, &normal, sharpness, units));
    let widest = cones.find(|cone| known().all(|z| cone.height(z) >= CLEARANCE * height));
    let cone = widest.unwrap_or_else(|| Cone::of_box(&apex, units));
    Probe { starts: lowest(bounds, &cone), cone, height: 0.0, gap, steps }
}

/// The known solution that is lowest in a cone, if there is any.
pub(super) fn lowest(bounds: &SpaceBounds<'_>, cone: &Cone) -> Vec<Arc<Point>> {
    let heights = bounds.points().into_iter().map(|point| (cone.height(&point.z), point));
    heights.min_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1.clone()).into_iter().collect()
}
