//! What both kinds of alternatives ask of a model and its settings.

use crate::error::SolveError;
use crate::model::Model;
use crate::settings::{Allowance, Settings, Slack};

/// The settings, with the slack as the allowance of the first objective.
pub(super) fn checked(model: &Model, settings: &Settings, slack: Slack) -> Result<Settings, SolveError> {
    model.validate()?;
    let cause = match (model.objectives.first(), model.quadratic_part()) {
        (None, _) => "alternatives need an objective, and the model has none".into(),
        (_, Some(name)) => format!("alternatives need a linear model, and `{name}` has quadratic terms"),
        _ if !settings.ranges.is_empty() || !settings.within.is_empty() => {
            "alternatives take a slack, and no range; put any other bound in the model".into()
        }
        _ if settings.shard.is_some() => "only `solve` can be cut into shards".into(),
        _ if settings.points.is_some() => "only `solve` takes a number of points".into(),
        (Some(objective), None) => {
            let within = vec![Allowance { objective: objective.name.clone(), slack }];
            let settings = Settings { within, ..settings.clone() };
            return settings.validate().map(|()| settings);
        }
    };
    Err(SolveError::Unsupported(cause))
}
