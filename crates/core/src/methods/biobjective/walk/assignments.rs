//! Which models are walked, and their slices.

use std::sync::Arc;

use nondom_simplex::Walk;

use crate::engine::Run;
use crate::instance::Assignment;

/// A large model with more slices is left to the sweep, whose relaxations spare it most of them.
const MOST_SLICES: usize = 64;

/// So many assignments are tried against the rows of integers alone.
const MOST_CANDIDATES: f64 = 4096.0;

/// Every assignment that meets the rows of integers alone, if the model is one to walk. In a small one, the sweep is
/// faster as soon as there are two.
pub(crate) fn few_assignments(run: &Run<'_>) -> Option<Vec<Arc<Assignment>>> {
    if run.instance.continuous.is_empty() {
        return None;
    }
    let variables = run.instance.integers.iter().map(|&column| &run.instance.program.variables[column]);
    let counts = variables.clone().map(|variable| variable.upper - variable.lower + 1.0);
    let most = if run.is_large() { MOST_CANDIDATES } else { 1.0 };
    let total: f64 = counts.clone().product();
    if !(1.0..=most).contains(&total) || counts.clone().any(|count| count < 1.0) {
        return None;
    }
    let candidate = |mut number: f64| {
        let digit = |(lower, count): (f64, f64)| {
            let digit = number % count;
            number = (number - digit) / count;
            lower + digit
        };
        variables.clone().map(|variable| variable.lower).zip(counts.clone()).map(digit).collect::<Vec<f64>>()
    };
    let admits = Walk::admission(&run.instance.problem(0));
    let admitted = (0..total as u32).map(|number| candidate(number.into())).filter(|values| admits(values));
    let assignments: Vec<Arc<Assignment>> =
        admitted.take(MOST_SLICES + 1).map(|values| Assignment::new(run.instance, &values)).collect();
    (1..=MOST_SLICES).contains(&assignments.len()).then_some(assignments)
}

/// Whether the model is a linear program of such a size that its other questions too are best answered by walks.
pub(crate) fn is_long_walk(run: &Run<'_>) -> bool {
    run.instance.integers.is_empty() && (run.settings.kernel_options().is_eager || run.instance.problem(0).is_sparse())
}
