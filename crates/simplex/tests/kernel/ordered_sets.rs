//! Sums of piecewise-linear functions under one budget, against a table of their least sums.

use std::sync::Arc;

use fastrand::Rng;
use nondom_simplex::{BranchAndBound, MipEnd, MipRequest, Options, Problem, Technique};
use nondom_testkit::seeds;

const POINTS: usize = 30;
const FUNCTIONS: usize = 4;

/// The functions bend at whole numbers and the budget is whole, so some optimum has every argument whole.
fn least_sum(functions: &[Vec<f64>], budget: usize) -> f64 {
    let mut least = vec![0.0];
    for function in functions {
        let mut next = vec![f64::INFINITY; least.len() + POINTS];
        for (used, sum) in least.iter().enumerate() {
            function.iter().enumerate().for_each(|(own, value)| next[used + own] = next[used + own].min(sum + value));
        }
        least = next;
    }
    least[budget]
}

fn problem_of(functions: &[Vec<f64>], budget: usize) -> Problem {
    let (mut problem, mut arguments) = (Problem::default(), Vec::new());
    for function in functions {
        let weights: Vec<usize> = function.iter().map(|&value| problem.add_column(0.0, 1.0, value, false)).collect();
        let pieces: Vec<usize> = (1..POINTS).map(|_| problem.add_column(0.0, 1.0, 0.0, true)).collect();
        for columns in [&weights, &pieces] {
            problem.add_row_within(1.0, &columns.iter().map(|&own| (own, 1.0)).collect::<Vec<_>>(), 1.0, Some(0.0));
        }
        for (point, &weight) in weights.iter().enumerate() {
            let beside = pieces[point.saturating_sub(1)..pieces.len().min(point + 1)].iter().map(|&own| (own, -1.0));
            let terms: Vec<(usize, f64)> = [(weight, 1.0)].into_iter().chain(beside).collect();
            problem.add_row_within(f64::NEG_INFINITY, &terms, 0.0, Some(0.0));
            arguments.push((weight, point as f64));
        }
    }
    problem.add_row_within(budget as f64, &arguments, budget as f64, Some(0.0));
    problem
}

#[test]
fn a_branch_that_cuts_a_set_in_two_keeps_the_optimum_and_spares_nodes() {
    let mut nodes = [0; 3];
    for seed in seeds(20) {
        let random = &mut Rng::with_seed(seed);
        let function = |_| (0..POINTS).map(|point| 40.0 * (point as f64).sqrt() + f64::from(random.u8(..9))).collect();
        let functions: Vec<Vec<f64>> = (0..FUNCTIONS).map(function).collect();
        let budget = random.usize(1..FUNCTIONS * (POINTS - 1));
        let mut problem = problem_of(&functions, budget);
        let plain = Options { techniques: Technique::BestBound.into(), ..Options::default() };
        let with_sets = Options { techniques: Technique::BestBound | Technique::SetBranching, ..plain };
        for (count, options) in
            nodes.iter_mut().zip([plain, with_sets, Options { is_eager: true, ..Options::default() }])
        {
            problem.options = options;
            let mut tree = BranchAndBound::new(&problem, Arc::new(|| false));
            let result = tree.minimize(&problem, &MipRequest::default()).unwrap();
            assert_eq!(result.end, MipEnd::Optimal);
            assert!((result.bound - least_sum(&functions, budget)).abs() < 1e-7, "seed {seed}, {options:?}");
            *count += tree.nodes();
        }
    }
    assert!(2 * nodes[1] < nodes[0] || seeds(2).count() == 1, "{nodes:?}");
}
