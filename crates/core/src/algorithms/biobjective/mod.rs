//! The methods for two objectives. Each fills in what lies between the two ends of the front.
//!
//! Both objectives are minimised, as *x* and *y*. CONTRIBUTING.md has a glossary.

mod bracket;
pub(super) mod common;
mod epsilon_tabu;
mod front;
mod padme;
mod points;
mod segment_test;
mod sweep;
mod triangle;
mod walk;

use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::result::Stats;
use crate::settings::Algorithm;
use common::{Findings, Incumbent, ProgressMeter};
pub(crate) use front::{ideal_and_nadir, whole_front};
use padme::Variant;
pub(crate) use points::spread_points;

/// Runs a method on a backend on the holes of a frame.
fn fill(
    run: &Run<'_>,
    frame: Findings,
    meter: &ProgressMeter<'_>,
    solver: &mut Solver<'_>,
    stats: &mut Stats,
) -> Findings {
    let algorithm = run.settings.algorithm;
    let findings = Incumbent::improve(run, frame, meter, solver, |incumbent, solver, spans| match algorithm {
        Algorithm::Padme => padme::padme(incumbent, solver, spans, Variant::IdealCheck),
        Algorithm::PadmeAll => padme::padme(incumbent, solver, spans, Variant::Inequalities(None)),
        Algorithm::PadmeSome => padme::padme(incumbent, solver, spans, Variant::Inequalities(Some(run.settings.eta))),
        Algorithm::Triangle => triangle::triangle(incumbent, solver, spans),
        Algorithm::EpsilonTabu => epsilon_tabu::epsilon_tabu(incumbent, solver, spans),
        _ => segment_test::segment_test(incumbent, solver, spans, None, stats),
    });
    if algorithm.is_exact() || findings.abort.is_some() { findings } else { findings.unconfirmed(Abort::Inexact) }
}
