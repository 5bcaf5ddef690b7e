//! Linear programs with three to five objectives, whole and stopped, against exact rationals.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use fastrand::Rng;
use nondom_core::{
    Builtin, Checkpoint, Front, HalfSpace, Locator, Model, ObjectiveRange, Place, Preference, Settings, Solutions,
    Status, StopCause, extreme, recompute,
};
use nondom_testkit::checks::fault;
use nondom_testkit::hull::is_outside;
use nondom_testkit::random::Recipe;
use nondom_testkit::space::Space;
use nondom_testkit::{as_text, seeds};

use crate::polytope::three_objectives;
use crate::{eager_if, interrupt_after, solve_with};

const LINEAR: Recipe = Recipe { continuous: 6, integers: 0, rows: 4, ..Recipe::MIXED };

/// More than the rounding of these models' values.
const NOISE: f64 = 1e-7;

/// A model, and its whole front, which has been checked against the exact slice.
struct Case {
    model: Model,
    /// Whether the kernel walks it, as it does large models.
    is_walked: bool,
    whole: Front,
    context: String,
}

impl Case {
    /// `None` if it has no front.
    fn of(seed: u64) -> Option<Self> {
        let random = &mut Rng::with_seed(seed);
        let recipe = Recipe { largest: [9, 9, 2][random.usize(..3)], ..LINEAR };
        let (model, is_walked) = (recipe.model_with(random, 3 + seed as usize % 3), seed.is_multiple_of(2));
        let context = format!("seed {seed}\n{}", as_text(&model));
        let (whole, space) = (solve_with(&model, |settings| settings.without = eager_if(is_walked)), Space::of(&model));
        assert_eq!(whole.status, space.as_ref().err().copied().unwrap_or(Status::Complete), "{context}");
        assert_eq!(space.ok()?.disagreement(&model, &whole, random), None, "{context}");
        Some(Self { model, is_walked, whole, context })
    }

    fn solve(&self, change: impl FnOnce(&mut Settings)) -> Front {
        solve_with(&self.model, |settings| {
            settings.without = eager_if(self.is_walked);
            change(settings);
        })
    }

    /// The vertices of a front, with every objective minimised.
    fn minimised(&self, front: &Front) -> Vec<Vec<f64>> {
        let signed =
            |z: &[f64]| z.iter().zip(&front.objectives).map(|(value, axis)| axis.sense.sign() * value).collect();
        let mut vertices: Vec<Vec<f64>> = vertices(front).map(signed).collect();
        vertices.sort_by(|a, b| a.partial_cmp(b).unwrap());
        vertices.dedup();
        vertices
    }

    /// Checks all that a partial front says of the exact one in the same ranges.
    fn check(&self, part: &Front, exact: &Front) {
        let (context, count) = (&self.context, part.objectives.len());
        assert_eq!(fault(&self.model, part), None, "{context}");
        let (given, missing) = (self.minimised(part), self.minimised(exact));
        let range = |k: usize| {
            let values = || missing.iter().map(|z| z[k]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        let by_share = part.gap.filter(|&gap| gap < 1.0).map(|gap| (0..count).map(|k| gap * range(k)).collect());
        assert!(by_share.is_none() || part.absolute_gap.is_some(), "{context}");
        for amounts in by_share.iter().chain(&part.absolute_gap) {
            for z in &missing {
                let matched: Vec<f64> = z.iter().zip(amounts).map(|(value, amount)| value + amount + NOISE).collect();
                let is_dominated = given.iter().any(|own| own.iter().zip(&matched).all(|(own, value)| own <= value));
                assert!(is_dominated || !is_outside(&matched, given.iter()), "{z:?} is beyond {amounts:?}, {context}");
            }
        }
        for z in vertices(&self.whole) {
            let holds = |side: &HalfSpace| side.a.iter().zip(z).map(|(a, value)| a * value).sum::<f64>() > side.b;
            assert!(!part.excluded.iter().any(|region| region.iter().all(holds)), "{z:?} is excluded, {context}");
        }
        let locator = Locator::new(&self.whole).unwrap();
        for piece in part.pieces.iter().filter(|piece| piece.proven) {
            let mean = |k: usize| piece.vertices.iter().map(|own| own.z[k]).sum::<f64>() / piece.vertices.len() as f64;
            let centre: Vec<f64> = (0..count).map(mean).collect();
            assert!(matches!(locator.locate(&centre), Some(Place::On(_))), "{piece:?} is not on the front, {context}");
        }
    }
}

fn vertices(front: &Front) -> impl Iterator<Item = &[f64]> {
    front.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| &vertex.z[..])
}

fn relaxed(size: usize, seed: u64) -> Model {
    let mut model = three_objectives(size, seed);
    model.variables.iter_mut().for_each(|variable| variable.integer = false);
    model
}

#[test]
fn a_stop_at_any_stage_has_a_true_gap_and_true_proofs() {
    let (mut stopped, mut with_gap, mut proven) = (0, 0, 0);
    for case in seeds(30).filter_map(Case::of) {
        for reports in [0, 2, 6, 15] {
            let part = case.solve(|settings| {
                // A limit makes the largest gap go first.
                settings.time_limit = (reports % 3 == 0).then_some(Duration::from_secs(3600));
                interrupt_after(settings, reports);
            });
            if part.status == Status::Partial {
                assert_eq!(part.stop_cause, Some(StopCause::Interrupted), "{}", case.context);
                assert!(part.absolute_gap.is_some() && !part.excluded.is_empty(), "{}", case.context);
                case.check(&part, &case.whole);
                stopped += 1;
                with_gap += usize::from(part.gap < Some(1.0));
                proven += part.pieces.iter().filter(|piece| piece.proven).count();
            }
        }
    }
    assert!(seeds(2).count() == 1 || (2 * with_gap > stopped && proven > 0), "{with_gap} of {stopped}, {proven}");
}

#[test]
fn a_gap_is_reached_with_and_without_a_cap() {
    for (seed, case) in seeds(24).filter_map(|seed| Some((seed, Case::of(seed)?))) {
        let (axis, values) = (&case.whole.objectives[1], || vertices(&case.whole).map(|z| z[1]));
        let cap = values().sum::<f64>() / values().count() as f64 + 0.01 * axis.sense.sign();
        let open = -axis.sense.sign() * f64::INFINITY;
        for ranges in [Vec::new(), vec![ObjectiveRange::new(&axis.name, cap.min(open), cap.max(open))]] {
            let exact = case.solve(|settings| settings.ranges.clone_from(&ranges));
            let in_exact = Locator::new(&exact).unwrap();
            for z in vertices(&case.whole).filter(|z| ranges.is_empty() || axis.sense.sign() * (cap - z[1]) > NOISE) {
                assert!(matches!(in_exact.locate(z), Some(Place::On(_))), "{z:?} is missing, {}", case.context);
            }
            case.check(&exact, &exact);
            let gap = [0.3, 0.05][seed as usize / 2 % 2];
            let part = case.solve(|settings| {
                (settings.gap, settings.ranges, settings.threads) = (gap, ranges, Some(1 + seed as usize / 4 % 2));
            });
            let is_reached = part.stop_cause == Some(StopCause::Gap) && part.gap <= Some(gap);
            assert!(part.status == Status::Complete || is_reached, "{:?} {}", part.stop_cause, case.context);
            case.check(&part, &exact);
        }
    }
}

#[test]
fn walks_give_the_same_extreme_points_and_a_few_true_ones() {
    for case in seeds(18).filter_map(Case::of) {
        let mut settings = Settings::default();
        settings.without = eager_if(true);
        let hull = extreme(&case.model, &Builtin, &settings).unwrap();
        assert_eq!(hull.pieces.len(), case.whole.end_point_count(), "{}", case.context);

        let few = case.solve(|settings| (settings.points, settings.without) = (Some(9), eager_if(true)));
        let (given, locator) = (case.minimised(&few), Locator::new(&case.whole).unwrap());
        assert!(vertices(&few).all(|z| matches!(locator.locate(z), Some(Place::On(_)))), "{}", case.context);
        assert!(given.len() == 9 || few.status == Status::Complete, "{:?} {}", few.stop_cause, case.context);
        assert!(case.whole.lead_over(&few).unwrap() <= few.gap.unwrap_or(0.0) + NOISE, "{}", case.context);
    }
}

#[test]
fn the_observer_hears_a_falling_gap_and_a_checkpoint_keeps_it() {
    let (model, heard, checkpoint) = (relaxed(60, 1), Arc::new(Mutex::new(Vec::new())), Checkpoint::default());
    let run = |gap: f64| {
        let heard = heard.clone();
        solve_with(&model, |settings| {
            (settings.gap, settings.without, settings.checkpoint) = (gap, eager_if(true), Some(checkpoint.clone()));
            settings.observer = Some(Arc::new(move |progress| heard.lock().unwrap().extend(progress.gap)));
        })
    };
    let first = run(0.01);
    let gaps = heard.lock().unwrap().clone();
    assert!(gaps.len() > 10 && gaps.is_sorted_by(|a, b| a >= b) && first.gap <= gaps.last().copied(), "{gaps:?}");
    let second = run(0.02);
    assert!(second.gap <= Some(0.02) && 2 * second.stats.lp_solves < first.stats.lp_solves, "{:?}", second.stats);
}

#[test]
fn a_time_limit_is_named_as_the_cause() {
    let front = solve_with(&relaxed(320, 1), |settings| settings.time_limit = Some(Duration::from_millis(300)));
    assert_eq!(front.stop_cause, Some(StopCause::TimeLimit));
}

#[test]
fn a_chord_gets_a_solution_that_is_at_least_as_good() {
    let model = relaxed(60, 2);
    let front = solve_with(&model, |settings| (settings.gap, settings.solutions) = (0.05, Some(Solutions::None)));
    let axis = &front.objectives[1];
    let cap = vertices(&front).map(|z| z[1]).sum::<f64>() / vertices(&front).count() as f64;
    let open = -axis.sense.sign() * f64::INFINITY;
    let bounds = [ObjectiveRange::new(&axis.name, cap.min(open), cap.max(open))];
    for preference in [Preference::Knee, Preference::Best(front.objectives[0].name.clone())] {
        let choice = front.pick(&bounds, &preference).unwrap().unwrap();
        let found = recompute(&model, &front, &choice, &Builtin, &Settings::default()).unwrap();
        assert!(found.solution.is_whole());
        for ((axis, found), chosen) in front.objectives.iter().zip(&found.z).zip(&choice.z) {
            assert!(axis.sense.sign() * (found - chosen) <= 1e-8 * (1.0 + chosen.abs()), "{found} for {chosen}");
        }
    }
}
