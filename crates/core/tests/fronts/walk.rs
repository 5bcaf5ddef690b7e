//! Linear programs, and slices, that are long enough to be walked in parts. Exact rationals check the walk in `sparse`.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Checkpoint, Front, Model, ObjectiveRange, Settings, Status, Variable, merge, solve};
use nondom_families::energy_system;
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::checks::{disagreement, fault};
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;
use nondom_testkit::shape::Shape;

use crate::checkpoints::recorded;
use crate::{as_text, assert_same, eager_if, interrupt_after, lp, solve_with};

/// It counts as large, so both ends come first.
fn six_weeks() -> Model {
    energy_system(1008, false, 1)
}

/// Vertices of a long front lie closer than the tolerance, so its pieces cannot be compared one by one.
#[track_caller]
fn assert_as_good(front: &Front, expected: &Front) {
    assert_eq!((front.status, &front.stop_cause), (Status::Complete, &None));
    let leads = [front.lead_over(expected), expected.lead_over(front)].map(Option::unwrap);
    assert!(leads.iter().all(|&lead| lead < 1e-8), "{leads:?}");
}

#[test]
fn a_walk_agrees_with_weighted_sums_and_takes_few_pivots_for_a_vertex() {
    for seed in 1..=3 {
        let model = energy_system(72, false, seed);
        let walked = solve_with(&model, |_| ());
        let summed = solve_with(&model, |settings| (settings.algorithm, settings.presolve) = (Algorithm::Padme, false));
        assert_as_good(&walked, &summed);
        assert_eq!(fault(&model, &walked), None);
        assert!(walked.pieces.len() > 50 && walked.stats.milp_solves == 0 && walked.stats.lp_solves == 1);
        assert!(walked.stats.pivots < 20 * walked.pieces.len() as u64, "{:?}", walked.stats);
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let model = six_weeks();
    for is_eager in [false, true] {
        let [one, three] = [1, 3].map(|threads| {
            solve_with(&model, |settings| (settings.threads, settings.without) = (Some(threads), eager_if(is_eager)))
        });
        assert!(one.pieces == three.pieces && one.solutions == three.solutions);
        assert!(one.pieces.len() > 1000 && (one.stats.lp_solves > 2) == is_eager, "{:?}", one.stats);
        assert_eq!((one.status, fault(&model, &one)), (Status::Complete, None));
    }
}

#[test]
fn a_stopped_walk_spans_the_range_and_its_gap_is_a_bound() {
    let model = six_weeks();
    let exact = Shape::of(&solve_with(&model, |_| ()));
    let mut last_gap = 0.1;
    for reports in [2, 8, 25] {
        let front = solve_with(&model, |settings| {
            // As under a short time limit, it solves for some points between the ends first.
            settings.without = eager_if(true);
            interrupt_after(settings, reports);
        });
        let (shape, gap) = (Shape::of(&front), front.gap.unwrap());
        assert_eq!((front.status, fault(&model, &front)), (Status::Partial, None));
        assert!(gap < last_gap, "{gap} after {reports}");
        assert!(exact.points().all(|z| shape.covers(z, exact.ranges().map(|range| (gap + 1e-9) * range))));
        for (_, segment) in front.pieces.iter().zip(&shape.0).filter(|(piece, _)| piece.proven) {
            let middle = [0, 1].map(|k| f64::midpoint(segment.ends[0][k], segment.ends[1][k]));
            assert!(!exact.covers(middle, exact.ranges().map(|range| -1e-8 * range)));
        }
        last_gap = gap;
    }
}

#[test]
fn a_walk_goes_on_from_a_checkpoint() {
    let model = six_weeks();
    let (whole, saved) = recorded(crate::checkpoints::SOLVE, &model, Algorithm::Auto, None);
    for index in [0, saved.len() / 2, saved.len() - 1] {
        let (front, _) = recorded(crate::checkpoints::SOLVE, &model, Algorithm::Auto, Some(&saved[index]));
        assert_as_good(&front, &whole);
        assert_eq!(fault(&model, &front), None);
        assert_eq!(front.stats.pivots == 0, index == saved.len() - 1);
    }
}

/// The sample is as version 2 wrote it, and must never be edited.
#[test]
fn the_legs_of_version_2_open_whole() {
    let (model, mut settings) = (lp(include_str!("samples/linear.lp")), Settings::default());
    settings.checkpoint = Some(Checkpoint::from_bytes(include_bytes!("samples/linear.checkpoint")).unwrap());
    let resumed = solve(&model, &Builtin, &settings).unwrap();
    assert_same(&resumed, &solve_with(&model, |_| ()), "");
    assert_eq!((resumed.stats.pivots, fault(&model, &resumed)), (0, None));
}

/// Idle columns make a small model count as large.
fn padded(model: &Model) -> Model {
    let mut padded = model.clone();
    padded.variables.extend((0..10_000).map(|index| Variable::continuous(format!("idle{index}"), 0.0, 0.0)));
    padded
}

#[test]
fn a_large_model_with_few_slices_has_its_exact_front_from_any_moment() {
    let (mut walked, mut bounded) = (0, 0);
    for seed in seeds(150) {
        let random = &mut Rng::with_seed(seed);
        let model = Recipe { integers: 3, ..if random.bool() { Recipe::MIXED } else { Recipe::TIES } }.model(random);
        let (truth, large, context) = (truth(&model), padded(&model), format!("seed {seed}\n{}", as_text(&model)));
        let (front, saved) = recorded(crate::checkpoints::SOLVE, &large, Algorithm::Auto, None);
        assert_eq!(disagreement(&model, &front, &truth), None, "{context}");
        let (resumed, _) =
            recorded(crate::checkpoints::SOLVE, &large, Algorithm::Auto, random.choice(saved).as_deref());
        assert_eq!(disagreement(&model, &resumed, &truth), None, "{context}");
        let Truth::Front(exact) = truth else { continue };
        walked += usize::from(front.stats.milp_solves == 0 && front.stats.lp_solves > 4);

        let stopped = solve_with(&large, |settings| interrupt_after(settings, random.usize(..5)));
        if let Some(gap) = stopped.gap.filter(|&gap| gap < 1.0) {
            let slack = exact.ranges().map(|range| (gap + 1e-9) * range);
            assert!(exact.points().all(|z| Shape::of(&stopped).covers(z, slack)), "{gap}, {context}");
            bounded += 1;
        }

        let (k, vertices) = (random.usize(..2), front.pieces.iter().flat_map(|piece| &piece.vertices));
        let [a, b] =
            [0.37, -0.41].map(|shift| random.choice(vertices.clone().collect::<Vec<_>>()).unwrap().z[k] + shift);
        let range = ObjectiveRange::new(&model.objectives[k].name, a.min(b), a.max(b));
        let [part, swept] =
            [&large, &model].map(|model| solve_with(model, |settings| settings.ranges.push(range.clone())));
        assert_same(&part, &swept, &context);
    }
    assert!(seeds(2).count() == 1 || (walked > 60 && bounded > 3), "{walked} {bounded}");
}

#[test]
fn a_slice_is_walked_only_where_no_other_dominates_it() {
    let mut model = energy_system(800, false, 1);
    let alone = solve_with(&model, |_| ());
    let surcharge = model.add_variable(Variable::integer("surcharge", 0.0, 3.0));

    let [dominated, tied] = [2e6, 0.0].map(|cost| {
        let mut model = model.clone();
        model.objectives.iter_mut().for_each(|objective| objective.terms.push((surcharge, cost)));
        solve_with(&model, |settings| settings.presolve = false)
    });
    assert_as_good(&dominated, &alone);
    assert_as_good(&tied, &alone);
    assert!(dominated.stats.milp_solves == 0 && 10 * dominated.stats.pivots < 9 * tied.stats.pivots);
}

#[test]
fn ranges_and_shards_are_parts_of_the_whole_walk() {
    let model = six_weeks();
    let whole = solve_with(&model, |_| ());
    let co2 = |tenths: usize| whole.pieces[whole.pieces.len() * tenths / 10].vertices[0].z[1];
    let part = solve_with(&model, |settings| settings.ranges.push(ObjectiveRange::new("co2", co2(6), co2(5))));
    let (exact, shape) = (Shape::of(&whole), Shape::of(&part));
    let slack = exact.ranges().map(|range| 1e-8 * range);
    assert!(exact.points().filter(|z| (co2(6)..=co2(5)).contains(&z[1])).all(|z| shape.covers(z, slack)));
    assert!(shape.points().all(|z| exact.covers(z, slack) && (co2(6) - slack[1]..=co2(5) + slack[1]).contains(&z[1])));
    assert_eq!((part.status, fault(&model, &part)), (Status::Complete, None));

    let shards = ["1/2", "2/2"].map(|shard| solve_with(&model, |settings| settings.shard = shard.parse().ok()));
    assert_as_good(&merge(shards.map(|shard| (String::new(), shard)).into()).unwrap(), &whole);
}
