//! The stages of the polytope method: the ranges, a coarse hull of the whole front, and then the cells.

use super::resolution::search_at_a_fitting_scale;
use super::search::{CellResult, CellSearch};
use super::{linear, output};
use crate::engine::solver::{LastFound, Solver};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::methods::benson::{Accuracy, Benson, ModelSums, Scale, UpperImage};
use crate::numerics::has_finite_end;
use crate::oracle::limits::Grace;
use crate::portfolio::{Portfolio, run_programs};
use crate::settings::Kind;

/// The error of the hull that gives the first slices, and the bounds that say which cell has the largest gap.
const COARSE_ERROR: f64 = 0.01;

/// `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<Termination, Abort> {
    if run.instance.integers.is_empty() {
        return linear::whole_front(run, portfolio, solver, ranges, front);
    }
    let last_found = LastFound::default();
    let find_scale = |solver: &mut Solver<'_>| {
        ModelSums::scale(portfolio, solver).inspect_err(|abort| last_found.keep(solver, abort, ranges))
    };
    let mut scale =
        run_programs(portfolio, solver, find_scale).inspect_err(|_| last_found.write(run.instance, front))?;
    let result =
        search_at_a_fitting_scale(run, &mut scale, ranges, |scale| search(run, portfolio, solver, scale, ranges));
    let Some(result) = result? else { return Ok(Termination::Complete) };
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
    // The facets of a hull grow fast with its dimension, and the coarse one must stay cheap.
    let error = COARSE_ERROR * (ranges.len() as f64 - 2.0).max(1.0).powi(2);
    let accuracy = Accuracy { error, only_vertices: false, follows_values: false, coarse_first: true };
    let mut coarse_hull = Benson::new(scale, accuracy, run.limits, &scale.corners, &vec![0.0; ranges.len()]);
    coarse_hull.resume(run);
    let coarse_hull = coarse_hull.on_threads(portfolio, solver);
    all_slices(run, portfolio, solver, scale, coarse_hull, ranges)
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
