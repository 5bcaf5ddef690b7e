//! How much worse than its best value an objective may be.

use std::str::FromStr;

use crate::error::SolveError;
use crate::front::Within;

/// As text it is `800`, or `5%` for a share of the size of the best value, its constant included.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Slack {
    pub(crate) amount: f64,
    pub(crate) share: f64,
}

impl Slack {
    /// This much, in the model's units.
    pub fn amount(amount: f64) -> Self {
        Self { amount, share: 0.0 }
    }

    /// This share of the size of the best value, such as 0.05.
    pub fn share(share: f64) -> Self {
        Self { amount: 0.0, share }
    }
}

impl From<Slack> for Within {
    fn from(slack: Slack) -> Self {
        Self::new(slack.amount, slack.share)
    }
}

impl FromStr for Slack {
    type Err = SolveError;

    fn from_str(text: &str) -> Result<Self, SolveError> {
        let text = text.trim();
        let number = |digits: &str| {
            digits.trim().parse().map_err(|_| SolveError::Settings(format!("`{text}` is no number or percentage")))
        };
        Ok(match text.strip_suffix('%') {
            Some(percent) => Self::share(number(percent)? / 100.0),
            None => Self::amount(number(text)?),
        })
    }
}
