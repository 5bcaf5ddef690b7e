//! Checks a stored result against its model.
//!
//! The search for missing points is a run of an exact method that starts from the result's solutions. If the result is
//! right, each of its programs proves a part of the front, and finds nothing.

use super::choice::has_fine_step;
use super::extreme::hull_for;
use super::nadir::nadir_for;
use super::optimize::optimum_for;
use super::order::optimize_levels;
use super::prepared::Job;
use super::probes::probe;
use super::solve::front_for;
use super::stored::in_terms_of;
use super::unkept::check_slices;
use super::{Backends, nadir};
use crate::analysis::{
    Locator, Resolution, beyond_absolute_gap, contradiction, contradiction_of_arcs, error_in_solutions, feasibility,
    in_excluded_region, malformed, no_front,
};
use crate::engine::{SpotCheck, Threads};
use crate::error::SolveError;
use crate::front::{Content, Front, MissedRow, Piece, Status, StopCause};
use crate::instance::Instance;
use crate::model::{Model, Objective, Sense};
use crate::numerics::ALL_VALUES;
use crate::oracle::Limits;
use crate::oracle::limits::Grace;
use crate::presolve::with_integer_rows_widened;
use crate::settings::{Algorithm, Kind, ObjectiveRange, Record, Settings, Solutions};

/// What [`verify`] found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// Solutions that miss the model's rows, bounds or integrality, or the values stated for them.
    pub infeasible: Vec<String>,
    /// The rows that solutions miss by more than a solver's error. Those within the feasibility tolerance are no fault.
    pub missed_rows: Vec<MissedRow>,
    /// The slices whose fronts were computed again, to check the vertices that keep only their integer values.
    pub recomputed_slices: u64,
    /// Pieces that others dominate, or that contradict them.
    pub inconsistent: Vec<String>,
    /// What the spot checks found that the result denies. They are not run if it has other faults.
    pub missing: Vec<String>,
    /// The mixed-integer programs that looked for missing points.
    pub spot_checks: u64,
    /// The name of the backend that was asked for them, if one was.
    pub backend: Option<String>,
    /// Whether those covered all that the result claims.
    pub is_exhaustive: bool,
    /// Whether a limit ended the checks of the solutions and the pieces themselves, so that nothing is proven.
    pub is_cut_short: bool,
    /// What ended the checks early, if it was not their number.
    pub stop_cause: Option<StopCause>,
}

impl Verification {
    /// Every fault.
    pub fn faults(&self) -> impl Iterator<Item = &String> {
        self.infeasible.iter().chain(&self.inconsistent).chain(&self.missing)
    }
}

/// Checks every solution and every piece, and looks for missing points with at most `spot_checks` programs.
///
/// The tolerance and the ranges are the result's own. Of the settings, only those on how to run count.
pub fn verify<'a>(
    model: &Model,
    result: &Front,
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
    spot_checks: u64,
) -> Result<Verification, SolveError> {
    let limits = Limits::new(settings.time_limit, settings.interrupt.clone());
    let (grace, backends) = (&Grace::new(&limits), &backends.into());
    model.validate()?;
    result.validate()?;
    result.check_is_not_near_optimal()?;
    let result = &*in_terms_of(model, result)?;
    let locator = Locator::new(result).ok_or_else(malformed)?;
    let mut settings = settings.clone();
    settings.tolerance = result.tolerance;
    settings.checkpoint = None;
    settings.shard = None;
    settings.within.clear();
    settings.track.clear();
    (settings.gap, settings.points) = (0.0, None);
    settings.solutions = None;
    settings.feasibility_tolerance = result.feasibility_tolerance;
    settings.validate()?;
    let spans = result.objectives.iter().enumerate().map(|(k, axis)| (k, axis.range.0, axis.range.1));
    let spans = spans.chain(result.shard.iter().flat_map(|part| part.span));
    let spans = spans.filter(|span| span.1.is_finite() || span.2.is_finite());
    settings.ranges =
        spans.map(|(k, lower, upper)| ObjectiveRange::new(&result.objectives[k].name, lower, upper)).collect();
    let threads = Threads::new(settings.thread_count(), usize::MAX);
    let instance = Instance::new(model, result.feasibility_tolerance);
    let verification = threads.install(|| {
        let infeasible = feasibility::faults((model, &instance), result, &locator, grace);
        let has_misses = instance.has_tolerated() || !infeasible.is_empty();
        Verification {
            infeasible,
            missed_rows: if has_misses { feasibility::missed_rows(model, result, grace) } else { Vec::new() },
            inconsistent: match result.content {
                Content::IdealAndNadir => Vec::new(),
                _ => locator.inconsistencies(settings.ranges.is_empty(), grace),
            },
            ..Verification::default()
        }
    });
    let mut verification = verification.map_err(|_| SolveError::Backend("could not start threads".into()))?;
    verification.inconsistent.extend(in_excluded_region(result, result, grace));
    let has_ranges = !settings.ranges.is_empty();
    let denial = |found: &Front, resolutions: &[Resolution]| {
        let is_whole = !has_ranges || (result.is_whole_part() && found.status == Status::Complete);
        if result.content == Content::Front && !result.has_no_front() && (result.has_arcs() || found.has_arcs()) {
            return contradiction_of_arcs(result, found, is_whole);
        }
        contradiction(result, found, is_whole, resolutions, grace)
            .or_else(|| in_excluded_region(result, found, grace))
            .or_else(|| beyond_absolute_gap(result, &to_be_matched(model, result, found), resolutions, grace))
    };
    if grace.has_run_out() {
        return Ok(Verification { is_cut_short: true, stop_cause: Some(limits.cause()), ..verification });
    }
    settings.time_limit = limits.remaining();
    if !verification.infeasible.is_empty() && needs_widened_rows(model, result, &locator, backends, &settings)? {
        verification.infeasible.clear();
    }
    // With no integers, the one slice is the model, and its front shows all that is missing.
    let is_whole_front = result.integers.is_empty()
        && result.content == Content::Front
        && spot_checks > 0
        && (settings.ranges.is_empty() || result.status == Status::Complete);
    // One walk costs less than a few spot checks, which on the kernel would be no second opinion either.
    let is_walked = is_whole_front
        && result.status == Status::Complete
        && result.objectives.len() == 2
        && backends.in_order[0].capabilities().is_kernel
        && model.general_constraints.is_empty()
        && instance.is_linear()
        && instance.problem(0).is_sparse();
    drop(instance);
    if verification.faults().next().is_none() && (result.lacks_solutions() || is_walked) {
        let is_checked = |piece: &Piece| piece.vertices.iter().any(|own| !result.solutions[own.solution].is_whole());
        let pieces = result.pieces.iter().filter(|piece| is_walked || is_checked(piece));
        let checks = check_slices(model, (result, pieces), backends, &settings, &limits)?;
        verification.infeasible = checks.faults;
        verification.recomputed_slices = checks.slices;
        if checks.stop_cause.is_some() {
            return Ok(Verification { is_cut_short: true, stop_cause: checks.stop_cause, ..verification });
        }
        if let Some((again, resolutions)) = checks.last.filter(|_| is_whole_front && verification.infeasible.is_empty())
        {
            verification.missing.extend(denial(&again, &resolutions));
            let backend = Some(again.stats.backend);
            return Ok(Verification { is_exhaustive: !grace.has_run_out(), backend, ..verification });
        }
        settings.time_limit = limits.remaining();
    }
    if verification.faults().next().is_some() || spot_checks == 0 {
        return Ok(verification);
    }
    // The exact search may spend a whole time limit on its first program.
    if let Some(time) = limits.remaining().filter(|_| has_bounds_to_probe(result) && model.quadratic_part().is_none()) {
        let spot_check = SpotCheck::new(Vec::new(), spot_checks.div_ceil(2));
        let settings =
            Settings { time_limit: Some(time / 2), ranges: Vec::new(), algorithm: Algorithm::Auto, ..settings.clone() };
        let found = probe(Job { spot_check: Some(&spot_check), ..Job::new(model, backends, &settings) }, &locator)?;
        verification.missing.extend(denial(&found, &[]));
        verification.spot_checks = found.stats.milp_solves;
        if !verification.missing.is_empty() {
            return Ok(Verification { backend: Some(found.stats.backend), ..verification });
        }
    }
    settings.time_limit = limits.remaining();
    // A search cannot start from solutions that lack their helper variables.
    let known = if model.general_constraints.is_empty() { records_of(result) } else { Vec::new() };
    let spot_check = SpotCheck::new(known, spot_checks.saturating_sub(verification.spot_checks));
    let Some(again) = ask_again(Job { spot_check: Some(&spot_check), ..Job::new(model, backends, &settings) }, result)?
    else {
        return Ok(Verification { is_exhaustive: true, ..verification });
    };
    let mut resolutions = spot_check.resolutions.lock();
    for (k, error) in error_in_solutions(model, result).into_iter().enumerate() {
        resolutions.iter_mut().for_each(|resolution| resolution.slack[k] += error);
    }
    verification.missing.extend(denial(&again, &resolutions));
    verification.spot_checks += again.stats.milp_solves;
    verification.is_exhaustive = again.status != Status::Partial;
    verification.backend = Some(again.stats.backend);
    verification.stop_cause =
        again.stop_cause.filter(|cause| !spot_check.is_spent() || *cause != StopCause::SolverLimit);
    if grace.has_run_out() {
        verification.is_exhaustive = false;
        verification.stop_cause = Some(limits.cause());
    }
    Ok(verification)
}

fn has_bounds_to_probe(result: &Front) -> bool {
    result.content == Content::Front
        && result.status == Status::Partial
        && result.objectives.len() > 2
        && !result.pieces.is_empty()
        && (result.absolute_gap.is_some() || !result.excluded.is_empty())
}

/// The pieces of `found` to which the result's gap applies. Within a range, those are only the nondominated ones: what
/// matches another may lie outside it. But a shard of a mixed front in space gives such pieces too.
fn to_be_matched(model: &Model, result: &Front, found: &Front) -> Front {
    let span = result.shard.as_ref().and_then(|part| part.span);
    let has_ranges = result.objectives.iter().any(|axis| axis.range != ALL_VALUES);
    let is_mixed_in_space = result.objectives.len() > 2 && model.continuous_objective().is_some();
    let matches_all = !has_ranges && (span.is_none() || is_mixed_in_space);
    let is_in_span = |piece: &Piece| {
        let sum = |k: usize| piece.vertices.iter().map(|vertex| vertex.z[k]).sum::<f64>();
        span.is_none_or(|(k, low, high)| (low..=high).contains(&(sum(k) / piece.vertices.len() as f64)))
    };
    let pieces = found.pieces.iter().filter(|piece| (piece.proven || matches_all) && is_in_span(piece));
    result.with_pieces(pieces.cloned().collect())
}

/// Whether the solutions miss only rows of integers, within the tolerance, and the model has no exact solution.
fn needs_widened_rows(
    model: &Model,
    result: &Front,
    locator: &Locator<'_>,
    backends: &Backends<'_>,
    settings: &Settings,
) -> Result<bool, SolveError> {
    let widened = with_integer_rows_widened(model, result.feasibility_tolerance);
    if widened.is_none_or(|widened| {
        let instance = Instance::new(&widened, result.feasibility_tolerance);
        !feasibility::faults((&widened, &instance), result, locator, &Grace::new(&Limits::default())).is_empty()
    }) {
        return Ok(false);
    }
    let mut any_solution = model.clone();
    any_solution.objectives = ["a", "b"].map(|name| Objective::new(name, Sense::Min, Vec::new())).into();
    let settings = Settings { ranges: Vec::new(), algorithm: Algorithm::Auto, ..settings.clone() };
    let found = nadir(&any_solution, backends.clone(), &settings)?;
    let is_integer_row = |name: &String| {
        let mut rows = model.constraints.iter().filter(|row| row.name == *name);
        rows.any(|row| row.terms.iter().all(|term| model.variables[term.0].integer))
    };
    Ok(found.missed_rows.iter().any(|missed| is_integer_row(&missed.row)))
}

/// Its solutions, as the method that tests it would have recorded them.
fn records_of(result: &Front) -> Vec<Record> {
    let is_discrete = result.pieces.iter().all(|piece| piece.vertices.len() == 1);
    let kinds: &[Kind] = match result.content {
        Content::ExtremePoints(_) => &[Kind::Vertex],
        Content::Front if result.objectives.len() == 2 && is_discrete => &[Kind::Edges, Kind::Corner],
        Content::Front if result.objectives.len() == 2 => &[Kind::Edges],
        Content::Front if is_discrete => &[Kind::Corner, Kind::Slice],
        Content::Front => &[Kind::Slice],
        _ => &[],
    };
    let records = kinds.iter().flat_map(|&kind| {
        result.pieces.iter().map(move |piece| {
            let ends = [0, piece.vertices.len() - 1].into_iter().take(if kind == Kind::Edges { 2 } else { 1 });
            let solutions = ends.map(|end| result.solutions[piece.vertices[end].solution].clone()).collect();
            Record { kind, words: Vec::new(), solutions }
        })
    });
    records.collect()
}

/// `None` for a shard that lies outside the ranges.
fn ask_again(job: Job<'_>, result: &Front) -> Result<Option<Front>, SolveError> {
    let mut settings = job.settings.clone();
    if result.shard.is_some() && crate::settings::allowed_values(&result.objectives, &settings.ranges).is_err() {
        return Ok(None);
    }
    let is_plane = result.objectives.len() == 2 && result.content == Content::Front;
    let is_linear = job.model.quadratic_part().is_none();
    let has_segments = is_plane && is_linear && !has_fine_step(job.model);
    settings.algorithm = if has_segments { Algorithm::SegmentTest } else { Algorithm::Auto };
    match &result.content {
        Content::Front => settings.solutions = Some(Solutions::None),
        Content::ExtremePoints(hull) => settings.epsilon = Some(hull.epsilon),
        _ => {}
    }
    let job = Job { settings: &settings, ..job };
    match &result.content {
        Content::Front => front_for(job),
        Content::IdealAndNadir => nadir_for(job),
        Content::Optimum(optimum) => optimum_for(job, &optimum.weights),
        Content::Lexicographic(levels) => optimize_levels(job, levels),
        Content::ExtremePoints(_) => hull_for(job),
        Content::Alternatives(_) | Content::DistinctPlans(_) => Err(no_front()),
    }
    .map(Some)
}
