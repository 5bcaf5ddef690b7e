//! A search that is stopped again and again reaches the answer of brute force or of another solver, for about the work of
//! one that is left alone.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use fastrand::Rng;
use nondom_core::Model;
use nondom_simplex::{
    BasisForm, BranchAndBound, Halt, MipEnd, MipRequest, MipResult, Options, Outcome, Problem, StopCheck, Technique,
};
use nondom_testkit::seeds;
use nondom_testkit::weak::weak_model;

use crate::branch_and_bound::{
    assert_offers_every_assignment, by_enumeration, checked_value, exact_optimum, hard_knapsack, load, random_model,
};
use crate::linear_programs::{by_microlp, sparse};
use crate::problem;

/// A search that needs more turns here is going round in circles.
const MOST_TURNS: u64 = 200_000;

const CONTINUES: MipRequest<'static> = MipRequest {
    cutoff: f64::INFINITY,
    start: None,
    neighbours: &[],
    price: 0.0,
    weight_of_neighbourhoods: 1,
    takes_first: false,
    gap: 0.0,
    budget: None,
    continues: true,
};

/// What ends each turn.
#[derive(Clone, Copy, Debug)]
enum Limit {
    Stop(i64),
    Budget(i64),
    Nodes(u64),
}

fn after(steps: i64) -> StopCheck {
    let left = AtomicI64::new(steps);
    Arc::new(move || left.fetch_sub(1, Ordering::Relaxed) <= 0)
}

fn work(tree: &BranchAndBound) -> u64 {
    tree.pivots() + tree.nodes()
}

/// Returns the last result, the work and the turns. The bounds on the way never fall, and never pass the optimum.
fn in_turns(problem: &Problem, limit: Limit, optimum: Option<f64>) -> (MipResult, u64, u64) {
    let (mut tree, mut bound) = (load(problem), f64::NEG_INFINITY);
    let highest = optimum.map_or(f64::INFINITY, |optimum| optimum + 1e-9 * (1.0 + optimum.abs()));
    for turn in 1..MOST_TURNS {
        let mut budget = None;
        match limit {
            Limit::Stop(steps) => tree.set_stop(after(steps)),
            Limit::Budget(steps) => budget = Some(after(steps)),
            Limit::Nodes(nodes) => tree.limit_nodes(nodes),
        }
        match tree.minimize(problem, &MipRequest { budget: budget.as_ref(), ..CONTINUES }) {
            Err(halt) => assert_eq!(halt, Halt::Stopped),
            Ok(result) if result.end == MipEnd::Stopped => {
                assert!((bound..=highest).contains(&result.bound), "{limit:?}: {} after {bound}", result.bound);
                bound = result.bound;
            }
            Ok(result) => return (result, work(&tree), turn),
        }
        assert!(tree.is_paused());
    }
    panic!("{limit:?} makes no progress with {:?}", problem.options);
}

fn uninterrupted(problem: &Problem) -> u64 {
    let mut tree = load(problem);
    tree.minimize(problem, &MipRequest::default()).unwrap();
    work(&tree)
}

/// Eager searches reach every stage on small models.
fn variants() -> [Options; 4] {
    let eager = Options { is_eager: true, ..Options::default() };
    let without_cores = Options { techniques: !Technique::Cores, ..eager };
    [Options::default(), eager, without_cores, Options { basis_form: BasisForm::SparseFactors, ..without_cores }]
}

/// Over all the models together, each limit must interrupt often and add little work.
fn assert_turns_add_up(models: &[(Model, Option<f64>)], limits: &[Limit]) {
    for options in variants() {
        for &limit in limits {
            let (mut whole, mut pieces, mut stops) = (0, 0, 0);
            for (index, (model, optimum)) in models.iter().enumerate() {
                let mut problem = problem(model);
                problem.options = options;
                let (result, work, turns) = in_turns(&problem, limit, *optimum);
                let found = checked_value(model, &result);
                let is_right = found.zip(*optimum).map_or(found == *optimum, |(a, b)| (a - b).abs() < 1e-8);
                assert!(is_right, "model {index}, {limit:?}, {options:?}: {found:?}, not {optimum:?}");
                assert_eq!(result.end, if optimum.is_some() { MipEnd::Optimal } else { MipEnd::Infeasible });
                whole += uninterrupted(&problem);
                pieces += work;
                stops += turns - 1;
            }
            // A budget brings dives of its own, which count in a tree of a few nodes.
            let most = if matches!(limit, Limit::Budget(_)) { 1.5 } else { 1.02 };
            let is_near = stops > 0 && pieces as f64 <= most * whole as f64;
            assert!(is_near || models.len() == 1, "{limit:?}, {options:?}: {pieces} for {whole}, with {stops} stops");
        }
    }
}

#[test]
fn short_turns_add_up_to_the_exact_optimum_of_mixed_programs() {
    let model_of = |seed: u64| {
        let random = &mut Rng::with_seed(seed);
        let model = if seed.is_multiple_of(3) { random_model(random) } else { weak_model(random) };
        let optimum = exact_optimum(&model);
        (model, optimum)
    };
    let limits = [Limit::Stop(1), Limit::Stop(2), Limit::Stop(13), Limit::Budget(1), Limit::Budget(5), Limit::Nodes(1)];
    assert_turns_add_up(&seeds(150).map(model_of).collect::<Vec<_>>(), &limits);
}

#[test]
fn short_turns_add_up_to_the_optimum_of_large_trees() {
    let models = (0..6).map(hard_knapsack).map(|model| (model.clone(), Some(by_enumeration(&model))));
    let limits =
        [Limit::Stop(1), Limit::Stop(7), Limit::Stop(100), Limit::Budget(3), Limit::Nodes(1), Limit::Nodes(25)];
    assert_turns_add_up(&models.collect::<Vec<_>>(), &limits);
}

/// Splits each part after each turn, up to eight. Returns the best value, and the number of parts.
fn in_parts(model: &Model, problem: &Problem, optimum: f64) -> (f64, usize) {
    let (mut parts, mut best) = (vec![(load(problem), f64::NEG_INFINITY, false)], f64::INFINITY);
    while let Some(index) = (0..parts.len()).filter(|&own| !parts[own].2).min_by_key(|&own| work(&parts[own].0)) {
        let (has_room, (tree, bound, is_finished)) = (parts.len() < 8, &mut parts[index]);
        let result = tree.minimize(problem, &MipRequest { budget: Some(&after(3)), ..CONTINUES }).unwrap();
        best = best.min(checked_value(model, &result).unwrap_or(best));
        *is_finished = result.end != MipEnd::Stopped;
        *bound = if result.end == MipEnd::Infeasible { f64::INFINITY } else { result.bound };
        let half = has_room.then(|| tree.split_off()).flatten().map(|half| (half, *bound, false));
        parts.extend(half);
        assert!(parts.iter().any(|part| part.1 <= optimum + 1e-8), "every bound is above {optimum}");
    }
    (best, parts.len())
}

#[test]
fn the_parts_of_a_split_tree_hold_the_optimum_between_them() {
    let mixed = seeds(60).map(|seed| weak_model(&mut Rng::with_seed(seed))).map(|own| (exact_optimum(&own), own));
    let knapsacks = (0..6).map(hard_knapsack).map(|model| (Some(by_enumeration(&model)), model));
    let mut splits = 0;
    for (optimum, model) in mixed.chain(knapsacks).filter_map(|(optimum, model)| Some((optimum?, model))) {
        // Cuts and heuristics would leave these models no tree.
        for options in &variants()[1..] {
            let mut problem = problem(&model);
            let techniques = options.techniques - Technique::CUTS - Technique::HEURISTICS;
            problem.options = Options { techniques, ..*options };
            let (best, parts) = in_parts(&model, &problem, optimum);
            assert!((best - optimum).abs() < 1e-8, "{best}, not {optimum}, with {options:?}");
            splits += parts - 1;
        }
    }
    assert!(splits > 50, "{splits}");
}

#[test]
fn a_fork_of_a_stopped_tree_solves_for_other_costs() {
    for (seed, options) in seeds(100).zip(variants().into_iter().cycle()) {
        let mut model = weak_model(&mut Rng::with_seed(seed));
        let mut first = problem(&model);
        first.options = options;
        let mut tree = load(&first);
        _ = tree.minimize(&first, &MipRequest { budget: Some(&after(seed as i64 % 20)), ..CONTINUES });
        model.objectives.swap(0, 1);
        let (mut fork, second) = (tree.fork(), problem(&model));
        fork.change(&crate::costs(&model, 0), std::iter::empty());
        let found = checked_value(&model, &fork.minimize(&second, &CONTINUES).unwrap());
        let optimum = exact_optimum(&model);
        assert!(found.zip(optimum).map_or(found == optimum, |(a, b)| (a - b).abs() < 1e-8), "seed {seed}");
    }
}

#[test]
fn short_turns_add_up_inside_a_long_root() {
    for (seed, basis_form) in (0..4).zip([BasisForm::SparseFactors, BasisForm::DenseInverse].into_iter().cycle()) {
        let model = sparse(&mut Rng::with_seed(seed), 300);
        let (outcome, optimum) = by_microlp(&model);
        assert_eq!(outcome, Outcome::Optimal);
        let mut problem = problem(&model);
        problem.options.basis_form = basis_form;
        let whole = uninterrupted(&problem);
        for steps in [1, 3, 40] {
            let (result, work, turns) = in_turns(&problem, Limit::Stop(steps), Some(optimum));
            assert!(
                (result.bound - optimum).abs() <= 1e-9 * (1.0 + optimum.abs()),
                "{} is not {optimum}",
                result.bound
            );
            assert!(turns > 100 / steps as u64 && work <= whole + whole / 10, "{work} for {whole}, in {turns} turns");
        }
    }
}

#[test]
fn a_tighter_request_takes_back_what_was_pruned() {
    let mut taken_back = 0;
    for model in (0..8).map(hard_knapsack) {
        let (optimum, problem) = (by_enumeration(&model), problem(&model));
        for first in [MipRequest { gap: 25.0, ..CONTINUES }, MipRequest { cutoff: optimum - 1.0, ..CONTINUES }] {
            let mut whole = load(&problem);
            whole.minimize(&problem, &first).unwrap();
            let mut tree = load(&problem);
            tree.limit_nodes(whole.nodes() - 1);
            let stopped = tree.minimize(&problem, &first).unwrap();
            assert_eq!(stopped.end, MipEnd::Stopped);
            let known = checked_value(&model, &stopped);
            taken_back += usize::from(known.is_some_and(|known| known > optimum));

            tree.limit_nodes(0);
            let kept = tree.minimize(&problem, &CONTINUES).unwrap().solutions;
            assert!(stopped.solutions.last().is_none_or(|best| kept.contains(best)));
            tree.limit_nodes(u64::MAX);
            let result = tree.minimize(&problem, &CONTINUES).unwrap();
            assert_eq!((checked_value(&model, &result), result.bound), (Some(optimum), optimum));
        }
    }
    assert!(taken_back > 1, "{taken_back}");
}

#[test]
fn a_paused_search_takes_a_new_start_and_one_that_does_not_continue_forgets() {
    let model = hard_knapsack(1);
    let problem = problem(&model);
    let best = load(&problem).minimize(&problem, &CONTINUES).unwrap().solutions.pop().unwrap();
    let mut tree = load(&problem);
    tree.limit_nodes(5);
    assert_ne!(tree.minimize(&problem, &CONTINUES).unwrap().solutions.last(), Some(&best));
    let open = tree.open_bounds().count();
    let result = tree.minimize(&problem, &MipRequest { start: Some(&best), ..CONTINUES }).unwrap();
    assert_eq!((result.end, checked_value(&model, &result)), (MipEnd::Stopped, Some(by_enumeration(&model))));
    assert!(open > 1 && tree.open_bounds().count() == open);

    let afresh = tree.minimize(&problem, &MipRequest::default()).unwrap();
    assert_eq!((afresh.solutions.len(), tree.open_bounds().count()), (0, 1));
}

#[test]
fn a_parametric_search_goes_on_whatever_is_done_between_its_turns() {
    let (mut whole, mut pieces, mut stops, mut models) = (0, 0, 0, 0);
    assert_offers_every_assignment(|problem, span, cutoff| {
        let steps = [1, 4, 15][models % 3];
        models += 1;
        let mut alone = load(problem);
        alone.run(span, &mut cutoff.clone()).unwrap();
        whole += work(&alone);

        let mut tree = BranchAndBound::new(problem, after(steps));
        let (mut result, mut between) = (tree.run(span, cutoff), 0);
        while result == Err(Halt::Stopped) {
            stops += 1;
            assert!(stops < 10 * MOST_TURNS);
            let before = work(&tree);
            tree.set_stop(after(1000));
            match stops % 4 {
                0 => _ = tree.tangent(span.low).unwrap(),
                1 => tree.dive_from_root(span, 0.0, &mut cutoff.clone()).unwrap(),
                2 => tree = tree.clone(),
                _ => {}
            }
            between += work(&tree) - before;
            tree.set_stop(after(steps));
            result = tree.run_on(cutoff);
        }
        assert_eq!((result, tree.is_paused()), (Ok(()), false));
        pieces += work(&tree) - between;
    });
    assert!(stops > 100 && pieces <= whole + whole / 50, "{pieces} for {whole}, with {stops} stops");
}

#[test]
fn a_search_whose_memory_was_released_begins_again() {
    assert_offers_every_assignment(|problem, span, cutoff| {
        let mut tree = BranchAndBound::new(problem, after(10));
        _ = tree.run(span, cutoff);
        tree.release_memory();
        tree.set_stop(Arc::new(|| false));
        tree.run_on(cutoff).unwrap();
    });
}
