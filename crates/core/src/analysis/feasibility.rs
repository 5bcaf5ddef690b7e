//! Holds a result's solutions against the model.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Locator;
use super::rules::violated;
use crate::front::{Content, Front, MissedRow, Solution};
use crate::instance::{Instance, Strictness};
use crate::model::{Model, Objective, Product};
use crate::numerics::{CURVED, DATA, OPTIMALITY, RANGE_PER_VALUE, ROUNDING, tidy};
use crate::oracle::limits::Grace;

/// The result's variables are the model's.
pub(crate) fn faults(
    (model, instance): (&Model, &Instance),
    front: &Front,
    locator: &Locator<'_>,
    grace: &Grace<'_>,
) -> Vec<String> {
    let broken_rule = |solution: &Solution| {
        let general =
            violated(model, solution, front.feasibility_tolerance.max(OPTIMALITY)).filter(|_| solution.is_whole())?;
        Some(format!("violates the {} constraint `{}`", general.rule.kind(), general.name))
    };
    let check = |(index, solution): (usize, &Solution)| {
        let fault = violation(instance, solution).or_else(|| broken_rule(solution));
        let values = if solution.is_whole() { instance.dense(solution.nonzeros()) } else { Vec::new() };
        let value_of = |column: usize| values.get(column).copied().unwrap_or(0.0);
        let objectives = model.objectives.iter().filter(|_| solution.is_whole());
        let sums: Vec<(f64, f64)> = objectives.map(|own| sum(&own.terms, &own.products, value_of)).collect();
        (fault.map(|fault| format!("solution {index} {fault}")), sums)
    };
    let checks =
        front.solutions.par_iter().enumerate().map(|own| if grace.is_over() { Default::default() } else { check(own) });
    let (faults, sums): (Vec<Option<String>>, Vec<Vec<_>>) = checks.unzip();
    let mut faults: Vec<String> = faults.into_iter().flatten().collect();
    let ranges = model.objectives.iter().zip(&locator.axes).map(|(objective, axis)| (objective, axis.1.abs()));
    let least_cost: Vec<f64> =
        instance.objectives.iter().map(|own| own.coefficient_range().0 * own.factor.abs()).collect();
    for (index, piece) in front.pieces.iter().enumerate().take_while(|_| !grace.is_over()) {
        let integers = |vertex: &crate::front::Vertex| front.integer_values(&front.solutions[vertex.solution]);
        if piece.vertices[1..].iter().any(|vertex| integers(vertex) != integers(&piece.vertices[0])) {
            faults.push(format!(
                "the vertices of piece {index} differ in their integer values, so their mixes are no solutions"
            ));
        }
        if piece.vertices.len() > 1 && !model.general_constraints.is_empty() {
            let share = 1.0 / piece.vertices.len() as f64;
            let parts: Vec<_> =
                piece.vertices.iter().map(|vertex| (&front.solutions[vertex.solution], share)).collect();
            faults.extend(
                broken_rule(&Solution::mix(&parts)).map(|fault| format!("the middle of piece {index} {fault}")),
            );
        }
        faults.extend(wrong_middle(model, instance, (front, index), locator));
        for (vertex, (k, (objective, range))) in
            piece.vertices.iter().flat_map(|vertex| ranges.clone().enumerate().map(move |pair| (vertex, pair)))
        {
            let place = vertex.solution + if front.content == Content::IdealAndNadir { k } else { 0 };
            let Some(sums) = sums.get(place) else {
                faults.push(format!("piece {index} lacks a solution"));
                continue;
            };
            let (value, size) = sums.get(k).copied().unwrap_or((vertex.z[k] - objective.constant, vertex.z[k].abs()));
            let value = value + objective.constant;
            let name = &objective.name;
            // Ends that differ by noise are made equal.
            let slack = match instance.objectives[k].step {
                Some(_) => 16.0 * ROUNDING * size,
                None => 10.0 * DATA * (range.min(RANGE_PER_VALUE * (size + least_cost[k])) + size),
            };
            if (value - vertex.z[k]).abs() > slack + ROUNDING * value.abs() {
                faults
                    .push(format!("piece {index} states {} for `{name}`, and its solution gives {value}", vertex.z[k]));
            }
            let (lower, upper) = front.objectives[k].range;
            let excess = (lower - value).max(value - upper) - slack - ROUNDING * value.abs();
            let largest = || objective.terms.iter().fold(0.0, |largest, term| term.1.abs().max(largest));
            if excess > 0.0 && excess > front.tolerance.max(DATA) * (range + largest()) {
                faults.push(format!("piece {index} has {value} for `{name}`, outside the range {lower} to {upper}"));
            }
        }
    }
    faults
}

/// A piece with no middles is flat, which the mixes of a quadratic model as a rule are not.
fn wrong_middle(
    model: &Model,
    instance: &Instance,
    (front, index): (&Front, usize),
    locator: &Locator<'_>,
) -> Option<String> {
    let piece = &front.pieces[index];
    piece.pairs().enumerate().filter(|_| !instance.is_linear() || !piece.middles.is_empty()).find_map(
        |(place, pair)| {
            let parts = pair.map(|end| (&front.solutions[piece.vertices[end].solution], 0.5));
            let values = instance.dense(Some(Solution::mix(&parts)).filter(Solution::is_whole)?.nonzeros());
            model.objectives.iter().enumerate().find_map(|(k, objective)| {
                let (value, size) = sum(&objective.terms, &objective.products, |column| values[column]);
                let flat = piece.vertices[pair[0]].z[k].midpoint(piece.vertices[pair[1]].z[k]);
                let (value, stated) =
                    (value + objective.constant, piece.middles.get(place).map_or(flat, |middle| middle[k]));
                let is_wrong =
                    (value - stated).abs() > 10.0 * DATA * (locator.axes[k].1.abs() + size) + ROUNDING * value.abs();
                is_wrong.then(|| {
                    format!(
                        "a middle of piece {index} states {stated} for `{}`, and its mix gives {value}",
                        objective.name
                    )
                })
            })
        },
    )
}

impl Front {
    /// Gives each vertex the values of its solution, where a run's own objectives have left it with others.
    pub(crate) fn restate(&mut self, objectives: &[Objective]) {
        for vertex in self.pieces.iter_mut().flat_map(|piece| &mut piece.vertices) {
            let solution = &self.solutions[vertex.solution];
            for (stated, objective) in vertex.z.iter_mut().zip(objectives).filter(|_| solution.is_whole()) {
                let (value, size) = sum(&objective.terms, &objective.products, |column| solution.value(column));
                if (value + objective.constant - *stated).abs() > DATA * size + ROUNDING * stated.abs() {
                    *stated = tidy(value + objective.constant);
                }
            }
        }
    }
}

/// The rows that the solutions miss by more than a solver's error, from the largest miss.
pub(crate) fn missed_rows(model: &Model, front: &Front, grace: &Grace<'_>) -> Vec<MissedRow> {
    let instance = Instance::new(model, front.feasibility_tolerance);
    let mut largest = BTreeMap::new();
    let whole = front.solutions.iter().take_while(|_| !grace.is_over()).filter(|solution| solution.is_whole());
    for (row, amount) in whole.flat_map(|solution| instance.missed_rows(solution.nonzeros())) {
        let known = largest.entry(&row.name).or_insert(0.0);
        *known = amount.max(*known);
    }
    let mut rows: Vec<MissedRow> = largest.into_iter().map(|(row, amount)| MissedRow::new(row, amount)).collect();
    rows.sort_by(|a, b| b.amount.total_cmp(&a.amount));
    rows
}

fn violation(instance: &Instance, solution: &Solution) -> Option<String> {
    let variables = &instance.program.variables;
    if !solution.is_whole() {
        let (column, _) = solution.nonzeros().find(|&(column, _)| !variables[column].integer)?;
        return Some(format!("is said to have only integer values, and has one for `{}`", variables[column].name));
    }
    if let Some(name) = instance.violation(solution.nonzeros(), Strictness::Sound) {
        let misfit = variables
            .iter()
            .zip(instance.dense(solution.nonzeros()))
            .find(|(variable, value)| !Strictness::Sound.admits(variable, *value));
        return Some(match misfit {
            Some((variable, value)) if (variable.lower..=variable.upper).contains(&value) => {
                format!("gives the integer `{name}` the value {value}")
            }
            Some((_, value)) => format!("gives `{name}` the value {value}, outside its bounds"),
            None => {
                let missed = instance.missed_rows(solution.nonzeros()).into_iter().find(|(row, _)| row.name == name);
                format!("violates the row `{name}` by {:.1e}", missed.map_or(0.0, |(_, amount)| amount))
            }
        });
    }
    let violated = instance.quadratic_rows.iter().find(|row| {
        let (activity, size) = sum(&row.terms, &row.products, |column| solution.value(column));
        (row.lower - activity).max(activity - row.upper) > 10.0 * CURVED * size.max(1.0)
    });
    violated.map(|row| format!("violates the row `{}`", row.name))
}

/// The value, and the size of the terms.
fn sum(terms: &[(usize, f64)], products: &[Product], value_of: impl Fn(usize) -> f64) -> (f64, f64) {
    let linear = terms.iter().map(|&(column, factor)| factor * value_of(column));
    let quadratic = products.iter().map(|&(a, b, factor)| factor * value_of(a) * value_of(b));
    linear.chain(quadratic).fold((0.0, 0.0), |(value, size), term| (value + term, size + term.abs()))
}
