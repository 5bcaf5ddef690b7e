//! `optimize` and `nadir`, against the enumerated front.

use std::sync::Arc;

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Content, Front, Model, Optimum, Sense, Settings, Status, nadir, optimize};
use nondom_families::knapsack;
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::checks::fault;
use nondom_testkit::discrete::{self, hundredths};
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;

use crate::examples::{drawn, union_of};
use crate::{as_text, lp};

const METHODS: [Algorithm; 4] = [Algorithm::Dsa, Algorithm::DsaM, Algorithm::Jorge, Algorithm::Boxes];

fn best(model: &Model, weights: &[f64], change: impl FnOnce(&mut Settings)) -> (Front, Optimum) {
    let mut settings = nondom_testkit::without_diagram();
    settings.threads = Some(1);
    change(&mut settings);
    let front = optimize(model, &Builtin, &settings, weights).unwrap();
    let Content::Optimum(optimum) = front.content.clone() else { panic!() };
    (front, optimum)
}

#[test]
fn every_method_finds_the_best_point_or_one_within_its_gap() {
    let (mut zeros, mut short) = (0, 0);
    for seed in seeds(600) {
        let random = &mut Rng::with_seed(seed);
        let mut model = discrete::model(random, 2 + seed as usize % 5);
        let (low, high) = [(-9, 9), (-9, 9), (-9, -1), (-1, 1), (0, 0)][random.usize(..5)];
        let weights: Vec<f64> = model.objectives.iter().map(|_| f64::from(random.i32(low..=high))).collect();
        let sum =
            |point: &Vec<i64>| point.iter().zip(&weights).map(|(value, &weight)| value * weight as i64).sum::<i64>();
        if weights[0].abs() == 1.0 {
            model.objectives[0].constant -=
                discrete::front(&model).iter().map(sum).max().unwrap_or(0) as f64 / 100.0 / weights[0];
        }
        let (truth, gap) = (discrete::front(&model), [0.0, 0.0, 0.3][random.usize(..3)]);
        for algorithm in METHODS {
            let (front, optimum) =
                best(&model, &weights, |settings| (settings.algorithm, settings.gap) = (algorithm, gap));
            let case =
                format!("seed {seed}, {algorithm}, {gap} {optimum:?} {:?}\n{}", front.stop_cause, as_text(&model));
            let Some(top) = truth.iter().map(sum).max() else {
                assert_eq!(front.status, Status::Infeasible, "{case}");
                continue;
            };
            let point = &discrete::points(&front)[0];
            assert_eq!(
                (front.status, fault(&model, &front), truth.contains(point)),
                (Status::Complete, None, true),
                "{case}"
            );
            assert!(hundredths(optimum.lower) == sum(point) && hundredths(optimum.upper) >= top, "{case}");
            assert!(optimum.upper - optimum.lower <= gap * optimum.lower.abs() + 1e-9, "{case}");
            (zeros, short) =
                (zeros + usize::from(top == 0 && weights[0] != 0.0), short + usize::from(sum(point) < top));
        }
    }
    assert!(seeds(600).count() == 1 || (zeros > 100 && short > 10), "{zeros} {short}");
}

#[test]
fn a_stopped_run_gives_its_incumbent_and_true_bounds() {
    let (model, weights) = (knapsack(30, 3, 1), [14.0, 52.0, -100.0]);
    let top = best(&model, &weights, |settings| settings.algorithm = Algorithm::Boxes).1.lower;
    for algorithm in &METHODS[..3] {
        let (front, optimum) = best(&model, &weights, |settings| {
            let interrupt = settings.interrupt.clone();
            settings.algorithm = *algorithm;
            settings.observer = Some(Arc::new(move |_| interrupt.raise()));
        });
        assert_eq!((front.status, front.pieces.len()), (Status::Partial, 1));
        assert!(optimum.lower <= top && top < optimum.upper && optimum.upper.is_finite());
    }
}

#[test]
fn a_sum_with_no_bound_over_dominated_points_still_has_a_best_point() {
    let model = lp("Min\n f: a\n g: b\nst\n 2 a + 3 b >= 7\nGenerals\n a b\nEnd");
    assert!(
        METHODS
            .into_iter()
            .all(|algorithm| drawn(&best(&model, &[1.0, 1.0], |settings| settings.algorithm = algorithm).0) == "[4,0]")
    );
}

#[test]
fn an_open_end_is_not_attained_unless_its_segment_is_level() {
    let model = union_of(&[[0., 10., 10., 0.], [0., 8., 0., 8.], [7., 0., 7., 0.]]);
    let answer = |weights: [f64; 2]| {
        let (front, optimum) = best(&model, &weights, |_| ());
        assert_eq!(fault(&model, &front).filter(|fault| !fault.contains("order")), None);
        (drawn(&front), optimum.lower, optimum.attained)
    };
    assert_eq!(answer([2.0, 1.0]), ("(7,3)".into(), 17.0, false));
    assert_eq!(answer([1.0, 1.0]), ("[4.5,5.5]".into(), 10.0, true));
    assert_eq!(answer([1.0, 0.0]), ("[7,0]".into(), 7.0, true));
    assert_eq!(drawn(&nadir(&model, &Builtin, &nondom_testkit::without_diagram()).unwrap()), "[0,0] [7,8]");
}

#[test]
fn the_ideal_and_nadir_points_are_exact_and_each_value_has_its_solution() {
    for seed in seeds(500) {
        let model = discrete::model(&mut Rng::with_seed(seed), 2 + seed as usize % 5);
        let (truth, front) =
            (discrete::front(&model), nadir(&model, &Builtin, &nondom_testkit::without_diagram()).unwrap());
        let extreme = |best: Sense| -> Option<Vec<i64>> {
            let of = |k: usize| truth.iter().map(move |point| point[k]);
            model
                .objectives
                .iter()
                .enumerate()
                .map(|(k, objective)| if objective.sense == best { of(k).min() } else { of(k).max() })
                .collect()
        };
        let expected: Vec<Vec<i64>> = [Sense::Min, Sense::Max].into_iter().filter_map(extreme).collect();
        assert_eq!(discrete::points(&front), expected, "seed {seed}");
        for ((solution, objective), &value) in
            front.solutions.iter().zip(model.objectives.iter().cycle()).zip(expected.iter().flatten())
        {
            let own: f64 = objective.terms.iter().map(|&(column, cost)| cost * solution.value(column)).sum();
            assert_eq!(hundredths(own + objective.constant), value, "seed {seed}");
        }
    }
}

/// A linear knapsack whose amounts differ in their cents, so that the ends of its front are very steep.
fn nearly_equal_amounts(random: &mut Rng) -> Model {
    let size = 10_f64.powi(random.i32(4..=7));
    let mut sum = |sign: char| {
        let mut amount = || size * f64::from(random.u8(1..=3)) + f64::from(random.u16(..300)) / 100.0;
        (0..8).map(|item| format!(" {sign} {:.2} x{item}", amount())).collect::<String>()
    };
    let (first, second, weights) = (sum('-'), sum('-'), sum('+'));
    let bounds: String = (0..8).map(|item| format!(" x{item} <= 1\n")).collect();
    lp(&format!(
        "Minimize\n f:{first}\n g:{second}\nSubject To\n{weights} <= {}\nBounds\n{bounds}End",
        6.0 * size + 5.1
    ))
}

#[test]
fn the_nadir_of_a_linear_program_is_exact_even_at_a_steep_end() {
    for seed in seeds(400) {
        let random = &mut Rng::with_seed(seed);
        let model = if seed % 2 == 0 {
            nearly_equal_amounts(random)
        } else {
            Recipe { integers: 0, ..Recipe::MIXED }.model(random)
        };
        let (front, context) = (nadir(&model, &Builtin, &nondom_testkit::without_diagram()).unwrap(), as_text(&model));
        let exact = match truth(&model) {
            Truth::Front(exact) => exact,
            Truth::Infeasible => {
                assert_eq!(front.status, Status::Infeasible, "seed {seed}\n{context}");
                continue;
            }
            Truth::Unbounded(_) => {
                assert_eq!(front.status, Status::Unbounded, "seed {seed}\n{context}");
                continue;
            }
        };
        assert_eq!(front.status, Status::Complete, "seed {seed}\n{context}");
        let [ideal, worst] =
            [0, 1].map(|piece| [0, 1].map(|k| model.objectives[k].sense.sign() * front.pieces[piece].vertices[0].z[k]));
        let rounding = [0, 1].map(|k| 1e-10 * exact.ranges()[k] + 1e-13 * ideal[k].abs().max(1.0));
        for (k, other) in [(0, 1), (1, 0)] {
            assert!(exact.points().all(|z| z[k] >= ideal[k] - rounding[k]), "seed {seed}\n{context}");
            // Vertices that are equally good but for rounding may each be the end.
            let mut ends = exact.points().filter(|z| z[k] <= ideal[k] + rounding[k]);
            let is_stated = |z: [f64; 2]| (z[other] - worst[other]).abs() <= 100.0 * rounding[other];
            assert!(ends.any(is_stated), "seed {seed}: {ideal:?} {worst:?}, {exact:?}\n{context}");
        }
    }
}

#[test]
fn the_nadir_takes_fewer_programs_than_the_front_has_points() {
    let model = knapsack(40, 3, 1);
    let points = crate::solve_with(&model, |_| ()).pieces.len();
    assert!((nadir(&model, &Builtin, &nondom_testkit::without_diagram()).unwrap().stats.milp_solves as usize) < points);
}
