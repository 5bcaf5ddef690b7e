//! A run on two objectives: the choice of a search, and its result.

use std::sync::Arc;

use super::common::{Ends, Findings, Proof, bands, warn_of_blurred_ends, write_front};
use super::walk::{Walked, few_assignments, slice_ends, walk};
use super::{bracket, fill};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::geometry::plane::{Envelope, Ranges};
use crate::instance::Point;
use crate::result::{Front, Piece, Stats, Vertex};
use crate::settings::Algorithm;

/// `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    ranges: &Ranges,
    front: &mut Front,
) -> Result<(), Abort> {
    let findings = search(run, solver, ranges, &mut front.stats);
    write_front(front, findings, run, ranges).map_or(Ok(()), Err)
}

pub(super) fn search(run: &Run<'_>, solver: &mut Solver<'_>, ranges: &Ranges, stats: &mut Stats) -> Findings {
    if let Some(assignments) = few_assignments(run) {
        match walk(run, &assignments, ranges, stats).map_err(|abort| give_way(run, abort)) {
            Ok(walked) => return walk_findings(run, &walked, ranges),
            Err(Err(abort)) => return Findings::without_ends(run, &[], abort),
            Err(Ok(())) => {}
        }
    }
    if matches!(run.settings.algorithm, Algorithm::Auto | Algorithm::Sweep) {
        return bracket::search(run, solver, ranges, stats);
    }
    let (mut proof, nothing) = (Proof::new(run, ranges), Envelope::new([0.0; 2]));
    let abort = proof.find_ends(solver, &nothing).err();
    proof.fill(solver, &nothing, |frame, meter, solver| fill(run, frame, meter, solver, stats));
    let unfinished = || Findings::without_ends(run, &solver.found, abort.unwrap_or(Abort::Stopped));
    proof.into_findings().unwrap_or_else(unfinished)
}

/// Whether a walk's failure lets the search go on, which has more ways to check an answer, and tells why there is no front.
fn give_way(run: &Run<'_>, abort: Abort) -> Result<(), Abort> {
    match abort {
        Abort::Failed(failure) if failure.is_numerical => tracing::info!("the walk gave way: {}", failure.message),
        Abort::Infeasible if run.trust.is_doubtful() => {}
        abort => return Err(abort),
    }
    Ok(())
}

/// A walk has every vertex, so the bands only say which of them are told apart.
fn walk_findings(run: &Run<'_>, walked: &Walked, ranges: &Ranges) -> Findings {
    let around = |points: &[Arc<Point>]| Findings::around(run.instance, run.settings.tolerance, points).tolerances;
    match &walked.ends {
        Some(ends) if walked.abort.is_none() => {
            warn_of_blurred_ends(run, ends, [false; 2]);
            let bands = bands(run, ends, ranges);
            bands.iter().for_each(|band| band.state_resolution(run));
            if bands.len() > 1 {
                let bands: Vec<_> = bands.iter().map(|band| (band.ranges, walked.findings(band.tolerances))).collect();
                return Findings::of_bands(run, ends, &bands);
            }
            walked.findings(bands[0].tolerances)
        }
        Some(ends) => walked.findings(around(ends)),
        None => {
            let mut findings = walked.findings(around(&walked.whole_points()));
            findings.tolerances.range = [0.0; 2];
            findings
        }
    }
}

/// The ideal point and the nadir point, which two objectives have at the ends of their front.
pub(crate) fn ideal_and_nadir(run: &Run<'_>, solver: &mut Solver<'_>, front: &mut Front) -> Result<(), Abort> {
    // A walk needs no bound on an objective, whose last digits would slide a steep end.
    if let Some([assignment]) = few_assignments(run).as_deref() {
        match slice_ends(run, assignment, &mut front.stats) {
            Ok(ends) => {
                warn_of_blurred_ends(run, &ends, [false; 2]);
                write_extremes(run, &ends, true, front);
                return Ok(());
            }
            Err(abort) => give_way(run, abort)?,
        }
    }
    let ends = solver.recalling(|solver| Ends::default().find(run, solver, None))?;
    let confirmed = if solver.is_trusted() { Ok(()) } else { solver.confirm(&ends) };
    write_extremes(run, &ends, confirmed.is_ok(), front);
    confirmed
}

fn write_extremes(run: &Run<'_>, ends: &[Arc<Point>; 2], is_proven: bool, front: &mut Front) {
    for sources in [[0, 1], [1, 0]] {
        let z = (0..2).map(|k| run.instance.values_of(&ends[sources[k]])[k]).collect();
        front.pieces.push(Piece::new(vec![Vertex::new(z, false, front.solutions.len())], is_proven));
        front.solutions.extend(sources.map(|end| ends[end].solution.clone()));
    }
}
