//! The model whose optimum differs from each of some plans in as many decisions as it can.

use std::collections::HashMap;

use super::decisions::Decision;
use crate::front::Solution;
use crate::model::{Constraint, Model, Objective, Sense, Variable};

pub(super) struct Differences {
    /// The user's, with further variables and rows.
    pub model: Model,
    /// The least number of decisions in which a solution differs from a plan.
    pub objective: Objective,
    decisions: Vec<Decision>,
    /// By a variable and its value: binaries, of which one can be 1 if it takes another value.
    departures: HashMap<(usize, u64), Vec<usize>>,
}

/// The number of these variables in which two solutions differ.
pub(super) fn distance(columns: &[usize], a: &Solution, b: &Solution) -> usize {
    columns.iter().filter(|&&column| a.value(column) != b.value(column)).count()
}

impl Differences {
    /// The bounds of the decisions are finite.
    pub fn new(model: &Model, decisions: Vec<Decision>) -> Self {
        let (mut model, name) = (model.clone(), "the distance to the other plans");
        let least = model.add_variable(Variable::integer(name, 1.0, decisions.len() as f64));
        let objective = Objective::new(name, Sense::Max, vec![(least, 1.0)]);
        Self { model, objective, decisions, departures: HashMap::new() }
    }

    /// A further plan cannot be farther from all the others than the last one was.
    pub fn expect_at_most(&mut self, distance: usize) {
        self.model.variables[self.objective.terms[0].0].upper = distance as f64;
    }

    pub fn add_plan(&mut self, plan: &Solution) {
        let (mut terms, mut constant) = (vec![(self.objective.terms[0].0, -1.0)], 0.0);
        for decision @ Decision { column, lower, upper } in self.decisions.clone() {
            let value = plan.value(column);
            if upper - lower == 1.0 {
                let sign = if value == lower { 1.0 } else { -1.0 };
                terms.push((column, sign));
                constant -= sign * value;
            } else {
                terms.extend(self.departures_from(decision, value).into_iter().map(|binary| (binary, 1.0)));
            }
        }
        self.model.constraints.push(Constraint::new("the distance to a plan", -constant, terms, f64::INFINITY));
    }

    fn departures_from(&mut self, Decision { column, lower, upper }: Decision, value: f64) -> Vec<usize> {
        let model = &mut self.model;
        // With its binary at 1, the variable is at least 1 beyond the value. Otherwise the row is the far bound.
        let departure = |(word, sign, far): (&str, f64, f64)| {
            let name = format!("{} is {word} {value}", model.variables[column].name);
            let binary = model.add_variable(Variable::binary(&name));
            let terms = vec![(column, sign), (binary, -(sign * (value - far) + 1.0))];
            model.constraints.push(Constraint::new(name, sign * far, terms, f64::INFINITY));
            binary
        };
        let sides =
            [(value < upper).then_some(("over", 1.0, lower)), (value > lower).then_some(("under", -1.0, upper))];
        let known = self.departures.entry((column, (value + 0.0).to_bits()));
        known.or_insert_with(|| sides.into_iter().flatten().map(departure).collect()).clone()
    }
}
