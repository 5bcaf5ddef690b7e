//! An exact pick from a partial front is the pick from the true front.

use std::time::Duration;

use fastrand::Rng;
use nondom_core::{
    Allowance, Builtin, Front, Model, ObjectiveRange, Place, Preference, Settings, Solutions, StopCause, pick_exactly,
};
use nondom_testkit::brute_force::truth;
use nondom_testkit::checks::{disagreement, fault};
use nondom_testkit::random::Recipe;
use nondom_testkit::space::Space;
use nondom_testkit::{discrete, seeds};

use crate::auto::trapped_knapsack;
use crate::pick::as_result;
use crate::pick_bound::up_to;
use crate::{as_text, generated, lp, solve_with};

/// Most are caps, and most weights are in the good direction.
fn wishes(random: &mut Rng, model: &Model, whole: &Front) -> (Vec<ObjectiveRange>, Preference, Vec<f64>) {
    let (count, near) = (model.objectives.len(), &whole.pieces[random.usize(..whole.pieces.len())].vertices[0].z);
    let sign = |k: usize| model.objectives[k].sense.sign();
    let bound = |k: usize| {
        let (value, name) = (near[k].round() + 0.137, &model.objectives[k].name);
        match random.u8(..10) {
            0 => Some(ObjectiveRange::new(name, value - 3.0, value + 3.0)),
            1..6 => Some(up_to(model, k, sign(k) * value + f64::from(random.u8(..4)))),
            _ => None,
        }
    };
    let (bounds, best) = ((0..count).filter_map(bound).collect(), random.usize(..count));
    if random.bool() {
        let weights = (0..count).map(|k| -sign(k) * f64::from(k == best)).collect();
        return (bounds, Preference::Best(model.objectives[best].name.clone()), weights);
    }
    let weights: Vec<f64> =
        (0..count).map(|k| -sign(k) * [-1.0, 0.0, 0.0, 1.0, 1.0, 2.0, 3.0, 7.0][random.usize(..8)]).collect();
    (bounds, Preference::Weights(weights.clone()), weights)
}

#[test]
fn it_is_nondominated_and_as_good_as_the_pick_from_the_whole_front() {
    let mut improved = 0;
    for seed in seeds(400) {
        let (random, count) = (&mut Rng::with_seed(seed), 2 + seed as usize / 2 % 2);
        let model =
            if seed % 2 == 0 { Recipe::MIXED.model_with(random, count) } else { discrete::model(random, count + 1) };
        let whole = solve_with(&model, |_| ());
        if whole.pieces.is_empty() {
            continue;
        }
        let solutions = Some(if seed % 3 == 0 { Solutions::None } else { Solutions::All });
        let partial = solve_with(&model, |settings| (settings.points, settings.solutions) = (Some(2), solutions));
        let (bounds, preference, weights) = wishes(random, &model, &whole);
        let exact = pick_exactly(&model, &partial, &bounds, &preference, &Builtin, &Settings::default()).unwrap();
        let expected = whole.pick(&bounds, &preference).unwrap();
        let context = format!("seed {seed} {bounds:?} {preference:?} {exact:?} {expected:?}\n{}", as_text(&model));
        assert_eq!((exact.choice.is_some(), &exact.stop_cause), (expected.is_some(), &None), "{context}");
        let Some((choice, expected)) = exact.choice.zip(expected) else { continue };
        let sum = |z: &[f64]| z.iter().zip(&weights).map(|(value, weight)| value * weight).sum::<f64>();
        assert!((sum(&choice.z) - sum(&expected.z)).abs() < 1e-6 && choice.proven, "{context}");
        assert!(!choice.attained || matches!(whole.locate(&choice.z), Some(Place::On(_))), "{context}");
        assert!(choice.piece < partial.pieces.len() && choice.solution.is_whole(), "{context}");
        assert_eq!(fault(&model, &as_result(&partial, &choice)), None, "{context}");
        improved += usize::from(partial.pick(&bounds, &preference).unwrap().is_none_or(|own| own.z != choice.z));
        // The whole front is itself held against brute force.
        if seed % 2 == 1 {
            assert_eq!(discrete::sorted_points(&whole), discrete::front(&model), "{context}");
        } else if count == 2 {
            assert_eq!(disagreement(&model, &whole, &truth(&model)), None, "{context}");
        } else if seed % 16 < 4 {
            assert_eq!(Space::of(&model).unwrap().disagreement(&model, &whole, random), None, "{context}");
        }
    }
    assert!(improved > 60 || seeds(2).count() == 1, "{improved}");
}

#[test]
fn it_keeps_to_the_part_that_the_result_is_of_and_to_a_knee_that_is_right() {
    let model = generated(30, 1);
    let within = vec![Allowance::share(&model.objectives[0].name, 0.3)];
    let [part, rough] =
        [0.0, 0.2].map(|gap| solve_with(&model, |settings| (settings.within, settings.gap) = (within.clone(), gap)));
    let best = Preference::Best(model.objectives[1].name.clone());
    let exact = pick_exactly(&model, &rough, &[], &best, &Builtin, &Settings::default()).unwrap().choice.unwrap();
    assert!((exact.z[1] - part.pick(&[], &best).unwrap().unwrap().z[1]).abs() < 1e-7 && exact.bound.is_none());

    let line = lp("Min\n x: 4 f\n y: - 8 f\nBounds\n f <= 1\nEnd");
    let mut front = solve_with(&line, |_| ());
    (front.status, front.pieces[0].proven) = (nondom_core::Status::Partial, false);
    let knee =
        pick_exactly(&line, &front, &[], &Preference::Knee, &Builtin, &Settings::default()).unwrap().choice.unwrap();
    assert_eq!((knee.z, knee.proven), (vec![2.0, -4.0], true));
    assert!(pick_exactly(&model, &front, &[], &Preference::Knee, &Builtin, &Settings::default()).is_err());
}

#[test]
fn a_stop_gives_the_best_point_so_far() {
    let model = trapped_knapsack(1);
    let best = Preference::Best(model.objectives[0].name.clone());
    let front = solve_with(&model, |settings| {
        settings.within = vec![Allowance::share(&model.objectives[0].name, 0.5)];
        settings.time_limit = Some(Duration::from_millis(500));
    });
    let start = front.pick(&[], &best).unwrap().unwrap();
    let (mut limited, interrupted) = (Settings::default(), Settings::default());
    limited.time_limit = Some(Duration::from_millis(200));
    interrupted.interrupt.raise();
    for (settings, cause) in [(limited, StopCause::TimeLimit), (interrupted, StopCause::Interrupted)] {
        let exact = pick_exactly(&model, &front, &[], &best, &Builtin, &settings).unwrap();
        let choice = exact.choice.unwrap();
        assert_eq!((exact.stop_cause, fault(&model, &as_result(&front, &choice))), (Some(cause), None));
        assert!(choice.z[0] >= start.z[0] && !choice.proven);
    }
}
