//! The attempts at a question. [`remedy`] says which follows one that gave no answer.

use std::borrow::Cow;
use std::sync::OnceLock;

use parking_lot::Mutex;

use super::caps::{Cap, cap_row, exclude_only_up_to, restrict_to_level};
use super::prepared::{NOTE, Prepared};
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Bands, Journal, Levels, Run, Termination, Threads, Trust};
use crate::error::SolveError;
use crate::front::{Front, Solution, Stats};
use crate::instance::{Conditioning, Instance, Point};
use crate::model::{Fnv1a, Model};
use crate::oracle::limits::Interrupt;
use crate::oracle::{Backend, Builtin, Limits};
use crate::portfolio::{Care, Case, Circumstances, Portfolio, Question, Remedy, remedy};
use crate::presolve::with_integer_rows_widened;
use crate::settings::{Algorithm, Kind, Settings};

/// Each thread of a tree search holds copies of the program, so the threads times the rows and columns are at most this, or
/// two threads.
const MOST_IN_THREADS: usize = 500_000;
const MOST_THREADS: usize = 64;

/// What answers a question, and fills in the result.
pub(super) type Method<'m> = dyn FnMut(&Run<'_>, &Portfolio, &mut Front) -> Result<Termination, Abort> + 'm;

/// What stays the same over the attempts.
pub(super) struct Task<'a> {
    pub prepared: &'a Prepared<'a>,
    pub posed: &'a Model,
    pub settings: &'a Settings,
    pub question: Question,
    pub algorithm: Algorithm,
    pub blank: &'a Front,
    /// The caller's, as solutions of the posed model.
    pub starts: &'a [Solution],
}

#[derive(Clone, Default)]
pub(super) struct Attempt {
    /// Its place among those that may be used.
    backend: usize,
    care: Care,
    widens_integer_rows: bool,
    /// Objectives, each with the worst value that it may take, in the model's units.
    caps: Vec<(usize, f64)>,
    /// Objectives, each with the level of its values that is asked for.
    levels: Vec<(usize, (f64, f64))>,
    /// These make the part of the front that is asked for the whole front of the model.
    pub part: Vec<Cap>,
    /// In place of the run's own, which are no tighter.
    pub limits: Option<Limits>,
    /// See [`Bands::least_ranges`].
    pub least_ranges: Vec<f64>,
}

impl Attempt {
    /// The same, for one level of an objective.
    pub fn within(&self, objective: usize, range: (f64, f64)) -> Self {
        Self { levels: [&self.levels[..], &[(objective, range)]].concat(), ..self.clone() }
    }

    /// The same, for the whole model.
    pub fn uncapped(&self) -> Self {
        Self {
            backend: self.backend,
            care: self.care,
            widens_integer_rows: self.widens_integer_rows,
            ..Self::default()
        }
    }

    fn is_restricted(&self) -> bool {
        !self.caps.is_empty() || !self.levels.is_empty()
    }
}

pub(super) struct Outcome {
    pub front: Front,
    pub end: Result<Termination, Abort>,
    pub has_missed_rows: bool,
    /// Those that the front needs, if it is too coarse.
    pub levels: Option<Levels>,
}

pub(super) fn is_complete(end: &Result<Termination, Abort>) -> bool {
    matches!(end, Ok(Termination::Complete | Termination::Enumerated))
}

impl Outcome {
    /// Counts an earlier attempt's work too, and keeps its points if this one ended before it had as many.
    pub fn after(mut self, earlier: Self) -> Self {
        self.front.stats.add_run(&earlier.front.stats);
        let has_less = self.front.pieces.is_empty()
            || (self.front.pieces.len() < earlier.front.pieces.len() && self.front.gap.is_none_or(|gap| gap == 1.0));
        if has_less && matches!(self.end, Err(Abort::Stopped | Abort::Failed(_))) {
            self.front = Front { stats: self.front.stats, gap: None, ..earlier.front };
            self.front.void_gap();
        }
        self
    }
}

impl<'a> Task<'a> {
    /// Returns the last attempt too.
    pub fn run_until_answered(
        &self,
        mut attempt: Attempt,
        work: &mut Method<'_>,
    ) -> Result<(Attempt, Outcome), SolveError> {
        let mut outcome = self.run(&attempt, work)?;
        while let Some(next) = self.next_attempt(&attempt, &outcome) {
            attempt = next;
            outcome = self.run(&attempt, work)?.after(outcome);
        }
        Ok((attempt, outcome))
    }

    pub fn backend(&self, attempt: &Attempt) -> &'a dyn Backend {
        self.prepared.job.backends.in_order[attempt.backend]
    }

    fn run(&self, attempt: &Attempt, work: &mut Method<'_>) -> Result<Outcome, SolveError> {
        let (model, backend) = (self.model_of(attempt), self.backend(attempt));
        let mut instance = Instance::new(&model, self.settings.feasibility_tolerance);
        instance.tracker.clone_from(&self.prepared.tracker);
        let conditioning = instance.conditioning();
        let name = self.prepared.checkpoint_name.unwrap_or(&self.blank.fingerprint);
        let journal = match self.prepared.job.spot_check {
            Some(spot_check) => Journal::knowing(spot_check.known.clone()),
            None => Journal::open(name, self.posed, self.formulation(attempt, &instance, conditioning), self.settings)?,
        };
        // Under a tight cap, a first solution can be the hardest to find.
        let starts = attempt.part.iter().map(|cap| &cap.point.solution);
        let journal =
            journal.starting_from(starts.clone().chain(self.starts).filter(|_| !instance.integers.is_empty()));
        let trust = Trust::new(if attempt.care == Care::Usual { conditioning } else { Conditioning::Wide });

        let mut front = self.blank.clone();
        let is_second_method = attempt.care == Care::KernelAlone && self.is_sweep_by_choice();
        let [asked, algorithm] =
            if is_second_method { [Algorithm::SegmentTest; 2] } else { [self.settings.algorithm, self.algorithm] };
        let case =
            Case { question: self.question, asked, algorithm, is_backend_named: self.prepared.job.backends.is_named };
        front.stats.algorithm = algorithm.name().into();
        attempt.levels.iter().for_each(|&(k, range)| front.objectives[k].range = range);
        // A row cannot tell such steps apart.
        for cap in attempt.part.iter().filter(|cap| instance.objectives[cap.objective].has_fine_step) {
            front.objectives[cap.objective].range = front.objectives[cap.objective].range_up_to(cap.worst);
        }
        let (mut levels, mut stood_by) = (None, false);
        let mut end = self.with_run(attempt, &instance, (&journal, &trust), |run| {
            let portfolio = Portfolio::new(run, self.blank.objectives.len(), case);
            let is_in_reserve = portfolio.has_backend_in_reserve() && !case.is_backend_named;
            let has_many = self.blank.objectives.len() > 2 && self.prepared.question != Question::Alternatives;
            if is_in_reserve && has_many && !attempt.is_restricted() && attempt.part.is_empty() {
                let name = backend.name();
                tracing::info!(target: NOTE, "builtin goes first with three or more objectives, and {name} gets a share of the programs after a second; it takes them all if it is named");
            }
            let end = work(run, &portfolio, &mut front);
            levels = run.bands.wanted.get().cloned();
            stood_by = is_in_reserve && !trust.has_asked_backend();
            front.stats.add_run(&run.stats.lock());
            end
        });
        front.stats.backend = if stood_by { Builtin.name() } else { backend.name() }.into();
        instance.tracker.iter().for_each(|tracker| tracker.add_to(&mut front.solutions));
        if model.variables.len() > self.posed.variables.len() {
            front.keep_variables(self.posed.variables.len());
            front.restate(&self.posed.objectives);
        }
        for (k, cap) in attempt.part.iter().map(|cap| (cap.objective, cap.worst)).chain(attempt.caps.clone()) {
            exclude_only_up_to(&mut front, k, cap);
        }
        // One band, or one optimum, may well pay a penalty throughout.
        let is_whole = !attempt.is_restricted() && self.question != Question::Lexicographic;
        if let Some(axis) = is_whole.then(|| instance.drowned_objective(&front)).flatten() {
            trust.run_out_of_precision(format!(
                "every plan pays so large a penalty in `{}` that double precision cannot tell their other costs apart; \
                 make it smaller",
                axis.name
            ));
        }
        if let Some(cause) = trust.lack_of_precision().filter(|_| is_complete(&end)) {
            front.forget_proofs();
            end = Err(Abort::failed(cause));
        }
        if trust.was_misplaced() && !matches!(end, Err(Abort::Failed(_) | Abort::Stopped)) {
            front.forget_proofs();
            end = Err(Abort::numerical(format!("{} gave several wrong answers", backend.name())));
        }
        if end == Err(Abort::Infeasible) && !attempt.is_restricted() && !attempt.part.is_empty() {
            // Only several caps together can leave no solution.
            let is_met = |solution| attempt.part.len() == 1 || Point::recalled(&instance, solution, None).is_some();
            end = match starts.clone().any(is_met) {
                true => Err(Abort::numerical("numerical trouble: no solution was found near a best value; allow more")),
                false => Ok(Termination::Complete),
            };
        }
        if matches!(end, Err(Abort::Failed(_))) {
            journal.write(Kind::Failure, [], []);
        }
        if end == Err(Abort::Infeasible) && attempt.is_restricted() {
            // An earlier attempt found solutions, so it is only the ranges that are empty.
            end = Ok(Termination::Complete);
        }
        let is_contradicted = end.as_ref().is_err_and(Abort::is_numerical) && !backend.capabilities().is_kernel;
        front.stats.corrections = trust.corrections().max(is_contradicted.into());
        let has_missed_rows = instance.has_tolerated() || attempt.widens_integer_rows;
        Ok(Outcome { front, end, has_missed_rows, levels })
    }

    fn with_run<T>(
        &self,
        attempt: &Attempt,
        instance: &Instance,
        (journal, trust): (&Journal, &Trust),
        work: impl FnOnce(&Run<'_>) -> Result<T, Abort>,
    ) -> Result<T, Abort> {
        let (job, settings, backend) = (self.prepared.job, self.settings, self.backend(attempt));
        let _reservation = backend.reserve(self.prepared.limits).map_err(Abort::Unloaded)?;
        if !job.backends.is_named {
            backend.probe().map_err(Abort::Unloaded)?;
        }
        // `verify` must not share a fault in the tightening of rows, and nor must the last attempt.
        let is_plain = job.spot_check.is_some() || attempt.care == Care::KernelAlone;
        let program =
            &if is_plain { instance.as_stated() } else { instance.strengthened() }.ok_or(Abort::Infeasible)?;
        let bands = &Bands {
            given: attempt.levels.iter().map(|level| level.0).collect(),
            least_ranges: attempt.least_ranges.clone(),
            ..Bands::default()
        };
        let mut options = settings.solver_options.clone();
        options.retain(|(name, _)| !backend.is_cutoff(name));
        options.extend(job.backends.options_for.into_iter().flat_map(|options_for| options_for(backend)));
        let size = if instance.integers.is_empty() { 1 } else { program.variables.len() + program.constraints.len() };
        let dismissal = &Interrupt::default();
        let run = Run {
            instance,
            program,
            backend,
            solver_options: &options,
            settings,
            gap: settings.gap,
            limits: &attempt.limits.as_ref().unwrap_or(self.prepared.limits).until(dismissal),
            dismissal,
            threads: &Threads::new(settings.thread_count(), (MOST_IN_THREADS / size).clamp(2, MOST_THREADS)),
            journal,
            trust,
            stats: &Mutex::new(Stats::default()),
            exact_programs: &0.into(),
            progress: &Mutex::default(),
            spot_check: job.spot_check,
            has_caps: attempt.is_restricted(),
            bands,
            step_work: &OnceLock::new(),
            first_basis: attempt.part.first().and_then(|cap| cap.basis.as_deref()),
        };
        work(&if attempt.care == Care::KernelAlone { run.on_kernel() } else { run })
    }

    fn model_of(&self, attempt: &Attempt) -> Cow<'_, Model> {
        let widened = attempt.widens_integer_rows.then(|| self.widened()).flatten();
        let mut model = widened.map_or(Cow::Borrowed(self.posed), Cow::Owned);
        attempt.part.iter().for_each(|cap| model.to_mut().constraints.push(cap.row.clone()));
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
            .filter(|_| !self.prepared.presolved.has_reduced())
    }

    /// Identifies all that a proof in a checkpoint rests on, beside the model.
    fn formulation(&self, attempt: &Attempt, instance: &Instance, conditioning: Conditioning) -> u64 {
        let is_presolved = matches!(self.prepared.presolved.model, Cow::Owned(_));
        let tolerance = self.settings.feasibility_tolerance;
        let is_reread = self.prepared.presolved.has_moved_sides
            || self.prepared.checkpoint_name.is_some()
            || instance.has_huge_numbers();
        let is_plain = !is_presolved && !is_reread && !attempt.widens_integer_rows && !attempt.is_restricted();
        let is_plain = is_plain && attempt.part.is_empty();
        if is_plain && conditioning == Conditioning::Tame && tolerance == Settings::DEFAULT_FEASIBILITY_TOLERANCE {
            return 0;
        }
        let mut hash = Fnv1a::new();
        if is_presolved {
            hash.bytes(self.prepared.presolved.model.fingerprint().as_bytes());
        }
        hash.numbers([tolerance, f64::from(attempt.widens_integer_rows)]);
        for &(k, cap) in &attempt.caps {
            hash.numbers([k as f64, cap]);
        }
        for cap in &attempt.part {
            hash.bytes(b"within");
            hash.numbers([cap.objective as f64, cap.row.upper]);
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
        let (abort, backend) = (outcome.end.as_ref().err()?, self.backend(attempt));
        let (Prepared { presolved, job, .. }, tolerance) = (self.prepared, self.settings.feasibility_tolerance);
        let circumstances = Circumstances {
            care: attempt.care,
            is_on_kernel: backend.capabilities().is_kernel,
            has_next_backend: attempt.backend + 1 < job.backends.in_order.len(),
            has_pieces: !outcome.front.pieces.is_empty(),
            is_linear: self.posed.quadratic_part().is_none(),
            has_second_method: self.is_sweep_by_choice(),
            has_reduced: presolved.has_reduced(),
            can_widen_rows: &|| !attempt.widens_integer_rows && self.widened().is_some(),
            has_doubtful_numbers: &|| {
                Instance::new(presolved.original, tolerance).conditioning() != Conditioning::Tame
                    || with_integer_rows_widened(presolved.original, tolerance).is_some()
            },
        };
        let mut next = attempt.clone();
        match remedy(abort, &circumstances)? {
            Remedy::NextBackend(cause) => {
                tracing::warn!("going on without {}: {cause}; name a backend to skip it", backend.name());
                (next.backend, next.care) = (attempt.backend + 1, Care::Usual);
            }
            Remedy::MoreCare(care) => {
                tracing::info!(?care, ?abort, "starting again, with more care");
                next.care = care;
            }
            Remedy::WidenRows => next.widens_integer_rows = true,
            // A cap would add vertices to a hull, and is no bound on a sum that is maximised.
            Remedy::CapRanges(_) if self.algorithm == Algorithm::DualBenson || self.algorithm.only_optimizes() => {
                return None;
            }
            Remedy::CapRanges(_) if attempt.caps.is_empty() && self.bad_ends().next().is_some() => {
                next.caps.extend(self.bad_ends())
            }
            Remedy::CapRanges(unbounded) => next.caps.push(self.cap_from_good_end(attempt, unbounded?)?),
            Remedy::WithoutPresolve(reason) => {
                self.prepared.doubt.set(Some(reason));
                return None;
            }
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

    /// Of two objectives, the unbounded one has a limit on its good side. The other's best value there is then its worst.
    fn cap_from_good_end(&self, attempt: &Attempt, unbounded: usize) -> Option<(usize, f64)> {
        let [_, _] = self.blank.objectives[..] else { return None };
        let axis = &self.blank.objectives[unbounded];
        let limit = if axis.sense.sign() > 0.0 { axis.range.0 } else { axis.range.1 };
        if limit.is_infinite() || attempt.caps.len() >= self.bad_ends().count() + 2 {
            return None;
        }
        let mut beyond = self.model_of(attempt).into_owned();
        let mut row = cap_row(&beyond, unbounded, limit);
        row.upper = axis.sense.sign() * (limit - beyond.objectives[unbounded].constant);
        beyond.constraints.push(row);
        let instance = Instance::new(&beyond, self.settings.feasibility_tolerance);
        let other = 1 - unbounded;
        let best =
            self.with_run(attempt, &instance, (&Journal::default(), &Trust::new(instance.conditioning())), |run| {
                let mut solver = Solver::new(run)?;
                solver.check_bounded(other)?;
                solver.minimize(&Query::only(other, 2), None)?.ok_or(Abort::Infeasible)
            });
        Some((other, instance.values_of(&*best.ok()?)[other]))
    }
}
