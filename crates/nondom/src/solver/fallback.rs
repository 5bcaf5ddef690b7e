//! Passes the work from a backend that fails at once, as at a licence's size limit, to the next.

use std::sync::Arc;

use nondom_builtin::Builtin;
use nondom_core::oracle::Quadratics;
use nondom_core::{Backend, Model, SolveError};

use super::NOTE;

/// Tries each of the `stronger` backends that takes the model, and then the builtin one.
///
/// `early_failure` gives the cause if a run began, but failed before it had achieved anything.
pub(super) fn on_first_that_works<T>(
    model: &Model,
    stronger: impl Iterator<Item = Arc<dyn Backend>>,
    attempt: impl Fn(&dyn Backend) -> Result<T, SolveError>,
    early_failure: impl Fn(&T) -> Option<String>,
) -> Result<T, SolveError> {
    let needed = Quadratics::needed_for(model);
    let mut last_failure = None;
    for backend in stronger {
        if backend.capabilities().quadratics < needed {
            tracing::info!(target: NOTE, "going on without {}: it cannot take the model's quadratic terms", backend.name());
            continue;
        }
        let result = attempt(backend.as_ref());
        let failure = match &result {
            Ok(outcome) => early_failure(outcome),
            Err(SolveError::Backend(cause)) => Some(cause.clone()),
            Err(_) => None,
        };
        let Some(cause) = failure else { return result };
        tracing::warn!(
            "going on with the next backend, because {} failed: {cause}; name a backend to skip it",
            backend.name()
        );
        last_failure = Some(cause);
    }
    match last_failure {
        // The builtin backend would refuse a quadratic model, and that would hide the real cause.
        Some(cause) if needed != Quadratics::None => Err(SolveError::Backend(cause)),
        _ => attempt(&Builtin),
    }
}
