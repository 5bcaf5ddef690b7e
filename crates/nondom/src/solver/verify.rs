//! Checks a result against its model.

use std::time::Duration;

use nondom_builtin::Builtin;
use nondom_core::{Algorithm, Backend, Front, Model, StopCause, Verification};

use super::Solver;
use super::fallback::on_first_that_works;
use crate::error::Result;

/// What [`Solver::verify`] gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VerifyOutcome {
    /// The faults, and how far the search for missing points went.
    pub verification: Verification,
    /// The name of the backend that ran the spot checks.
    pub backend: &'static str,
    /// Whether that is another solver than the one that made the result.
    pub is_independent: bool,
}

impl Solver {
    /// Checks every solution and every piece, and looks for missing points with at most `spot_checks` MILPs.
    ///
    /// Unless a backend is named, it takes the strongest that did not make the result, if there is one.
    /// With `u64::MAX` it goes on until it has proven that none is missing. The tolerance and the ranges are the
    /// result's own, no checkpoint is used, and each backend that is tried gets the whole time limit.
    pub fn verify(&self, model: &Model, front: &Front, spot_checks: u64) -> Result<VerifyOutcome> {
        let attempt = |backend: &dyn Backend| {
            let settings = self.settings_for(backend, Duration::ZERO);
            let verification = nondom_core::verify(model, front, backend, &settings, spot_checks)?;
            Ok(VerifyOutcome {
                verification,
                backend: backend.name(),
                is_independent: !has_made(front, backend.name()),
            })
        };
        let outcome = match self.fixed_backend()? {
            Some(backend) => attempt(backend.as_ref()),
            // No program will be solved, so no solver needs to start.
            None if spot_checks == 0 => attempt(&Builtin),
            None => {
                // The builtin backend follows these, so a solver that made the result is needed only if that did too.
                let may_repeat = has_made(front, Builtin.name()) || model.quadratic_part().is_some();
                let repeats = self.stronger_backends().filter(|backend| has_made(front, backend.name()));
                let others = self.stronger_backends().filter(|backend| !has_made(front, backend.name()));
                on_first_that_works(
                    model,
                    others.chain(may_repeat.then_some(repeats).into_iter().flatten()),
                    attempt,
                    early_failure,
                )
            }
        };
        Ok(outcome?)
    }
}

/// Whether a result rests on a backend's answers. The methods that run on the builtin solver alone name the backend that
/// stood by, and Gurobi has two backends.
fn has_made(front: &Front, backend: &str) -> bool {
    let solver = |name: &str| name.strip_suffix("py").unwrap_or(name).to_owned();
    let method = |algorithm: Algorithm| front.stats.algorithm == algorithm.name();
    match backend == Builtin.name() {
        true => front.stats.backend == backend || front.stats.algorithm.contains(Algorithm::Sweep.name()),
        false => {
            solver(&front.stats.backend) == solver(backend)
                && ![Algorithm::Sweep, Algorithm::Diagram, Algorithm::Packing].into_iter().any(method)
        }
    }
}

/// A failure before the first spot check is worth another backend.
fn early_failure(outcome: &VerifyOutcome) -> Option<String> {
    match &outcome.verification.stop_cause {
        Some(StopCause::Failed(cause)) if outcome.verification.spot_checks == 0 => Some(cause.clone()),
        _ => None,
    }
}
