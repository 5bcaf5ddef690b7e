//! Extreme points, and fronts with three objectives, on a backend.

use fastrand::Rng;
use nondom_core::oracle::Quadratics;
use nondom_core::{Backend, Front, Model, SolveError, Status, extreme, solve};

use crate::hull::{hull_fault, vertices};
use crate::random::{Recipe, grid_points, union_of_hulls};
use crate::space::Space;
use crate::{as_text, seeds};

fn points(front: &Front) -> Vec<Vec<f64>> {
    let rounded = |z: &[f64]| z.iter().map(|value| (value * 1e6).round() / 1e6).collect();
    let mut points: Vec<Vec<f64>> = front.pieces.iter().map(|piece| rounded(&piece.vertices[0].z)).collect();
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}

/// Against the exact hull.
pub fn extreme_points_are_exact(backend: &dyn Backend) {
    for seed in seeds(20) {
        let all = grid_points(&mut Rng::with_seed(seed), 2 + seed as usize % 3, 12);
        let front = extreme(
            &union_of_hulls(&all.chunks([3, 12][seed as usize % 2]).collect::<Vec<_>>()),
            backend,
            &crate::without_diagram(),
        )
        .unwrap();
        assert_eq!(
            (front.status, points(&front), hull_fault(&front)),
            (Status::Complete, vertices(&all), None),
            "seed {seed}"
        );
    }
}

/// Against every slice.
pub fn mixed_fronts_of_three_objectives_are_exact(backend: &dyn Backend) {
    for seed in seeds(20) {
        let random = &mut Rng::with_seed(seed);
        let model =
            Recipe { integers: 3, rows: 3, largest: [2, 9][seed as usize % 2], ..Recipe::MIXED }.model_with(random, 3);
        let front = solve(&model, backend, &crate::without_diagram()).unwrap();
        let expected = Space::of(&model).map(|space| space.disagreement(&model, &front, random));
        let found = if front.status == Status::Complete { Ok(None) } else { Err(front.status) };
        assert_eq!(found, expected, "seed {seed}: {:?}\n{}", front.stop_cause, as_text(&model));
    }
}

/// `None` if the backend rightly refuses the model.
fn quadratic(backend: &dyn Backend, text: &str, needs: Quadratics, epsilon: Option<f64>) -> Option<Front> {
    let model: Model = nondom_formats::read_model(text.as_bytes(), "quadratic.lp", None).unwrap().model;
    let mut settings = crate::without_diagram();
    settings.epsilon = epsilon;
    let result = extreme(&model, backend, &settings);
    if !backend.capabilities().takes(needs) {
        assert!(matches!(result, Err(SolveError::Unsupported(message)) if message.contains("gurobipy can")));
        return None;
    }
    Some(result.unwrap())
}

/// `least` gives the true optimum of some weights. Every range is `range`.
fn assert_within(front: &Front, epsilon: f64, range: f64, least: impl Fn(&[f64]) -> f64) {
    assert!(
        front.status == Status::Complete && front.gap.unwrap() <= epsilon,
        "{:?} {:?}",
        front.stop_cause,
        front.gap
    );
    let random = &mut Rng::with_seed(1);
    for _ in 0..2000 {
        let weights: Vec<f64> = front.objectives.iter().map(|_| random.f64().powi(2)).collect();
        let sums = front
            .pieces
            .iter()
            .map(|piece| piece.vertices[0].z.iter().zip(&weights).map(|(z, weight)| z * weight).sum());
        let error = (sums.fold(f64::INFINITY, f64::min) - least(&weights)) / weights.iter().sum::<f64>() / range;
        assert!((-1e-6..=front.gap.unwrap() + 1e-6).contains(&error), "{error} at {weights:?}");
    }
}

/// Against fronts in closed form.
pub fn curved_fronts_are_met_within_epsilon(backend: &dyn Backend) {
    let parabola = "Min\n f: [ 2 x ^2 ] / 2\n g: [ 2 x ^2 ] / 2 - 2 x + 1\nst\n c: x + y <= 9\nBounds\n x free\nEnd";
    if let Some(front) = quadratic(backend, parabola, Quadratics::ConvexObjectives, Some(1e-4)) {
        assert_within(&front, 1e-4, 1.0, |weights| weights[0] * weights[1] / (weights[0] + weights[1]));
        assert!(points(&front).iter().all(|z| (z[1] - (z[0].sqrt() - 1.0).powi(2)).abs() < 2e-3));
    }
    let ball =
        "Min\n f: x\n g: y\n h: z\nst\n ball: [ x ^2 + y ^2 + z ^2 ] <= 4\nBounds\n x free\n y free\n z free\nEnd";
    if let Some(front) = quadratic(backend, ball, Quadratics::ConvexRows, Some(3e-3)) {
        assert_within(&front, 3e-3, 2.0, |weights| {
            -2.0 * weights.iter().map(|weight| weight * weight).sum::<f64>().sqrt()
        });
        assert!(points(&front).iter().all(|z| (z.iter().map(|value| value * value).sum::<f64>() - 4.0).abs() < 1e-4));
    }
    // Outside a ball only the ends are extreme.
    let outside = "Min\n f: x\n g: y\nst\n c: [ x ^2 + y ^2 ] >= 4\nBounds\n x <= 3\n y <= 3\nEnd";
    if let Some(front) = quadratic(backend, outside, Quadratics::Any, None) {
        assert_within(&front, 1e-3, 2.0, |weights| 2.0 * weights[0].min(weights[1]));
        assert_eq!(front.pieces.len(), 2);
    }
    let concave = "Min\n f: [ - 2 x ^2 ] / 2\n g: x\nst\n c: x + y <= 9\nBounds\n x <= 2\nEnd";
    if let Some(front) = quadratic(backend, concave, Quadratics::ConvexRows, None) {
        assert_eq!(points(&front), [[-4.0, 2.0], [0.0, 0.0]]);
    }
    for (text, status) in [
        (parabola.replace("<= 9", "<= 9\n y <= -1"), Status::Infeasible),
        (parabola.replace("- 2 x", "- 2 w"), Status::Unbounded),
    ] {
        assert!(
            quadratic(backend, &text, Quadratics::ConvexObjectives, None).is_none_or(|front| front.status == status),
            "{status:?}"
        );
    }
}

/// Against enumeration.
pub fn quadratic_integer_models_have_their_exact_vertices(backend: &dyn Backend) {
    let text = "Min\n f: [ 2 x ^2 + 2 x * y + 4 y ^2 ] / 2\n g: [ 2 x ^2 + 2 y ^2 ] / 2 - 9 x - 5 y\n h: x - 2 y\n\
                st\n c: [ x ^2 + y ^2 ] + x <= 20\nBounds\n -4 <= x <= 4\n -4 <= y <= 4\nGenerals\n x y\nEnd";
    let Some(front) = quadratic(backend, text, Quadratics::ConvexRows, None) else { return };
    let pairs = (-4..=4).flat_map(|x| (-4..=4).map(move |y| (x, y))).filter(|(x, y)| x * x + y * y + x <= 20);
    let all: Vec<Vec<f64>> = pairs
        .map(|(x, y)| [x * x + x * y + 2 * y * y, x * x + y * y - 9 * x - 5 * y, x - 2 * y].map(f64::from).into())
        .collect();
    assert_eq!((front.status, front.gap, points(&front)), (Status::Complete, None, vertices(&all)));
}
