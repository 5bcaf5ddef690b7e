//! Says early, while the run goes on, that a model needs a stronger backend than this build has.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crate::{BackendKind, Progress, Settings};

/// How long a run may look stuck before the advice; half the time limit if that is less.
const PATIENCE: Duration = Duration::from_secs(20);
const LEAST_PATIENCE: Duration = Duration::from_millis(500);

const ADVICE: &str = "this model is hard for the builtin backend; \
                      HiGHS may be faster: run `cargo xtask setup highs`, then build with `--features highs` \
                      (or gurobi, or cplex, if you have one)";

/// Advises if the run with these settings has no gap, and proves nothing for a while. The watch ends when its observer is dropped.
pub fn if_stuck(settings: &mut Settings) {
    let is_stuck = Arc::new(AtomicBool::new(true));
    let bar = settings.observer.take();
    let (running, ended) = channel::<()>();
    let is_bounded = Arc::new(AtomicBool::new(false));
    let (heard, has_gap) = (is_stuck.clone(), is_bounded.clone());
    settings.observer = Some(Arc::new(move |progress: Progress| {
        let _kept_until_the_end = &running;
        if progress.gap.is_some() {
            has_gap.store(true, Ordering::Relaxed);
        }
        heard.fetch_and(progress == Progress::default(), Ordering::Relaxed);
        if let Some(bar) = &bar {
            bar(progress);
        }
    }));
    let patience = settings.time_limit.map_or(PATIENCE, |limit| (limit / 2).clamp(LEAST_PATIENCE, PATIENCE));
    let watch = move || {
        while ended.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
            if is_stuck.swap(true, Ordering::Relaxed) && !is_bounded.load(Ordering::Relaxed) {
                return tracing::warn!("{ADVICE}");
            }
        }
    };
    // Without a thread there is no advice, and the run is none the worse.
    drop(std::thread::Builder::new().spawn(watch));
}

/// Whether this build has no backend but the builtin one.
pub fn has_only_builtin() -> bool {
    BackendKind::ALL.iter().filter(|kind| kind.compiled().is_ok()).count() == 1
}
