//! A run that goes on from any moment of another gives the same result, and does not repeat its work.

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Algorithm, Backend, Checkpoint, Front, Model, ObjectiveRange, Settings, SolveError, Status, extreme, nadir,
    optimize, solve,
};
use nondom_families::{assignment, knapsack};
use nondom_testkit::brute_force::truth;
use nondom_testkit::checks::disagreement;
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;

use crate::{ALGORITHMS, as_text, assert_same, generated, generated_in_space, lp, solve_with};

type Question = fn(&Model, &dyn Backend, &Settings) -> Result<Front, SolveError>;

pub const SOLVE: Question = |model, backend, settings| solve(model, backend, settings);

/// The result, and what a kill would have left at each report of progress, and at the end.
pub fn recorded(question: Question, model: &Model, algorithm: Algorithm, from: Option<&[u8]>) -> (Front, Vec<Vec<u8>>) {
    let checkpoint = from.map_or_else(Checkpoint::default, |bytes| Checkpoint::from_bytes(bytes).unwrap());
    let (saved, mut settings) = (Arc::new(Mutex::new(Vec::new())), nondom_testkit::without_diagram());
    (settings.algorithm, settings.threads, settings.checkpoint) = (algorithm, Some(2), Some(checkpoint.clone()));
    let (watched, kept) = (checkpoint.clone(), saved.clone());
    settings.observer = Some(Arc::new(move |_| kept.lock().unwrap().push(watched.to_bytes())));
    let front = question(model, &Builtin, &settings).unwrap();
    let mut saved = std::mem::take(&mut *saved.lock().unwrap());
    saved.push(checkpoint.to_bytes());
    (front, saved)
}

#[test]
fn any_method_goes_on_from_any_moment_of_any_other() {
    for seed in seeds(700).chain([1451]) {
        let random = &mut Rng::with_seed(seed);
        let model = if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random);
        let (truth, mut from) = (truth(&model), None::<Vec<u8>>);
        for _ in 0..3 {
            let algorithm = ALGORITHMS[random.usize(..ALGORITHMS.len())];
            let (front, saved) = recorded(SOLVE, &model, algorithm, from.as_deref());
            assert_eq!(disagreement(&model, &front, &truth), None, "seed {seed} {algorithm}\n{}", as_text(&model));
            from = random.choice(saved);
        }
    }
}

#[test]
fn the_work_that_was_saved_is_not_done_again() {
    let best: Question = |model, backend, settings| optimize(model, backend, settings, &[3.0, -2.0, 1.0]);
    let hull: Question = |model, backend, settings| extreme(model, backend, settings);
    let mut relaxed = assignment(6, 3, 1);
    relaxed.variables.iter_mut().for_each(|variable| variable.integer = false);
    let mut cases: Vec<(Question, Model, Algorithm)> = vec![
        (SOLVE, generated(80, 1), Algorithm::Sweep),
        (SOLVE, knapsack(25, 3, 1), Algorithm::Auto),
        (SOLVE, generated_in_space(16, 1), Algorithm::Auto),
        (|model, backend, settings| nadir(model, backend, settings), knapsack(25, 3, 1), Algorithm::Auto),
        (best, knapsack(25, 3, 1), Algorithm::Auto),
        (hull, knapsack(40, 3, 1), Algorithm::Auto),
        (hull, relaxed, Algorithm::Auto),
    ];
    cases.extend(ALGORITHMS[1..].iter().map(|&algorithm| (SOLVE, generated(30, 1), algorithm)));
    for (case, (question, model, algorithm)) in cases.into_iter().enumerate() {
        let (whole, saved) = recorded(question, &model, algorithm, None);
        let work = |front: &Front| match front.stats {
            ref stats if model.variables.iter().any(|variable| variable.integer) => stats.pivots + stats.milp_solves,
            ref stats => stats.lp_solves,
        };
        for (quarters, share) in [(1, 1.3), (3, 0.9), (4, 0.35)] {
            let (front, _) = recorded(question, &model, algorithm, Some(&saved[(saved.len() - 1) * quarters / 4]));
            assert_same(&front, &whole, &format!("case {case}"));
            assert!(
                work(&front) as f64 <= share * work(&whole) as f64,
                "case {case}, {quarters}: {} of {}",
                work(&front),
                work(&whole)
            );
        }
    }
}

#[test]
fn a_checkpoint_of_a_range_serves_the_whole_front() {
    for (model, algorithm) in ALGORITHMS
        .map(|algorithm| (generated(24, 2), algorithm))
        .into_iter()
        .chain([(knapsack(20, 3, 2), Algorithm::Auto), (generated_in_space(12, 2), Algorithm::Auto)])
    {
        let (whole, checkpoint) = (solve_with(&model, |_| ()), Checkpoint::default());
        let [a, b] = [1, 2].map(|thirds| whole.pieces[whole.pieces.len() * thirds / 3].vertices[0].z[1]);
        let [_, front] =
            [vec![ObjectiveRange::new(&model.objectives[1].name, a.min(b), a.max(b))], Vec::new()].map(|ranges| {
                solve_with(&model, |settings| {
                    (settings.algorithm, settings.ranges, settings.checkpoint) =
                        (algorithm, ranges, Some(checkpoint.clone()))
                })
            });
        assert_same(&front, &whole, algorithm.name());
    }
}

#[test]
fn an_inexact_method_leaves_no_proof() {
    let (model, checkpoint) = (generated(40, 1), Checkpoint::default());
    let [rough, front] = [Algorithm::PadmeSome, Algorithm::Sweep].map(|algorithm| {
        solve_with(&model, |settings| {
            (settings.algorithm, settings.eta, settings.checkpoint) = (algorithm, 2.0, Some(checkpoint.clone()))
        })
    });
    assert!(front.lead_over(&rough).unwrap() > 1e-6);
    assert_same(&front, &solve_with(&model, |_| ()), "");
}

#[test]
fn a_foreign_or_damaged_checkpoint_is_refused() {
    let (model, mut settings) = (generated(10, 1), nondom_testkit::without_diagram());
    let bytes = recorded(SOLVE, &model, Algorithm::Auto, None).1.pop().unwrap();
    settings.checkpoint = Checkpoint::from_bytes(&bytes).ok();
    let cause = |model: &Model, settings: &Settings| solve(model, &Builtin, settings).unwrap_err().to_string();
    assert_eq!(cause(&generated(10, 2), &settings), "it belongs to another model");
    settings.shard = "1/2".parse().ok();
    assert_eq!(cause(&model, &settings), "it belongs to a run with no shard");
    settings.tolerance = 1e-9;
    assert_eq!(cause(&model, &settings), "it was made with the tolerance 1e-8");
    assert_eq!(settings.checkpoint.unwrap().to_bytes(), bytes);
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        assert!(Checkpoint::from_bytes(&changed).is_err() && Checkpoint::from_bytes(&bytes[..at]).is_err());
    }
}

/// The sample is as version 2 wrote it, and must never be edited. Its model has doubtful numbers and a defined objective.
#[test]
fn version_2_opens_whole() {
    let model = lp(include_str!("samples/defined.lp"));
    let [fresh, resumed] = [None, Some(&include_bytes!("samples/defined.checkpoint")[..])]
        .map(|from| recorded(SOLVE, &model, Algorithm::Auto, from).0);
    assert_same(&resumed, &fresh, "");
    assert_eq!((resumed.stats.nodes, resumed.stats.milp_solves), (0, 0));
}

/// Version 1 proved these spans in other units, and to a tolerance that blurred them.
#[test]
fn version_1_of_a_doubtful_model_is_proven_again() {
    let model = lp(include_str!("samples/defined.lp"));
    let [fresh, resumed] = [None, Some(&include_bytes!("samples/defined-1.checkpoint")[..])]
        .map(|from| recorded(SOLVE, &model, Algorithm::Auto, from).0);
    assert_same(&resumed, &fresh, "");
    assert_eq!(resumed.pieces.len(), fresh.pieces.len());
    assert!(resumed.stats.nodes > 0);
}

/// The samples are as version 1 wrote them, and must never be edited.
#[test]
fn version_1_keeps_its_solutions() {
    let samples: [(&str, &[u8]); 3] = [
        (include_str!("samples/plane.lp"), include_bytes!("samples/plane.checkpoint")),
        (include_str!("samples/grid.lp"), include_bytes!("samples/grid.checkpoint")),
        (include_str!("samples/space.lp"), include_bytes!("samples/space.checkpoint")),
    ];
    for (text, bytes) in samples {
        let [fresh, resumed] = [None, Some(bytes)].map(|from| recorded(SOLVE, &lp(text), Algorithm::Auto, from).0);
        assert_same(&resumed, &fresh, text);
        assert_eq!(resumed.status, Status::Complete);
    }
    // A run that is stopped before it can find anything still has them.
    let (model, bytes) = (lp(samples[0].0), samples[0].1);
    let stopped = solve_with(&model, |settings| {
        settings.checkpoint = Checkpoint::from_bytes(bytes).ok();
        settings.interrupt.raise();
    });
    assert!(solve_with(&model, |_| ()).lead_over(&stopped).unwrap() < 1e-8);
}

/// The release that wrote the sample took a jump for a ramp, so the checkpoint has false solutions and proofs.
#[test]
fn a_checkpoint_from_before_jumps_were_whole_opens() {
    let (model, bytes) = (lp(include_str!("samples/jump.lp")), &include_bytes!("samples/jump.checkpoint")[..]);
    assert_eq!(crate::examples::drawn(&recorded(SOLVE, &model, Algorithm::Auto, Some(bytes)).0), "[0,0] [2,-2]");
}
