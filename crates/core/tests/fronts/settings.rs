//! What each setting changes, and what it must not.

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Constraint, ObjectiveRange, Settings, Variable, solve};
use nondom_testkit::checks::fault;
use nondom_testkit::random::{change_units, shuffle};
use nondom_testkit::shape::Shape;

use crate::{generated, solve_with};

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let model = generated(80, 2);
    let one = solve_with(&model, |_| ());
    for threads in [2, 7, usize::MAX] {
        let several = solve_with(&model, |settings| settings.threads = Some(threads));
        assert!(
            several.pieces == one.pieces
                && several.solutions == one.solutions
                && several.stats.pivots == one.stats.pivots
        );
    }
}

#[test]
fn the_segment_test_gives_the_sweeps_front_on_any_number_of_threads() {
    let model = generated(60, 1);
    let expected = Shape::of(&solve_with(&model, |_| ()));
    for threads in [1, 2, 7] {
        let front = solve_with(&model, |settings| {
            (settings.algorithm, settings.threads) = (Algorithm::SegmentTest, Some(threads))
        });
        assert_eq!(Shape::of(&front).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
        assert!(front.pieces.len() == expected.0.len() && (front.stats.milp_solves as usize) < 2 * expected.0.len());
    }
}

#[test]
fn a_long_front_does_not_depend_on_order_or_units() {
    for seed in 1..=4 {
        let mut model = generated(80, seed);
        let expected = Shape::of(&solve_with(&model, |_| ()));
        shuffle(&mut model, &mut Rng::with_seed(seed));
        change_units(&mut model, &mut Rng::with_seed(seed), 3);
        let front = solve_with(&model, |_| ());
        assert_eq!(front.pieces.len(), expected.0.len());
        assert_eq!(Shape::of(&front).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
        assert_eq!(fault(&model, &front), None);
    }
}

#[test]
fn no_point_lies_beyond_the_tolerance() {
    let model = generated(80, 3);
    let finest = solve_with(&model, |settings| settings.tolerance = 1e-10);
    let exact = Shape::of(&finest);
    for tolerance in [1e-8, 1e-4, 1e-2, 0.1] {
        let front = solve_with(&model, |settings| settings.tolerance = tolerance);
        let shape = Shape::of(&front);
        assert!(exact.points().all(|z| shape.covers(z, exact.ranges().map(|range| tolerance * range))), "{tolerance}");
        assert_eq!(fault(&model, &front), None);
    }
}

/// In sum, because the pivots for one model depend on the last digits, and so on the processor.
#[test]
fn a_coarse_tolerance_halves_the_pivots() {
    let models = [80, 160].map(|size| generated(size, 3));
    let [finest, coarse, coarsest] = [1e-10, 1e-2, 0.1].map(|tolerance| {
        models
            .iter()
            .map(|model| solve_with(model, |settings| settings.tolerance = tolerance).stats.pivots)
            .sum::<u64>()
    });
    assert!(2 * coarse < finest && 2 * coarsest < coarse, "{finest} {coarse} {coarsest}");
}

#[test]
fn progress_rises_to_one() {
    let shares = Arc::new(Mutex::new(Vec::new()));
    let heard = shares.clone();
    solve_with(&generated(40, 1), |settings| {
        settings.observer = Some(Arc::new(move |progress| heard.lock().unwrap().push(progress.proven)))
    });
    let shares = shares.lock().unwrap();
    assert!(shares.len() > 10 && shares.is_sorted() && shares[shares.len() - 1] > 0.999_999);
}

#[test]
fn bad_requests_are_refused_with_their_cause() {
    let refusal = |change: fn(&mut nondom_core::Model, &mut Settings)| {
        let (mut model, mut settings) = (generated(4, 1), Settings::default());
        change(&mut model, &mut settings);
        solve(&model, &Builtin, &settings).unwrap_err().to_string()
    };
    assert!(refusal(|_, settings| settings.tolerance = f64::NAN).contains("from 1e-10 to 0.1"));
    assert!(refusal(|_, settings| settings.threads = Some(0)).contains("at least 1"));
    assert!(refusal(|_, settings| settings.ranges = vec![ObjectiveRange::new("z3", 0.0, 1.0)]).contains("z1, z2"));
    assert!(
        refusal(|_, settings| settings.ranges = vec![ObjectiveRange::new("z1", 2.0, 1.0)]).contains("holds no value")
    );
    assert!(refusal(|_, settings| settings.solver_options = vec![("cuts".into(), "0".into())]).contains("`cuts`"));
    assert!(refusal(|model, _| model.objectives.truncate(1)).contains("at least two"));
    assert!(refusal(|model, _| model.constraints[0].terms.push((99, 1.0))).contains("number 99"));
    assert!(refusal(|model, _| model.objectives[0].terms.push((0, f64::NAN))).contains("NaN"));
    assert!(refusal(|model, _| model.variables[0].lower = f64::NAN).contains("`x1`"));
}

/// At this size lanes wait as bare bases, and solutions share their values.
#[test]
fn a_large_model_has_the_front_of_its_small_core() {
    let mut model = generated(40, 1);
    let expected = Shape::of(&solve_with(&model, |_| ()));
    for index in 0..6000 {
        let idle = model.add_variable(Variable::continuous(format!("idle{index}"), 1.0, 2.0));
        model.constraints.push(Constraint::new("", f64::NEG_INFINITY, vec![(idle - 1, 1.0), (idle, 1.0)], 4.0));
    }
    let front = solve_with(&model, |settings| settings.threads = Some(2));
    assert_eq!(Shape::of(&front).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
    assert_eq!(fault(&model, &front), None);
}
