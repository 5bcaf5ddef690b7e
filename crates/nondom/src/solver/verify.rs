//! Checks a result against its model.

use nondom_core::{Algorithm, Backend, Backends, Builtin, Front, Model, Verification};

use super::Solver;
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
    /// result's own, and no checkpoint is used.
    pub fn verify(&self, model: &Model, front: &Front, spot_checks: u64) -> Result<VerifyOutcome> {
        let (named, mut candidates) = (self.named_backend()?, self.candidate_backends());
        // The builtin backend follows these, so a solver that made the result is needed only if that did too.
        let may_repeat = has_made(front, Builtin.name()) || model.quadratic_part().is_some();
        candidates.retain(|own| {
            spot_checks > 0 && !own.capabilities().is_kernel && (may_repeat || !has_made(front, own.name()))
        });
        candidates.sort_by_key(|own| has_made(front, own.name()));
        let backends = match &named {
            Some(backend) => Backends::from(backend.as_ref()),
            None => Backends::first_of(candidates.iter().map(AsRef::as_ref)),
        };
        let verification = nondom_core::verify(model, front, backends, &self.settings, spot_checks)?;
        let mut names = candidates.iter().map(|own| own.name());
        let chosen = names.find(|&name| verification.backend.as_deref() == Some(name));
        let backend = named.map(|own| own.name()).or(chosen).unwrap_or(Builtin.name());
        Ok(VerifyOutcome { verification, backend, is_independent: !has_made(front, backend) })
    }
}

/// Whether a result rests on a backend's answers. The methods that run on the builtin solver alone name the backend that
/// stood by, and Gurobi has two backends.
fn has_made(front: &Front, backend: &str) -> bool {
    let solver = |name: &str| name.strip_suffix("py").unwrap_or(name).to_owned();
    let methods: Vec<Algorithm> = front.stats.algorithm.split('+').filter_map(|name| name.parse().ok()).collect();
    match backend == Builtin.name() {
        true => front.stats.backend == backend || methods.contains(&Algorithm::Sweep),
        false => {
            let stood_by = matches!(methods[..], [Algorithm::Sweep | Algorithm::Diagram | Algorithm::Packing]);
            solver(&front.stats.backend) == solver(backend) && !stood_by
        }
    }
}
