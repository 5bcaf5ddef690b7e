//! A result before its search, and the record of how that ended.

use crate::engine::{Abort, Termination};
use crate::error::SolveError;
use crate::front::{Axis, Content, Front, ShardPart, Status, StopCause};
use crate::model::Model;
use crate::oracle::{Limits, OracleError};
use crate::settings::{Algorithm, Settings, allow, allowed_values};

/// The result of a run that reached its limits before it could begin.
pub(super) fn stopped_at_once(model: &Model, settings: &Settings, limits: &Limits) -> Result<Front, SolveError> {
    let mut front = blank_result(model, settings, settings.algorithm)?;
    front.has_general_constraints = !model.general_constraints.is_empty();
    record(&mut front, Err(Abort::Stopped), limits).map(|()| front)
}

pub(super) fn blank_result(model: &Model, settings: &Settings, algorithm: Algorithm) -> Result<Front, SolveError> {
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

/// The objectives, each with the part of its values that every range allows.
fn axes(model: &Model, settings: &Settings) -> Result<Vec<Axis>, SolveError> {
    let mut axes: Vec<Axis> =
        model.objectives.iter().map(|objective| Axis::new(&objective.name, objective.sense)).collect();
    let ranges = allowed_values(&axes, &settings.ranges)?;
    axes.iter_mut().zip(ranges).for_each(|(axis, range)| axis.range = range);
    allow(&mut axes, &settings.within)?;
    Ok(axes)
}

pub(super) fn record(front: &mut Front, end: Result<Termination, Abort>, limits: &Limits) -> Result<(), SolveError> {
    let (status, stop_cause) = match end {
        Ok(Termination::Complete | Termination::Enumerated) => {
            front.absolute_gap.take_if(|_| !matches!(front.content, Content::ExtremePoints(_)));
            front.excluded = Vec::new();
            return Ok(());
        }
        Ok(Termination::Gap) => (Status::Partial, Some(StopCause::Gap)),
        Ok(Termination::Points) => (Status::Partial, Some(StopCause::Points)),
        Ok(Termination::Inexact) | Err(Abort::NeedsCaps) => (Status::Partial, Some(StopCause::Inexact)),
        Err(Abort::Infeasible) => (Status::Infeasible, None),
        Err(Abort::Unbounded(objective)) => {
            front.unbounded_objective = Some(objective);
            (Status::Unbounded, None)
        }
        Err(Abort::Stopped | Abort::Unloaded(OracleError::Stopped)) => (Status::Partial, Some(limits.cause())),
        Err(Abort::Failed(failure)) => (Status::Partial, Some(StopCause::Failed(failure.message))),
        Err(Abort::Unloaded(OracleError::BadOption(message))) => return Err(SolveError::Settings(message)),
        Err(Abort::Unloaded(error)) => return Err(SolveError::Backend(error.to_string())),
        Err(Abort::Unsupported(message)) => return Err(SolveError::Unsupported(message)),
    };
    front.status = status;
    front.stop_cause = stop_cause;
    front.gap = front.gap.or(Some(1.0)).filter(|_| status == Status::Partial);
    // A run that failed has proven nothing.
    if status != Status::Partial || matches!(front.stop_cause, Some(StopCause::Failed(_))) {
        front.void_gap();
    }
    front.measure_absolute_gap();
    Ok(())
}
