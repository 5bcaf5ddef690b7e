//! Fronts on the builtin backend, against brute force and worked examples.

mod absolute_gap;
mod alternatives;
mod anytime;
mod auto;
mod branch_and_cut;
mod brute_force;
mod checkpoints;
mod chords;
mod cones;
mod cycles;
mod diagram;
mod discrete;
mod distance;
mod duals;
mod exact_pick;
mod examples;
mod extreme;
mod faulty_backends;
mod general;
mod huge_ranges;
mod indicators;
mod mixed_shards;
mod order;
mod packing;
mod papers;
mod partial;
mod pick;
mod pick_bound;
mod points;
mod polytope;
mod presolve;
mod quadratic;
mod questions;
mod ranges;
mod rates;
mod settings;
mod shards;
mod solutions;
mod sparse;
mod starts;
mod tight_plans;
mod tracking;
mod verify;
mod walk;
mod weight_space;
mod within;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use nondom_core::Builtin;
use nondom_core::{Algorithm, Front, Model, Settings, solve};
use nondom_families::MavrotasDiakoulaki;
use nondom_formats::read_model;
use nondom_testkit::as_text;
use nondom_testkit::shape::Shape;

/// Every exact method. On a small model `auto` is the sweep.
const ALGORITHMS: [Algorithm; 8] = [
    Algorithm::Sweep,
    Algorithm::ChordTest,
    Algorithm::SegmentTest,
    Algorithm::Padme,
    Algorithm::PadmeAll,
    Algorithm::Triangle,
    Algorithm::EpsilonTabu,
    Algorithm::Polytope,
];

fn solve_with(model: &Model, change: impl FnOnce(&mut Settings)) -> Front {
    let mut settings = nondom_testkit::without_diagram();
    settings.threads = Some(1);
    change(&mut settings);
    solve(model, &Builtin, &settings).unwrap()
}

/// For `Settings::without`: the kernel then uses its techniques on the smallest tree too.
fn eager_if(is_eager: bool) -> Vec<String> {
    is_eager.then(|| "effort-limits".into()).into_iter().collect()
}

/// Interrupts the run at a report of its progress, counted from 0.
fn interrupt_after(settings: &mut Settings, reports: usize) {
    let (interrupt, count) = (settings.interrupt.clone(), AtomicUsize::new(0));
    settings.observer = Some(Arc::new(move |_| {
        if count.fetch_add(1, Ordering::Relaxed) == reports {
            interrupt.raise();
        }
    }));
}

/// Both are complete, and the same set of points.
#[track_caller]
fn assert_same(front: &Front, expected: &Front, context: &str) {
    assert_eq!(front.status, expected.status, "{:?} {context}", front.stop_cause);
    if front.objectives.len() == 2 && !expected.pieces.is_empty() {
        let shape = Shape::of(expected);
        assert_eq!(Shape::of(front).difference(&shape, shape.ranges().map(|range| 1e-8 * range)), None, "{context}");
    } else if expected.pieces.iter().all(|piece| piece.vertices.len() == 1) {
        let points =
            |front: &Front| front.pieces.iter().flat_map(|piece| piece.vertices[0].z.clone()).collect::<Vec<f64>>();
        let (own, others) = (points(front), points(expected));
        let is_same = own.len() == others.len() && own.iter().zip(&others).all(|(a, b)| (a - b).abs() < 1e-7);
        assert!(is_same, "{own:?} {others:?} {context}");
    } else {
        assert!(
            [front.lead_over(expected), expected.lead_over(front)].iter().all(|lead| lead.unwrap() < 1e-8),
            "{context}"
        );
    }
}

fn lp(text: &str) -> Model {
    read_model(text.as_bytes(), "test.lp", None).unwrap().model
}

/// A model of the Mavrotas–Diakoulaki family.
fn generated(size: usize, seed: u64) -> Model {
    MavrotasDiakoulaki::generate(size, MavrotasDiakoulaki::PUBLISHED_DENSITY, seed).to_model()
}

/// The same with three continuous objectives.
fn generated_in_space(size: usize, seed: u64) -> Model {
    MavrotasDiakoulaki::generate(size, MavrotasDiakoulaki::PUBLISHED_DENSITY, seed).to_model_with(3, seed)
}
