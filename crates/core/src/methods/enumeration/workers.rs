//! The threads of an enumeration, its limits, and the count of its work.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use crate::engine::{Run, Threads};
use crate::oracle::Limits;

/// Work on fewer labels than this is not worth a second thread.
const LEAST_SHARED: usize = 4096;

/// The limits are looked at before every so many tasks, unless these are large.
const TASKS_AT_ONCE: usize = 64;

/// Why it cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setback {
    Stopped,
    OutOfMemory,
}

pub(super) struct Workers<'a> {
    limits: &'a Limits,
    threads: &'a Threads,
    /// In about nanoseconds of one thread. It is counted and not timed, so that a run can be repeated.
    work: AtomicU64,
}

impl<'a> Workers<'a> {
    pub fn new(run: &Run<'a>) -> Self {
        Self { limits: run.limits, threads: run.threads, work: AtomicU64::new(0) }
    }

    pub fn work(&self) -> u64 {
        self.work.load(Ordering::Relaxed)
    }

    pub fn count(&self, work: u64) {
        self.work.fetch_add(work, Ordering::Relaxed);
    }

    /// Counts comparisons with the blocks of a tree.
    pub fn count_blocks<T>(&self, blocks: u64, width: usize) {
        self.count(blocks * (6 + (width * size_of::<T>()) as u64 / 4));
    }

    pub fn check_limits(&self) -> Result<(), Setback> {
        if self.limits.are_reached() { Err(Setback::Stopped) } else { Ok(()) }
    }

    /// The results of so many tasks, in order. Together they deal with about `size` labels.
    pub fn map<R: Send>(
        &self,
        tasks: usize,
        size: usize,
        task: impl Fn(usize) -> Result<R, Setback> + Sync,
    ) -> Result<Vec<R>, Setback> {
        let checked = |index: usize| {
            if size >= LEAST_SHARED && (index.is_multiple_of(TASKS_AT_ONCE) || size >= TASKS_AT_ONCE * tasks) {
                self.check_limits()?;
            }
            task(index)
        };
        let is_shared = self.threads.count() > 1 && tasks > 1 && size >= LEAST_SHARED;
        let shared = is_shared.then(|| self.threads.install(|| (0..tasks).into_par_iter().map(checked).collect()).ok());
        shared.flatten().unwrap_or_else(|| (0..tasks).map(checked).collect())
    }
}
