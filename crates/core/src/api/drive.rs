//! What every question shares: the checks before a run, its context, and the record of how it ended.

use super::attempt::{Attempt, Task};
use super::bands;
use super::prepared::Prepared;
use crate::analysis::feasibility::missed_rows;
use crate::engine::{Abort, Run};
use crate::error::SolveError;
use crate::instance::{Conditioning, Instance, Strictness};
use crate::model::Model;
use crate::oracle::limits::Grace;
use crate::oracle::{Backend, Limits, OracleError};
use crate::presolve::with_integer_rows_widened;
use crate::result::{Axis, Front, MissedRow, ShardPart, Status, StopCause};
use crate::settings::{Algorithm, Settings, Solutions, allowed_values};

/// Gives `work` a run on `posed`, which is the presolved model, perhaps with further objectives. `work` fills in the
/// result. It is called again, on a blank result, for each further [`Attempt`].
pub(super) fn drive(
    prepared: &Prepared<'_>,
    posed: &Model,
    backend: &dyn Backend,
    settings: &Settings,
    algorithm: Algorithm,
    mut work: impl FnMut(&Run<'_>, &mut Front) -> Result<(), Abort>,
) -> Result<Front, SolveError> {
    let Prepared { presolved, checkpoint_name, limits, .. } = *prepared;
    posed.validate()?;
    settings.validate()?;
    for (name, _) in settings.solver_options.iter().filter(|(name, _)| backend.is_cutoff(name)) {
        tracing::warn!(
            "`{name}` is left out: each program has another objective, so it would hide points; use a range"
        );
    }
    let blank = blank_result(presolved.original, settings, algorithm)?;
    let task = Task { presolved, checkpoint_name, posed, backend, settings, algorithm, limits, blank: &blank };

    let (attempt, outcome) = task.run_until_answered(Attempt::default(), &mut work)?;
    let outcome = bands::refined(&task, &attempt, outcome, &mut work)?;

    let mut front = outcome.front;
    if presolved.has_reduced() {
        prepared.doubt.set(doubt_about(&outcome.result, presolved.original, settings));
    }
    outcome.result.or_else(|abort| record(&mut front, abort, limits))?;
    // Some are kept until the rows that they miss have been noted.
    let needs_some = outcome.has_missed_rows && settings.solutions == Some(Solutions::None);
    front.keep_solutions(if needs_some { Some(Solutions::Some) } else { settings.solutions });
    presolved.restore(&mut front.solutions);
    let mut has_missed_rows = outcome.has_missed_rows;
    if presolved.has_eliminated() {
        let original = Instance::new(presolved.original, settings.feasibility_tolerance);
        let grace = Grace::new(limits);
        let mut whole = front.solutions.iter().filter(|solution| solution.is_whole()).take_while(|_| !grace.is_over());
        let misses = whole.any(|solution| original.violation(solution.nonzeros(), Strictness::Sound).is_some());
        if misses && presolved.has_reduced() {
            prepared.doubt.set(Some("a solution missed a row that it had removed"));
        }
        has_missed_rows |= original.has_tolerated();
    }
    if prepared.doubt.get().is_some() {
        return Ok(front);
    }
    if has_missed_rows {
        note_missed_rows(presolved.original, &mut front, limits);
    }
    if needs_some {
        front.keep_solutions(settings.solutions);
    }
    // Where a row needs the feasibility tolerance, a solver with a tighter one is not wrong.
    if front.stats.corrections > 0 && !has_missed_rows {
        let (name, count) = (backend.name(), front.stats.corrections);
        tracing::warn!(
            "{count} of the answers of {name} proved wrong, and were replaced; the backend builtin may suit these numbers better"
        );
    }
    front.stats.backend = backend.name().into();

    Ok(front)
}

/// The result of a run that reached its limits before it could begin.
pub(super) fn stopped_at_once(model: &Model, settings: &Settings, limits: &Limits) -> Result<Front, SolveError> {
    let mut front = blank_result(model, settings, settings.algorithm)?;
    front.has_general_constraints = !model.general_constraints.is_empty();
    record(&mut front, Abort::Stopped, limits).map(|()| front)
}

/// For a question whose answer is few solutions, or needs them all.
pub(super) fn with_all_solutions(settings: &Settings) -> Settings {
    Settings { solutions: Some(Solutions::All), ..settings.clone() }
}

/// Presolve uses no tolerance, so what it leaves of a model with rounded data may have no solution.
fn doubt_about(result: &Result<(), Abort>, original: &Model, settings: &Settings) -> Option<&'static str> {
    let tolerance = settings.feasibility_tolerance;
    let has_doubtful_numbers = || {
        Instance::new(original, tolerance).conditioning() != Conditioning::Tame
            || with_integer_rows_widened(original, tolerance).is_some()
    };
    match result {
        Err(Abort::Infeasible) if has_doubtful_numbers() => Some("it left no solution, and the data may be rounded"),
        Err(Abort::Failed(failure)) if failure.is_numerical => Some("the arithmetic failed"),
        _ => None,
    }
}

fn blank_result(model: &Model, settings: &Settings, algorithm: Algorithm) -> Result<Front, SolveError> {
    let mut front = Front::new(Status::Complete, axes(model, settings)?);
    front.variables = model.variables.iter().map(|variable| variable.name.clone()).collect();
    front.fingerprint = model.fingerprint();
    front.tolerance = settings.tolerance;
    front.feasibility_tolerance = settings.feasibility_tolerance;
    front.integers.extend((0..model.variables.len()).filter(|&column| model.variables[column].integer));
    front.shard = settings.shard.map(|shard| ShardPart::new(shard, None));
    front.stats.algorithm = algorithm.name().into();
    Ok(front)
}

fn note_missed_rows(model: &Model, front: &mut Front, limits: &Limits) {
    front.missed_rows = missed_rows(model, front, &Grace::new(limits));
    let mut telling = front.missed_rows.iter().filter(|missed| missed.is_telling());
    let Some(MissedRow { row, amount }) = telling.next() else { return };
    let others = match telling.count() {
        0 => String::new(),
        count => format!(", and {count} more by less"),
    };
    tracing::warn!(
        "the row `{row}` cannot be met exactly, probably because data are rounded; solutions miss it by up to \
         {amount:.1e}{others}. That is within the feasibility tolerance of {:e}; data with more digits would avoid it",
        front.feasibility_tolerance
    );
}

/// The objectives, each with the part of its values that every range allows.
fn axes(model: &Model, settings: &Settings) -> Result<Vec<Axis>, SolveError> {
    let mut axes: Vec<Axis> =
        model.objectives.iter().map(|objective| Axis::new(&objective.name, objective.sense)).collect();
    let ranges = allowed_values(&axes, &settings.ranges)?;
    axes.iter_mut().zip(ranges).for_each(|(axis, range)| axis.range = range);
    Ok(axes)
}

fn record(front: &mut Front, abort: Abort, limits: &Limits) -> Result<(), SolveError> {
    let (status, stop_cause) = match abort {
        Abort::Infeasible => (Status::Infeasible, None),
        Abort::Unbounded(objective) => {
            front.unbounded_objective = Some(objective);
            (Status::Unbounded, None)
        }
        Abort::Stopped | Abort::Unloaded(OracleError::Stopped) => (Status::Partial, Some(limits.cause())),
        Abort::Satisfied(cause) => (Status::Partial, Some(cause)),
        Abort::Failed(failure) => (Status::Partial, Some(StopCause::Failed(failure.message))),
        Abort::Inexact | Abort::OverBudget | Abort::NeedsCaps => (Status::Partial, Some(StopCause::Inexact)),
        Abort::Unloaded(OracleError::BadOption(message)) => return Err(SolveError::Settings(message)),
        Abort::Unloaded(error) => return Err(SolveError::Backend(error.to_string())),
        Abort::Unsupported(message) => return Err(SolveError::Unsupported(message)),
    };
    front.status = status;
    front.stop_cause = stop_cause;
    front.gap = match (status, &front.stop_cause) {
        // A run that failed has proven nothing.
        (Status::Partial, Some(StopCause::Failed(_))) => Some(1.0),
        (Status::Partial, _) => front.gap.or(Some(1.0)),
        _ => None,
    };
    Ok(())
}
