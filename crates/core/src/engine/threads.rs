//! Spreads work over threads.

use rayon::prelude::*;

use super::{Abort, Run};
use crate::oracle::OracleError;
use crate::oracle::limits::Interrupt;

/// More threads would mostly solve programs that another is about to make needless.
const MOST_THREADS: usize = 32;

/// Runs `own` here, and `help` on as many other threads as the settings and the backend allow.
/// Returns what those gave that could load a solver.
pub(crate) fn with_helpers<T: Send>(
    run: &Run<'_>,
    own: impl FnOnce(),
    help: impl Fn() -> Result<T, OracleError> + Sync,
) -> Vec<T> {
    let threads = if run.backend.capabilities().concurrent { run.settings.thread_count().min(MOST_THREADS) } else { 1 };
    let has_finished = Interrupt::default();
    // A helper may be in a queue for the very licence that this thread holds.
    let wait = run.limits.until(&has_finished);
    let help = || match run.backend.reserve(&wait).and_then(|_reservation| help()) {
        Ok(work) => Some(work),
        Err(OracleError::Stopped) => None,
        Err(error) => {
            run.trust.note_idle_thread(&error);
            None
        }
    };
    std::thread::scope(|scope| {
        let helpers: Vec<_> =
            (1..threads).map_while(|_| std::thread::Builder::new().spawn_scoped(scope, help).ok()).collect();
        let dismissal = RaisedOnDrop(&has_finished);
        own();
        drop(dismissal);
        helpers
            .into_iter()
            .filter_map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

/// So that even a panic leaves no helper waiting.
struct RaisedOnDrop<'a>(&'a Interrupt);

impl Drop for RaisedOnDrop<'_> {
    fn drop(&mut self) {
        self.0.raise();
    }
}

/// Maps small items in order, on several threads if there are enough to be worth starting them.
pub(crate) fn map_many<T: Sync, U: Send>(run: &Run<'_>, items: &[T], map: impl Fn(&T) -> U + Sync) -> Vec<U> {
    const ITEMS_FOR_A_THREAD: usize = 1000;
    let threads = run.settings.thread_count().min(items.len() / ITEMS_FOR_A_THREAD);
    match (threads > 1).then(|| pool(threads)) {
        Some(Ok(pool)) => pool.install(|| items.par_iter().map(&map).collect()),
        _ => items.iter().map(map).collect(),
    }
}

/// For work that needs no solver.
pub(crate) fn pool(threads: usize) -> Result<rayon::ThreadPool, Abort> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .map_err(|error| Abort::failed(format!("could not start threads: {error}")))
}
