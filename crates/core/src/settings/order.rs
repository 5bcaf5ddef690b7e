//! An order of the objectives, for a lexicographic optimum.

use std::cmp::Reverse;
use std::str::FromStr;

use super::objective_named;
use crate::error::SolveError;
use crate::front::{Axis, Level};
use crate::model::Model;

/// The word that stands for the model's own order.
const PRIORITIES: &str = "priorities";

/// The order in which objectives are optimised, and how much of each may be given up for those after it.
/// Objectives that it leaves out follow in the model's order.
///
/// As text it is a list such as `cost:1%,co2` or `cost:50,co2`, or the word `priorities`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Order {
    /// Each with an amount and a share that may be given up.
    named: Vec<(String, f64, f64)>,
}

impl Order {
    /// The order of the objectives' own [priorities](crate::Objective::priority), as Gurobi takes them.
    pub fn priorities() -> Self {
        Self::default().then(PRIORITIES)
    }

    /// With one more objective, which stays at its optimum.
    #[must_use]
    pub fn then(self, objective: impl Into<String>) -> Self {
        self.then_within(objective, 0.0, 0.0)
    }

    /// With one more objective, of which later ones may give up an amount, or a share of its optimum if that is more.
    #[must_use]
    pub fn then_within(mut self, objective: impl Into<String>, amount: f64, share: f64) -> Self {
        self.named.push((objective.into(), amount, share));
        self
    }

    /// Every objective has a weight in one of them.
    pub(crate) fn levels(&self, model: &Model) -> Result<Vec<Level>, SolveError> {
        let count = model.objectives.len();
        let alone =
            |k: usize, amount, share| Level::new((0..count).map(|own| f64::from(own == k)).collect(), amount, share);
        let axes: Vec<Axis> =
            model.objectives.iter().map(|objective| Axis::new(&objective.name, objective.sense)).collect();
        let mut levels: Vec<Level> = Vec::new();
        if *self == Self::priorities() && objective_named(&axes, PRIORITIES).is_err() {
            levels = by_priority(model);
        } else {
            for (name, amount, share) in &self.named {
                let k = objective_named(&axes, name)?;
                if levels.iter().any(|level| level.weights[k] > 0.0) {
                    return Err(SolveError::Settings(format!("the order names `{name}` twice")));
                }
                levels.push(alone(k, *amount, *share));
            }
        }
        let left_out: Vec<usize> = (0..count).filter(|&k| levels.iter().all(|level| level.weights[k] == 0.0)).collect();
        levels.extend(left_out.into_iter().map(|k| alone(k, 0.0, 0.0)));
        Ok(levels)
    }
}

/// The highest goes first. Objectives of one priority are added up with their weights, and share their largest tolerances.
fn by_priority(model: &Model) -> Vec<Level> {
    let priorities: Vec<_> = model.objectives.iter().map(|objective| objective.priority.unwrap_or_default()).collect();
    let mut ranks: Vec<Reverse<i32>> = priorities.iter().map(|own| Reverse(own.rank)).collect();
    ranks.sort_unstable();
    ranks.dedup();
    // Gurobi passes over the relative tolerance of a linear program.
    let has_integers = model.variables.iter().any(|variable| variable.integer);
    let level = |Reverse(rank): Reverse<i32>| {
        let members = priorities.iter().filter(|own| own.rank == rank);
        let amount = members.clone().map(|own| own.absolute_tolerance).fold(0.0, f64::max);
        let share = members.filter(|_| has_integers).map(|own| own.relative_tolerance).fold(0.0, f64::max);
        Level::new(
            priorities.iter().map(|own| if own.rank == rank { own.weight } else { 0.0 }).collect(),
            amount,
            share,
        )
    };
    ranks.into_iter().map(level).filter(|level| level.weights.iter().any(|&weight| weight != 0.0)).collect()
}

impl FromStr for Order {
    type Err = SolveError;

    fn from_str(text: &str) -> Result<Self, SolveError> {
        text.split(',').map(str::trim).try_fold(Self::default(), |order, entry| {
            let (name, allowance) = entry.rsplit_once(':').unwrap_or((entry, "0"));
            let (number, is_share) = allowance.strip_suffix('%').map_or((allowance, false), |number| (number, true));
            match number.trim().parse::<f64>() {
                _ if name.is_empty() => {
                    Err(SolveError::Settings("expected names of objectives, such as cost:1%,co2".into()))
                }
                Ok(number) if is_share => Ok(order.then_within(name, 0.0, number / 100.0)),
                Ok(number) => Ok(order.then_within(name, number, 0.0)),
                // The colon is part of the name.
                Err(_) => Ok(order.then(entry)),
            }
        })
    }
}
