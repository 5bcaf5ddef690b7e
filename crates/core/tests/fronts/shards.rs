//! The shards of a front, merged, are that front.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Front, Model, ObjectiveRange, Settings, Shard, Status, merge, verify};
use nondom_families::knapsack;
use nondom_testkit::brute_force::truth;
use nondom_testkit::checks::{disagreement, fault};
use nondom_testkit::random::Recipe;
use nondom_testkit::{discrete, seeds};

use crate::{ALGORITHMS, as_text, assert_same, generated, interrupt_after, solve_with};

pub fn shards(model: &Model, count: u32, mut change: impl FnMut(&mut Settings)) -> Vec<(String, Front)> {
    let shard = |index: u32| {
        let front = solve_with(model, |settings| {
            settings.shard = Shard::new(index, count).ok();
            change(settings);
        });
        (format!("s{index}"), front)
    };
    (1..=count).rev().map(shard).collect()
}

#[test]
fn two_objectives_with_any_mix_of_methods() {
    for seed in seeds(800).chain([1021]) {
        let random = &mut Rng::with_seed(seed);
        let (model, count) = (if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random), random.u32(1..6));
        let parts = shards(&model, count, |settings| settings.algorithm = ALGORITHMS[random.usize(..ALGORITHMS.len())]);
        let front = merge(parts).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(disagreement(&model, &front, &truth(&model)), None, "seed {seed}\n{}", as_text(&model));
    }
}

#[test]
fn discrete_objectives() {
    for seed in seeds(500) {
        let random = &mut Rng::with_seed(seed);
        let model = discrete::model(random, 2 + seed as usize % 4);
        let front = merge(shards(&model, random.u32(1..6), |settings| settings.algorithm = Algorithm::Boxes)).unwrap();
        assert_eq!(discrete::sorted_points(&front), discrete::front(&model), "seed {seed}\n{}", as_text(&model));
    }
}

#[test]
fn the_cuts_leave_no_trace_and_share_out_the_work() {
    for model in [generated(120, 1), knapsack(35, 3, 1)] {
        let (whole, parts) = (solve_with(&model, |_| ()), shards(&model, 4, |_| ()));
        let work = |front: &Front| front.stats.pivots + front.stats.milp_solves;
        assert!(
            parts.iter().all(|(_, part)| work(part) * 3 < work(&whole) * 2),
            "{:?} {}",
            parts.iter().map(|part| work(&part.1)).collect::<Vec<_>>(),
            work(&whole)
        );
        let front = merge(parts).unwrap();
        assert_same(&front, &whole, "");
        assert_eq!((front.pieces.len(), fault(&model, &front), &front.shard), (whole.pieces.len(), None, &None));
    }
}

#[test]
fn a_slight_bend_inside_a_shard_is_kept() {
    let mut parts = shards(&generated(20, 1), 1, |_| ());
    let front = &mut parts[0].1;
    let place = front.pieces.iter().position(|piece| piece.vertices.len() == 2).unwrap();
    let mut first = front.pieces[place].clone();
    first.vertices[1].z = [0, 1].map(|k| first.vertices[0].z[k].midpoint(first.vertices[1].z[k])).to_vec();
    first.vertices[1].open = false;
    front.pieces[place].vertices[0] = first.vertices[1].clone();
    front.pieces.insert(place, first);
    let count = front.pieces.len();
    assert_eq!(merge(parts).unwrap().pieces.len(), count);
}

#[test]
fn a_range_applies_to_every_shard() {
    for model in [generated(40, 1), knapsack(20, 3, 1)] {
        let whole = solve_with(&model, |_| ());
        for k in [0, model.objectives.len() - 1] {
            let range = ObjectiveRange::new(
                &model.objectives[k].name,
                whole.pieces[whole.pieces.len() / 2].vertices[0].z[k],
                f64::INFINITY,
            );
            let restrict = |settings: &mut Settings| settings.ranges = vec![range.clone()];
            assert_same(&merge(shards(&model, 5, restrict)).unwrap(), &solve_with(&model, restrict), "");
        }
    }
}

#[test]
fn stopped_shards_merge_to_a_sound_partial_front() {
    for (model, algorithm) in [
        (generated(40, 1), Algorithm::Sweep),
        (generated(40, 2), Algorithm::SegmentTest),
        (knapsack(25, 3, 1), Algorithm::Auto),
    ] {
        for reports in [0, 1, 3, 6] {
            let front = merge(shards(&model, 3, |settings| {
                settings.algorithm = algorithm;
                interrupt_after(settings, reports);
            }))
            .unwrap();
            let verification = verify(&model, &front, &Builtin, &nondom_testkit::without_diagram(), u64::MAX).unwrap();
            assert_eq!(
                (front.status, fault(&model, &front), verification.faults().next()),
                (Status::Partial, None, None)
            );
        }
    }
}

#[test]
fn missing_repeated_and_foreign_shards_are_named() {
    let (model, own) = (generated(20, 1), shards(&generated(20, 1), 3, |_| ()));
    let cause = |other: Option<Front>| {
        merge(own[1..].iter().cloned().chain(other.map(|front| ("x".into(), front))).collect()).unwrap_err().to_string()
    };
    let last = |model: &Model, count: u32, change: fn(&mut Settings)| Some(shards(model, count, change).remove(0).1);
    assert_eq!(cause(None), "1 of 3 shards are missing: 3/3");
    assert_eq!(cause(Some(own[1].1.clone())), "shard 2/3 is repeated: s2 and x");
    assert_eq!(cause(last(&generated(20, 2), 3, |_| ())), "x is of another model than s1");
    assert_eq!(cause(last(&model, 4, |_| ())), "x counts other shards than s1");
    assert_eq!(cause(last(&model, 3, |settings| settings.tolerance = 1e-6)), "x has another tolerance than s1");
    assert_eq!(cause(Some(solve_with(&model, |_| ()))), "x is not the result of a shard");
    let mut moved = own[0].1.clone();
    moved.shard.as_mut().unwrap().span.as_mut().unwrap().1 += 1.0;
    assert!(cause(Some(moved)).starts_with("s2 and x cut the front in different places"));
}

#[test]
fn what_cannot_be_cut_says_so() {
    let mut settings = nondom_testkit::without_diagram();
    settings.shard = "1/2".parse().ok();
    assert!(
        nondom_core::nadir(&generated(10, 1), &Builtin, &settings).unwrap_err().to_string().contains("only `solve`")
    );
    assert!(["0/2", "3/2", "1", "a/b", "-1/2"].iter().all(|text| text.parse::<Shard>().is_err()));
}
