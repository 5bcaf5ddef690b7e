//! A pick under upper bounds is the optimum of the model with those bounds as rows.

use fastrand::Rng;
use nondom_core::{Choice, Constraint, Front, Model, ObjectiveRange, Piece, Place, Preference, Sense, Vertex};
use nondom_testkit::checks::fault;
use nondom_testkit::random::{Recipe, union_of_hulls};
use nondom_testkit::seeds;

use crate::{as_text, lp, solve_with};

const NONE: f64 = f64::INFINITY;

/// The choice as a result of one point, for the checks on its solution.
pub fn as_result(front: &Front, choice: &Choice) -> Front {
    let mut result = front.clone();
    result.pieces = vec![Piece::new(vec![Vertex::new(choice.z.clone(), false, 0)], true)];
    result.solutions = vec![choice.solution.clone()];
    result
}

/// The best value of the first objective, by brute force, with the others as rows.
fn best_under(model: &Model, bounds: &[ObjectiveRange]) -> Option<f64> {
    let mut model = model.clone();
    for (objective, bound) in model.objectives.drain(1..).zip(bounds) {
        let [lower, upper] = [bound.lower, bound.upper].map(|end| end - objective.constant);
        model.constraints.push(Constraint::new("", lower, objective.terms, upper));
    }
    model.objectives.push(nondom_core::Objective::new("none", Sense::Min, Vec::new()));
    let nondom_testkit::brute_force::Truth::Front(shape) = nondom_testkit::brute_force::truth(&model) else {
        return None;
    };
    Some(model.objectives[0].sense.sign() * shape.0[0].ends[0][0])
}

#[test]
fn the_best_under_bounds_matches_brute_force() {
    let mut mixed = 0;
    for seed in seeds(600) {
        let random = &mut Rng::with_seed(seed);
        let model = if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model_with(random, 2 + seed as usize % 2);
        let front = solve_with(&model, |_| ());
        let Some(near) = random.choice(&front.pieces).map(|piece| &piece.vertices[0].z) else { continue };
        let bound = |k: usize| {
            let (end, objective) =
                ((near[k] * 4.0).round() / 4.0 + f64::from(random.i8(-4..4)) / 4.0, &model.objectives[k]);
            let (lower, upper) = if objective.sense == Sense::Min { (-NONE, end) } else { (end, NONE) };
            ObjectiveRange::new(&objective.name, lower, upper)
        };
        let bounds: Vec<ObjectiveRange> = (1..near.len()).map(bound).collect();
        let choice = front.pick(&bounds, &Preference::Best(model.objectives[0].name.clone())).unwrap();
        let (expected, context) =
            (best_under(&model, &bounds), format!("seed {seed} {bounds:?} {choice:?}\n{}", as_text(&model)));
        assert_eq!(choice.is_some(), expected.is_some(), "{context}");
        let Some((choice, expected)) = choice.zip(expected) else { continue };
        assert!((choice.z[0] - expected).abs() < 1e-7 && choice.attained, "{expected} {context}");
        assert!(matches!(front.locate(&choice.z), Some(Place::On(_))), "{context}");
        assert!(bounds.iter().zip(&choice.z[1..]).all(|(bound, value)| (bound.lower..=bound.upper).contains(value)));
        assert_eq!(fault(&model, &as_result(&front, &choice)), None, "{context}");
        mixed += usize::from(!front.solutions.contains(&choice.solution));
    }
    assert!(mixed > 30, "{mixed}");
}

#[test]
fn the_knee_is_where_the_front_bulges_most_whatever_the_units() {
    let knee = |points: &[[f64; 2]], bounds: &[ObjectiveRange]| {
        solve_with(&union_of_hulls(&[points]), |_| ()).pick(bounds, &Preference::Knee).unwrap().unwrap().z
    };
    let bent = [[0.0, 1000.0], [1.0, 500.0], [3.0, 200.0], [6.0, 50.0], [10.0, 0.0]];
    assert_eq!(knee(&bent, &[]), [3.0, 200.0]);
    assert_eq!(
        knee(&bent, &[ObjectiveRange::new(&union_of_hulls(&[bent]).objectives[0].name, 3.0, NONE)]),
        [6.0, 50.0]
    );
    assert_eq!(knee(&[[0.0, 8.0], [4.0, 0.0]], &[]), [2.0, 4.0]);
}

#[test]
fn an_open_end_is_not_attained_and_meets_no_bound_alone() {
    let front = solve_with(
        &lp("Min\n x: 4 f + 4 b\n y: - 4 f + 10 a + 4 b\nst\n a + b = 1\n f - a <= 0\nBinaries\n a b\nEnd"),
        |_| (),
    );
    let pick = |lower: f64, upper: f64| {
        front
            .pick(&[ObjectiveRange::new("y", lower, upper)], &Preference::Best("y".into()))
            .unwrap()
            .map(|choice| (choice.z, choice.attained))
    };
    assert_eq!(pick(5.0, NONE), Some((vec![4.0, 6.0], false)));
    assert_eq!(pick(7.0, 7.0), Some((vec![3.0, 7.0], true)));
    assert_eq!(pick(5.0, 6.0), None);
}
