//! A number of points: each is on the front, and their gap is true and small.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Locator, ObjectiveRange, Place, SolveError, Status, StopCause, solve};
use nondom_families::knapsack;
use nondom_testkit::checks::fault;
use nondom_testkit::shape::Shape;
use nondom_testkit::{discrete, seeds};

use crate::anytime::{discrete_gap, false_claim, small_case};
use crate::partial::true_gap;
use crate::{as_text, generated, generated_in_space, solve_with};

#[test]
fn two_objectives_give_so_many_points_of_the_brute_forces_front_or_all() {
    let mut partial = 0;
    for (seed, (model, exact)) in seeds(300).filter_map(|seed| Some((seed, small_case(seed)?))) {
        let count = Rng::with_seed(seed).usize(1..8);
        let front = solve_with(&model, |settings| settings.points = Some(count));
        let context = format!("seed {seed}, {count}: {:?}\n{}", front.stop_cause, as_text(&model));
        let is_few = exact.0.len() <= count && exact.0.iter().all(|segment| segment.ends[0] == segment.ends[1]);
        assert_eq!(front.pieces.len(), if is_few { exact.0.len() } else { count }, "{context}");
        assert!(front.status == Status::Complete || front.stop_cause == Some(StopCause::Points), "{context}");
        assert!(front.pieces.iter().all(|piece| piece.proven && piece.vertices.len() == 1), "{context}");
        assert_eq!(false_claim(&model, &front, &exact, &exact), None, "{context}");
        partial += usize::from(!is_few);
    }
    assert!(partial > 60 || seeds(2).count() == 1, "{partial}");
}

#[test]
fn any_number_of_discrete_objectives_gives_points_of_the_enumeration() {
    for seed in seeds(300) {
        let random = &mut Rng::with_seed(seed);
        let (model, count) = (discrete::model(random, 3 + seed as usize % 3), random.usize(1..14));
        let (exact, front) = (discrete::front(&model), solve_with(&model, |settings| settings.points = Some(count)));
        let given = discrete::points(&front);
        assert!(
            given.len() == exact.len().min(count) && given.iter().all(|z| exact.contains(z)),
            "seed {seed}: {given:?}"
        );
        assert_eq!(front.status == Status::Partial, exact.len() > count, "seed {seed}");
        assert!(discrete_gap(&model, &given, &exact).min(1.0) <= front.gap.unwrap_or(0.0) + 1e-12, "seed {seed}");
    }
}

/// Evenly spaced points of a straight front have a gap of 1 / (2 (N - 1)), and no curve needs more.
#[test]
fn ten_points_have_both_ends_and_about_the_least_gap() {
    let model = generated(60, 1);
    let exact = Shape::of(&solve_with(&model, |_| ()));
    for allowed in [0.0, 0.01] {
        let front = solve_with(&model, |settings| (settings.points, settings.gap) = (Some(10), allowed));
        assert!(front.pieces.len() == 10 && front.gap.unwrap() < 1.0 / 18.0 + 0.015, "{:?}", front.gap);
        assert_eq!(false_claim(&model, &front, &exact, &exact), None);
        let (shape, slack) = (Shape::of(&front), exact.ranges().map(|range| (allowed + 1e-8) * range));
        assert!([exact.points().next(), exact.points().last()].iter().all(|end| shape.covers(end.unwrap(), slack)));
        assert!(shape.points().all(|z| !exact.covers(z, slack.map(|slack| -slack))));
    }
}

#[test]
fn points_of_a_mixed_front_in_space_are_on_it() {
    let model = generated_in_space(16, 1);
    let (exact, front) = (solve_with(&model, |_| ()), solve_with(&model, |settings| settings.points = Some(12)));
    let locator = Locator::new(&exact).unwrap();
    assert_eq!((front.pieces.len(), fault(&model, &front)), (12, None));
    assert!(front.pieces.iter().all(|piece| matches!(locator.locate(&piece.vertices[0].z), Some(Place::On(_)))));
    assert!((true_gap(&front, &exact, &exact)..0.4).contains(&front.gap.unwrap()), "{:?}", front.gap);
}

#[test]
fn points_keep_to_a_range_or_say_why_they_cannot() {
    for model in [generated(40, 1), knapsack(25, 3, 1)] {
        let whole = solve_with(&model, |_| ());
        let (axis, middle) = (&whole.objectives[0], whole.pieces[whole.pieces.len() / 2].vertices[0].z[0]);
        let mut settings = nondom_testkit::without_diagram();
        settings.points = Some(5);
        for (lower, upper) in [(f64::NEG_INFINITY, middle), (middle, f64::INFINITY)] {
            settings.ranges = vec![ObjectiveRange::new(&axis.name, lower, upper)];
            match solve(&model, &Builtin, &settings) {
                Ok(front) => {
                    let inside = front
                        .pieces
                        .iter()
                        .filter(|piece| (lower - 1e-6..=upper + 1e-6).contains(&piece.vertices[0].z[0]));
                    assert_eq!((inside.count(), front.pieces.len()), (5, 5));
                }
                Err(SolveError::Unsupported(cause)) => {
                    assert!(cause.contains("bad side") && lower.is_infinite() && whole.objectives.len() == 3)
                }
                Err(error) => panic!("{error}"),
            }
        }
    }
}
