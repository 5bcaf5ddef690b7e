//! The caller's known solutions: held against the model as it stands, and then found again in the presolved one.

use std::collections::HashMap;

use crate::error::SolveError;
use crate::front::Solution;
use crate::instance::{Instance, Strictness};
use crate::model::{Constraint, Model, Objective, Variable};
use crate::numerics::{ALL_VALUES, DATA, PLAUSIBLE};
use crate::oracle::builtin::KernelOracle;
use crate::oracle::{Bounds, Limits, Oracle, Request, Verdict};
use crate::presolve::Presolved;
use crate::settings::{Settings, Start};

/// A start whose integer values have a solution.
pub(super) struct Plan {
    /// For each column of the model with its helpers. Only the integers count.
    values: Vec<f64>,
    /// Those of a whole start that meets the model.
    objectives: Option<Vec<f64>>,
}

impl Plan {
    pub fn solution(&self) -> Solution {
        Solution::new(self.values.iter().copied().enumerate())
    }
}

/// `plain` is the model with rows for its general constraints. A start that cannot be used gets a warning.
pub(super) fn checked(
    model: &Model,
    plain: &Model,
    settings: &Settings,
    limits: &Limits,
) -> Result<Vec<Plan>, SolveError> {
    if settings.starts.is_empty() {
        return Ok(Vec::new());
    }
    model.validate()?;
    let (model, instance) = (model.normalized(), Instance::new(model, settings.feasibility_tolerance));
    let columns: HashMap<&str, usize> = model.variables.iter().map(|own| own.name.as_str()).zip(0..).collect();
    let (mut plans, mut elastic) = (Vec::new(), None);
    for start in &settings.starts {
        let (name, (values, is_whole)) = (&start.name, values_of(start, &model, &columns)?);
        let mut pairs = model.variables.iter().zip(&values);
        if let Some((variable, value)) = pairs.find(|&(own, &value)| !Strictness::Plausible.admits(own, value)) {
            let cause =
                if (variable.lower..=variable.upper).contains(value) { "not whole" } else { "outside its bounds" };
            tracing::warn!("the start {name} is left out: `{}` is {value}, which is {cause}", variable.name);
            continue;
        }
        let missed = instance.violation(values.iter().copied().enumerate(), Strictness::Plausible);
        let is_met = is_whole && missed.is_none();
        let objectives = is_met.then(|| model.objectives.iter().map(|own| value_of(own, &values)).collect());
        if is_met && model.general_constraints.is_empty() {
            plans.push(Plan { values, objectives });
            continue;
        }
        match elastic.get_or_insert_with(|| Elastic::new(plain)).complete(&values, limits) {
            Ok(values) => {
                if let Some(row) = missed.filter(|_| is_whole) {
                    tracing::warn!("the start {name} breaks the row `{row}`, so only its integer values are used");
                }
                plans.extend(values.map(|values| Plan { values, objectives }));
            }
            Err(row) => {
                tracing::warn!("the start {name} is left out: with its integer values, the row `{row}` cannot be met")
            }
        }
    }
    Ok(plans)
}

/// For each plan, a solution of the presolved model that is as good in every objective.
pub(super) fn solutions_in(presolved: &Presolved<'_>, plans: &[Plan], limits: &Limits) -> Vec<Solution> {
    if plans.is_empty() || presolved.model.variables.iter().all(|variable| !variable.integer) {
        return Vec::new();
    }
    let mut program = presolved.model.normalized();
    let (first_cap, mut costs) = (program.constraints.len(), vec![0.0; program.variables.len()]);
    for Objective { terms, sense, .. } in &program.objectives {
        let largest = terms.iter().map(|term| term.1.abs()).fold(f64::MIN_POSITIVE, f64::max);
        terms.iter().for_each(|&(column, cost)| costs[column] += sense.sign() * cost / largest);
        let terms = terms.iter().map(|&(column, cost)| (column, sense.sign() * cost)).collect();
        program.constraints.push(Constraint::new("", ALL_VALUES.0, terms, ALL_VALUES.1));
    }
    let mut oracle = KernelOracle::new(&program);
    let mut solve = |plan: &Plan, caps: Option<&Vec<f64>>| {
        let row = |(k, objective): (usize, &Objective)| {
            let cap = |caps: &Vec<f64>| objective.sense.sign() * (caps[k] - objective.constant);
            Bounds { index: first_cap + k, lower: f64::NEG_INFINITY, upper: caps.map_or(f64::INFINITY, cap) }
        };
        oracle.set_objective(&costs).ok()?;
        oracle.set_row_bounds(&program.objectives.iter().enumerate().map(row).collect::<Vec<_>>()).ok()?;
        oracle.set_column_bounds(&fixings(&program, &presolved.shifted(&plan.values))).ok()?;
        let answer = oracle.solve(&Request { relaxed: true, limits: limits.clone(), ..Request::default() }).ok()?;
        (answer.verdict == Verdict::Optimal).then(|| Solution::new(answer.values.into_iter().enumerate()))
    };
    // A solver's own tolerance may have put a start just beyond its slice.
    plans.iter().filter_map(|plan| solve(plan, plan.objectives.as_ref()).or_else(|| solve(plan, None))).collect()
}

/// A value for each variable, and whether the start says more than the integers.
fn values_of(start: &Start, model: &Model, columns: &HashMap<&str, usize>) -> Result<(Vec<f64>, bool), SolveError> {
    let mut values: Vec<f64> = model.variables.iter().map(|own| 0f64.max(own.lower).min(own.upper)).collect();
    let mut is_whole = model.variables.iter().all(|variable| variable.integer);
    for (variable, value) in &start.values {
        let refusal = |cause: &str| SolveError::Settings(format!("the start {} has `{variable}`, {cause}", start.name));
        let &column = columns.get(variable.as_str()).ok_or_else(|| refusal("which is no variable of the model"))?;
        if !value.is_finite() {
            return Err(refusal("with a value that is not finite"));
        }
        values[column] = *value;
        is_whole |= !model.variables[column].integer;
    }
    Ok((values, is_whole))
}

fn value_of(objective: &Objective, values: &[f64]) -> f64 {
    objective.constant + objective.terms.iter().map(|&(column, cost)| cost * values[column]).sum::<f64>()
}

/// The integers among the first columns, at their rounded values. Presolve may have fixed one at a better value.
fn fixings(model: &Model, values: &[f64]) -> Vec<Bounds> {
    let integers = model.variables.iter().zip(values).enumerate().filter(|(_, (variable, _))| variable.integer);
    let fixed = |(index, (variable, value)): (usize, (&Variable, &f64))| {
        let value = value.round().max(variable.lower.ceil()).min(variable.upper.floor());
        Bounds { index, lower: value, upper: value }
    };
    integers.map(fixed).collect()
}

/// The model, where each row may be missed at a cost.
struct Elastic<'a> {
    plain: &'a Model,
    oracle: KernelOracle,
}

impl<'a> Elastic<'a> {
    fn new(plain: &'a Model) -> Self {
        let mut program = plain.normalized();
        for row in &mut program.constraints {
            for sign in [1.0, -1.0] {
                row.terms.push((program.variables.len(), sign));
                program.variables.push(Variable::continuous("", 0.0, f64::INFINITY));
            }
        }
        let mut oracle = KernelOracle::new(&program);
        oracle.program.costs[plain.variables.len()..].fill(1.0);
        Self { plain, oracle }
    }

    /// A solution with these integer values, or the row that is missed most. `None` if the solve did not end.
    fn complete(&mut self, values: &[f64], limits: &Limits) -> Result<Option<Vec<f64>>, &'a str> {
        let Model { variables, constraints, .. } = self.plain;
        let relaxed = variables[values.len()..].iter().all(|helper| !helper.integer);
        let request = Request { relaxed, gap: DATA, limits: limits.clone(), ..Request::default() };
        let answer =
            self.oracle.set_column_bounds(&fixings(self.plain, values)).and_then(|()| self.oracle.solve(&request));
        let Some(mut values) = answer.ok().filter(|own| own.verdict == Verdict::Optimal).map(|own| own.values) else {
            return Ok(None);
        };
        let misses = values.split_off(variables.len());
        let shares = constraints.iter().zip(misses.chunks(2)).map(|(row, miss)| {
            let size: f64 = row.terms.iter().map(|&(column, value)| (value * values[column]).abs()).sum();
            (row, (miss[0] + miss[1]) / (1.0 + size))
        });
        match shares.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((row, share)) if share > PLAUSIBLE => Err(&row.name),
            _ => Ok(Some(values)),
        }
    }
}
