//! Right results pass, and tampered ones do not.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Content, Front, Model, ObjectiveRange, Piece, Settings, Solution, Status, Verification, extreme, nadir, optimize,
    verify,
};
use nondom_families::knapsack;
use nondom_testkit::random::{Recipe, change_units};
use nondom_testkit::{discrete, seeds};

use crate::{as_text, generated, generated_in_space, interrupt_after, lp, solve_with};

fn one_thread() -> Settings {
    let mut settings = nondom_testkit::without_diagram();
    settings.threads = Some(1);
    settings
}

fn verified(model: &Model, front: &Front, spot_checks: u64) -> Verification {
    verify(model, front, &Builtin, &one_thread(), spot_checks).unwrap()
}

fn random_model(seed: u64) -> Model {
    let random = &mut Rng::with_seed(seed);
    let mut model = match seed % 5 {
        0 => Recipe::MIXED.model(random),
        1 => Recipe::TIES.model(random),
        2 => return discrete::model(random, 2 + seed as usize % 3),
        3 => Recipe { integers: 3, ..Recipe::MIXED }.model_with(random, 3),
        _ => Recipe { integers: 3, ..Recipe::TIES }.model_with(random, 3),
    };
    if seed.is_multiple_of(3) && seed % 5 < 2 {
        change_units(&mut model, random, 2);
    }
    model
}

#[test]
fn every_kind_of_right_result_passes() {
    for seed in seeds(300) {
        let (model, settings) = (random_model(seed), one_thread());
        let weights: Vec<f64> = (0..model.objectives.len()).map(|k| (seed as f64 + k as f64).sin()).collect();
        let mut results = vec![solve_with(&model, |_| ()), solve_with(&model, |settings| interrupt_after(settings, 1))];
        if let Some(piece) = results[0].pieces.get(results[0].pieces.len() / 2) {
            let range = ObjectiveRange::new(&model.objectives[1].name, piece.vertices[0].z[1] - 0.3, f64::INFINITY);
            results.push(solve_with(&model, |settings| settings.ranges.push(range)));
        }
        results.push(solve_with(&model, |settings| settings.shard = "2/3".parse().ok()));
        let answers = [
            extreme(&model, &Builtin, &settings),
            nadir(&model, &Builtin, &settings),
            optimize(&model, &Builtin, &settings, &weights),
        ];
        for (index, result) in results.into_iter().chain(answers.map(Result::unwrap)).enumerate() {
            for spot_checks in [7, u64::MAX] {
                let verification = verified(&model, &result, spot_checks);
                let is_clean = verification.faults().next().is_none() && verification.stop_cause.is_none();
                assert!(
                    is_clean && (spot_checks == 7 || verification.is_exhaustive),
                    "seed {seed}, {index}: {verification:?}\n{}",
                    as_text(&model)
                );
                assert!(verification.spot_checks <= spot_checks);
            }
        }
    }
}

#[test]
fn any_lost_piece_is_missed() {
    let mut losses = 0;
    for seed in seeds(600) {
        let model = random_model(seed);
        let whole = solve_with(&model, |_| ());
        let mut front = whole.clone();
        if !front.pieces.is_empty() {
            front.pieces.remove(seed as usize % whole.pieces.len());
        }
        // A piece on the boundary of others adds nothing that a distance can show.
        if whole.lead_over(&front).unwrap() > 1e-6 {
            assert!(verified(&model, &front, u64::MAX).faults().next().is_some(), "seed {seed}\n{}", as_text(&model));
            losses += 1;
        }
    }
    assert!(losses > 400, "{losses}");
}

#[test]
fn a_few_spot_checks_find_one_lost_segment_among_hundreds() {
    let model = generated(100, 1);
    let mut front = solve_with(&model, |_| ());
    let verification = verified(&model, &front, 20);
    assert_eq!((verification.faults().next(), verification.spot_checks, verification.is_exhaustive), (None, 20, false));
    assert!(front.pieces.len() > 500);
    let is_inner = |trio: &[Piece]| trio.iter().flat_map(|piece| &piece.vertices).all(|vertex| !vertex.open);
    front.pieces.remove(300 + front.pieces[299..].windows(3).position(is_inner).unwrap());
    assert!(verified(&model, &front, 60).missing[0].contains("are missing"));
}

#[test]
fn each_kind_of_tampering_is_named() {
    let model = lp(
        "Min\n cost: 4 flow + 4 b\n co2: - 4 flow + 10 a + 4 b\nst\n one: a + b = 1\n link: flow - a <= 0\nBinaries\n a b\nEnd",
    );
    type Change = fn(&mut Front);
    let changes: [(Change, &str); 10] = [
        (|front| front.solutions[1] = Solution::new([(0, 1.5), (2, 1.0)]), "solution 1 violates the row `link`"),
        (|front| front.solutions[2] = Solution::new([(1, 0.5), (2, 0.5)]), "gives the integer `b` the value 0.5"),
        (|front| front.solutions[0] = Solution::new([(0, -1.0), (2, 1.0)]), "`flow` the value -1, outside its bounds"),
        (
            |front| front.pieces[1].vertices[0].z[1] = 3.99999,
            "piece 1 states 3.99999 for `co2`, and its solution gives 4",
        ),
        (|front| front.pieces[0].vertices[1] = front.pieces[1].vertices[0].clone(), "differ in their integer values"),
        (|front| front.pieces[0].vertices[1].open = false, "piece 0 is dominated by piece 1, at (4, 6)"),
        (|front| front.pieces[0].vertices[0].open = true, "nothing dominates that point"),
        (|front| _ = front.pieces[0].vertices.pop(), "are missing"),
        (|front| (front.status, front.pieces) = (Status::Infeasible, Vec::new()), "the result says infeasible"),
        (|front| (front.status, front.gap, _) = (Status::Partial, Some(0.01), front.pieces.remove(0)), "are missing"),
    ];
    for (change, message) in changes {
        let mut front = solve_with(&model, |_| ());
        change(&mut front);
        let verification = verified(&model, &front, 100);
        assert!(verification.faults().any(|fault| fault.contains(message)), "{message}: {verification:?}");
    }
}

#[test]
fn a_hole_that_was_not_cut_is_found() {
    let triangle = [[0.0, 0.0, 9.0], [0.0, 9.0, 0.0], [9.0, 0.0, 0.0]];
    let model = nondom_testkit::random::union_of_hulls(&[&triangle[..], &[[1.0, 1.0, 6.0]]]);
    let (mut front, mut whole) = (solve_with(&model, |_| ()), Vec::new());
    for z in triangle {
        whole.extend(front.pieces.iter().flat_map(|piece| &piece.vertices).find(|vertex| vertex.z == z).cloned());
    }
    front.pieces.retain(|piece| piece.vertices.len() == 1);
    front.pieces.push(Piece::new(whole, true));
    assert!(verified(&model, &front, 0).inconsistent[0].starts_with("piece 1 is dominated by piece 0"));
}

#[test]
fn wrong_answers_to_the_other_questions_fail() {
    let (model, settings) = (knapsack(15, 3, 1), one_thread());
    let mut hull = extreme(&model, &Builtin, &settings).unwrap();
    hull.pieces.remove(2);
    assert!(verified(&model, &hull, u64::MAX).missing[0].contains("beyond the hull"));
    let mut best = optimize(&model, &Builtin, &settings, &[1.0, 0.0, 0.0]).unwrap();
    let Content::Optimum(optimum) = &mut best.content else { panic!() };
    optimum.weights = vec![0.0, 0.0, 9.0];
    assert!(verified(&model, &best, u64::MAX).faults().next().is_some());
    let mut extent = nadir(&model, &Builtin, &settings).unwrap();
    extent.pieces[1].vertices[0] = extent.pieces[0].vertices[0].clone();
    assert!(verified(&model, &extent, u64::MAX).missing[0].contains("is right"));
}

#[test]
fn larger_fronts_raise_no_false_alarm() {
    for model in [generated(160, 2), generated_in_space(24, 1), knapsack(25, 4, 1)] {
        let verification = verified(&model, &solve_with(&model, |_| ()), 200);
        assert_eq!((verification.faults().next(), &verification.stop_cause), (None, &None));
    }
}

#[test]
fn another_models_result_is_refused() {
    let error =
        verify(&generated(10, 1), &solve_with(&generated(10, 2), |_| ()), &Builtin, &one_thread(), 0).unwrap_err();
    assert!(error.to_string().contains("another model"));
}
