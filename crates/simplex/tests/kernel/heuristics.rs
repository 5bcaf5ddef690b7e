//! First solutions and large neighbourhoods, on models whose solutions are easy to check and hard for a tree to find.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use fastrand::Rng;
use nondom_simplex::{BranchAndBound, MipRequest, Problem, StopCheck, Technique, Techniques};

fn after_steps(steps: i64) -> StopCheck {
    let left = AtomicI64::new(steps);
    Arc::new(move || left.fetch_sub(1, Ordering::Relaxed) <= 0)
}

/// The best solution after some turns, each with a budget of steps; or with an infinite gap the first.
fn best_within(problem: &Problem, techniques: Techniques, (turns, steps): (usize, i64), gap: f64) -> Option<Vec<f64>> {
    let mut problem = problem.clone();
    problem.options.techniques = techniques;
    let mut tree = BranchAndBound::new(&problem, Arc::new(|| false));
    let turn = |_| {
        let request = MipRequest { gap, budget: Some(&after_steps(steps)), continues: true, ..MipRequest::default() };
        tree.minimize(&problem, &request).unwrap().solutions.pop()
    };
    let mut solutions = (0..turns).filter_map(turn);
    if gap.is_finite() { solutions.last() } else { solutions.next() }
}

/// Every two teams meet once, each plays once a week, and none plays in one period more than twice.
#[test]
fn the_feasibility_jump_finds_a_tournament_where_a_dive_does_not() {
    const TEAMS: usize = 10;
    let games = (0..TEAMS).flat_map(|first| (0..first).map(move |second| [first, second]));
    let slots = (0..TEAMS - 1).flat_map(|week| (0..TEAMS / 2).map(move |period| (week, period)));
    let choices: Vec<([usize; 2], (usize, usize))> =
        games.clone().flat_map(|game| slots.clone().map(move |slot| (game, slot))).collect();
    let (mut problem, random) = (Problem::default(), &mut Rng::with_seed(0));
    choices.iter().for_each(|_| _ = problem.add_column(0.0, 1.0, random.u8(..20).into(), true));
    let mut rows = Vec::new();
    let mut add = |lower: f64, has: &dyn Fn([usize; 2], (usize, usize)) -> bool, upper: f64| {
        let columns = (0..choices.len()).filter(|&column| has(choices[column].0, choices[column].1));
        rows.push((lower, columns.map(|column| (column, 1.0)).collect::<Vec<_>>(), upper));
    };
    games.for_each(|own| add(1.0, &|game, _| game == own, 1.0));
    slots.for_each(|own| add(1.0, &|_, slot| slot == own, 1.0));
    for team in 0..TEAMS {
        (0..TEAMS - 1).for_each(|week| add(1.0, &|game, slot| game.contains(&team) && slot.0 == week, 1.0));
        (0..TEAMS / 2).for_each(|period| add(0.0, &|game, slot| game.contains(&team) && slot.1 == period, 2.0));
    }
    rows.iter().for_each(|(lower, terms, upper)| problem.add_row(*lower, terms, *upper));

    let values =
        best_within(&problem, Technique::FeasibilityJump.into(), (8, 3000), f64::INFINITY).expect("a schedule");
    for (lower, terms, upper) in rows {
        assert!((lower..=upper).contains(&terms.iter().map(|term| values[term.0]).sum()));
    }
    assert_eq!(best_within(&problem, Technique::Diving.into(), (1, 100), f64::INFINITY), None);
}

/// Fixed-charge transport, whose relaxation says little of the charges.
#[test]
fn large_neighbourhoods_lower_the_cost_that_a_short_search_reaches() {
    const SIZE: usize = 12;
    let mut totals = [0.0; 2];
    for seed in 0..4 {
        let (mut problem, random) = (Problem::default(), &mut Rng::with_seed(seed));
        let supplies: Vec<f64> = (0..SIZE).map(|_| random.u8(5..30).into()).collect();
        let mut demands = supplies.clone();
        for _ in 0..4 * SIZE {
            let (from, to) = (random.usize(..SIZE), random.usize(..SIZE));
            let amount = (demands[from] - 1.0).min(3.0);
            demands[from] -= amount;
            demands[to] += amount;
        }
        let mut costs = Vec::new();
        for arc in 0..SIZE * SIZE {
            let own = [random.u8(1..8), random.u8(100..250)].map(f64::from);
            let [flow, open] =
                [problem.add_column(0.0, 99.0, own[0], false), problem.add_column(0.0, 1.0, own[1], true)];
            let capacity = supplies[arc / SIZE].min(demands[arc % SIZE]);
            problem.add_row_within(f64::NEG_INFINITY, &[(flow, 1.0), (open, -capacity)], 0.0, Some(0.0));
            costs.extend(own);
        }
        let flows = |first: usize, stride: usize| (0..SIZE).map(move |step| 2 * (first + stride * step));
        let nodes =
            (0..SIZE).flat_map(|node| [(flows(node * SIZE, 1), supplies[node]), (flows(node, SIZE), demands[node])]);
        for (columns, amount) in nodes.clone() {
            problem.add_row_within(amount, &columns.map(|column| (column, 1.0)).collect::<Vec<_>>(), amount, Some(0.0));
        }
        let plain = Technique::Diving | Technique::Propagation | Technique::BestBound;
        for (total, techniques) in totals.iter_mut().zip([plain, plain | Technique::LargeNeighbourhoods]) {
            let values = best_within(&problem, techniques, (4, 2000), 10.0).unwrap();
            assert!(
                nodes.clone().all(|(own, amount)| (own.map(|flow| values[flow]).sum::<f64>() - amount).abs() < 1e-7)
            );
            assert!(values.chunks(2).all(|arc| arc[0] < 1e-7 || arc[1] == 1.0));
            *total += values.iter().zip(&costs).map(|(value, cost)| value * cost).sum::<f64>();
        }
    }
    assert!(totals[1] < 0.98 * totals[0], "{totals:?}");
}
