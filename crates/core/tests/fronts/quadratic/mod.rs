//! Fronts with quadratic objectives, against enumeration and an interior point method.

mod reference;

use fastrand::Rng;
use nondom_core::{
    Algorithm, Allowance, Builtin, Checkpoint, Front, Model, ObjectiveRange, Order, Place, Preference, Sense, Settings,
    Solutions, Status, StopCause, extreme, nadir, optimize, optimize_in_order, recompute, solve, verify,
};
use reference::{in_other_units, is_feasible, optima, random_model, values_of};

use crate::{interrupt_after, lp, solve_with};

/// The interior point method is no more accurate than this.
const SLACK: f64 = 1e-6;

/// One quadratic objective and one linear, in either order.
fn curve_model(seed: u64, integers: usize) -> Model {
    random_model(seed, integers, &[seed.is_multiple_of(2), seed % 2 == 1])
}

fn no_worse_than(front: &Front, k: usize, value: f64) -> ObjectiveRange {
    let (axis, none) = (&front.objectives[k], f64::INFINITY);
    if axis.sense == Sense::Min {
        ObjectiveRange::new(&axis.name, -none, value)
    } else {
        ObjectiveRange::new(&axis.name, value, none)
    }
}

fn extent(front: &Front, k: usize) -> (f64, f64) {
    let values = front.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z[k]);
    (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
}

/// Whether a pick from the front is as good as a point, once that is worse by these amounts. The pick must be a true solution.
fn matches(model: &Model, front: &Front, z: &[f64], amounts: &[f64]) -> bool {
    let bounds: Vec<_> =
        (0..z.len()).map(|k| no_worse_than(front, k, z[k] + front.objectives[k].sense.sign() * amounts[k])).collect();
    front.pick(&bounds, &Preference::Knee).unwrap().is_some_and(|choice| {
        assert!(is_feasible(model, &choice.solution));
        for ((value, stated), amount) in
            values_of(model, |j| choice.solution.value(j)).iter().zip(&choice.z).zip(amounts)
        {
            assert!((value - stated).abs() <= 1e-9 * stated.abs() + 1e-3 * amount.abs(), "{value} for {stated}");
        }
        true
    })
}

/// Optima of every slice: for each objective alone, for some weights, and under caps along a front.
fn probes(model: &Model, front: &Front, random: &mut Rng) -> Vec<Vec<f64>> {
    let count = model.objectives.len();
    let alone = |k: usize| (0..count).map(|own| f64::from(own == k)).collect::<Vec<f64>>();
    let mut points: Vec<Vec<f64>> = (0..count).flat_map(|k| optima(model, &alone(k), None)).collect();
    for _ in 0..2 {
        points.extend(optima(model, &(0..count).map(|_| random.f64()).collect::<Vec<f64>>(), None));
    }
    if let Some(k) = model.objectives.iter().position(|own| !own.is_quadratic()).filter(|_| !front.pieces.is_empty()) {
        let (low, high) = extent(front, k);
        let others: Vec<f64> = alone(k).iter().map(|own| 1.0 - own).collect();
        points.extend((0..3).flat_map(|_| optima(model, &others, Some((k, low + random.f64() * (high - low) + 1e-3)))));
    }
    points
}

fn assert_exact(seed: u64, integers: usize) -> Front {
    let plain = curve_model(seed, integers);
    let (model, units) = if seed % 5 < 2 { in_other_units(&plain, seed) } else { (plain.clone(), vec![1.0; 2]) };
    let front = solve_with(&model, |_| {});
    let points = probes(&plain, &solve_with(&plain, |_| {}), &mut Rng::with_seed(seed));
    assert_eq!(
        front.status,
        if points.is_empty() { Status::Infeasible } else { Status::Complete },
        "{seed}: {:?}",
        front.stop_cause
    );
    for z in points {
        let amounts = [0, 1].map(|k| SLACK * units[k] * (1.0 + z[k].abs()));
        assert!(matches(&model, &front, &[z[0] * units[0], z[1] * units[1]], &amounts), "{seed}: {z:?} is missing");
    }
    let report =
        verify(&model, &front, &Builtin, &Settings::default(), u64::from(seed.is_multiple_of(8)) * 1000).unwrap();
    assert_eq!(report.faults().next(), None, "{seed}");
    front
}

#[test]
fn a_continuous_front_is_that_of_an_interior_point_method() {
    let fronts: Vec<Front> = (0..400).map(|seed| assert_exact(seed, 0)).collect();
    let is_straight = |piece: &nondom_core::Piece| {
        piece.is_an_arc()
            && (0..2)
                .all(|k| (piece.vertices[0].z[k].midpoint(piece.vertices[1].z[k]) - piece.middles[0][k]).abs() < 1e-12)
    };
    assert!(fronts.iter().filter(|front| front.pieces.len() > 2).count() > 100);
    assert!(fronts.iter().filter(|front| front.pieces.iter().any(is_straight)).count() > 20);
    assert!(fronts.iter().any(|front| front.status == Status::Infeasible));
}

#[test]
fn a_front_with_integers_is_that_of_enumeration() {
    let fronts: Vec<Front> = (0..200).map(|seed| assert_exact(seed, 1 + seed as usize % 4)).collect();
    let has_open_end = |front: &&Front| front.pieces.iter().flat_map(|piece| &piece.vertices).any(|vertex| vertex.open);
    assert!(fronts.iter().filter(has_open_end).count() > 20);
}

#[test]
fn a_stopped_run_has_true_gaps_and_goes_on_from_its_checkpoint() {
    let mut partial = 0;
    for seed in 0..150 {
        let (model, checkpoint) = (curve_model(seed, 6), Checkpoint::default());
        let exact = solve_with(&model, |_| {});
        let front = solve_with(&model, |settings| {
            settings.checkpoint = Some(checkpoint.clone());
            if seed % 3 == 0 { settings.gap = 0.1 } else { interrupt_after(settings, 1 + seed as usize % 4) }
        });
        let checkpoint = Checkpoint::from_bytes(&checkpoint.to_bytes()).unwrap();
        let resumed = solve_with(&model, |settings| settings.checkpoint = Some(checkpoint));
        assert_eq!(resumed.status, exact.status, "{seed}");
        assert!(exact.lead_over(&resumed).unwrap() < 1e-7 && resumed.lead_over(&exact).unwrap() < 1e-7, "{seed}");
        let (Status::Partial, Some(amounts)) = (front.status, &front.absolute_gap) else { continue };
        partial += 1;
        let (gap, ranges) = (front.gap.unwrap(), [0, 1].map(|k| extent(&exact, k).1 - extent(&exact, k).0));
        assert!(front.stop_cause != Some(StopCause::Gap) || gap <= 0.1, "{seed}");
        for z in exact.sample(30).unwrap() {
            assert!(matches(&model, &front, &z, &[0, 1].map(|k| amounts[k] + SLACK)), "{seed}");
            assert!(gap == 1.0 || matches(&model, &front, &z, &ranges.map(|range| gap * range + SLACK)), "{seed}");
            let best = front.pick(&[no_worse_than(&front, 0, z[0])], &Preference::Best("f1".into())).unwrap();
            let sign = front.objectives[1].sense.sign();
            assert!(best.and_then(|own| own.bound).is_none_or(|bound| sign * (bound - z[1]) <= SLACK), "{seed}");
        }
        for piece in (0..front.pieces.len()).filter(|&piece| front.pieces[piece].proven) {
            let middle = front.pick(&[], &Preference::Piece(piece)).unwrap().unwrap();
            assert!(matches!(exact.locate(&middle.z), Some(Place::On(_))), "{seed}");
        }
        assert_eq!(
            verify(&model, &front, &Builtin, &Settings::default(), 1000).unwrap().faults().next(),
            None,
            "{seed}"
        );
    }
    assert!(partial > 30, "{partial}");
}

#[test]
fn every_other_question_agrees_with_the_whole_front() {
    let is_close = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-4 * (1.0 + a.abs()));
    let point = |front: Front| front.pieces[0].vertices[0].z.clone();
    for seed in 0..100 {
        let (model, settings, random) =
            (curve_model(seed, seed as usize % 5), Settings::default(), &mut Rng::with_seed(seed));
        let exact = solve_with(&model, |_| {});
        if exact.status != Status::Complete {
            continue;
        }
        let signs = [0, 1].map(|k| model.objectives[k].sense.sign());
        let best = |k: usize, bounds: &[ObjectiveRange]| {
            exact.pick(bounds, &Preference::Best(format!("f{k}"))).unwrap().unwrap().z
        };
        let extremes = nadir(&model, &Builtin, &settings).unwrap();
        assert!(is_close(&extremes.pieces[1].vertices[0].z, &[best(1, &[])[0], best(0, &[])[1]]), "{seed}");
        for weights in [[-random.f64(), -random.f64()], [-1.0, 0.0], [0.0, -1.0], [1.0, -0.3]] {
            let weights = [0, 1].map(|k| weights[k] * signs[k]);
            let found = point(optimize(&model, &Builtin, &settings, &weights).unwrap());
            let expected = exact.pick(&[], &Preference::Weights(weights.into())).unwrap().unwrap().z;
            assert!((0..2).map(|k| weights[k] * (found[k] - expected[k])).sum::<f64>().abs() < SLACK, "{seed}");
        }

        let k = random.usize(..2);
        let cap = no_worse_than(&exact, k, best(k, &[])[k] + signs[k] * 0.7);
        let order: Order = format!("f{k}:0.7").parse().unwrap();
        let found = point(optimize_in_order(&model, &Builtin, &settings, &order).unwrap());
        assert!(is_close(&found, &best(1 - k, std::slice::from_ref(&cap))), "{seed}");
        let (low, high) = extent(&exact, k);
        let span = ObjectiveRange::new(format!("f{k}"), low + 0.31 * (high - low), low + 0.77 * (high - low));
        let near = solve_with(&model, |settings| settings.within = vec![Allowance::amount(format!("f{k}"), 0.7)]);
        for (part, range) in [(near, cap), (solve_with(&model, |settings| settings.ranges = vec![span.clone()]), span)]
        {
            let is_inside = |z: &Vec<f64>| range.lower + SLACK < z[k] && z[k] < range.upper - SLACK;
            assert_eq!(part.status, Status::Complete, "{seed}");
            assert!(
                exact.sample(40).unwrap().into_iter().filter(is_inside).all(|z| matches(
                    &model,
                    &part,
                    &z,
                    &[SLACK; 2]
                )),
                "{seed}"
            );
            for z in part.sample(20).unwrap() {
                assert!(
                    exact.locate(&z) != Some(Place::Beyond)
                        && (range.lower - SLACK..range.upper + SLACK).contains(&z[k]),
                    "{seed}"
                );
                assert!(!matches(&model, &exact, &z, &[-SLACK; 2]), "{seed}");
            }
        }

        let few = solve_with(&model, |settings| settings.points = Some(5));
        assert!((1..=5).contains(&few.pieces.len()), "{seed}");
        assert!(
            few.pieces.iter().all(|piece| matches!(exact.locate(&piece.vertices[0].z), Some(Place::On(_)))),
            "{seed}"
        );
        assert!(exact.lead_over(&few).unwrap() <= few.gap.unwrap_or(0.0) + SLACK, "{seed}");

        let bare = solve_with(&model, |settings| settings.solutions = Some(Solutions::None));
        let choice = bare.pick(&[], &Preference::Knee).unwrap().unwrap();
        let whole = recompute(&model, &bare, &choice, &Builtin, &settings).unwrap();
        assert!(is_close(&values_of(&model, |j| whole.solution.value(j)), &choice.z), "{seed}");
        assert_eq!(verify(&model, &bare, &Builtin, &settings, 1000).unwrap().faults().next(), None, "{seed}");

        let hull = extreme(&model, &Builtin, &settings).unwrap();
        assert_eq!(hull.status, Status::Complete, "{seed}: {:?}", hull.stop_cause);
        assert!(hull.pieces.iter().all(|piece| !matches(&model, &exact, &piece.vertices[0].z, &[-SLACK; 2])), "{seed}");
    }
}

#[test]
fn two_quadratic_objectives_or_a_third_one_have_a_true_gap() {
    let mut proven = 0;
    for seed in 0..60 {
        let kinds = [&[true, true][..], &[false, true, false], &[true, false, true]][seed as usize / 2 % 3];
        let model = random_model(seed, 2 * (seed as usize % 2), kinds);
        let front =
            solve_with(&model, |settings| (settings.gap, settings.points) = (0.05, (seed % 7 == 0).then_some(6)));
        let points = probes(&model, &front, &mut Rng::with_seed(seed));
        if points.is_empty() {
            assert_eq!(front.status, Status::Infeasible, "{seed}");
            continue;
        }
        assert!(
            matches!(front.stop_cause, Some(StopCause::Gap | StopCause::Points | StopCause::Inexact)),
            "{seed}: {:?}",
            front.stop_cause
        );
        proven += usize::from(front.gap.unwrap() <= 0.05);
        for z in points {
            let amounts = front.absolute_gap.iter().flatten().zip(&z).map(|(own, z)| own + SLACK * (1.0 + z.abs()));
            assert!(matches(&model, &front, &z, &amounts.collect::<Vec<f64>>()), "{seed}: {z:?}");
        }
        assert_eq!(verify(&model, &front, &Builtin, &Settings::default(), 0).unwrap().faults().next(), None, "{seed}");
    }
    assert!(proven > 35, "{proven}");
}

const PARABOLA: &str = "Min\n f: x\n g: [ 2 x ^2 ] / 2\nst\n c: x + y <= 9\nBounds\n -2 <= x <= 1\nEnd";

#[test]
fn the_analysis_of_a_result_follows_its_arc() {
    let front = solve_with(&lp(PARABOLA), |_| {});
    let [arc] = &front.pieces[..] else { panic!("{:?}", front.pieces) };
    assert_eq!([&arc.vertices[0].z, &arc.middles[0], &arc.vertices[1].z], [&[-2.0, 4.0], &[-1.0, 1.0], &[0.0, 0.0]]);
    let pick = |bounds: &[ObjectiveRange], preference| front.pick(bounds, &preference).unwrap().unwrap();
    assert_eq!(pick(&[], Preference::Price(vec![("g".into(), 1.0)])).z, [-0.5, 0.25]);
    let capped = pick(&[no_worse_than(&front, 1, 2.0)], Preference::Best("f".into()));
    assert!((capped.solution.value(0) + 2f64.sqrt()).abs() < 1e-14 && (capped.z[1] - 2.0).abs() < 1e-14);
    let places = [[-1.5, 2.25], [-1.5, 2.5], [-1.5, 2.2]].map(|z| front.locate(&z).unwrap());
    assert_eq!(places, [Place::On(0), Place::Dominated, Place::Beyond]);
    assert!((front.hypervolume(Some(&[0.0, 4.0])).unwrap() - 16.0 / 3.0).abs() < 1e-8);
    assert!(front.sample(50).unwrap().iter().all(|z| (z[1] - z[0] * z[0]).abs() < 1e-8));
}

#[test]
fn verify_finds_a_wrong_middle_and_a_missing_arc() {
    let faults = |model: &Model, front: &Front| -> String {
        verify(model, front, &Builtin, &Settings::default(), 200).unwrap().faults().cloned().collect()
    };
    let model = lp(PARABOLA);
    let mut front = solve_with(&model, |_| {});
    front.pieces[0].middles.clear();
    assert!(faults(&model, &front).contains("a middle of piece 0 states 2 for `g`, and its mix gives 1"));
    let model = (0..).map(|seed| curve_model(seed, 3)).find(|own| solve_with(own, |_| {}).pieces.len() > 4).unwrap();
    let mut front = solve_with(&model, |_| {});
    front.pieces.pop();
    assert!(faults(&model, &front).contains("missing"));
}

#[test]
fn an_endless_front_needs_a_range() {
    let model = lp(&PARABOLA.replace("-2 <= x <= 1", "x free"));
    assert_eq!(solve_with(&model, |_| {}).unbounded_objective, Some(0));
    for range in [ObjectiveRange::new("f", -30.0, f64::INFINITY), ObjectiveRange::new("g", f64::NEG_INFINITY, 900.0)] {
        let front = solve_with(&model, |settings| settings.ranges = vec![range]);
        assert!(front.pieces.len() == 1 && (front.pieces[0].middles[0][1] - 225.0).abs() < 1e-9, "{:?}", front.pieces);
    }
    let model = lp("Min\n f: x + y\n g: - y + [ 2 x ^2 ] / 2\nst\n c: x - y <= 9\nEnd");
    assert_eq!(solve_with(&model, |_| {}).unbounded_objective, Some(1));
    let front = solve_with(&model, |settings| settings.ranges = vec![ObjectiveRange::new("f", f64::NEG_INFINITY, 5.0)]);
    assert_eq!(front.pieces[0].vertices[1].z, [5.0, -5.0]);
}

#[test]
fn what_is_not_convex_or_has_a_quadratic_row_is_refused_by_name() {
    let refusal = |text: &str, algorithm| {
        let mut settings = Settings::default();
        settings.algorithm = algorithm;
        solve(&lp(text), &Builtin, &settings).unwrap_err().to_string()
    };
    assert!(refusal(&PARABOLA.replace("[ 2", "[ -2"), Algorithm::Auto).contains("`g` is minimised, and is not convex"));
    assert!(refusal(&PARABOLA.replace("x + y", "[ x ^2 ] + y"), Algorithm::Auto).contains("the row `c` has quadratic"));
    assert!(refusal(PARABOLA, Algorithm::Sweep).contains("choose from auto, critical-line"));
}

/// Pivots beside the diagonal once made the factors of this Hessian grow until they were singular.
#[test]
fn a_banded_hessian_with_many_tight_rows_has_its_whole_front() {
    let (size, random) = (500, &mut Rng::with_seed(1));
    let mut sum =
        |term: &mut dyn FnMut(usize, f64) -> String| (0..size).map(|j| term(j, random.f64())).collect::<String>();
    let gain = sum(&mut |j, draw| format!(" - {draw} w{j}\n"));
    let risk = sum(&mut |j, draw| format!(" + {} w{j} ^2 - 3.9 w{j} * w{}\n", 4.5 + draw, (j + 1) % size));
    let rows = sum(&mut |j, _| format!(" w{j} + w{} + w{} <= 0.06\n", (j + 1) % size, (j + 2) % size));
    let model =
        lp(&format!("Min\n f:{gain} g: [{risk}] / 2\nst\n{} = 1\n{rows}End", sum(&mut |j, _| format!(" + w{j}"))));
    let front = solve_with(&model, |_| {});
    assert_eq!((front.status, front.pieces.len() > 400), (Status::Complete, true), "{:?}", front.stop_cause);
    assert!(matches(&model, &front, &optima(&model, &[0.01, 1.0], None)[0], &[SLACK, 1e-9]));
}
