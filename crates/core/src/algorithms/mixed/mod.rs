//! The polytope method: the exact front as convex pieces of the slices' faces.
//!
//! Problem class: MILPs with any number of objectives. With F_s the nondominated faces of slice s, and U_s its upper image,
//!
//! ```text
//! front = ⋃_s ( F_s less the points that some other U_t dominates )
//! ```
//!
//! It has the paper's three phases: collect the slices, carve out their overlaps, and take out what is dominated. The
//! paper's Lemma 1 is false, so each face loses just what the other slices' upper images hold.
//!
//! Reference: W. Pettersson and M. Ozlen, "Multi-objective mixed integer programming: an objective space algorithm",
//! manuscript of 15 December 2018.

mod cell;
mod faces;
mod output;
mod proofs;
mod search;
mod slices;

use std::sync::Arc;
use std::time::Duration;

use crate::algorithms::benson::{Accuracy, Benson, ModelSums, Scale, UpperImage};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::convex::Polytope;
use crate::oracle::limits::Grace;
use crate::result::{Front, StopCause};
use crate::settings::{Kind, Settings};
use cell::Cell;
use search::{CellResult, CellSearch};
use slices::Slice;

/// The error of the hull that gives the first slices, and the bounds that say which cell has the largest gap.
const SKETCH_ERROR: f64 = 0.01;

/// A range that ends within this share of the whole front's is solved by itself, with a tolerance to match.
const NARROW_RANGE: f64 = 1e-2;

/// `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<(), Abort> {
    let mut scale = solver
        .recalling(|solver| ModelSums::new(run, solver).scale(run))
        .inspect_err(|abort| output::write_any_point(run, solver, abort, ranges, front))?;
    tracing::info!("found the ideal point");
    let is_narrow = |k: usize| ranges[k].1 - scale.ideal[k] < NARROW_RANGE * scale.range[k];
    if !run.has_caps && run.settings.shard.is_none() && (0..ranges.len()).any(is_narrow) {
        return Err(Abort::NeedsCaps);
    }
    let result = loop {
        // Only the whole front is worth having at a coarse scale, for a run that is stopped.
        if ask_for_bands(run, &scale, ranges) && !run.bands.given.is_empty() {
            return Ok(());
        }
        let result = search(run, solver, &scale, ranges, front);
        let has_failed = matches!(&result.abort, Some(Abort::Failed(failure)) if failure.is_numerical);
        // Beside a penalty, a range that is too small hides slopes with no sign of trouble.
        let is_in_doubt = has_failed || (result.abort.is_none() && !run.bands.given.is_empty());
        if !is_in_doubt || !scale.widen_for(result.slices.iter().flat_map(|slice| &slice.points)) {
            break result;
        }
    };
    if run.bands.wanted.get().is_none() {
        run.state_resolution(ranges, &scale.range.iter().map(|range| 2.0 * scale.gain * range).collect::<Vec<f64>>());
    }
    tracing::info!(slices = result.slices.len(), "carving the faces");
    let end = output::write(run, &scale, result, ranges, front);
    // A gap is a share of the true ranges.
    front.gap = front.gap.map(|gap| if scale.is_widened() { 1.0 } else { gap });
    end
}

fn search(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    scale: &Scale,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> CellResult {
    // What covers a missing point may be outside a range, so with one the search is exact.
    let is_cut = ranges.iter().any(|range| range.0.is_finite() || range.1.is_finite());
    let settings =
        Settings { gap: if is_cut || scale.is_widened() { 0.0 } else { run.settings.gap }, ..run.settings.clone() };
    let run = &Run { settings: &settings, ..*run };
    let is_one_slice = run.instance.integers.is_empty();
    // The facets of a hull grow fast with its dimension, and the sketch must stay cheap.
    let error = SKETCH_ERROR * (ranges.len() as f64 - 2.0).max(1.0).powi(2);
    let accuracy = if is_one_slice {
        Slice::accuracy(scale, settings.gap, run.limits.remaining().is_some())
    } else {
        Accuracy { error, only_vertices: false, follows_values: false, coarse_first: true }
    };
    // One slice's faces take nearly as long to write as to find.
    let search_time =
        run.limits.remaining().filter(|_| is_one_slice).map(|left| left.min(left / 3 * 2 + Duration::from_secs(1)));
    let limits = search_time.map_or_else(|| run.limits.clone(), |time| run.limits.within(time));
    let mut sketch = Benson::new(scale, accuracy, &limits, &scale.corners, &vec![0.0; ranges.len()]);
    sketch.observer = run.settings.observer.as_ref().filter(|_| is_one_slice);
    sketch.resume(run);
    let sketch = sketch.on_threads(run, solver, &mut front.stats);
    if is_one_slice {
        only_slice(sketch, scale, settings.gap)
    } else {
        all_slices(run, solver, scale, sketch, ranges, front)
    }
}

/// Tells the caller of an objective whose values are far smaller in places than its range. Returns whether there is one.
fn ask_for_bands(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) -> bool {
    let uncut = (0..ranges.len()).filter(|k| !run.bands.given.contains(k) && scale.step(run, *k).is_none());
    let mut levels = uncut.map(|k| (k, run.instance.levels(k, &scale.ends(k), (f64::NEG_INFINITY, f64::INFINITY))));
    let Some((k, _)) = levels.find(|(_, levels)| levels.len() > 1) else { return false };
    let levels = run.instance.levels(k, &scale.farthest_ends(k), (f64::NEG_INFINITY, f64::INFINITY));
    let within = levels.iter().map(|level| (level.range.0.max(ranges[k].0), level.range.1.min(ranges[k].1)));
    let stated = within.filter(|range| range.0 <= range.1).map(|range| run.instance.objectives[k].stated_range(range));
    run.bands.wanted.set((k, stated.collect())).is_ok()
}

/// With no integers, the hull is its own proof.
fn only_slice(mut image: UpperImage, scale: &Scale, allowed_gap: f64) -> CellResult {
    let abort = image.abort.take().or((allowed_gap > 0.0).then_some(Abort::Satisfied(StopCause::Gap)));
    let gap = image.shape.facets.iter().map(|facet| facet.plane.gap()).fold(0.0, f64::max);
    let open = abort
        .iter()
        .map(|_| Cell { polytope: Polytope::orthant(scale.ideal.len()), slice: None, seen: 0, gap })
        .collect();
    CellResult { slices: vec![Arc::new(Slice::of(image, scale))], upright: scale.ideal.len() - 1, open, abort }
}

fn all_slices(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    scale: &Scale,
    sketch: UpperImage,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> CellResult {
    let search =
        CellSearch::new(run, scale, sketch.shape.facets.into_iter().map(|facet| facet.plane).collect(), ranges);
    sketch.abort.into_iter().for_each(|abort| search.end(abort));
    // After a stop, each of these still gives its own point.
    let recalled = run.journal.recall(Kind::Slice, run.instance).flat_map(|(_, points)| points);
    let grace = Grace::new(run.limits);
    recalled
        .chain(sketch.points.into_iter().filter(|point| search.asks_for(point)))
        .take_while(|_| !grace.is_over())
        .filter_map(|point| search.add_slice(solver, &point).err())
        .for_each(|abort| search.end(abort));
    solver.with_helpers(run, &mut front.stats, |solver, _| {
        if search.work(solver) {
            ModelSums::new(run, solver).confirm(scale).unwrap_or_else(|abort| search.end(abort));
        }
    });
    search.finish()
}
