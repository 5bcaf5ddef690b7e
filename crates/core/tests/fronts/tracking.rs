//! Tracked values are those of the solutions, whichever of them are kept.

use fastrand::Rng;
use nondom_core::{
    Builtin, Checkpoint, Front, Model, ObjectiveRange, Quantity, Settings, Shard, Solutions, Track, evaluate, extreme,
    merge, nadir, solve,
};
use nondom_families::energy_system;
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;

use crate::{as_text, eager_if, interrupt_after, lp, solve_with};

const SMALL: Recipe = Recipe { continuous: 6, integers: 2, rows: 5, largest: 5, unbounded: 0.0, careless: 0.3 };

/// A copy of each objective, which any solution of a point must agree with, and a random sum.
fn quantities(model: &Model, random: &mut Rng) -> Vec<Quantity> {
    let copies =
        model.objectives.iter().map(|own| Quantity::new(format!("{}'", own.name), own.terms.clone(), own.constant));
    let terms = (0..model.variables.len()).map(|column| (column, f64::from(random.i8(-3..=3)))).collect();
    copies.chain([Quantity::new("sum", terms, 2.5)]).collect()
}

fn track(settings: &mut Settings, quantities: &[Quantity], solutions: Solutions) {
    settings.track = quantities.iter().cloned().map(Track::from).collect();
    settings.solutions = Some(solutions);
}

fn tracked(front: &Front) -> Vec<Vec<f64>> {
    front.validate().unwrap();
    let vertices = front.pieces.iter().flat_map(|piece| &piece.vertices);
    vertices.map(|vertex| front.solutions[vertex.solution].tracked().into()).collect()
}

#[track_caller]
fn assert_close(found: &[Vec<f64>], expected: &[Vec<f64>], context: &str) {
    assert_eq!(found.len(), expected.len(), "{context}");
    for (a, b) in found.iter().zip(expected).flat_map(|(a, b)| a.iter().zip(b)) {
        assert!((a - b).abs() <= 1e-7 * (1.0 + b.abs()), "{a} is not {b}: {context}");
    }
}

fn points(front: &Front) -> Vec<Vec<f64>> {
    front.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z.clone()).collect()
}

fn summed_by_hand(front: &Front, quantities: &[Quantity]) -> Vec<Vec<f64>> {
    let solutions =
        front.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| &front.solutions[vertex.solution]);
    let row = |solution: &nondom_core::Solution| {
        let sum =
            |own: &Quantity| own.constant + own.terms.iter().map(|term| term.1 * solution.value(term.0)).sum::<f64>();
        quantities.iter().map(sum).collect()
    };
    solutions.map(row).collect()
}

#[test]
fn they_equal_the_sums_over_the_whole_solutions_of_random_models() {
    let mut with_segments = 0;
    for seed in seeds(300) {
        let random = &mut Rng::with_seed(seed);
        let recipe = Recipe { integers: seed as usize % 3, ..SMALL };
        let model = recipe.model_with(random, if seed % 5 == 0 { 3 } else { 2 });
        let (quantities, context) = (quantities(&model, random), format!("seed {seed}\n{}", as_text(&model)));
        let [all, none] = [Solutions::All, Solutions::None].map(|kept| {
            solve_with(&model, |settings| {
                track(settings, &quantities, kept);
                settings.without = eager_if(seed % 2 == 0);
            })
        });
        let expected = summed_by_hand(&all, &quantities);
        assert_close(&tracked(&all), &expected, &context);
        assert_close(&tracked(&none), &expected, &context);
        assert_close(&all.evaluate(&quantities).unwrap().unwrap(), &expected, &context);
        let again = evaluate(&model, &none, &quantities, &Builtin, &Settings::default()).expect(&context);
        assert_close(&again, &points(&none), &context);
        with_segments += usize::from(all.pieces.iter().any(|piece| piece.vertices.len() > 1));
    }
    assert!(with_segments > 100, "{with_segments}");
}

#[test]
fn a_long_walk_keeps_them_through_a_range_a_checkpoint_shards_and_few_points() {
    let model = energy_system(168, false, 1);
    let quantities = quantities(&model, &mut Rng::with_seed(1));
    let all = solve_with(&model, |settings| settings.solutions = Some(Solutions::All));
    let run = |change: &dyn Fn(&mut Settings)| {
        solve_with(&model, |settings| {
            track(settings, &quantities, Solutions::None);
            change(settings);
        })
    };
    let none = run(&|_| ());
    assert!(none.pieces.len() > 200 && none.evaluate(&quantities).unwrap().is_none());
    assert_close(&tracked(&none), &summed_by_hand(&all, &quantities), "the whole front");

    let middle = points(&all)[all.pieces.len()][0] + 0.123;
    let checkpoint = Checkpoint::default();
    let stopped = run(&|settings| {
        settings.checkpoint = Some(checkpoint.clone());
        interrupt_after(settings, 4);
    });
    let resumed = run(&|settings| settings.checkpoint = Some(checkpoint.clone()));
    assert!(stopped.pieces.len() < none.pieces.len() && resumed.stats.pivots > 0);
    let shard = |index: u32| (index.to_string(), run(&|settings| settings.shard = Shard::new(index, 2).ok()));
    let mut settings = Settings::default();
    track(&mut settings, &quantities, Solutions::None);
    for front in [
        stopped,
        resumed,
        run(&|settings| settings.ranges = vec![ObjectiveRange::new(&model.objectives[0].name, middle, f64::INFINITY)]),
        run(&|settings| settings.points = Some(5)),
        merge(vec![shard(1), shard(2)]).unwrap(),
        extreme(&model, &Builtin, &settings).unwrap(),
    ] {
        assert!(front.pieces.len() > 1);
        assert_close(&tracked(&front), &points(&front), &front.stats.algorithm);
    }
}

#[test]
fn a_pattern_takes_variables_or_else_rows_and_a_miss_is_named() {
    let model = lp("Minimize multi-objectives\n a: \n  x1\n y: \n  x2\nSubject To\n need: x1 + 2 x2 + 0 y >= 2\nEnd");
    let names = |patterns: &[&str]| {
        let mut settings = Settings::default();
        settings.track = patterns.iter().copied().map(Track::from).collect();
        solve(&model, &Builtin, &settings)
            .map(|front| (front.tracked.clone(), tracked(&front)))
            .map_err(|error| error.to_string())
    };
    assert_eq!(names(&["x?", "x1", "ne*"]).unwrap().1, [[0.0, 1.0, 2.0], [2.0, 0.0, 2.0]]);
    assert_eq!(names(&["y"]).unwrap().0, ["y (tracked)"]);
    assert_eq!(names(&["2"]).unwrap_err(), "no variable or row has a name like `2`; `*2*` would fit `x2`");
    let mut settings = Settings::default();
    settings.track = vec![Quantity::new("q", vec![(9, 1.0)], 0.0).into()];
    assert!(solve(&model, &Builtin, &settings).unwrap_err().to_string().contains("variable number 9"));
    settings.track = vec!["x1".into()];
    assert!(nadir(&model, &Builtin, &settings).unwrap_err().to_string().contains("take `track`"));
}
