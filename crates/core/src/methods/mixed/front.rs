//! The stages of the polytope method: the ranges, a coarse hull of the whole front, and then the cells.

use std::sync::Arc;
use std::time::Duration;

use super::cell::Cell;
use super::output;
use super::search::{CellResult, CellSearch};
use super::slices::Slice;
use crate::engine::solver::{LastFound, Solver};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::methods::benson::{Accuracy, Benson, ModelSums, Scale, UpperImage};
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
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<Termination, Abort> {
    let last_found = LastFound::default();
    let find_scale = |solver: &mut Solver<'_>| {
        ModelSums::scale(portfolio, solver).inspect_err(|abort| last_found.keep(solver, abort, ranges))
    };
    let mut scale =
        run_programs(portfolio, solver, find_scale).inspect_err(|_| last_found.write(run.instance, front))?;
    tracing::info!("found the ideal point");
    let is_narrow = |k: usize| ranges[k].1 - scale.ideal[k] < NARROW_RANGE * scale.range[k];
    if !run.has_caps && run.settings.shard.is_none() && (0..ranges.len()).any(is_narrow) {
        return Err(Abort::NeedsCaps);
    }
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
    if is_one_slice {
        only_slice(coarse_hull, scale, run.gap)
    } else {
        all_slices(run, portfolio, solver, scale, coarse_hull, ranges)
    }
}

/// Tells the caller of an objective whose values are far smaller in places than its range. Returns whether there is one.
fn ask_for_bands(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) -> bool {
    let uncut = (0..ranges.len()).filter(|k| !run.bands.given.contains(k) && scale.step(run, *k).is_none());
    let mut levels = uncut.map(|k| (k, run.instance.levels(k, &scale.ends(k), ALL_VALUES)));
    let Some((k, _)) = levels.find(|(_, levels)| levels.len() > 1) else { return false };
    let levels = run.instance.levels(k, &scale.farthest_ends(k), ALL_VALUES);
    let within = levels.iter().map(|level| (level.range.0.max(ranges[k].0), level.range.1.min(ranges[k].1)));
    let stated = within.filter(|range| range.0 <= range.1).map(|range| run.instance.objectives[k].stated_range(range));
    run.bands.wanted.set((k, stated.collect())).is_ok()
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

fn all_slices(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    scale: &Scale,
    coarse_hull: UpperImage,
    ranges: &[(f64, f64)],
) -> CellResult {
    let search =
        CellSearch::new(run, scale, coarse_hull.shape.facets.into_iter().map(|facet| facet.plane).collect(), ranges);
    coarse_hull.abort.into_iter().for_each(|abort| search.end(abort));
    // After a stop, each of these still gives its own point.
    let recalled = run.journal.recall(Kind::Slice, run.instance).flat_map(|(_, points)| points);
    let grace = Grace::new(run.limits);
    let mut on_kernel = portfolio.is_on_kernel.then(|| Solver::new(&run.on_kernel()).ok()).flatten();
    let asked = coarse_hull.points.into_iter().filter(|point| search.asks_for(point));
    for point in recalled.chain(asked).take_while(|_| !grace.is_over()) {
        let added = match &mut on_kernel {
            Some(kernel) => search.add_slice(kernel, &point),
            None => search.add_slice(solver, &point),
        };
        added.unwrap_or_else(|abort| search.end(abort));
    }
    run_programs(portfolio, solver, |solver| search.advance(solver)).unwrap_or_else(|abort| search.end(abort));
    search.finish()
}
