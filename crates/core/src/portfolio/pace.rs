//! The share of the gap-limited solves beside an exact method, with three or more objectives.
//!
//! They get little while the exact front may still come, and nearly all the work where a gap is what the run will give.

use std::sync::atomic::Ordering;

use crate::engine::{Run, Work};

const LEAST: f64 = 0.025;
const MOST: f64 = 32.0;

/// Their greatest share while the run may end with the front.
const MOST_BEFORE_A_PROOF: f64 = 4.0;

/// With three objectives, they have as much as the exact method at this gap if the run will end with a gap, and at the
/// second if it may end with the front. Each further objective multiplies both by the third number, up to the fourth.
const EVEN_GAP: f64 = 0.004;
const EVEN_GAP_BEFORE_A_PROOF: f64 = 0.08;
const GROWTH: f64 = 1.7;
const WIDEST_EVEN_GAP: f64 = 0.5;

/// An exact method's programs count as easy once it has finished so many for each objective. Their share is then at most
/// their work so far over the second number.
const EASY_PROGRAMS: u64 = 6;
const PATIENCE: Work = 4.0;

/// A run will probably end with a gap once this share of its time limit has passed.
const TELLING_SHARE_OF_A_LIMIT: f64 = 0.1;

/// From this share on, the exact method beside them gains little from threads.
const OVERWHELMING: f64 = 8.0;

/// Whether they will do nearly all the work for the gap that is asked for.
pub(super) fn do_cones_prevail(run: &Run<'_>) -> bool {
    run.gap >= EVEN_GAP && pace_of_cones(run, run.gap, 0.0) >= OVERWHELMING
}

/// `work` is what they have had so far.
pub(crate) fn pace_of_cones(run: &Run<'_>, gap: f64, work: Work) -> f64 {
    let objectives = run.instance.objectives.len();
    let by_gap = |even: f64| (gap / (even * GROWTH.powi(objectives as i32 - 3)).min(WIDEST_EVEN_GAP)).powi(3);
    let limit = run.settings.time_limit.zip(run.limits.remaining());
    let is_late = limit.is_some_and(|(all, left)| left < all.mul_f64(1.0 - TELLING_SHARE_OF_A_LIMIT));
    if is_late || run.gap >= EVEN_GAP {
        return by_gap(EVEN_GAP).clamp(LEAST, MOST);
    }
    let is_easy = run.exact_programs.load(Ordering::Relaxed) >= EASY_PROGRAMS * objectives as u64;
    let most = if is_easy { work / PATIENCE } else { f64::INFINITY };
    by_gap(EVEN_GAP_BEFORE_A_PROOF).min(most).clamp(LEAST, MOST_BEFORE_A_PROOF)
}
