//! The kernel against exact rationals and another solver.

mod branch_and_bound;
mod cuts;
mod heuristics;
mod linear_programs;
mod local_search;
mod ordered_sets;
mod pausing;

use nondom_core::Model;
use nondom_simplex::Problem;

/// The coefficients of an objective, to minimise whatever its sense.
fn costs(model: &Model, objective: usize) -> Vec<f64> {
    let mut costs = vec![0.0; model.variables.len()];
    model.objectives[objective].terms.iter().for_each(|&(column, value)| costs[column] += value);
    costs
}

fn problem(model: &Model) -> Problem {
    let mut problem = Problem::default();
    for (variable, cost) in model.variables.iter().zip(costs(model, 0)) {
        problem.add_column(variable.lower, variable.upper, cost, variable.integer);
    }
    model.constraints.iter().for_each(|row| problem.add_row(row.lower, &row.terms, row.upper));
    problem
}
