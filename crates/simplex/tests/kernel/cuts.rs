//! No cut, presolve or propagation removes a solution: each is checked against vertices of every slice, found in exact
//! rationals, on models where it fires.

use std::sync::Arc;

use fastrand::Rng;
use nondom_core::Model;
use nondom_simplex::{BasisForm, BranchAndBound, MipEnd, MipRequest, Options, Problem, Technique, Techniques};
use nondom_testkit::brute_force::slices;
use nondom_testkit::exact_lp::exact;
use nondom_testkit::random::{Recipe, add_big_m_rows};
use nondom_testkit::seeds;
use nondom_testkit::weak::weak_model;

use crate::{costs, problem};

/// The vertices of each slice that are best for the first objective, and for random ones.
fn solutions(model: &Model, random: &mut Rng) -> Vec<Vec<f64>> {
    let own = costs(model, 0);
    let continuous: Vec<usize> = (0..own.len()).filter(|&column| !model.variables[column].integer).collect();
    let mut solutions = Vec::new();
    for mut slice in slices(model) {
        for turn in 0..4 {
            let cost = |&column: &usize| exact(if turn == 0 { own[column] } else { random.i32(-9..=9).into() });
            let vertex = slice.tableau.minimize(&[&continuous.iter().map(cost).collect::<Vec<_>>()]).unwrap();
            let mut values: Vec<f64> = slice.assignment.iter().map(|value| value.to_f64().value()).collect();
            continuous.iter().zip(vertex).for_each(|(&column, value)| values[column] = value.to_f64().value());
            solutions.push(values);
        }
    }
    solutions.dedup();
    solutions
}

fn model_of(seed: u64, random: &mut Rng) -> Model {
    if !seed.is_multiple_of(3) {
        return weak_model(random);
    }
    let mut model = Recipe { integers: 5, rows: 5, unbounded: 0.0, ..Recipe::MIXED }.model(random);
    if random.bool() {
        add_big_m_rows(&mut model, random, 1e4);
    }
    model.normalized()
}

fn search(problem: &Problem, solutions: &[Vec<f64>]) -> (BranchAndBound, Option<f64>) {
    let mut tree = BranchAndBound::new(problem, Arc::new(|| false));
    tree.watch(solutions.to_vec());
    let result = tree.minimize(problem, &MipRequest::default()).unwrap();
    (tree, (result.end == MipEnd::Optimal).then_some(result.bound))
}

#[test]
fn every_technique_fires_and_keeps_every_solution() {
    let mut checks = [0; Techniques::variant_count() as usize];
    for seed in seeds(450) {
        let random = &mut Rng::with_seed(seed);
        let model = model_of(seed, random);
        let (solutions, costs, mut problem) = (solutions(&model, random), costs(&model, 0), problem(&model));
        let value = |values: &Vec<f64>| values.iter().zip(&costs).map(|(value, cost)| value * cost).sum::<f64>();
        let optimum = solutions.iter().map(value).reduce(f64::min);
        // Alone, a kind of cut meets relaxed solutions that the others would have cut off first.
        let alone = Techniques::all().iter().map(|technique| technique | Technique::Probing);
        for techniques in
            alone.chain([Techniques::all(), !Technique::Probing, Technique::Propagation | Technique::Conflicts])
        {
            let basis_form = if random.bool() { BasisForm::SparseFactors } else { BasisForm::DenseInverse };
            let tightening = random.bool();
            problem.options = Options { techniques, is_eager: true, basis_form, tightening, ..Options::default() };
            let (tree, found) = search(&problem, &solutions);
            let is_right = found.zip(optimum).map_or(found == optimum, |(a, b)| (a - b).abs() < 1e-8);
            assert!(is_right, "seed {seed}, {:?}: {found:?}, not {optimum:?}", problem.options);
            for (technique, count) in Techniques::all().iter().zip(&mut checks) {
                assert!(
                    techniques.contains(technique) || technique == Technique::Probing || tree.checks_of(technique) == 0
                );
                *count += u64::from(tree.checks_of(technique) > 0);
            }
        }
    }
    let removers = Technique::CUTS | Technique::Probing | Technique::Propagation | Technique::Conflicts;
    for (technique, count) in Techniques::all().iter().zip(checks) {
        assert!(!removers.contains(technique) || count >= 20 || seeds(2).count() == 1, "{technique}: {checks:?}");
    }
}

#[test]
fn cores_are_searched_and_keep_the_optimum() {
    let mut cores = 0;
    for seed in seeds(300) {
        let model = nondom_testkit::discrete::wide_model(&mut Rng::with_seed(seed), 1);
        let least = nondom_testkit::discrete::front(&model).pop();
        let objective = &model.objectives[0];
        let mut problem = Problem::default();
        for (column, variable) in model.variables.iter().enumerate() {
            let cost = objective.terms.iter().filter(|term| term.0 == column).map(|term| term.1).sum::<f64>();
            problem.add_column(variable.lower, variable.upper, objective.sense.sign() * cost, true);
        }
        model.constraints.iter().for_each(|row| problem.add_row(row.lower, &row.terms, row.upper));
        problem.options = Options { techniques: Technique::Cores.into(), is_eager: true, ..Options::default() };
        let (tree, found) = search(&problem, &[]);
        let value = |least: f64| {
            vec![nondom_testkit::discrete::hundredths(objective.sense.sign() * least + objective.constant)]
        };
        assert_eq!(found.map(value), least, "seed {seed}");
        cores += tree.cores();
    }
    assert!(cores > 100 || seeds(2).count() == 1, "{cores}");
}

#[test]
#[should_panic(expected = "removed")]
fn the_check_objects_to_a_point_that_a_cut_removes() {
    // The relaxed optimum, which is no solution.
    let mut problem = Problem::default();
    let [flow, open] = [problem.add_column(0.0, 9.0, 0.0, false), problem.add_column(0.0, 3.0, 1.0, true)];
    let bought = problem.add_column(0.0, 9.0, 9.0, false);
    problem.add_row(f64::NEG_INFINITY, &[(flow, 1.0), (open, -4.0)], 0.0);
    problem.add_row(5.0, &[(flow, 1.0), (bought, 1.0)], f64::INFINITY);
    problem.options = Options { techniques: Technique::CUTS, is_eager: true, ..Options::default() };
    search(&problem, &[vec![5.0, 1.25, 0.0]]);
}

/// The (l, S) inequalities give the convex hull of uncapacitated lot sizing, whose optimum Wagner and Whitin's recursion finds.
#[test]
fn cuts_solve_uncapacitated_lot_sizing_with_a_small_tree() {
    const PERIODS: usize = 40;
    let random = &mut Rng::with_seed(1);
    let demands: Vec<f64> = (0..PERIODS).map(|_| random.u8(20..180).into()).collect();
    let setups: Vec<f64> = (0..PERIODS).map(|_| random.u16(300..900).into()).collect();
    let (mut problem, mut carried, mut least) = (Problem::default(), None, vec![0.0]);
    for period in 0..PERIODS {
        let [make, stock] = [0.0, 1.0].map(|cost| problem.add_column(0.0, f64::INFINITY, cost, false));
        let setup = problem.add_column(0.0, 1.0, setups[period], true);
        let flows: Vec<_> = carried.replace((stock, 1.0)).into_iter().chain([(make, 1.0), (stock, -1.0)]).collect();
        problem.add_row(demands[period], &flows, demands[period]);
        problem.add_row(f64::NEG_INFINITY, &[(make, 1.0), (setup, -demands[period..].iter().sum::<f64>())], 0.0);
        let held = |first: usize| (first..=period).map(|later| demands[later] * (later - first) as f64).sum::<f64>();
        least.push((0..=period).map(|first| least[first] + setups[first] + held(first)).fold(f64::MAX, f64::min));
    }
    let (tree, found) = search(&problem, &[]);
    assert!(
        (found.unwrap() - least[PERIODS]).abs() < 1e-7 && tree.nodes() < 300,
        "{found:?} in {} nodes",
        tree.nodes()
    );

    problem.options.techniques = !Technique::CUTS;
    let mut tree = BranchAndBound::new(&problem, Arc::new(|| false));
    tree.limit_nodes(3000);
    assert_eq!(tree.minimize(&problem, &MipRequest::default()).unwrap().end, MipEnd::Stopped);
}
