//! Fronts of discrete objectives, against enumeration.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use nondom_core::{Algorithm, ObjectiveRange, Status};
use nondom_families::{assignment, knapsack};
use nondom_testkit::checks::fault;
use nondom_testkit::discrete::{self, sorted_points};
use nondom_testkit::seeds;

use crate::examples::drawn;
use crate::{as_text, lp, solve_with};

#[test]
fn two_to_six_objectives_on_any_number_of_threads() {
    let (mut long, mut infeasible) = (0, 0);
    for seed in seeds(1000) {
        let model = discrete::model(&mut Rng::with_seed(seed), 2 + seed as usize % 5);
        let truth = discrete::front(&model);
        let front = solve_with(&model, |settings| {
            (settings.algorithm, settings.threads) = (Algorithm::Boxes, Some(1 + seed as usize % 3))
        });
        let status = if truth.is_empty() { Status::Infeasible } else { Status::Complete };
        assert_eq!(
            (front.status, fault(&model, &front), sorted_points(&front)),
            (status, None, truth.clone()),
            "seed {seed}\n{}",
            as_text(&model)
        );
        (long, infeasible) = (long + usize::from(truth.len() > 20), infeasible + usize::from(truth.is_empty()));
    }
    assert!(seeds(1000).count() == 1 || (long > 100 && infeasible > 5), "{long} {infeasible}");
}

#[test]
fn seven_to_twelve_objectives() {
    for seed in seeds(120) {
        let mut model = discrete::model(&mut Rng::with_seed(seed), 7 + seed as usize % 6);
        model.variables.iter_mut().skip(4).for_each(|variable| variable.upper = variable.lower);
        model.variables.iter_mut().for_each(|variable| variable.upper = variable.upper.min(variable.lower + 1.0));
        let front = solve_with(&model, |settings| settings.algorithm = Algorithm::Boxes);
        assert_eq!(sorted_points(&front), discrete::front(&model), "seed {seed}\n{}", as_text(&model));
    }
}

#[test]
fn boxes_counts_its_nodes_and_pivots() {
    let stats = solve_with(&knapsack(20, 3, 1), |settings| settings.algorithm = Algorithm::Boxes).stats;
    assert!(stats.nodes > stats.milp_solves && stats.pivots > stats.milp_solves, "{stats:?}");
}

#[test]
fn cores_lose_no_point() {
    for seed in seeds(600) {
        let objectives = 2 + seed as usize % 2;
        let model = discrete::wide_model(&mut Rng::with_seed(seed), objectives);
        let front = solve_with(&model, |settings| settings.without = crate::eager_if(true));
        let found = (fault(&model, &front), sorted_points(&front));
        assert_eq!(found, (None, discrete::front(&model)), "seed {seed}\n{}", as_text(&model));
    }
    // This is large enough to have cores unasked.
    let model = assignment(32, 2, 1);
    let [with, without] = [vec![], vec!["cores".into()]].map(|names| solve_with(&model, |own| own.without = names));
    assert_eq!((with.status, sorted_points(&with)), (Status::Complete, sorted_points(&without)));
    assert_ne!(with.stats.pivots, without.stats.pivots);
}

#[test]
fn a_range_is_a_cut_of_the_whole_front() {
    for seed in seeds(300) {
        let random = &mut Rng::with_seed(seed);
        let model = discrete::model(random, 3);
        let mut truth = discrete::front(&model);
        let (Some(a), Some(b), k) = (random.choice(&truth), random.choice(&truth), random.usize(..3)) else { continue };
        let (lower, upper) = (a[k].min(b[k]), a[k].max(b[k]));
        truth.retain(|point| (lower..=upper).contains(&point[k]));
        let range = ObjectiveRange::new(format!("z{k}"), lower as f64 / 100.0, upper as f64 / 100.0);
        assert_eq!(sorted_points(&solve_with(&model, |settings| settings.ranges = vec![range])), truth, "seed {seed}");
    }
}

#[test]
fn scaled_objectives_with_no_decimal_step_keep_their_points() {
    for seed in seeds(200) {
        let mut model = discrete::model(&mut Rng::with_seed(seed), 3);
        let truth = discrete::front(&model);
        let factors = [1e6, 1e-4, 1.0 / 3.0];
        for (objective, factor) in model.objectives.iter_mut().zip(factors) {
            objective.terms.iter_mut().for_each(|term| term.1 *= factor);
            objective.constant *= factor;
        }
        let mut front = solve_with(&model, |_| ());
        for vertex in front.pieces.iter_mut().flat_map(|piece| &mut piece.vertices) {
            vertex.z.iter_mut().zip(factors).for_each(|(value, factor)| *value /= factor);
        }
        assert_eq!(sorted_points(&front), truth, "seed {seed}: {:?}", front.stop_cause);
    }
}

#[test]
fn three_objectives_take_at_most_two_and_a_half_programs_for_each_point() {
    for model in [knapsack(30, 3, 1), assignment(10, 3, 1)] {
        let front = solve_with(&model, |_| ());
        assert!(
            front.pieces.len() > 50 && 2 * front.stats.milp_solves as usize <= 5 * front.pieces.len(),
            "{:?}",
            front.stats
        );
    }
}

#[test]
fn unbounded_integers_and_continuous_variables_in_rows_work() {
    let text = "Min\n f: a\n g: b\n h: c\nst\n a + b + c - x >= 0.5\n x >= 1\nGenerals\n a b c\nEnd";
    assert_eq!(drawn(&solve_with(&lp(text), |_| ())), "[0,0] [0,1] [0,2] [1,0] [1,1] [2,0]");
    assert_eq!(solve_with(&lp(&text.replace("h: c", "h: - c")), |_| ()).unbounded_objective, Some(2));
}

#[test]
fn a_stopped_run_has_true_proofs_and_a_true_gap() {
    let model = knapsack(25, 3, 2);
    let (whole, mut last_gap) = (solve_with(&model, |_| ()), 1.0);
    for reports in (0..whole.stats.milp_solves as usize - 10).step_by(7) {
        let front = solve_with(&model, |settings| {
            let (interrupt, count) = (settings.interrupt.clone(), AtomicUsize::new(0));
            settings.observer = Some(Arc::new(move |_| {
                if count.fetch_add(1, Ordering::Relaxed) == reports {
                    interrupt.raise();
                }
            }));
        });
        assert_eq!((front.status, fault(&model, &front)), (Status::Partial, None));
        assert!(
            front
                .pieces
                .iter()
                .all(|piece| !piece.proven || whole.pieces.iter().any(|own| own.vertices[0].z == piece.vertices[0].z))
        );
        last_gap = front.gap.unwrap();
        assert!(whole.lead_over(&front).unwrap() <= last_gap + 1e-12, "{reports}");
    }
    assert!(last_gap < 0.3, "{last_gap}");
}

#[test]
fn one_step_in_ten_thousand_million_is_not_lost() {
    for seed in seeds(60) {
        let mut model = discrete::model(&mut Rng::with_seed(seed), 3);
        model.objectives.iter_mut().flat_map(|objective| &mut objective.terms).for_each(|term| term.1 = term.1.round());
        let large = model.add_variable(nondom_core::Variable::integer("large", 1000.0, 1001.0));
        model.objectives[0].terms.push((large, 1e8));
        assert_eq!(sorted_points(&solve_with(&model, |_| ())), discrete::front(&model), "seed {seed}");
    }
}
