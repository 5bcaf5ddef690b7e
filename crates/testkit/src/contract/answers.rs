//! Single solves, against exact rationals.

use fastrand::Rng;
use nondom_core::oracle::{Answer, Backend, Bounds, Oracle, OracleError, Request, Verdict};
use nondom_core::{Constraint, Model, Objective, Rule, Sense, Variable};

use crate::brute_force::slices;
use crate::exact_lp::dot;
use crate::random::Recipe;
use crate::seeds;

const NONE: f64 = f64::INFINITY;

/// The costs of the model's first objective, which is minimised.
fn costs(model: &Model) -> Vec<f64> {
    let mut costs = vec![0.0; model.variables.len()];
    model.objectives[0].terms.iter().for_each(|&(column, value)| costs[column] += value);
    costs
}

pub(super) fn load(backend: &dyn Backend, model: &Model) -> Box<dyn Oracle> {
    let mut oracle = backend.load(&model.normalized(), &[]).unwrap();
    oracle.set_objective(&costs(model)).unwrap();
    oracle
}

pub(super) fn random_model(recipe: Recipe, random: &mut Rng) -> Model {
    let mut model = recipe.model(random);
    model.objectives = vec![Objective::new("f", Sense::Min, model.objectives[0].terms.clone())];
    model
}

/// The optimum: infinite if there is no solution, or no limit.
pub(super) fn optimum(model: &Model) -> f64 {
    let optima = slices(model).into_iter().map(|mut slice| {
        let (costs, fixed) = &slice.objectives[0];
        slice.tableau.minimize(&[costs]).map_or(-NONE, |values| (dot(costs, &values) + fixed).to_f64().value())
    });
    optima.fold(NONE, f64::min)
}

fn relaxed(model: &Model) -> Model {
    let mut model = model.clone();
    model.variables.iter_mut().for_each(|variable| variable.integer = false);
    model
}

/// The answer must have this optimum, with values that reach it, and with duals that prove it if they are due.
#[track_caller]
pub(super) fn assert_right(model: &Model, answer: &Answer, optimum: f64, case: &str) {
    let allowed: &[Verdict] = match optimum {
        NONE => &[Verdict::Infeasible, Verdict::UnboundedIfFeasible],
        f64::NEG_INFINITY => &[Verdict::UnboundedIfFeasible],
        _ => &[Verdict::Optimal],
    };
    assert!(allowed.contains(&answer.verdict), "{case}: {:?}, but the optimum is {optimum}", answer.verdict);
    if answer.verdict != Verdict::Optimal {
        return;
    }
    let sum = |terms: &[(usize, f64)]| terms.iter().map(|&(column, value)| value * answer.values[column]).sum::<f64>();
    let is_near = |value: f64| (value - optimum).abs() <= 1e-7 + 1e-10 * optimum.abs();
    assert!(is_near(sum(&model.objectives[0].terms)) && is_near(answer.bound), "{case}: {answer:?}, not {optimum}");
    assert!(
        model.constraints.iter().all(|row| (row.lower - 1e-7..=row.upper + 1e-7).contains(&sum(&row.terms))),
        "{case}"
    );
    for (variable, value) in model.variables.iter().zip(&answer.values) {
        assert!((variable.lower - 1e-7..=variable.upper + 1e-7).contains(value), "{case}");
        assert!(!variable.integer || (value - value.round()).abs() <= 1e-7, "{case}");
    }
    if model.variables.iter().all(|variable| !variable.integer) {
        let bound = dual_bound(model, costs(model), &answer.duals);
        assert!(is_near(bound), "{case}: the duals {:?} prove {bound}, not {optimum}", answer.duals);
    }
}

/// The lower bound that a dual for each row proves on these costs.
pub fn dual_bound(model: &Model, mut costs: Vec<f64>, duals: &[f64]) -> f64 {
    assert_eq!(duals.len(), model.constraints.len());
    let least = |factor: f64, lower: f64, upper: f64| {
        if factor.abs() < 1e-9 { 0.0 } else { (factor * lower).min(factor * upper) }
    };
    let mut bound = 0.0;
    for (row, &dual) in model.constraints.iter().zip(duals) {
        row.terms.iter().for_each(|&(column, value)| costs[column] -= value * dual);
        bound += least(dual, row.lower, row.upper);
    }
    bound
        + model
            .variables
            .iter()
            .zip(costs)
            .map(|(variable, cost)| least(cost, variable.lower, variable.upper))
            .sum::<f64>()
}

/// Makes one change of any kind to a model and to its oracle.
fn change(model: &mut Model, oracle: &mut dyn Oracle, random: &mut Rng) -> Result<(), OracleError> {
    let (columns, rows) = (model.variables.len(), model.constraints.len());
    let terms: Vec<(usize, f64)> = (0..columns).map(|column| (column, f64::from(random.i32(-5..=5)))).collect();
    let (lower, upper) = [(-NONE, NONE), (-1.0, NONE), (-NONE, 2.0), (1.0, 1.0), (-2.0, 3.0)][random.usize(..5)];
    match random.usize(..6) {
        0 if rows > 0 => {
            let index = random.usize(..rows);
            (model.constraints[index].lower, model.constraints[index].upper) = (lower, upper);
            oracle.set_row_bounds(&[Bounds { index, lower, upper }])
        }
        1 => {
            let index = random.usize(..columns);
            let variable = &mut model.variables[index];
            (variable.lower, variable.upper) =
                if variable.integer { (lower.max(0.0), upper.min(2.0)) } else { (lower, upper) };
            oracle.set_column_bounds(&[Bounds { index, lower: variable.lower, upper: variable.upper }])
        }
        2 => {
            model.constraints.push(Constraint::new("new", lower, terms, upper));
            oracle.add_row(&model.normalized().constraints[rows])
        }
        3 => {
            model.constraints.truncate(rows.saturating_sub(random.usize(..3)));
            oracle.truncate_rows(model.constraints.len())
        }
        _ => {
            model.objectives[0].terms = terms;
            oracle.set_objective(&costs(model))
        }
    }
}

fn stay_right(backend: &dyn Backend, recipe: Recipe, count: u64) {
    let mut kinds = [0; 3];
    for seed in seeds(count) {
        let random = &mut Rng::with_seed(seed);
        let mut model = random_model(recipe, random);
        let mut oracle = load(backend, &model);
        for round in 0..10 {
            let mut request = Request::default();
            (request.relaxed, request.cautious) = (random.u8(..5) == 0, random.u8(..8) == 0);
            // The caller asks for integrality only where the relaxation is bounded.
            request.relaxed |= optimum(&relaxed(&model)) == -NONE;
            let posed = if request.relaxed { relaxed(&model) } else { model.clone() };
            let (optimum, mut answer) = (optimum(&posed), oracle.solve(&request).unwrap());
            // The caller asks again, cautiously, before it believes that there is no optimum.
            if answer.verdict == Verdict::Unsure || (answer.verdict == Verdict::Infeasible && optimum == -NONE) {
                request.cautious = true;
                answer = oracle.solve(&request).unwrap();
            }
            assert_right(&posed, &answer, optimum, &format!("seed {seed}, round {round}"));
            let is_bounded = posed.variables.iter().all(|variable| (variable.upper - variable.lower).is_finite());
            assert!(
                !is_bounded || answer.verdict != Verdict::UnboundedIfFeasible || !request.cautious,
                "seed {seed}, round {round}"
            );
            kinds[usize::from(optimum == NONE) + 2 * usize::from(optimum == -NONE)] += 1;
            change(&mut model, oracle.as_mut(), random).unwrap();
        }
    }
    assert!(
        seeds(count).count() == 1 || kinds.iter().all(|&times| times > 10),
        "optimal, infeasible, unbounded: {kinds:?}"
    );
}

/// The backend is usable here.
pub fn it_has_a_version(backend: &dyn Backend) {
    backend.probe().unwrap();
    assert!(backend.version().unwrap().starts_with(|c: char| c.is_ascii_digit()));
}

/// Statuses, values and duals, warm after every kind of change.
pub fn linear_programs_stay_right_through_changes(backend: &dyn Backend) {
    stay_right(backend, Recipe { continuous: 6, integers: 0, rows: 6, unbounded: 0.4, careless: 0.2, largest: 3 }, 100);
}

/// CBC is wrong when a model is solved again after a change, and with preprocessing on a few in a thousand.
pub fn integer_programs_stay_right_through_changes(backend: &dyn Backend) {
    stay_right(backend, Recipe { unbounded: 0.3, ..Recipe::MIXED }, 200);
}

fn knapsack(values: &[f64], weights: &[f64], capacity: f64) -> Model {
    let mut model = Model::default();
    model.variables.extend((0..values.len()).map(|item| Variable::binary(format!("x{item}"))));
    model.constraints.push(Constraint::new("capacity", -NONE, weights.iter().copied().enumerate().collect(), capacity));
    model.objectives.push(Objective::new("f", Sense::Min, values.iter().map(|value| -value).enumerate().collect()));
    model
}

/// The safe interface of `cplex-rs` shifts the terms after a zero.
pub fn a_zero_in_a_row_changes_nothing(backend: &dyn Backend) {
    let mut model = knapsack(&[1.0, 2.0, 4.0], &[1.0; 3], 3.0);
    let mut oracle = load(backend, &model);
    for terms in [vec![(0, 0.0), (1, 1.0), (2, 1.0)], vec![(0, 1.0), (1, 0.0), (2, 0.5)]] {
        model.constraints.push(Constraint::new("", -NONE, terms, 1.0));
        oracle.add_row(&model.constraints[model.constraints.len() - 1]).unwrap();
    }
    assert_right(&model, &oracle.solve(&Request::default()).unwrap(), -4.0, "");
}

/// The pair holds in each integer solve, and in no relaxed one between them.
pub fn an_exclusive_pair_needs_no_bound(backend: &dyn Backend) {
    if !backend.capabilities().takes_pairs {
        return println!("skipped: {} takes no exclusive pairs", backend.name());
    }
    let mut model = Model::default();
    model.variables.extend([Variable::binary("off"), Variable::integer("blocks", 0.0, NONE)]);
    model.variables.push(Variable::continuous("bought", 0.0, NONE));
    model.constraints.push(Constraint::new("demand", 7.0, vec![(1, 1.0), (2, 1.0)], NONE));
    model.objectives.push(Objective::new("f", Sense::Min, vec![(0, -5.0), (1, 1.0), (2, 3.0)]));
    model.add_general("pair", Rule::Sos1(vec![0, 1]));
    let mut oracle = load(backend, &model);
    for (relaxed, least) in [(false, 7.0), (true, 2.0), (false, 7.0), (true, 2.0), (false, 7.0)] {
        let mut request = Request::default();
        request.relaxed = relaxed;
        let answer = oracle.solve(&request).unwrap();
        assert!(answer.verdict == Verdict::Optimal && (answer.bound - least).abs() < 1e-7, "{relaxed}: {answer:?}");
    }
}

/// Every packing is within a solver's default gap of the best, which dynamic programming finds.
pub fn the_gap_is_zero(backend: &dyn Backend) {
    for seed in seeds(10) {
        let random = &mut Rng::with_seed(seed);
        let weights: Vec<usize> = (0..25).map(|_| random.usize(100..1000)).collect();
        let values: Vec<f64> = weights.iter().map(|&weight| weight as f64 + 50.0 + random.f64()).chain([1e7]).collect();
        let mut best = vec![1e7; 6001];
        for (&weight, value) in weights.iter().zip(&values) {
            (weight..best.len()).rev().for_each(|room| best[room] = f64::max(best[room], best[room - weight] + value));
        }
        let model = knapsack(&values, &weights.iter().map(|&weight| weight as f64).collect::<Vec<f64>>(), 6000.0);
        assert_right(
            &model,
            &load(backend, &model).solve(&Request::default()).unwrap(),
            -best[6000],
            &format!("seed {seed}"),
        );
    }
}

/// Under a cutoff that cannot be met, HiGHS calls a worse point optimal. In CPLEX old starts pile up.
pub fn wrong_hints_never_give_a_wrong_optimum(backend: &dyn Backend) {
    for seed in seeds(40) {
        let random = &mut Rng::with_seed(seed);
        let model = random_model(Recipe { integers: 6, unbounded: 0.0, careless: 0.0, ..Recipe::MIXED }, random);
        let (mut oracle, optimum) = (load(backend, &model), optimum(&model));
        for cutoff in [Some(optimum - 1.0), None, Some(optimum + 1e-3), Some(optimum + 50.0)] {
            let start: Vec<f64> = model.variables.iter().map(|_| f64::from(random.i32(-1..=2))).collect();
            let mut request = Request::default();
            (request.start, request.cutoff) = (Some(&start[..]), cutoff);
            let answer = oracle.solve(&request).unwrap();
            if answer.verdict != Verdict::Infeasible || cutoff.is_none_or(|cutoff| cutoff > optimum) {
                assert_right(
                    &model,
                    &answer,
                    optimum,
                    &format!("seed {seed}, cutoff {cutoff:?} {start:?}\n{}", crate::as_text(&model)),
                );
            }
        }
    }
}

/// An option is never ignored.
pub fn a_wrong_option_is_named(backend: &dyn Backend) {
    let error = backend.load(&knapsack(&[1.0], &[1.0], 1.0), &[("nonsense".into(), "1".into())]).err();
    assert!(matches!(&error, Some(OracleError::BadOption(message)) if message.contains("`nonsense`")), "{error:?}");
}

/// The safe interface of `cplex-rs` reports the free edition's limit as infeasibility.
pub fn a_size_limit_is_never_infeasibility(backend: &dyn Backend) {
    let model = knapsack(&(1..=2500).map(f64::from).collect::<Vec<f64>>(), &[1.0; 2500], 2.0);
    for model in [relaxed(&model), model] {
        let solve = |mut oracle: Box<dyn Oracle>| {
            oracle.set_objective(&costs(&model)).and_then(|()| oracle.solve(&Request::default()))
        };
        match backend.load(&model, &[]).and_then(solve) {
            Ok(answer) => assert_right(&model, &answer, -4999.0, ""),
            Err(error) => assert!(
                matches!(&error, OracleError::SizeLimit(message) if message.contains("size limit")),
                "{error:?}"
            ),
        }
    }
}
