//! The options that only one of `solve`, `extreme`, `optimize` and `nadir` has.

use std::path::PathBuf;

use serde::Deserialize;

use super::{forms, parsers};
use crate::{Allowance, Order, Question, Settings, Start};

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
