//! A range gives that part of the whole model's front, and not the front of a restricted model.

use fastrand::Rng;
use nondom_core::{Algorithm, ObjectiveRange, Status};
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::checks::fault;
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;
use nondom_testkit::shape::{Segment, Shape};

use crate::{ALGORITHMS, as_text, generated, solve_with};

/// The part of a shape where `sign * z[k] >= sign * limit`.
pub fn cut(shape: &Shape, k: usize, sign: f64, limit: f64) -> Shape {
    let parts = shape.0.iter().filter_map(|&segment| {
        let Segment { mut ends, mut open } = segment;
        let depth = ends.map(|z| sign * (z[k] - limit)).map(|depth| if depth.abs() < 1e-11 { 0.0 } else { depth });
        let inner = usize::from(depth[1] > depth[0]);
        if depth[1 - inner] < 0.0 && depth[inner] >= 0.0 {
            let share = depth[inner] / (depth[inner] - depth[1 - inner]);
            ends[1 - inner] =
                [0, 1].map(|axis| ends[inner][axis] + share * (ends[1 - inner][axis] - ends[inner][axis]));
            open[1 - inner] = false;
        }
        (depth[inner] > 0.0 || (depth[inner] == 0.0 && !open[inner])).then_some(Segment { ends, open })
    });
    let parts: Vec<Segment> = parts.collect();
    let repeats = |index: usize| {
        let [z, end] = parts[index].ends;
        z == end
            && (parts[..index].last().is_some_and(|part| part.ends[1] == z)
                || parts.get(index + 1).is_some_and(|part| part.ends[0] == z && part.ends[1] != z))
    };
    Shape((0..parts.len()).filter(|&index| !repeats(index)).map(|index| parts[index]).collect())
}

#[test]
fn a_range_is_a_cut_of_the_exact_front() {
    let mut nonempty = 0;
    for seed in seeds(2400) {
        let random = &mut Rng::with_seed(seed);
        let model = if random.bool() { Recipe::MIXED } else { Recipe::TIES }.model(random);
        let Truth::Front(whole) = truth(&model) else { continue };
        let (mut expected, mut ranges) = (whole.clone(), Vec::new());
        for _ in 0..random.usize(1..=2) {
            // Ends on a vertex are the hard case.
            let (k, sign, points) =
                (random.usize(..2), if random.bool() { 1.0 } else { -1.0 }, whole.points().collect::<Vec<_>>());
            let limit = points[random.usize(..points.len())][k] + if random.bool() { 0.0 } else { random.f64() - 0.5 };
            expected = cut(&expected, k, sign, limit);
            let objective = &model.objectives[k];
            let ends = [limit, sign * f64::INFINITY].map(|end| end * objective.sense.sign());
            ranges.push(ObjectiveRange::new(&objective.name, ends[0].min(ends[1]), ends[0].max(ends[1])));
        }
        if matches!(&ranges[..], [a, b] if a.objective == b.objective && a.lower.max(b.lower) > a.upper.min(b.upper)) {
            continue;
        }
        let front = solve_with(&model, |settings| {
            (settings.ranges, settings.algorithm) = (ranges.clone(), ALGORITHMS[seed as usize % ALGORITHMS.len()])
        });
        let difference = Shape::of(&front).difference(&expected, whole.ranges().map(|range| 1e-8 * range));
        assert_eq!(
            (front.status, difference.or(fault(&model, &front))),
            (Status::Complete, None),
            "seed {seed} {ranges:?}\n{}",
            as_text(&model)
        );
        nonempty += usize::from(expected.0.len() > 1);
    }
    assert!(nonempty > 100);
}

#[test]
fn a_range_of_either_objective_saves_every_method_work() {
    for algorithm in ALGORITHMS {
        let model = generated(if algorithm == Algorithm::Sweep { 160 } else { 60 }, 1);
        let whole = solve_with(&model, |settings| settings.algorithm = algorithm);
        let [from, to] = [5, 6].map(|tenths| &whole.pieces[whole.pieces.len() * tenths / 10].vertices[0].z);
        for range in [ObjectiveRange::new("z1", from[0], to[0]), ObjectiveRange::new("z2", to[1], from[1])] {
            let part = solve_with(&model, |settings| (settings.algorithm, settings.ranges) = (algorithm, vec![range]));
            assert!(part.pieces.len().abs_diff(whole.pieces.len() / 10) <= 2);
            let [of_part, of_whole] =
                [&part.stats, &whole.stats].map(|stats| stats.pivots + stats.milp_solves + stats.lp_solves);
            assert!(4 * of_part < of_whole, "{algorithm}: {of_part} of {of_whole}");
        }
    }
}
