//! The stages of the polytope method, in turns: the ranges, a coarse hull of the whole front, and then the cells.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::cell::Cell;
use super::resolution::{check_ranges, is_in_doubt, is_left_to_bands, state_resolution};
use super::search::{CellResult, CellSearch};
use super::slices::{Slice, key};
use super::{linear, output};
use crate::engine::solver::{LastFound, Solver};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::instance::Point;
use crate::methods::benson::{Accuracy, Benson, ModelSums, Scale};
use crate::methods::cones::ConeSearch;
use crate::numerics::has_finite_end;
use crate::portfolio::{Method, Portfolio, Programs, schedule};
use crate::settings::Kind;

/// The error of the hull that gives the first slices, and the bounds that say which cell has the largest gap.
const COARSE_ERROR: f64 = 0.01;

/// `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    (portfolio, cones): (&Portfolio, Option<&ConeSearch<'_>>),
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<Termination, Abort> {
    if run.instance.integers.is_empty() {
        return linear::whole_front(run, portfolio, solver, ranges, front);
    }
    let (mut scale, last_found) = (OnceLock::<Scale>::new(), LastFound::default());
    let (mut result, seeds) = loop {
        // What covers a missing point may be outside a range, so with one the search is exact.
        let is_exact = has_finite_end(ranges) || scale.get().is_some_and(Scale::is_widened);
        let own_run = &Run { gap: if is_exact { 0.0 } else { run.gap }, ..*run };
        let (hull, cells) = (OnceLock::new(), OnceLock::new());
        let stages = Stages { run: own_run, portfolio, ranges, last_found: &last_found, scale: &scale, hull, cells };
        let end = schedule(portfolio, solver, |method| match method {
            Method::Programs => Some(Programs::of(|solver| stages.advance(solver))),
            _ => cones?.subsolver(method),
        });
        let end = cones.map_or(end.clone(), |cones| cones.end_of_others(end));
        if end.is_ok() && stages.hull.get().is_none() {
            return Ok(Termination::Complete);
        }
        let (result, seeds) = stages.finish(end);
        let points = result.slices.iter().flat_map(|slice| &slice.points);
        if !is_in_doubt(run, &result) || !scale.get_mut().is_some_and(|scale| scale.widen_for(points)) {
            break (result, seeds);
        }
    };
    let is_unfinished = matches!(result.end, Err(Abort::Stopped | Abort::Failed(_)));
    let cones = cones.filter(|_| is_unfinished);
    let others: Vec<Arc<Point>> = cones.iter().flat_map(|cones| cones.slices()).flatten().chain(seeds).collect();
    let scale = match scale.into_inner().filter(|_| is_unfinished || result.end.is_ok()) {
        Some(scale) => scale,
        None if is_unfinished && !others.is_empty() => Scale::spanning(run, &others),
        None => {
            last_found.write(run.instance, front);
            return result.end;
        }
    };
    state_resolution(run, &scale, ranges);
    if is_unfinished {
        add_points(&mut result.slices, others, &scale);
    }
    tracing::info!(slices = result.slices.len(), "carving the faces");
    let given = cones.map_or(ranges, ConeSearch::given);
    let end = output::write(run, &scale, result, given, front);
    if given != ranges {
        front.forget_proofs();
    }
    // A gap is a share of the true ranges.
    front.gap = front.gap.map(|gap| if scale.is_widened() { 1.0 } else { gap });
    if let Some(gap) = front.gap.filter(|&gap| gap < 1.0 && ranges.len() > 2) {
        let ranges = scale.range.iter().zip(&run.instance.objectives);
        front.absolute_gap = Some(ranges.map(|(range, objective)| gap * range * objective.factor.abs()).collect());
    }
    end
}

struct Stages<'a> {
    run: &'a Run<'a>,
    portfolio: &'a Portfolio,
    ranges: &'a [(f64, f64)],
    last_found: &'a LastFound,
    scale: &'a OnceLock<Scale>,
    hull: OnceLock<Benson<'a>>,
    cells: OnceLock<CellSearch<'a>>,
}

impl<'a> Stages<'a> {
    /// It ends with no hull where the front must be solved in bands.
    fn advance(&self, solver: &mut Solver<'_>) -> Result<(), Abort> {
        let Self { run, portfolio, ranges, .. } = *self;
        if let Some(cells) = self.cells.get() {
            return cells.advance(solver);
        }
        let scale = match self.scale.get() {
            Some(scale) => scale,
            None => {
                let scale = ModelSums::scale(portfolio, solver)
                    .inspect_err(|abort| self.last_found.keep(solver, abort, ranges))?;
                check_ranges(run, &scale, ranges)?;
                self.scale.get_or_init(|| scale)
            }
        };
        if self.hull.get().is_none() && is_left_to_bands(run, scale, ranges) {
            return Ok(());
        }
        let hull = self.hull.get_or_init(|| self.coarse_hull(scale));
        hull.advance(portfolio, solver)?;
        let begin = || {
            let image = hull.image();
            let recalled = run.journal.recall(Kind::Slice, run.instance).flat_map(|(_, points)| points).collect();
            let supports = image.shape.facets.into_iter().map(|facet| facet.plane).collect();
            CellSearch::new(run, scale, supports, ranges).seeded(recalled, image.points)
        };
        self.cells.get_or_init(begin).advance(solver)
    }

    fn coarse_hull(&self, scale: &'a Scale) -> Benson<'a> {
        let count = self.ranges.len();
        // The facets of a hull grow fast with its dimension, and this one must stay cheap.
        let error = COARSE_ERROR * (count as f64 - 2.0).max(1.0).powi(2);
        let accuracy = Accuracy { error, only_vertices: false, follows_values: false, coarse_first: true };
        let mut hull = Benson::new(scale, accuracy, self.run.limits, &scale.corners, &vec![0.0; count]);
        hull.resume(self.run);
        hull
    }

    /// Also returns the solutions whose slices have not been traced.
    fn finish(self, end: Result<(), Abort>) -> (CellResult, Vec<Arc<Point>>) {
        if let Some(cells) = self.cells.into_inner() {
            end.unwrap_or_else(|abort| cells.end(abort));
            return cells.finish();
        }
        let count = self.ranges.len();
        let recalled = self.run.journal.recall(Kind::Slice, self.run.instance).flat_map(|(_, points)| points);
        let seeds = self.hull.get().into_iter().flat_map(|hull| hull.image().points).chain(recalled).collect();
        let (open, end) = (vec![Cell::everything(count, 1.0)], Err(end.err().unwrap_or(Abort::Stopped)));
        (CellResult { slices: Vec::new(), upright: count - 1, open, end }, seeds)
    }
}

/// Each point joins the image of its slice.
fn add_points(slices: &mut Vec<Arc<Slice>>, points: Vec<Arc<Point>>, scale: &Scale) {
    let mut places: HashMap<Vec<u64>, usize> = slices.iter().map(|slice| key(slice.assignment())).zip(0..).collect();
    let mut more: Vec<Vec<Arc<Point>>> = vec![Vec::new(); slices.len()];
    for point in points {
        let place = *places.entry(key(&point.assignment)).or_insert(more.len());
        more.resize_with(more.len().max(place + 1), Vec::new);
        if slices.get(place).is_none_or(|slice| slice.image.lead_of(&scale.of(&point.z)) > scale.gain) {
            more[place].push(point);
        }
    }
    for (place, points) in more.into_iter().enumerate().filter(|(_, points)| !points.is_empty()) {
        match slices.get_mut(place) {
            Some(slice) => *slice = Arc::new(Slice::of_points(&[&slice.points[..], &points].concat(), scale)),
            None => slices.push(Arc::new(Slice::of_points(&points, scale))),
        }
    }
}
