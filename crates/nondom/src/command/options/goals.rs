//! The options that only one of `solve`, `extreme`, `optimize`, `nadir` and `alternatives` has.

use std::path::PathBuf;

use serde::Deserialize;

use super::{forms, parsers};
use crate::{Allowance, Order, Question, Settings, Slack, Start, Track};

/// What a run is to find, and how closely.
pub trait Goal: clap::Args {
    /// What to ask of the solver.
    fn question(&self) -> Question;

    /// Puts its own options into the settings.
    fn apply(&self, _settings: &mut Settings) {}

    /// The files of known solutions, which can be read once the model has been.
    fn start_files(&self) -> &[PathBuf] {
        &[]
    }

    /// For alternatives, the names of the quantities.
    fn quantities(&self) -> Option<&[String]> {
        None
    }
}

#[derive(clap::Args, Default, Deserialize)]
#[serde(default)]
pub struct FrontGoal {
    /// Stop once no missing point can be better by more than this share of each objective's range, such as 0.01 or 1%.
    /// Default: 0
    #[arg(long, value_name = "G", value_parser = parsers::share, allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::share")]
    gap: Option<f64>,
    /// Only so many nondominated points, chosen to make the gap small. With --gap, each need only be within that of the front
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "forms::count")]
    points: Option<usize>,
    /// Only the part of the front within this much of an objective's best value, such as cost:800 or cost:50%; repeatable.
    /// The gap then refers to that part
    #[arg(long, value_name = "NAME:T")]
    #[serde(deserialize_with = "forms::allowances")]
    within: Vec<Allowance>,
    /// A known solution to begin from, whole or with only its integers: a .sol file, or the .json that pick saves; repeatable
    #[arg(long, value_name = "FILE")]
    #[serde(skip)]
    start: Vec<PathBuf>,
    #[arg(skip)]
    #[serde(deserialize_with = "forms::starts")]
    starts: Vec<Start>,
}

impl Goal for FrontGoal {
    fn question(&self) -> Question {
        Question::Front
    }

    fn apply(&self, settings: &mut Settings) {
        settings.gap = self.gap.unwrap_or(settings.gap);
        settings.points = self.points;
        settings.within.clone_from(&self.within);
        settings.starts.clone_from(&self.starts);
    }

    fn start_files(&self) -> &[PathBuf] {
        &self.start
    }
}

#[derive(clap::Args, Default, Deserialize)]
#[serde(default)]
pub struct ExtremeGoal {
    /// Stop once no solution lies further beyond the points' hull than this share of each objective's range.
    /// Default: 0, or 1e-3 for a quadratic model with continuous variables
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::number")]
    epsilon: Option<f64>,
}

impl Goal for ExtremeGoal {
    fn question(&self) -> Question {
        Question::ExtremePoints
    }

    fn apply(&self, settings: &mut Settings) {
        settings.epsilon = self.epsilon;
    }
}

#[derive(clap::Args, Default, Deserialize)]
#[serde(default)]
pub struct OptimizeGoal {
    /// One for each objective, on its value as the model states it; the sum is maximised
    #[arg(
        long,
        required_unless_present = "order",
        value_name = "W,W,…",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    #[serde(deserialize_with = "forms::weights")]
    weights: Vec<f64>,
    /// The lexicographic optimum, such as cost,co2. With cost:1% or cost:50, later objectives may give up that much of it.
    /// The word `priorities` takes the file's own
    #[arg(long, value_name = "NAME[:T],…", conflicts_with_all = ["weights", "gap"])]
    #[serde(deserialize_with = "forms::order")]
    order: Option<Order>,
    /// Stop once no nondominated point can be better by more than this share of the sum; from 0 to 1. Default: 0
    #[arg(long, value_name = "G", value_parser = parsers::share, allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::share")]
    gap: Option<f64>,
}

impl Goal for OptimizeGoal {
    fn question(&self) -> Question {
        match &self.order {
            Some(order) => Question::Lexicographic(order.clone()),
            None => Question::Optimum(self.weights.clone()),
        }
    }

    fn apply(&self, settings: &mut Settings) {
        settings.gap = self.gap.unwrap_or(settings.gap);
    }
}

#[derive(clap::Args, Deserialize)]
pub struct NadirGoal {}

impl Goal for NadirGoal {
    fn question(&self) -> Question {
        Question::IdealAndNadir
    }
}

#[derive(clap::Args, Default, Deserialize)]
#[serde(default)]
pub struct AlternativesGoal {
    /// How much worse than its optimum the objective may be, such as 5% or 800
    #[arg(long, value_name = "T", allow_hyphen_values = true, required = true)]
    #[serde(deserialize_with = "forms::slack")]
    slack: Slack,
    /// A quantity: a variable, a row, which stays a constraint, or the sum of those that fit a pattern such as 'wind*';
    /// up to six times. With --distinct, the integer variables that count. Default: the file's further objectives
    #[arg(long, value_name = "NAME")]
    #[serde(skip)]
    over: Vec<String>,
    #[arg(skip)]
    #[serde(deserialize_with = "forms::quantities")]
    decisions: Vec<Track>,
    /// So many plans whose integer decisions differ as much as possible, in place of the hull
    #[arg(long, value_name = "N", conflicts_with = "gap")]
    #[serde(deserialize_with = "forms::count")]
    distinct: Option<usize>,
    /// Stop once no plan can lie outside the hull by more than this share of each quantity's range, such as 1%. Default: 0
    #[arg(long, value_name = "G", value_parser = parsers::share, allow_negative_numbers = true)]
    #[serde(deserialize_with = "forms::share")]
    gap: Option<f64>,
}

impl Goal for AlternativesGoal {
    fn question(&self) -> Question {
        let Some(count) = self.distinct else { return Question::Alternatives(self.slack) };
        let named = self.over.iter().map(|pattern| pattern.as_str().into());
        Question::DistinctPlans(self.slack, count, named.chain(self.decisions.iter().cloned()).collect())
    }

    fn apply(&self, settings: &mut Settings) {
        settings.gap = self.gap.unwrap_or(settings.gap);
    }

    fn quantities(&self) -> Option<&[String]> {
        Some(if self.distinct.is_some() { &[] } else { &self.over })
    }
}
