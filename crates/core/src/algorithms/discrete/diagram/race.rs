//! How `auto` uses a diagram. Its cost cannot be foreseen, so it has a short start, and then runs in step with the usual method,
//! with a share of that one's work. The first to finish gives the answer.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::output::write_whole;
use super::program::BinaryProgram;
use super::search::{Search, begin};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::oracle::limits::{Effort, Rival};
use crate::result::Front;
use crate::settings::Algorithm;

/// For two objectives, three, and so on: the diagram's start in nanoseconds, and its work for each unit of the other's.
/// The programs that a point costs grow far faster with the objectives than the labels do.
const TERMS: [(f64, f64); 5] = [(1e7, 0.03), (3e7, 1.0), (2e8, 2.0), (1e9, 8.0), (2e9, 16.0)];

/// A smaller gap counts in proportion.
const TELLING_GAP: f64 = 0.01;

/// The start takes at most this share of a time limit, so that a stopped run has points.
const START_ONE_IN: f64 = 4.0;

/// About the nanoseconds for a step of the kernel, and what each row and column adds to that; and the steps that posing
/// a program is worth.
const WORK_OF_A_STEP: f64 = 300.0;
const WORK_FOR_A_ROW: f64 = 5.0;
const STEPS_OF_A_PROGRAM: f64 = 40.0;

/// Gives the part of the front within `ranges` if the diagram is first, and else whatever `usual` gives.
pub(crate) fn race(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
    mut usual: impl FnMut(&Run<'_>, &mut Solver<'_>, &mut Front) -> Result<(), Abort>,
) -> Result<(), Abort> {
    let may_fit = run.settings.algorithm == Algorithm::Auto && run.settings.diagram_memory > 0;
    let Some(program) = may_fit.then(|| BinaryProgram::new(run, ranges).ok()).flatten() else {
        return usual(run, solver, front);
    };
    let terms_for = |objectives: usize| TERMS[objectives.clamp(2, TERMS.len() + 1) - 2];
    // No state dominates another in an equality, and a gap speeds only the other method. Each counts as an objective less.
    let objectives = ranges.len() - usize::from(program.rows.iter().any(|row| row.is_equality));
    let [if_exact, if_rough] = [objectives, objectives - 1].map(|count| terms_for(count).1);
    let roughness = (run.settings.gap / TELLING_GAP).min(1.0);
    let (start, share) = (terms_for(ranges.len()).0, if_exact + roughness * (if_rough - if_exact));
    let most = run.settings.time_limit.map_or(f64::INFINITY, |limit| 1e9 * limit.as_secs_f64() / START_ONE_IN);
    let runner = Arc::new(Runner {
        state: Mutex::new(State { search: Some(begin(run, program)), allowance: 0.0 }),
        share,
        work_of_a_step: WORK_OF_A_STEP + WORK_FOR_A_ROW * run.size() as f64,
        has_won: AtomicBool::new(false),
        is_out: AtomicBool::new(false),
    });
    runner.run_for(start.min(most));
    let blank = front.clone();
    let clear = |front: &mut Front| *front = Front { stats: std::mem::take(&mut front.stats), ..blank.clone() };
    if !runner.has_won() {
        let limits = run.limits.with_rival(runner.clone());
        let result = solver.within(&limits, |solver| usual(&Run { limits: &limits, ..*run }, solver, front));
        if !runner.has_won() {
            return result;
        }
        clear(front);
    }
    let search = runner.state.lock().unwrap_or_else(PoisonError::into_inner).search.take();
    match search.map(|search| write_whole(run, solver, search.as_ref(), ranges, front)) {
        // A row with no step was widened, and that has let in a solution that misses it.
        None | Some(Err(Abort::Failed(_))) => {
            clear(front);
            front.stats.algorithm.clone_from(&blank.stats.algorithm);
            usual(run, solver, front)
        }
        Some(result) => result,
    }
}

struct Runner {
    state: Mutex<State>,
    share: f64,
    work_of_a_step: f64,
    has_won: AtomicBool,
    /// Whether it has given up.
    is_out: AtomicBool,
}

struct State {
    search: Option<Box<dyn Search>>,
    allowance: f64,
}

impl Runner {
    /// Other threads wait here meanwhile, which leaves the cores to the diagram.
    fn run_for(&self, work: f64) {
        if self.has_won() || self.is_out.load(Ordering::Relaxed) {
            return;
        }
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.allowance += work;
        let allowance = state.allowance;
        while let Some(search) = state.search.as_mut().filter(|own| !self.has_won() && (own.work() as f64) < allowance)
        {
            match search.advance() {
                Ok(true) => self.has_won.store(true, Ordering::Relaxed),
                Ok(false) if !search.is_hopeless() => {}
                _ => {
                    tracing::info!(work = search.work(), "the decision diagram was given up");
                    state.search = None;
                    self.is_out.store(true, Ordering::Relaxed);
                }
            }
        }
    }
}

impl Rival for Runner {
    fn keep_up(&self, effort: Effort) {
        let work = match effort {
            Effort::Steps(steps) => steps as f64 * self.work_of_a_step,
            Effort::Program => STEPS_OF_A_PROGRAM * self.work_of_a_step,
            Effort::Seconds(seconds) => 1e9 * seconds,
        };
        self.run_for(self.share * work);
    }

    fn has_won(&self) -> bool {
        self.has_won.load(Ordering::Relaxed)
    }
}

impl std::fmt::Debug for Runner {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a decision diagram")
    }
}
