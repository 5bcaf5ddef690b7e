//! A run that is stopped says truly what it has proven.

use std::time::Duration;

use nondom_core::{Algorithm, Front, Model, ObjectiveRange, Status, StopCause, Variable};
use nondom_testkit::checks::fault;
use nondom_testkit::shape::Shape;

use crate::{ALGORITHMS, generated, generated_in_space, interrupt_after, solve_with};

fn interrupted_after(model: &Model, algorithm: Algorithm, reports: usize) -> Front {
    solve_with(model, |settings| {
        settings.algorithm = algorithm;
        interrupt_after(settings, reports);
    })
}

#[test]
fn proven_pieces_are_on_the_front_and_the_gap_covers_the_rest() {
    let mut discrete = generated(30, 3);
    discrete.variables.iter_mut().for_each(|variable| *variable = Variable::binary(&variable.name));
    for (model, algorithm) in [generated(40, 1), generated(40, 2), discrete]
        .iter()
        .flat_map(|model| ALGORITHMS.map(|algorithm| (model.clone(), algorithm)))
    {
        let exact = Shape::of(&solve_with(&model, |_| ()));
        let scaled = |share: f64| exact.ranges().map(|range| share * range);
        let (mut proven, mut last_gap) = (0, 1.0);
        for reports in (0..).step_by(3) {
            let front = interrupted_after(&model, algorithm, reports);
            if front.status == Status::Complete {
                break;
            }
            assert_eq!((&front.stop_cause, fault(&model, &front)), (&Some(StopCause::Interrupted), None));
            let (shape, gap) = (Shape::of(&front), front.gap.unwrap());
            assert!(exact.points().all(|z| shape.covers(z, scaled(gap + 1e-9))), "the gap {gap} is too small");
            for (_, segment) in front.pieces.iter().zip(&shape.0).filter(|(piece, _)| piece.proven) {
                let middle = [0, 1].map(|k| f64::midpoint(segment.ends[0][k], segment.ends[1][k]));
                let [across, down] = scaled(1e-7);
                assert!(!exact.covers(middle, [-across, 1e-4 * down]) && !exact.covers(middle, [1e-4 * across, -down]));
                proven += 1;
            }
            last_gap = gap;
        }
        assert!(proven > 100 && last_gap < 0.2, "{proven} {last_gap}");
    }
}

/// How far the farthest vertex of `exact` lies beyond the pieces, as a share of the whole front's ranges.
pub fn true_gap(partial: &Front, exact: &Front, whole: &Front) -> f64 {
    let ranges = (0..whole.objectives.len()).map(|k| {
        let values = || whole.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z[k]);
        whole.objectives[k].sense.sign() * (values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min))
    });
    let (ranges, locator) = (ranges.collect::<Vec<f64>>(), nondom_core::Locator::new(partial).unwrap());
    let is_covered = |z: &[f64], gap: f64| {
        let moved: Vec<f64> = z.iter().zip(&ranges).map(|(value, range)| value + gap * range).collect();
        locator.locate(&moved) != Some(nondom_core::Place::Beyond)
    };
    let mut gap = 0.0;
    for vertex in exact.pieces.iter().flat_map(|piece| &piece.vertices) {
        while gap < 1.0 && !is_covered(&vertex.z, gap) {
            gap += 1e-3;
        }
    }
    gap - 1e-3
}

#[test]
fn the_gap_of_auto_is_never_below_the_true_one_with_a_range_or_a_shard() {
    for model in [generated(40, 3), nondom_families::knapsack(25, 3, 1), generated_in_space(14, 2)] {
        let whole = solve_with(&model, |_| ());
        let middle = whole.pieces[whole.pieces.len() / 2].vertices[0].z[1];
        let name = &model.objectives[1].name;
        let scopes = [
            (None, None),
            (Some((middle, f64::INFINITY)), None),
            (Some((f64::NEG_INFINITY, middle)), None),
            (None, "2/3".parse().ok()),
        ];
        let mut useful = 0;
        for (range, shard) in scopes
            .into_iter()
            .take(if model.objectives.len() == 3 && model.continuous_objective().is_some() { 3 } else { 4 })
        {
            let run = |reports: usize| {
                solve_with(&model, |settings| {
                    settings.ranges.extend(range.map(|(lower, upper)| ObjectiveRange::new(name, lower, upper)));
                    settings.shard = shard;
                    interrupt_after(settings, reports);
                })
            };
            let exact = run(usize::MAX);
            for front in [0, 2, 5, 10, 20, 40, 80].map(run).iter().filter(|front| front.status == Status::Partial) {
                let (stated, truth) = (front.gap.unwrap(), true_gap(front, &exact, &whole));
                assert!(stated >= truth, "{stated} < {truth}: {range:?} {shard:?}");
                useful += usize::from(stated < 1.0 && truth > 0.0);
            }
        }
        assert!(useful >= 3, "{useful}");
    }
}

#[test]
fn no_time_gives_an_empty_partial_front() {
    let front = solve_with(&generated(20, 1), |settings| settings.time_limit = Some(Duration::ZERO));
    assert_eq!((front.status, front.stop_cause, front.gap), (Status::Partial, Some(StopCause::TimeLimit), Some(1.0)));
}

/// The lowest y takes the kernel for ever here, so only the outline has anything to show.
#[test]
fn a_run_that_never_finds_both_ends_still_outlines_the_front() {
    let mut model = generated(20, 1);
    let exact = Shape::of(&solve_with(&model, |_| ()));
    model = crate::auto::with_trap(model);
    let front = solve_with(&model, |settings| {
        (settings.threads, settings.time_limit) = (Some(2), Some(Duration::from_secs(4)))
    });
    assert_eq!((front.status, fault(&model, &front)), (Status::Partial, None));
    assert!(front.pieces.len() > 2 && front.pieces.iter().all(|piece| !piece.proven));
    let (shape, gap) = (Shape::of(&front), front.gap.unwrap());
    assert!(exact.points().all(|z| shape.covers(z, exact.ranges().map(|range| gap * range))), "{gap}");
}

#[test]
fn a_stopped_front_with_a_fine_step_still_has_a_gap() {
    let mut model = nondom_families::knapsack(30, 2, 1);
    for (index, term) in model.objectives.iter_mut().flat_map(|objective| &mut objective.terms).enumerate() {
        term.1 = 1e7 * term.1 + index as f64;
    }
    let whole = solve_with(&model, |_| ());
    let front = solve_with(&model, |settings| {
        settings.time_limit = Some(Duration::from_secs(3600));
        let interrupt = settings.interrupt.clone();
        settings.observer = Some(std::sync::Arc::new(move |progress| {
            progress.gap.filter(|&gap| gap < 1e-3).inspect(|_| interrupt.raise());
        }));
    });
    assert_eq!((whole.stats.algorithm.as_str(), &front.stop_cause), ("boxes", &Some(StopCause::Interrupted)));
    let gap = front.gap.unwrap();
    assert!(gap < 1e-3 && whole.lead_over(&front).unwrap() <= gap, "{gap}");
    assert!(fault(&model, &front).is_none() && front.pieces.iter().all(|piece| !piece.proven));
}
