//! A checkpoint's file: read at the start, and replaced whole from time to time and at the end.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use nondom_core::{Checkpoint, SolveError};
use nondom_formats::LARGEST_RESULT;
use parking_lot::Mutex;

use crate::error::{Error, Result};
use crate::files::{check_writable, read_file, write_atomically};

/// The pause after a save is at least this many times as long as the save took.
const LEAST_PAUSE_FACTOR: u32 = 10;
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);

/// A file that holds the progress of a run, for [`Solver::checkpoint`](crate::Solver::checkpoint).
///
/// A later run of the same model goes on from it, with any backend, algorithm or number of threads.
/// Clones share the progress.
#[derive(Clone)]
pub struct CheckpointFile {
    path: PathBuf,
    interval: Duration,
    checkpoint: Checkpoint,
    /// The revision that the file has. It is locked during a save, so that an older one cannot replace a newer.
    saved_revision: Arc<Mutex<u64>>,
}

impl CheckpointFile {
    /// Reads the file if it exists, and checks that it can be written.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        check_writable(path)?;
        let mut checkpoint = Checkpoint::default();
        // An empty file is what `mktemp` leaves, never a save.
        if path.metadata().is_ok_and(|metadata| metadata.len() > 0) {
            let bytes = read_file(path, LARGEST_RESULT)?;
            checkpoint = Checkpoint::from_bytes(&bytes).map_err(|error| explain(path, error))?;
            tracing::info!("going on from {}", path.display());
        }
        let saved_revision = Arc::new(Mutex::new(checkpoint.revision()));
        Ok(Self { path: path.into(), interval: Duration::from_secs(10), checkpoint, saved_revision })
    }

    /// Sets the time between two saves. Default: 10 seconds, or longer if saving is slow.
    #[must_use]
    pub fn interval(mut self, interval: Duration) -> Self {
        self.interval = interval;
        self
    }

    /// Writes the progress now, unless the file already has it. A run does this by itself.
    pub fn save(&self) -> Result<()> {
        let mut saved_revision = self.saved_revision.lock();
        let revision = self.checkpoint.revision();
        if revision != *saved_revision {
            write_atomically(&self.path, |out| out.write_all(&self.checkpoint.to_bytes()))?;
            *saved_revision = revision;
        }
        Ok(())
    }

    /// What a run must record its progress in.
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        self.checkpoint.clone()
    }

    /// Runs `solve` while another thread saves. The last save is the caller's.
    pub(crate) fn while_saving<T>(&self, solve: impl FnOnce() -> Result<T, SolveError>) -> Result<T> {
        let result = std::thread::scope(|scope| {
            // Dropping the sender ends the saving thread, also in a panic.
            let (_running, ended) = channel();
            std::thread::Builder::new()
                .spawn_scoped(scope, move || self.save_until(&ended))
                .map_err(|error| SolveError::Backend(format!("could not start a thread: {error}")))?;
            solve()
        });
        result.map_err(|error| explain(&self.path, error))
    }

    fn save_until(&self, ended: &Receiver<()>) {
        let mut pause = self.interval;
        let mut has_warned = false;
        while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            let started = Instant::now();
            if let Err(error) = self.save()
                && !has_warned
            {
                tracing::warn!("{error}; the run goes on, and saves its checkpoint once you have mended that");
                has_warned = true;
            }
            pause = self.interval.max(LEAST_PAUSE_FACTOR * started.elapsed()).max(SHORTEST_PAUSE);
        }
    }
}

/// Names the file in an error that is its fault.
fn explain(path: &Path, error: SolveError) -> Error {
    match error {
        SolveError::Checkpoint(_) => Error::Checkpoint { path: path.into(), source: error },
        other => other.into(),
    }
}
