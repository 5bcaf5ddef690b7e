//! The gap in each objective's own units. `anytime::false_claim` checks it too, wherever that is called.

use fastrand::Rng;
use nondom_core::{Algorithm, Builtin, Front, Model, Settings, Status, merge, nadir, optimize};
use nondom_families::lot_sizing;
use nondom_testkit::shape::Shape;
use nondom_testkit::{discrete, seeds};

use crate::anytime::{false_claim, small_case};
use crate::{as_text, generated, interrupt_after, solve_with};

/// The results after ever more reports of progress, up to the one that ends by itself.
pub fn stages(model: &Model, change: impl Fn(&mut Settings)) -> Vec<Front> {
    let mut fronts: Vec<Front> = Vec::new();
    while fronts.last().is_none_or(|last| last.stop_cause == Some(nondom_core::StopCause::Interrupted)) {
        fronts.push(solve_with(model, |settings| {
            change(settings);
            interrupt_after(settings, fronts.len() + fronts.len().pow(3) / 8);
        }));
    }
    fronts
}

/// Whether each of these points, in hundredths, is matched to within the absolute gap.
pub fn matches_all(front: &Front, exact: &[Vec<i64>]) -> bool {
    let (given, amounts) = (discrete::points(front), front.absolute_gap.as_ref().unwrap());
    let is_near = |own: &Vec<i64>, z: &Vec<i64>| {
        (0..z.len()).all(|k| front.objectives[k].sense.sign() * (own[k] - z[k]) as f64 <= 100.0 * amounts[k] + 1e-4)
    };
    exact.iter().all(|z| given.iter().any(|own| is_near(own, z)))
}

#[test]
fn it_holds_at_every_stage_for_every_goal_and_is_no_more_than_the_gap() {
    let mut unproven = 0;
    for (seed, (model, exact)) in seeds(200).filter_map(|seed| Some((seed, small_case(seed)?))) {
        let goal = |settings: &mut Settings| match seed / 4 % 4 {
            0 => settings.points = Some(3),
            1 => settings.gap = 0.1,
            2 => settings.algorithm = Algorithm::SegmentTest,
            _ => {}
        };
        for front in stages(&model, goal) {
            assert_eq!(false_claim(&model, &front, &exact, &exact), None, "seed {seed}\n{}", as_text(&model));
            let Some((gap, amounts)) = front.gap.zip(front.absolute_gap) else { continue };
            let is_same = (0..2).all(|k| amounts[k] <= (gap + 1e-7) * exact.ranges()[k]);
            assert!(gap == 1.0 || is_same, "seed {seed}: {gap} {amounts:?}");
            unproven += usize::from(gap == 1.0);
        }
    }
    assert!(unproven > 10 || seeds(2).count() == 1, "{unproven}");
}

#[test]
fn it_is_known_before_the_ranges_are() {
    let model = lot_sizing(3, 9, 1);
    let exact = Shape::of(&solve_with(&model, |_| ()));
    let early = (0..4).map(|reports| solve_with(&model, |settings| interrupt_after(settings, reports)));
    let bounded: Vec<Front> = early.filter(|front| front.absolute_gap.is_some()).collect();
    assert!(!bounded.is_empty() && bounded.iter().all(|front| false_claim(&model, front, &exact, &exact).is_none()));
}

#[test]
fn that_of_boxes_covers_the_enumeration() {
    let (mut unproven, mut proven) = (0, 0);
    for seed in seeds(120) {
        let model = discrete::model(&mut Rng::with_seed(seed), 2 + seed as usize % 3);
        let exact = discrete::front(&model);
        let gap = if seed % 2 == 0 { 0.0 } else { 0.3 };
        for front in stages(&model, |settings| (settings.algorithm, settings.gap) = (Algorithm::Boxes, gap)) {
            let has_gap = front.gap.is_some_and(|gap| gap < 1.0);
            assert!(front.absolute_gap.is_some() || !has_gap || front.pieces.is_empty(), "seed {seed}");
            if front.absolute_gap.is_some() {
                assert!(front.status == Status::Partial && matches_all(&front, &exact), "seed {seed}: {front:?}");
                *if has_gap { &mut proven } else { &mut unproven } += 1;
            }
        }
    }
    assert!((unproven > 30 && proven > 30) || seeds(2).count() == 1, "{unproven} {proven}");
}

#[test]
fn merged_shards_have_it_only_if_none_lacks_a_bound() {
    let model = generated(30, 2);
    let shard = |name: &str, is_stopped: bool| {
        let front = solve_with(&model, |settings| {
            (settings.gap, settings.shard) = (0.05, name.parse().ok());
            settings.time_limit = is_stopped.then(Default::default);
        });
        (name.to_owned(), front)
    };
    let merged = |is_stopped| merge(vec![shard("1/2", false), shard("2/2", is_stopped)]).unwrap();
    let exact = Shape::of(&solve_with(&model, |_| ()));
    assert_eq!(false_claim(&model, &merged(false), &exact, &exact), None);
    assert_eq!([false, true].map(|is_stopped| merged(is_stopped).absolute_gap.is_some()), [true, false]);
}

#[test]
fn a_result_that_keeps_few_points_of_a_partial_front_has_none() {
    let model = generated(30, 2);
    let stopped = || {
        let mut settings = Settings::default();
        (settings.algorithm, settings.threads) = (Algorithm::Sweep, Some(1));
        interrupt_after(&mut settings, 5);
        settings
    };
    for front in [nadir(&model, &Builtin, &stopped()), optimize(&model, &Builtin, &stopped(), &[1.0, 1.0])] {
        let front = front.unwrap();
        assert_eq!((front.gap, front.absolute_gap, front.lower_bound.len()), (Some(1.0), None, 0));
    }
}
