//! Three to five objectives, stopped at every stage: the gap and the excluded regions hold, against brute force.

use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;
use nondom_core::{
    Algorithm, Checkpoint, Front, Locator, Model, Objective, ObjectiveRange, Place, Sense, Settings, Status, StopCause,
};
use nondom_testkit::checks::fault;
use nondom_testkit::random::{Recipe, change_units};
use nondom_testkit::space::{Space, holds};
use nondom_testkit::weak::weak_model;
use nondom_testkit::{as_text, discrete, seeds};
use parking_lot::Mutex;

use crate::{assert_same, eager_if, generated_in_space, interrupt_after, solve_with};

const STAGES: [usize; 8] = [1, 3, 6, 10, 16, 25, 45, 90];

/// What is known of a model by other means.
struct Truth {
    /// The nondominated points that are held against a result.
    points: Vec<Vec<f64>>,
    ranges: Vec<f64>,
    whole: Front,
}

/// How many stopped runs there were, and how many of them had a gap under 100%.
#[derive(Default)]
struct Tally {
    stopped: usize,
    with_gap: usize,
}

impl Truth {
    /// `None` unless every objective has a range.
    fn new(whole: Front, points: Vec<Vec<f64>>) -> Option<Self> {
        let range = |k: usize| {
            let values = || points.iter().map(|z| z[k]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        let ranges: Vec<f64> = (0..whole.objectives.len()).map(range).collect();
        ranges.iter().all(|&range| range > 1e-6).then_some(Self { points, ranges, whole })
    }

    fn of_discrete(model: &Model) -> Option<Self> {
        let points =
            discrete::front(model).into_iter().map(|z| z.into_iter().map(|value| value as f64 / 100.0).collect());
        Self::new(exact(model), points.collect())
    }

    /// The vertices of the polytope method's front, which has tests of its own, and samples in exact rationals.
    fn of_mixed(model: &Model, random: &mut Rng) -> Option<Self> {
        let samples = Space::of(model).ok()?.samples(random, 6).into_iter().filter(|sample| sample.1);
        let whole = exact(model);
        let vertices = whole.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z.clone());
        let points = vertices.chain(samples.map(|sample| sample.0)).collect();
        Self::new(whole, points)
    }

    fn fault_in(&self, model: &Model, front: &Front) -> Option<String> {
        let is_asked = |z: &&Vec<f64>| {
            z.iter().zip(&front.objectives).all(|(value, axis)| axis.range.0 < *value && *value < axis.range.1)
        };
        let by_share: Option<Vec<f64>> =
            front.gap.filter(|&gap| gap < 1.0).map(|gap| self.ranges.iter().map(|range| gap * range).collect());
        for amounts in [by_share, front.absolute_gap.clone()].into_iter().flatten() {
            let locator = Locator::new(front).unwrap();
            let moved = |z: &[f64]| -> Vec<f64> {
                let worse = |k: usize| front.objectives[k].sense.sign() * (amounts[k] + 1e-9 * self.ranges[k]);
                (0..z.len()).map(|k| z[k] + worse(k)).collect()
            };
            if let Some(z) =
                self.points.iter().filter(is_asked).find(|z| locator.locate(&moved(z)) == Some(Place::Beyond))
            {
                return Some(format!("{z:?} is beyond {amounts:?}, with the gap {:?}", front.gap));
            }
        }
        for z in &self.points {
            let sum = |a: &[f64]| a.iter().zip(z).map(|(a, value)| a * value).sum::<f64>();
            if let Some(region) = front.excluded.iter().find(|region| region.iter().all(|side| sum(&side.a) > side.b)) {
                return Some(format!("{z:?} is in {region:?}"));
            }
        }
        let proven = front.pieces.iter().filter(|piece| piece.proven).flat_map(|piece| &piece.vertices);
        let mut closed = proven.filter(|vertex| !vertex.open).take(10);
        let stray = closed.find(|vertex| !self.whole.pieces.iter().any(|piece| holds(piece, &vertex.z)));
        stray.map(|vertex| format!("{:?} is not on the front", vertex.z)).or_else(|| fault(model, front))
    }

    fn check_every_stage(&self, model: &Model, seed: u64, change: impl Fn(&mut Settings), tally: &mut Tally) {
        for reports in STAGES {
            let front = solve_with(model, |settings| {
                settings.without = eager_if(true);
                change(settings);
                interrupt_after(settings, reports);
            });
            let context = format!("seed {seed}, after {reports}\n{}", as_text(model));
            if front.status == Status::Complete {
                break;
            }
            assert_eq!(front.stop_cause, Some(StopCause::Interrupted), "{context}");
            assert_eq!(self.fault_in(model, &front), None, "{context}");
            tally.stopped += 1;
            tally.with_gap += usize::from(front.gap.unwrap() < 1.0);
        }
    }
}

impl Tally {
    #[track_caller]
    fn assert_mostly_with_gap(&self) {
        assert!(self.stopped > 100 && 2 * self.with_gap > self.stopped, "{} of {}", self.with_gap, self.stopped);
    }
}

fn exact(model: &Model) -> Front {
    let algorithm = if model.continuous_objective().is_some() { Algorithm::Polytope } else { Algorithm::Boxes };
    solve_with(model, |settings| settings.algorithm = algorithm)
}

fn weak_in_space(random: &mut Rng) -> Model {
    let mut model = weak_model(random);
    let terms = (0..model.variables.len()).map(|column| (column, f64::from(random.i32(-12..=2)))).collect();
    model.objectives.push(Objective::new("z3", Sense::Max, terms));
    model.normalized()
}

fn mixed_model(random: &mut Rng, seed: u64) -> Model {
    match seed % 4 {
        0 => Recipe::MIXED.model_with(random, 3),
        1 => Recipe::MIXED.model_with(random, 4 + seed as usize / 4 % 2),
        2 => Recipe::TIES.model_with(random, 3),
        _ => weak_in_space(random),
    }
}

#[test]
fn a_stopped_discrete_front_has_a_true_gap() {
    let mut tally = Tally::default();
    for seed in seeds(120) {
        let model = discrete::wide_model(&mut Rng::with_seed(seed), 3 + seed as usize % 3);
        Truth::of_discrete(&model).inspect(|truth| truth.check_every_stage(&model, seed, |_| (), &mut tally));
    }
    tally.assert_mostly_with_gap();
}

#[test]
fn a_stopped_mixed_front_has_a_true_gap() {
    let mut tally = Tally::default();
    for seed in seeds(100) {
        let random = &mut Rng::with_seed(seed);
        let mut model = mixed_model(random, seed);
        let Some(truth) = Truth::of_mixed(&model, random) else { continue };
        if seed % 3 == 0 {
            change_units(&mut model, random, 3);
        }
        truth.check_every_stage(&model, seed, |_| (), &mut tally);
    }
    tally.assert_mostly_with_gap();
}

#[test]
fn the_gap_holds_within_a_range_on_either_side() {
    let mut tally = Tally::default();
    for seed in seeds(100) {
        let random = &mut Rng::with_seed(seed);
        let model = if seed % 2 == 0 { discrete::wide_model(random, 3) } else { mixed_model(random, seed / 2) };
        let truth = if seed % 2 == 0 { Truth::of_discrete(&model) } else { Truth::of_mixed(&model, random) };
        let Some(truth) = truth else { continue };
        let k = random.usize(..3);
        let end = truth.points[random.usize(..truth.points.len())][k] + [0.0, 0.013][random.usize(..2)];
        let (lower, upper) = if random.bool() { (end, f64::INFINITY) } else { (f64::NEG_INFINITY, end) };
        let range = ObjectiveRange::new(&model.objectives[k].name, lower, upper);
        truth.check_every_stage(&model, seed, |settings| settings.ranges = vec![range.clone()], &mut tally);
    }
    tally.assert_mostly_with_gap();
}

#[test]
fn a_penalty_does_not_make_the_gap_too_small() {
    let mut tally = Tally::default();
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let mut model = weak_in_space(random);
        let terms = &mut model.objectives[0].terms;
        let place = random.usize(..terms.len());
        terms[place].1 = 10f64.powi(random.i32(4..=12));
        let whole = exact(&model);
        let points = whole.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z.clone()).collect();
        let truth = Truth::new(whole, points).filter(|truth| truth.whole.status == Status::Complete);
        for reports in truth.iter().flat_map(|_| STAGES) {
            let mut front = solve_with(&model, |settings| {
                settings.without = eager_if(true);
                interrupt_after(settings, reports);
            });
            // The exact check of a proven piece has an absolute tolerance.
            front.pieces.iter_mut().for_each(|piece| piece.proven = false);
            let fault = truth.as_ref().and_then(|truth| truth.fault_in(&model, &front));
            assert_eq!(fault, None, "seed {seed}, after {reports}\n{}", as_text(&model));
            tally.stopped += usize::from(front.status == Status::Partial);
            tally.with_gap += usize::from(front.gap.is_some_and(|gap| gap < 1.0));
        }
    }
    tally.assert_mostly_with_gap();
}

#[test]
fn run_to_its_end_the_front_is_exact() {
    for seed in seeds(40) {
        let random = &mut Rng::with_seed(seed);
        let model = if seed % 2 == 0 { discrete::wide_model(random, 4) } else { mixed_model(random, seed / 2) };
        let front = solve_with(&model, |settings| settings.without = eager_if(true));
        assert_same(&front, &exact(&model), &as_text(&model));
    }
}

/// Models whose exact fronts take minutes.
fn long_models() -> [Model; 2] {
    [nondom_families::knapsack(100, 4, 1), generated_in_space(100, 1)]
}

#[test]
fn a_gap_that_is_asked_for_gives_the_same_result_on_any_number_of_threads() {
    for model in long_models() {
        let [one, three] =
            [1, 3].map(|threads| solve_with(&model, |own| (own.gap, own.threads) = (0.08, Some(threads))));
        assert_eq!((&one.stop_cause, fault(&model, &one)), (&Some(StopCause::Gap), None));
        assert!(one.gap.unwrap() <= 0.08 && one.absolute_gap.is_some() && !one.excluded.is_empty());
        assert_eq!((&one.excluded, one.gap), (&three.excluded, three.gap));
    }
}

#[test]
fn the_observer_sees_the_gap_fall_and_a_checkpoint_keeps_it() {
    for model in long_models() {
        let (checkpoint, gaps) = (Checkpoint::default(), Arc::new(Mutex::new(Vec::new())));
        let first = solve_with(&model, |settings| {
            let (gaps, interrupt) = (gaps.clone(), settings.interrupt.clone());
            settings.checkpoint = Some(checkpoint.clone());
            settings.time_limit = Some(Duration::from_secs(3600));
            settings.observer = Some(Arc::new(move |progress| {
                gaps.lock().extend(progress.gap);
                progress.gap.filter(|&gap| gap < 0.12).inspect(|_| interrupt.raise());
            }));
        });
        let gaps = gaps.lock();
        assert!(gaps.len() > 10 && gaps.is_sorted_by(|a, b| a >= b), "{gaps:?}");
        assert!(first.stop_cause == Some(StopCause::Interrupted) && first.gap.unwrap() < 0.12);

        let to_gap = |checkpoint: Option<&Checkpoint>| {
            solve_with(&model, |own| (own.gap, own.checkpoint) = (0.15, checkpoint.cloned()))
        };
        let (afresh, resumed) = (to_gap(None), to_gap(Some(&checkpoint)));
        assert_eq!((&resumed.stop_cause, fault(&model, &resumed)), (&Some(StopCause::Gap), None));
        assert!(resumed.gap < Some(0.15) && resumed.stats.pivots < afresh.stats.pivots);
    }
}

#[test]
fn shards_with_a_gap_merge_to_that_gap() {
    for model in [nondom_families::knapsack(40, 3, 1), generated_in_space(24, 1)] {
        let shard = |index: u32| {
            let front = solve_with(&model, |settings| {
                (settings.gap, settings.without) = (0.1, eager_if(true));
                settings.shard = format!("{index}/3").parse().ok();
            });
            (index.to_string(), front)
        };
        let merged = nondom_core::merge((1..=3).map(shard).collect()).unwrap();
        assert!(merged.stop_cause == Some(StopCause::Gap) && merged.gap.unwrap() <= 0.1 && !merged.excluded.is_empty());
        let whole = exact(&model);
        let points = whole.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z.clone()).collect();
        assert_eq!(Truth::new(whole, points).unwrap().fault_in(&model, &merged), None);
    }
}
