//! Time limits, interrupts and threads.

use std::time::Duration;

use fastrand::Rng;
use nondom_core::oracle::{Backend, Limits, Request, Verdict};
use nondom_core::{Constraint, Interrupt, Model, Objective, Sense, Variable};

use super::answers::{assert_right, load, optimum, random_model};
use crate::random::Recipe;

/// HiGHS's clock adds up over the solves of a linear program.
pub fn a_time_limit_is_for_one_solve(backend: &dyn Backend) {
    let random = &mut Rng::with_seed(1);
    let model = random_model(
        Recipe { continuous: 80, integers: 0, rows: 60, largest: 9, unbounded: 0.0, careless: 0.0 },
        random,
    );
    let (mut oracle, limit) = (load(backend, &model), Duration::from_millis(100));
    let all = Limits::new(Some(8 * limit), Interrupt::default());
    while !all.are_reached() {
        oracle.set_objective(&model.variables.iter().map(|_| random.f64() - 0.5).collect::<Vec<f64>>()).unwrap();
        let mut request = Request::default();
        request.limits = Limits::new(Some(limit), Interrupt::default());
        let verdict = oracle.solve(&request).unwrap().verdict;
        assert!(
            verdict == Verdict::Optimal || (verdict == Verdict::Stopped && request.limits.are_reached()),
            "{verdict:?}"
        );
    }
}

/// A market split problem, which no branch and bound finishes. Both objectives count how far it is missed.
pub fn endless_model() -> Model {
    let random = &mut Rng::with_seed(1);
    let mut model = Model::default();
    model.variables.extend((0..70).map(|j| Variable::binary(format!("x{j}"))));
    let mut misses = Vec::new();
    for i in 0..8 {
        let mut terms: Vec<(usize, f64)> = (0..70).map(|j| (j, f64::from(random.u8(..100)))).collect();
        let half = (terms.iter().map(|term| term.1).sum::<f64>() / 2.0).floor();
        for sign in [1.0, -1.0] {
            let miss =
                model.add_variable(Variable::continuous(format!("miss{i}_{}", misses.len()), 0.0, f64::INFINITY));
            terms.push((miss, sign));
            misses.push((miss, 1.0));
        }
        model.constraints.push(Constraint::new(format!("r{i}"), half, terms, half));
    }
    model.objectives.extend(["f", "g"].map(|name| Objective::new(name, Sense::Min, misses.clone())));
    model
}

/// At a deadline, and at an interrupt that comes long before one.
pub fn a_hard_solve_stops(backend: &dyn Backend) {
    for (seconds, interrupted) in [(0.0, false), (0.2, false), (5.0, true)] {
        let (mut oracle, interrupt, mut request) =
            (load(backend, &endless_model()), Interrupt::default(), Request::default());
        request.limits = Limits::new(Some(Duration::from_secs_f64(seconds)), interrupt.clone());
        if interrupted {
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(200));
                interrupt.raise();
            });
        }
        let answer = oracle.solve(&request).unwrap();
        assert!(answer.verdict == Verdict::Stopped && answer.bound < 1.0, "{answer:?}");
        assert!(!interrupted || request.limits.remaining() > Some(Duration::ZERO));
    }
}

/// With a gap or a limit on the nodes, even that model ends, with a true bound. Neither outlasts its solve.
pub fn a_rough_solve_gives_a_true_bound(backend: &dyn Backend) {
    let hard = endless_model();
    let mut oracle = load(backend, &hard);
    let (mut with_gap, mut with_nodes) = (Request::default(), Request::default());
    (with_gap.gap, with_nodes.most_nodes) = (200.0, Some(50));
    let answer = oracle.solve(&with_gap).unwrap();
    let miss: f64 = hard.objectives[0].terms.iter().map(|term| answer.values[term.0]).sum();
    assert!(answer.verdict == Verdict::Optimal && (miss - 200.001..1.0).contains(&answer.bound), "{miss}: {answer:?}");
    let answer = oracle.solve(&with_nodes).unwrap();
    assert!(answer.verdict == Verdict::Stopped && answer.bound < 1.0, "{answer:?}");

    for seed in 0..30 {
        let model = random_model(Recipe { unbounded: 0.0, ..Recipe::MIXED }, &mut Rng::with_seed(seed));
        let (mut oracle, least) = (load(backend, &model), optimum(&model));
        with_gap.gap = if seed.is_multiple_of(2) { 3.0 } else { f64::INFINITY };
        let rough = oracle.solve(&with_gap).unwrap();
        let exact = oracle.solve(&Request::default()).unwrap();
        assert_right(&model, &exact, least, &format!("seed {seed}"));
        assert!(exact.verdict != Verdict::Optimal || rough.bound <= exact.bound + 1e-6, "seed {seed}: {rough:?}");
    }
}

/// HiGHS has a scheduler for each thread, CBC a global lock, and a Gurobi model must stay on its thread.
pub fn oracles_work_on_any_thread(backend: &dyn Backend) {
    std::thread::scope(|scope| {
        for thread in 0..3 {
            scope.spawn(move || {
                for seed in 10 * thread..10 * (thread + 1) {
                    let model = random_model(Recipe { unbounded: 0.0, ..Recipe::MIXED }, &mut Rng::with_seed(seed));
                    let answer = load(backend, &model).solve(&Request::default()).unwrap();
                    assert_right(&model, &answer, optimum(&model), &format!("seed {seed}"));
                }
            });
        }
    });
}
