//! What every algorithm is given.

use std::sync::atomic::AtomicU64;
use std::sync::{Arc, OnceLock};

use nondom_simplex::{Basis, Problem};
use parking_lot::Mutex;

use super::{Journal, SpotCheck, Threads, Trust};
use crate::analysis::Resolution;
use crate::front::Stats;
use crate::instance::{Extent, Instance, Point, Tolerances};
use crate::model::Model;
use crate::oracle::limits::Interrupt;
use crate::oracle::{Backend, Builtin, Limits};
use crate::settings::{Progress, Settings};

/// The one unit of work is the second. The kernel's are counted, so that a run can be repeated, and a backend's are timed.
pub(crate) type Work = f64;

#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub instance: &'a Instance,
    /// The instance as backends get it.
    pub program: &'a Model,
    pub backend: &'a dyn Backend,
    pub solver_options: &'a [(String, String)],
    pub settings: &'a Settings,
    /// The gap at which this search may stop.
    pub gap: f64,
    pub limits: &'a Limits,
    /// One of those limits. The scheduler raises it for as long as it waits for the kernel to stop.
    pub dismissal: &'a Interrupt,
    pub threads: &'a Threads,
    pub journal: &'a Journal,
    pub trust: &'a Trust,
    pub stats: &'a Mutex<Stats>,
    /// The programs that exact methods have finished in their turns.
    pub exact_programs: &'a AtomicU64,
    /// What the observer has last been told.
    pub progress: &'a Mutex<Progress>,
    pub spot_check: Option<&'a SpotCheck>,
    /// Whether the ranges' bad ends are rows of the instance.
    pub has_caps: bool,
    pub bands: &'a Bands,
    /// That of a step, once it has been asked for.
    pub step_work: &'a OnceLock<Work>,
    /// Optimal for the first objective, if the solve that found its cap has left one.
    pub first_basis: Option<&'a Basis>,
}

/// An objective, and the ranges in which it should be solved one after another, in the model's units.
pub(crate) type Levels = (usize, Vec<(f64, f64)>);

/// For a method that has one scale for each objective.
#[derive(Default)]
pub(crate) struct Bands {
    /// The objectives of which this run has only one level.
    pub given: Vec<usize>,
    /// For each objective, in the model's units, a range that resolves it finely enough everywhere. Empty for a whole front.
    pub least_ranges: Vec<f64>,
    /// Set by the method if its front is too coarse.
    pub wanted: OnceLock<Levels>,
}

impl Run<'_> {
    /// The same, with the kernel in the backend's place.
    pub fn on_kernel(&self) -> Self {
        Self { backend: &Builtin, solver_options: &[], ..*self }
    }

    pub fn is_on_kernel(&self) -> bool {
        self.backend.capabilities().is_kernel
    }

    /// The work of one of the kernel's steps.
    pub fn step_work(&self) -> Work {
        *self.step_work.get_or_init(|| 1e-9 * self.instance.problem(0).pivot_work())
    }

    /// For the kernel's branch and cut, with one objective to minimise.
    pub fn problem(&self, objective: usize) -> Problem {
        let mut problem = self.instance.problem(objective);
        problem.options = self.settings.kernel_options();
        problem
    }

    /// The same for the least y under a cap on x, which is the parameter.
    pub fn parametric_problem(&self) -> Problem {
        let mut problem = self.problem(1);
        problem.add_parametric_row(&self.instance.objectives[0].terms);
        problem
    }

    /// Those of a front of two objectives that spans these points.
    pub fn tolerances_around(&self, points: &[Arc<Point>]) -> Tolerances {
        let extents = [0, 1].map(|k| Extent::of(points, k, self.instance));
        Tolerances::new(self.settings.tolerance, &self.instance.objectives, extents)
    }

    /// Whether a limit is reached, or no more programs may begin.
    pub fn is_over(&self) -> bool {
        self.limits.are_reached() || self.spot_check.is_some_and(SpotCheck::is_spent)
    }

    /// Tells `verify` how finely a box of objective space is searched.
    pub fn state_resolution(&self, ranges: &[(f64, f64)], slack: &[f64]) {
        let Some(spot_check) = self.spot_check else { return };
        let origins = self.instance.objectives.iter().map(|own| own.step.is_none().then(|| own.in_model_units(0.0)));
        let mut resolution = Resolution { ranges: Vec::new(), slack: Vec::new(), origins: origins.collect() };
        for ((objective, &range), slack) in self.instance.objectives.iter().zip(ranges).zip(slack) {
            resolution.ranges.push(objective.stated_range(range));
            resolution.slack.push((slack + objective.offset_error()) * objective.factor.abs());
        }
        spot_check.resolutions.lock().push(resolution);
    }

    /// Tells the observer of an exact method's progress.
    pub fn report(&self, proven: f64, pieces: usize) {
        self.tell(|last| Progress {
            proven,
            pieces: if last.gap.is_some() { pieces.max(last.pieces) } else { pieces },
            ..last
        });
    }

    /// The same for gap-limited solves.
    pub fn report_gap(&self, gap: Option<f64>, pieces: usize) {
        let least = |last: Progress| gap.map(|gap| last.gap.map_or(gap, |last| last.min(gap)));
        self.tell(|last| Progress { gap: least(last), pieces: pieces.max(last.pieces), ..last });
    }

    fn tell(&self, change: impl FnOnce(Progress) -> Progress) {
        if let Some(observer) = &self.settings.observer {
            let mut progress = self.progress.lock();
            *progress = change(*progress);
            observer(*progress);
        }
    }

    /// The rows and columns.
    pub fn size(&self) -> usize {
        self.program.variables.len() + self.program.constraints.len()
    }

    pub fn nonzeros(&self) -> usize {
        self.program.constraints.iter().map(|row| row.terms.len()).sum()
    }

    /// About the effort of a pass over the program, as a walk counts it.
    pub fn effort_of_a_pass(&self) -> u64 {
        20 * (self.size() + self.nonzeros()) as u64
    }

    /// Whether its linear programs and its solutions take much time and memory.
    pub fn is_large(&self) -> bool {
        self.size() > 10_000
    }
}
