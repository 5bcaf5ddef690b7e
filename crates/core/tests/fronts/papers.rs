//! Where a paper's method needs care, each with its smallest model.

use nondom_core::Builtin;
use nondom_core::{Algorithm, Settings, SolveError, Status, StopCause, solve};
use nondom_testkit::checks::fault;
use nondom_testkit::random::union_of_hulls;
use nondom_testkit::shape::Shape;

use crate::examples::{assert_front, drawn, union_of};
use crate::{generated, lp, solve_with};

const EXAMPLE_3_3: &str = "Min\n f: x1\n g: x2\nst\n x1 + x2 >= 1\n x1 - x3 <= 0\n x3 >= 1\nGenerals\n x3\nEnd";

#[test]
fn padmes_example_with_endless_assignments_is_solved_or_refused() {
    for &algorithm in Algorithm::ALL.iter().filter(|algorithm| algorithm.takes_continuous()) {
        let mut settings = Settings::default();
        settings.algorithm = algorithm;
        let uses_no_goods = algorithm.name().starts_with("padme") || algorithm == Algorithm::EpsilonTabu;
        match solve(&lp(EXAMPLE_3_3), &Builtin, &settings) {
            Ok(front) => assert_eq!(
                (uses_no_goods, front.status, drawn(&front).as_str()),
                (false, Status::Complete, "[0,1 1,0]")
            ),
            Err(SolveError::Unsupported(message)) => assert!(uses_no_goods && message.contains("bounds on `x3`")),
            Err(error) => panic!("{error}"),
        }
    }
    assert_front(&lp(&EXAMPLE_3_3.replace("Generals", "Bounds\n x3 <= 9\nGenerals")), "[0,1 1,0]");
}

#[test]
fn no_goods_exclude_general_integers_of_any_sign_and_size() {
    let model = lp(
        "Min\n f: n\n g: - n + 3 m\nst\n n - 1000 m <= -4998\n n >= -5001\nBounds\n -1e6 <= n <= 1e6\n m <= 0\nGenerals\n n m\nEnd",
    );
    assert_front(&model, "[-5001,5001] [-5000,5000] [-4999,4999] [-4998,4998]");
}

/// Only the second slice's edge from (9, 12) on is listed, so the paper caps the third at y = 12 and loses its bend.
#[test]
fn a_list_that_is_the_tail_of_a_slice_does_not_cap_the_next() {
    assert_keeps(
        &[&[[0., 20.], [20., 0.]], &[[1., 40.], [9., 12.], [13., 5.]], &[[7., 13.2], [7.2, 12.3], [8., 12.1]]],
        "7.2,12.3",
    );
}

/// Only the second slice's edge from (8, 11) on is listed. The third lies left of that edge and above its line.
#[test]
fn the_region_left_of_the_list_is_searched() {
    assert_keeps(
        &[&[[0., 30.], [5., 10.]], &[[1., 46.], [8., 11.], [18., 9.]], &[[4.3, 12.6], [4.35, 12.1], [4.5, 12.]]],
        "4.35,12.1",
    );
}

/// Every method must give the sweep's front of these slices, which has this vertex.
fn assert_keeps(slices: &[&[[f64; 2]]], vertex: &str) {
    let model = union_of_hulls(slices);
    let sweep = drawn(&solve_with(&model, |_| ()));
    assert!(sweep.contains(vertex), "{sweep}");
    assert_front(&model, &sweep);
}

/// Constraint (6) of the segment test's paper ends each test ε short of the next segment. Any ε above 1e-6 loses this point.
#[test]
fn a_point_just_left_of_a_jump_is_found() {
    let model = union_of(&[[0., 8., 0., 8.], [4., 0., 4., 0.], [3.999999, 7., 3.999999, 7.]]);
    assert_front(&model, "[0,8] [3.999999,7] [4,0]");
}

#[test]
fn padme_some_never_claims_to_be_exact_and_its_gap_covers_what_it_lost() {
    let model = generated(40, 1);
    let exact = Shape::of(&solve_with(&model, |_| ()));
    let mut lost = Vec::new();
    for eta in [0.0, 0.1, 1.5] {
        let front = solve_with(&model, |settings| (settings.algorithm, settings.eta) = (Algorithm::PadmeSome, eta));
        assert_eq!(
            (front.status, &front.stop_cause, fault(&model, &front)),
            (Status::Partial, &Some(StopCause::Inexact), None)
        );
        let shape = Shape::of(&front);
        let beyond = |gap: f64| {
            exact.points().filter(|&z| !shape.covers(z, exact.ranges().map(|range| (gap + 1e-8) * range))).count()
        };
        assert_eq!(beyond(front.gap.unwrap()), 0, "{eta}");
        lost.push(beyond(0.0));
    }
    assert!(lost[0] == 0 && lost[2] > 0, "{lost:?}");
}
