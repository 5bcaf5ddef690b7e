//! The threads of a run.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Abort;

/// The kernel has them all, but for half while a backend works beside it.
pub(crate) struct Threads {
    count: usize,
    most_in_a_pool: usize,
    is_shared: AtomicBool,
    /// With all of them, and with the kernel's half. Each is started when it is first needed.
    pools: [OnceLock<Result<ThreadPool, String>>; 2],
}

impl Threads {
    pub fn new(count: usize, most_in_a_pool: usize) -> Self {
        Self { count, most_in_a_pool, is_shared: false.into(), pools: Default::default() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Those that the kernel, or else a backend, may use now.
    pub fn available(&self, is_kernel: bool) -> usize {
        match self.is_shared() {
            false => self.count,
            true if is_kernel => self.count.div_ceil(2),
            true => self.count / 2,
        }
    }

    pub fn is_shared(&self) -> bool {
        self.is_shared.load(Ordering::SeqCst)
    }

    pub fn set_shared(&self, is_shared: bool) {
        self.is_shared.store(is_shared, Ordering::SeqCst);
    }

    /// Runs parallel work that needs no backend.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Abort> {
        let is_shared = self.is_shared();
        let count = if is_shared { self.count.div_ceil(2) } else { self.count }.min(self.most_in_a_pool);
        let start = || ThreadPoolBuilder::new().num_threads(count).build().map_err(|error| error.to_string());
        match self.pools[usize::from(is_shared)].get_or_init(start) {
            Ok(pool) => Ok(pool.install(work)),
            Err(cause) => Err(Abort::failed(format!("could not start threads: {cause}"))),
        }
    }
}
