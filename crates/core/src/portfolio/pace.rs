//! The share of the gap-limited solves beside an exact method, with three or more objectives.
//!
//! They draw a first picture at once. After that they get little while the exact front may still come, and nearly all the
//! work where a gap is what the run will give.

use crate::engine::{Run, Work};

const LEAST: f64 = 0.04;
const MOST: f64 = 32.0;

/// The first picture takes so many tasks for each objective, at this share.
const FIRST_TASKS: u64 = 8;
const FIRST_SHARE: f64 = 4.0;

/// With three objectives, they have as much as the exact method at this gap if the run will end with a gap, and at the
/// second if it may end with the front. Each further objective multiplies both by the third number.
const EVEN_GAP: f64 = 0.004;
const EVEN_GAP_BEFORE_A_PROOF: f64 = 0.05;
const GROWTH: f64 = 1.7;

/// Where it may end with the front, their share is at most their work so far over this.
const PATIENCE: Work = 2.0;

/// A run will probably end with a gap once this share of its time limit has passed.
const TELLING_SHARE_OF_A_LIMIT: f64 = 0.1;

/// `tasks` and `work` are what they have had so far.
pub(crate) fn pace_of_cones(run: &Run<'_>, gap: f64, tasks: u64, work: Work) -> f64 {
    let objectives = run.instance.objectives.len();
    let by_gap = |even: f64| (gap / (even * GROWTH.powi(objectives as i32 - 3)).min(0.5)).powi(3);
    let limit = run.settings.time_limit.zip(run.limits.remaining());
    let is_late = limit.is_some_and(|(all, left)| left < all.mul_f64(1.0 - TELLING_SHARE_OF_A_LIMIT));
    let pace = match tasks < FIRST_TASKS * objectives as u64 {
        _ if is_late || run.gap >= EVEN_GAP => by_gap(EVEN_GAP),
        true => FIRST_SHARE,
        false => by_gap(EVEN_GAP_BEFORE_A_PROOF).min(work / PATIENCE).min(FIRST_SHARE),
    };
    pace.clamp(LEAST, MOST)
}
