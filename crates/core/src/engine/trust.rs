//! How far a run believes its backend.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::instance::Conditioning;
use crate::oracle::OracleError;

#[derive(Default)]
pub(crate) struct Trust {
    pub conditioning: Conditioning,
    corrections: AtomicU64,
    has_idle_thread: AtomicBool,
    has_asked_backend: AtomicBool,
    lack_of_precision: OnceLock<String>,
}

impl Trust {
    pub fn new(conditioning: Conditioning) -> Self {
        Self { conditioning, ..Self::default() }
    }

    /// Whether every answer needs a second opinion: the numbers are doubtful, or the backend has been wrong already.
    pub fn is_doubtful(&self) -> bool {
        self.conditioning != Conditioning::Tame || self.corrections() > 0
    }

    /// Records that an answer was wrong, and has been replaced.
    pub fn correct(&self, backend: &str, cause: &str) {
        tracing::debug!("replaced an answer of {backend}: {cause}");
        self.corrections.fetch_add(1, Ordering::Relaxed);
    }

    /// Says, once, that the backend does not serve every thread, as with a licence for one seat.
    pub fn note_idle_thread(&self, cause: &OracleError) {
        if !self.has_idle_thread.swap(true, Ordering::Relaxed) {
            tracing::warn!(
                "a thread has no solver, so the others do its work: {cause}; ask for fewer threads to avoid the wait"
            );
        }
    }

    /// Records why double precision cannot hold the front. The run goes on, and ends as a partial one.
    pub fn run_out_of_precision(&self, cause: String) {
        _ = self.lack_of_precision.set(cause);
    }

    pub fn lack_of_precision(&self) -> Option<&String> {
        self.lack_of_precision.get()
    }

    pub fn note_answer_of_backend(&self) {
        self.has_asked_backend.store(true, Ordering::Relaxed);
    }

    pub fn has_asked_backend(&self) -> bool {
        self.has_asked_backend.load(Ordering::Relaxed)
    }

    pub fn corrections(&self) -> u64 {
        self.corrections.load(Ordering::Relaxed)
    }

    /// Whether the backend has been wrong again and again, after answers that were taken on its word.
    pub fn was_misplaced(&self) -> bool {
        self.corrections() > 1 && self.conditioning == Conditioning::Tame
    }
}
