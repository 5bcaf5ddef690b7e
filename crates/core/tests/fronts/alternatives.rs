//! Near-optimal spaces and distinct plans, against enumeration in exact rationals.

use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;
use nondom_core::{
    Algorithm, Builtin, Checkpoint, Constraint, Content, Front, HalfSpace, Model, ObjectiveRange, Preference, Sense,
    Settings, Slack, Solutions, Space, Status, StopCause, Track, alternatives, distinct_plans, pick_exactly,
};
use nondom_families::energy_system;
use nondom_testkit::near_optimal::NearOptimal;
use nondom_testkit::random::Recipe;
use nondom_testkit::{as_text, seeds};

use crate::{eager_if, interrupt_after, lp};

const LINEAR: Recipe = Recipe { continuous: 4, integers: 0, rows: 3, ..Recipe::MIXED };
const MIXED: Recipe = Recipe { continuous: 2, integers: 4, rows: 3, ..Recipe::MIXED };

fn settings_with(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    settings.threads = Some(1);
    change(&mut settings);
    settings
}

fn space_with(model: &Model, slack: Slack, change: impl FnOnce(&mut Settings)) -> Front {
    alternatives(model, &Builtin, &settings_with(change), slack).unwrap()
}

fn space_of(front: &Front) -> &Space {
    let Content::Alternatives(space) = &front.content else { panic!("{:?}", front.content) };
    space
}

fn points(front: &Front) -> Vec<Vec<f64>> {
    front.pieces.iter().map(|piece| piece.vertices[0].z[1..].to_vec()).collect()
}

/// A model, its slack, and the truth.
fn case(seed: u64, most_quantities: usize) -> (Model, Slack, Result<NearOptimal, Status>) {
    let random = &mut Rng::with_seed(seed);
    let recipe = Recipe { unbounded: 0.0, ..[LINEAR, MIXED, Recipe { largest: 2, ..LINEAR }][random.usize(..3)] };
    let quantities = random.usize(1..=most_quantities);
    let model = recipe.model_with(random, 1 + quantities);
    let (amount, share) =
        [(0.0, 0.0), (3.0, 0.0), (11.0, 0.0), (0.0, 0.25), (0.0, 0.5), (500.0, 0.0)][random.usize(..6)];
    let truth = NearOptimal::of(&model, amount, share);
    (model, if share > 0.0 { Slack::share(share) } else { Slack::amount(amount) }, truth)
}

/// Every piece's solution meets the model and the slack, and has the piece's values.
#[track_caller]
fn check_plans(model: &Model, front: &Front, truth: &NearOptimal, context: &str) {
    for vertex in front.pieces.iter().map(|piece| &piece.vertices[0]) {
        assert_eq!(truth.fault(model, &front.solutions[vertex.solution], &vertex.z), None, "{context}");
    }
}

#[test]
fn the_hull_is_that_of_exact_vertex_enumeration() {
    let mut sizes = BTreeSet::new();
    for seed in seeds(300) {
        let (model, slack, truth) = case(seed, 4);
        let front = space_with(&model, slack, |settings| {
            (settings.threads, settings.without) = (Some(1 + seed as usize % 2), eager_if(seed.is_multiple_of(3)));
            settings.time_limit = seed.is_multiple_of(5).then_some(Duration::from_secs(600));
            settings.algorithm = if seed.is_multiple_of(7) { Algorithm::DualBenson } else { Algorithm::Auto };
        });
        let context = format!("seed {seed}, {slack:?}: {:?}\n{}", front.stop_cause, as_text(&model));
        assert_eq!(front.status, truth.as_ref().map_or_else(|status| *status, |_| Status::Complete), "{context}");
        let Ok(truth) = truth else { continue };
        let (found, expected) = (points(&front), truth.vertices());
        let is_same = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-7);
        let has_each = expected.iter().all(|vertex| found.iter().any(|own| is_same(own, vertex)));
        assert!(has_each && found.len() == expected.len(), "{found:?}, {expected:?}, {context}");
        check_plans(&model, &front, &truth, &context);

        let space = space_of(&front);
        assert_eq!(space.is_reachable, model.variables.iter().all(|variable| !variable.integer), "{context}");
        for (own, range) in space.ranges.iter().zip(truth.ranges()) {
            assert!(is_same(&[own.0, own.1], &[range.0, range.1]), "{own:?}, {range:?}, {context}");
        }
        // The facets hold a point just when the hull does.
        let random = &mut Rng::with_seed(seed);
        let slack_in = |z: &[f64]| {
            let slacks =
                space.facets.iter().map(|own| own.a[1..].iter().zip(z).map(|(a, z)| a * z).sum::<f64>() - own.b);
            slacks.fold(f64::INFINITY, f64::min)
        };
        assert!(found.iter().all(|z| slack_in(z) > -1e-7), "{context}");
        for _ in 0..3 {
            let [a, b] = [(); 2].map(|()| &expected[random.usize(..expected.len())]);
            let z: Vec<f64> = a.iter().zip(b).map(|(a, b)| f64::midpoint(*a, *b) + random.f64() - 0.5).collect();
            let is_outside = NearOptimal::distance(&z, &expected, &vec![1.0; z.len()]) > 0.0;
            assert_eq!(slack_in(&z) < 0.0, is_outside, "{z:?}, {context}");
        }
        sizes.insert((model.objectives.len() - 1, expected.len().min(6)));
    }
    assert!([(1, 2), (2, 1), (2, 2), (2, 6), (3, 6), (4, 6)].iter().all(|size| sizes.contains(size)), "{sizes:?}");
}

#[test]
fn a_stated_gap_is_never_below_the_true_one() {
    let mut telling = 0;
    for seed in seeds(240) {
        let (model, _, _) = case(seed, 3);
        let Ok(truth) = NearOptimal::of(&model, 40.0, 0.0) else { continue };
        let asked = [0.5, 0.2, 0.0, 0.0][seed as usize % 4];
        let front = space_with(&model, Slack::amount(40.0), |settings| {
            (settings.gap, settings.without) = (asked, eager_if(seed.is_multiple_of(3)));
            if asked == 0.0 {
                interrupt_after(settings, seed as usize % 11);
            }
        });
        let context = format!("seed {seed}: {:?}, {:?}\n{}", front.stop_cause, front.gap, as_text(&model));
        check_plans(&model, &front, &truth, &context);
        let stated = front.gap.unwrap_or(0.0);
        assert_eq!(front.gap.is_none(), front.status == Status::Complete, "{context}");
        assert!(front.stop_cause != Some(StopCause::Gap) || stated <= asked, "{context}");
        assert!(!matches!(front.stop_cause, Some(StopCause::Failed(_))), "{context}");
        if stated < 1.0 {
            let units: Vec<f64> = truth.ranges().iter().map(|range| (range.1 - range.0).max(1.0 / 1024.0)).collect();
            let distances = truth.vertices().into_iter().map(|z| NearOptimal::distance(&z, &points(&front), &units));
            let true_gap = distances.fold(0.0, f64::max);
            assert!(true_gap <= stated + 1e-8, "{true_gap}, {context}");
            telling += usize::from(true_gap > 1e-3);
        }
    }
    assert!(telling > 20, "{telling}");
}

#[test]
fn a_pick_is_the_best_plan_with_those_quantities_or_none() {
    let mut outcomes = [0, 0];
    for seed in seeds(120) {
        let (model, slack, Ok(truth)) = case(seed, 2) else { continue };
        let front = space_with(&model, slack, |settings| settings.solutions = Some(Solutions::None));
        let (random, (least, most)) = (&mut Rng::with_seed(seed), truth.ranges()[0]);
        let value = ((least - 1.0 + random.f64() * (most - least + 2.0)) * 2.0).round() / 2.0;
        let bounds = [ObjectiveRange::new(&model.objectives[1].name, value, value)];
        let pick = |bounds: &[ObjectiveRange], preference| {
            pick_exactly(&model, &front, bounds, &preference, &Builtin, &settings_with(|_| {})).unwrap().choice
        };
        let (choice, expected) = (pick(&bounds, Preference::Knee), truth.best_with_first_quantity(value));
        let context = format!("seed {seed}, {value}: {choice:?}, {expected:?}\n{}", as_text(&model));
        assert_eq!(choice.is_some(), expected.is_some(), "{context}");
        outcomes[usize::from(choice.is_some())] += 1;
        if let Some((choice, expected)) = choice.zip(expected) {
            assert!((choice.z[0] - expected).abs() < 1e-7 && (choice.z[1] - value).abs() < 1e-7, "{context}");
            assert_eq!(truth.fault(&model, &choice.solution, &choice.z), None, "{context}");
        }
        // A vertex takes all of the slack, and has not kept its solution.
        let piece = random.usize(..front.pieces.len());
        let corner = pick(&[], Preference::Piece(piece)).unwrap_or_else(|| panic!("piece {piece}, {context}"));
        assert_eq!(truth.fault(&model, &corner.solution, &corner.z), None, "{context}");
        assert!(corner.z[1..].iter().zip(&points(&front)[piece]).all(|(a, b)| (a - b).abs() < 1e-7), "{context}");
    }
    assert!(outcomes.iter().all(|&count| count > 15), "{outcomes:?}");
}

#[test]
fn distinct_plans_are_those_of_enumeration_and_each_is_the_farthest() {
    let mut longest = 0;
    for seed in seeds(80) {
        let random = &mut Rng::with_seed(seed);
        let mut model = Recipe { unbounded: 0.0, ..MIXED }.model(random);
        model.objectives.truncate(1 + seed as usize % 2);
        let integers: Vec<usize> = (0..model.variables.len()).filter(|&j| model.variables[j].integer).collect();
        let counted = &integers[..if seed.is_multiple_of(3) { 2 } else { integers.len() }];
        let over: Vec<Track> = counted.iter().map(|&j| model.variables[j].name.as_str().into()).collect();
        let over = if counted == integers { &[][..] } else { &over };
        let amount = [0.0, 4.0, 10.0, 30.0][random.usize(..4)];
        let truth = NearOptimal::of(&model, amount, 0.0);
        if seed.is_multiple_of(4) {
            // The same bounds as rows, and then far too wide.
            for &j in &integers {
                let own = model.variables[j].clone();
                model.constraints.push(Constraint::new(format!("b{j}"), own.lower, vec![(j, 1.0)], own.upper));
                (model.variables[j].lower, model.variables[j].upper) = (f64::NEG_INFINITY, 1e9);
            }
        }
        let ask =
            |count| distinct_plans(&model, &Builtin, &settings_with(|_| {}), (Slack::amount(amount), count, over));
        let (front, context) = (ask(1_000_000).unwrap(), format!("seed {seed}\n{}", as_text(&model)));
        assert_eq!(front.status, truth.as_ref().map_or_else(|status| *status, |_| Status::Complete), "{context}");
        let (Ok(truth), Content::DistinctPlans(plans)) = (truth, &front.content) else { continue };
        check_plans(&model, &front, &truth, &context);

        let mut left = truth.decisions(counted);
        assert!(plans.is_all && front.pieces.len() == left.len(), "{left:?}, {context}");
        let mut taken: Vec<Vec<i64>> = Vec::new();
        for (piece, &stated) in front.pieces.iter().zip(&plans.distances) {
            let (z, solution) = (&piece.vertices[0].z, &front.solutions[piece.vertices[0].solution]);
            let own: Vec<i64> = counted.iter().map(|&j| solution.value(j) as i64).collect();
            let nearest = |plan: &Vec<i64>| {
                taken.iter().map(|other| other.iter().zip(plan).filter(|(a, b)| a != b).count()).min().unwrap_or(0)
            };
            assert_eq!([Some(stated); 2], [Some(nearest(&own)), left.keys().map(nearest).max()], "{context}");
            assert!((left.remove(&own).expect(&context) - z[0]).abs() < 1e-7, "{context}");
            taken.push(own);
        }
        assert!((front.pieces[0].vertices[0].z[0] - truth.best()).abs() < 1e-7, "{context}");
        assert_eq!(ask(2).unwrap().pieces, front.pieces[..front.pieces.len().min(2)], "{context}");
        longest = longest.max(taken.len());
    }
    assert!(longest > 15, "{longest}");
}

/// With its capacities as the quantities.
fn energy(hours: usize, quantities: usize) -> Model {
    let mut model = energy_system(hours, false, 1);
    model.objectives.truncate(1);
    for name in &["wind_capacity", "solar_capacity", "battery_capacity"][..quantities] {
        model.add_objective_from(name, Sense::Min).unwrap();
    }
    model
}

/// The most by which a vertex of one hull is outside a facet of another, as a share of the ranges.
fn lead(front: &Front, over: &Front) -> f64 {
    let space = space_of(over);
    let beyond = |facet: &HalfSpace| {
        let unit: f64 = facet.a[1..].iter().zip(&space.ranges).map(|(a, range)| a.abs() * (range.1 - range.0)).sum();
        let sums = front.pieces.iter().map(|piece| facet.a.iter().zip(&piece.vertices[0].z).map(|(a, z)| a * z).sum());
        sums.map(|sum: f64| (facet.b - sum) / unit).fold(0.0, f64::max)
    };
    space.facets.iter().map(beyond).fold(0.0, f64::max)
}

#[test]
fn the_walks_of_a_sparse_model_agree_with_checked_sums() {
    for (quantities, gap) in [(2, 0.0), (3, 0.02)] {
        let (model, slack) = (energy(96, quantities), Slack::share(0.05));
        let sums =
            space_with(&model, slack, |settings| (settings.algorithm, settings.gap) = (Algorithm::DualBenson, gap));
        for threads in [1, 2] {
            let walked = space_with(&model, slack, |settings| (settings.threads, settings.gap) = (Some(threads), gap));
            assert!(walked.pieces.len() > 20 && walked.gap.unwrap_or(0.0) <= gap, "{:?}", walked.stop_cause);
            assert!(lead(&sums, &walked) <= walked.gap.unwrap_or(0.0) + 1e-7);
            assert!(lead(&walked, &sums) <= sums.gap.unwrap_or(0.0) + 1e-7);
        }
    }
}

#[test]
fn stopped_runs_go_on_from_a_checkpoint_with_their_tracked_values() {
    let (model, slack) = (energy(96, 2), Slack::share(0.05));
    let tracked = model.objectives[1].name.as_str();
    let whole = space_with(&model, slack, |_| {});
    for (threads, algorithm) in [(1, Algorithm::Auto), (2, Algorithm::Auto), (1, Algorithm::DualBenson)] {
        let checkpoint = Checkpoint::default();
        let run = |slack: Slack| {
            space_with(&model, slack, |settings| {
                (settings.threads, settings.algorithm) = (Some(threads), algorithm);
                (settings.checkpoint, settings.solutions) = (Some(checkpoint.clone()), Some(Solutions::None));
                settings.track = vec![tracked.into()];
                interrupt_after(settings, whole.pieces.len() / 3);
            })
        };
        // What is proven under a smaller slack must not hold for this one.
        assert_eq!(run(Slack::share(0.04)).stop_cause, Some(StopCause::Interrupted));
        let runs = (1..20).map(|count| (count, run(slack))).find(|(_, front)| front.status == Status::Complete);
        let (count, front) = runs.expect("the runs make progress");
        assert!(count > 1 && lead(&whole, &front) < 1e-7 && lead(&front, &whole) < 1e-7);
        for vertex in front.pieces.iter().map(|piece| &piece.vertices[0]) {
            assert!(
                (front.solutions[vertex.solution].tracked()[0] - vertex.z[1]).abs() <= 1e-9 * vertex.z[1].abs() + 1e-9
            );
        }
    }
}

#[test]
fn distinct_plans_go_on_from_a_checkpoint() {
    let model = lp("Minimize\n cost: a + b + c + 2 d\nSubject To\n two: a + b + c + d >= 2\nBinaries\n a b c d\nEnd");
    let checkpoint = Checkpoint::default();
    let ask = |slack: f64, count: usize| {
        let settings = settings_with(|settings| settings.checkpoint = Some(checkpoint.clone()));
        distinct_plans(&model, &Builtin, &settings, (Slack::amount(slack), count, &[])).unwrap()
    };
    let (first, more, again) = (ask(1.0, 3), ask(1.0, 100), ask(1.0, 100));
    assert_eq!((&more.solutions[..3], more.pieces.len()), (&first.solutions[..], 7));
    assert_eq!((&again.solutions, &again.content, again.stats.milp_solves), (&more.solutions, &more.content, 0));
    assert_eq!(ask(0.0, 100).pieces.len(), 3);
}

#[test]
fn what_is_unbounded_is_named() {
    for (integers, eager) in [("", false), ("", true), ("General\n n\n", false)] {
        let model = lp(&format!(
            "Minimize multi-objectives\n cost:\n x + n\n use:\n x\n spill:\n y\nSubject To\n c: x + n + y >= 1\n{integers}End"
        ));
        let front = space_with(&model, Slack::amount(2.0), |settings| settings.without = eager_if(eager));
        assert_eq!((front.status, front.unbounded_objective), (Status::Unbounded, Some(2)));
        assert_eq!(front.objectives[2].sense, Sense::Max);
    }
    let model = lp("Minimize\n cost: x\nSubject To\n c: x + n >= 1\nGeneral\n n\nEnd");
    let refusal = distinct_plans(&model, &Builtin, &settings_with(|_| {}), (Slack::amount(1.0), 3, &[]));
    assert!(refusal.unwrap_err().to_string().contains("`n` is unbounded"));
}
