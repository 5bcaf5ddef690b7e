//! Random models against their exact fronts: the same pieces, the same open ends, and a sound solution at each.

use std::collections::BTreeMap;

use fastrand::Rng;
use nondom_core::{Model, Status};
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::checks::{disagreement, fault};
use nondom_testkit::random::{Recipe, add_big_m_rows, change_units, scale_objectives, shuffle};
use nondom_testkit::seeds;
use nondom_testkit::shape::Shape;
use nondom_testkit::weak::weak_model;

use crate::{ALGORITHMS, as_text, solve_with};

/// Checks every seed, and that the cases held each of the `features`.
fn check(count: u64, features: &[&str], case: impl Fn(&mut Rng) -> (Model, Truth)) {
    check_blurred(count, features, case, |_, _| ());
}

/// The solver gets the model as `blur` leaves it.
fn check_blurred(
    count: u64,
    features: &[&str],
    case: impl Fn(&mut Rng) -> (Model, Truth),
    blur: impl Fn(&mut Model, &mut Rng),
) {
    let mut seen = BTreeMap::new();
    let mut faults = Vec::new();
    for seed in seeds(count) {
        let random = &mut Rng::with_seed(seed);
        let (model, truth) = case(random);
        let mut blurred = model.clone();
        blur(&mut blurred, random);
        for (algorithm, turn) in ALGORITHMS.into_iter().zip(seed..) {
            // Presolve leaves little of a small model, so every second method goes without.
            let presolve = turn.is_multiple_of(2);
            // Nor would its small trees bring in any cuts by themselves.
            let is_eager = turn % 4 < 2;
            let front = solve_with(&blurred, |settings| {
                (settings.algorithm, settings.presolve, settings.without) =
                    (algorithm, presolve, crate::eager_if(is_eager))
            });
            faults.extend(disagreement(&model, &front, &truth).map(|fault| {
                format!(
                    "seed {seed}: {algorithm}, presolve {presolve}, eager {is_eager}: {fault}\n{}",
                    as_text(&blurred)
                )
            }));
        }
        features_of(&truth).into_iter().for_each(|feature| *seen.entry(feature).or_insert(0) += 1);
    }
    assert!(faults.is_empty(), "{} faults; the first are\n{}", faults.len(), faults[..faults.len().min(3)].join("\n"));
    let common = |feature: &&str| seen.get(feature).is_some_and(|&times| times >= 3);
    assert!(seeds(count).count() == 1 || features.iter().all(common), "the cases held only {seen:?}");
}

fn features_of(truth: &Truth) -> Vec<&'static str> {
    let pieces = match truth {
        Truth::Infeasible => return vec!["infeasible"],
        Truth::Unbounded(_) => return vec!["unbounded"],
        Truth::Front(shape) => &shape.0,
    };
    let points = pieces.iter().filter(|piece| piece.ends[0] == piece.ends[1]).count();
    let slope = |[left, right]: [[f64; 2]; 2]| (right[1] - left[1]) / (right[0] - left[0]);
    let features = [
        ("one point", pieces.len() == 1 && points == 1),
        ("points", points > 1),
        ("segments", points + 1 < pieces.len()),
        ("isolated point", 0 < points && points < pieces.len()),
        ("open left end", pieces.iter().any(|piece| piece.open[0])),
        ("open right end", pieces.iter().any(|piece| piece.open[1])),
        ("open segment", pieces.iter().any(|piece| piece.open == [true; 2])),
        // One slice's front is convex, so a concave joint is where two slices cross.
        (
            "crossing",
            pieces
                .windows(2)
                .any(|pair| pair[0].ends[1] == pair[1].ends[0] && slope(pair[0].ends) > slope(pair[1].ends)),
        ),
    ];
    features.into_iter().filter(|feature| feature.1).map(|feature| feature.0).collect()
}

fn with_truth(model: Model) -> (Model, Truth) {
    let truth = truth(&model);
    (model, truth)
}

const ALL_SHAPES: &[&str] =
    &["one point", "isolated point", "open left end", "open right end", "open segment", "crossing"];

#[test]
fn mixed_models() {
    check(1500, ALL_SHAPES, |random| with_truth(Recipe::MIXED.model(random)));
}

#[test]
fn ties_overlaps_and_weakly_dominated_points() {
    check(1500, ALL_SHAPES, |random| with_truth(Recipe::TIES.model(random)));
}

#[test]
fn larger_models() {
    let recipe = Recipe { continuous: 7, integers: 5, rows: 7, largest: 20, unbounded: 0.0, careless: 0.0 };
    check(100, &["segments", "crossing"], |random| with_truth(recipe.model(random)));
}

#[test]
fn weak_relaxations() {
    check(300, ALL_SHAPES, |random| with_truth(weak_model(random)));
}

#[test]
fn linear_programs() {
    let recipe = Recipe { continuous: 9, integers: 0, rows: 8, largest: 3, unbounded: 0.3, careless: 0.3 };
    check(600, &["segments", "one point", "infeasible", "unbounded"], |random| with_truth(recipe.model(random)));
}

#[test]
fn integer_programs() {
    let recipe = Recipe { continuous: 0, integers: 8, rows: 3, careless: 0.2, ..Recipe::MIXED };
    check(500, &["points", "one point", "infeasible"], |random| with_truth(recipe.model(random)));
}

#[test]
fn free_variables() {
    let recipe = Recipe { unbounded: 0.7, rows: 6, careless: 0.3, ..Recipe::MIXED };
    check(800, &["segments", "infeasible", "unbounded"], |random| with_truth(recipe.model(random)));
}

#[test]
fn loose_big_m_rows() {
    check(1200, ALL_SHAPES, |random| {
        let mut model = if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random);
        let big = [1e4, 1e6, 1e9][random.usize(..3)];
        add_big_m_rows(&mut model, random, big);
        with_truth(model)
    });
}

#[test]
fn big_m_rows_that_no_bound_can_tighten() {
    check(800, ALL_SHAPES, |random| {
        let mut model = if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random);
        let big = [1e4, 1e6, 1e8][random.usize(..3)];
        add_big_m_rows(&mut model, random, big);
        // Each bounded variable keeps its bounds only through a pair of free ones.
        for column in 0..model.variables.len() {
            let variable = model.variables[column].clone();
            if !variable.integer && (variable.upper - variable.lower).is_finite() && random.bool() {
                let free = |name: String| nondom_core::Variable::continuous(name, f64::NEG_INFINITY, f64::INFINITY);
                let twin = model.add_variable(free(format!("twin{column}")));
                model.variables[column] = free(variable.name);
                let row = |name, lower, sign, upper| {
                    nondom_core::Constraint::new(name, lower, vec![(column, 1.0), (twin, sign)], upper)
                };
                model
                    .constraints
                    .extend([row("same", 0.0, -1.0, 0.0), row("sum", 2.0 * variable.lower, 1.0, 2.0 * variable.upper)]);
            }
        }
        with_truth(model)
    });
}

#[test]
fn objectives_scaled_by_1e6_and_1e_minus_4() {
    check(1200, ALL_SHAPES, |random| {
        let recipe =
            [Recipe::MIXED, Recipe::TIES, Recipe { continuous: 0, integers: 6, ..Recipe::MIXED }][random.usize(..3)];
        let (mut model, mut truth) = with_truth(recipe.model(random));
        scale_objectives(
            &mut model,
            &mut truth,
            [[1e6, 1e-4], [1e-4, 1e6], [1e-4, 0.1], [1e6, 1.0 / 3.0]][random.usize(..4)],
        );
        (model, truth)
    });
}

#[test]
fn other_orders_and_units() {
    check(1200, ALL_SHAPES, |random| {
        let (mut model, truth) = with_truth(if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random));
        shuffle(&mut model, random);
        change_units(&mut model, random, 4);
        (model, truth)
    });
}

#[test]
fn objectives_unbounded_only_in_their_bad_direction() {
    check(600, ALL_SHAPES, |random| {
        let mut model = Recipe::MIXED.model(random);
        for k in 0..2 {
            // Waste relaxes a row, and costs far more than it gains.
            let mut waste = nondom_core::Variable::continuous(format!("waste{k}"), 0.0, f64::INFINITY);
            waste.lower = -f64::from(random.u8(..2));
            let column = model.add_variable(waste);
            let objective = &mut model.objectives[k];
            objective.terms.push((column, 30.0 * objective.sense.sign()));
            if let Some(row) = model.constraints.first_mut().filter(|_| random.bool()) {
                row.terms.push((column, -1.0));
            }
        }
        with_truth(model)
    });
}

/// Without presolve, idle rows and columns make the matrix large enough for the kernel's sparse factors.
#[test]
fn small_models_among_idle_rows() {
    let case = |random: &mut Rng| {
        let free = Recipe { unbounded: 0.7, rows: 6, careless: 0.3, ..Recipe::MIXED };
        let larger = Recipe { continuous: 7, rows: 7, unbounded: 0.0, ..Recipe::MIXED };
        with_truth([Recipe::MIXED, Recipe::TIES, free, larger][random.usize(..4)].model(random))
    };
    check_blurred(120, &["segments", "crossing", "open left end", "infeasible", "unbounded"], case, |model, _| {
        for index in 0..420 {
            let idle = model.add_variable(nondom_core::Variable::continuous(format!("idle{index}"), 0.0, 1.0));
            let terms = vec![(idle - 1 + 2 * usize::from(index == 0), 1.0), (idle, 1.0)];
            model.constraints.push(nondom_core::Constraint::new("", f64::NEG_INFINITY, terms, 1.0));
        }
    });
}

#[test]
fn what_rounding_left_of_a_zero_changes_nothing() {
    let case = |random: &mut Rng| with_truth(if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random));
    check_blurred(1000, ALL_SHAPES, case, |model, random| {
        let mut residue = || if random.bool() { (random.f64() - 0.5) * 1e-15 } else { 0.0 };
        for row in model.constraints.iter_mut().filter(|row| row.terms.iter().any(|term| term.1 != 0.0)) {
            row.terms.extend((0..model.variables.len()).map(|column| (column, residue())));
            let shift = residue();
            (row.lower, row.upper) = (row.lower + shift, row.upper + shift);
        }
    });
}

/// Such fronts have features below the tolerance, so their pieces cannot be compared one by one.
#[test]
fn coefficients_of_very_different_sizes_lose_no_point() {
    let mut faults = Vec::new();
    for seed in seeds(1600) {
        let random = &mut Rng::with_seed(seed);
        let mut model = Recipe { unbounded: 0.0, ..Recipe::MIXED }.model(random);
        let objectives = model.objectives.iter_mut().flat_map(|objective| &mut objective.terms);
        for term in model.constraints.iter_mut().flat_map(|row| &mut row.terms).chain(objectives) {
            term.1 *= if random.f64() < 0.25 { 2f64.powi(random.i32(-20..=14)) } else { 1.0 };
        }
        let Truth::Front(exact) = truth(&model) else { continue };
        let algorithm = ALGORITHMS[seed as usize % ALGORITHMS.len()];
        let front = solve_with(&model, |settings| settings.algorithm = algorithm);
        let (found, size) =
            (Shape::of(&front), |k: usize| model.objectives[k].terms.iter().map(|term| term.1.abs()).sum::<f64>());
        let slack = [0, 1].map(|k| 1e-8 * exact.ranges()[k] + 1e-11 * size(k));
        let lost = exact.points().find(|&z| !found.covers(z, slack)).map(|z| format!("{z:?} is lost"));
        let unfinished =
            (front.status != Status::Complete).then(|| format!("{:?} {:?}", front.status, front.stop_cause));
        faults.extend(
            unfinished
                .or(lost)
                .or(fault(&model, &front))
                .map(|fault| format!("seed {seed}: {algorithm}: {fault}\n{}", as_text(&model))),
        );
    }
    assert!(faults.is_empty(), "{} faults; the first are\n{}", faults.len(), faults[..faults.len().min(12)].join("\n"));
}
