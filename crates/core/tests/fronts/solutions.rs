//! A front that keeps few of its solutions has the same pieces, finds the others again, and can be verified.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Choice, Front, KeptBasis, Model, Objective, ObjectiveRange, Piece, Preference, Sense, Settings, Solutions,
    Variable, Vertex, recompute, verify,
};
use nondom_families::{energy_system, knapsack};
use nondom_testkit::checks::fault;
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;
use nondom_testkit::shape::Shape;

use crate::{as_text, generated, interrupt_after, solve_with};

fn keeping(model: &Model, solutions: Solutions) -> Front {
    solve_with(model, |settings| settings.solutions = Some(solutions))
}

fn whole_count(front: &Front) -> usize {
    front.solutions.iter().filter(|solution| solution.is_whole()).count()
}

fn faults(model: &Model, front: &Front) -> Vec<String> {
    verify(model, front, &Builtin, &Settings::default(), u64::MAX).unwrap().faults().cloned().collect()
}

/// Recomputes a choice, whose solution must meet the model and have the values that were chosen, or better.
#[track_caller]
fn assert_recomputed(model: &Model, front: &Front, choice: &Choice, context: &str) {
    let found = recompute(model, front, choice, &Builtin, &Settings::default()).expect(context);
    let mut alone = front.clone();
    alone.pieces = vec![Piece::new(vec![Vertex::new(found.z.clone(), false, 0)], true)];
    alone.solutions = vec![found.solution];
    assert_eq!((alone.lacks_solutions(), fault(model, &alone)), (false, None), "{context}");
    for ((objective, found), chosen) in model.objectives.iter().zip(&found.z).zip(&choice.z) {
        let loss = objective.sense.sign() * (found - chosen);
        assert!(loss <= 1e-8 * (1.0 + chosen.abs()), "{found} for {chosen}, {context}");
    }
}

#[test]
fn the_pieces_and_the_integer_values_do_not_depend_on_what_is_kept() {
    for model in [energy_system(168, false, 1), generated(60, 1)] {
        let [all, some, none] = [Solutions::All, Solutions::Some, Solutions::None].map(|kept| keeping(&model, kept));
        assert!(all.pieces == some.pieces && all.pieces == none.pieces);
        assert!(!all.lacks_solutions() && all.solutions.len() > 200);
        assert!((30..=101).contains(&whole_count(&some)) && whole_count(&none) == 0, "{}", whole_count(&some));
        for (whole, bare) in all.solutions.iter().zip(&none.solutions) {
            assert!(whole.nonzeros().filter(|(column, _)| model.variables[*column].integer).eq(bare.nonzeros()));
        }
    }
    assert!(!keeping(&knapsack(12, 2, 1), Solutions::None).lacks_solutions());
}

#[test]
fn any_point_gets_its_solution_back_and_right_results_pass() {
    let mut recomputed = 0;
    for seed in seeds(500) {
        let random = &mut Rng::with_seed(seed);
        let recipe = [Recipe::MIXED, Recipe::TIES, Recipe { integers: 0, ..Recipe::MIXED }][random.usize(..3)];
        let model = recipe.model_with(random, 2 + usize::from(seed % 5 == 0));
        let (front, context) = (keeping(&model, Solutions::None), format!("seed {seed}\n{}", as_text(&model)));
        assert_eq!(faults(&model, &front), Vec::<String>::new(), "{context}");
        let Some(piece) = random.choice(&front.pieces) else { continue };
        let share = random.f64();
        let level = share * piece.vertices[0].z[0] + (1.0 - share) * piece.vertices[piece.vertices.len() - 1].z[0];
        let sign = model.objectives[0].sense.sign();
        let bound = ObjectiveRange::new("f", level.min(-sign * f64::INFINITY), level.max(-sign * f64::INFINITY));
        for (bounds, preference) in [(vec![bound], Preference::Best("g".into())), (Vec::new(), Preference::Knee)] {
            if let Some(choice) = front.pick(&bounds, &preference).unwrap() {
                assert_recomputed(&model, &front, &choice, &context);
                recomputed += usize::from(!choice.solution.is_whole());
            }
        }
    }
    assert!(seeds(2).count() == 1 || recomputed > 500, "{recomputed}");
}

/// The cheapest point at a share of the way along the front.
fn choice_at(front: &Front, share: f64) -> Choice {
    let ends = &front.pieces[(share * front.pieces.len() as f64) as usize].vertices;
    let cap = ObjectiveRange::new("co2", f64::NEG_INFINITY, f64::midpoint(ends[0].z[1], ends[1].z[1]));
    front.pick(&[cap], &Preference::Best("cost".into())).unwrap().unwrap()
}

#[test]
fn kept_bases_lead_to_solutions_with_no_solve() {
    let model = energy_system(500, false, 3);
    let front = keeping(&model, Solutions::None);
    assert!(front.bases.len() > 5 && keeping(&model, Solutions::All).bases.is_empty(), "{}", front.bases.len());
    // A solve would tell its progress.
    let mut settings = Settings::default();
    settings.observer = Some(std::sync::Arc::new(|_| panic!("the front is solved again")));
    for choice in [0.0, 0.2, 0.5, 0.9, 0.9999].map(|share| choice_at(&front, share)) {
        assert!(recompute(&model, &front, &choice, &Builtin, &settings).unwrap().solution.is_whole());
        assert_recomputed(&model, &front, &choice, "");
    }
}

#[test]
fn wrong_bases_cost_only_time() {
    let model = energy_system(200, false, 3);
    let (front, foreign) = (keeping(&model, Solutions::None), keeping(&energy_system(201, false, 4), Solutions::None));
    type Change<'a> = &'a dyn Fn(&mut Vec<KeptBasis>);
    let changes: [Change<'_>; 7] = [
        &|bases| bases.clone_from(&foreign.bases),
        &|bases| bases.reverse(),
        &|bases| bases[0].changes = bases[0].changes.replace('L', "B"),
        &|bases| bases[0].changes = bases[0].changes.chars().rev().collect(),
        &|bases| bases[0].changes = "é".repeat(bases[0].changes.len() / 2),
        &|bases| bases.iter_mut().for_each(|basis| basis.price *= 1e6),
        &|bases| bases.iter_mut().for_each(|basis| (basis.z, basis.price) = ([f64::NAN; 2], -1.0)),
    ];
    for (index, change) in changes.iter().enumerate() {
        let mut damaged = front.clone();
        change(&mut damaged.bases);
        assert_ne!(damaged.bases, front.bases, "change {index}");
        assert_recomputed(&model, &damaged, &choice_at(&front, 0.6), &format!("change {index}"));
    }
}

#[test]
fn a_few_points_of_a_long_front_lie_on_it_and_take_little_more_than_its_walk() {
    let model = energy_system(500, false, 3);
    let (whole, few) = (solve_with(&model, |_| ()), solve_with(&model, |settings| settings.points = Some(10)));
    assert_eq!((few.pieces.len(), few.lacks_solutions(), fault(&model, &few)), (10, false, None));
    let exact = Shape::of(&whole);
    for z in Shape::of(&few).points() {
        let covers = |share: f64| exact.covers(z, exact.ranges().map(|range| share * range));
        assert!(covers(1e-8) && !covers(-1e-8), "{z:?}");
    }
    assert!(2 * few.stats.pivots < 3 * whole.stats.pivots, "{:?} {:?}", few.stats, whole.stats);
}

#[test]
fn a_chord_of_a_stopped_walk_gets_a_solution_that_is_at_least_as_good() {
    let model = energy_system(1008, false, 2);
    let front = solve_with(&model, |settings| {
        settings.solutions = Some(Solutions::None);
        interrupt_after(settings, 2);
    });
    let chord = front.pieces.iter().find(|piece| !piece.proven).unwrap();
    let cap =
        ObjectiveRange::new("co2", f64::NEG_INFINITY, f64::midpoint(chord.vertices[0].z[1], chord.vertices[1].z[1]));
    let choice = front.pick(&[cap], &Preference::Best("cost".into())).unwrap().unwrap();
    assert_recomputed(&model, &front, &choice, "");
    assert_eq!(faults(&model, &front), Vec::<String>::new());
}

#[test]
fn a_vertex_with_no_solution_cannot_be_moved_or_dropped_unseen() {
    for model in [energy_system(24, false, 1), energy_system(200, false, 1), generated(20, 1)] {
        let front = keeping(&model, Solutions::None);
        assert_eq!(faults(&model, &front), Vec::<String>::new());
        let is_joined = |at: &usize| front.pieces[*at].vertices.last() == front.pieces[at + 1].vertices.first();
        let at = (front.pieces.len() / 3..).find(is_joined).unwrap();
        let (left, right) = (&front.pieces[at].vertices, &front.pieces[at + 1].vertices);

        let mut lowered = front.clone();
        let lower = left[1].z[1] - 0.01 * (left[1].z[1] - right[1].z[1]);
        lowered.pieces[at].vertices[1].z[1] = lower;
        lowered.pieces[at + 1].vertices[0].z[1] = lower;
        assert!(!faults(&model, &lowered).is_empty());

        let mut cut = front.clone();
        cut.pieces[at].vertices[1] = cut.pieces.remove(at + 1).vertices[1].clone();
        assert!(!faults(&model, &cut).is_empty());
    }
}

#[test]
fn another_model_is_refused() {
    let front = keeping(&energy_system(24, false, 1), Solutions::None);
    let choice = front.pick(&[], &Preference::Knee).unwrap().unwrap();
    let error = recompute(&energy_system(24, false, 2), &front, &choice, &Builtin, &Settings::default()).unwrap_err();
    assert!(error.to_string().contains("another model"), "{error}");
}

/// Ties put several vertices in one line, and a range before the last of them must still get a whole solution.
#[test]
fn a_range_in_a_line_of_several_edges_has_its_solutions() {
    let mut model = Model::default();
    // Each step saves one unit of y, and the steps come in threes of one cost.
    model.variables.extend((0..12).map(|step| Variable::continuous(format!("s{step}"), 0.0, 1.0)));
    model.objectives.push(Objective::new("x", Sense::Min, (0..12).map(|step| (step, (1 + step / 3) as f64)).collect()));
    model.objectives.push(Objective::new("y", Sense::Max, (0..12).map(|step| (step, 1.0)).collect()));
    for model in [model, energy_system(48, false, 1), energy_system(72, false, 3)] {
        let mut bare = keeping(&model, Solutions::None);
        bare.bases.clear();
        for piece in 0..bare.pieces.len() {
            let choice = bare.pick(&[], &Preference::Piece(piece)).unwrap().unwrap();
            assert_recomputed(&model, &bare, &choice, &format!("piece {piece}"));
        }
    }
}
