//! At every stage, and with any gap, what a result says of itself is true of the brute force's front.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Checkpoint, Front, Model, ObjectiveRange, Status, StopCause, merge, solve, verify};
use nondom_families::{knapsack, lot_sizing};
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::checks::fault;
use nondom_testkit::random::Recipe;
use nondom_testkit::shape::Shape;
use nondom_testkit::weak::weak_model;
use nondom_testkit::{discrete, seeds};

use crate::auto::{Presolving, with_trap};
use crate::partial::true_gap;
use crate::{as_text, generated, generated_in_space, interrupt_after, solve_with};

/// The ends of each segment, and points between them.
pub fn samples(shape: &Shape) -> impl Iterator<Item = [f64; 2]> {
    let along = |[from, to]: [[f64; 2]; 2]| {
        (0..=8).map(move |step| [0, 1].map(|k| from[k] + (to[k] - from[k]) * f64::from(step) / 8.0))
    };
    shape.0.iter().flat_map(move |segment| along(segment.ends))
}

/// The first of its claims that the exact front denies. `asked` is the part of that which it was to find.
pub fn false_claim(model: &Model, front: &Front, exact: &Shape, asked: &Shape) -> Option<String> {
    let (shape, gap) = (Shape::of(front), front.gap.unwrap_or(0.0));
    let scaled = |share: f64| exact.ranges().map(|range| share * range);
    let signs = [0, 1].map(|k| model.objectives[k].sense.sign());
    let line = |points: &Vec<Vec<f64>>| {
        let segment = |pair: &[Vec<f64>]| nondom_testkit::shape::Segment {
            ends: [0, 1].map(|end| [0, 1].map(|k| signs[k] * pair[end][k])),
            open: [false; 2],
        };
        Shape(points.windows(2).map(segment).collect())
    };
    let lines: Vec<Shape> = front.lower_bound.iter().map(line).collect();
    for z in samples(asked).filter(|&z| !shape.covers(z, scaled(1e-7))) {
        if gap < 1.0 && !shape.covers(z, scaled(gap + 1e-7)) {
            return Some(format!("{z:?} is beyond the gap of {gap}"));
        }
        if let Some(amounts) = &front.absolute_gap
            && !shape.covers(z, [0, 1].map(|k| amounts[k] + scaled(1e-7)[k]))
        {
            return Some(format!("{z:?} is beyond the absolute gap of {amounts:?}"));
        }
        if (gap < 1.0 || !lines.is_empty()) && !lines.iter().any(|line| line.covers(z, scaled(1e-7))) {
            return Some(format!("{z:?} is beyond the lower bound"));
        }
    }
    let has_bound = front.status == Status::Partial && (gap < 1.0 || !lines.is_empty());
    if has_bound && !front.pieces.is_empty() && front.absolute_gap.is_none() {
        return Some("it has a point and a lower bound, and no absolute gap".into());
    }
    let [across, down] = scaled(1e-6);
    for (_, segment) in front.pieces.iter().zip(&shape.0).filter(|(piece, _)| piece.proven) {
        let middle = [0, 1].map(|k| f64::midpoint(segment.ends[0][k], segment.ends[1][k]));
        if exact.covers(middle, [-across, 1e-5 * down]) || exact.covers(middle, [1e-5 * across, -down]) {
            return Some(format!("{middle:?} is marked proven, and is dominated"));
        }
    }
    fault(model, front)
}

pub fn small_case(seed: u64) -> Option<(Model, Shape)> {
    let random = &mut Rng::with_seed(seed);
    let model = match seed % 4 {
        0 => Recipe { integers: 5, ..Recipe::MIXED }.model(random),
        1 => discrete::model(random, 2),
        _ => weak_model(random),
    };
    let Truth::Front(exact) = truth(&model) else { return None };
    Some((model, exact))
}

#[test]
fn a_run_that_is_stopped_at_any_stage_or_by_any_gap_claims_only_what_is_true() {
    let (mut bounded, mut satisfied) = (0, 0);
    for (seed, (model, exact)) in seeds(300).filter_map(|seed| Some((seed, small_case(seed)?))) {
        let gap = [0.0, 0.3, 0.05, 0.01, 1e-3, 1e-5][Rng::with_seed(seed).usize(..6)];
        for reports in 0.. {
            let front = solve_with(&model, |settings| {
                (settings.gap, settings.without) = (gap, crate::eager_if(seed % 8 < 4));
                interrupt_after(settings, reports);
            });
            assert_eq!(
                false_claim(&model, &front, &exact, &exact),
                None,
                "seed {seed}, {reports}\n{}",
                as_text(&model)
            );
            bounded += usize::from(front.gap.is_some_and(|gap| gap < 1.0));
            if front.stop_cause != Some(StopCause::Interrupted) {
                let is_satisfied = front.stop_cause == Some(StopCause::Gap) && front.gap <= Some(gap);
                assert!(
                    is_satisfied || front.status == Status::Complete,
                    "seed {seed}: {:?} {:?}",
                    front.stop_cause,
                    front.gap
                );
                satisfied += usize::from(is_satisfied);
                break;
            }
        }
    }
    assert!((bounded > 200 && satisfied > 30) || seeds(2).count() == 1, "{bounded} {satisfied}");
}

/// Their trees outgrow the first budgets, so that the bounds of open nodes count.
#[test]
fn the_bounds_of_unfinished_trees_are_true() {
    for model in [lot_sizing(3, 9, 1), nondom_families::fixed_charge_network(16, 2), knapsack(60, 2, 1)] {
        let exact = Shape::of(&solve_with(&model, |settings| settings.algorithm = Algorithm::SegmentTest));
        let mut gaps = Vec::new();
        for reports in [0, 1, 2, 3, 5, 8, 13, 21] {
            let front = solve_with(&model, |settings| {
                settings.gap = 0.004;
                interrupt_after(settings, reports);
            });
            assert_eq!(false_claim(&model, &front, &exact, &exact), None, "{reports}");
            gaps.push(front.gap.unwrap_or(0.0));
        }
        assert!(gaps[7] < 0.1 && gaps[7] < gaps[1], "{gaps:?}");
    }
}

#[test]
fn a_looser_gap_takes_less_work_and_the_threads_change_nothing() {
    let model = generated(100, 1);
    let run = |gap: f64, threads: usize| {
        solve_with(&model, |settings| (settings.gap, settings.threads) = (gap, Some(threads)))
    };
    let [loose, tight, exact] = [0.1, 0.01, 0.0].map(|gap| run(gap, 1));
    let sizes = [&loose, &tight, &exact].map(|front| (front.stats.pivots, front.pieces.len()));
    assert!(sizes.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1), "{sizes:?}");
    let other = run(0.01, 3);
    assert_eq!((other.pieces, other.gap), (tight.pieces, tight.gap));
}

/// Without effort limits a lone tree is split as soon as it has two nodes.
#[test]
fn weighted_sums_and_their_parts_give_one_true_result_on_any_threads() {
    for model in [lot_sizing(3, 9, 2), nondom_families::fixed_charge_network(16, 1), knapsack(60, 2, 2)] {
        let exact = Shape::of(&solve_with(&model, |_| ()));
        let run = |without: &[&str], threads: usize| {
            let without = without.iter().map(|name| name.to_string()).collect();
            solve_with(&model, |settings| {
                (settings.gap, settings.threads, settings.without) = (0.02, Some(threads), without)
            })
        };
        let [one, three] = [1, 3].map(|threads| run(&["effort-limits", "gomory-cuts", "mir-cuts"], threads));
        assert_eq!(false_claim(&model, &one, &exact, &exact), None);
        assert_eq!((&one.pieces, &one.lower_bound), (&three.pieces, &three.lower_bound));
        let [with_sums, with_windows] = [&[][..], &["weighted-sums"]].map(|without| run(without, 1));
        assert_eq!(false_claim(&model, &with_windows, &exact, &exact), None);
        assert_ne!(with_sums.lower_bound, with_windows.lower_bound);
    }
}

#[test]
fn a_gap_holds_within_a_range() {
    for model in [generated(40, 2), knapsack(30, 2, 3)] {
        let whole = solve_with(&model, |_| ());
        for (k, is_upper) in [(0, false), (0, true), (1, false), (1, true)] {
            let middle = whole.pieces[whole.pieces.len() / 2].vertices[0].z[k] + 0.5;
            let (lower, upper) = if is_upper { (f64::NEG_INFINITY, middle) } else { (middle, f64::INFINITY) };
            let range = ObjectiveRange::new(&model.objectives[k].name, lower, upper);
            let [asked, rough] = [0.0, 0.03]
                .map(|gap| solve_with(&model, |settings| (settings.gap, settings.ranges) = (gap, vec![range.clone()])));
            assert!(rough.gap.unwrap_or(0.0) <= 0.03);
            assert_eq!(false_claim(&model, &rough, &Shape::of(&whole), &Shape::of(&asked)), None, "{range:?}");
        }
    }
}

#[test]
fn a_gap_holds_with_more_objectives() {
    let mut relaxed = generated_in_space(20, 1);
    relaxed.variables.iter_mut().for_each(|variable| variable.integer = false);
    for model in [knapsack(30, 3, 1), knapsack(16, 4, 2), generated_in_space(16, 1), relaxed] {
        let exact = solve_with(&model, |_| ());
        for gap in [0.2, 0.05] {
            let rough = solve_with(&model, |settings| settings.gap = gap);
            assert_eq!((&rough.stop_cause, fault(&model, &rough)), (&Some(StopCause::Gap), None));
            let (stated, truth) = (rough.gap.unwrap(), true_gap(&rough, &exact, &exact));
            assert!(truth <= stated && stated <= gap && rough.pieces.len() < exact.pieces.len(), "{truth} {stated}");
            let mut proven = rough.pieces.iter().filter(|piece| piece.proven);
            assert!(proven.all(|piece| exact.pieces.iter().any(|own| own.vertices[0].z == piece.vertices[0].z)));
        }
    }
}

#[test]
fn the_gap_of_a_discrete_front_covers_every_point_of_the_enumeration() {
    let mut thinned = 0;
    for seed in seeds(300) {
        let model = discrete::model(&mut Rng::with_seed(seed), 3 + seed as usize % 2);
        let (exact, front) = (discrete::front(&model), solve_with(&model, |settings| settings.gap = 0.25));
        let (given, gap) = (discrete::points(&front), front.gap.unwrap_or(0.0));
        assert!(gap <= 0.25 && discrete_gap(&model, &given, &exact) <= gap + 1e-12, "seed {seed}");
        thinned += usize::from(given.len() < exact.len());
    }
    assert!(thinned > 30 || seeds(2).count() == 1, "{thinned}");
}

/// How far the farthest point of a front lies beyond some of them.
pub fn discrete_gap(model: &Model, given: &[Vec<i64>], exact: &[Vec<i64>]) -> f64 {
    let range = |k: usize| exact.iter().map(|z| z[k]).max().unwrap() - exact.iter().map(|z| z[k]).min().unwrap();
    let lead = |z: &Vec<i64>, own: &Vec<i64>| {
        let shares = model
            .objectives
            .iter()
            .enumerate()
            .map(|(k, objective)| objective.sense.sign() * (own[k] - z[k]) as f64 / range(k) as f64);
        shares.fold(0.0, f64::max)
    };
    exact.iter().map(|z| given.iter().map(|own| lead(z, own)).fold(f64::INFINITY, f64::min)).fold(0.0, f64::max)
}

#[test]
fn the_backend_narrows_what_the_kernel_cannot() {
    let exact = Shape::of(&solve_with(&generated(20, 1), |_| ()));
    let (model, mut settings) = (with_trap(generated(20, 1)), nondom_testkit::without_diagram());
    settings.gap = 0.01;
    let front = solve(&model, &Presolving, &settings).unwrap();
    assert!(front.gap.unwrap_or(0.0) <= 0.01 && front.stats.milp_solves > 3, "{:?}", front.stop_cause);
    assert_eq!(false_claim(&model, &front, &exact, &exact), None);
}

#[test]
fn a_checkpoint_keeps_the_gap_and_leads_on_to_the_exact_front() {
    let (model, checkpoint) = (generated(60, 1), Checkpoint::default());
    let run =
        |gap: f64| solve_with(&model, |settings| (settings.gap, settings.checkpoint) = (gap, Some(checkpoint.clone())));
    let [first, again] = [run(0.02), run(0.02)];
    assert!(first.stats.pivots > 0 && again.stats.pivots == 0 && again.gap <= Some(0.02), "{:?}", again.stats);
    crate::assert_same(&run(0.0), &solve_with(&model, |_| ()), "");
}

#[test]
fn shards_with_a_gap_merge_to_that_gap_and_verify_finds_a_false_one() {
    for model in [generated(60, 2), knapsack(40, 2, 1)] {
        let exact = Shape::of(&solve_with(&model, |_| ()));
        let shard = |index: u32| {
            let own = format!("{index}/3");
            (own.clone(), solve_with(&model, |settings| (settings.gap, settings.shard) = (0.05, own.parse().ok())))
        };
        let front = merge([1, 2, 3].map(shard).into()).unwrap();
        assert!(front.stop_cause == Some(StopCause::Gap) && front.gap <= Some(0.05), "{:?}", front.gap);
        assert_eq!(false_claim(&model, &front, &exact, &exact), None);

        let faults = |front: &Front| {
            verify(&model, front, &Builtin, &nondom_testkit::without_diagram(), 30).unwrap().faults().count()
        };
        let (mut boastful, mut raised) = (front.clone(), front.clone());
        boastful.gap = Some(1e-6);
        raised.lower_bound.truncate(1);
        raised.lower_bound[0].truncate(2);
        assert_eq!([&front, &boastful, &raised].map(faults), [0, 1, 1]);
    }
}
