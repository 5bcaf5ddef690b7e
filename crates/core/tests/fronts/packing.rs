//! The branch and bound for packings, alone and within `auto`, against enumeration and the methods that solve programs.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Algorithm, Constraint, Front, Model, Objective, ObjectiveRange, Sense, Settings, SolveError, Status, StopCause,
    Variable, nadir, solve,
};
use nondom_testkit::checks::fault;
use nondom_testkit::discrete::{self, sorted_points};
use nondom_testkit::seeds;

use crate::{as_text, interrupt_after, lp, solve_with};

fn by_packing(model: &Model, change: impl FnOnce(&mut Settings)) -> Front {
    solve_with(model, |settings| {
        settings.algorithm = Algorithm::Packing;
        change(settings);
    })
}

fn by_auto(model: &Model, change: impl FnOnce(&mut Settings)) -> Front {
    solve_with(model, |settings| {
        settings.diagram_memory = Settings::DEFAULT_DIAGRAM_MEMORY;
        change(settings);
    })
}

/// Each row has up to `longest` binaries, of which at most one is taken.
fn set_packing(columns: usize, rows: usize, longest: usize, objectives: usize) -> Model {
    let (mut model, random) = (Model::default(), &mut Rng::with_seed(1));
    model.variables.extend((0..columns).map(|j| Variable::integer(format!("v{j}"), 0.0, 1.0)));
    for i in 0..rows {
        let length = random.usize(2..=longest);
        let terms = random.choose_multiple(0..columns, length).into_iter().map(|j| (j, 1.0)).collect();
        model.constraints.push(Constraint::new(format!("r{i}"), f64::NEG_INFINITY, terms, 1.0));
    }
    for k in 0..objectives {
        let terms = (0..columns).map(|j| (j, random.i32(1..100).into())).collect();
        model.objectives.push(Objective::new(format!("z{k}"), Sense::Max, terms));
    }
    model
}

/// With costs of both signs, shifted and complemented binaries, and rows of any sizes. Not every row forbids only pairs.
fn small_model(random: &mut Rng, objectives: usize) -> Model {
    let mut model = discrete::wide_model(random, objectives);
    model.constraints.clear();
    let columns = model.variables.len();
    let signs: Vec<f64> = (0..columns).map(|_| if random.u8(..3) == 0 { -1.0 } else { 1.0 }).collect();
    for i in 0..random.usize(..12) {
        let (length, limit) = (random.usize(1..=5), random.i32(0..=8) - i32::from(random.u8(..60) == 0) * 9);
        let least = if random.bool() { 1 } else { limit.max(0) / 2 + 1 };
        let members = random.choose_multiple(0..columns, length);
        let sized = |j: usize| (j, signs[j] * f64::from(random.i32(least..=least.max(limit + 1))));
        let terms: Vec<(usize, f64)> = members.into_iter().map(sized).collect();
        let lowest =
            |&(j, value): &(usize, f64)| (value * model.variables[j].lower).min(value * model.variables[j].upper);
        let upper = terms.iter().map(lowest).sum::<f64>() + f64::from(limit);
        model.constraints.push(match random.bool() {
            true => Constraint::new(format!("r{i}"), f64::NEG_INFINITY, terms, upper),
            false => {
                let terms = terms.into_iter().map(|(j, value)| (j, -value / 4.0)).collect();
                Constraint::new(format!("r{i}"), -upper / 4.0, terms, f64::INFINITY)
            }
        });
    }
    model
}

#[test]
fn a_model_is_refused_or_has_the_front_of_the_enumeration() {
    let (mut long, mut refused, mut infeasible) = (0, 0, 0);
    for seed in seeds(600) {
        let random = &mut Rng::with_seed(seed);
        let model = small_model(random, 2 + seed as usize % 4);
        let mut truth = discrete::front(&model);
        let status = if truth.is_empty() { Status::Infeasible } else { Status::Complete };
        let mut settings = Settings::default();
        (settings.algorithm, settings.presolve) = (Algorithm::Packing, seed % 5 == 0);
        if let (Some(a), Some(b), 0) = (random.choice(&truth), random.choice(&truth), seed % 3) {
            let (lower, upper) = (a[1].min(b[1]), a[1].max(b[1]));
            settings.ranges = vec![ObjectiveRange::new("z1", lower as f64 / 100.0, upper as f64 / 100.0)];
            truth.retain(|point| (lower..=upper).contains(&point[1]));
        }
        let front = match solve(&model, &Builtin, &settings) {
            Err(SolveError::Unsupported(cause)) if cause.contains("says more") => {
                refused += 1;
                continue;
            }
            result => result.unwrap(),
        };
        let found = (front.status, fault(&model, &front), sorted_points(&front));
        assert_eq!(found, (status, None, truth.clone()), "seed {seed}\n{}", as_text(&model));
        long += usize::from(truth.len() > 5);
        infeasible += usize::from(truth.is_empty());
    }
    let is_varied = long > 100 && (20..300).contains(&refused) && infeasible > 5;
    assert!(seeds(2).count() == 1 || is_varied, "{long} {refused} {infeasible}");
}

#[test]
fn larger_fronts_are_those_of_the_kernel_at_every_width_of_set() {
    for model in [
        set_packing(60, 120, 4, 2),
        set_packing(36, 50, 4, 3),
        set_packing(300, 24, 150, 2),
        set_packing(1100, 14, 1000, 2),
    ] {
        let (front, expected) = (by_packing(&model, |_| ()), solve_with(&model, |_| ()));
        assert_eq!((front.status, fault(&model, &front), front.stats.milp_solves), (Status::Complete, None, 0));
        assert_eq!(sorted_points(&front), sorted_points(&expected));
    }
}

#[test]
fn auto_takes_it_where_the_relaxation_is_weak_and_the_diagram_wide() {
    let model = set_packing(110, 400, 4, 2);
    let front = by_auto(&model, |_| ());
    assert_eq!((front.status, front.stats.algorithm.as_str()), (Status::Complete, "packing"));
    let points = sorted_points(&front);
    let (first, last) = (&points[0], &points[points.len() - 1]);
    let extremes = nadir(&model, &Builtin, &Settings::default()).unwrap();
    assert_eq!(discrete::points(&extremes), [[last[0], first[1]], [first[0], last[1]]]);
}

#[test]
fn a_stopped_run_has_its_points() {
    let model = set_packing(170, 750, 4, 2);
    let reports = Arc::new(AtomicUsize::new(0));
    let whole = by_packing(&model, |settings| {
        let reports = reports.clone();
        settings.observer = Some(Arc::new(move |_| _ = reports.fetch_add(1, Ordering::Relaxed)));
    });
    let alone = by_packing(&model, |settings| interrupt_after(settings, reports.load(Ordering::Relaxed) - 10));
    let beside_others = by_auto(&model, |settings| interrupt_after(settings, 0));
    for front in [alone, beside_others] {
        assert_eq!((&front.stop_cause, fault(&model, &front)), (&Some(StopCause::Interrupted), None));
        let is_on_the_front =
            |piece: &&nondom_core::Piece| whole.pieces.iter().any(|own| own.vertices[0].z == piece.vertices[0].z);
        assert!(front.pieces.iter().filter(is_on_the_front).count() > 4, "{:?}", front.stats);
        assert!(front.pieces.iter().all(|piece| !piece.proven || is_on_the_front(&piece)));
    }
}

/// With few rows the relaxation is tight, so there is a gap to be true. It must hold for the points of both methods.
#[test]
fn a_stopped_run_has_a_true_gap() {
    let model = set_packing(220, 160, 3, 2);
    let whole = solve_with(&model, |_| ());
    let front = by_auto(&model, |settings| {
        let interrupt = settings.interrupt.clone();
        settings.observer = Some(Arc::new(move |progress| _ = (progress.proven > 0.5).then(|| interrupt.raise())));
    });
    let gap = front.gap.unwrap();
    assert!(front.pieces.len() > 2 && gap < 1.0 && whole.lead_over(&front).unwrap() <= gap, "{gap}");
}

#[test]
fn a_row_that_says_more_than_pairs_is_refused_by_name() {
    for row in ["a + b + c <= 2", "a + b + c = 1", "a + b - c <= 0"] {
        let model = lp(&format!(
            "Max\n f: a + 2 c\n g: b + c + d\nst\n pair: c + d <= 1\n odd: {row}\nBinaries\n a b c d\nEnd"
        ));
        let mut settings = Settings::default();
        (settings.algorithm, settings.presolve) = (Algorithm::Packing, false);
        let error = solve(&model, &Builtin, &settings).unwrap_err();
        assert!(matches!(&error, SolveError::Unsupported(cause) if cause.contains("`odd` says more")), "{error}");
    }
}
