//! The decision diagram, alone and within `auto`, against enumeration.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Algorithm, Constraint, Content, Front, Model, ObjectiveRange, Sense, Settings, SolveError, Status, StopCause,
    nadir, optimize, solve, verify,
};
use nondom_families::{assignment, knapsack};
use nondom_testkit::checks::fault;
use nondom_testkit::discrete::{self, hundredths, sorted_points};
use nondom_testkit::seeds;

use crate::{as_text, interrupt_after, lp, solve_with};

fn settings_for(algorithm: Algorithm) -> Settings {
    let mut settings = Settings::default();
    settings.algorithm = algorithm;
    settings.threads = Some(1);
    settings
}

fn by_diagram(model: &Model, change: impl FnOnce(&mut Settings)) -> Front {
    let mut settings = settings_for(Algorithm::Diagram);
    change(&mut settings);
    solve(model, &Builtin, &settings).unwrap()
}

fn random_model(seed: u64, objectives: usize) -> Model {
    let random = &mut Rng::with_seed(seed);
    if seed.is_multiple_of(3) { discrete::model(random, objectives) } else { discrete::wide_model(random, objectives) }
}

#[test]
fn two_to_twelve_objectives() {
    let (mut long, mut infeasible) = (0, 0);
    for seed in seeds(1100) {
        let model = random_model(seed, 2 + seed as usize % 11);
        let truth = discrete::front(&model);
        let front = by_diagram(&model, |settings| {
            settings.presolve = seed % 4 == 0;
            settings.algorithm = if seed % 5 == 0 { Algorithm::Auto } else { Algorithm::Diagram };
        });
        let status = if truth.is_empty() { Status::Infeasible } else { Status::Complete };
        let found = (front.status, fault(&model, &front), sorted_points(&front));
        assert_eq!(found, (status, None, truth.clone()), "seed {seed}\n{}", as_text(&model));
        assert!(
            truth.is_empty() || (front.stats.algorithm == "diagram" && front.stats.milp_solves == 0),
            "seed {seed}"
        );
        long += usize::from(truth.len() > 50);
        infeasible += usize::from(truth.is_empty());
    }
    assert!(seeds(1100).count() == 1 || (long > 100 && infeasible > 5), "{long} {infeasible}");
}

#[test]
fn numbers_of_any_size_and_with_no_decimal_step_keep_their_points() {
    for seed in seeds(400) {
        let mut model = random_model(seed, 4);
        let truth = discrete::front(&model);
        let factors = [1e6, 1e-4, 1.0 / 3.0, std::f64::consts::PI];
        for (objective, factor) in model.objectives.iter_mut().zip(factors) {
            objective.terms.iter_mut().for_each(|term| term.1 *= factor);
            objective.constant *= factor;
        }
        for (row, factor) in model.constraints.iter_mut().zip(factors.into_iter().rev()) {
            let terms = row.terms.iter().map(|term| (term.0, term.1 * factor)).collect();
            *row = Constraint::new(row.name.clone(), row.lower * factor, terms, row.upper * factor);
        }
        let mut front = by_diagram(&model, |settings| settings.presolve = seed % 2 == 0);
        for vertex in front.pieces.iter_mut().flat_map(|piece| &mut piece.vertices) {
            vertex.z.iter_mut().zip(factors).for_each(|(value, factor)| *value /= factor);
        }
        assert_eq!(sorted_points(&front), truth, "seed {seed}: {:?}\n{}", front.stop_cause, as_text(&model));
    }
}

#[test]
fn one_step_counts_at_every_width_of_label() {
    for seed in seeds(150) {
        let mut model = random_model(seed, 3);
        model.objectives.iter_mut().flat_map(|objective| &mut objective.terms).for_each(|term| term.1 = term.1.round());
        // Just under and over the limits of 16 and 32 bits.
        let large = [32_000.0, 32_700.0, 2_147_482_000.0, 2_147_483_600.0, 1e12][seed as usize % 5];
        let column = model.add_variable(nondom_core::Variable::integer("large", 0.0, 1.0));
        for (objective, cost) in model.objectives.iter_mut().zip([large, -large]) {
            objective.terms.push((column, objective.sense.sign() * cost));
        }
        assert_eq!(sorted_points(&by_diagram(&model, |_| ())), discrete::front(&model), "seed {seed}");
    }
}

#[test]
fn a_range_is_a_cut_of_the_whole_front() {
    for seed in seeds(400) {
        let (model, random) = (random_model(seed, 2 + seed as usize % 5), &mut Rng::with_seed(seed));
        let mut truth = discrete::front(&model);
        let (Some(a), Some(b)) = (random.choice(&truth), random.choice(&truth)) else { continue };
        let (k, shift) = (random.usize(..a.len()), [0, 0, 0, -100_000, 100_000][random.usize(..5)]);
        let (lower, upper) = (a[k].min(b[k]) + shift, a[k].max(b[k]) + shift);
        truth.retain(|point| (lower..=upper).contains(&point[k]));
        let range = ObjectiveRange::new(format!("z{k}"), lower as f64 / 100.0, upper as f64 / 100.0);
        let front = by_diagram(&model, |settings| settings.ranges = vec![range]);
        assert_eq!((front.status, sorted_points(&front)), (Status::Complete, truth), "seed {seed}");
    }
}

#[test]
fn shards_merge_to_the_whole_front() {
    for seed in seeds(60) {
        let model = random_model(seed, 2 + seed as usize % 4);
        let shard = |index: u32| {
            by_diagram(&model, |settings| {
                settings.shard = format!("{index}/3").parse().ok();
                settings.algorithm = if seed % 5 < 2 { Algorithm::Diagram } else { Algorithm::Auto };
            })
        };
        let merged = nondom_core::merge((1..=3).map(|index| (index.to_string(), shard(index))).collect()).unwrap();
        assert_eq!(sorted_points(&merged), discrete::front(&model), "seed {seed}");
    }
}

#[test]
fn nadir_and_optimize_match_enumeration() {
    for seed in seeds(300) {
        let (model, random) = (random_model(seed, 2 + seed as usize % 11), &mut Rng::with_seed(seed));
        let truth = discrete::front(&model);
        if truth.is_empty() {
            continue;
        }
        let settings = settings_for(if seed % 2 == 0 { Algorithm::Auto } else { Algorithm::Diagram });
        let extremes = nadir(&model, &Builtin, &settings).unwrap();
        let expected = [Sense::Min, Sense::Max].map(|best| {
            let extreme = |(k, objective): (usize, &nondom_core::Objective)| {
                let values = truth.iter().map(|point| point[k]);
                if objective.sense == best { values.min() } else { values.max() }.unwrap()
            };
            model.objectives.iter().enumerate().map(extreme).collect::<Vec<i64>>()
        });
        assert_eq!((discrete::points(&extremes), &extremes.content), (expected.into(), &Content::IdealAndNadir));

        let weights: Vec<i64> =
            model.objectives.iter().map(|_| random.i64(1..=9) * [-1, 1][random.usize(..2)]).collect();
        let best =
            optimize(&model, &Builtin, &settings, &Vec::from_iter(weights.iter().map(|&own| own as f64))).unwrap();
        let Content::Optimum(optimum) = &best.content else { panic!("seed {seed}") };
        let greatest = truth.iter().map(|point| point.iter().zip(&weights).map(|(a, b)| a * b).sum::<i64>()).max();
        assert_eq!([optimum.lower, optimum.upper].map(hundredths), [greatest.unwrap(); 2], "seed {seed}");
        assert!(truth.contains(&discrete::points(&best)[0]), "seed {seed}");
        assert_eq!([extremes.stats.algorithm, best.stats.algorithm], ["diagram"; 2]);
    }
}

#[test]
fn larger_fronts_are_those_of_boxes_on_any_number_of_threads() {
    for model in [knapsack(45, 3, 1), knapsack(22, 4, 2), assignment(9, 3, 3)] {
        let boxes = solve_with(&model, |settings| settings.algorithm = Algorithm::Boxes);
        let [one, three] = [1, 3].map(|threads| by_diagram(&model, |settings| settings.threads = Some(threads)));
        assert_eq!((fault(&model, &one), sorted_points(&one)), (None, sorted_points(&boxes)));
        assert_eq!((one.pieces, one.solutions), (three.pieces, three.solutions));
    }
}

#[test]
fn a_stopped_diagram_has_true_proofs_and_a_true_gap() {
    let model = knapsack(52, 5, 1);
    let reports = Arc::new(AtomicUsize::new(0));
    let whole = by_diagram(&model, |settings| {
        let reports = reports.clone();
        settings.observer = Some(Arc::new(move |_| _ = reports.fetch_add(1, Ordering::Relaxed)));
    });
    let (reports, points) = (reports.load(Ordering::Relaxed), sorted_points(&whole));
    let mut last = None;
    for stop in [0, reports - 12, reports - 2] {
        let front = by_diagram(&model, |settings| interrupt_after(settings, stop));
        assert_eq!((&front.stop_cause, fault(&model, &front)), (&Some(StopCause::Interrupted), None));
        let mut proven = discrete::points(&front).into_iter().zip(&front.pieces).filter(|own| own.1.proven);
        assert!(proven.all(|(point, _)| points.binary_search(&point).is_ok()), "{stop}");
        // At its first report it has not yet let `boxes` find a point.
        let gap = front.gap.unwrap();
        assert!(stop == 0 || (gap < 1.0 && whole.lead_over(&front).unwrap() <= gap), "{stop}: {gap}");
        last = Some(front);
    }
    let last = last.unwrap();
    assert!(2 * last.pieces.len() > points.len() && last.pieces.iter().any(|piece| piece.proven), "{:?}", last.stats);
}

#[test]
fn auto_falls_back_when_the_memory_is_too_small_and_the_diagram_alone_says_so() {
    let model = assignment(11, 3, 1);
    let [ample, scant] = [2000, 1].map(|megabytes| {
        by_diagram(&model, |settings| {
            settings.diagram_memory = megabytes;
            settings.algorithm = if megabytes == 1 { Algorithm::Auto } else { Algorithm::Diagram };
        })
    });
    assert_eq!((scant.status, scant.stats.algorithm.as_str()), (Status::Complete, "boxes"));
    assert_eq!(sorted_points(&scant), sorted_points(&ample));
    let alone = by_diagram(&model, |settings| settings.diagram_memory = 1);
    assert!(matches!(alone.stop_cause, Some(StopCause::Failed(cause)) if cause.contains("outgrew 1 MB")));
}

#[test]
fn a_diagram_that_outlasts_its_start_still_finishes_first() {
    let model = knapsack(70, 3, 1);
    let front = by_diagram(&model, |settings| settings.algorithm = Algorithm::Auto);
    assert_eq!((front.status, front.stats.algorithm.as_str(), front.gap), (Status::Complete, "diagram", None));
    assert!(front.stats.milp_solves > 0 && front.stats.milp_solves < front.pieces.len() as u64, "{:?}", front.stats);
    assert_eq!(front.pieces, by_diagram(&model, |_| ()).pieces);
}

#[test]
fn a_diagram_beside_the_sweep_on_several_threads_ends() {
    let model = knapsack(130, 2, 1);
    let front = by_diagram(&model, |settings| (settings.algorithm, settings.threads) = (Algorithm::Auto, Some(4)));
    assert_eq!((front.status, sorted_points(&front)), (Status::Complete, sorted_points(&by_diagram(&model, |_| ()))));
}

#[test]
fn a_solution_that_only_a_widened_row_admits_is_never_given() {
    // The row has no step, and its large coefficient widens it by more than a = b = 1 misses it by.
    let text = "Max\n f: a\n g: b\n h: - c\nst\n 0.3333333333333333 a + 0.7071067811865476 b - 314159265358.9793 c <= 1.04\n\
                Binaries\n a b c\nEnd";
    let [auto, alone] = [Algorithm::Auto, Algorithm::Diagram].map(|algorithm| {
        by_diagram(&lp(text), |settings| (settings.algorithm, settings.presolve) = (algorithm, false))
    });
    assert_eq!(
        (auto.status, sorted_points(&auto)),
        (Status::Complete, discrete_points(&[[0, 1, 0], [1, 0, 0], [1, 1, -1]]))
    );
    assert!(matches!(alone.stop_cause, Some(StopCause::Failed(cause)) if cause.contains("violated")));
}

fn discrete_points(points: &[[i64; 3]]) -> Vec<Vec<i64>> {
    points.iter().map(|point| point.iter().map(|value| 100 * value).collect()).collect()
}

#[test]
fn verify_finds_a_point_that_is_missing_among_many_objectives() {
    let model = knapsack(14, 9, 1);
    let mut front = by_diagram(&model, |_| ());
    let check = |front: &Front| verify(&model, front, &Builtin, &Settings::default(), 10).unwrap();
    assert!(check(&front).is_exhaustive && check(&front).faults().next().is_none());
    front.pieces.remove(front.pieces.len() / 2);
    assert_eq!(check(&front).missing.len(), 1);
}

#[test]
fn a_model_that_does_not_fit_is_refused_by_its_variable() {
    let text = "Min\n f: a\n g: b\nst\n a + b - x >= 0.5\n x + a >= 1\n x + b >= 1\nGenerals\n a b\nEnd";
    let without_x = text.replace(" - x", "").replace("x + ", "");
    for (text, cause) in [(text, "`x` is continuous"), (&without_x, "no bound on `a`")] {
        let mut settings = settings_for(Algorithm::Diagram);
        settings.presolve = false;
        let error = solve(&lp(text), &Builtin, &settings).unwrap_err();
        assert!(matches!(&error, SolveError::Unsupported(message) if message.contains(cause)), "{error}");
    }
}
