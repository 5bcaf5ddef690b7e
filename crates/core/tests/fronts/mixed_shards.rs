//! Shards, `merge` and `verify` for mixed fronts with three and four objectives, whole and partial.

use std::time::Duration;

use fastrand::Rng;
use nondom_core::{Builtin, Front, HalfSpace, Model, Settings, Shard, ShardPart, Status, StopCause, merge, verify};
use nondom_families::knapsack;
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;
use nondom_testkit::space::Space;

use crate::shards::shards;
use crate::{as_text, assert_same, generated_in_space, interrupt_after, lp, solve_with};

fn random_model(seed: u64) -> Model {
    let recipe = Recipe { continuous: 4, integers: 3, rows: 3, ..Recipe::MIXED };
    let recipe = if seed % 4 < 2 { recipe } else { Recipe { largest: 2, ..recipe } };
    recipe.model_with(&mut Rng::with_seed(seed), 3 + seed as usize % 2)
}

fn first_fault(model: &Model, front: &Front, spot_checks: u64, time_limit: Option<Duration>) -> Option<String> {
    let mut settings = nondom_testkit::without_diagram();
    (settings.threads, settings.time_limit) = (Some(1), time_limit);
    verify(model, front, &Builtin, &settings, spot_checks).unwrap().faults().next().cloned()
}

/// The front that is left when one integer is fixed, as a partial result of the whole model that proves nothing.
fn with_one_fixed(model: &Model, column: usize, value: f64) -> Front {
    let mut fixed = model.clone();
    (fixed.variables[column].lower, fixed.variables[column].upper) = (value, value);
    let mut front = solve_with(&fixed, |_| ());
    front.pieces.iter_mut().for_each(|piece| piece.proven = false);
    (front.status, front.stop_cause, front.gap) = (Status::Partial, Some(StopCause::Gap), Some(1.0));
    front.fingerprint = model.fingerprint();
    front
}

/// Each has a span of its own, and pieces wherever they lie.
fn as_shards(fronts: Vec<Front>) -> Vec<(String, Front)> {
    let count = fronts.len() as u32;
    let shard = |(index, mut front): (u32, Front)| {
        let low = if index == 1 { f64::NEG_INFINITY } else { f64::from(index) - 1.5 };
        let high = if index == count { f64::INFINITY } else { f64::from(index) - 0.5 };
        front.shard = Some(ShardPart::new(Shard::new(index, count).unwrap(), Some((0, low, high))));
        (format!("s{index}"), front)
    };
    (1..).zip(fronts).map(shard).collect()
}

/// Two triangles, of which the one for `b = 1` is better by 1 in each objective.
fn two_triangles() -> (Model, usize) {
    let model = lp("Min\n f: x - b\n g: y - b\n h: z - b\nst\n x + y + z >= 10\nBin\n b\nEnd");
    let column = model.variables.iter().position(|variable| variable.integer).unwrap();
    (model, column)
}

#[test]
fn finished_shards_pass_verify_and_merge_to_the_exact_front() {
    for seed in seeds(120) {
        let (model, random) = (random_model(seed), &mut Rng::with_seed(seed));
        let context = format!("seed {seed}\n{}", as_text(&model));
        let parts = shards(&model, random.u32(2..5), |_| ());
        for (name, part) in &parts {
            assert_eq!(first_fault(&model, part, u64::MAX, None), None, "{name} {context}");
        }
        let (front, space) = (merge(parts).unwrap(), Space::of(&model));
        assert_eq!(front.status, space.as_ref().err().copied().unwrap_or(Status::Complete), "{context}");
        assert_eq!(space.ok().and_then(|space| space.disagreement(&model, &front, random)), None, "{context}");
        assert_eq!(first_fault(&model, &front, u64::MAX, None), None, "{context}");
    }
}

#[test]
fn shards_share_out_the_work() {
    let model = generated_in_space(20, 1);
    let (whole, parts) = (solve_with(&model, |_| ()), shards(&model, 4, |_| ()));
    let work: Vec<u64> = parts.iter().map(|part| part.1.stats.milp_solves).collect();
    assert!(work.iter().all(|own| 3 * own < 2 * whole.stats.milp_solves), "{work:?} {}", whole.stats.milp_solves);
    assert_same(&merge(parts).unwrap(), &whole, "");
}

#[test]
fn every_band_of_a_shard_has_the_same_span() {
    for order in [["f", "g", "h"], ["g", "f", "h"]] {
        let terms = |name: &str| match name {
            "f" => "x + 2 y + 1e12 s",
            "g" => "3 x + y - 2 b",
            _ => "z + b",
        };
        let objectives = order.map(|name| format!(" {name}: {}\n", terms(name))).concat();
        let model = lp(&format!("Min\n{objectives}st\n x + y + z + s >= 10\n z <= 4\nBin\n b\nEnd"));
        let (whole, parts) = (solve_with(&model, |_| ()), shards(&model, 3, |_| ()));
        assert!(parts.iter().all(|(_, part)| part.shard.as_ref().unwrap().span.is_some()));
        let front = merge(parts).unwrap();
        assert_same(&front, &whole, "");
        assert_eq!(first_fault(&model, &front, u64::MAX, None), None);
    }
}

#[test]
fn stopped_shards_pass_verify_and_so_does_their_merge() {
    let model = generated_in_space(14, 1);
    for reports in [0, 2, 9] {
        let parts = shards(&model, 3, |settings| interrupt_after(settings, reports));
        let front = merge(parts.clone()).unwrap();
        assert_eq!(front.status, Status::Partial);
        for result in parts.iter().map(|part| &part.1).chain([&front]) {
            assert_eq!(first_fault(&model, result, u64::MAX, None), None, "{reports}");
        }
    }
}

#[test]
fn unproven_pieces_lose_just_what_other_shards_dominate() {
    let mut carved = 0;
    for seed in seeds(200) {
        let (model, random) = (random_model(seed), &mut Rng::with_seed(seed));
        let has_few_values = |column: &usize| {
            let variable = &model.variables[*column];
            variable.integer && (1.0..=4.0).contains(&(variable.upper - variable.lower))
        };
        let (Ok(space), Some(column)) = (Space::of(&model), (0..model.variables.len()).find(has_few_values)) else {
            continue;
        };
        let values = model.variables[column].lower.ceil() as i32..=model.variables[column].upper.floor() as i32;
        let parts = as_shards(values.map(|value| with_one_fixed(&model, column, value.into())).collect());
        let context = format!("seed {seed}\n{}", as_text(&model));
        for (name, part) in &parts {
            assert_eq!(first_fault(&model, part, 20, None), None, "{name} {context}");
        }
        let front = merge(parts.clone()).unwrap();
        assert_eq!(space.disagreement(&model, &front, random), None, "{context}");
        assert_eq!(first_fault(&model, &front, 0, None), None, "{context}");
        let is_new = |z: &Vec<f64>| {
            let pieces = parts.iter().flat_map(|part| &part.1.pieces);
            pieces.flat_map(|piece| &piece.vertices).all(|vertex| vertex.z != *z)
        };
        carved += usize::from(front.pieces.iter().flat_map(|piece| &piece.vertices).any(|vertex| is_new(&vertex.z)));
    }
    assert!(seeds(2).count() == 1 || carved >= 20, "{carved}");
}

#[test]
fn a_merge_has_the_largest_gaps_and_every_excluded_region() {
    let (model, column) = two_triangles();
    let region = |level: f64| vec![HalfSpace::new(vec![-1.0; 3], -level, true)];
    let mut parts = as_shards([0.0, 1.0].map(|value| with_one_fixed(&model, column, value)).into());
    for ((_, part), (gap, gaps, level)) in
        parts.iter_mut().zip([(0.2, [1.0, 5.0, 2.0], 6.0), (0.1, [3.0, 4.0, 2.0], 7.0)])
    {
        (part.gap, part.absolute_gap, part.excluded) = (Some(gap), Some(gaps.into()), vec![region(0.0), region(level)]);
    }
    let front = merge(parts.clone()).unwrap();
    assert_eq!((front.gap, &front.absolute_gap), (Some(0.2), &Some(vec![3.0, 5.0, 2.0])));
    assert_eq!((front.pieces.len(), front.excluded), (1, [0.0, 6.0, 7.0].map(region).into()));
    parts[1].1.absolute_gap = None;
    assert_eq!(merge(parts).unwrap().absolute_gap, None);
}

#[test]
fn only_unproven_pieces_of_a_stopped_run_may_be_dominated() {
    let (model, column) = two_triangles();
    let [mut front, mut better] = [0.0, 1.0].map(|value| with_one_fixed(&model, column, value));
    better.pieces[0].vertices.iter_mut().for_each(|vertex| vertex.solution += front.solutions.len());
    front.solutions.append(&mut better.solutions);
    front.pieces.append(&mut better.pieces);
    for (cause, is_proven, passes) in [
        (StopCause::TimeLimit, false, true),
        (StopCause::Interrupted, false, true),
        (StopCause::Gap, false, false),
        (StopCause::TimeLimit, true, false),
    ] {
        (front.stop_cause, front.pieces[0].proven) = (Some(cause), is_proven);
        assert_eq!(first_fault(&model, &front, 0, None).is_none(), passes, "{:?}", front.stop_cause);
    }
    // Beside a shard with another cause, the whole cannot keep that excuse.
    front.pieces[0].proven = false;
    let mut limited = front.clone();
    (limited.stop_cause, limited.pieces) = (Some(StopCause::SolverLimit), Vec::new());
    assert_eq!(first_fault(&model, &merge(as_shards(vec![limited, front])).unwrap(), 0, None), None);
}

#[test]
fn verify_faults_a_solution_beyond_the_absolute_gap_or_in_an_excluded_region() {
    let (model, column) = two_triangles();
    let whole = with_one_fixed(&model, column, 0.0);
    let shard = as_shards(vec![whole.clone(); 2]).remove(1).1;
    let under = |level: f64| vec![HalfSpace::new(vec![-1.0; 3], -level, true)];
    let corner = |level: f64| {
        (0..3).map(|k| HalfSpace::new((0..3).map(|j| -f64::from(j == k)).collect(), -level, true)).collect()
    };
    for (mut front, time_limit) in [(whole.clone(), None), (whole, Some(Duration::from_secs(600))), (shard, None)] {
        for (gap, region, expected) in [
            (1.0, under(7.0), None),
            (1.0, corner(7.0 / 3.0), None),
            (0.99, under(7.0), Some("beyond the absolute gap")),
            (1.0, under(7.01), Some("hold no solution")),
            (1.0, corner(2.4), Some("hold no solution")),
            (1.0, under(10.5), Some("hold no solution")),
        ] {
            (front.absolute_gap, front.excluded) = (Some(vec![gap; 3]), vec![region]);
            let fault = first_fault(&model, &front, u64::MAX, time_limit);
            assert_eq!(fault.is_some(), expected.is_some(), "{gap} {:?} {fault:?}", front.excluded);
            assert!(fault.iter().zip(expected).all(|(fault, words)| fault.contains(words)), "{fault:?}");
        }
    }
}

#[test]
fn with_a_time_limit_a_few_programs_find_a_solution_in_an_excluded_region() {
    let (model, column) = two_triangles();
    let mut front = with_one_fixed(&model, column, 0.0);
    let side = |k: usize| HalfSpace::new((0..3).map(|j| -f64::from(j == k)).collect(), -2.4, true);
    front.excluded = vec![(0..3).map(side).collect()];
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::from_secs(600));
    let verification = verify(&model, &front, &Builtin, &settings, 10).unwrap();
    assert_eq!((verification.missing.len(), verification.spot_checks), (1, 5));
    front.absolute_gap = Some(vec![1.0]);
    assert!(verify(&model, &front, &Builtin, &settings, 10).unwrap_err().to_string().contains("malformed"));
}

/// Its first objective is a subset sum with long numbers, so no bound closes that tree.
fn hard_model() -> Model {
    let mut model = knapsack(60, 3, 1);
    let random = &mut Rng::with_seed(1);
    let terms: Vec<(usize, f64)> = (0..60).map(|column| (column, f64::from(random.u32(1 << 29..1 << 30)))).collect();
    model.constraints[0].upper = (terms.iter().map(|term| term.1).sum::<f64>() / 2.0).floor();
    model.objectives[0].terms.clone_from(&terms);
    model.constraints[0].terms = terms;
    model
}

#[test]
fn verify_refutes_a_false_gap_although_it_can_prove_no_optimum() {
    let model = hard_model();
    let mut front = solve_with(&model, |settings| settings.time_limit = Some(Duration::from_secs(1)));
    front.pieces.truncate(1);
    front.absolute_gap = Some(vec![1.0; 3]);
    let fault = first_fault(&model, &front, 200, Some(Duration::from_secs(4)));
    assert!(fault.as_ref().is_some_and(|fault| fault.contains("beyond the absolute gap")), "{fault:?}");
}

#[test]
fn a_hard_model_is_cut_alike_with_any_gap_or_time_limit() {
    let model = hard_model();
    let span = |gap: f64, time_limit: Option<Duration>| {
        let front = solve_with(&model, |settings| {
            (settings.shard, settings.gap, settings.time_limit) = ("2/3".parse().ok(), gap, time_limit);
            interrupt_after(settings, 0);
        });
        front.shard.unwrap().span
    };
    let first = span(0.0, Some(Duration::from_secs(4)));
    assert!(first.is_some());
    assert_eq!(span(0.05, Some(Duration::from_secs(5))), first);
}
