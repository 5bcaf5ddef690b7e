//! What the kernel's and the backend's solves in cones share: the bound sets, and how urgent their work is.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::cone::Units;
use crate::bounds::space::SpaceBounds;
use crate::engine::{Run, Work};
use crate::portfolio::{Report, State, pace_of_cones};

/// Below this depth, and beyond so many corners, only exact solves are worth their time.
const LEAST_DEPTH: f64 = 2e-3;
const MOST_CORNERS: usize = 400_000;

/// Rounding must not keep a gap that is asked for from being reached.
const MARGIN: f64 = 0.99;

pub(super) struct Shared<'a> {
    pub run: &'a Run<'a>,
    /// The values that a result may give, and those that are asked for.
    pub ranges: [&'a [(f64, f64)]; 2],
    /// Both come with the ends of the relaxation.
    pub bounds: OnceLock<Mutex<SpaceBounds<'a>>>,
    pub units: OnceLock<Units>,
    pub has_reached_gap: AtomicBool,
    standing: Mutex<Standing>,
}

/// As of the last turn.
#[derive(Clone, Copy)]
struct Standing {
    gap: f64,
    depth: f64,
    /// That of the kernel.
    work: Work,
}

impl<'a> Shared<'a> {
    pub fn new(run: &'a Run<'a>, ranges: [&'a [(f64, f64)]; 2]) -> Self {
        let standing = Standing { gap: 1.0, depth: 1.0, work: 0.0 }.into();
        Self { run, ranges, bounds: OnceLock::new(), units: OnceLock::new(), has_reached_gap: false.into(), standing }
    }

    /// Brings the deepest corner up to date. Returns the least depth that is wanted.
    pub fn settle(&self, bounds: &mut SpaceBounds<'_>) -> f64 {
        let least = |bounds: &SpaceBounds<'_>| match bounds.gap().share {
            gap if gap < 1.0 && bounds.can_tell_gap() => LEAST_DEPTH.max(MARGIN * self.run.gap * bounds.depth() / gap),
            _ => LEAST_DEPTH,
        };
        bounds.open_corners(least(bounds)).next();
        least(bounds)
    }

    pub fn record_kernel(&self, work: Work) {
        self.standing.lock().work = work;
    }

    pub fn kernel_work(&self) -> Work {
        self.standing.lock().work
    }

    pub fn is_enough(&self, bounds: &SpaceBounds<'_>) -> bool {
        let gap = bounds.gap();
        bounds.can_tell_gap() && gap.amounts.is_some() && gap.share <= self.run.gap
    }

    pub fn is_spent(bounds: &SpaceBounds<'_>) -> bool {
        bounds.is_refuted || bounds.depth() <= LEAST_DEPTH || bounds.corner_count() > MOST_CORNERS
    }

    pub fn pace(&self) -> f64 {
        let Standing { gap, work, .. } = *self.standing.lock();
        pace_of_cones(self.run, gap, work)
    }

    /// Ends a turn that has added its facts. A fall by a factor of e in the gap, or in the depth, counts for 1.
    pub fn report(&self, bounds: &SpaceBounds<'_>, work: Work, can_go_on: bool) -> Report {
        let (gap, depth, mut standing) =
            (bounds.gap().share, bounds.depth().clamp(LEAST_DEPTH, 1.0), self.standing.lock());
        let gain = (standing.gap / gap).ln() + (standing.depth / depth).ln();
        (standing.gap, standing.depth) = (gap, depth);
        let state = match self.is_enough(bounds) {
            true => State::Finished,
            false if can_go_on && !Self::is_spent(bounds) => State::Paused,
            false => State::Retired,
        };
        self.has_reached_gap.fetch_or(state == State::Finished, Ordering::Relaxed);
        Report { work, gain, state }
    }

    pub fn show_progress(&self, bounds: &SpaceBounds<'_>) {
        let gap = Some(bounds.gap().share).filter(|&gap| gap < 1.0 && bounds.can_tell_gap());
        self.run.report_gap(gap, bounds.point_count());
    }
}
