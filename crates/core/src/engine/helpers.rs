//! Threads that each hold a solver. They are no part of the pool, because one may wait for a licence.

use super::Run;
use crate::oracle::OracleError;
use crate::oracle::limits::Interrupt;

/// More threads would mostly solve programs that another is about to make needless.
const MOST_THREADS: usize = 32;

/// Runs `own` here, and `help` on as many other threads as the run and the backend allow.
pub(crate) fn with_helpers(run: &Run<'_>, own: impl FnOnce(), help: impl Fn() -> Result<(), OracleError> + Sync) {
    let available = run.threads.available(run.is_on_kernel());
    let threads = if run.backend.capabilities().concurrent { available.min(MOST_THREADS) } else { 1 };
    let has_finished = Interrupt::default();
    // A helper may be in a queue for the very licence that this thread holds.
    let wait = run.limits.until(&has_finished);
    let help = || match run.backend.reserve(&wait).and_then(|_reservation| help()) {
        Ok(()) | Err(OracleError::Stopped) => {}
        Err(error) => run.trust.note_idle_thread(&error),
    };
    std::thread::scope(|scope| {
        // If the system has no more threads, those so far do the work.
        _ = (1..threads).try_for_each(|_| std::thread::Builder::new().spawn_scoped(scope, help).map(drop));
        let _dismissal = RaisedOnDrop(&has_finished);
        own();
    });
}

/// So that even a panic leaves no thread waiting.
pub(crate) struct RaisedOnDrop<'a>(pub &'a Interrupt);

impl Drop for RaisedOnDrop<'_> {
    fn drop(&mut self) {
        self.0.raise();
    }
}
