//! The kernel against two other solvers: exact rationals on small programs, and `microlp` on larger ones.

use std::sync::Arc;

use fastrand::Rng;
use microlp::{ComparisonOp, OptimizationDirection};
use nondom_core::{Constraint, Model, Objective, Sense, Variable};
use nondom_simplex::{BasisForm, Halt, Lp, Options, Outcome, Problem, Walk};
use nondom_testkit::contract::dual_bound;
use nondom_testkit::exact_lp::{Polyhedron, dense, dot};
use nondom_testkit::random::{Recipe, change_units};
use nondom_testkit::seeds;

use crate::{costs, problem};

const NONE: f64 = f64::INFINITY;

fn load(model: &Model) -> Lp {
    Lp::new(&problem(model), Arc::new(|| false))
}

fn in_rationals(model: &Model, objective: usize) -> (Outcome, f64) {
    let costs = dense(&model.objectives[objective].terms, model.variables.len());
    match Polyhedron::of(model).tableau().map(|mut tableau| tableau.minimize(&[&costs])) {
        None => (Outcome::Infeasible, 0.0),
        Some(None) => (Outcome::Unbounded, 0.0),
        Some(Some(values)) => (Outcome::Optimal, dot(&costs, &values).to_f64().value()),
    }
}

#[track_caller]
fn assert_solves(lp: &mut Lp, (outcome, optimum): (Outcome, f64), seed: u64) {
    assert_eq!(lp.solve(), Ok(outcome), "seed {seed}");
    let error = if outcome == Outcome::Optimal { (lp.objective() - optimum).abs() } else { 0.0 };
    assert!(error <= 1e-9 * (1.0 + optimum.abs()), "seed {seed}: {} is not {optimum}", lp.objective());
}

/// The values meet the rows, and the duals prove that nothing is better.
#[track_caller]
fn assert_certificate(lp: &Lp, model: &Model, objective: usize) {
    for row in &model.constraints {
        let activity: f64 = row.terms.iter().map(|&(column, value)| value * lp.value(column)).sum();
        assert!((row.lower - 1e-8..=row.upper + 1e-8).contains(&activity));
    }
    let duals: Vec<f64> = (0..model.constraints.len()).map(|row| lp.dual(row)).collect();
    let bound = dual_bound(model, costs(model, objective), &duals);
    assert!((bound - lp.objective()).abs() <= 1e-8 * (1.0 + bound.abs()), "{bound} is not {}", lp.objective());
}

const DEGENERATE: Recipe = Recipe { continuous: 8, integers: 0, rows: 12, largest: 2, unbounded: 0.6, careless: 0.3 };

#[test]
fn the_dense_inverse_agrees_with_exact_rationals_cold_and_warm() {
    check_cold_and_warm(BasisForm::DenseInverse, DEGENERATE, 600);
}

/// These matrices are full enough that elimination must fill in, and that every update is long.
#[test]
fn the_sparse_factors_agree_with_exact_rationals_cold_and_warm() {
    check_cold_and_warm(BasisForm::SparseFactors, DEGENERATE, 600);
    check_cold_and_warm(BasisForm::SparseFactors, Recipe { continuous: 16, rows: 16, largest: 9, ..DEGENERATE }, 40);
}

fn check_cold_and_warm(form: BasisForm, recipe: Recipe, count: u64) {
    let mut counts = [0; 3];
    for seed in seeds(count) {
        let random = &mut Rng::with_seed(seed);
        let mut model = Recipe { rows: random.usize(2..=recipe.rows), ..recipe }.model(random);
        let mut problem = problem(&model);
        problem.options.basis_form = form;
        let mut lp = Lp::new(&problem, Arc::new(|| false));
        assert_eq!(lp.is_sparse(), form == BasisForm::SparseFactors);
        for round in 0..4 {
            let expected = in_rationals(&model, round / 2);
            lp.set_costs(&costs(&model, round / 2));
            assert_solves(&mut lp, expected, seed);
            if expected.0 == Outcome::Optimal {
                assert_certificate(&lp, &model, round / 2);
            }
            counts[expected.0 as usize] += 1;
            let (row, column) = (random.usize(..model.constraints.len()), random.usize(..model.variables.len()));
            let mut bounds = || [(-NONE, NONE), (-1.0, NONE), (-NONE, 0.0), (1.0, 1.0), (-2.0, 3.0)][random.usize(..5)];
            let (of_row, of_column) = (bounds(), bounds());
            (model.constraints[row].lower, model.constraints[row].upper) = of_row;
            (model.variables[column].lower, model.variables[column].upper) = of_column;
            lp.set_row_bounds(row, of_row.0, of_row.1);
            lp.set_column_bounds(column, of_column.0, of_column.1);
        }
    }
    assert!(counts.iter().all(|&times| times > count / 3), "optimal, infeasible, unbounded: {counts:?}");
}

#[test]
fn units_from_1e_minus_6_to_1e6_change_nothing() {
    for seed in seeds(600) {
        let random = &mut Rng::with_seed(seed);
        let mut model = Recipe { largest: 9, ..DEGENERATE }.model(random);
        let expected = in_rationals(&model, 0);
        change_units(&mut model, random, 6);
        assert_solves(&mut load(&model), expected, seed);
    }
}

pub fn by_microlp(model: &Model) -> (Outcome, f64) {
    let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
    let columns = model.variables.iter().zip(costs(model, 0));
    let columns: Vec<_> =
        columns.map(|(variable, cost)| problem.add_var(cost, (variable.lower, variable.upper))).collect();
    for row in &model.constraints {
        for (relation, limit) in
            [(ComparisonOp::Ge, row.lower), (ComparisonOp::Le, row.upper)].into_iter().filter(|side| side.1.is_finite())
        {
            problem.add_constraint(row.terms.iter().map(|&(column, value)| (columns[column], value)), relation, limit);
        }
    }
    match problem.solve() {
        Ok(solution) => (Outcome::Optimal, solution.objective()),
        Err(microlp::Error::Infeasible) => (Outcome::Infeasible, 0.0),
        Err(microlp::Error::Unbounded) => (Outcome::Unbounded, 0.0),
        Err(error) => panic!("{error}"),
    }
}

/// Every vertex of an assignment problem is highly degenerate.
fn assignment(random: &mut Rng, size: usize) -> Model {
    let mut model = Model::default();
    model.variables.extend((0..size * size).map(|j| Variable::continuous(format!("x{j}"), 0.0, NONE)));
    for (along, across) in [(size, 1), (1, size)] {
        let line = |i: usize| Constraint::new("", 1.0, (0..size).map(|j| (i * along + j * across, 1.0)).collect(), 1.0);
        model.constraints.extend((0..size).map(line));
    }
    model.objectives.push(Objective::new(
        "f",
        Sense::Min,
        (0..size * size).map(|j| (j, f64::from(random.u8(..3)))).collect(),
    ));
    model
}

#[test]
fn larger_programs_agree_with_another_solver() {
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let recipe = Recipe { continuous: 90, rows: 70, largest: 5, unbounded: 0.0, ..DEGENERATE };
        let model = if seed % 3 == 0 { assignment(random, 30) } else { recipe.model(random) };
        let (mut lp, expected) = (load(&model), by_microlp(&model));
        assert_solves(&mut lp, expected, seed);
        if expected.0 == Outcome::Optimal {
            assert_certificate(&lp, &model, 0);
        }
    }
}

/// Half of the entries are nonzero, and some rows are sums of others.
#[test]
fn sparse_factors_of_a_nearly_full_basis_give_a_certificate() {
    for seed in seeds(12) {
        let (random, mut model) = (&mut Rng::with_seed(seed), Model::default());
        model.variables.extend((0..150).map(|j| Variable::continuous(format!("x{j}"), -5.0, 5.0)));
        let point: Vec<f64> = (0..150).map(|_| f64::from(random.i8(-2..=2))).collect();
        let mut entry = || if random.bool() { f64::from(random.i8(-9..=9)) } else { 0.0 };
        let mut rows: Vec<Vec<f64>> = (0..91).map(|_| (0..150).map(|_| entry()).collect()).collect();
        model.objectives.push(Objective::new("f", Sense::Min, rows.remove(0).into_iter().enumerate().collect()));
        (0..5).for_each(|i| rows.push(rows[i].iter().zip(&rows[i + 1]).map(|(a, b)| a + b).collect()));
        for row in rows {
            let side = row.iter().zip(&point).map(|(entry, value)| entry * value).sum();
            let terms = row.into_iter().enumerate().filter(|term| term.1 != 0.0).collect();
            model.constraints.push(Constraint::new("", side, terms, side));
        }
        let mut problem = problem(&model);
        problem.options.basis_form = BasisForm::SparseFactors;
        let mut lp = Lp::new(&problem, Arc::new(|| false));
        assert_eq!(lp.solve(), Ok(Outcome::Optimal), "seed {seed}");
        assert_certificate(&lp, &model, 0);
    }
}

/// Rows of a few terms, mostly near the diagonal, that a random point meets.
pub fn sparse(random: &mut Rng, rows: usize) -> Model {
    let (mut model, columns) = (Model::default(), rows + rows / 2);
    model.variables.extend((0..columns).map(|j| Variable::continuous(format!("x{j}"), 0.0, [3.0, 8.0][j % 2])));
    let point: Vec<f64> = (0..columns).map(|_| f64::from(random.u8(..3))).collect();
    for i in 0..rows {
        let mut used: Vec<usize> = (0..4).map(|_| (i + i / 2 + random.usize(..12)) % columns).collect();
        used.extend((i % 3 == 0).then(|| random.usize(..columns)));
        used.sort_unstable();
        used.dedup();
        let terms: Vec<(usize, f64)> =
            used.into_iter().map(|j| (j, [-2.0, -1.0, 1.0, 3.0][random.usize(..4)])).collect();
        let activity: f64 = terms.iter().map(|&(j, value)| value * point[j]).sum();
        model.constraints.push(Constraint::new("", if random.bool() { activity } else { -NONE }, terms, activity));
    }
    model.objectives.push(Objective::new(
        "f",
        Sense::Min,
        (0..columns).map(|j| (j, f64::from(random.i8(-5..=5)))).collect(),
    ));
    model
}

#[test]
fn sparse_programs_agree_with_another_solver_and_stay_accurate_when_warm() {
    for seed in seeds(8) {
        let random = &mut Rng::with_seed(seed);
        let mut model = sparse(random, 700);
        let mut lp = load(&model);
        assert!(lp.is_sparse());
        assert_solves(&mut lp, by_microlp(&model), seed);
        for _ in 0..5 {
            assert_certificate(&lp, &model, 0);
            model.objectives[0].terms.iter_mut().for_each(|term| term.1 += random.f64() - 0.5);
            lp.set_costs(&costs(&model, 0));
            assert_eq!(lp.solve(), Ok(Outcome::Optimal));
        }
    }
}

#[test]
fn no_switch_changes_an_optimum_and_each_changes_the_pivots() {
    let switches: [fn(&mut Options); 4] = [
        |_| (),
        |options| options.crash = false,
        |options| options.perturbation = false,
        |options| options.bound_flipping = false,
    ];
    let mut pivots = [0; 4];
    for seed in seeds(3) {
        let model = sparse(&mut Rng::with_seed(seed), 500);
        let expected = by_microlp(&model);
        for (switch, pivots) in switches.iter().zip(&mut pivots) {
            let mut problem = problem(&model);
            switch(&mut problem.options);
            let mut lp = Lp::new(&problem, Arc::new(|| false));
            assert_solves(&mut lp, expected, seed);
            assert_certificate(&lp, &model, 0);
            *pivots += lp.pivots();
        }
    }
    assert!(!pivots[1..].contains(&pivots[0]), "{pivots:?}");
}

#[test]
fn thousands_of_warm_solves_stay_accurate() {
    let random = &mut Rng::with_seed(1);
    let mut model =
        Recipe { continuous: 120, rows: 60, largest: 20, unbounded: 0.0, careless: 0.0, integers: 0 }.model(random);
    let mut lp = load(&model);
    for _ in 0..1000 {
        model.objectives[0].terms.iter_mut().for_each(|term| term.1 = random.f64() - 0.5);
        lp.set_costs(&costs(&model, 0));
        assert_eq!(lp.solve(), Ok(Outcome::Optimal));
        assert_certificate(&lp, &model, 0);
    }
    assert!(lp.pivots() > 20_000);
}

#[test]
fn beales_cycling_example_ends() {
    let mut problem = Problem::default();
    let columns = [-0.75, 150.0, -0.02, 6.0].map(|cost| problem.add_column(0.0, NONE, cost, false));
    for (row, limit) in [([0.25, -60.0, -0.04, 9.0], 0.0), ([0.5, -90.0, -0.02, 3.0], 0.0), ([0.0, 0.0, 1.0, 0.0], 1.0)]
    {
        problem.add_row(-NONE, &columns.into_iter().zip(row).collect::<Vec<_>>(), limit);
    }
    assert_solves(&mut Lp::new(&problem, Arc::new(|| false)), (Outcome::Optimal, -0.05), 0);
}

#[test]
fn a_stop_is_not_an_outcome() {
    let mut lp = Lp::new(&problem(&assignment(&mut Rng::with_seed(1), 5)), Arc::new(|| true));
    assert_eq!(lp.solve(), Err(Halt::Stopped));
    lp.set_stop(Arc::new(|| false));
    assert_eq!(lp.solve(), Ok(Outcome::Optimal));
}

/// The least first objective, and the pivots that a walk makes to it from a suggestion of values and duals.
fn walk_from(problem: &Problem, first: &[f64], values: &[f64], duals: &[f64]) -> (f64, u64) {
    let mut walk = Walk::new(problem, &[], [first, first], Arc::new(|| false)).unwrap();
    walk.start_near(problem, values, duals).unwrap();
    assert_eq!(walk.solve(0.0), Ok(Outcome::Optimal));
    (walk.objectives()[0], walk.pivots())
}

#[test]
fn an_optimum_spares_a_walk_most_pivots_and_a_wrong_one_does_no_harm() {
    for seed in seeds(8) {
        let random = &mut Rng::with_seed(seed);
        let model = if seed % 4 == 0 { assignment(random, 30) } else { sparse(random, 300) };
        let (mut lp, expected) = (load(&model), by_microlp(&model));
        assert_solves(&mut lp, expected, seed);
        let values: Vec<f64> = (0..model.variables.len()).map(|column| lp.value(column)).collect();
        let duals: Vec<f64> = (0..model.constraints.len()).map(|row| lp.dual(row)).collect();
        let mut wrong =
            |count: usize| (0..count).map(|_| *random.choice(&[0.0, 1.0, 3.0, f64::NAN]).unwrap()).collect();
        let hints = [(Vec::new(), Vec::new()), (wrong(values.len()), wrong(duals.len())), (values, duals)];

        let [cold, misled, helped] =
            hints.map(|(values, duals)| walk_from(&problem(&model), &costs(&model, 0), &values, &duals));
        for (optimum, _) in [cold, misled, helped] {
            assert!((optimum - expected.1).abs() <= 1e-9 * (1.0 + optimum.abs()), "seed {seed}: {optimum}");
        }
        assert!(2 * helped.1 < cold.1, "seed {seed}: {} pivots, against {}", helped.1, cold.1);
    }
}
