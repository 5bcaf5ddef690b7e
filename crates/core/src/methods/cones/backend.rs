//! The solves in cones on a backend: one for the deepest corner in each turn.

use std::time::{Duration, Instant};

use super::posing::probe_of;
use super::shared::Shared;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Work};
use crate::portfolio::{Report, Subsolver};

/// The time for a solve at first. It doubles after one that was stopped and gained less than the second number, because a
/// backend gives nothing before it has finished its root.
const FIRST_TIME: Duration = Duration::from_millis(250);
const LEAST_GAIN: f64 = 1e-3;

/// Its pace beside the kernel's solves, where they take turns on one side.
const PACE: f64 = 1.0 / 16.0;

pub(super) struct OnBackend<'s, 'a> {
    shared: &'s Shared<'a>,
    time: Duration,
}

impl<'s, 'a> OnBackend<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>) -> Self {
        Self { shared, time: FIRST_TIME }
    }
}

impl Subsolver for OnBackend<'_, '_> {
    fn has_task(&self) -> bool {
        self.shared.kernel_work() > FIRST_TIME.as_secs_f64()
    }

    fn pace(&self) -> f64 {
        PACE * self.shared.pace()
    }

    fn take_turn(&mut self, solver: &mut Solver<'_>, _: Work) -> Result<Report, Abort> {
        let (shared, started) = (self.shared, Instant::now());
        let (bounds, units) = shared.bounds.get().zip(shared.units.get()).ok_or(Abort::Stopped)?;
        let probe = {
            let mut bounds = bounds.lock();
            let least = shared.settle(&mut bounds);
            let corner = bounds.open_corners(least).next();
            corner.map(|corner| probe_of(&bounds, units, &corner, Some(0), least))
        };
        // Nothing checks its bounds but the solutions that are known.
        let Some(probe) = probe.filter(|_| !shared.run.trust.is_doubtful()) else {
            return Ok(shared.report(&bounds.lock(), started.elapsed().as_secs_f64(), !shared.run.trust.is_doubtful()));
        };
        let ((query, factor, constant), budget) = (probe.cone.query(), solver.budget().within(self.time));
        let gap = probe.gap / factor;
        let estimate = solver.within(&budget, |own| own.estimate(&query, gap, probe.starts.first()));
        let mut bounds = bounds.lock();
        let can_go_on = match estimate {
            Ok(estimate) => {
                estimate.point.iter().for_each(|point| bounds.add_point(point));
                bounds.add_exclusion(probe.cone.exclusion(factor * estimate.bound + constant));
                true
            }
            Err(Abort::Stopped) => true,
            Err(abort) if abort.is_numerical() => false,
            Err(abort) => return Err(abort),
        };
        shared.settle(&mut bounds);
        shared.show_progress(&bounds);
        let report = shared.report(&bounds, started.elapsed().as_secs_f64(), can_go_on);
        if budget.explains_a_stop() && report.gain < LEAST_GAIN {
            self.time = self.time.saturating_mul(2);
        }
        Ok(report)
    }
}
