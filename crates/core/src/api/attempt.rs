//! One attempt at a question, and what to try after one that gave no answer.
//!
//! | It ended | The next attempt |
//! |---|---|
//! | In a contradiction | Checks every answer of the backend; after that, uses the kernel alone, and `auto` the segment test |
//! | Infeasible | Allows rows of integers the feasibility tolerance, if their data are rounded |
//! | Unbounded, or far wider than the ranges | Makes the ends of the ranges rows of the model |

use std::borrow::Cow;

use super::caps::{cap_row, restrict_to_level};
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Bands, Journal, Levels, Run, Trust};
use crate::error::SolveError;
use crate::instance::{Conditioning, Instance};
use crate::model::{Fnv1a, Model};
use crate::oracle::kernel::Kernel;
use crate::oracle::{Backend, Limits};
use crate::presolve::{Presolved, with_integer_rows_widened};
use crate::result::{Content, Front};
use crate::settings::{Algorithm, Kind, Settings};

/// What stays the same over the attempts.
pub(super) struct Task<'a> {
    pub presolved: &'a Presolved<'a>,
    pub checkpoint_name: Option<&'a str>,
    pub posed: &'a Model,
    pub backend: &'a dyn Backend,
    pub settings: &'a Settings,
    pub algorithm: Algorithm,
    pub limits: &'a Limits,
    pub blank: &'a Front,
}

#[derive(Clone, Default)]
pub(super) struct Attempt {
    care: Care,
    widens_integer_rows: bool,
    /// Objectives, each with the worst value that it may take, in the model's units.
    caps: Vec<(usize, f64)>,
    /// Objectives, each with the level of its values that is asked for.
    levels: Vec<(usize, (f64, f64))>,
    /// See [`Bands::least_ranges`].
    pub least_ranges: Vec<f64>,
}

impl Attempt {
    /// The same, for one level of an objective.
    pub fn within(&self, objective: usize, range: (f64, f64)) -> Self {
        Self { levels: [&self.levels[..], &[(objective, range)]].concat(), ..self.clone() }
    }

    fn is_restricted(&self) -> bool {
        !self.caps.is_empty() || !self.levels.is_empty()
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Care {
    #[default]
    Usual,
    CheckEverything,
    KernelAlone,
}

pub(super) struct Outcome {
    pub front: Front,
    pub result: Result<(), Abort>,
    pub has_missed_rows: bool,
    /// Those that the front needs, if it is too coarse.
    pub levels: Option<Levels>,
}

impl Outcome {
    /// Counts an earlier attempt's work too, and keeps its points if this one ended before it had any.
    pub fn after(mut self, earlier: Self) -> Self {
        self.front.stats.add_run(&earlier.front.stats);
        if self.front.pieces.is_empty() && matches!(self.result, Err(Abort::Stopped | Abort::Failed(_))) {
            self.front = Front { stats: self.front.stats, gap: None, ..earlier.front };
        }
        self
    }
}

impl Task<'_> {
    /// Returns the last attempt too.
    pub fn run_until_answered(
        &self,
        mut attempt: Attempt,
        work: &mut impl FnMut(&Run<'_>, &mut Front) -> Result<(), Abort>,
    ) -> Result<(Attempt, Outcome), SolveError> {
        let mut outcome = self.run(&attempt, work)?;
        while let Some(next) = self.next_attempt(&attempt, &outcome) {
            attempt = next;
            outcome = self.run(&attempt, work)?.after(outcome);
        }
        Ok((attempt, outcome))
    }

    fn run(
        &self,
        attempt: &Attempt,
        work: &mut impl FnMut(&Run<'_>, &mut Front) -> Result<(), Abort>,
    ) -> Result<Outcome, SolveError> {
        let model = self.model_of(attempt);
        let instance = Instance::new(&model, self.settings.feasibility_tolerance);
        let conditioning = instance.conditioning();
        let formulation = self.formulation(attempt, &instance, conditioning);
        let name = self.checkpoint_name.unwrap_or(&self.blank.fingerprint);
        let journal = Journal::open(name, self.posed, formulation, self.settings)?;
        let trust = Trust::new(if attempt.care == Care::Usual { conditioning } else { Conditioning::Wide });

        let mut front = self.blank.clone();
        if attempt.care == Care::KernelAlone && self.is_sweep_by_choice() {
            front.stats.algorithm = Algorithm::SegmentTest.name().into();
        }
        attempt.levels.iter().for_each(|&(k, range)| front.objectives[k].range = range);
        let mut levels = None;
        let mut result = self.with_run(attempt, &instance, &journal, &trust, |run| {
            work(run, &mut front).inspect(|()| levels = run.bands.wanted.get().cloned())
        });
        if model.variables.len() > self.posed.variables.len() {
            front.keep_variables(self.posed.variables.len());
            front.restate(&self.posed.objectives);
        }
        // One band, or one optimum, may well pay a penalty throughout.
        let is_whole = !attempt.is_restricted() && !matches!(front.content, Content::Lexicographic(_));
        if let Some(axis) = instance.drowned_objective(&front).filter(|_| is_whole) {
            trust.run_out_of_precision(format!(
                "every plan pays so large a penalty in `{}` that double precision cannot tell their other costs apart; \
                 make it smaller",
                axis.name
            ));
        }
        if let Some(cause) = trust.lack_of_precision().filter(|_| result.is_ok()) {
            front.pieces.iter_mut().for_each(|piece| piece.proven = false);
            result = Err(Abort::failed(cause));
        }
        if trust.was_misplaced() && !matches!(result, Err(Abort::Failed(_) | Abort::Stopped)) {
            front.pieces.iter_mut().for_each(|piece| piece.proven = false);
            result = Err(Abort::numerical(format!("{} gave several wrong answers", self.backend.name())));
        }
        if matches!(result, Err(Abort::Failed(_))) {
            journal.write(Kind::Failure, [], []);
        }
        if result == Err(Abort::Infeasible) && attempt.is_restricted() {
            // An earlier attempt found solutions, so it is only the ranges that are empty.
            result = Ok(());
        }
        let is_contradicted = matches!(&result, Err(Abort::Failed(failure)) if failure.is_numerical);
        front.stats.corrections =
            trust.corrections().max((is_contradicted && !self.backend.capabilities().is_kernel).into());
        let has_missed_rows = instance.has_tolerated() || attempt.widens_integer_rows;
        Ok(Outcome { front, result, has_missed_rows, levels })
    }

    fn with_run<T>(
        &self,
        attempt: &Attempt,
        instance: &Instance,
        journal: &Journal,
        trust: &Trust,
        work: impl FnOnce(&Run<'_>) -> Result<T, Abort>,
    ) -> Result<T, Abort> {
        // `verify` must not share a fault in the tightening of rows, and nor must the last attempt.
        let is_plain = self.settings.spot_check.is_some() || attempt.care == Care::KernelAlone;
        let program = if is_plain { instance.as_stated() } else { instance.strengthened() };
        let program = &program.ok_or(Abort::Infeasible)?;
        let backend = if attempt.care == Care::KernelAlone { &Kernel } else { self.backend };
        let _reservation = backend.reserve(self.limits).map_err(Abort::Unloaded)?;
        let has_caps = attempt.is_restricted();
        let bands = &Bands {
            given: attempt.levels.iter().map(|level| level.0).collect(),
            least_ranges: attempt.least_ranges.clone(),
            ..Bands::default()
        };
        let mut settings = self.settings.clone();
        settings.solver_options.retain(|(name, _)| !backend.is_cutoff(name));
        if attempt.care == Care::KernelAlone && self.is_sweep_by_choice() {
            settings.algorithm = Algorithm::SegmentTest;
        }
        work(&Run {
            instance,
            program,
            backend,
            settings: &settings,
            limits: self.limits,
            journal,
            trust,
            has_caps,
            bands,
        })
    }

    fn model_of(&self, attempt: &Attempt) -> Cow<'_, Model> {
        let widened = attempt.widens_integer_rows.then(|| self.widened()).flatten();
        let mut model = widened.map_or(Cow::Borrowed(self.posed), Cow::Owned);
        for &(k, cap) in &attempt.caps {
            let row = cap_row(&model, k, cap);
            model.to_mut().constraints.push(row);
        }
        for &(k, range) in &attempt.levels {
            restrict_to_level(model.to_mut(), k, range);
        }
        model
    }

    /// Presolve may have made a bound of such a row, so only the model as it stands is widened.
    fn widened(&self) -> Option<Model> {
        with_integer_rows_widened(self.posed, self.settings.feasibility_tolerance)
            .filter(|_| !self.presolved.has_reduced())
    }

    /// Identifies all that a proof in a checkpoint rests on, beside the model.
    fn formulation(&self, attempt: &Attempt, instance: &Instance, conditioning: Conditioning) -> u64 {
        let is_presolved = matches!(self.presolved.model, Cow::Owned(_));
        let tolerance = self.settings.feasibility_tolerance;
        let is_reread = self.presolved.has_moved_sides || self.checkpoint_name.is_some() || instance.has_huge_numbers();
        let is_plain = !is_presolved && !is_reread && !attempt.widens_integer_rows && !attempt.is_restricted();
        if is_plain && conditioning == Conditioning::Tame && tolerance == Settings::DEFAULT_FEASIBILITY_TOLERANCE {
            return 0;
        }
        let mut hash = Fnv1a::new();
        if is_presolved {
            hash.bytes(self.presolved.model.fingerprint().as_bytes());
        }
        hash.numbers([tolerance, f64::from(attempt.widens_integer_rows)]);
        for &(k, cap) in &attempt.caps {
            hash.numbers([k as f64, cap]);
        }
        for &(k, (lower, upper)) in &attempt.levels {
            hash.numbers([k as f64, lower, upper]);
        }
        if is_reread {
            hash.bytes(instance.program.fingerprint().as_bytes());
        }
        hash.0 as u64 | 1
    }

    fn next_attempt(&self, attempt: &Attempt, outcome: &Outcome) -> Option<Attempt> {
        let mut next = attempt.clone();
        match outcome.result.as_ref().err()? {
            Abort::Failed(failure) if failure.is_numerical && self.posed.quadratic_part().is_none() => {
                let is_kernel = self.backend.capabilities().is_kernel;
                next.care = match attempt.care {
                    // The kernel has no second solver, but `auto` has a second method.
                    Care::Usual if is_kernel && self.is_sweep_by_choice() => Care::KernelAlone,
                    _ if is_kernel => return None,
                    Care::Usual => Care::CheckEverything,
                    Care::CheckEverything => Care::KernelAlone,
                    Care::KernelAlone => return None,
                };
                let how = if is_kernel {
                    "by the segment test"
                } else if next.care == Care::KernelAlone {
                    "on builtin alone"
                } else {
                    "with every answer checked by builtin"
                };
                tracing::info!("starting again, {how}: {}", failure.message);
            }
            Abort::Infeasible if !attempt.widens_integer_rows && self.widened().is_some() => {
                next.widens_integer_rows = true
            }
            // A cap would add vertices to a hull, and is no bound on a sum that is maximised.
            _ if self.algorithm == Algorithm::DualBenson || self.algorithm.only_optimizes() => return None,
            Abort::Unbounded(_) | Abort::NeedsCaps if attempt.caps.is_empty() && self.bad_ends().next().is_some() => {
                next.caps.extend(self.bad_ends());
            }
            &Abort::Unbounded(k) => next.caps.push(self.cap_from_good_end(attempt, k)?),
            _ => return None,
        }
        Some(next)
    }

    fn is_sweep_by_choice(&self) -> bool {
        self.settings.algorithm == Algorithm::Auto && self.algorithm == Algorithm::Sweep
    }

    /// Whatever dominates a point within these is within them too, so as rows they leave that part of the front as it is.
    fn bad_ends(&self) -> impl Iterator<Item = (usize, f64)> {
        let ends =
            self.blank.objectives.iter().map(|axis| if axis.sense.sign() > 0.0 { axis.range.1 } else { axis.range.0 });
        ends.enumerate().filter(|(_, end)| end.is_finite())
    }

    /// Of two objectives, the one that is endless has a limit on its good side. The other's best value there is then its worst.
    fn cap_from_good_end(&self, attempt: &Attempt, endless: usize) -> Option<(usize, f64)> {
        let [_, _] = self.blank.objectives[..] else { return None };
        let axis = &self.blank.objectives[endless];
        let limit = if axis.sense.sign() > 0.0 { axis.range.0 } else { axis.range.1 };
        if limit.is_infinite() || attempt.caps.len() >= self.bad_ends().count() + 2 {
            return None;
        }
        let mut beyond = self.model_of(attempt).into_owned();
        let mut row = cap_row(&beyond, endless, limit);
        row.upper = axis.sense.sign() * (limit - beyond.objectives[endless].constant);
        beyond.constraints.push(row);
        let instance = Instance::new(&beyond, self.settings.feasibility_tolerance);
        let other = 1 - endless;
        let best =
            self.with_run(attempt, &instance, &Journal::default(), &Trust::new(instance.conditioning()), |run| {
                let mut solver = Solver::new(run)?;
                solver.check_bounded(run, other)?;
                solver.minimize(&Query::only(other, 2), None)?.ok_or(Abort::Infeasible)
            });
        Some((other, instance.values_of(&*best.ok()?)[other]))
    }
}
