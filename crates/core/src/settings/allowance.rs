//! How far from its best value an objective may be.

use std::str::FromStr;

use super::{Slack, objective_named};
use crate::error::SolveError;
use crate::front::Axis;
use crate::model::Model;

/// Asks for only the part of a front where an objective is close to its best value.
///
/// As text it is `cost:800`, or `cost:50%` for a share of the size of the best value, its constant included.
#[derive(Clone, Debug, PartialEq)]
pub struct Allowance {
    pub(crate) objective: String,
    pub(crate) slack: Slack,
}

impl Allowance {
    /// Within this much of the best value, in the model's units.
    pub fn amount(objective: impl Into<String>, amount: f64) -> Self {
        Self { objective: objective.into(), slack: Slack::amount(amount) }
    }

    /// Within this share of the size of the best value, such as 0.5.
    pub fn share(objective: impl Into<String>, share: f64) -> Self {
        Self { objective: objective.into(), slack: Slack::share(share) }
    }

    /// Why it allows nothing, if it does not.
    pub(super) fn fault(&self) -> Option<String> {
        let mut sizes = [(self.slack.amount, ""), (100.0 * self.slack.share, "%")].into_iter();
        let (size, unit) = sizes.find(|(size, _)| !(0.0..Model::INFINITE).contains(size))?;
        Some(format!(
            "`{}` is to be within {size}{unit} of its best; that must be 0 or more, and below 1e20",
            self.objective
        ))
    }
}

/// Gives each objective its allowance.
pub(crate) fn allow(axes: &mut [Axis], allowances: &[Allowance]) -> Result<(), SolveError> {
    for Allowance { objective, slack } in allowances {
        if axes[objective_named(axes, objective)?].within.replace((*slack).into()).is_some() {
            return Err(SolveError::Settings(format!("`within` names `{objective}` twice")));
        }
    }
    Ok(())
}

impl FromStr for Allowance {
    type Err = SolveError;

    fn from_str(text: &str) -> Result<Self, SolveError> {
        let parts = text.rsplit_once(':').filter(|(name, _)| !name.is_empty());
        let expected = || SolveError::Settings("expected NAME:AMOUNT, such as cost:800 or cost:50%".into());
        let (name, size) = parts.ok_or_else(expected)?;
        Ok(Self { objective: name.into(), slack: size.parse()? })
    }
}
