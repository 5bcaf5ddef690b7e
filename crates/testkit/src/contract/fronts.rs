//! Whole fronts through the backend, against brute force.

use fastrand::Rng;
use nondom_core::{Algorithm, Backend, Model, optimize, solve};

use crate::brute_force::{Truth, truth};
use crate::checks::disagreement;
use crate::random::{Recipe, add_big_m_rows, scale_objectives};
use crate::{as_text, discrete, seeds};

fn check(backend: &dyn Backend, seeds: impl Iterator<Item = u64>, case: impl Fn(&mut Rng) -> (Model, Truth)) {
    let mut faults = Vec::new();
    for seed in seeds {
        let (model, truth) = case(&mut Rng::with_seed(seed));
        for &algorithm in Algorithm::ALL
            .iter()
            .filter(|&&algorithm| algorithm != Algorithm::Auto && algorithm.is_exact() && algorithm.takes_continuous())
        {
            let mut settings = crate::without_diagram();
            (settings.algorithm, settings.threads) = (algorithm, Some(1 + seed as usize % 2));
            let front = solve(&model, backend, &settings).unwrap();
            faults.extend(
                disagreement(&model, &front, &truth)
                    .map(|fault| format!("seed {seed}, {algorithm}: {fault}\n{}", as_text(&model))),
            );
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

/// With ties, free variables, infeasible and unbounded models, and objectives of very different sizes.
pub fn every_algorithm_finds_exact_fronts(backend: &dyn Backend) {
    check(backend, seeds(150), |random| {
        let free = Recipe { unbounded: 0.7, careless: 0.3, ..Recipe::MIXED };
        let (linear, integer) =
            (Recipe { integers: 0, continuous: 6, ..free }, Recipe { continuous: 0, ..Recipe::MIXED });
        let mut model = [Recipe::MIXED, Recipe::MIXED, Recipe::TIES, Recipe::TIES, free, linear, integer]
            [random.usize(..7)]
        .model(random);
        let mut truth = truth(&model);
        scale_objectives(&mut model, &mut truth, [[1.0, 1.0], [1e6, 1e-4], [1e-4, 1e6]][random.usize(..3)]);
        (model, truth)
    });
}

/// A slip of 1e-9 in a binary is 1e-3 in such a row.
pub fn big_m_rows_give_exact_fronts(backend: &dyn Backend) {
    check(backend, seeds(80), big_m_case);
}

fn big_m_case(random: &mut Rng) -> (Model, Truth) {
    let mut model = if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random);
    add_big_m_rows(&mut model, random, 1e6);
    let truth = truth(&model);
    (model, truth)
}

/// Bounds that miss a solution by 1e-8 have led CBC and CPLEX to wrong fronts, or to points that miss a big-M row.
pub fn near_misses_give_exact_fronts(backend: &dyn Backend) {
    check(backend, [6, 11, 55, 71, 79, 153].into_iter(), big_m_case);
}

/// Whole fronts, and the best point by each method, with three to five objectives.
pub fn discrete_fronts_and_their_best_points_are_exact(backend: &dyn Backend) {
    for seed in seeds(24) {
        let random = &mut Rng::with_seed(seed);
        let model = discrete::model(random, 3 + seed as usize % 3);
        let (truth, mut settings) = (discrete::front(&model), crate::without_diagram());
        assert_eq!(discrete::sorted_points(&solve(&model, backend, &settings).unwrap()), truth, "seed {seed}");
        let weights: Vec<f64> = model.objectives.iter().map(|_| f64::from(random.i32(-9..=9))).collect();
        let sum =
            |point: &Vec<i64>| point.iter().zip(&weights).map(|(value, &weight)| value * weight as i64).sum::<i64>();
        settings.algorithm = [Algorithm::Dsa, Algorithm::DsaM, Algorithm::Jorge][seed as usize / 3 % 3];
        let best = discrete::points(&optimize(&model, backend, &settings, &weights).unwrap());
        assert!(best.iter().all(|point| truth.contains(point)), "seed {seed}");
        assert_eq!(best.iter().map(sum).max(), truth.iter().map(sum).max(), "seed {seed}");
    }
}
