//! The stages of the polytope method: the ranges, a coarse hull of the whole front, and then the cells.

use std::sync::Arc;
use std::time::Duration;

use super::cell::Cell;
use super::output;
use super::scaling::{ask_for_bands, check_ranges, state_resolution};
use super::search::CellResult;
use super::slices::Slice;
use super::stages::front_of_slices;
use crate::engine::solver::{LastFound, Solver};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::methods::benson::{Accuracy, Benson, ModelSums, Scale, UpperImage};
use crate::methods::cones::ConeSearch;
use crate::numerics::{ALL_VALUES, has_finite_end};
use crate::oracle::limits::Grace;
use crate::portfolio::{Portfolio, run_programs};
use crate::settings::Kind;

/// The error of the hull that gives the first slices, and the bounds that say which cell has the largest gap.
const COARSE_ERROR: f64 = 0.01;

/// A range that ends within this share of the whole front's is solved by itself, with a tolerance to match.
const NARROW_RANGE: f64 = 1e-2;

/// `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    (portfolio, cones): (&Portfolio, Option<&ConeSearch<'_>>),
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<Termination, Abort> {
    if !run.instance.integers.is_empty() {
        return front_of_slices(run, (portfolio, cones), solver, ranges, front);
    }
    let last_found = LastFound::default();
    let find_scale = |solver: &mut Solver<'_>| {
        ModelSums::scale(portfolio, solver).inspect_err(|abort| last_found.keep(solver, abort, ranges))
    };
    let mut scale =
        run_programs(portfolio, solver, find_scale).inspect_err(|_| last_found.write(run.instance, front))?;
    tracing::info!("found the ideal point");
    check_ranges(run, &scale, ranges)?;
    let result = loop {
        // Only the whole front is worth having at a coarse scale, for a run that is stopped.
        if ask_for_bands(run, &scale, ranges) && !run.bands.given.is_empty() {
            return Ok(Termination::Complete);
        }
        let result = search(run, portfolio, solver, &scale, ranges);
        let has_failed = result.end.as_ref().is_err_and(Abort::is_numerical);
        // Beside a penalty, a range that is too small hides slopes with no sign of trouble.
        let is_in_doubt = has_failed || (result.end == Ok(Termination::Complete) && !run.bands.given.is_empty());
        if !is_in_doubt || !scale.widen_for(result.slices.iter().flat_map(|slice| &slice.points)) {
            break result;
        }
    };
    state_resolution(run, &scale, ranges);
    tracing::info!(slices = result.slices.len(), "carving the faces");
    let end = output::write(run, &scale, result, ranges, front);
    // A gap is a share of the true ranges.
    front.gap = front.gap.map(|gap| if scale.is_widened() { 1.0 } else { gap });
    end
}

fn search(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    scale: &Scale,
    ranges: &[(f64, f64)],
) -> CellResult {
    // What covers a missing point may be outside a range, so with one the search is exact.
    let is_cut = has_finite_end(ranges);
    let run = &Run { gap: if is_cut || scale.is_widened() { 0.0 } else { run.gap }, ..*run };
    let is_one_slice = run.instance.integers.is_empty();
    // The facets of a hull grow fast with its dimension, and the coarse one must stay cheap.
    let error = COARSE_ERROR * (ranges.len() as f64 - 2.0).max(1.0).powi(2);
    let accuracy = if is_one_slice {
        Slice::accuracy(scale, run.gap, run.limits.remaining().is_some())
    } else {
        Accuracy { error, only_vertices: false, follows_values: false, coarse_first: true }
    };
    // One slice's faces take nearly as long to write as to find.
    let search_time =
        run.limits.remaining().filter(|_| is_one_slice).map(|left| left.min(left / 3 * 2 + Duration::from_secs(1)));
    let limits = search_time.map_or_else(|| run.limits.clone(), |time| run.limits.within(time));
    let mut coarse_hull = Benson::new(scale, accuracy, &limits, &scale.corners, &vec![0.0; ranges.len()]);
    coarse_hull.observer = run.settings.observer.as_ref().filter(|_| is_one_slice);
    coarse_hull.resume(run);
    let coarse_hull = coarse_hull.on_threads(portfolio, solver);
    only_slice(coarse_hull, scale, run.gap)
}

/// With no integers, the hull is its own proof.
fn only_slice(mut image: UpperImage, scale: &Scale, allowed_gap: f64) -> CellResult {
    let end =
        image.abort.take().map_or(Ok(if allowed_gap > 0.0 { Termination::Gap } else { Termination::Complete }), Err);
    let gap = image.shape.facets.iter().map(|facet| facet.plane.gap()).fold(0.0, f64::max);
    let everything = Cell::everything(scale.ideal.len(), gap);
    let open = (end != Ok(Termination::Complete)).then_some(everything).into_iter().collect();
    CellResult { slices: vec![Arc::new(Slice::of(image, scale))], upright: scale.ideal.len() - 1, open, end }
}
