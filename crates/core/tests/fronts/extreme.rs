//! Extreme points against the exact hull of an enumerated set.

use std::time::Duration;

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Content, Front, Model, Settings, SolveError, Status, extreme, solve};
use nondom_families::{assignment, energy_system, knapsack};
use nondom_testkit::checks::fault;
use nondom_testkit::hull::{hull_fault, is_outside, vertices};
use nondom_testkit::random::{grid_points, union_of_hulls};
use nondom_testkit::{as_text, discrete, seeds};

use crate::{eager_if, lp, solve_with};

fn extreme_with(model: &Model, change: impl FnOnce(&mut Settings)) -> Front {
    let mut settings = Settings::default();
    settings.threads = Some(1);
    change(&mut settings);
    extreme(model, &Builtin, &settings).unwrap()
}

/// With every objective minimised, and in these units.
fn points(front: &Front, units: &[f64]) -> Vec<Vec<f64>> {
    let signed = |z: &[f64]| {
        (0..z.len()).map(|k| (z[k] * front.objectives[k].sense.sign() / units[k] * 1e6).round() / 1e6).collect()
    };
    let mut points: Vec<Vec<f64>> = front.pieces.iter().map(|piece| signed(&piece.vertices[0].z)).collect();
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}

/// `all` is in those units too. One objective in two is scaled by 1e4 or 1e-4.
fn check(mut model: Model, all: &[Vec<f64>], unit: f64, seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let factors: Vec<f64> = model.objectives.iter().map(|_| [1.0, 1.0, 1e4, 1e-4][random.usize(..4)]).collect();
    for (objective, factor) in model.objectives.iter_mut().zip(&factors) {
        objective.terms.iter_mut().for_each(|term| term.1 *= factor);
        objective.constant *= factor;
    }
    let (front, units) = (
        extreme_with(&model, |settings| {
            (settings.threads, settings.without) = (Some(1 + seed as usize % 2), eager_if(seed.is_multiple_of(3)));
        }),
        factors.iter().map(|factor| factor * unit),
    );
    let (units, context) =
        (units.collect::<Vec<f64>>(), format!("seed {seed}: {:?}\n{}", front.stop_cause, as_text(&model)));
    assert_eq!(front.status, if all.is_empty() { Status::Infeasible } else { Status::Complete }, "{context}");
    let expected = vertices(all);
    assert_eq!(points(&front, &units), expected, "{context}");
    let Some(Content::ExtremePoints(hull)) = Some(&front.content).filter(|_| !all.is_empty()) else { return };
    assert_eq!(hull_fault(&front).or(fault(&model, &front).filter(|_| units.len() > 2)), None, "{context}");
    // No facet is missing: they hold a point just when the hull does.
    for _ in 0..4 {
        let [a, b] = [(); 2].map(|()| &expected[random.usize(..expected.len())]);
        let z: Vec<f64> = a.iter().zip(b).map(|(a, b)| f64::midpoint(*a, *b) + random.f64() - 0.4).collect();
        let stated = |k: usize| z[k] * units[k] * model.objectives[k].sense.sign();
        let is_cut_off =
            hull.facets.iter().any(|facet| (0..z.len()).map(|k| facet.a[k] * stated(k)).sum::<f64>() < facet.b);
        assert_eq!(is_cut_off, is_outside(&z, expected.iter()), "{z:?}, {context}");
    }
}

#[test]
fn integer_models_have_the_vertices_of_their_enumerated_points() {
    for seed in seeds(150) {
        let model = discrete::model(&mut Rng::with_seed(seed), 2 + seed as usize % 5);
        let signed = |z: &Vec<i64>| {
            z.iter().zip(&model.objectives).map(|(&value, objective)| value as f64 * objective.sense.sign()).collect()
        };
        let all: Vec<Vec<f64>> = discrete::front(&model).iter().map(signed).collect();
        if all.len() <= 40 {
            check(model, &all, 0.01, seed);
        }
    }
}

#[test]
fn coplanar_and_tied_points_are_no_vertices_in_linear_and_mixed_models() {
    for seed in seeds(200) {
        let random = &mut Rng::with_seed(seed);
        let all = grid_points(random, 2 + seed as usize % 5, 18);
        let sets: Vec<&[Vec<f64>]> = all.chunks([1, 4, 18][random.usize(..3)]).collect();
        check(union_of_hulls(&sets), &all, 1.0, seed);
    }
}

/// An eager kernel walks the smallest program too.
#[test]
fn the_walked_hull_of_two_objectives_has_only_true_vertices() {
    for seed in seeds(150) {
        let all = grid_points(&mut Rng::with_seed(seed), 2, 18);
        check(union_of_hulls(&[&all]), &all, 1.0, 3 * seed);
    }
}

#[test]
fn the_hull_of_a_long_linear_front_takes_one_walk() {
    let model = energy_system(300, false, 1);
    let (hull, front) = (extreme_with(&model, |_| ()), solve_with(&model, |_| ()));
    assert_eq!((hull.status, hull_fault(&hull)), (Status::Complete, None));
    assert!(hull.stats.pivots == front.stats.pivots && hull.pieces.len() > 300, "{:?}", hull.stats);
    let by_weights = extreme_with(&model, |settings| settings.algorithm = Algorithm::DualBenson);
    let least = |front: &Front, price: f64| {
        let sums = front.pieces.iter().map(|piece| piece.vertices[0].z[0] + price * piece.vertices[0].z[1]);
        sums.fold(f64::INFINITY, f64::min)
    };
    for price in (-20..40).map(|power| 1.3f64.powi(power)) {
        assert!((least(&hull, price) / least(&by_weights, price) - 1.0).abs() < 1e-7, "{price}");
    }
}

#[test]
fn degenerate_hulls_in_seven_to_fourteen_dimensions() {
    for seed in seeds(16) {
        let all = grid_points(&mut Rng::with_seed(seed), 7 + seed as usize % 8, 10);
        check(union_of_hulls(&[&all]), &all, 1.0, seed);
    }
}

#[test]
fn ten_objectives_agree_with_the_whole_front() {
    let model = knapsack(8, 10, 1);
    let all = points(&solve(&model, &Builtin, &Settings::default()).unwrap(), &[1.0; 10]);
    assert!(all.len() > 10);
    check(model, &all, 1.0, 1);
}

/// The most by which a point lies beyond a result's facets, as a share of the exact ranges.
fn true_error(rough: &Front, exact: &Front) -> f64 {
    let Content::ExtremePoints(hull) = &rough.content else { panic!("no hull") };
    let values = |k: usize| exact.pieces.iter().map(move |piece| piece.vertices[0].z[k]);
    let ranges: Vec<f64> =
        (0..3).map(|k| values(k).fold(f64::MIN, f64::max) - values(k).fold(f64::MAX, f64::min)).collect();
    let depths = hull.facets.iter().flat_map(|facet| {
        let unit: f64 = facet.a.iter().zip(&ranges).map(|(a, range)| a.abs() * range).sum();
        exact.pieces.iter().map(move |piece| {
            (facet.b - facet.a.iter().zip(&piece.vertices[0].z).map(|(a, z)| a * z).sum::<f64>()) / unit
        })
    });
    depths.fold(0.0, f64::max)
}

#[test]
fn an_approximation_has_only_true_vertices_and_keeps_its_error() {
    let mut model = assignment(14, 3, 1);
    model.variables.iter_mut().for_each(|variable| variable.integer = false);
    let (exact, mut counts) = (extreme_with(&model, |_| ()), Vec::new());
    for epsilon in [0.1, 0.02, 0.002] {
        let rough = extreme_with(&model, |settings| settings.epsilon = Some(epsilon));
        assert!(
            rough.status == Status::Complete
                && true_error(&rough, &exact) <= rough.gap.unwrap() + 1e-12
                && rough.gap.unwrap() <= epsilon
        );
        assert!(points(&rough, &[1.0; 3]).iter().all(|z| points(&exact, &[1.0; 3]).contains(z)));
        counts.push(rough.pieces.len());
    }
    assert!(counts.is_sorted() && 3 * counts[0] < exact.pieces.len(), "{counts:?}");
}

#[test]
fn a_stopped_run_bounds_its_error() {
    let model = assignment(12, 3, 2);
    let exact = extreme_with(&model, |_| ());
    for most in [1, 8, 25] {
        let rough = extreme_with(&model, |settings| {
            let interrupt = settings.interrupt.clone();
            settings.observer =
                Some(std::sync::Arc::new(move |progress| _ = (progress.pieces >= most).then(|| interrupt.raise())));
        });
        let error = true_error(&rough, &exact);
        assert!(
            rough.status == Status::Partial && 0.0 < error && error <= rough.gap.unwrap() + 1e-12,
            "{error} {:?}",
            rough.gap
        );
    }
    let none = extreme_with(&model, |settings| settings.time_limit = Some(Duration::ZERO));
    assert_eq!((none.status, none.gap), (Status::Partial, Some(1.0)));
}

#[test]
fn quadratic_models_are_refused_with_the_name_of_what_takes_them() {
    let refusal = |result: Result<Front, SolveError>| result.unwrap_err().to_string();
    for (objective, row, takers) in [
        ("[ x * y ] / 2", "x + y >= 1", "; cplex, gurobi and gurobipy can"),
        ("x", "[ x ^2 + y ^2 ] <= 1", "; cplex, gurobi and gurobipy can"),
        ("x", "[ x ^2 + y ^2 ] >= 1", "; gurobi and gurobipy can"),
    ] {
        let model = lp(&format!("Min\n f: {objective}\n g: y\nst\n c: {row}\nEnd"));
        assert!(refusal(extreme(&model, &Builtin, &Settings::default())).ends_with(takers), "{objective}, {row}");
        assert!(refusal(solve(&model, &Builtin, &Settings::default())).contains("only `extreme`"));
    }
}
