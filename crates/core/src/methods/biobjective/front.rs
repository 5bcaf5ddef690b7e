//! A run on two objectives: the choice of a search, and its result.

use std::sync::Arc;

use super::PlaneSearch;
use super::walk::{Walked, few_assignments, slice_ends, walk};
use crate::bounds::plane::{BandBounds, Ends, bands, warn_of_blurred_ends, write_front};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run, Termination};
use crate::front::{Front, KeptBasis};
use crate::geometry::plane::Ranges;
use crate::instance::Point;
use crate::methods::enumeration;
use crate::numerics::ALL_VALUES;
use crate::portfolio::{Method, Portfolio, Search, passes_to_the_next, schedule};

type Ended = (BandBounds, Result<Termination, Abort>);

/// `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &Ranges,
    front: &mut Front,
) -> Result<Termination, Abort> {
    match walked(portfolio, solver, ranges, &mut front.bases)? {
        Some(ended) => write_front(front, ended, run, ranges),
        None => {
            enumeration::beside((plane_search(run, portfolio, solver, ranges)?, None), portfolio, solver, ranges, front)
        }
    }
}

/// The same by the walk alone, with no ranges. `None` if that does not fit the model, or gives way.
pub(crate) fn walked_front(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    front: &mut Front,
) -> Option<Result<Termination, Abort>> {
    let ranges = &[ALL_VALUES; 2];
    let ended = walked(portfolio, solver, ranges, &mut front.bases).transpose()?;
    Some(ended.and_then(|ended| write_front(front, ended, &solver.run, ranges)))
}

/// The same as bound sets.
pub(super) fn search(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &Ranges,
    bases: &mut Vec<KeptBasis>,
) -> Result<Ended, Abort> {
    if let Some(ended) = walked(portfolio, solver, ranges, bases)? {
        return Ok(ended);
    }
    let search = plane_search(run, portfolio, solver, ranges)?;
    let end = schedule(portfolio, solver, |method| search.subsolver(method));
    Ok(search.finish(end))
}

fn plane_search<'a>(
    run: &'a Run<'a>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &Ranges,
) -> Result<PlaneSearch<'a>, Abort> {
    if portfolio.has(Method::Sweep) && !run.is_on_kernel() {
        solver.check_backend()?;
    }
    Ok(PlaneSearch::new(run, portfolio, ranges))
}

/// `None` if the walk does not fit the model, or gives way.
fn walked(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &Ranges,
    bases: &mut Vec<KeptBasis>,
) -> Result<Option<Ended>, Abort> {
    let run = &solver.run.clone();
    let Some(assignments) = portfolio.has(Method::Walk).then(|| few_assignments(run)).flatten() else {
        return Ok(None);
    };
    match walk(portfolio, solver, &assignments, ranges) {
        Ok(mut walked) => {
            *bases = std::mem::take(&mut walked.bases);
            let end = if walked.is_whole { Ok(Termination::Complete) } else { Err(Abort::Stopped) };
            Ok(Some((walk_bounds(run, &walked, ranges), end)))
        }
        Err(abort) if passes_to_the_next(run, &abort) => Ok(None),
        Err(abort) => Err(abort),
    }
}

/// A walk has every vertex, so the bands only say which of them are told apart.
fn walk_bounds(run: &Run<'_>, walked: &Walked, ranges: &Ranges) -> BandBounds {
    match &walked.ends {
        Some(ends) if walked.is_whole => {
            warn_of_blurred_ends(run, ends, [false; 2]);
            let bands = bands(run, ends, ranges);
            bands.iter().for_each(|band| band.state_resolution(run));
            if bands.len() > 1 {
                let bands: Vec<_> =
                    bands.iter().map(|band| (band.ranges, walked.band_bounds(band.tolerances))).collect();
                return BandBounds::of_bands(run, ends, &bands);
            }
            walked.band_bounds(bands[0].tolerances)
        }
        Some(ends) => walked.band_bounds(run.tolerances_around(ends)),
        None => {
            let mut band_bounds = walked.band_bounds(run.tolerances_around(&walked.whole_points()));
            band_bounds.tolerances.range = [0.0; 2];
            band_bounds
        }
    }
}

/// The ideal point and the nadir point, which two objectives have at the ends of their front.
pub(crate) fn ideal_and_nadir(solver: &mut Solver<'_>, front: &mut Front) -> Result<(), Abort> {
    let run = &solver.run.clone();
    // A walk needs no bound on an objective, whose last digits would slide a steep end.
    if let Some([assignment]) = few_assignments(run).as_deref() {
        match slice_ends(run, assignment) {
            Ok(ends) => {
                warn_of_blurred_ends(run, &ends, [false; 2]);
                write_extremes(run, &ends, true, front);
                return Ok(());
            }
            Err(abort) if passes_to_the_next(run, &abort) => {}
            Err(abort) => return Err(abort),
        }
    }
    let ends = solver.recalling(|solver| Ends::default().find(solver, None))?;
    let confirmed = if solver.is_trusted() { Ok(()) } else { solver.confirm(&ends) };
    write_extremes(run, &ends, confirmed.is_ok(), front);
    confirmed
}

fn write_extremes(run: &Run<'_>, [left, right]: &[Arc<Point>; 2], is_proven: bool, front: &mut Front) {
    front.push_extreme(run.instance, &[left, right], is_proven);
    front.push_extreme(run.instance, &[right, left], is_proven);
}
